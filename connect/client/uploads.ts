import { createHash } from 'node:crypto';
import { sqlError } from '../../core/errors.js';
import { crc32 } from '../../core/hashes.js';
import type { Connection } from './connection.js';

const PIECE_BYTES = 2 ** 18;

/** Puts bytes in the session's cache on the server, and gives the hash by which a plan names them. */
export async function upload(connection: Connection, bytes: Uint8Array, signal: AbortSignal): Promise<string> {
  const hash = createHash('sha256').update(bytes).digest('hex');
  const [first, ...rest] = Array.from({ length: Math.ceil(bytes.length / PIECE_BYTES) }, (_, index) => {
    const data = bytes.subarray(index * PIECE_BYTES, (index + 1) * PIECE_BYTES);
    return { data, crc: crc32(data) };
  });
  const name = `cache/${hash}`;
  const start = { name, bytes: bytes.length, pieceCount: 1 + rest.length, piece: first };
  // The server refuses a start that no piece follows.
  const requests =
    rest.length === 0
      ? [{ batch: { artifacts: [{ name, piece: first }] } }]
      : [{ start }, ...rest.map((piece) => ({ piece }))];
  const { artifacts } = await connection.ask('AddArtifacts', requests, signal);
  if (!artifacts[0]?.isIntact)
    throw sqlError('CONNECTION_FAILURE.DAMAGED_UPLOAD', 'The data did not reach Spark whole.');
  return hash;
}
