/** Resolves a name in FROM, to a CTE or else to what the catalog has, and applies aliases. */

import { sqlError, withSpan } from '../../../core/errors.js';
import { quoteName, sameName } from '../../../core/names.js';
import type { DataType } from '../../../core/types.js';
import { BIGINT, STRING, TIMESTAMP, typeSql } from '../../../core/types.js';
import { evaluateConstant } from '../../../expressions/evaluator.js';
import { isConstant } from '../../../expressions/expression.js';
import type * as Ast from '../../../parser/ast.js';
import { named, project } from '../../plan.js';
import { type Analyzed, type Context, type CteScope, visibleColumns } from '../context.js';
import { explicitCast } from '../expressions/calls.js';
import { ExpressionResolver } from '../expressions/expressions.js';
import { analyzeCatalogName } from './catalog-entries.js';
import { withHint } from './hints.js';

/** A relation under another name, and perhaps with other names for its columns. */
export function renameRelation(
  input: Analyzed,
  qualifier: readonly string[],
  names: readonly string[] | undefined,
): Analyzed {
  const columns = visibleColumns(input.columns);
  if (names && names.length !== columns.length) {
    throw sqlError(
      'ASSIGNMENT_ARITY_MISMATCH',
      `${quoteName(qualifier)} names ${names.length} columns, and has ${columns.length}.`,
    );
  }
  return {
    ...input,
    columns: columns.map(({ attribute, name }, index) => ({ attribute, name: names?.[index] ?? name, qualifier })),
  };
}

export function findCte(name: readonly string[], innermost: CteScope | undefined): CteScope | undefined {
  let scope = name.length === 1 ? innermost : undefined;
  while (scope && !sameName(scope.name, name[0])) scope = scope.outer;
  return scope;
}

/** Time travel as the option that asks for it. */
function travelOption(key: string, node: Ast.Expression | undefined, type: DataType, context: Context): Ast.Options {
  if (!node) return [];
  const text = explicitCast(
    explicitCast(new ExpressionResolver(context).resolve(node), type, context, node.span, 'try'),
    STRING,
    context,
    node.span,
  );
  const value = isConstant(text) ? evaluateConstant(text, context.zone) : null;
  if (value === null)
    throw sqlError('INVALID_TIME_TRAVEL_TIMESTAMP_EXPR.INPUT', `AS OF needs a constant ${typeSql(type)}.`, node.span);
  return [[key, value as string]];
}

/** Computes a table's name, and the options that it is read with, time travel among them. */
export function resolveTableName(
  { name, options = [], version, timestamp }: Ast.TableNode,
  context: Context,
): Readonly<{ name: readonly string[]; options: Ast.Options }> {
  const given = [
    ...options,
    ...travelOption('versionAsOf', version, BIGINT, context),
    ...travelOption('timestampAsOf', timestamp, TIMESTAMP, context),
  ];
  return { name: new ExpressionResolver(context).partsOf(name), options: given };
}

export function analyzeTable(node: Ast.TableNode, context: Context): Analyzed {
  const { name: table, version, timestamp } = node;
  const { name, options } = resolveTableName(node, context);
  const cte = findCte(name, context.ctes);
  if (cte && (version || timestamp))
    throw sqlError('UNSUPPORTED_FEATURE.TIME_TRAVEL', 'A CTE has no older versions.', table.span);
  const relation = withSpan(table.span, () => (cte ? cte.use(context) : analyzeCatalogName(name, options, context)));
  return withHint(relation, name, context);
}

/** Reads the rows that a Share or Recursion node with this id has computed, under new attributes. */
export function readSharedRows(id: number, { columns }: Pick<Analyzed, 'columns'>): Analyzed {
  const items = columns.map(({ attribute, name }) => named(name, attribute));
  const output = [...new Map(columns.map(({ attribute }) => [attribute.id, attribute])).values()];
  return {
    plan: project({ kind: 'Shared', id, output }, items),
    columns: columns.map((column, index) => ({ ...column, attribute: items[index].attribute })),
  };
}
