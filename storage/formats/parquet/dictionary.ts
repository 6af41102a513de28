import { KeyTable } from '../../../columnar/hashing/key-table.js';
import type { Vector } from '../../../columnar/vector.js';
import { indexedColumn, isNullAt, makeVector } from '../../../columnar/vector.js';
import type { DataType } from '../../../core/types.js';
import { bitWidth } from './hybrid.js';

const STEP_ROWS = 4096;
/** Once this many rows have been seen, the dictionary is given up if more than `MAX_TRIAL_SHARE` of them are distinct. */
const TRIAL_ROWS = 1 << 14;
const MAX_TRIAL_SHARE = 0.97;
const MAX_TEXT_BYTES = 1 << 20;
const MAX_ENTRIES = 1 << 20;

/** `indices` has the entry of each row that is not NULL. */
export type ChunkDictionary = Readonly<{ entries: Vector; indices: Int32Array }>;

function presentRows({ validity }: Vector, start: number, end: number): Int32Array {
  const rows = new Int32Array(end - start);
  let count = 0;
  for (let row = start; row < end; row++) if (!isNullAt(validity, row)) rows[count++] = row;
  return rows.subarray(0, count);
}

/** The dictionary encoding of a column chunk, if that is smaller than the plain one. */
export function dictionaryOf(vector: Vector, type: DataType): ChunkDictionary | undefined {
  // The hash table treats -0.0 as 0.0, so a dictionary would lose the sign.
  const hasNegativeZero =
    vector.layout === 'float64' && vector.doubles.subarray(0, vector.length).some((value) => Object.is(value, -0));
  if (type.kind === 'boolean' || hasNegativeZero) return undefined;
  const table = new KeyTable([type]);
  const [indices, found] = [new Int32Array(vector.length), new Int32Array(STEP_ROWS)];
  const values = makeVector(vector.layout, vector.length, { ...vector, validity: null });
  const bytesOf = ({ layout, length, offsets }: Vector): number =>
    (layout === 'bytes' ? offsets[length] - offsets[0] : 0) +
    length * (layout === 'int32' || layout === 'bytes' ? 4 : 8);
  let present = 0;
  for (let start = 0; start < vector.length; start += STEP_ROWS) {
    const rows = presentRows(vector, start, Math.min(vector.length, start + STEP_ROWS));
    table.find([indexedColumn(values, rows)], rows.length, found);
    for (let index = 0; index < rows.length; index++) indices[rows[index]] = found[index];
    present += rows.length;
    const isTooLarge =
      table.groupCount > MAX_ENTRIES || (vector.layout === 'bytes' && bytesOf(table.keySet.keys[0]) > MAX_TEXT_BYTES);
    if (isTooLarge || (present >= TRIAL_ROWS && table.groupCount > MAX_TRIAL_SHARE * present)) return undefined;
  }
  const [entries] = table.keySet.keys;
  const plainBytes = (bytesOf(vector) * present) / vector.length;
  return bytesOf(entries) + (present * bitWidth(entries.length)) / 8 < plainBytes ? { entries, indices } : undefined;
}
