import { readFile } from 'node:fs/promises';
import { buffer } from 'node:stream/consumers';
import { messageOf, sqlError } from '../../core/errors.js';
import { localPath, pathNotFound } from '../../storage/io/paths.js';
import { decodeUnicode } from '../../text/encodings.js';

async function readBytes(file: string | undefined): Promise<Uint8Array> {
  try {
    return await (file === undefined ? buffer(process.stdin) : readFile(file));
  } catch (error) {
    if (file !== undefined && (error as NodeJS.ErrnoException).code === 'ENOENT') throw pathNotFound(file);
    throw sqlError('FAILED_READ_FILE.NO_HINT', `Cannot read ${file ?? 'standard input'}: ${messageOf(error)}.`);
  }
}

/** A path that follows a command, in quotes or not. */
export function typedPath(text: string): string {
  return localPath(text.replace(/^(['"])(.*)\1$/s, '$2'));
}

/** The text of a script file, or without one of standard input. */
export async function readScript(file: string | undefined): Promise<string> {
  const text = decodeUnicode(await readBytes(file));
  if (text === undefined)
    throw sqlError(
      'FAILED_READ_FILE.NO_HINT',
      `${file ?? 'The script'} is not in UTF-8, UTF-16 or UTF-32. Save it as UTF-8.`,
    );
  return text;
}
