/** Adds columns and fields to the schema of a Delta table. */

import { sameType } from '../../core/types.js';
import type { ColumnDefinition } from '../../parser/statements.js';
import { mergeFields } from '../formats/merge-schemas.js';
import type { Metadata } from './actions.js';
import { defineSchema, jsonFieldsOf } from './schema.js';
import type { Snapshot } from './snapshot.js';

/** The metadata with any of these columns, and fields within them, that the table lacks. */
export function metadataWith({ location, metadata, columns }: Snapshot, fields: readonly ColumnDefinition[]): Metadata {
  const merged = mergeFields(columns, fields, () => undefined);
  if (sameType({ kind: 'struct', fields: merged }, { kind: 'struct', fields: columns })) return metadata;
  return { ...metadata, ...defineSchema(merged, jsonFieldsOf(metadata, location), metadata.configuration ?? {}) };
}
