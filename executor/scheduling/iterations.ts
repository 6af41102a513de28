import { sqlError } from '../../core/errors.js';
import type { Settings } from '../../core/settings.js';
import type { DataType } from '../../core/types.js';
import type { RecursionLimits } from '../../planner/plan.js';
import type { ShuffleBlock } from '../contracts.js';
import { ShuffleWriter } from '../exchange/shuffle-writer.js';
import { batchesOf, rowsIn, slicesOf } from '../exchange/slices.js';
import type { StageOutput } from '../exchange/stage-output.js';
import { OperatorMemory } from '../spill/operator-memory.js';

/** Accumulates the rows of a recursive CTE and enforces its limits. Rows are copied, so each iteration can be freed. */
export class Iterations {
  private readonly memory: OperatorMemory;
  private readonly writer: ShuffleWriter;
  private level = 0;
  private rowCount = 0;

  constructor(
    private readonly limits: RecursionLimits,
    types: readonly DataType[],
    stageOutput: StageOutput,
    private readonly settings: Settings,
  ) {
    this.memory = new OperatorMemory(stageOutput, settings, 'The recursive CTE');
    this.writer = new ShuffleWriter(types, this.memory);
  }

  /** Adds one iteration's rows, and returns whether another iteration is needed. */
  add(blocks: readonly ShuffleBlock[]): boolean {
    const { maxLevel, maxRows, keep } = this.limits;
    const slices = slicesOf(blocks);
    for (const batch of batchesOf(slices, this.settings.batchRows)) this.writer.append(0, batch);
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

  finish(): ShuffleBlock[] {
    return this.writer.finish();
  }

  close(): void {
    this.memory.close();
  }
}
