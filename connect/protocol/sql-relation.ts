import { randomBytes } from 'node:crypto';
import { sqlError } from '../../core/errors.js';
import type { BoundParameters } from '../../parser/ast.js';
import type * as Connect from './generated/messages.js';
import { encodeLiteral } from './literals.js';

/** Makes Spark bind parameters in its analyzer, not in its parser. */
export const BINDING_SETTING = 'spark.sql.legacy.parameterSubstitution.constantsOnly';

/** Spark makes each reference of a plan a temporary view for a moment, so two plans must never share a name. */
export function uniqueName(): string {
  return `tsql_${randomBytes(8).toString('hex')}`;
}

/** SQL that reads each of the `references` as a table of that name. A reference may read those before it. */
export function withReferences(
  root: Connect.Relation,
  references: Iterable<readonly [name: string, input: Connect.Relation]>,
): Connect.Relation {
  const aliases = [...references].map(([alias, input]) => ({ subqueryAlias: { alias, input } }));
  return aliases.length === 0 ? root : { withRelations: { root, references: aliases } };
}

/** SQL text, with its parameters beside it as typed values. */
export function sqlRelation(query: string, parameters: BoundParameters = new Map()): Connect.Relation {
  if (parameters.size === 0) return { sql: { query } };
  const all = [...parameters].map(
    ([key, { type, constant }]) => [key, { literal: encodeLiteral(type, constant) }] as const,
  );
  const positional = all.filter(([key]) => typeof key === 'number');
  // The protocol has a list, in which a gap would move the later values up.
  const gap = positional.findIndex(([key], index) => key !== index);
  if (gap >= 0) throw sqlError('UNBOUND_SQL_PARAMETER', `The parameter at position ${gap} has no value.`);
  const namedArguments = Object.fromEntries(all.filter(([key]) => typeof key === 'string'));
  const root = { sql: { query, namedArguments, posArguments: positional.map(([, value]) => value) } };
  // Delta's parser drops the parameters that Spark 4.1 hands it. Under BINDING_SETTING the analyzer binds them instead,
  // but only in a text that has references, so it gets one that it does not use.
  return withReferences(root, [[uniqueName(), sqlRelation('SELECT 1')]]);
}
