import type { Settings } from '../core/settings.js';
import { openOnWorker } from '../executor/scheduling/threads/start-worker.js';
import { isDeltaTable } from '../storage/delta/log.js';
import type { FileTable, Warn } from '../storage/formats/format.js';
import { listFiles } from '../storage/io/listing.js';
import { currentSandbox } from '../storage/io/sandbox.js';
import { detectFormat, type FileSource, type OpenedFiles, openFiles, openNoting } from '../storage/sources.js';
import { flagOption } from '../text/options.js';
import { type Answers, awaited } from './suspension.js';

/** Finding a schema in more text than this would hold the event loop for too long. */
const MAX_INLINE_BYTES = 1 << 20;
const MAX_REMEMBERED = 32;
/** A file's time is too coarse to show a change that follows another sooner than this. */
const SETTLED_MILLISECONDS = 2000;

/** What opening needs of the request that it serves. */
export type Caller = Readonly<{ signal: AbortSignal; warn: Warn; awaited?: Answers }>;

function infersSchema({ format, options, fields }: FileSource): boolean {
  return !fields && (format === 'json' || (format === 'csv' && flagOption(options, 'inferSchema', false)));
}

/** Opens files, on another thread where that takes long, and remembers what it found while they do not change. */
export class FileOpener {
  private readonly remembered = new Map<string, OpenedFiles>();

  constructor(private readonly callerWorks: boolean) {}

  open(source: FileSource, settings: Settings, { signal, warn, awaited: store }: Caller): FileTable {
    const infers = infersSchema(source);
    if (!infers && (source.format !== 'detect' || isDeltaTable(source.path))) return openFiles(source, settings, warn);
    const listedAt = Date.now();
    const listed = listFiles(source.path, source.options, settings, warn);
    // Text has to be read whole before it has a schema. The first file decides the format of all.
    if (listed.length === 0 || (!infers && detectFormat(listed[0]) === 'parquet'))
      return openFiles(source, settings, warn, listed);
    const request = JSON.stringify([source, [...source.options], settings]);
    const key = request + JSON.stringify(listed);
    const isLong = !this.callerWorks && listed.reduce((sum, { size }) => sum + size, 0) > MAX_INLINE_BYTES;
    const isSettled = listed.every(
      ({ modifiedAt, stamp }) => listedAt - Math.max(modifiedAt, stamp.changedAt) > SETTLED_MILLISECONDS,
    );
    const remember = (opened: OpenedFiles): OpenedFiles => {
      if (this.remembered.size >= MAX_REMEMBERED) this.remembered.clear();
      if (isSettled) this.remembered.set(key, opened);
      return opened;
    };
    // The files may change while a worker reads them, so its answer is remembered for the listing that it was given.
    const openElsewhere = async (): Promise<OpenedFiles | undefined> => {
      const opened = await openOnWorker({ source, settings, listed, sandbox: currentSandbox() }, signal);
      return opened && remember(opened);
    };
    const found =
      this.remembered.get(key) ??
      (isLong && store ? awaited(store, request, openElsewhere) : undefined) ??
      remember(openNoting(source, settings, listed));
    for (const message of found.warnings) warn(message);
    return found.table;
  }
}
