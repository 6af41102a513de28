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

export class WindowSpec {
  /** @internal */
  readonly node: Ast.WindowSpec;

  /** @internal */
  constructor(node: Ast.WindowSpec) {
    this.node = node;
  }

  partitionBy(...columns: (ColumnOrName | readonly ColumnOrName[])[]): WindowSpec {
    return new WindowSpec({
      ...this.node,
      partitionBy: columns.flat().map((column) => partsOfColumn(column).expression),
    });
  }

  orderBy(...columns: (ColumnOrName | readonly ColumnOrName[])[]): WindowSpec {
    return new WindowSpec({ ...this.node, orderBy: columns.flat().map(sortItemOf) });
  }

  /** Counted from the current row: -1 is the row before it. */
  rowsBetween(start: number, end: number): WindowSpec {
    return new WindowSpec({ ...this.node, frame: { unit: 'rows', start: boundOf(start), end: boundOf(end) } });
  }

  /** Measured along the sort key. */
  rangeBetween(start: number, end: number): WindowSpec {
    return new WindowSpec({ ...this.node, frame: { unit: 'range', start: boundOf(start), end: boundOf(end) } });
  }
}

refuseExtraArguments(WindowSpec.prototype, {}, ['partitionBy', 'orderBy']);

/** The window of all rows, from which others are made. */
export const Window: WindowSpec & Readonly<Record<'unboundedPreceding' | 'unboundedFollowing' | 'currentRow', number>> =
  Object.freeze(
    Object.assign(new WindowSpec({ kind: 'WindowSpec', partitionBy: [], orderBy: [] }), {
      unboundedPreceding: Number.NEGATIVE_INFINITY,
      unboundedFollowing: Number.POSITIVE_INFINITY,
      currentRow: 0,
    }),
  );
