import type * as Arrow from 'apache-arrow';
import { chunkOfArrow, fieldsOfArrow } from '../../columnar/from-arrow.js';
import { invalidArgument } from '../../core/errors.js';
import type { TimeZone } from '../../core/time-zone.js';
import type { DataType } from '../../core/types.js';
import type { LocalRows } from '../../parser/ast.js';
import { rowsOfObjects } from './from-objects.js';
import { declaredSchema, type SchemaLike } from './schema-types.js';

/** An Arrow table, or rows as objects or arrays. */
export type LocalData = Arrow.Table | readonly object[];

/**
 * A program's data as a leaf of the unresolved plan. `schema` gives the types, or as an array only the columns' names.
 */
export function localRowsOf(
  data: LocalData,
  schema: SchemaLike | readonly string[] | undefined,
  zone: TimeZone,
  timestampType?: DataType,
): LocalRows {
  const declared =
    schema === undefined || Array.isArray(schema)
      ? (schema as readonly string[] | undefined)
      : declaredSchema(schema as SchemaLike, timestampType);
  if (Array.isArray(data)) return rowsOfObjects(data, declared, zone);
  const { schema: own, batches } = (data ?? {}) as Partial<Arrow.Table>;
  if (!own?.fields || !Array.isArray(batches))
    throw invalidArgument('The data must be an Arrow table or an array of objects.');
  if (declared) throw invalidArgument('An Arrow table has a schema of its own.');
  const fields = fieldsOfArrow(own.fields);
  return {
    kind: 'LocalRows',
    fields,
    chunks: batches.filter((batch) => batch.numRows > 0).map((batch) => chunkOfArrow(fields, batch)),
  };
}
