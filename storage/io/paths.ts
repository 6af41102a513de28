/** Turns the paths that users write into absolute ones, and knows the hidden names that commits use. */

import { randomUUID } from 'node:crypto';
import { basename, posix, resolve } from 'node:path';
import { notImplemented, sqlError } from '../../core/errors.js';
import type { Stores } from './fetch.js';
import { dirname, join, originOf, schemeOf } from './store-paths.js';

/** An absolute local path, or a URL in one form. As in Hadoop, `file:` may come before a local path, and nothing is percent-encoded. */
export function absolutePath(text: string): string {
  if (text === '' || text.includes('\0'))
    throw sqlError('INVALID_EMPTY_LOCATION', 'A path cannot be empty or hold a NUL character.');
  const scheme = schemeOf(text);
  if (scheme === undefined) return resolve(text);
  if (scheme.toLowerCase() === 'file') return resolve(text.replace(/^file:(?:\/\/(?:localhost)?(?=\/))?/i, ''));
  const origin = originOf(text) || `${scheme}://`;
  return origin + posix.resolve('/', text.slice(originOf(text).length || scheme.length + 1));
}

/** As `absolutePath`, for a path that a user gives. A scheme that has no store is refused. */
export function resolvePath(text: string, stores: Stores): string {
  const path = absolutePath(text);
  stores(path);
  return path;
}

/** As `absolutePath`, for what can only be a local file, such as a script or the folder for spilling. */
export function localPath(text: string): string {
  const path = absolutePath(text);
  if (originOf(path)) throw notImplemented(`${schemeOf(path)}: paths`);
  return path;
}

export function pathNotFound(path: string): Error {
  return sqlError('PATH_NOT_FOUND', `The path ${path} does not exist.`);
}

/** As in Spark, readers skip these names, which are those of markers, checksums and drafts. */
export function isHidden(name: string): boolean {
  return name.startsWith('.') || (name.startsWith('_') && !name.includes('='));
}

/** Begins the name of the folder that holds a folder's old files while an overwrite moves the new ones in. */
export const SWAP_PREFIX = '.old-';

/** A new hidden name in the same folder, for a draft of what is at the path, or for what was there before. */
export function besidePath(path: string, role: 'new' | 'old'): string {
  return join(dirname(path), `.${basename(path)}.${role}-${randomUUID()}`);
}

/** A path as Spark shows it in a result, which is always with a scheme. */
export function urlOf(path: string): string {
  return originOf(path) ? path : `file:${path}`;
}
