/** The planner's link to storage: turns a Scan node and its pushed filters into the splits to read. */

import type { Warn } from '../core/errors.js';
import { internalError } from '../core/errors.js';
import type { Settings } from '../core/settings.js';
import type { Expr } from '../expressions/expression.js';
import { positionsById } from '../expressions/expression.js';
import type { Predicate } from '../storage/formats/bounds.js';
import type { FileTable, MetadataContext, Scan as StorageScan } from '../storage/formats/format.js';
import { type Fetch, fetchAll } from '../storage/io/fetch.js';
import { type Outcome, record, replay } from '../storage/io/outcomes.js';
import type { TableScanPlan } from '../storage/table-scan.js';
import { planTableScan } from '../storage/table-scan.js';
import { childrenOf, type Plan, type Scan } from './plan.js';

/** A condition in the form that storage understands, if it has one: a column of the scan tested against literals. */
export function asPredicate(condition: Expr, scan: Scan): Predicate | undefined {
  if (condition.kind !== 'Call') return undefined;
  const {
    name: test,
    args: [subject, ...others],
  } = condition;
  const field = subject?.kind === 'Column' ? scan.columns[positionsById(scan.output).get(subject.id) ?? -1] : undefined;
  const values = others.flatMap((other) =>
    other.kind === 'Literal' && other.constant !== null ? [other.constant] : [],
  );
  if (field === undefined || values.length < others.length) return undefined;
  switch (test) {
    case '=':
    case '<':
    case '<=':
    case '>':
    case '>=':
      return { field, test, value: values[0] };
    case 'in':
      return { field, test, values };
    case 'isnull':
    case 'isnotnull':
      return { field, test };
    default:
      return undefined;
  }
}

export type PlannedScan = TableScanPlan & Readonly<{ scan: StorageScan }>;

/**
 * Finds each scan's splits once, for size estimates, EXPLAIN and execution alike. That takes footers and headers, and
 * those who ask cannot wait, so a plan's scans are planned ahead by `fetch`. By then the filters have been pushed into
 * them, so files that those rule out are not read.
 */
export class ScanPlanner {
  readonly settings: Settings;
  private readonly outcomes = new Map<Scan, Outcome<PlannedScan>>();

  constructor(private readonly context: MetadataContext) {
    this.settings = context.settings;
  }

  /** Different tables are read side by side. The scans of one table go in turn, so that each footer is read once. */
  *fetch(plan: Plan): Fetch<void> {
    const byTable = new Map<FileTable, Scan[]>();
    const nodes = new Set([plan]);
    for (const node of nodes) {
      for (const child of childrenOf(node)) nodes.add(child);
      if (node.kind !== 'Scan' || this.outcomes.has(node)) continue;
      if (!byTable.get(node.table)?.push(node)) byTable.set(node.table, [node]);
    }
    yield* fetchAll([...byTable.values()].map((scans) => this.fetchInTurn(scans)));
  }

  /** Gives a scan's warnings the first time that it is asked for, and throws if planning it failed. */
  plan(node: Scan): PlannedScan {
    const outcome = this.outcomes.get(node);
    if (!outcome) throw internalError(`The scan of ${node.name} was not fetched before it was needed.`);
    if (outcome.warnings.length > 0) this.outcomes.set(node, { ...outcome, warnings: [] });
    return replay(outcome, this.context.warn);
  }

  private *fetchInTurn(nodes: readonly Scan[]): Fetch<void> {
    for (const node of nodes) this.outcomes.set(node, yield* record((warn) => this.fetchScan(node, warn)));
  }

  private *fetchScan(node: Scan, warn: Warn): Fetch<PlannedScan> {
    const predicates = node.pushed.flatMap((condition) => asPredicate(condition, node) ?? []);
    const scan = { table: node.table, columns: node.columns, predicates };
    return { scan, ...(yield* planTableScan(scan, { ...this.context, warn })) };
  }
}
