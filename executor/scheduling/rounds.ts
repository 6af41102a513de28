import { sqlError } from '../../core/errors.js';
import type { Settings } from '../../core/settings.js';
import type { DataType } from '../../core/types.js';
import type { RecursionLimits } from '../../planner/plan.js';
import type { Piece } from '../contracts.js';
import { PieceStore } from '../exchange/piece-store.js';
import { batchesOf, rowsIn, slicesOf } from '../exchange/slices.js';
import { OperatorMemory } from '../spill/operator-memory.js';
import type { Space } from '../spill/space.js';

/** The rows that the rounds of a recursive CTE have given so far. They are copied, so each round's memory can go at once. */
export class Rounds {
  private readonly memory: OperatorMemory;
  private readonly store: PieceStore;
  private level = 0;
  private rowCount = 0;

  constructor(
    private readonly limits: RecursionLimits,
    types: readonly DataType[],
    space: Space,
    private readonly settings: Settings,
  ) {
    this.memory = new OperatorMemory(space, settings, 'The recursive CTE');
    this.store = new PieceStore(types, this.memory);
  }

  /** Takes one round's rows, and returns whether another round is needed. */
  add(pieces: readonly Piece[]): boolean {
    const { maxLevel, maxRows, keep } = this.limits;
    const slices = slicesOf(pieces);
    for (const batch of batchesOf(slices, this.settings.batchRows)) this.store.append(0, batch);
    this.rowCount += rowsIn(slices);
    if (rowsIn(slices) === 0) return false;
    if (++this.level > maxLevel)
      throw sqlError(
        'RECURSION_LEVEL_LIMIT_EXCEEDED',
        `A recursive CTE went beyond ${maxLevel} levels. Raise spark.sql.cteRecursionLevelLimit.`,
      );
    if (this.rowCount >= keep) return false;
    if (this.rowCount > maxRows)
      throw sqlError(
        'RECURSION_ROW_LIMIT_EXCEEDED',
        `A recursive CTE gave more than ${maxRows} rows. Raise spark.sql.cteRecursionRowLimit.`,
      );
    return true;
  }

  finish(): Piece[] {
    return this.store.finish();
  }

  close(): void {
    this.memory.close();
  }
}
