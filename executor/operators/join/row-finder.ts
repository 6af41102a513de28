import { ABSENT, KeyFinder } from '../../../columnar/hashing/key-table.js';
import { byIntegerShape, OPEN_INTEGERS } from '../../../columnar/integer-range.js';
import type { Allocator } from '../../../columnar/memory.js';
import { gatherWithin } from '../../../columnar/scatter.js';
import type { Column, Dictionary } from '../../../columnar/vector.js';
import { flatColumn, isNullAt, NO_INTS, positionsOf } from '../../../columnar/vector.js';
import { loopFunction } from '../../../core/generated-code.js';
import type { JoinIndex } from '../../contracts.js';
import { NO_ROW } from './build.js';

/** Looks up integer keys directly. Returns the rows ORed together, which is negative if some key has `NO_ROW`. */
const addressKeys = byIntegerShape((value) =>
  loopFunction<(firstRow: Int32Array, min: number, column: Column, count: number, rows: Int32Array) => number>(
    'firstRow, min, column, count, rows',
    {
      before: `${OPEN_INTEGERS} const size = firstRow.length; let all = 0;`,
      step: `const cell = ${value} - min, found = cell >= 0 && cell < size ? firstRow[cell | 0] : ${NO_ROW}; rows[row] = found; all |= found;`,
      after: 'return all;',
    },
  ),
);

/** Replaces each hash table group in `rows` by its first build row. Returns those ORed together. */
function followGroups(firstRow: Int32Array, count: number, rows: Int32Array): number {
  let all = 0;
  for (let row = 0; row < count; row++) {
    const found = rows[row] === ABSENT ? NO_ROW : firstRow[rows[row]];
    rows[row] = found;
    all |= found;
  }
  return all;
}

/** Finds for each probe row the first build row that has its key. */
export class RowFinder {
  private readonly finder: KeyFinder | undefined;
  /** For the dictionary last seen: each entry's first row. */
  private dictionary: Dictionary | null = null;
  private rowOfEntry = NO_INTS;

  constructor(
    private readonly index: JoinIndex,
    private readonly nullSafe: readonly boolean[],
    allocator: Allocator,
  ) {
    this.finder = index.keySet && new KeyFinder(index.keySet, allocator);
  }

  /** Sets `rows`, to `NO_ROW` where there is none. Returns true only if every row has one. */
  find(keys: readonly Column[], count: number, rows: Int32Array): boolean {
    let isAllFound = this.lookUp(keys, count, rows) >= 0;
    for (const [index, key] of keys.entries()) {
      // Only a hash table can hold a NULL key.
      if ((this.nullSafe[index] && this.finder) || !key.vector.validity) continue;
      isAllFound = false;
      const positions = positionsOf(key, count);
      for (let row = 0; row < count; row++) if (isNullAt(key.vector.validity, positions[row])) rows[row] = NO_ROW;
    }
    return isAllFound;
  }

  private lookUp(keys: readonly Column[], count: number, rows: Int32Array): number {
    const { index } = this;
    const { firstRow } = index;
    if (index.keySet) {
      this.finder?.find(keys, count, rows);
      return followGroups(firstRow, count, rows);
    }
    const [key] = keys;
    const { vector, indices, dictionary } = key;
    // A small dictionary's entries are looked up once, so that a row goes straight from its dictionary index to a build row.
    if (dictionary && indices && vector.length <= count) {
      if (dictionary !== this.dictionary || vector.length > this.rowOfEntry.length) {
        this.dictionary = dictionary;
        this.rowOfEntry = new Int32Array(vector.length);
        const entries = flatColumn(vector);
        addressKeys(entries)(firstRow, index.min, entries, vector.length, this.rowOfEntry);
      }
      return gatherWithin(this.rowOfEntry, 0, vector.length, indices, count, rows) as number;
    }
    return addressKeys(key)(firstRow, index.min, key, count, rows);
  }
}
