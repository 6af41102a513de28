/**
 * What tsql asks of a place that keeps data: the operations that S3 and its kind have. A path is absolute, or a URL.
 * Nothing here renames, appends or locks, so a commit that is built on these works on any store.
 * Every failure is a `TsqlError` that names the path.
 */

export type ObjectInfo = Readonly<{
  /** In a store without real folders, a folder exists while some object is below it. `special` is a pipe or a device. */
  kind: 'file' | 'folder' | 'special';
  size: number;
  modifiedAt: number;
  /** Differs between any two contents of a file, as an ETag does. Absent if the store cannot promise that yet. */
  version?: string;
}>;

/** `info` is absent for a name that leads nowhere, such as a broken link. */
export type FolderEntry = Readonly<{ name: string; info?: ObjectInfo }>;

/** An object that is written in parts, and exists only once it is complete. */
export interface Upload {
  /** The bytes must not change until the promise has settled. Parts are sent one at a time, in order. */
  write(part: Uint8Array): Promise<void>;
  /** Makes the object durable. */
  complete(): Promise<void>;
  abort(): Promise<void>;
}

export interface StoreReads {
  head(path: string): Promise<ObjectInfo | undefined>;
  /** What is directly in a folder, sorted by name. Nothing, if there is no such folder. */
  list(folder: string): Promise<FolderEntry[]>;
  /** Fills `target` from `position` on. Gives how much it filled, which is less only at the end of the object. */
  read(path: string, position: number, target: Uint8Array): Promise<number>;
  /** The one path of all that lead to this place. It is the path itself in a store without links. */
  realPath(path: string): Promise<string>;
}

export type BlockingReads = {
  [Name in keyof StoreReads]: (...args: Parameters<StoreReads[Name]>) => Awaited<ReturnType<StoreReads[Name]>>;
};

export interface ObjectStore extends StoreReads {
  /** The object appears whole or not at all, in place of any other. */
  put(path: string, bytes: Uint8Array): Promise<void>;
  /** As `put`, unless something is there. Of several callers at once, exactly one gets true. */
  putIfAbsent(path: string, bytes: Uint8Array): Promise<boolean>;
  startUpload(path: string): Promise<Upload>;
  /** Deletes one object, if it exists. */
  delete(path: string): Promise<void>;
  /** The reads without waiting, which local files allow. The API's synchronous members, such as `schema`, need them. */
  readonly blocking?: BlockingReads;
}
