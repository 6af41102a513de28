/**
 * Makes a query of each step of a DataFrame: a SELECT around its input, with the clause that the analyzer made of it.
 *
 * It resolves nothing. The analyzer has recorded which attribute each name and star became, and this gives each attribute
 * a name that is unique in its SELECT: its own if it can, and otherwise a generated one.
 */

import type * as Ast from '../../parser/ast.js';
import { call, nameOf, selectAll, selectOf } from '../../parser/ast.js';
import { type DataFrameStep, inputsOf } from '../../parser/dataframe-plans.js';
import { nodesOf } from '../../parser/expression-tree.js';
import { UNNAMED_SUBQUERY } from '../../parser/grammar/relation.js';
import { type DataFrameNotes, type ScopeColumn, visibleColumns } from '../analyzer/context.js';
import { type Clause, type PivotClause, visiblePositions } from '../analyzer/dataframes/clauses.js';
import { isUnionAll } from '../analyzer/dataframes/set-operations.js';
import type { ResolvedStep, Summary } from '../analyzer/dataframes/summaries.js';
import { findKeyPairs } from '../analyzer/relations/joins.js';
import { StepScope } from './step-scope.js';

/** Every relation of the plan must have been analyzed. */
export interface AnalyzedDataFrames {
  notesOf(relation: Ast.DataFrameRelation): DataFrameNotes;
  requireSummary(relation: Ast.DataFrameRelation): Summary;
}

/** A query whose inputs are DataFrames. Its expressions are to be printed in `scope`. */
export type StepQuery = Readonly<{
  query: Ast.Relation;
  scope?: StepScope;
  /** The dropped columns that its input has to give after its own, for a filter or a sort here or above. */
  wanted?: readonly ScopeColumn[];
}>;

const SIDES = ['l', 'r'];

function isSameList(left: readonly string[] | undefined, right: readonly string[]): boolean {
  return left?.length === right.length && left.every((name, index) => name === right[index]);
}

function itemNamed(name: string, alias = name): Ast.SelectItem {
  return { expression: nameOf(name), alias: name === alias ? undefined : alias };
}

/** Whether each item gives one column, once stars are written out. A generator or the star of a struct may give more. */
function hasItemPerColumn(
  items: readonly Ast.SelectItem[],
  { references }: ResolvedStep,
  columnCount: number,
): boolean {
  const widths = items.map(({ expression, aliases }) => {
    const reference = references.get(expression);
    if (reference?.kind === 'Columns') return reference.columns.length;
    return expression.kind === 'Star' || aliases ? Number.NaN : 1;
  });
  return widths.reduce((sum, width) => sum + width, 0) === columnCount;
}

export class StepQueries {
  hasGeneratedNames = false;

  /** A generated name is a column's own, the `mark` and a number. */
  constructor(
    private readonly frames: AnalyzedDataFrames,
    private readonly mark: string,
  ) {}

  /** The query for what a user sees: no hidden columns, and the true names. */
  result(whole: Ast.DataFrameRelation): Ast.Relation {
    const plan = this.withoutLabels(whole);
    const { analyzed, resolution } = this.frames.requireSummary(plan);
    const { columns } = analyzed;
    const [names, trueNames] = [this.namesOf(columns), columns.map(({ name }) => name)];
    const listsColumns = resolution?.clause.kind === 'Select' || resolution?.clause.kind === 'Join';
    if (listsColumns && isSameList(this.printedNames(plan, []), trueNames)) return plan;
    const items = visiblePositions(columns).map((position) => itemNamed(names[position], trueNames[position]));
    return selectOf(items, this.fromClause(plan, [], names));
  }

  /** Skips `alias` and `hint`, which need no SELECT of their own unless they leave out hidden columns. */
  private withoutLabels(top: Ast.DataFrameRelation): Ast.DataFrameRelation {
    const widthOf = (each: Ast.DataFrameRelation): number => this.frames.requireSummary(each).analyzed.columns.length;
    let relation = top;
    while (
      (relation.kind === 'Hint' || relation.kind === 'SubqueryAlias') &&
      widthOf(relation) === widthOf(relation.input)
    )
      relation = relation.input;
    return relation;
  }

  private generatedName(name: string, number: number): string {
    this.hasGeneratedNames = true;
    return `${name}${this.mark}${number}`;
  }

  /** A hidden column, a repeated name, and everything from `ownCount` on gets a generated name. */
  private namesOf(columns: readonly ScopeColumn[], ownCount = columns.length): string[] {
    const taken = new Set<string>();
    return columns.map(({ name, isHidden }, position) =>
      isHidden || position >= ownCount || taken.size === taken.add(name.toLowerCase()).size
        ? this.generatedName(name, position)
        : name,
    );
  }

  /** The names that a relation's SQL gives its columns, unless they are left to the engine that runs it. */
  private printedNames(relation: Ast.DataFrameRelation, wanted: readonly ScopeColumn[]): string[] | undefined {
    const {
      analyzed: { columns },
      resolution,
    } = this.frames.requireSummary(relation);
    if (!resolution) return columns.map(({ name }) => name);
    const { clause } = resolution;
    if (clause.kind === 'Pivot' || clause.kind === 'SetOperation') return undefined;
    if (clause.kind === 'Select' && !hasItemPerColumn(clause.select.items, resolution, columns.length))
      return undefined;
    return this.namesOf([...columns, ...wanted], columns.length);
  }

  /** An input, with its own columns and the `wanted` ones under these names. */
  private fromClause(
    source: Ast.DataFrameRelation,
    wanted: readonly ScopeColumn[],
    names: readonly string[],
    alias?: string,
  ): Ast.Relation {
    const input = this.withoutLabels(source);
    if (isSameList(this.printedNames(input, wanted), names))
      return { kind: 'Alias', input, name: alias ?? UNNAMED_SUBQUERY };
    return { kind: 'Alias', input, name: alias ?? 't', columns: names };
  }

  /** The query gives the step's own columns, and then the `wanted` ones. */
  step(step: DataFrameStep, wanted: readonly ScopeColumn[]): StepQuery {
    const summary = this.frames.requireSummary(step);
    const { clause, inputs, references, restored } = summary.resolution as ResolvedStep;
    if (clause.kind === 'SetOperation') return { query: { ...clause, inputs: this.branchesOf(step) } };
    const own = inputs.flat();
    const ids = new Set(own.map(({ attribute }) => attribute.id));
    const dropped = [...wanted, ...restored].filter(({ attribute }) => ids.size < ids.add(attribute.id).size);
    const columns = [...own, ...dropped];
    // Inside a subquery, a column's own name could be taken for one of the subquery's tables.
    const isCorrelated = [...references.values()].some(
      (each) => each.kind === 'Column' && each.isOuter && ids.has(each.column.attribute.id),
    );
    const scope = new StepScope(columns, this.namesOf(columns, isCorrelated ? 0 : own.length), references);
    const output = [...summary.analyzed.columns, ...wanted];
    const names = this.namesOf(output, summary.analyzed.columns.length);
    if (clause.kind === 'Join') return { query: this.joinStep(step, clause, scope, output, names), scope };
    // The qualifier, if there is just one, is for subqueries that only a cluster has analyzed.
    const qualifiers = new Set(own.flatMap(({ qualifier }) => qualifier.slice(-1)));
    const from = this.fromClause(
      inputsOf(step)[0],
      dropped,
      scope.names,
      qualifiers.size === 1 ? [...qualifiers][0] : undefined,
    );
    const over = (query: Ast.Relation): StepQuery => ({ query, scope, wanted: dropped });
    if (clause.kind === 'Pivot') return over(this.pivotStep(clause, scope, from));
    const passedOn = (start: number): Ast.SelectItem[] =>
      output.slice(start).map((column, index) => itemNamed(scope.nameOf(column) as string, names[start + index]));
    if (clause.kind === 'Select') {
      const { items } = clause.select;
      const list = this.printedNames(step, wanted) ? this.aliased(items, scope, names) : items;
      return over({ ...clause.select, items: [...list, ...passedOn(summary.analyzed.columns.length)], from });
    }
    const rows = isSameList(scope.names, names) && dropped.length === 0 ? selectAll(from) : selectOf(passedOn(0), from);
    if (clause.kind === 'Where') return over({ ...rows, where: clause.condition });
    if (clause.kind === 'OrderBy')
      return over({ kind: 'Sort', input: rows, items: clause.items, distributeBy: [], windows: [] });
    return over(clause.kind === 'Limit' ? { ...clause, input: rows } : rows);
  }

  /** The items, with stars written out, under these names. */
  private aliased(items: readonly Ast.SelectItem[], scope: StepScope, names: readonly string[]): Ast.SelectItem[] {
    return items
      .flatMap(({ expression }) => scope.expand(expression))
      .map((expression, position) => {
        const printed = scope.rename(expression) ?? expression;
        const hasName = printed.kind === 'Name' && isSameList(printed.parts, [names[position]]);
        return { expression, alias: hasName ? undefined : names[position] };
      });
  }

  /** USING is written out as ON, since the two sides' keys have different names here. */
  private joinStep(
    step: DataFrameStep,
    clause: Extract<Clause, { kind: 'Join' }>,
    scope: StepScope,
    output: readonly ScopeColumn[],
    names: readonly string[],
  ): Ast.Relation {
    const { inputs } = this.frames.requireSummary(step).resolution as ResolvedStep;
    const sides = inputsOf(step);
    const [left, right] = [scope.names.slice(0, inputs[0].length), scope.names.slice(inputs[0].length)].map(
      (own, side) => this.fromClause(sides[side], [], own, SIDES[side]),
    );
    const pairs = findKeyPairs(inputs[0], inputs[1], clause).map((pair) =>
      pair.map((key) => nameOf(scope.nameOf(key) as string)),
    );
    const terms = pairs.map((pair) => call('=', pair));
    const items = output.map((column, position) => {
      const name = scope.nameOf(column);
      // The keys of a full join come first, and are the only new columns.
      return name === undefined
        ? { expression: call('coalesce', pairs[position]), alias: names[position] }
        : itemNamed(name, names[position]);
    });
    const hints = sides.flatMap((side, index) => {
      const { hintName } = this.frames.requireSummary(side).analyzed;
      return hintName === undefined ? [] : { name: hintName, targets: [[SIDES[index]]] };
    });
    const on = clause.on ?? (terms.length > 1 ? call('and', terms) : terms[0]);
    return { ...selectOf(items, { kind: 'Join', left, right, type: clause.type, on }), hints };
  }

  /** PIVOT groups by every column that it does not use, so it gets copies of the keys and nothing that is not used. */
  private pivotStep(
    { keys, column, aggregates, values }: PivotClause,
    scope: StepScope,
    from: Ast.Relation,
  ): Ast.Relation {
    const copies = [...keys.map(({ expression }) => expression), column].map((expression, index) => ({
      expression,
      alias: this.generatedName(index < keys.length ? 'key' : 'pivot', scope.names.length + index),
    }));
    const used = scope.namesUsedBy(nodesOf(aggregates.map(({ expression }) => expression)));
    const distinct = new Map(used.map((name) => [name.toLowerCase(), itemNamed(name)]));
    const input = {
      kind: 'Alias',
      input: selectOf([...copies, ...distinct.values()], from),
      name: UNNAMED_SUBQUERY,
    } as const;
    return selectAll({ kind: 'Pivot', input, aggregates, columns: [nameOf(copies[keys.length].alias)], values });
  }

  /** A long chain of unions is printed flat, so that no parser has to recurse through it. */
  private branchesOf(step: DataFrameStep): Ast.Relation[] {
    const branches: Ast.Relation[] = [];
    for (let link = step; ; ) {
      const { clause } = this.frames.requireSummary(link).resolution as ResolvedStep;
      const lists = clause.kind === 'SetOperation' ? clause.lists : [];
      const [left, right] = inputsOf(link);
      branches.push(this.branch(right, lists[1]));
      if (lists[0] || !isUnionAll(link) || !isUnionAll(left))
        return [this.branch(left, lists[0]), ...branches.reverse()];
      link = left;
    }
  }

  private branch(side: Ast.DataFrameRelation, list: readonly Ast.SelectItem[] | undefined): Ast.Relation {
    const { columns } = this.frames.requireSummary(side).analyzed;
    if (!list && visibleColumns(columns).length === columns.length) return this.withoutLabels(side);
    const names = this.namesOf(columns);
    const items =
      list?.map((item) => (item.expression.kind === 'ColumnAt' ? itemNamed(names[item.expression.position]) : item)) ??
      visiblePositions(columns).map((position) => itemNamed(names[position]));
    return selectOf(items, this.fromClause(side, [], names));
  }
}
