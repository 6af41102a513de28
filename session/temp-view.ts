import type { ViewEntry } from '../planner/analyzer/catalog.js';
import type { FileSource } from '../storage/sources.js';

/** A temporary view is a query, or files as `CREATE TEMP VIEW … USING` names them. */
export type TempView = ViewEntry | Readonly<{ kind: 'source'; source: FileSource }>;
