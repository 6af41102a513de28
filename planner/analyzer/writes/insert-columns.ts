/** What INSERT does alike for every format: it finds which of the query's columns, or which constant, goes where. */

import { sqlError } from '../../../core/errors.js';
import { checkDistinctNames, findDuplicateName, nameIndex, quoteName, sameName } from '../../../core/names.js';
import type { Field } from '../../../core/types.js';
import { type Expr, findPart } from '../../../expressions/expression.js';
import type { Expression, Relation } from '../../../parser/ast.js';
import type { ColumnDefinition, Insert } from '../../../parser/statements.js';
import type { Query } from '../../plan.js';
import { attributesOf, named, project } from '../../plan.js';
import type { Context } from '../context.js';
import type { AssignmentRules } from '../expressions/assignment.js';
import { assignTo } from '../expressions/assignment.js';
import { defaultOf, withDefaults } from '../expressions/column-defaults.js';
import { ExpressionResolver } from '../expressions/expressions.js';
import { tableColumnFinder } from '../scopes/table-columns.js';

interface InsertColumns {
  /** The constants of the PARTITION clause, cast to their columns' types. */
  readonly fixed: ReadonlyMap<ColumnDefinition, Expression>;
  /** The columns that the statement lists, or else all that have no constant. */
  readonly expected: readonly ColumnDefinition[];
}

export interface InsertTarget extends InsertColumns {
  /** The statement's query, with each DEFAULT replaced by its column's default. */
  readonly query: Relation;
}

export interface InsertSource extends InsertColumns {
  readonly rows: Query;
}

function staticPartitions(
  { partition = [], name }: Insert,
  columns: readonly ColumnDefinition[],
  partitionBy: readonly string[],
  { settings }: Context,
): Map<ColumnDefinition, Expression> {
  checkDistinctNames(partition);
  const columnsNamed = nameIndex(columns);
  return new Map(
    partition.flatMap(({ name: own, value }): [ColumnDefinition, Expression][] => {
      if (!partitionBy.some((column) => sameName(column, own)))
        throw sqlError('NON_PARTITION_COLUMN', `${quoteName(own)} is not a partition column of the table.`, name.span);
      const [column] = columnsNamed(own);
      const isAssignment = settings.storeAssignmentPolicy !== 'LEGACY';
      return value
        ? [
            [
              column,
              { kind: 'Cast', input: value, type: column.type, isTry: !isAssignment, isAssignment, span: value.span },
            ],
          ]
        : [];
    }),
  );
}

function isColumnList(names: Insert['columns']): names is readonly string[] {
  return names !== undefined && names !== 'by name';
}

function listedColumns(
  names: readonly string[],
  columns: readonly ColumnDefinition[],
  { name }: Insert,
): ColumnDefinition[] {
  const duplicate = findDuplicateName(names);
  if (duplicate !== undefined)
    throw sqlError('COLUMN_ALREADY_EXISTS', `INSERT lists ${quoteName(duplicate)} twice.`, name.span);
  const findColumn = tableColumnFinder(columns);
  return names.map((each) => findColumn(each, [each], name.span));
}

export function arityMismatch(needed: number, given: number, { name }: Insert): Error {
  return sqlError(
    `INSERT_COLUMN_ARITY_MISMATCH.${given > needed ? 'TOO_MANY_DATA_COLUMNS' : 'NOT_ENOUGH_DATA_COLUMNS'}`,
    `INSERT needs ${needed} columns, and the query has ${given}.`,
    name.span,
  );
}

export function resolveInsertTarget(
  statement: Insert,
  columns: readonly ColumnDefinition[],
  partitionBy: readonly string[],
  context: Context,
): InsertTarget {
  const { columns: names, query } = statement;
  const fixed = staticPartitions(statement, columns, partitionBy, context);
  const expected = isColumnList(names)
    ? listedColumns(names, columns, statement)
    : columns.filter((column) => !fixed.has(column));
  return { fixed, expected, query: names === 'by name' ? query : withDefaults(query, expected.map(defaultOf)) };
}

/** Checks the `rows` of the target's analyzed query against the statement's column list and PARTITION clause. */
export function resolveInsertSource(statement: Insert, { fixed, expected }: InsertTarget, rows: Query): InsertSource {
  const { columns: names, name } = statement;
  if (isColumnList(names) && rows.output.length !== expected.length)
    throw arityMismatch(expected.length, rows.output.length, statement);
  const given: readonly Field[] = names === 'by name' ? rows.output : expected;
  const repeated = given.find((each) => [...fixed.keys()].some((column) => sameName(column.name, each.name)));
  if (repeated)
    throw sqlError(
      'STATIC_PARTITION_COLUMN_IN_INSERT_COLUMN_LIST',
      `${quoteName(repeated.name)} has a value in the PARTITION clause, and another in the query.`,
      name.span,
    );
  return { rows, fixed, expected };
}

/** Resolves a PARTITION value or a default. It is computed in a plain projection, so it may not need a node of its own. */
function resolveConstant(value: Expression, context: Context): Expr {
  const resolved = new ExpressionResolver(context).resolve(value);
  if (findPart(resolved, ({ kind }) => kind === 'Subquery' || kind === 'Aggregate' || kind === 'Window'))
    throw sqlError(
      'UNSUPPORTED_EXPR_FOR_OPERATOR',
      'A constant is needed here, not a subquery, an aggregate or a window function.',
      value.span,
    );
  return resolved;
}

/** `values` are computed from the source's rows, and named after their columns. A column without one takes its default. */
export function assignColumns(
  { rows, fixed }: InsertSource,
  values: readonly Readonly<{ name: string; value: Expr }>[],
  columns: readonly ColumnDefinition[],
  rules: AssignmentRules,
  context: Context,
): Query {
  const valuesNamed = nameIndex(values);
  const constants = new Map([...fixed].map(([column, value]) => [column.name, value]));
  const items = columns.map((column) => {
    const [given] = valuesNamed(column.name);
    const value = given?.value ?? resolveConstant(constants.get(column.name) ?? defaultOf(column), context);
    return named(column.name, assignTo(value, column, given ? rules : { ...rules, isByName: false }, context));
  });
  return { plan: project(rows.plan, items), output: attributesOf(items) };
}
