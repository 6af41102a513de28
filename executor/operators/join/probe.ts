/**
 * Probes a join table with batches, for every join type. It finds each probe row's chain of build rows, expands the
 * chains into pairs a batch at a time, and applies the residual condition. Match flags then give the rows of outer,
 * semi, anti and mark joins. No values are copied: the output is selection vectors over the probe batch and the table.
 */

import type { Allocator } from '../../../columnar/memory.js';
import { RowSelector } from '../../../columnar/selection.js';
import {
  type Batch,
  type Chunk,
  type Column,
  type Dictionary,
  flatColumn,
  indexedColumn,
  makeVector,
  zeroRows,
} from '../../../columnar/vector.js';
import { vectorOf } from '../../../columnar/vector-builder.js';
import { sqlError } from '../../../core/errors.js';
import { CompiledExpression } from '../../../expressions/evaluator.js';
import type { JoinSpec } from '../../../planner/physical/stages.js';
import { HEARTBEAT, type JoinTable, type ThreadContext } from '../../contracts.js';
import { NO_ROW } from './build.js';
import type { EarlierMatches } from './earlier-matches.js';
import { RowFinder } from './row-finder.js';

/** `~row >>> 31` is 1 for a row and 0 for `NO_ROW`. */
function markFound(firstRows: Int32Array, count: number, matched: Uint8Array): void {
  for (let row = 0; row < count; row++) matched[row] |= ~firstRows[row] >>> 31;
}

/** For unique build keys: lists the matching pairs. It has no branch, since which rows match is hard to predict. */
function listFound(firstRows: Int32Array, count: number, probeRows: Int32Array, buildRows: Int32Array): number {
  let pairs = 0;
  for (let row = 0; row < count; row++) {
    const found = firstRows[row];
    probeRows[pairs] = row;
    buildRows[pairs] = found;
    pairs += ~found >>> 31;
  }
  return pairs;
}

export class JoinProbe {
  private readonly finder: RowFinder;
  private readonly dictionary: Dictionary;
  private readonly residual: CompiledExpression | undefined;
  private readonly selector = new RowSelector();
  /** For each probe row, the first build row of its key. */
  private readonly firstRows: Int32Array;
  private readonly probeRows: Int32Array;
  private readonly buildRows: Int32Array;
  private readonly passing: Int32Array;
  private readonly probeMatched: Uint8Array;
  private readonly buildMatched: Uint8Array | undefined;
  /** Whether a batch in which every key is found can be output as it is, next to the rows found. */
  private readonly needsNoMatchFlags: boolean;
  /** Where `nextPairs` resumes: a probe row and, if its chain was begun, the next build row in it. */
  private probeRow = 0;
  private buildRow = NO_ROW;

  constructor(
    private readonly spec: JoinSpec,
    private readonly table: JoinTable,
    { settings: { batchRows }, zone }: ThreadContext,
    allocator: Allocator,
    private readonly earlier?: EarlierMatches,
  ) {
    this.finder = new RowFinder(table.index, spec.probe.nullSafe, allocator);
    this.dictionary = { size: table.rows.rowCount + 1 };
    this.residual =
      spec.residual && new CompiledExpression(spec.residual, [...spec.probe.schema, ...spec.build.schema], zone);
    this.firstRows = new Int32Array(batchRows);
    this.probeRows = new Int32Array(batchRows);
    this.buildRows = new Int32Array(batchRows);
    this.passing = new Int32Array(batchRows);
    this.probeMatched = new Uint8Array(batchRows);
    this.buildMatched = spec.build.keepsUnmatched
      ? allocator.allocate(Uint8Array, table.rows.rowCount).fill(0)
      : undefined;
    this.needsNoMatchFlags =
      spec.emits === 'pairs' && table.hasUniqueKeys && !this.residual && !this.buildMatched && !earlier;
  }

  *probe(batch: Batch): Generator<Batch> {
    const { spec, firstRows, probeMatched, earlier } = this;
    const { rowCount } = batch;
    const isAllFound = this.finder.find(
      spec.probe.keys.map((key) => batch.columns[key]),
      rowCount,
      firstRows,
    );
    if (isAllFound && this.needsNoMatchFlags) {
      // The usual case of a foreign key: each row has exactly one match.
      yield { rowCount, columns: [...batch.columns, ...this.buildColumns(this.table.rows, firstRows)] };
      return;
    }
    if (earlier) earlier.load(probeMatched, rowCount);
    else probeMatched.fill(0);
    if (spec.emits !== 'pairs' && !this.residual) markFound(firstRows, rowCount, probeMatched);
    else yield* this.matchPairs(batch);
    earlier?.save(probeMatched, rowCount);
    if (earlier?.isLastPass === false) return;
    if (spec.emits === 'mark') {
      firstRows.set(probeMatched);
      yield { rowCount, columns: [...batch.columns, flatColumn(makeVector('int32', rowCount, { ints: firstRows }))] };
    } else if (spec.emits !== 'pairs' || spec.probe.keepsUnmatched)
      yield this.selectByMatch(batch, spec.emits === 'semi' ? 1 : 0);
  }

  /** To be called after the last `probe`. */
  *unmatchedBuildRows(): Generator<Batch> {
    const { buildMatched, buildRows } = this;
    if (!buildMatched) return;
    const nulls = this.spec.probe.schema.map(({ type }) =>
      indexedColumn(vectorOf(type, [null]), zeroRows(buildRows.length)),
    );
    for (let row = 0; row < buildMatched.length; ) {
      let rowCount = 0;
      for (; row < buildMatched.length && rowCount < buildRows.length; row++)
        if (buildMatched[row] === 0) buildRows[rowCount++] = row;
      yield { rowCount, columns: [...nulls, ...this.buildColumns(this.table.rows, buildRows)] };
    }
  }

  private *matchPairs(batch: Batch): Generator<Batch> {
    const { probeMatched } = this;
    const { emits } = this.spec;
    this.probeRow = 0;
    while (this.probeRow < batch.rowCount) {
      const count = this.keepPassing(batch, this.nextPairs(batch.rowCount));
      this.markMatched(count);
      // A semi, anti or mark join needs only one match, so the rest of the chain is skipped.
      if (emits !== 'pairs' && this.buildRow !== NO_ROW && probeMatched[this.probeRow] === 1) {
        this.probeRow++;
        this.buildRow = NO_ROW;
      }

      yield emits === 'pairs' ? this.pairs(batch, count, this.table.rows) : HEARTBEAT;
    }
  }

  private markMatched(count: number): void {
    const { probeRows, buildRows, probeMatched, buildMatched } = this;
    const { isSingle, emits, probe } = this.spec;
    for (let pair = 0; pair < count && (emits !== 'pairs' || probe.keepsUnmatched); pair++) {
      if (isSingle && probeMatched[probeRows[pair]] === 1)
        throw sqlError('SCALAR_SUBQUERY_TOO_MANY_ROWS', 'A subquery that is used as a value gave more than one row.');
      probeMatched[probeRows[pair]] = 1;
    }
    if (buildMatched) for (let pair = 0; pair < count; pair++) buildMatched[buildRows[pair]] = 1;
  }

  /** Fills `probeRows` and `buildRows` with up to a batch of pairs that have equal keys, and returns their number. */
  private nextPairs(rowCount: number): number {
    const { firstRows, probeRows, buildRows } = this;
    const { nextRow, hasUniqueKeys } = this.table;
    if (hasUniqueKeys) {
      this.probeRow = rowCount;
      return listFound(firstRows, rowCount, probeRows, buildRows);
    }
    let { probeRow, buildRow } = this;
    let count = 0;
    while (probeRow < rowCount && count < probeRows.length) {
      if (buildRow === NO_ROW) buildRow = firstRows[probeRow];
      if (buildRow !== NO_ROW) {
        probeRows[count] = probeRow;
        buildRows[count++] = buildRow;
        buildRow = nextRow[buildRow];
      }
      if (buildRow === NO_ROW) probeRow++;
    }
    this.probeRow = probeRow;
    this.buildRow = buildRow;
    return count;
  }

  /** Drops the pairs that fail the residual condition, and returns how many remain. */
  private keepPassing(batch: Batch, count: number): number {
    if (!this.residual || count === 0) return count;
    const { probeRows, buildRows, passing } = this;
    const kept = this.residual.select(this.pairs(batch, count, this.table.rows), passing);
    for (let pair = 0; pair < kept; pair++) {
      probeRows[pair] = probeRows[passing[pair]];
      buildRows[pair] = buildRows[passing[pair]];
    }
    return kept;
  }

  /** The probe rows that matched, or those that did not. In an outer join, the latter are paired with the NULL row. */
  private selectByMatch(batch: Batch, matched: 0 | 1): Batch {
    const { probeRows, probeMatched } = this;
    let rowCount = 0;
    for (let row = 0; row < batch.rowCount; row++) {
      probeRows[rowCount] = row;
      rowCount += probeMatched[row] ^ matched ^ 1;
    }
    if (this.spec.emits !== 'pairs')
      return { rowCount, columns: this.selector.select(batch.columns, probeRows, rowCount) };
    this.buildRows.fill(this.table.rows.rowCount, 0, rowCount);
    return this.pairs(batch, rowCount, this.table.rowsAndNull);
  }

  private pairs(batch: Batch, rowCount: number, build: Chunk): Batch {
    return {
      rowCount,
      columns: [
        ...this.selector.select(batch.columns, this.probeRows, rowCount),
        ...this.buildColumns(build, this.buildRows),
      ],
    };
  }

  private buildColumns({ vectors }: Chunk, rows: Int32Array): Column[] {
    return vectors.map((vector) => indexedColumn(vector, rows, this.dictionary));
  }
}
