/** Path functions for both local paths and URLs. Those of `node:path` would fold the two slashes after a scheme into one. */

import * as native from 'node:path';

/** The `scheme://bucket` that a URL begins with. It is empty for a local path. */
export function originOf(path: string): string {
  return /^[a-z][a-z\d+.-]+:\/\/[^/]*/i.exec(path)?.[0] ?? '';
}

export function join(path: string, ...names: readonly string[]): string {
  const origin = originOf(path);
  return origin ? origin + native.posix.join('/', path.slice(origin.length), ...names) : native.join(path, ...names);
}

/** `path` is relative to the absolute `folder`, unless it begins at the root of that folder's store. */
export function resolve(folder: string, path: string): string {
  const origin = originOf(folder);
  return origin ? origin + native.posix.resolve('/', folder.slice(origin.length), path) : native.resolve(folder, path);
}

export function dirname(path: string): string {
  const origin = originOf(path);
  return origin ? origin + native.posix.dirname(path.slice(origin.length) || '/') : native.dirname(path);
}

/** The scheme of a URL, as it is written. A local path has none. */
export function schemeOf(path: string): string | undefined {
  return /^([a-z][a-z\d+.-]+):\//i.exec(path)?.[1];
}
