/** Prints a plan as the tree that EXPLAIN shows, with the join strategies and scan pruning that execution will use. */

import { countRows } from '../columnar/chunk-builder.js';
import { timeZone } from '../core/time-zone.js';
import { describe, directionText } from '../expressions/describe.js';
import { conjunctsOf, type Expr, type SortKey } from '../expressions/expression.js';
import { splitCondition } from './join-keys.js';
import { chooseJoinStrategy } from './physical/join-strategy.js';
import { childrenOf, type Join, type Named, type Plan, type Scan } from './plan.js';
import type { ScanPlanner } from './scans.js';
import type { Estimator } from './statistics/estimates.js';

class PlanPrinter {
  private readonly sharedIds: number[] = [];

  private readonly scans: ScanPlanner;

  constructor(
    private readonly estimator: Estimator,
    private readonly annotate: (plan: Plan) => string,
  ) {
    this.scans = estimator.scans;
  }

  /** Numbers shared plans from 1 in order of appearance, since their ids differ from run to run. */
  private numberOf(id: number): number {
    return this.sharedIds.indexOf(id) + 1 || this.sharedIds.push(id);
  }

  lines(plan: Plan): string[] {
    const children = childrenOf(plan);
    const below = children.flatMap((child, index) => {
      const isLast = index === children.length - 1;
      return this.lines(child).map((line, at) => (at === 0 ? (isLast ? '+- ' : ':- ') : isLast ? '   ' : ':  ') + line);
    });
    return [this.node(plan) + this.annotate(plan), ...below];
  }

  private text(expr: Expr): string {
    return describe(expr, timeZone(this.scans.settings.timeZone));
  }

  private list(exprs: readonly Expr[]): string {
    return `[${exprs.map((expr) => this.text(expr)).join(', ')}]`;
  }

  private items(items: readonly Named[]): string {
    const texts = items.map(({ attribute, expr }) =>
      this.text(expr) === attribute.name ? attribute.name : `${this.text(expr)} AS ${attribute.name}`,
    );
    return `[${texts.join(', ')}]`;
  }

  private order(keys: readonly SortKey[]): string {
    return `[${keys.map((key) => `${this.text(key.expr)} ${directionText(key)}`).join(', ')}]`;
  }

  private node(plan: Plan): string {
    switch (plan.kind) {
      case 'Scan':
        return this.scan(plan);
      case 'Rows':
        return `InMemoryScan ${plan.name} columns=${this.list(plan.output)} rows=${countRows(plan.chunks)}`;
      case 'Range':
        return `Range start=${plan.start} step=${plan.step} rows=${plan.count}`;
      case 'Filter':
        return `Filter ${this.text(plan.condition)}`;
      case 'Project':
        return `Project ${this.items(plan.items)}`;
      case 'Aggregate':
        return `HashAggregate keys=${this.items(plan.keys)} functions=${this.items(plan.aggregates)}`;
      case 'Window': {
        const { partitionBy, orderBy } = plan.calls[0].expr.window;
        return `Window ${this.items(plan.calls)} partitionBy=${this.list(partitionBy)} orderBy=${this.order(orderBy)}`;
      }
      case 'Join':
        return this.join(plan);
      case 'Sort':
        return plan.keep === undefined ? `Sort ${this.order(plan.keys)}` : `TopN ${plan.keep} ${this.order(plan.keys)}`;
      case 'Limit':
        return `Limit ${Number.isFinite(plan.count) ? plan.count : 'ALL'}${plan.offset > 0 ? ` offset=${plan.offset}` : ''}`;
      case 'Union':
        return 'Union';
      case 'Generate':
        return `Generate ${this.text(plan.collection)} columns=${this.list(plan.columns)}${plan.isOuter ? ' outer' : ''}`;
      case 'Share':
      case 'Recursion':
        return `${plan.kind} ${this.numberOf(plan.id)}`;
      case 'Shared':
        return `SharedRows ${this.numberOf(plan.id)} columns=${this.list(plan.output)}`;
    }
  }

  private scan(node: Scan): string {
    const { table, name, output, pushed } = node;
    const { splits, skippedSplits, skippedFiles } = this.scans.plan(node);
    const parts =
      table.format === 'parquet'
        ? `rowGroups=${splits.length}/${splits.length + skippedSplits}`
        : `splits=${splits.length}`;
    const format = table.version === undefined ? table.format : 'delta';
    return `Scan ${format} ${name} columns=${this.list(output)} pushedFilters=${this.list(pushed)} files=${table.files.length - skippedFiles}/${table.files.length} ${parts}`;
  }

  private join(join: Join): string {
    const { method, build } = chooseJoinStrategy(join, this.estimator);
    const { keys, residual } = splitCondition(join);
    const name = `${method === 'broadcast' ? 'Broadcast' : 'Partitioned'}${keys.length > 0 ? 'Hash' : 'NestedLoop'}Join`;
    const equalities = keys.map(
      ({ left, right, isNullSafe }) => `${this.text(left)} ${isNullSafe ? '<=>' : '='} ${this.text(right)}`,
    );
    return `${name} ${join.type} build=${build} keys=[${equalities.join(', ')}]${residual ? ` condition=${this.list(conjunctsOf(residual))}` : ''}`;
  }
}

/** `annotate` gives text to append to a node's line, such as its metrics. */
export function explainPlan(plan: Plan, estimator: Estimator, annotate = (_: Plan): string => ''): string[] {
  estimator.rowsOf(plan);
  return new PlanPrinter(estimator, annotate).lines(plan);
}
