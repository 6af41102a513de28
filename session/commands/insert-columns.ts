/** What INSERT does alike for every format: it finds which of the query's columns, or which constant, goes where. */

import { sqlError } from '../../core/errors.js';
import { checkDistinctNames, findDuplicateName, nameIndex, quoteName, sameName } from '../../core/names.js';
import type { Field } from '../../core/types.js';
import { type Expr, findPart } from '../../expressions/expression.js';
import type { Expression } from '../../parser/ast.js';
import type { ColumnDefinition, Insert } from '../../parser/statements.js';
import type { AssignmentRules } from '../../planner/analyzer/expressions/assignment.js';
import { assignTo } from '../../planner/analyzer/expressions/assignment.js';
import { defaultOf, withDefaults } from '../../planner/analyzer/expressions/column-defaults.js';
import { ExpressionResolver } from '../../planner/analyzer/expressions/expressions.js';
import { tableColumnFinder } from '../../planner/analyzer/scopes/table-columns.js';
import type { Query } from '../../planner/plan.js';
import { attributesOf, named, project } from '../../planner/plan.js';
import type { Options } from '../../text/options.js';
import { invalidOption } from '../../text/options.js';
import type { StatementContext } from '../statement-context.js';

export interface InsertSource {
  readonly rows: Query;
  /** The constants of the PARTITION clause, cast to their columns' types. */
  readonly fixed: ReadonlyMap<ColumnDefinition, Expression>;
  /** The columns that the statement lists, or else all that have no constant. */
  readonly expected: readonly ColumnDefinition[];
}

function staticPartitions(
  { partition = [], name }: Insert,
  columns: readonly ColumnDefinition[],
  partitionBy: readonly string[],
  { settings }: StatementContext,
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

export async function analyzeInsertSource(
  statement: Insert,
  columns: readonly ColumnDefinition[],
  partitionBy: readonly string[],
  context: StatementContext,
): Promise<InsertSource> {
  const { columns: names, query, name } = statement;
  const fixed = staticPartitions(statement, columns, partitionBy, context);
  const isListed = names !== undefined && names !== 'by name';
  const expected = isListed ? listedColumns(names, columns, statement) : columns.filter((column) => !fixed.has(column));
  const rows = await context.analyze(names === 'by name' ? query : withDefaults(query, expected.map(defaultOf)));
  if (isListed && rows.output.length !== expected.length)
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
function resolveConstant(value: Expression, analyzer: StatementContext['analyzer']): Expr {
  const resolved = new ExpressionResolver(analyzer).resolve(value);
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
  { analyzer }: StatementContext,
): Query {
  const valuesNamed = nameIndex(values);
  const constants = new Map([...fixed].map(([column, value]) => [column.name, value]));
  const items = columns.map((column) => {
    const [given] = valuesNamed(column.name);
    const value = given?.value ?? resolveConstant(constants.get(column.name) ?? defaultOf(column), analyzer);
    return named(column.name, assignTo(value, column, given ? rules : { ...rules, isByName: false }, analyzer));
  });
  return { plan: project(rows.plan, items), output: attributesOf(items) };
}

/** Whether an overwrite spares the partitions that get no rows. The option comes before the setting. */
export function isDynamicOverwrite(options: Options, { settings }: StatementContext): boolean {
  const mode = options.get('partitionoverwritemode') ?? settings.partitionOverwriteMode;
  if (!/^(?:static|dynamic)$/i.test(mode)) throw invalidOption('partitionOverwriteMode', mode, 'static or dynamic');
  return mode.toUpperCase() === 'DYNAMIC';
}
