/**
 * Says which files of a plain folder count, on a store that cannot rename. There, new files are uploaded to their final
 * names, and a commit is one put-if-absent of the next numbered manifest in `_tsql_commits`.
 *
 * - A file that tsql wrote here counts only if the manifest lists its job. Such a file is known by its name, since the
 *   job's id ends in a hash of the folder's path. So a write in progress, or a killed one, shows nothing.
 * - Any other file, as from Spark or copied from another folder, counts without being listed.
 * - A file of either kind stops counting when the manifest lists it as replaced. It is deleted after that.
 *
 * One manifest covers a whole tree of `key=value` folders, whichever of them is read or written.
 */

import { createHash } from 'node:crypto';
import { sqlError } from '../../../core/errors.js';
import { encodeUtf8 } from '../../../core/utf8.js';
import { pad } from '../../../text/datetimes.js';
import { type Fetch, list, readRange } from '../fetch.js';
import type { ObjectInfo } from '../object-store.js';
import { dirname, join } from '../store-paths.js';

export const MANIFEST_FOLDER = '_tsql_commits';

/** The name of a manifest, and also of a commit in a Delta log. */
export const NUMBERED_FILE = /^\d{20}\.json$/;

const FORMAT_VERSION = 1;
const TAG_DIGITS = 12;
const JOB_OF_FILE = /\/part-\d+-([\da-f]{8}-[\da-f]{4}-7[\da-f-]{21})-c\d+[^/]*$/;

export type StoredFile = Readonly<{ path: string }> & Pick<ObjectInfo, 'size' | 'modifiedAt' | 'version'>;

export type ManifestContents = Readonly<{
  /** Changes with the first commit and with each that replaces files. A listing during which it changes may have missed some. */
  epoch: string;
  jobs: ReadonlySet<string>;
  /** From a path below the root to the `stampOf` the file that was there, so that a later file of that name counts. */
  replaced: ReadonlyMap<string, string>;
}>;

/** `sequence` is -1 for a folder that has no manifest. */
export type Manifest = Readonly<{ root: string; tag: string; sequence: number }> & ManifestContents;

/** The folder whose manifest covers this one: the nearest, from itself upward, that is no partition. */
export function manifestRootOf(folder: string): string {
  return /\/[^/=]+=[^/]*$/.test(folder) && dirname(folder) !== folder ? manifestRootOf(dirname(folder)) : folder;
}

/** What the id of every job below a root ends with. */
export function tagOf(root: string): string {
  return createHash('sha256').update(root).digest('hex').slice(0, TAG_DIGITS);
}

export function manifestPath(root: string, sequence: number): string {
  return join(root, MANIFEST_FOLDER, `${pad(sequence, 20)}.json`);
}

export function stampOf({ size, modifiedAt, version }: StoredFile): string {
  return version ?? `${size}:${modifiedAt}`;
}

export function nameBelow({ root }: Manifest, path: string): string {
  return path.slice(root.length).replace(/^\//, '');
}

/** The job that wrote a file, if tsql wrote it below this root. */
export function jobOf({ tag }: Manifest, path: string): string | undefined {
  const id = JOB_OF_FILE.exec(path)?.[1];
  return id?.endsWith(tag) ? id : undefined;
}

export function isReplaced(manifest: Manifest, file: StoredFile): boolean {
  const stamp = manifest.replaced.get(nameBelow(manifest, file.path));
  // The name of a job's file is never used again, so it stays replaced even if a copy or a restore changes its stamp.
  return stamp !== undefined && (stamp === stampOf(file) || jobOf(manifest, file.path) !== undefined);
}

export function counts(manifest: Manifest, file: StoredFile): boolean {
  const job = jobOf(manifest, file.path);
  return (job === undefined || manifest.jobs.has(job)) && !isReplaced(manifest, file);
}

export function encodeManifest({ epoch, jobs, replaced }: ManifestContents): Uint8Array {
  return encodeUtf8(
    `${JSON.stringify({ version: FORMAT_VERSION, epoch, jobs: [...jobs], replaced: [...replaced] })}\n`,
  );
}

function decodeManifest(path: string, bytes: Uint8Array): ManifestContents {
  try {
    const { version, epoch, jobs, replaced } = JSON.parse(new TextDecoder().decode(bytes));
    if (version === FORMAT_VERSION && typeof epoch === 'string' && Array.isArray(jobs) && Array.isArray(replaced))
      return { epoch, jobs: new Set(jobs), replaced: new Map(replaced) };
  } catch {
    // Reported below.
  }
  throw sqlError('FAILED_READ_FILE.NO_HINT', `${path} is damaged, or needs a newer tsql.`);
}

/** The latest manifest of a root, which is an empty one if tsql has committed nothing there. */
export function* readManifest(root: string): Fetch<Manifest> {
  const latest = (yield* list(join(root, MANIFEST_FOLDER))).findLast(({ name }) => NUMBERED_FILE.test(name));
  const sequence = latest ? Number.parseInt(latest.name, 10) : -1;
  const place = { root, tag: tagOf(root), sequence };
  if (!latest?.info) return { ...place, epoch: '', jobs: new Set(), replaced: new Map() };
  const path = manifestPath(root, sequence);
  return { ...place, ...decodeManifest(path, yield* readRange(path, 0, latest.info.size)) };
}
