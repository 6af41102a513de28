import { chunkOfArrow } from '../../columnar/from-arrow.js';
import type { Chunk } from '../../columnar/vector.js';
import { sqlError } from '../../core/errors.js';
import type { Field } from '../../core/types.js';
import type { ExecutePlanResponse } from '../protocol/protocol.js';
import { columnsOfWire } from '../protocol/types.js';

export type ResultPart = Readonly<{ fields: readonly Field[]; chunks: readonly Chunk[] }>;

/** A copy that starts its buffer, as Arrow's typed arrays need. */
function joinedPieces(pieces: readonly Uint8Array[]): Uint8Array {
  const whole = new Uint8Array(pieces.reduce((sum, { length }) => sum + length, 0));
  let at = 0;
  for (const piece of pieces) {
    whole.set(piece, at);
    at += piece.length;
  }
  return whole;
}

function damagedResult(fault: string): Error {
  return sqlError('CONNECTION_FAILURE.DAMAGED_RESULT', `The result from Spark is not whole: ${fault}.`);
}

/** First the columns with no rows, and then each Arrow batch. A large batch comes in several responses. */
export async function* partsOfResponses(
  responses: AsyncIterable<ExecutePlanResponse>,
  onProgress?: (fraction: number) => void,
): AsyncGenerator<ResultPart> {
  const { RecordBatchReader } = await import('apache-arrow');
  const pieces: Uint8Array[] = [];
  let [fields, rowsSoFar]: [readonly Field[], number] = [[], 0];
  for await (const { schema, batch, progress } of responses) {
    if (schema) {
      fields = columnsOfWire(schema).map(({ name, type }) => ({ name, type }));
      yield { fields, chunks: [] };
    }
    if (progress) {
      const total = (key: 'tasks' | 'finishedTasks'): number =>
        progress.stages.reduce((sum, stage) => sum + (stage[key] ?? 0), 0);
      onProgress?.(Math.min(1, total('finishedTasks') / Math.max(1, total('tasks'))));
    }
    if (!batch || fields.length === 0 || pieces.push(batch.arrow) < (batch.pieceCount ?? 1)) continue;
    const { rowCount = 0, firstRow = rowsSoFar } = batch;
    const chunks = Array.from(RecordBatchReader.from(joinedPieces(pieces.splice(0))))
      .filter(({ numRows }) => numRows > 0)
      .map((each) => chunkOfArrow(fields, each));
    if (firstRow !== rowsSoFar) throw damagedResult(`row ${firstRow} came after ${rowsSoFar} rows`);
    if (chunks.reduce((sum, chunk) => sum + chunk.rowCount, 0) !== rowCount)
      throw damagedResult(`a batch does not have its ${rowCount} rows`);
    rowsSoFar += rowCount;
    if (rowCount > 0) yield { fields, chunks };
  }
  if (pieces.length > 0) throw damagedResult('its last batch breaks off');
}
