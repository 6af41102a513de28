/** Decodes the responses to an execution into chunks, and checks that no rows are missing or repeated. */

import { chunkOfArrow } from '../../columnar/from-arrow.js';
import type { Chunk } from '../../columnar/vector.js';
import { sqlError } from '../../core/errors.js';
import type { Field } from '../../core/types.js';
import type * as Connect from '../protocol/generated/messages.js';
import { decodeSchema } from '../protocol/types.js';

export type ResultPart = Readonly<{ fields: readonly Field[]; chunks: readonly Chunk[] }>;

/** Copies into a buffer of its own, since Arrow's typed arrays need aligned offsets, which `Buffer.concat` does not promise. */
function concatenateBytes(fragments: readonly Uint8Array[]): Uint8Array {
  const whole = new Uint8Array(fragments.reduce((sum, { length }) => sum + length, 0));
  let at = 0;
  for (const fragment of fragments) {
    whole.set(fragment, at);
    at += fragment.length;
  }
  return whole;
}

function fractionDone({ stages = [] }: Connect.ExecutePlanResponse_ExecutionProgress): number {
  const total = (key: 'numTasks' | 'numCompletedTasks'): number =>
    stages.reduce((sum, stage) => sum + Number(stage[key] ?? 0), 0);
  return Math.min(1, total('numCompletedTasks') / Math.max(1, total('numTasks')));
}

function damagedResult(fault: string): Error {
  return sqlError('CONNECTION_FAILURE.DAMAGED_RESULT', `The result from Spark is not whole: ${fault}.`);
}

/** Yields the columns with no rows first, and then each Arrow batch. A large batch comes in several responses. */
export async function* decodeResponses(
  responses: AsyncIterable<Connect.ExecutePlanResponse>,
  onProgress?: (fraction: number) => void,
): AsyncGenerator<ResultPart> {
  const { RecordBatchReader } = await import('apache-arrow');
  const fragments: Uint8Array[] = [];
  let [fields, rowsSoFar]: [readonly Field[], number] = [[], 0];
  for await (const { schema, arrowBatch: batch, executionProgress: progress } of responses) {
    if (schema) {
      fields = decodeSchema(schema).map(({ name, type }) => ({ name, type }));
      yield { fields, chunks: [] };
    }
    if (progress) onProgress?.(fractionDone(progress));
    if (!batch || fields.length === 0) continue;
    fragments.push(batch.data ?? new Uint8Array());
    if (fragments.length < (batch.numChunksInBatch ?? 1)) continue;
    const [rowCount, firstRow] = [Number(batch.rowCount ?? 0), Number(batch.startOffset ?? rowsSoFar)];
    const chunks = Array.from(RecordBatchReader.from(concatenateBytes(fragments.splice(0))))
      .filter(({ numRows }) => numRows > 0)
      .map((each) => chunkOfArrow(fields, each));
    if (firstRow !== rowsSoFar) throw damagedResult(`row ${firstRow} came after ${rowsSoFar} rows`);
    if (chunks.reduce((sum, chunk) => sum + chunk.rowCount, 0) !== rowCount)
      throw damagedResult(`a batch does not have its ${rowCount} rows`);
    rowsSoFar += rowCount;
    if (rowCount > 0) yield { fields, chunks };
  }
  if (fragments.length > 0) throw damagedResult('its last batch breaks off');
}
