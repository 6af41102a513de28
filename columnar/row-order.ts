/**
 * Compares rows of vectors in Spark's sort order. A comparator is chosen once, by layout and by whether there are
 * NULLs.
 */

import { MAX_NARROW } from '../core/exact.js';
import { compareBytes } from '../core/utf8.js';
import { compareDoubles } from '../core/values.js';
import { isNullAt, type Vector } from './vector.js';

/** Compares a row on the left with a row on the right: negative, zero or positive. */
export type RowComparator = (left: number, right: number) => number;

export type Direction = Readonly<{ descending: boolean; nullsFirst: boolean }>;

export const ASCENDING: Direction = { descending: false, nullsFirst: true };

function compareWide(left: Int32Array, i: number, right: Int32Array, j: number): number {
  let order = left[4 * i + 3] - right[4 * j + 3];
  for (let word = 2; word >= 0 && order === 0; word--) order = (left[4 * i + word] >>> 0) - (right[4 * j + word] >>> 0);
  return Math.sign(order);
}

function valueComparator(left: Vector, right: Vector): RowComparator {
  switch (left.layout) {
    case 'int32': {
      const [a, b] = [left.ints, right.ints];
      return (i, j) => (a[i] < b[j] ? -1 : a[i] > b[j] ? 1 : 0);
    }
    case 'float64':
    case 'exact': {
      const [a, b] = [left.doubles, right.doubles];
      const [wideA, wideB] = [left.wide, right.wide];
      if (!wideA || !wideB) return (i, j) => compareDoubles(a[i], b[j]);
      // Rounding keeps order, so the full 128 bits matter only between equal doubles.
      return (i, j) =>
        compareDoubles(a[i], b[j]) || (Math.abs(a[i]) > MAX_NARROW ? compareWide(wideA, i, wideB, j) : 0);
    }
    case 'bytes': {
      const [a, b] = [left.offsets, right.offsets];
      return (i, j) => compareBytes(left.bytes, a[i], a[i + 1], right.bytes, b[j], b[j + 1]);
    }
    case 'list': {
      const [a, b] = [left.offsets, right.offsets];
      const compareElements = vectorComparator(left.children[0], right.children[0]);
      return (i, j) => {
        for (let x = a[i], y = b[j]; x < a[i + 1] && y < b[j + 1]; x++, y++) {
          const order = compareElements(x, y);
          if (order !== 0) return order;
        }
        return a[i + 1] - a[i] - (b[j + 1] - b[j]);
      };
    }
    case 'struct':
      return rowComparator(left.children, right.children);
  }
}

/** Spark's order over two vectors of one type. */
export function vectorComparator(left: Vector, right: Vector, direction: Direction = ASCENDING): RowComparator {
  const ascending = valueComparator(left, right);
  const compare: RowComparator = direction.descending ? (i, j) => 0 - ascending(i, j) : ascending;
  if (!left.validity && !right.validity) return compare;
  const nullOrder = direction.nullsFirst ? -1 : 1;
  return (i, j) => {
    const rightIsNull = isNullAt(right.validity, j);
    if (isNullAt(left.validity, i)) return rightIsNull ? 0 : nullOrder;
    return rightIsNull ? -nullOrder : compare(i, j);
  };
}

/** Compares by the first pair of vectors, then by the next. */
export function rowComparator(
  left: readonly Vector[],
  right: readonly Vector[],
  directions: readonly Direction[] = [],
): RowComparator {
  const comparators = left.map((vector, key) => vectorComparator(vector, right[key], directions[key]));
  if (comparators.length === 1) return comparators[0];
  return (i, j) => {
    for (let key = 0; key < comparators.length; key++) {
      const order = comparators[key](i, j);
      if (order !== 0) return order;
    }
    return 0;
  };
}
