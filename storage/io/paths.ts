import { resolve } from 'node:path';
import { notImplemented, sqlError } from '../../core/errors.js';

/** An absolute path. As in Hadoop, `file:` may come before it, and it is not percent-encoded. */
export function localPath(text: string): string {
  if (text === '' || text.includes('\0'))
    throw sqlError('INVALID_EMPTY_LOCATION', 'A path cannot be empty or hold a NUL character.');
  const scheme = /^([a-z][a-z\d+.-]+):\//i.exec(text)?.[1];
  if (scheme && scheme.toLowerCase() !== 'file') throw notImplemented(`${scheme}: paths`);
  return resolve(scheme ? text.replace(/^file:(?:\/\/(?:localhost)?(?=\/))?/i, '') : text);
}

export function pathNotFound(path: string): Error {
  return sqlError('PATH_NOT_FOUND', `The path ${path} does not exist.`);
}

/** Spark passes over markers and checksums, which begin with these characters. */
export function isHidden(name: string): boolean {
  return name.startsWith('.') || (name.startsWith('_') && !name.includes('='));
}

/** Begins the name of the folder that holds a folder's old files while an overwrite moves the new ones in. */
export const SWAP_PREFIX = '.old-';
