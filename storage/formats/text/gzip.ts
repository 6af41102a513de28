import { constants, createGunzip } from 'node:zlib';
import { internalError, sqlError } from '../../../core/errors.js';
import type { ReadableFile } from '../../io/file-system.js';

const PIECE_BYTES = 1 << 16;

/**
 * Node's synchronous functions unpack only whole buffers, and readers cannot wait for a stream. So this drives the
 * binding under a stream as those functions do, and the tests run it on the oldest and the newest Node.
 */
type ZlibInternals = Readonly<{
  _handle?: {
    writeSync?(...args: [flush: number, ...input: Window, ...output: Window]): void;
    onerror(message: string): void;
  };
  /** After a write: the room left in the output, and the input left. */
  _writeState?: Uint32Array;
}>;
type Window = [bytes: Uint8Array, start: number, length: number];

/** The contents of a gzip file of any number of members, to be read in order. Closing it closes `file`. */
export function unpacking(file: ReadableFile, path: string): ReadableFile {
  const stream = createGunzip();
  const { _handle: binding, _writeState: left } = stream as ZlibInternals;
  if (!binding?.writeSync || !left) throw internalError(`The zlib of Node ${process.version} is unknown.`);
  let failure: string | undefined;
  binding.onerror = (message) => {
    failure = message;
  };
  const input = new Uint8Array(PIECE_BYTES);
  let [position, used, available, isLastPiece, isFinished] = [0, 0, 0, false, false];
  return {
    read(target) {
      let filled = 0;
      while (filled < target.length && !isFinished) {
        if (used === available && !isLastPiece) {
          [used, available] = [0, file.read(input, position)];
          position += available;
          isLastPiece = available < input.length;
        }
        const flush = isLastPiece ? constants.Z_FINISH : constants.Z_NO_FLUSH;
        binding.writeSync?.(flush, input, used, available - used, target, filled, target.length - filled);
        if (failure !== undefined) throw sqlError('FAILED_READ_FILE.NO_HINT', `Cannot unpack ${path}: ${failure}.`);
        [filled, used] = [target.length - left[0], available - left[1]];
        // With room to spare, zlib leaves input only if that is padding after the last member.
        isFinished = filled < target.length && (isLastPiece || used < available);
      }
      return filled;
    },
    close() {
      stream.close();
      file.close();
    },
  };
}
