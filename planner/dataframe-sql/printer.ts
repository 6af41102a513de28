/**
 * Writes a DataFrame as SQL. Each step's query is printed with placeholders for its inputs, which are then filled in by a
 * loop, since a DataFrame can be deeper than the stack.
 */

import { randomUUID } from 'node:crypto';
import { textOf } from '../../core/errors.js';
import { MAX_STATEMENT_TOKENS, tooComplex } from '../../core/limits.js';
import type * as Ast from '../../parser/ast.js';
import { isDataFrameRelation, isLeaf, relationsBottomUp } from '../../parser/dataframe-plans.js';
import { QueryPrinter } from '../../parser/printer/queries.js';
import type { ScopeColumn } from '../analyzer/context.js';
import { sourceOf } from '../analyzer/dataframes/relations.js';
import { type AnalyzedDataFrames, StepQueries, type StepQuery } from './step-queries.js';
import type { StepScope } from './step-scope.js';

/** An input whose text has yet to be printed. */
type Hole = Readonly<{ relation: Ast.DataFrameRelation; wanted: readonly ScopeColumn[]; indent: string }>;

/** The relations whose SQL may end in ORDER BY, LIMIT or a set operator. */
const OPEN_ENDED = ['Sql', 'OrderBy', 'Take', 'Offset', 'DataFrameSetOperation'];

class DataFramePrinter extends QueryPrinter {
  /** Stands on each side of a hole's number. No user's text can hold it. */
  private readonly delimiter = randomUUID();
  private readonly holes: Hole[] = [];
  private scope: StepScope | undefined;
  private wanted: readonly ScopeColumn[] = [];

  constructor(
    private readonly frames: AnalyzedDataFrames,
    private readonly queries: StepQueries,
  ) {
    super();
  }

  print(plan: Ast.DataFrameRelation): string {
    const texts: string[] = [];
    const pending = this.partsOf({ query: this.queries.result(plan) }).reverse();
    for (let part = pending.pop(); part !== undefined; part = pending.pop()) {
      if (typeof part === 'string') texts.push(part);
      else for (const inner of this.fill(part).reverse()) pending.push(inner);
      // A DataFrame that is joined with itself again and again doubles its text each time.
      if (texts.length > MAX_STATEMENT_TOKENS)
        throw tooComplex('The SQL would have more than # tokens.', MAX_STATEMENT_TOKENS);
    }
    return this.statement(texts.join(''));
  }

  override query(relation: Ast.Relation): string {
    if (!isDataFrameRelation(relation)) return super.query(relation);
    const number = this.holes.push({ relation, wanted: this.wanted, indent: this.indent }) - 1;
    return `${this.delimiter}${number}${this.delimiter}`;
  }

  override expression(node: Ast.Expression): string {
    const expanded = this.scope?.expand(node) ?? [node];
    return expanded[0] === node ? super.expression(this.scope?.rename(node) ?? node) : this.list(expanded);
  }

  protected override call(node: Ast.Call): string {
    const { scope } = this;
    if (!scope || node.name.toLowerCase() !== 'struct') return super.call(node);
    return super.call({
      ...node,
      args: node.args.flatMap((arg) => scope.expand(arg)).map((arg) => scope.asField(arg)),
    });
  }

  protected override needsParentheses(relation: Ast.Relation): boolean {
    return OPEN_ENDED.includes(relation.kind) || super.needsParentheses(relation);
  }

  private fill({ relation, wanted, indent }: Hole): (string | Hole)[] {
    this.indent = indent;
    this.parameters = relation.kind === 'Sql' ? relation.parameters : new Map();
    if (!isLeaf(relation)) return this.partsOf(this.queries.step(relation, wanted));
    const notes = this.frames.notesOf(relation);
    // A query for a cluster, in syntax that tsql cannot read.
    if (relation.kind === 'Sql' && !notes.source) return [textOf(relation.text)];
    return this.partsOf({ query: sourceOf(relation, notes).relation });
  }

  private partsOf({ query, scope, wanted = [] }: StepQuery): (string | Hole)[] {
    [this.scope, this.wanted, this.holes.length] = [scope, wanted, 0];
    const parts = this.query(query).split(this.delimiter);
    return parts.map((part, index) => (index % 2 === 0 ? part : this.holes[Number(part)]));
  }
}

/** One statement that gives the same rows, with the same names. */
export function dataFrameSql(plan: Ast.DataFrameRelation, frames: AnalyzedDataFrames): string {
  // A first draft shows what users wrote. The mark is then chosen to be in none of that, so no generated name can collide.
  const draft = new StepQueries(frames, '.');
  const text = new DataFramePrinter(frames, draft).print(plan);
  if (!draft.hasGeneratedNames) return text;
  const names = relationsBottomUp(plan).flatMap((relation) =>
    frames.requireSummary(relation).analyzed.columns.map(({ name }) => name),
  );
  const taken = [text, ...new Set(names)].join(' ').toLowerCase();
  let mark = '__c';
  for (let count = 1; taken.includes(mark); count++) mark = `__${count}c`;
  return new DataFramePrinter(frames, new StepQueries(frames, mark)).print(plan);
}
