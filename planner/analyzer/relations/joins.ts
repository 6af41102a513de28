/** Resolves joins. With USING or NATURAL each key shows once, and its other copy stays as a hidden column. */

import { countRows } from '../../../columnar/chunk-builder.js';
import { sqlError } from '../../../core/errors.js';
import { nameIndex, quoteName, suggestNames } from '../../../core/names.js';
import { conjunction, type Expr, partition, TRUE } from '../../../expressions/expression.js';
import type * as Ast from '../../../parser/ast.js';
import type { Named } from '../../plan.js';
import { isRepeatable, named, type Plan, withExtraColumns } from '../../plan.js';
import { type Analyzed, type Context, type ScopeColumn, scopeColumn, visibleColumns } from '../context.js';
import { resolveCall } from '../expressions/calls.js';
import { checkCondition, hasAggregate } from '../expressions/conditions.js';
import { ExpressionResolver } from '../expressions/expressions.js';
import { fromColumns } from '../scopes/names.js';
import { closeOver, outerScope } from '../scopes/outer-scope.js';

export type JoinClause = Pick<Ast.Join, 'type' | 'on' | 'using' | 'span'>;

/** Finds the columns that USING names on one side. */
function usingColumns(columns: readonly ScopeColumn[], side: string, join: JoinClause): (name: string) => ScopeColumn {
  const visible = visibleColumns(columns);
  const columnsNamed = nameIndex(visible);
  return (name) => {
    const [found] = columnsNamed(name);
    if (found) return found;
    const suggestion = suggestNames(
      name,
      visible.map((column) => [column.name]),
    );
    throw sqlError(
      'UNRESOLVED_USING_COLUMN_FOR_JOIN',
      `The ${side} side of the join has no column ${quoteName(name)}.${suggestion}`,
      join.span,
    );
  };
}

/** The right side of a lateral join, and what it uses of the left. */
function analyzeLateral({ right, span }: Ast.Join, left: Analyzed, context: Context): [Analyzed, Named[]] {
  const outer = outerScope(fromColumns(left.columns), left.columns);
  const analyzed = context.analyze(right, { ...context, outer });
  const [plan, parameters] = closeOver(analyzed.plan, outer, span);
  if (parameters.some(({ expr }) => hasAggregate(expr)))
    throw sqlError(
      'UNSUPPORTED_SUBQUERY_EXPRESSION_CATEGORY.CORRELATED_REFERENCE',
      "A lateral subquery cannot aggregate the left side's columns alone.",
      span,
    );
  if (!isRepeatable(plan) && !(left.plan.kind === 'Rows' && countRows(left.plan.chunks) <= 1))
    throw sqlError(
      'UNSUPPORTED_SUBQUERY_EXPRESSION_CATEGORY.NON_DETERMINISTIC_LATERAL_SUBQUERIES',
      'A lateral subquery must be deterministic.',
      span,
    );
  return [{ ...analyzed, plan }, parameters];
}

/** The left and the right column for each key of a USING or NATURAL join. */
export function findKeyPairs(
  left: readonly ScopeColumn[],
  right: readonly ScopeColumn[],
  join: JoinClause,
): ScopeColumn[][] {
  const { using = [] } = join;
  const [onLeft, onRight] = [usingColumns(left, 'left', join), usingColumns(right, 'right', join)];
  const rightNamed = nameIndex(visibleColumns(right));
  const names =
    using === 'natural'
      ? visibleColumns(left)
          .filter((column) => rightNamed(column.name).length > 0 && onLeft(column.name) === column)
          .map(({ name }) => name)
      : using;
  return names.map((name) => [onLeft(name), onRight(name)]);
}

export function analyzeJoin(join: Ast.Join, context: Context): Analyzed {
  const left = context.analyze(join.left, context);
  const [right, lateral] = join.isLateral
    ? analyzeLateral(join, left, context)
    : [context.analyze(join.right, context)];
  return joinSides(left, right, join, context, lateral);
}

export function joinSides(
  left: Analyzed,
  right: Analyzed,
  join: JoinClause,
  context: Context,
  lateral?: readonly Named[],
): Analyzed {
  const { type, on, using, span } = join;
  const keepsRight = type !== 'semi' && type !== 'anti';
  const columns = keepsRight ? [...left.columns, ...right.columns] : left.columns;
  const joinOn = (condition: Expr): Plan => ({
    kind: 'Join',
    left: left.plan,
    right: right.plan,
    type,
    condition,
    lateral,
    leftHint: left.hint,
    rightHint: right.hint,
  });
  if (!using) {
    const resolver = new ExpressionResolver(context, { columns: [...left.columns, ...right.columns] });
    return { plan: joinOn(on ? checkCondition(resolver.resolve(on), 'ON', on.span) : TRUE), columns };
  }

  const pairs = findKeyPairs(left.columns, right.columns, join);
  const call = (name: string, pair: readonly ScopeColumn[]): Expr =>
    resolveCall(
      name,
      pair.map((column) => column.attribute),
      context,
      span,
    );
  const plan = joinOn(conjunction(pairs.map((pair) => call('=', pair))));
  // Each key shows once, first. The copies that do not show can still be named with their table.
  const merged = type === 'full' ? pairs.map((pair) => named(pair[0].name, call('coalesce', pair))) : [];
  const keys =
    type === 'full'
      ? merged.map(({ attribute }) => scopeColumn(attribute))
      : pairs.map((pair) => pair[type === 'right' ? 1 : 0]);
  const [shown, paired] = [new Set(keys), new Set(pairs.flat())];
  const [hidden, others] = partition(
    columns.filter((column) => !shown.has(column)),
    (column) => paired.has(column),
  );
  return {
    plan: withExtraColumns(plan, merged),
    columns: [...keys, ...hidden.map((column) => ({ ...column, isHidden: true })), ...others],
  };
}
