import { join, resolve } from 'node:path';
import { notImplemented, sqlError } from '../core/errors.js';
import { files } from './file-system.js';
import type { DataFile } from './format.js';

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

/** A file, or the files of a folder. */
export function listDataFiles(path: string): DataFile[] {
  const status = files.status(path);
  if (!status)
    throw /[*?[{]/.test(path) ? notImplemented(`patterns in paths, and nothing is named ${path}`) : pathNotFound(path);
  if (status.isRegular) return [{ path, size: status.size }];
  if (!status.isDirectory)
    throw sqlError('FAILED_READ_FILE.NO_HINT', `${path} is a pipe or a device. Save its data to a file first.`);
  const names = files.list(path);
  // Such a folder also holds the files of old versions, whose rows would be counted again.
  if (names.includes('_delta_log'))
    throw sqlError('FAILED_READ_FILE.NO_HINT', `${path} is a Delta table: read it with the format delta.`);
  return names
    .filter((name) => !isHidden(name))
    .flatMap((name) => {
      const child = join(path, name);
      if (files.status(child)?.isDirectory) throw notImplemented(`folders within a data folder, such as ${child}`);
      return listDataFiles(child);
    });
}
