/** `na.fill` and `na.drop`. To both, NaN is missing just as NULL is. */

import { type DataType, DOUBLE, INT, isFloating, isNumeric } from '../../../core/types.js';
import {
  call,
  columnAt,
  type DataFrameRelationOf,
  type Expression,
  FALSE_EXPRESSION,
  type LiteralNode,
  NULL_EXPRESSION,
  TRUE_EXPRESSION,
} from '../../../parser/ast.js';
import type { ScopeColumn } from '../context.js';
import { requireColumnsNamed } from '../scopes/names.js';
import { type Clause, intLiteral, itemAt, positionsNamed, selectClause, visiblePositions } from './clauses.js';

function cast(input: Expression, type: DataType): Expression {
  return { kind: 'Cast', input, type, isTry: false };
}

/** The column with NULL in place of NaN. */
function presentValue(position: number, { attribute: { type } }: ScopeColumn): Expression {
  return isFloating(type) ? call('nanvl', [columnAt(position), cast(NULL_EXPRESSION, type)]) : columnAt(position);
}

function suits({ type }: LiteralNode, column: DataType): boolean {
  return type.kind === 'string' || type.kind === 'boolean' ? column.kind === type.kind : isNumeric(column);
}

/** The value for each column that is to be filled, by its position. */
function fillersOf(
  { columns: names, values, isPerColumn }: DataFrameRelationOf<'NAFill'>,
  columns: readonly ScopeColumn[],
): Map<number, LiteralNode> {
  if (isPerColumn) {
    const named = requireColumnsNamed(columns);
    return new Map(names?.flatMap((name, index) => named(name).map((position) => [position, values[index]] as const)));
  }
  const positions = positionsNamed(names, columns).filter((position) =>
    suits(values[0], columns[position].attribute.type),
  );
  return new Map(positions.map((position) => [position, values[0]]));
}

export function fillClause(fill: DataFrameRelationOf<'NAFill'>, columns: readonly ScopeColumn[]): Clause {
  const fillers = fillersOf(fill, columns);
  return selectClause(
    visiblePositions(columns).map((position) => {
      const [column, filler] = [columns[position], fillers.get(position)];
      if (!filler) return itemAt(position);
      const args = [presentValue(position, column), cast(filler, column.attribute.type)];
      return { expression: call('coalesce', args), alias: column.name };
    }),
  );
}

function hasAtLeast(count: number | undefined, tests: readonly Expression[]): Expression {
  if (count === undefined) return tests.length === 0 ? TRUE_EXPRESSION : call('and', [TRUE_EXPRESSION, ...tests]);
  if (count === 1) return tests.length === 0 ? FALSE_EXPRESSION : call('or', [FALSE_EXPRESSION, ...tests]);
  const sum = tests.reduce((soFar, test) => call('+', [soFar, cast(test, INT)]), intLiteral(0));
  return call('>=', [sum, { kind: 'Literal', type: DOUBLE, value: count }]);
}

export function dropRowsClause(
  { columns: names, minNonNulls }: DataFrameRelationOf<'NADrop'>,
  columns: readonly ScopeColumn[],
): Clause {
  const tests = positionsNamed(names, columns).map((position) =>
    call('isnotnull', [presentValue(position, columns[position])]),
  );
  return { kind: 'Where', condition: hasAtLeast(minNonNulls, tests) };
}
