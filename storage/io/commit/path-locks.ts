/**
 * Keeps statements from interleaving between a check and the change that depends on it. A lock on a path also covers
 * all that is below it, so dropping a database excludes every change to its tables.
 *
 * The locks belong to the process and not to a runtime, because two engines may share a warehouse. Other processes are
 * held off only by put-if-absent. No lock is held while a query runs, and none is taken while another is held.
 */

import { unlessAborted } from '../../../core/abort.js';
import { destinationOf, isWithin } from '../sandbox.js';

type Claim = Readonly<{ paths: readonly string[]; released: Promise<void> }>;

/** Those that hold their paths and those that wait. Each waits for the earlier ones that it overlaps, so none can deadlock. */
const claims = new Set<Claim>();

function overlap(left: readonly string[], right: readonly string[]): boolean {
  return left.some((one) => right.some((other) => isWithin(one, other) || isWithin(other, one)));
}

/** Runs `action` while no other has any of the paths. The signal ends only the wait, and never the action. */
export async function withPathLocks<T>(
  given: readonly string[],
  signal: AbortSignal | undefined,
  action: () => Promise<T>,
): Promise<T> {
  const paths = given.flatMap((path) => [path, destinationOf(path)]);
  const earlier = [...claims].filter((claim) => overlap(claim.paths, paths)).map(({ released }) => released);
  let release = (): void => {};
  const claim = { paths, released: new Promise<void>((resolve) => (release = resolve)) };
  claims.add(claim);
  try {
    if (earlier.length > 0) await unlessAborted(Promise.all(earlier), signal);
    return await action();
  } finally {
    claims.delete(claim);
    release();
  }
}
