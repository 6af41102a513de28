import { basename, dirname, join, relative, sep } from 'node:path';
import { sqlError } from '../../core/errors.js';
import type { Settings } from '../../core/settings.js';
import { parseTimestamp } from '../../text/datetimes.js';
import type { Options } from '../../text/options.js';
import { flagOption, invalidOption, withDefaultOptions, zoneOption } from '../../text/options.js';
import type { Warn } from '../formats/format.js';
import type { PartitionKey } from '../partitions.js';
import { partitionKeyOf } from '../partitions.js';
import { type FileStamp, files } from './file-system.js';
import { expandGlob, globMatcher } from './globs.js';
import { isHidden, localPath, pathNotFound, SWAP_PREFIX } from './paths.js';

/** A file with the `key=value` folders above it. */
export type ListedFile = Readonly<{
  path: string;
  size: number;
  modifiedAt: number;
  stamp: FileStamp;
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

/** The files that a path names: itself, those of a folder and its partitions, or those that a pattern matches. */
export function listFiles(pattern: string, options: Options, settings: Settings, warn: Warn): ListedFile[] {
  const roots = expandGlob(pattern);
  if (roots.length === 0) throw pathNotFound(pattern);
  const isRecursive = flagOption(options, 'recursiveFileLookup', false);
  const [filter, base] = [options.get('pathglobfilter'), options.get('basepath')];
  const hasWantedName = filter === undefined ? () => true : globMatcher(filter);
  const hasWantedTime = modificationFilter(options, settings);
  const ignoresMissing = flagOption(withDefaultOptions(options, settings), 'ignoreMissingFiles', false);
  const visit = (path: string, keys: readonly PartitionKey[], above: readonly string[]): ListedFile[] => {
    const status = files.status(path);
    if (!status && ignoresMissing) return [];
    if (!status) throw pathNotFound(path);
    if (status.isRegular)
      return hasWantedName(basename(path)) && hasWantedTime(status.modifiedAt)
        ? [{ path, size: status.size, modifiedAt: status.modifiedAt, stamp: status.stamp, keys }]
        : [];
    if (!status.isDirectory)
      throw sqlError('FAILED_READ_FILE.NO_HINT', `${path} is a pipe or a device. Save its data to a file first.`);
    const [names, real] = [files.list(path), files.realPath(path)];
    // Such a folder also holds the files of old versions, whose rows would be counted again.
    if (names.includes('_delta_log'))
      throw sqlError('FAILED_READ_FILE.NO_HINT', `${path} is a Delta table: read it with the format delta.`);
    const aside = names.find((name) => name.startsWith(SWAP_PREFIX) && /-[\da-f-]{36}$/.test(name));
    if (aside)
      throw sqlError(
        'FAILED_READ_FILE.NO_HINT',
        `An overwrite of ${path} is under way or was killed, so rows may be missing. The old files are in ${aside}: move them back or delete them, and remove that folder.`,
      );
    if (above.includes(real)) return [];
    return names
      .filter((name) => !isHidden(name))
      .flatMap((name) => {
        const child = join(path, name);
        if (isRecursive || !files.status(child)?.isDirectory) return visit(child, keys, [...above, real]);
        const key = partitionKeyOf(name);
        if (!key)
          warn(
            `The folder ${child} was left out, as Spark leaves it out. To read it, set the option recursiveFileLookup.`,
          );
        return key ? visit(child, [...keys, key], [...above, real]) : [];
      });
  };
  const listed = roots.flatMap((root) =>
    visit(
      root,
      base === undefined ? [] : keysBetween(localPath(base), files.status(root)?.isDirectory ? root : dirname(root)),
      [],
    ),
  );
  const namesOf = ({ keys }: ListedFile): string => keys.map(([name]) => name.toLowerCase()).join(', ');
  const odd = listed.find((file) => namesOf(file) !== namesOf(listed[0]));
  if (odd)
    throw sqlError(
      'CONFLICTING_PARTITION_COLUMN_NAMES',
      `${listed[0].path} is partitioned by (${namesOf(listed[0])}), and ${odd.path} by (${namesOf(odd)}).`,
    );
  return listed;
}
