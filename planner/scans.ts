import type { Settings } from '../core/settings.js';
import type { Expr } from '../expressions/expression.js';
import { positionsById } from '../expressions/expression.js';
import type { Predicate } from '../storage/bounds.js';
import type { Scan as StorageScan, Warn } from '../storage/formats/format.js';
import type { TableScanPlan } from '../storage/table-scan.js';
import { planTableScan } from '../storage/table-scan.js';
import type { Scan } from './plan.js';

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

/** Finds each scan's splits once, for size estimates, EXPLAIN and execution alike. */
export class ScanPlanner {
  private readonly planned = new Map<Scan, PlannedScan>();

  constructor(
    readonly settings: Settings,
    private readonly warn: Warn,
  ) {}

  plan(node: Scan): PlannedScan {
    let planned = this.planned.get(node);
    if (!planned) {
      const scan = {
        table: node.table,
        columns: node.columns,
        predicates: node.pushed.flatMap((condition) => asPredicate(condition, node) ?? []),
      };
      planned = { scan, ...planTableScan(scan, this.settings, this.warn) };
      this.planned.set(node, planned);
    }
    return planned;
  }
}
