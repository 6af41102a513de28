/**
 * Cardinality estimation: how many rows each plan node gives, worked out from the files' statistics upward. Join order,
 * join strategy and the number of partitions depend on it.
 */

import { countRows } from '../../columnar/chunk-builder.js';
import type { Layout } from '../../columnar/vector.js';
import { layoutOf } from '../../columnar/vector.js';
import { isIntegral } from '../../core/types.js';
import type { Attribute, Expr } from '../../expressions/expression.js';
import { conjunctsOf } from '../../expressions/expression.js';
import type { JoinKey } from '../join-keys.js';
import { splitCondition } from '../join-keys.js';
import type { Join, Named, Plan } from '../plan.js';
import { isFiltering, outputOf } from '../plan.js';
import type { ScanPlanner } from '../scans.js';
import type { ColumnStatistics } from './column-statistics.js';
import { mergeBounds } from './column-statistics.js';
import type { StatisticsLookup } from './selectivity.js';
import { selectivityOf } from './selectivity.js';

const TYPICAL_BYTES: Readonly<Record<Layout, number>> = {
  int32: 4,
  float64: 8,
  exact: 8,
  bytes: 20,
  list: 64,
  struct: 32,
};
/** What a hash table needs for a row besides its values. */
const ROW_OVERHEAD_BYTES = 8;
const UNKNOWN_ROWS = 10_000;

/**
 * `likely` is the best guess, for choices where a mistake only costs time. `high` is pessimistic, for choices that risk
 * memory: it assumes that filters drop no rows and that GROUP BY merges none.
 */
export type Estimate = Readonly<{ likely: number; high: number }>;

function exactly(rows: number): Estimate {
  return { likely: rows, high: rows };
}

export function bytesPerRow(plan: Plan): number {
  return outputOf(plan).reduce((sum, { type }) => sum + TYPICAL_BYTES[layoutOf(type)], ROW_OVERHEAD_BYTES);
}

/** Estimates the rows of one statement's plans. */
export class Estimator {
  private readonly estimates = new Map<Plan, Estimate>();
  private readonly shared = new Map<number, Estimate>();
  /**
   * By attribute id: the statistics of the stored column that it comes from, and the row count of that column's table.
   */
  private readonly origins = new Map<number, Readonly<{ statistics: () => ColumnStatistics; rows: number }>>();

  constructor(readonly scans: ScanPlanner) {}

  rowsOf(plan: Plan): Estimate {
    const estimate = this.estimates.get(plan) ?? this.compute(plan);
    this.estimates.set(plan, estimate);
    return estimate;
  }

  /** Knows only the columns of plans that `rowsOf` has seen. */
  readonly statisticsOf: StatisticsLookup = (expr) => this.originOf(expr)?.statistics();

  private originOf(expr: Expr): ReturnType<typeof this.origins.get> {
    if (expr.kind === 'Cast' && isIntegral(expr.type) && isIntegral(expr.input.type)) return this.originOf(expr.input);
    return expr.kind === 'Column' ? this.origins.get(expr.id) : undefined;
  }

  private recordTable(
    output: readonly Attribute[],
    rows: number,
    statisticsOf = (_: number): ColumnStatistics => ({ distinct: Math.max(1, rows) }),
  ): Estimate {
    for (const [index, { id }] of output.entries()) {
      let statistics: ColumnStatistics | undefined;
      this.origins.set(id, { rows, statistics: () => (statistics ??= statisticsOf(index)) });
    }
    return exactly(rows);
  }

  private recordAliases(items: readonly Named[]): void {
    for (const { attribute, expr } of items) {
      const origin = this.originOf(expr);
      if (origin) this.origins.set(attribute.id, origin);
    }
  }

  private compute(plan: Plan): Estimate {
    switch (plan.kind) {
      case 'Scan': {
        const { rows, splits } = this.scans.plan(plan);
        return this.recordTable(plan.output, rows, (index) =>
          mergeBounds(
            splits.map(({ bounds }) => bounds?.[index]),
            rows,
            plan.output[index].type,
          ),
        );
      }
      case 'Rows':
        return this.recordTable(plan.output, countRows(plan.chunks));
      case 'Range':
        return this.recordTable(plan.output, plan.count);
      case 'Filter': {
        const { likely, high } = this.rowsOf(plan.input);
        return { likely: likely * selectivityOf(plan.condition, this.statisticsOf), high };
      }
      case 'Project': {
        const input = this.rowsOf(plan.input);
        this.recordAliases(plan.items);
        return input;
      }
      case 'Window':
      case 'Sort':
      case 'Generate':
        return this.rowsOf(plan.input);
      case 'Share':
        this.shared.set(plan.id, this.rowsOf(plan.source));
        return this.rowsOf(plan.input);
      case 'Shared':
        return this.shared.get(plan.id) ?? exactly(UNKNOWN_ROWS);
      case 'Recursion':
        return exactly(Math.max(UNKNOWN_ROWS, this.rowsOf(plan.anchor).high));
      case 'Aggregate': {
        const { likely, high } = this.rowsOf(plan.input);
        this.recordAliases(plan.keys);
        const groups = plan.keys.reduce(
          (product, { expr }) => product * (this.statisticsOf(expr)?.distinct ?? Math.max(1, likely)),
          1,
        );
        return plan.keys.length === 0 ? exactly(1) : { likely: Math.min(likely, groups), high };
      }
      case 'Limit': {
        const { likely, high } = this.rowsOf(plan.input);
        return { likely: Math.min(plan.count, likely), high: Math.min(plan.count, high) };
      }
      case 'Union':
        return plan.inputs
          .map((input) => this.rowsOf(input))
          .reduce((sum, { likely, high }) => ({ likely: sum.likely + likely, high: sum.high + high }));
      case 'Join':
        return this.join(plan);
    }
  }

  /**
   * The number of distinct key values. One side's values are assumed to be among the other's, as with a foreign key.
   */
  private distinctKeysOf(keys: readonly JoinKey[], rows: Readonly<Record<'left' | 'right', Estimate>>): number {
    const domains = (['left', 'right'] as const).map((side) => {
      const origins = keys.map((key) => this.originOf(key[side]));
      const combinations = origins.reduce(
        (product, origin) => product * (origin?.statistics().distinct ?? rows[side].high),
        1,
      );
      return Math.min(combinations, Math.max(...origins.map((origin) => origin?.rows ?? rows[side].high)));
    });
    return Math.max(1, Math.min(...domains));
  }

  private join(join: Join): Estimate {
    const [left, right] = [this.rowsOf(join.left), this.rowsOf(join.right)];
    const { type, condition } = join;
    const { keys, residual } = splitCondition(join);
    const matches =
      (right.likely / (keys.length > 0 ? this.distinctKeysOf(keys, { left, right }) : 1)) *
      (residual ? selectivityOf(residual, this.statisticsOf) : 1);
    if (type === 'semi') return { likely: left.likely * Math.min(1, matches), high: left.high };
    if (isFiltering(join) || type === 'single') return left;
    const kept = [
      ...(type === 'left' || type === 'full' ? [left.likely] : []),
      ...(type === 'right' || type === 'full' ? [right.likely] : []),
    ];
    return {
      likely: Math.max(left.likely * matches, ...kept),
      high: Math.max(left.high, right.high, conjunctsOf(condition).length === 0 ? left.high * right.high : 0),
    };
  }
}
