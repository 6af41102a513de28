/**
 * The bare word TIMESTAMP means the type that `spark.sql.timestampType` names. SQL that is parsed with no session at hand,
 * such as a DataFrame's column or a stored view, keeps the word as `BARE_TIMESTAMP` until it is analyzed.
 */

import type { Settings } from './settings.js';
import { arrayOf, type DataType, declaredTypeDefinition, isNested, mapOf, TIMESTAMP, TIMESTAMP_NTZ } from './types.js';

/** Only object identity tells it from TIMESTAMP, so code that does not resolve it treats it as TIMESTAMP. */
export const BARE_TIMESTAMP: DataType = { kind: 'timestamp' };

export function timestampTypeOf({ timestampType }: Pick<Settings, 'timestampType'>): DataType {
  return timestampType === 'TIMESTAMP_NTZ' ? TIMESTAMP_NTZ : TIMESTAMP;
}

/** The type as SQL that does not depend on the reader's setting: it says TIMESTAMP_LTZ, except for a bare TIMESTAMP. */
export function portableTypeSql(type: DataType): string {
  return declaredTypeDefinition({ type }, (part) => (part === BARE_TIMESTAMP ? 'TIMESTAMP' : 'TIMESTAMP_LTZ'));
}

/** The type with `timestampType` in place of each bare TIMESTAMP. */
export function settleTimestamps(type: DataType, timestampType: DataType): DataType {
  if (!isNested(type)) return type === BARE_TIMESTAMP ? timestampType : type;
  const settle = (part: DataType): DataType => settleTimestamps(part, timestampType);
  switch (type.kind) {
    case 'array':
      return arrayOf(settle(type.element));
    case 'map':
      return mapOf(settle(type.key), settle(type.value));
    case 'struct':
      return { ...type, fields: type.fields.map((field) => ({ ...field, type: settle(field.type) })) };
  }
}
