/**
 * Opens the files of a table for the sessions of a runtime. The schema of CSV or JSON is inferred from all of the text,
 * so that is done on a worker thread if it would take long, and is remembered while the files do not change.
 */

import { availableParallelism } from 'node:os';
import { checkNotAborted } from '../core/abort.js';
import type { Warn } from '../core/errors.js';
import { Semaphore } from '../core/semaphore.js';
import type { Settings } from '../core/settings.js';
import { openOnWorker } from '../executor/scheduling/threads/start-worker.js';
import type { FileTable } from '../storage/formats/format.js';
import type { FooterCache } from '../storage/formats/parquet/footer-cache.js';
import { type Fetch, request } from '../storage/io/fetch.js';
import { type Outcome, record, replay } from '../storage/io/outcomes.js';
import { currentSandbox } from '../storage/io/sandbox.js';
import { type FileSource, infersSchema, type ListedSource, openFiles, openListed } from '../storage/sources.js';

/** Finding a schema in more text than this would hold the event loop for too long. */
const MAX_INLINE_BYTES = 1 << 20;
const MAX_REMEMBERED = 32;

/** What opening needs of the request that it serves. */
export type Caller = Readonly<{ signal: AbortSignal; warn: Warn }>;

export class FileOpener {
  private readonly remembered = new Map<string, Outcome<FileTable>>();
  private readonly workers = new Semaphore(Math.max(2, availableParallelism()));

  constructor(
    private readonly callerWorks: boolean,
    private readonly footers: FooterCache,
  ) {}

  open(source: FileSource, settings: Settings, caller: Caller): Fetch<FileTable> {
    const context = { settings, warn: caller.warn, footers: this.footers };
    return openFiles(source, context, (listing) =>
      listing.format !== 'parquet' && infersSchema(source)
        ? this.infer(listing, settings, caller)
        : openListed(listing, context),
    );
  }

  private *infer(listing: ListedSource, settings: Settings, { signal, warn }: Caller): Fetch<FileTable> {
    // The files may change while they are read, so the answer is remembered for the versions that were listed before.
    const key = JSON.stringify([listing, [...listing.source.options], settings]);
    const known = this.remembered.get(key);
    if (known) return replay(known, warn);
    const outcome =
      (yield* this.inferOnWorker(listing, settings, signal)) ??
      (yield* record((own) => openListed(listing, { settings, warn: own })));
    if ('value' in outcome && listing.listed.every(({ version }) => version !== undefined)) {
      if (this.remembered.size >= MAX_REMEMBERED) this.remembered.clear();
      this.remembered.set(key, outcome);
    }
    return replay(outcome, warn);
  }

  /** Gives undefined where the calling thread has to do the work, or may as well. */
  private inferOnWorker(
    listing: ListedSource,
    settings: Settings,
    signal: AbortSignal,
  ): Fetch<Outcome<FileTable> | undefined> {
    const isLong = !this.callerWorks && listing.listed.reduce((sum, { size }) => sum + size, 0) > MAX_INLINE_BYTES;
    return request(({ mayWait, stores }) =>
      isLong && mayWait
        ? this.workers.run(() => {
            checkNotAborted(signal);
            return openOnWorker({ listing, settings, sandbox: currentSandbox() }, stores, signal);
          })
        : undefined,
    );
  }
}
