/** The join of two DataFrames is SQL's, but for a condition that names the same DataFrame on both sides. */

import { checkNotRefused } from '../../../core/settings.js';
import { columnAt, type DataFrameRelationOf, type Expression } from '../../../parser/ast.js';
import type { Context, ScopeColumn } from '../context.js';
import { descendantsOf, endsWithParts, fromColumns } from '../scopes/names.js';
import type { Clause } from './clauses.js';

type Name = Extract<Expression, { kind: 'Name' }>;
type Sides = readonly (readonly ScopeColumn[])[];

function isSameColumnOfDataFrame(first: Name, second: Name): boolean {
  return (
    first.planId !== undefined &&
    first.planId === second.planId &&
    first.parts.length === second.parts.length &&
    endsWithParts(first.parts, second.parts)
  );
}

/**
 * The column that a DataFrame's name means on each side of a join, if both sides are equally many steps from that
 * DataFrame.
 */
function onBothSides({ parts, span, planId = 0 }: Name, sides: Sides): Expression[] | undefined {
  const found = sides.flatMap((columns, side) => {
    const { column, usedParts } = fromColumns(columns)(parts, span, planId) ?? {};
    if (!column) return [];
    const whole = columnAt(side * sides[0].length + columns.indexOf(column));
    const node = parts.slice(usedParts).reduce<Expression>((input, name) => ({ kind: 'Field', input, name }), whole);
    return { node, distance: descendantsOf(planId, [column])[0].distance };
  });
  return found.length === 2 && found[0].distance === found[1].distance ? found.map(({ node }) => node) : undefined;
}

/** As in Spark, `df.col('k').eq(df.col('k'))` in a join of `df` with itself compares one side with the other. */
function withSelfEqualitiesSplit(node: Expression, sides: Sides, context: Context): Expression {
  if (node.kind !== 'Call') return node;
  if (node.name === 'and')
    return { ...node, args: node.args.map((term) => withSelfEqualitiesSplit(term, sides, context)) };
  const [first, second] = node.args;
  if ((node.name !== '=' && node.name !== '<=>') || first?.kind !== 'Name' || second?.kind !== 'Name') return node;
  const args = isSameColumnOfDataFrame(first, second) && onBothSides(first, sides);
  if (!args) return node;
  checkNotRefused(context.settings, 'self-join equality');
  return { ...node, args };
}

export function joinClause(
  { type, on, using }: DataFrameRelationOf<'DataFrameJoin'>,
  sides: Sides,
  context: Context,
): Clause {
  return { kind: 'Join', type, using, on: on && withSelfEqualitiesSplit(on, sides, context) };
}
