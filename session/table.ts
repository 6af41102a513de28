import type { Chunk } from '../columnar/vector.js';
import type { Field } from '../core/types.js';

/** A result's rows, in memory of their own. */
export type Table = Readonly<{
  fields: readonly Field[];
  chunks: readonly Chunk[];
  /** For the commands whose rows spark-sql prints in Hive's way. */
  sparkSqlLayout?: 'names' | 'padded';
}>;
