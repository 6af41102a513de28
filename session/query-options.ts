// The package exports these. They have a file of their own so that its declarations do not reach the engine's insides.

/** How far a long statement has come. */
export interface Progress {
  /** Roughly how much of the current statement is done, from 0 to 1. */
  readonly fraction: number;
}

/** What any call that runs a statement takes. */
export interface QueryOptions {
  /** Aborting it fails the query with `OPERATION_CANCELED`. A write that has not committed leaves nothing. */
  readonly signal?: AbortSignal;
  /** Called from time to time during long work. */
  readonly onProgress?: (progress: Progress) => void;
}
