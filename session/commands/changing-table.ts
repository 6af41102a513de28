/**
 * Copy-on-write, which UPDATE, DELETE, MERGE and OPTIMIZE share. They first find the files that hold a row to change, and
 * then rewrite those files. Both steps are ordinary queries over chosen files of the table, to which two hidden columns
 * are added: the index of a row's file, and its position there.
 */

import { sqlError } from '../../core/errors.js';
import { BIGINT, INT } from '../../core/types.js';
import { type Expr, literal, TRUE } from '../../expressions/expression.js';
import type { Expression, Relation } from '../../parser/ast.js';
import { call, NULL_EXPRESSION, nameOf, selectOf, TRUE_EXPRESSION } from '../../parser/ast.js';
import type { Assignment, ColumnDefinition } from '../../parser/statements.js';
import { assignTo } from '../../planner/analyzer/expressions/assignment.js';
import { resolveCall } from '../../planner/analyzer/expressions/calls.js';
import { defaultOf, withDefault } from '../../planner/analyzer/expressions/column-defaults.js';
import { checkCondition, hasAggregate, hasWindow } from '../../planner/analyzer/expressions/conditions.js';
import { ExpressionResolver } from '../../planner/analyzer/expressions/expressions.js';
import { tableColumnFinder, withoutQualifier } from '../../planner/analyzer/scopes/table-columns.js';
import { type ResolvedAssignment, RowAssigner } from '../../planner/analyzer/writes/row-assignments.js';
import type { Query } from '../../planner/plan.js';
import { attributesOf, filter, isRepeatable, named, project, withExtraColumns } from '../../planner/plan.js';
import { planSubqueries } from '../../planner/subqueries/plan-subqueries.js';
import type { AddFile, Metadata } from '../../storage/delta/actions.js';
import { columnsOfTable } from '../../storage/delta/schema.js';
import type { Snapshot } from '../../storage/delta/snapshot.js';
import { tableOfSnapshot } from '../../storage/delta/snapshot.js';
import type { FileTable } from '../../storage/formats/format.js';
import type { StatementContext } from '../statement-context.js';
import type { Table } from '../table.js';
import { tableOf } from './text-table.js';

/** The hidden columns. No Delta column's name can begin with NUL. */
export const FILE_COLUMN = '\0file';
export const ROW_COLUMN = '\0row';

const NO_CHANGE = -1;

export const COUNT_ALL = call('count', [TRUE_EXPRESSION]);

/** One WHEN clause of a MERGE, or the whole of an UPDATE or DELETE. Without `assignments` the row is deleted. */
export type RowChange = Readonly<{
  condition?: Expression;
  assignments?: readonly (Assignment & Pick<ResolvedAssignment, 'keepsMissing'>)[];
}>;

export type RewriteOptions = Readonly<{
  /** Whether the rows are new to the table, so that one which no change applies to is left out. */
  areNew?: boolean;
  evolves?: boolean;
}>;

export class ChangingTable {
  readonly columns: readonly ColumnDefinition[];
  readonly files: readonly AddFile[];
  private readonly table: FileTable;

  /** `metadata` is the table's after the statement, which under schema evolution has more columns than `base`. */
  constructor(
    base: Snapshot,
    metadata: Metadata,
    private readonly qualifier: readonly string[],
    private readonly context: StatementContext,
  ) {
    this.columns = columnsOfTable(metadata, base.location);
    this.files = [...base.files.values()];
    const table = tableOfSnapshot({ ...base, metadata }, context.settings);
    const extra = [
      { name: FILE_COLUMN, type: INT },
      { name: ROW_COLUMN, type: BIGINT },
    ];
    this.table = {
      ...table,
      fields: [...table.fields, ...extra],
      storedFields: [...(table.storedFields ?? []), ...extra],
      partitionColumns: [...(table.partitionColumns ?? []), table.fields.length],
      rowNumberColumn: table.fields.length + 1,
      files: table.files.map((file, index) => ({ ...file, partition: [...(file.partition ?? []), index] })),
    };
  }

  /** A relation of the rows of some files, with the hidden columns. */
  rowsIn(files: readonly AddFile[] = this.files): Relation {
    const chosen = new Set(files);
    return this.context.tables.bind(
      {
        kind: 'files',
        table: { ...this.table, files: this.table.files.filter((_, index) => chosen.has(this.files[index])) },
      },
      this.qualifier,
    );
  }

  /** Each file that has a row in `from`, with the values of the aggregates over its rows there. */
  async aggregateByFile(
    from: Relation,
    where: Expression | undefined,
    aggregates: readonly Expression[],
  ): Promise<Map<AddFile, number[]>> {
    const file = nameOf(FILE_COLUMN);
    const query = {
      ...selectOf(
        [file, ...aggregates].map((expression) => ({ expression })),
        from,
      ),
      where,
      groupBy: { keys: [file] },
    };
    // The rows that change are found twice, and must be the same both times.
    if (!isRepeatable((await this.context.analyze(query)).plan))
      throw sqlError('INVALID_NON_DETERMINISTIC_EXPRESSIONS', 'The condition must be deterministic.', where?.span);
    const { rows } = await this.context.literals(query);
    const numbers = rows
      .map((row) => row.map((value) => Number(value.constant)))
      .sort(([left], [right]) => left - right);
    return new Map(numbers.map(([index, ...values]) => [this.files[index], values]));
  }

  /** Gives the files that hold a row that meets the condition, the number of such rows, and a query for those files' other rows, if any. */
  async findRowsToDelete(
    condition: Expression,
  ): Promise<Readonly<{ touched: AddFile[]; count: number; keptRows: Query[] }>> {
    const matches = await this.aggregateByFile(this.rowsIn(), condition, [COUNT_ALL]);
    const touched = [...matches.keys()];
    const totals = await this.aggregateByFile(this.rowsIn(touched), undefined, [COUNT_ALL]);
    const partial = touched.filter((file) => totals.get(file)?.[0] !== matches.get(file)?.[0]);
    const keptRows = partial.length === 0 ? [] : [this.rewrite(this.rowsIn(partial), [{ condition }])];
    return { touched, count: totalOf(matches, 0), keptRows };
  }

  /** The query that applies to each row of `from` the first change whose condition holds. Conditions are evaluated once a row. */
  rewrite(
    from: Relation,
    changes: readonly RowChange[],
    { areNew = false, evolves = false }: RewriteOptions = {},
  ): Query {
    const { analyzer } = this.context;
    const source = analyzer.analyze(from, analyzer);
    const resolver = new ExpressionResolver(analyzer, { columns: source.columns });
    const callOf = (name: string, ...args: Expr[]): Expr => resolveCall(name, args, analyzer);
    const firstCase = (cases: readonly Expr[], otherwise: Expr): Expr =>
      cases.length === 0 ? otherwise : callOf('when', ...cases, otherwise);
    const tests = changes.flatMap(({ condition }, index) => [
      condition ? checkCondition(resolver.resolve(condition), 'WHERE', condition.span) : TRUE,
      literal(INT, index),
    ]);
    const chosen = named('change', firstCase(tests, literal(INT, NO_CHANGE)));
    const isChosen = (index: number): Expr => callOf('=', chosen.attribute, literal(INT, index));
    const dropped = [
      ...(areNew ? [NO_CHANGE] : []),
      ...changes.flatMap(({ assignments }, index) => (assignments ? [] : [index])),
    ];
    const kept = filter(
      withExtraColumns(source.plan, [chosen]),
      dropped.map((index) => callOf('not', isChosen(index))),
    );

    const assigner = new RowAssigner(evolves, analyzer);
    const resolved = changes.map(({ assignments }) =>
      assignments?.map((each) => this.resolveAssignment(each, resolver)),
    );
    const items = this.columns.map((column) => {
      const present = areNew
        ? assignTo(
            resolver.resolve(defaultOf(column)),
            column,
            { statement: 'delta update', isByName: false },
            analyzer,
          )
        : resolver.resolve(nameOf(...this.qualifier.slice(-1), column.name));
      const cases = resolved.flatMap((assignments, index) => {
        const value = assigner.valueAfter(column, present, assignments ?? []);
        return value === present ? [] : [isChosen(index), value];
      });
      return named(column.name, firstCase(cases, present));
    });
    return { plan: planSubqueries(project(kept, items)), output: attributesOf(items) };
  }

  private resolveAssignment(
    assignment: NonNullable<RowChange['assignments']>[number],
    resolver: ExpressionResolver,
  ): ResolvedAssignment {
    const path = withoutQualifier(assignment, this.qualifier, this.columns);
    const column = tableColumnFinder(this.columns, this.qualifier)(path[0], assignment.column, assignment.span);
    const value = resolver.resolve(
      withDefault(assignment.value, path.length > 1 ? NULL_EXPRESSION : defaultOf(column)),
    );
    if (hasAggregate(value) || hasWindow(value))
      throw sqlError(
        'UNSUPPORTED_EXPR_FOR_OPERATOR',
        'An aggregate or a window function cannot be assigned. Compute it in a subquery.',
        assignment.value.span,
      );
    return { path, value, keepsMissing: assignment.keepsMissing, span: assignment.value.span ?? assignment.span };
  }
}

export function totalOf(byFile: ReadonlyMap<AddFile, readonly number[]>, aggregate: number): number {
  return [...byFile.values()].reduce((sum, values) => sum + values[aggregate], 0);
}

/** A statement that its txnVersion made skip has no `counts`, and gives no row. */
export function countsTable(names: readonly string[], counts?: readonly number[]): Table {
  return tableOf(Object.fromEntries(names.map((name) => [name, BIGINT])), counts ? [counts] : []);
}
