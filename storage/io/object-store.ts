/**
 * What tsql asks of a place that keeps data: the operations that S3 and its kind have. A path is absolute, or a URL.
 * Nothing that is required here renames, appends or locks, so a commit that is built on these works on any store.
 *
 * A store reports a failure by any `Error`, with the `code` ENOENT if the object to be read is absent. Callers get
 * their stores from `stores.ts`, which turns that into a `TsqlError` that names the path. A write that fails may still
 * have taken effect, as when the answer is lost on the way back, but it must not take effect later.
 */

export type ObjectInfo = Readonly<{
  /** In a store without real folders, a folder exists while some object is below it. `special` is a pipe or a device. */
  kind: 'file' | 'folder' | 'special';
  size: number;
  modifiedAt: number;
  /** Differs between any two contents of a file, as an ETag does. Absent if the store cannot promise that yet. */
  version?: string;
}>;

/**
 * `info` is that of what a link leads to. It is absent if the entry cannot be examined, such as a link that is broken or
 * leads out of the sandbox: `head` then gives undefined, or throws the reason.
 */
export type FolderEntry = Readonly<{ name: string; info?: ObjectInfo; isLink?: boolean }>;

/** An object that is written in parts. It exists only once it is complete, except in a store with real folders. */
export interface Upload {
  /** The bytes must not change until the promise has settled. Parts are sent one at a time, in order, and may have any size. */
  write(part: Uint8Array): Promise<void>;
  /** Makes the object whole and durable. */
  complete(): Promise<void>;
  /** Discards the parts of an upload that is not complete. */
  abort(): Promise<void>;
}

export interface BlockingUpload extends Upload {
  writeBlocking(part: Uint8Array): void;
}

export interface StoreReads {
  head(path: string): Promise<ObjectInfo | undefined>;
  /** What is directly in a folder, sorted by name. Nothing, if there is no such folder. */
  list(folder: string): Promise<FolderEntry[]>;
  /** The names that `list` gives. A local disk finds them in one call, and needs one more for each entry's `info`. */
  listNames(folder: string): Promise<string[]>;
  /** Fills `target` from `position` on. Gives how much it filled, which is less only at the end of the object. */
  read(path: string, position: number, target: Uint8Array): Promise<number>;
  /** The one path of all that lead to this place. It is the path itself in a store without links. */
  realPath(path: string): Promise<string>;
}

/** A file that is held open, so that it can be read to its end even if it is deleted or replaced meanwhile. */
export interface OpenFile {
  read(target: Uint8Array, position: number): number;
  close(): void;
}

export type BlockingReads = {
  [Name in keyof StoreReads]: (...args: Parameters<StoreReads[Name]>) => Awaited<ReturnType<StoreReads[Name]>>;
} & { open(path: string): OpenFile };

export type Move = readonly [from: string, to: string];

/** What a file system has beyond an object store. There, an object can be written only into a folder that exists. */
export interface Folders {
  /** Makes a folder and those above it, durably. */
  make(folder: string): Promise<void>;
  /** Makes the names in a folder durable. */
  sync(folder: string): Promise<void>;
  /**
   * Renames files or folders, with no other code of this thread in between. Each step is made durable before the next
   * begins. If anything fails, the renames that were done are taken back.
   */
  rename(steps: readonly (readonly Move[])[]): Promise<void>;
  /** Gives `to` the permissions of `from` if that exists, and its owner and group where the system lets it. */
  copyAccess(from: string, to: string): Promise<void>;
  /** Removes a file, or a folder with all that it holds. A link is removed, and not followed. */
  remove(path: string): Promise<void>;
  removeIfEmpty(folder: string): Promise<void>;
}

export interface ObjectStore extends StoreReads {
  /** The object appears whole or not at all, in place of any other. */
  put(path: string, bytes: Uint8Array): Promise<void>;
  /** As `put`, unless something is there. Of several callers at once, exactly one gets true. */
  putIfAbsent(path: string, bytes: Uint8Array): Promise<boolean>;
  startUpload(path: string): Promise<Upload>;
  /** Lets a writer hand over each part at once, and so hold none in a queue. It makes any missing folders below `root`. */
  startBlockingUpload?(path: string, root: string): BlockingUpload;
  /** Deletes one object, if it exists. */
  delete(path: string): Promise<void>;
  /** The reads without waiting, which local files allow. The API's synchronous members, such as `schema`, need them. */
  readonly blocking?: BlockingReads;
  /** Present if the store has real folders, which can be empty and can be renamed. */
  readonly folders?: Folders;
}
