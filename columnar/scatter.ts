/** Gather and scatter: the loops that access an array through indices. They are generated, so as to be unrolled. */

import { loopFunction } from '../core/generated-code.js';

/** `target[row] = source[indices[row] - min]`. Returns the values ORed together, or null if an index is outside `size`. */
export const gatherWithin = loopFunction<
  (
    source: Int32Array,
    min: number,
    size: number,
    indices: Int32Array,
    count: number,
    target: Int32Array,
  ) => number | null
>('source, min, size, indices, count, target', {
  before: 'let all = 0;',
  step: `const index = (indices[row] - min) | 0;
    if (index >>> 0 >= size >>> 0) return null;
    const value = source[index]; target[row] = value; all |= value;`,
  after: 'return all;',
});

export const scatterCount = loopFunction<
  (counts: Int32Array | Float64Array, groups: Int32Array, start: number, end: number) => void
>('counts, groups, start, end', { step: 'counts[groups[row]]++;' });

type Gather<T> = (source: T, rows: Int32Array, start: number, end: number, target: T, shift: number) => void;

/** `name` makes each kind of array's source text differ, so that each gets a function of its own and stays monomorphic. */
function gather<T>(name: string): Gather<T> {
  return loopFunction(`${name}, rows, start, end, target, shift`, {
    step: `target[shift + row] = ${name}[rows[row]];`,
  });
}

export const gatherInts = gather<Int32Array>('ints');
export const gatherDoubles = gather<Float64Array>('doubles');
