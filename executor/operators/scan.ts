/**
 * The scan operator. It applies the runtime filters of joins and then its own conditions, one test at a time, and decodes a
 * column only when a test or the output needs it, for the rows that are still left.
 */

import { gatherInts } from '../../columnar/scatter.js';
import { RowSelector } from '../../columnar/selection.js';
import type { Batch, Column } from '../../columnar/vector.js';
import type { TimeZone } from '../../core/time-zone.js';
import { CompiledExpression } from '../../expressions/evaluator.js';
import type { Expr } from '../../expressions/expression.js';
import { columnUses, conjunction, idsOf, usesOnly } from '../../expressions/expression.js';
import { cannotFail } from '../../planner/optimizer/rule.js';
import type { RuntimeFilterSpec, Source } from '../../planner/physical/stages.js';
import type { ScanBatch, Split } from '../../storage/formats/format.js';
import { Request } from '../../storage/io/fetch.js';
import { PREFETCHED_SPLITS, ScanPrefetcher } from '../../storage/scan-prefetch.js';
import { createTableReader } from '../../storage/table-scan.js';
import type { MorselReader, ThreadContext } from '../contracts.js';
import { HEARTBEAT } from '../contracts.js';
import type { OperatorMetrics } from '../metrics.js';
import type { RuntimeFilter } from './join/runtime-filter.js';
import { applyRuntimeFilter, densityOf } from './join/runtime-filter.js';

export type ScanSource = Extract<Source, { kind: 'scan' }>;

/** A runtime filter that passes more than this share of a batch costs more than it saves, so it is skipped for a while. */
const MAX_USEFUL_SHARE = 0.7;
const SKIPPED_BATCHES = 31;

/** One test of the scanned columns at `inputs`. `select` lists the rows that pass, and returns their number. */
type Test = Readonly<{
  inputs: readonly number[];
  isSkipped?(): boolean;
  select(batch: Batch, selected: Int32Array): number;
}>;

function runtimeFilterTest(
  filter: RuntimeFilter,
  { position, isStrict }: RuntimeFilterSpec,
  metrics: OperatorMetrics | undefined,
): Test {
  let toSkip = 0;
  return {
    inputs: [position],
    isSkipped: () => toSkip-- > 0,
    select({ columns, rowCount }, selected) {
      const count = applyRuntimeFilter(filter, columns[0], rowCount, selected);
      toSkip = !isStrict && count > MAX_USEFUL_SHARE * rowCount ? SKIPPED_BATCHES : 0;
      if (metrics) metrics.runtimeFilteredRows += rowCount - count;
      return count;
    },
  };
}

/** Neighbouring conditions on one column become one test, which over a dictionary runs once for each entry. */
function conditionTests({ conjuncts, schema }: ScanSource, zone: TimeZone): Test[] {
  const groups: { terms: Expr[]; ids: Set<number> }[] = [];
  for (const conjunct of conjuncts) {
    const [ids, last] = [idsOf(columnUses([conjunct])), groups.at(-1)];
    if (last?.ids.size === 1 && usesOnly(conjunct, last.ids) && cannotFail(conjunct)) last.terms.push(conjunct);
    else groups.push({ terms: [conjunct], ids });
  }
  return groups.map(({ terms, ids }) => {
    const inputs = [...schema.keys()].filter((position) => ids.has(schema[position].id));
    const test = new CompiledExpression(
      conjunction(terms),
      inputs.map((position) => schema[position]),
      zone,
    );
    return { inputs, select: (batch, selected) => test.select(batch, selected) };
  });
}

/** Reads a table's splits, and decodes each column only for the rows that have passed the tests before it. */
export function scanReader(
  source: ScanSource,
  runtimeFilters: readonly (RuntimeFilter | undefined)[],
  context: ThreadContext,
): MorselReader {
  const { settings, report, zone, metrics } = context;
  const { scan } = source.planned;
  const allocator = context.memory.newFileArena();
  const reader = createTableReader(scan, { settings, report, allocator });
  const prefetcher = new ScanPrefetcher(scan.table.format, allocator);
  const upcomingSplits = (): Split[] => context.upcomingMorsels(PREFETCHED_SPLITS).map(({ split }) => split as Split);
  const runtimeFilterTests = source.runtimeFilterSpecs
    .flatMap((keys, index) => (runtimeFilters[index] ? [{ keys, filter: runtimeFilters[index] }] : []))
    .sort((left, right) => densityOf(left.filter) - densityOf(right.filter))
    .map(({ keys, filter }) => runtimeFilterTest(filter, keys, metrics));
  const tests = [...runtimeFilterTests, ...conditionTests(source, zone)];
  const everyColumn = [...source.schema.keys()];
  const [selector, passing, rows] = [
    new RowSelector(),
    new Int32Array(settings.batchRows),
    new Int32Array(settings.batchRows),
  ];

  function filtered(batch: ScanBatch): Batch {
    const decoded: Column[] = [];
    let selection = batch.present;
    const view = (positions: readonly number[]): Batch => {
      for (const position of positions) decoded[position] ??= batch.column(position, selection);
      const columns = positions.map((position) => decoded[position]);
      const rowCount = selection.count;
      return {
        rowCount,
        columns: rowCount === batch.rowCount ? columns : selector.select(columns, selection.rows, rowCount),
      };
    };
    for (const test of tests) {
      if (selection.count === 0 || test.isSkipped?.()) continue;
      const count = test.select(view(test.inputs), passing);
      if (count === selection.count) continue;
      if (selection.count === batch.rowCount) rows.set(passing.subarray(0, count));
      else gatherInts(selection.rows, passing, 0, count, rows, 0);
      selection = { rows, count };
    }
    // The task counts the rows that leave the scan. The dropped ones are added, so that the scan shows all that it has read.
    if (metrics) metrics.rows += batch.present.count - selection.count;
    return selection.count === 0 ? HEARTBEAT : view(everyColumn);
  }

  return function* ({ split }) {
    yield* prefetcher.moveTo(split as Split, upcomingSplits);
    for (const item of reader.read(split as Split)) yield item instanceof Request ? item : filtered(item);
  };
}
