/** Helpers for operators that use an integer key as an array index, in place of hashing it. */

import { type Column, isNullAt, type Vector } from './vector.js';

export type IntegerRange = Readonly<{ min: number; max: number }>;

/** The range of the values that are not NULL, if there are some and all are integers that a double holds exactly. */
export function integerRange(vectors: readonly Vector[]): IntegerRange | undefined {
  let min = Number.POSITIVE_INFINITY;
  let max = Number.NEGATIVE_INFINITY;
  for (const { layout, length, ints, doubles, validity, wide } of vectors) {
    if ((layout !== 'int32' && layout !== 'exact') || wide) return undefined;
    const isInt32 = layout === 'int32';
    for (let row = 0; row < length; row++) {
      if (isNullAt(validity, row)) continue;
      const value = isInt32 ? ints[row] : doubles[row];
      if (value < min) min = value;
      if (value > max) max = value;
    }
  }
  return min <= max ? { min, max } : undefined;
}

/**
 * Generates a loop on first use for each form of integer column: ints or doubles, with or without indices. `make` gets
 * the source text that reads the value of `row`.
 */
export function byIntegerShape<T>(make: (value: string) => T): (column: Column) => T {
  const loops: T[] = [];
  return ({ vector, indices }) => {
    const isInt32 = vector.layout === 'int32';
    const shape = 2 * Number(isInt32) + Number(indices !== null);
    loops[shape] ??= make(`${isInt32 ? 'ints' : 'doubles'}[${indices ? 'indices[row]' : 'row'}]`);
    return loops[shape];
  };
}

/** The statement with which such a loop must begin. It declares the arrays from the loop's parameter `column`. */
export const OPEN_INTEGERS = 'const { indices, vector: { ints, doubles } } = column;';
