import { createHash } from 'node:crypto';
import { sqlError } from '../../core/errors.js';
import { crc32 } from '../../core/hashes.js';
import type * as Connect from '../protocol/generated/messages.js';
import type { Connection } from './connection.js';

const CHUNK_BYTES = 2 ** 18;

/** Puts bytes in the session's cache on the server, and gives the hash by which a plan names them. */
export async function upload(connection: Connection, bytes: Uint8Array, signal: AbortSignal): Promise<string> {
  const hash = createHash('sha256').update(bytes).digest('hex');
  const [first, ...rest] = Array.from({ length: Math.ceil(bytes.length / CHUNK_BYTES) }, (_, index) => {
    const data = bytes.subarray(index * CHUNK_BYTES, (index + 1) * CHUNK_BYTES);
    return { data, crc: BigInt(crc32(data)) };
  });
  const name = `cache/${hash}`;
  const beginChunk = {
    name,
    totalBytes: BigInt(bytes.length),
    numChunks: BigInt(1 + rest.length),
    initialChunk: first,
  };
  // The server refuses a chunked upload of only one chunk.
  const requests: Connect.AddArtifactsRequest[] =
    rest.length === 0
      ? [{ batch: { artifacts: [{ name, data: first }] } }]
      : [{ beginChunk }, ...rest.map((chunk) => ({ chunk }))];
  const { artifacts } = await connection.call('AddArtifacts', requests, signal);
  if (!artifacts?.[0].isCrcSuccessful)
    throw sqlError('CONNECTION_FAILURE.DAMAGED_UPLOAD', 'The data did not reach Spark whole.');
  return hash;
}
