/**
 * UNION, INTERSECT and EXCEPT. The branches are cast to common types, and the last two become a semi and an anti join.
 */

import type { Span } from '../../../core/errors.js';
import { sqlError } from '../../../core/errors.js';
import { type DataType, sameType } from '../../../core/types.js';
import type { Attribute, Expr } from '../../../expressions/expression.js';
import { castTo, predicate } from '../../../expressions/expression.js';
import { sameShape, widestType } from '../../../functions/coercion.js';
import type { Mode } from '../../../functions/declaration.js';
import { listTypes } from '../../../functions/signatures.js';
import type * as Ast from '../../../parser/ast.js';
import type { Plan, Query } from '../../plan.js';
import { join, newAttribute, project, withRowNumber } from '../../plan.js';
import type { Analyzed, Context } from '../context.js';
import { queryOf, scopeColumn } from '../context.js';
import { checkNoMaps, distinctRows } from './aggregation.js';

export function checkSameWidth(branches: readonly Query[], operator: string, span: Span | undefined): void {
  const width = branches[0].output.length;
  const odd = branches.find(({ output }) => output.length !== width);
  if (odd)
    throw sqlError(
      'NUM_COLUMNS_MISMATCH',
      `One side of ${operator} has ${width} columns, and another has ${odd.output.length}.`,
      span,
    );
}

/** A query's rows as these columns, by position. `castsOf` gives the types that a column passes through on its way. */
export function alignColumns(
  output: readonly Attribute[],
  branch: Query,
  context: Context,
  span: Span | undefined,
  castsOf = (column: number): readonly DataType[] => [output[column].type],
): Plan {
  return project(
    branch.plan,
    output.map((attribute, index) => ({
      attribute,
      expr: castsOf(index).reduce<Expr>((expr, type) => castTo(expr, type, context.mode, span), branch.output[index]),
    })),
  );
}

/** The type that a column has from the branch numbered `from` on. */
type Widening = Readonly<{ from: number; type: DataType }>;

/**
 * Spark widens a column pair by pair from the left, so the early branches pass through each later type. That shows:
 * in `1.50 UNION 9 UNION 'Total'` the 9 becomes the text 9.00.
 */
function findWidenings(
  types: readonly DataType[],
  mode: Mode,
  incompatible: (pair: readonly DataType[]) => Error,
): Widening[] {
  const widenings = [{ from: 0, type: types[0] }];
  for (const [from, next] of types.entries()) {
    const { type: current } = widenings[widenings.length - 1];
    const type = sameShape(next, current) ? current : widestType([current, next], mode);
    if (!type) throw incompatible([current, next]);
    if (!sameType(type, current)) widenings.push({ from, type });
  }
  return widenings;
}

/**
 * The types that a branch's column is cast through: the type in which it meets the branches before it, and then each
 * later widening.
 */
function castsOfBranch(widenings: readonly Widening[], branch: number): DataType[] {
  const first = widenings.findLastIndex(({ from }) => from <= Math.max(branch, 1));
  return widenings.slice(first).map(({ type }) => type);
}

/**
 * INTERSECT or EXCEPT as a join. With ALL, equal rows are numbered on each side, so that the nth on the left matches
 * only the nth on the right.
 */
function joinOnAllColumns(left: Query, right: Query, type: 'semi' | 'anti', distinct: boolean): Plan {
  const [first, second] = [left, right].map(({ plan, output }): Query => {
    if (distinct) return { plan, output };
    const [counted, number] = withRowNumber(plan, { partitionBy: output, orderBy: [] });
    return { plan: counted, output: [...output, number] };
  });
  return join(
    first.plan,
    second.plan,
    type,
    first.output.map((column, index) => predicate('<=>', column, second.output[index])),
  );
}

export function analyzeSetOperation(operation: Ast.SetOperation, context: Context): Analyzed {
  const branches = operation.inputs.map((input) => queryOf(context.analyze(input, context)));
  return combineBranches(branches, operation, context);
}

export function combineBranches(
  branches: readonly Query[],
  { operator, distinct, span }: Pick<Ast.SetOperation, 'operator' | 'distinct' | 'span'>,
  context: Context,
): Analyzed {
  checkSameWidth(branches, operator, span);
  const widenings = branches[0].output.map((_, index) =>
    findWidenings(
      branches.map((branch) => branch.output[index].type),
      context.mode,
      (pair) =>
        sqlError('INCOMPATIBLE_COLUMN_TYPE', `Column ${index + 1} of ${operator} mixes ${listTypes(pair)}.`, span),
    ),
  );
  const output = branches[0].output.map((first, index) => {
    const { type } = widenings[index][widenings[index].length - 1];
    return newAttribute(first.name, type, sameType(type, first.type) ? first.charLengths : undefined);
  });
  let plan: Plan;
  if (operator === 'UNION') {
    const aligned = branches.map((branch, index) =>
      alignColumns(output, branch, context, span, (column) => castsOfBranch(widenings[column], index)),
    );
    plan = { kind: 'Union', inputs: aligned, output };
  } else {
    checkNoMaps(output, span);
    const other = output.map(({ name, type }) => newAttribute(name, type));
    const [left, right] = [output, other].map((columns, side) => ({
      plan: alignColumns(columns, branches[side], context, span),
      output: columns,
    }));
    plan = joinOnAllColumns(left, right, operator === 'INTERSECT' ? 'semi' : 'anti', distinct);
  }
  return {
    plan: distinct ? distinctRows(plan, output, span) : plan,
    columns: output.map((attribute) => scopeColumn(attribute)),
  };
}
