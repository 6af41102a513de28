import { randomBytes } from 'node:crypto';
import { internalError, sqlError } from '../../core/errors.js';
import type { Exact } from '../../core/exact.js';
import { type DataType, typeSql } from '../../core/types.js';
import type { Value } from '../../core/values.js';
import type { Pinned } from '../../parser/ast.js';
import { formatDecimal } from '../../text/numbers.js';
import type { WireLiteral, WireRelation } from './protocol.js';

export const BINDING_SETTING = 'spark.sql.legacy.parameterSubstitution.constantsOnly';

/** Spark makes each reference of a plan a temporary view for a moment, so two plans must never share a name. */
export function uniqueName(): string {
  return `tsql_${randomBytes(8).toString('hex')}`;
}

/** The protocol names its types as tsql does. */
function wireTypeOf(type: DataType): object {
  if (type.kind === 'array') return { array: { element: wireTypeOf(type.element), hasNulls: true } };
  return { [type.kind]: type.kind === 'decimal' ? type : {} };
}

function wireLiteralOf(type: DataType, value: Value): WireLiteral {
  if (value === null) return { null: wireTypeOf(type) };
  switch (type.kind) {
    case 'array':
      return {
        array: { elements: (value as Value[]).map((each) => wireLiteralOf(type.element, each)) },
        type: wireTypeOf(type),
      };
    case 'decimal':
      return { decimal: { ...type, digits: formatDecimal(value as Exact, type.scale) } };
    case 'bigint':
    case 'timestamp':
      // As text, which is how all 64 bits reach the encoder.
      return { [type.kind]: String(value) };
    case 'boolean':
    case 'int':
    case 'double':
    case 'string':
    case 'binary':
      return { [type.kind]: value };
    default:
      throw internalError(`A parameter has the type ${typeSql(type)}.`);
  }
}

/** SQL text, with its parameters beside it as typed values. */
export function sqlRelation(text: string, parameters: Pinned['parameters'] = new Map()): WireRelation {
  const all = [...parameters].map(([key, { type, constant }]) => ({
    key,
    value: { literal: wireLiteralOf(type, constant) },
  }));
  const positional = all.filter(({ key }) => typeof key === 'number');
  // The protocol has a list, in which a gap would move the later values up.
  const gap = positional.findIndex(({ key }, index) => key !== index);
  if (gap >= 0) throw sqlError('UNBOUND_SQL_PARAMETER', `The parameter at position ${gap} has no value.`);
  const named = all.flatMap(({ key, value }) => (typeof key === 'string' ? [{ key, value }] : []));
  const root = { sql: { text, named, positional: positional.map(({ value }) => value) } };
  if (all.length === 0) return root;
  // Delta's parser drops the parameters that Spark 4.1 hands it. Under BINDING_SETTING the analyzer binds them instead,
  // but only in a text that has references, so it gets one that it does not use.
  return { scope: { root, references: [{ alias: { name: uniqueName(), input: sqlRelation('SELECT 1') } }] } };
}
