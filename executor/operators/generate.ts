import { RowSelector } from '../../columnar/selection.js';
import type { Batch, Vector } from '../../columnar/vector.js';
import { flatColumn, indexedColumn, isNullAt, positionsOf } from '../../columnar/vector.js';
import { VectorBuilder } from '../../columnar/vector-builder.js';
import { INT } from '../../core/types.js';
import type { Operator } from '../../planner/physical/stages.js';
import type { BatchOperator, ThreadContext } from '../contracts.js';

/** Marks the one output row that an OUTER generator gives for an empty or NULL collection. */
const NO_ELEMENT = -1;

/**
 * Runs `explode` and its like: one output row for each element of a row's array or map. The output selects from the
 * input's vectors. Elements are copied only in a batch where an OUTER generator has to put NULLs among them.
 */
export function generateOperator(
  spec: Extract<Operator, { kind: 'generate' }>,
  { settings: { batchRows } }: ThreadContext,
): BatchOperator {
  const [rows, elements] = [new Int32Array(batchRows), new Int32Array(batchRows)];
  const selector = new RowSelector();
  const [positions, padded] = [new VectorBuilder(INT), new VectorBuilder(spec.element)];

  const emit = (batch: Batch, all: Vector, rowCount: number): Batch => {
    const needsNulls = positions.validity !== null;
    padded.clear();
    for (let row = 0; needsNulls && row < rowCount; row++) {
      if (elements[row] === NO_ELEMENT) padded.appendNull();
      else padded.appendRange(all, elements[row], elements[row] + 1);
    }
    const source = needsNulls ? padded.view() : all;
    const generated = (spec.spreadsFields ? source.children : [source]).map((vector) =>
      needsNulls ? flatColumn(vector) : indexedColumn(vector, elements),
    );
    return {
      rowCount,
      columns: [...selector.select(batch.columns, rows, rowCount), flatColumn(positions.view()), ...generated],
    };
  };

  return function* (batch) {
    const { offsets, validity, children } = batch.columns[spec.collection].vector;
    const lists = positionsOf(batch.columns[spec.collection], batch.rowCount);
    positions.clear();
    for (let row = 0; row < batch.rowCount; row++) {
      const start = offsets[lists[row]];
      const size = isNullAt(validity, lists[row]) ? 0 : offsets[lists[row] + 1] - start;
      for (let position = 0; position < Math.max(size, Number(spec.isOuter)); position++) {
        const at = positions.extend(1);
        positions.ints[at] = position;
        if (size === 0) positions.setNull(at);
        rows[at] = row;
        elements[at] = size === 0 ? NO_ELEMENT : start + position;
        if (at + 1 < batchRows) continue;
        yield emit(batch, children[0], batchRows);
        positions.clear();
      }
    }
    yield emit(batch, children[0], positions.length);
  };
}
