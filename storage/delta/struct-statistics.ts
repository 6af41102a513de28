/** A checkpoint may hold each file's statistics as a struct, `stats_parsed`, beside the JSON or in its place. */

import type { DataType, Field } from '../../core/types.js';
import { BIGINT, BOOLEAN } from '../../core/types.js';
import type { Value } from '../../core/values.js';
import type { Json } from '../../text/json/syntax.js';
import { readJson } from '../../text/json/syntax.js';
import type { StoredField } from '../formats/format.js';
import { boundText, hasBounds, memberOf, parseBound } from './statistics.js';

/** A struct of statistics as JSON, without what is NULL or has no JSON form. `path` leads to a part of it. */
export function structToJson(type: DataType, value: Value, path: readonly string[] = []): string | undefined {
  if (value === null) return undefined;
  if (typeof value === 'string' || typeof value === 'boolean') return JSON.stringify(value);
  if (type.kind !== 'struct') return boundText(value, type, path[0] === 'maxValues');
  const members = type.fields.flatMap(({ name, type: part }, index) => {
    const text = structToJson(part, (value as Value[])[index], [...path, name]);
    return text === undefined ? [] : [`${JSON.stringify(name)}:${text}`];
  });
  return members.length > 0 ? `{${members}}` : undefined;
}

/** The type of one statistic of a leaf column, or undefined if the column does not have that statistic. */
type StatisticType = (field: StoredField) => DataType | undefined;

const boundType: StatisticType = ({ type, hasStaleStatistics }) =>
  !hasStaleStatistics && hasBounds(type) ? type : undefined;

/** The struct field for one statistic, such as `minValues`. Tables can be wide, so it has only the columns that some file covers. */
function statisticField(
  name: string,
  columns: readonly StoredField[],
  parents: readonly (Json | undefined)[],
  typeOf: StatisticType,
): Field[] {
  const objects = parents.map((parent) => memberOf(parent, name));
  const fields = columns.flatMap((column) => {
    if (column.type.kind === 'struct') return statisticField(column.name, column.type.fields, objects, typeOf);
    const type = typeOf(column);
    return type && objects.some((object) => memberOf(object, column.name) !== undefined)
      ? [{ name: column.name, type }]
      : [];
  });
  return fields.length > 0 ? [{ name, type: { kind: 'struct', fields } }] : [];
}

function valueOfJson(type: DataType, json: Json | undefined): Value {
  if (json === undefined || json === null) return null;
  if (type.kind === 'struct') return type.fields.map((field) => valueOfJson(field.type, memberOf(json, field.name)));
  if (type.kind === 'boolean') return typeof json === 'boolean' ? json : null;
  return parseBound(json, type) ?? null;
}

/** The JSON statistics of some files as structs of one type. `columns` are those of the data files. */
export function jsonToStructs(
  texts: readonly (string | undefined)[],
  columns: readonly StoredField[],
): Readonly<{ type: DataType; values: Value[] }> {
  const objects = texts.map((text) => (text === undefined ? undefined : readJson(text, {})?.value));
  const fields = [
    { name: 'numRecords', type: BIGINT },
    ...statisticField('minValues', columns, objects, boundType),
    ...statisticField('maxValues', columns, objects, boundType),
    ...statisticField('nullCount', columns, objects, () => BIGINT),
    { name: 'tightBounds', type: BOOLEAN },
  ];
  const type: DataType = { kind: 'struct', fields };
  return { type, values: objects.map((object) => valueOfJson(type, object)) };
}
