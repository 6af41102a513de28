/**
 * Enforces an engine's `allowedPaths`. The sandbox travels with the asynchronous context of a statement, and every store
 * asks it before a request. A path is judged by where it leads, so a link cannot reach outside.
 */

import { AsyncLocalStorage } from 'node:async_hooks';
import { readlinkSync, realpathSync } from 'node:fs';
import { basename, dirname, join, resolve, sep } from 'node:path';
import { sqlError } from '../../core/errors.js';
import { originOf } from './store-paths.js';

/**
 * `roots` are the real paths at and below which files may be touched. `hidden` is the warehouse: where it is not allowed it
 * seems empty, so that looking up a name finds nothing and does not fail.
 */
export type Sandbox = Readonly<{ roots: readonly string[]; hidden: string }>;

const MAX_LINKS = 40;
const current = new AsyncLocalStorage<Sandbox | undefined>();

/** Where a path leads, even if its end does not exist yet, or is a link to something that does not. */
export function destinationOf(path: string, links = 0): string {
  if (originOf(path)) return path;
  try {
    return realpathSync.native(path);
  } catch {
    if (dirname(path) === path) return path;
  }
  const own = join(destinationOf(dirname(path), links), basename(path));
  let target: string;
  try {
    target = readlinkSync(own);
  } catch {
    return own;
  }
  if (links > MAX_LINKS) throw sqlError('PATH_NOT_ALLOWED', `${path} is a link that leads in a circle.`);
  // Not `resolve`, which would cancel a `..` against a link before it.
  return destinationOf(resolve(target) === target ? target : `${dirname(own)}${sep}${target}`, links + 1);
}

export function isWithin(path: string, root: string): boolean {
  const separator = originOf(root) ? '/' : sep;
  return path === root || path.startsWith(root.endsWith(separator) ? root : root + separator);
}

export function isAllowed(path: string): boolean {
  const roots = current.getStore()?.roots;
  if (!roots) return true;
  const destination = destinationOf(path);
  return roots.some((root) => isWithin(destination, root));
}

/** Whether a path must seem absent, in place of being refused. */
export function isConcealed(path: string): boolean {
  const hidden = current.getStore()?.hidden;
  return hidden !== undefined && isWithin(path, hidden) && !isAllowed(path);
}

/** The error is the same whether or not something is there. */
export function checkAllowed(path: string): void {
  if (!isAllowed(path)) throw sqlError('PATH_NOT_ALLOWED', `${path} is outside the engine's allowedPaths.`);
}

export function currentSandbox(): Sandbox | undefined {
  return current.getStore();
}

/** The sandbox holds for all that `action` does, also after an `await`. An engine with no sandbox pays nothing for it. */
export function runInSandbox<T>(sandbox: Sandbox | undefined, action: () => T): T {
  return sandbox === current.getStore() ? action() : current.run(sandbox, action);
}

/** Runs `action` with one more real path among those that are allowed. */
export function runAllowing<T>(root: string, action: () => T): T {
  const sandbox = current.getStore();
  return runInSandbox(sandbox && { ...sandbox, roots: [...sandbox.roots, destinationOf(root)] }, action);
}
