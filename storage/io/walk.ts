import { type Fetch, fetchAll, list } from './fetch.js';
import type { ObjectInfo } from './object-store.js';
import { join } from './store-paths.js';

/** `name` is its path from the folder where the walk began, with `/` between the parts. */
export type FileBelow = Readonly<{ name: string; path: string; info?: ObjectInfo }>;

/** Every file below a folder, hidden ones too. A link is given as a file, and not followed. */
export function* filesBelow(
  folder: string,
  enters?: (name: string, path: string) => boolean | Fetch<boolean>,
): Fetch<FileBelow[]> {
  function* below(name: string, path: string): Fetch<FileBelow[]> {
    const verdict = enters?.(name, path) ?? true;
    if (!(typeof verdict === 'boolean' ? verdict : yield* verdict)) return [];
    return (yield* filesBelow(path, enters)).map((file) => ({ ...file, name: `${name}/${file.name}` }));
  }
  const entries = yield* list(folder);
  const subfolders = entries.filter(({ info, isLink }) => info?.kind === 'folder' && !isLink);
  const contents = yield* fetchAll(subfolders.map(({ name }) => below(name, join(folder, name))));
  const contentsOf = new Map(subfolders.map(({ name }, index) => [name, contents[index]]));
  return entries.flatMap(({ name, info }) => contentsOf.get(name) ?? [{ name, path: join(folder, name), info }]);
}
