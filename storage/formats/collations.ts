/** tsql compares strings only as bytes, so a column with any other collation is refused. */

import { notImplemented } from '../../core/errors.js';
import { quoteName } from '../../core/names.js';
import type { JsonField, JsonType } from '../../text/type-json.js';

const BYTE_ORDER = /^(?:spark\.)?UTF8_BINARY(?:\.|$)/i;

function collationsOfType(type: JsonType): string[] {
  if (typeof type === 'string') return /^string collate (.+)/i.exec(type)?.slice(1) ?? [];
  if (type.type === 'struct') return type.fields.flatMap((field) => collationOf(field) ?? []);
  if (type.type === 'array') return collationsOfType(type.elementType);
  return type.type === 'map' ? [type.keyType, type.valueType].flatMap(collationsOfType) : [];
}

/** A collation other than the default that a field of Spark's schema has, at any depth. */
export function collationOf({ type, metadata }: JsonField): string | undefined {
  const noted = Object.values(metadata?.__COLLATIONS ?? {}).map(String);
  return [...noted, ...collationsOfType(type)].find((name) => !BYTE_ORDER.test(name));
}

export function refuseCollation(column: string, collation: string | undefined): void {
  if (collation !== undefined) throw notImplemented(`the collation ${collation} of the column ${quoteName(column)}`);
}
