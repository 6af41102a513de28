/**
 * Finds the data files that a path names, as Spark does: hidden names are skipped, `key=value` folders are partitions,
 * and other folders are entered only under `recursiveFileLookup`. Sibling folders are listed side by side.
 */

import { basename, relative, sep } from 'node:path';
import type { Warn } from '../../core/errors.js';
import { sqlError } from '../../core/errors.js';
import type { Settings } from '../../core/settings.js';
import { parseTimestamp } from '../../text/datetimes.js';
import type { Options } from '../../text/options.js';
import { flagOption, invalidOption, withDefaultOptions, zoneOption } from '../../text/options.js';
import type { PartitionKey } from '../formats/partitions.js';
import { partitionKeyOf } from '../formats/partitions.js';
import { listCommitted, type RawListing } from './commit/committed-files.js';
import { type Fetch, fetchAll, head, list, realPath } from './fetch.js';
import { expandGlob, globMatcher } from './globs.js';
import type { FolderEntry, ObjectInfo } from './object-store.js';
import { fetchEach } from './outcomes.js';
import { absolutePath, isHidden, pathNotFound, SWAP_PREFIX } from './paths.js';
import { dirname, join } from './store-paths.js';

/** A file with the `key=value` folders above it. */
export type ListedFile = Readonly<{
  path: string;
  size: number;
  modifiedAt: number;
  /** See `ObjectInfo.version`. */
  version?: string;
  keys: readonly PartitionKey[];
}>;

function keysBetween(base: string, folder: string): PartitionKey[] {
  const folders = relative(base, folder).split(sep);
  if (folders[0] === '..') throw sqlError('INVALID_OPTIONS', `The option basePath must be a folder above ${folder}.`);
  return folders.map(partitionKeyOf).filter((key) => key !== undefined);
}

/** Both bounds are exclusive. */
function modificationFilter(options: Options, settings: Settings): (milliseconds: number) => boolean {
  const bound = (name: string, fallback: number): number => {
    const text = options.get(name.toLowerCase());
    if (text === undefined) return fallback;
    const micros = parseTimestamp(text, zoneOption(options, settings));
    if (micros === null) throw invalidOption(name, text, "a time such as '2024-01-31T13:00:00'");
    return Number(micros) / 1000;
  };
  const [after, before] = [bound('modifiedAfter', -1 / 0), bound('modifiedBefore', 1 / 0)];
  return (milliseconds) => milliseconds > after && milliseconds < before;
}

function checkHoldsPlainFiles(folder: string, entries: readonly FolderEntry[]): void {
  // A Delta table's folder also holds the files of old versions, whose rows would be counted again.
  if (entries.some(({ name }) => name === '_delta_log'))
    throw sqlError('FAILED_READ_FILE.NO_HINT', `${folder} is a Delta table: read it with the format delta.`);
  const aside = entries.find(({ name }) => name.startsWith(SWAP_PREFIX) && /-[\da-f-]{36}$/.test(name));
  if (aside)
    throw sqlError(
      'FAILED_READ_FILE.NO_HINT',
      `An overwrite of ${folder} is under way or was killed, so rows may be missing. The old files are in ${aside.name}: move them back or delete them, and remove that folder.`,
    );
}

function checkSamePartitionColumns(listed: readonly ListedFile[]): void {
  const namesOf = ({ keys }: ListedFile): string => keys.map(([name]) => name.toLowerCase()).join(', ');
  // The files of one folder share their keys.
  const odd = listed.find(
    (file, index) => index > 0 && file.keys !== listed[index - 1].keys && namesOf(file) !== namesOf(listed[0]),
  );
  if (odd)
    throw sqlError(
      'CONFLICTING_PARTITION_COLUMN_NAMES',
      `${listed[0].path} is partitioned by (${namesOf(listed[0])}), and ${odd.path} by (${namesOf(odd)}).`,
    );
}

/** `ancestors` are the real paths of the folders above it, which show a link that leads in a circle. */
type Visit = Readonly<{
  path: string;
  info: ObjectInfo | undefined;
  keys: readonly PartitionKey[];
  ancestors: readonly string[];
}>;

/** The files that a path names: itself, those of a folder and its partitions, or those that a pattern matches. */
export function* listFiles(pattern: string, options: Options, settings: Settings, warn: Warn): Fetch<ListedFile[]> {
  const listed = yield* listCommitted(pattern, (own) => listStored(pattern, options, settings, own), warn);
  checkSamePartitionColumns(listed);
  return listed;
}

/** As `listFiles`, with the files of unfinished writes if the store shows those. */
function* listStored(pattern: string, options: Options, settings: Settings, warn: Warn): Fetch<RawListing<ListedFile>> {
  const exact = yield* head(pattern);
  const roots = exact ? [pattern] : yield* expandGlob(pattern);
  if (roots.length === 0) throw pathNotFound(pattern);
  const isRecursive = flagOption(options, 'recursiveFileLookup', false);
  const [filter, base] = [options.get('pathglobfilter'), options.get('basepath')];
  const matchesFilter = filter === undefined ? undefined : globMatcher(filter);
  const hasWantedName = (path: string): boolean => matchesFilter?.(basename(path)) ?? true;
  const hasWantedTime = modificationFilter(options, settings);
  const ignoresMissing = flagOption(withDefaultOptions(options, settings), 'ignoreMissingFiles', false);

  function fileIfWanted(path: string, { size, modifiedAt, version }: ObjectInfo, keys: Visit['keys']): ListedFile[] {
    return hasWantedName(path) && hasWantedTime(modifiedAt) ? [{ path, size, modifiedAt, version, keys }] : [];
  }

  function* visit({ path, info, keys, ancestors }: Visit, warn: Warn): Fetch<ListedFile[]> {
    if (!info && ignoresMissing) return [];
    if (!info) throw pathNotFound(path);
    if (info.kind === 'file') return fileIfWanted(path, info, keys);
    if (info.kind === 'special')
      throw sqlError('FAILED_READ_FILE.NO_HINT', `${path} is a pipe or a device. Save its data to a file first.`);
    const [entries, real] = yield* fetchAll([list(path), realPath(path)]);
    checkHoldsPlainFiles(path, entries);
    if (ancestors.includes(real)) return [];
    const folder = { path, info, keys, ancestors: [...ancestors, real] };
    const visible = entries.filter(({ name }) => !isHidden(name));
    // A file needs no further request, and most entries are files, so only the others get a fetch of their own.
    const others = visible.filter((entry) => entry.info?.kind !== 'file');
    const below = yield* fetchEach(others, warn, (entry, own) => visitEntry(entry, folder, own));
    const prefix = join(path, '/');
    let next = 0;
    return visible.flatMap((entry) =>
      entry.info?.kind === 'file' ? fileIfWanted(prefix + entry.name, entry.info, keys) : below[next++],
    );
  }

  function* visitEntry(entry: FolderEntry, { path: folder, keys, ancestors }: Visit, warn: Warn): Fetch<ListedFile[]> {
    const path = join(folder, entry.name);
    // Where the listing could not examine an entry, `head` throws the reason.
    const info = entry.info ?? (yield* head(path));
    if (isRecursive || info?.kind !== 'folder') return yield* visit({ path, info, keys, ancestors }, warn);
    const key = partitionKeyOf(entry.name);
    if (key) return yield* visit({ path, info, keys: [...keys, key], ancestors }, warn);
    warn(`The folder ${path} was left out, as Spark leaves it out. To read it, set the option recursiveFileLookup.`);
    return [];
  }

  function* visitRoot(path: string, warn: Warn): Fetch<ListedFile[]> {
    const info = exact ?? (yield* head(path));
    const keys =
      base === undefined ? [] : keysBetween(absolutePath(base), info?.kind === 'folder' ? path : dirname(path));
    return yield* visit({ path, info, keys, ancestors: [] }, warn);
  }

  const found = yield* fetchEach(roots, warn, visitRoot);
  const folders = roots.filter((root, index) => found[index][0]?.path !== root);
  return { files: found.flat(), folders };
}
