/**
 * The bare word TIMESTAMP means the type that `spark.sql.timestampType` names. SQL that is parsed with no session at hand,
 * such as a DataFrame's column or a stored view, keeps the word as `BARE_TIMESTAMP` until it is analyzed.
 */

import type { Settings } from './settings.js';
import { arrayOf, type DataType, declaredTypeDefinition, isNested, mapOf, TIMESTAMP, TIMESTAMP_NTZ } from './types.js';

/** Code that does not resolve it treats it as TIMESTAMP. The mark is a property, so that it survives a copy of a plan. */
export const BARE_TIMESTAMP: DataType = Object.freeze({ kind: 'timestamp', isBare: true });

export function isBareTimestamp(type: DataType): boolean {
  return 'isBare' in type;
}

export function timestampTypeOf({ timestampType }: Pick<Settings, 'timestampType'>): DataType {
  return timestampType === 'TIMESTAMP_NTZ' ? TIMESTAMP_NTZ : TIMESTAMP;
}

/** The type as SQL that does not depend on the reader's setting: it says TIMESTAMP_LTZ, except for a bare TIMESTAMP. */
export function portableTypeSql(type: DataType): string {
  return declaredTypeDefinition({ type }, (part) => (isBareTimestamp(part) ? 'TIMESTAMP' : 'TIMESTAMP_LTZ'));
}

/** The type with `timestampType` in place of each bare TIMESTAMP. */
export function resolveBareTimestamps(type: DataType, timestampType: DataType): DataType {
  if (!isNested(type)) return isBareTimestamp(type) ? timestampType : type;
  const resolve = (part: DataType): DataType => resolveBareTimestamps(part, timestampType);
  switch (type.kind) {
    case 'array':
      return arrayOf(resolve(type.element));
    case 'map':
      return mapOf(resolve(type.key), resolve(type.value));
    case 'struct':
      return { ...type, fields: type.fields.map((field) => ({ ...field, type: resolve(field.type) })) };
  }
}
