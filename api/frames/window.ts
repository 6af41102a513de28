import { invalidArgument } from '../../core/errors.js';
import type * as Ast from '../../parser/ast.js';
import { refuseExtraArguments } from '../arguments.js';
import { type ColumnOrName, literalNode, partsOfColumn, sortItemOf } from './column.js';

function boundOf(offset: number): Ast.FrameBound {
  if (typeof offset !== 'number' || Number.isNaN(offset)) throw invalidArgument("A frame's bound must be a number.");
  if (offset === 0) return { kind: 'current' };
  const side = offset < 0 ? 'preceding' : 'following';
  return Math.abs(offset) >= Number.MAX_SAFE_INTEGER
    ? { kind: 'unbounded', side }
    : { kind: 'offset', side, offset: literalNode(Math.abs(offset)) };
}

/** The rows that a window function sees. It never changes: each method gives a new one. */
export class WindowSpec {
  /** @internal */
  readonly node: Ast.WindowSpec;

  /** @internal */
  constructor(node: Ast.WindowSpec) {
    this.node = node;
  }

  /** Each row sees only the rows that agree with it in these columns. */
  partitionBy(...columns: (ColumnOrName | readonly ColumnOrName[])[]): WindowSpec {
    return new WindowSpec({
      ...this.node,
      partitionBy: columns.flat().map((column) => partsOfColumn(column).expression),
    });
  }

  /** The order of the rows within a partition. */
  orderBy(...columns: (ColumnOrName | readonly ColumnOrName[])[]): WindowSpec {
    return new WindowSpec({ ...this.node, orderBy: columns.flat().map(sortItemOf) });
  }

  /** A frame from `start` to `end`, both included, counted from the current row: -1 is the row before it. */
  rowsBetween(start: number, end: number): WindowSpec {
    return new WindowSpec({ ...this.node, frame: { unit: 'rows', start: boundOf(start), end: boundOf(end) } });
  }

  /** A frame of the rows whose sort key is from `start` to `end` away from the current row's. */
  rangeBetween(start: number, end: number): WindowSpec {
    return new WindowSpec({ ...this.node, frame: { unit: 'range', start: boundOf(start), end: boundOf(end) } });
  }
}

refuseExtraArguments(WindowSpec.prototype, {}, ['partitionBy', 'orderBy']);

/** The window of all rows, from which others are made. Its three numbers are for the bounds of frames. */
export const Window: WindowSpec & Readonly<Record<'unboundedPreceding' | 'unboundedFollowing' | 'currentRow', number>> =
  Object.freeze(
    Object.assign(new WindowSpec({ kind: 'WindowSpec', partitionBy: [], orderBy: [] }), {
      unboundedPreceding: Number.NEGATIVE_INFINITY,
      unboundedFollowing: Number.POSITIVE_INFINITY,
      currentRow: 0,
    }),
  );
