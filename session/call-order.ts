/**
 * Makes a session's calls take effect on its names in the order in which they were made, even if they are not awaited.
 * So `Promise.all([query('CREATE TABLE t (n INT)'), query('FROM t')])` finds the table, though creating it has to wait.
 *
 * A statement is being resolved from its start until it runs its first stage or ends. Calls start in order, and at once
 * unless an earlier statement that changes the catalog is still being resolved. A statement that changes the warehouse
 * also lets the earlier ones finish their look-ups first. Execution is not ordered: rows are written and read side by side.
 */

import { unlessAborted } from '../core/abort.js';
import type { Statement } from '../parser/statements.js';
import { GLOBAL_DATABASE } from './catalog.js';
import type { Session } from './session.js';
import type { SnapshotMap } from './snapshot-map.js';

/** What a statement tells of its progress. */
export interface Resolution {
  /** It has had to wait for a store or a worker. */
  noteWait(): void;
  /** It has looked up its names, and has made its changes to them. */
  end(): void;
}

/** A change to the `session` needs no waiting of its own, but what it looks up first may. */
type Change = 'session' | 'warehouse' | undefined;

function changeOf(statement: Statement, { views }: Session): Change {
  switch (statement.kind) {
    case 'CreateView':
      return statement.scope === 'stored' ? 'warehouse' : 'session';
    case 'Drop':
    case 'AlterView': {
      const parts = statement.name.kind === 'Name' ? statement.name.parts.map((part) => part.toLowerCase()) : [];
      return (parts.length === 1 ? views.has(parts[0]) : parts[0] === GLOBAL_DATABASE) ? 'session' : 'warehouse';
    }
    case 'Use':
    case 'CacheTable':
      return 'session';
    case 'CreateTable':
      return statement.query ? undefined : 'warehouse';
    case 'AlterTable':
    case 'DropConstraint':
    case 'Truncate':
    case 'CreateDatabase':
    case 'DropDatabase':
    case 'UncacheTable':
    case 'Refresh':
      return 'warehouse';
    default:
      return undefined;
  }
}

/** A call that has yet to start, or the `exchange` that takes back, and then repeats, a synchronous call made behind one. */
type Queued = Readonly<{ start?: () => void; exchange?: () => void }>;

export class CallOrder {
  private readonly queue = new Set<Queued>();
  /** For each statement that is being resolved, a promise of the end of that. */
  private readonly resolving = new Set<Promise<void>>();
  /** Those of them that later calls wait for. */
  private readonly barriers = new Set<Promise<void>>();

  constructor(private readonly session: Session) {}

  /** Calls `work` in its turn. */
  async start<T>(work: () => Promise<T>, signal: AbortSignal): Promise<T> {
    if (this.barriers.size === 0 && this.queue.size === 0) return work();
    let call: Queued = {};
    const started = new Promise<Readonly<{ result: Promise<T> }>>((resolve) => {
      call = { start: () => resolve({ result: (async () => work())() }) };
    });
    this.queue.add(call);
    try {
      await unlessAborted(started, signal);
    } catch (error) {
      // If it has started meanwhile, it sees the signal for itself.
      if (this.queue.delete(call)) throw error;
    }
    return (await started).result;
  }

  /**
   * Runs a synchronous call that registers a view or a function. It cannot wait for its turn, so its change is made at
   * once, and is taken back for the moment in which an earlier call starts and takes its snapshot of the names.
   */
  changeAtOnce(work: () => void): void {
    const { views, functions, runtime } = this.session;
    const maps: SnapshotMap<unknown>[] = this.queue.size > 0 ? [views, functions, runtime.globalViews] : [];
    const snapshots = maps.map((map) => map.snapshot());
    try {
      work();
    } finally {
      for (const [index, { replaced, release }] of snapshots.entries()) {
        release();
        if (replaced.size > 0) this.queue.add({ exchange: () => maps[index].exchange(replaced) });
      }
    }
  }

  /** Runs a statement whose call has just started. */
  async resolve<T>(
    statement: Statement,
    signal: AbortSignal,
    work: (resolution?: Resolution) => Promise<T>,
  ): Promise<T> {
    // A script looks up names for as long as it runs.
    if (statement.kind === 'Block') return work();
    const change = changeOf(statement, this.session);
    const earlier = change === 'warehouse' ? [...this.resolving] : [];
    let signalEnd = (): void => {};
    const ended = new Promise<void>((resolve) => {
      signalEnd = resolve;
    });
    const resolution = {
      noteWait: () => change && this.resolving.has(ended) && this.barriers.add(ended),
      end: () => {
        signalEnd();
        this.resolving.delete(ended);
        if (this.barriers.delete(ended)) queueMicrotask(() => this.startQueued());
      },
    };
    this.resolving.add(ended);
    if (change === 'warehouse') this.barriers.add(ended);
    try {
      if (earlier.length > 0) await unlessAborted(Promise.all(earlier), signal);
      return await work(resolution);
    } finally {
      resolution.end();
    }
  }

  private startQueued(): void {
    for (const call of this.queue) {
      if (this.barriers.size > 0) return;
      this.queue.delete(call);
      if (!call.start) continue;
      const later = [...this.queue].flatMap(({ exchange }) => exchange ?? []);
      for (const exchange of later.toReversed()) exchange();
      call.start();
      for (const exchange of later) exchange();
    }
  }
}
