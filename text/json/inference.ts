/**
 * Infers a schema from JSON as Spark does: each record gets a type, the types are merged, and the result is put in
 * canonical form. A struct's fields are sorted by name.
 */

import { asDecimalType, digitCount } from '../../core/decimal.js';
import { fitsBits } from '../../core/exact.js';
import { checkColumnCount } from '../../core/limits.js';
import { timestampTypeOf } from '../../core/timestamp-type.js';
import type { DataType, Field, StructType } from '../../core/types.js';
import {
  arrayOf,
  BIGINT,
  BOOLEAN,
  DOUBLE,
  decimalType,
  isNumeric,
  isTimestamp,
  MAX_PRECISION,
  STRING,
  sameType,
  TIMESTAMP,
  TIMESTAMP_NTZ,
  VOID,
} from '../../core/types.js';
import { fieldProbe } from '../csv-values.js';
import type { InferenceSettings } from '../date-fields.js';
import { parseDecimal } from '../numbers.js';
import type { JsonOptions } from './options.js';
import type { Json } from './syntax.js';
import { JsonNumber, JsonObject } from './syntax.js';

function numberType({ text, isInteger }: JsonNumber, { prefersDecimal }: JsonOptions): DataType {
  const decimal = parseDecimal(text);
  if (!decimal || !(isInteger || prefersDecimal)) return DOUBLE;
  if (isInteger && fitsBits(decimal.unscaled, 64)) return BIGINT;
  const precision = Math.max(digitCount(decimal.unscaled), decimal.scale);
  return precision <= MAX_PRECISION && decimal.scale >= 0 ? decimalType(precision, decimal.scale) : DOUBLE;
}

function byName(fields: readonly Field[]): StructType {
  return {
    kind: 'struct',
    fields: fields.toSorted((left, right) => (left.name < right.name ? -1 : Number(left.name > right.name))),
  };
}

/** Binary search for a name among sorted fields. */
function insertionIndex(name: string, fields: readonly Field[]): number {
  let [low, high] = [0, fields.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (fields[middle].name < name) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** `left` gathers the fields of all records so far, and may have far more than `right`, so it is copied only if it changes. */
function mergedStruct(left: StructType, right: StructType): StructType {
  let changed: Field[] | undefined;
  for (const { name, type } of right.fields) {
    const fields = changed ?? left.fields;
    const place = insertionIndex(name, fields);
    const known = fields[place]?.name === name ? fields[place].type : undefined;
    const merged = known ? mergedJsonType(known, type) : type;
    if (merged === known) continue;
    changed ??= left.fields.slice();
    changed.splice(place, known ? 1 : 0, { name, type: merged });
    checkColumnCount(changed.length, 'The schema of the JSON');
  }
  return changed ? { kind: 'struct', fields: changed } : left;
}

/** A type that holds the values of both. It is STRING if nothing narrower does. */
export function mergedJsonType(left: DataType, right: DataType): DataType {
  if (left.kind === 'array' && right.kind === 'array') {
    const element = mergedJsonType(left.element, right.element);
    return element === left.element ? left : arrayOf(element);
  }
  if (left.kind === 'struct' && right.kind === 'struct') return mergedStruct(left, right);
  if (right.kind === 'void' || sameType(left, right)) return left;
  if (left.kind === 'void') return right;
  if (isTimestamp(left) && isTimestamp(right)) return TIMESTAMP;
  if (!isNumeric(left) || !isNumeric(right)) return STRING;
  const [first, second] = [asDecimalType(left), asDecimalType(right)];
  if (!first || !second) return DOUBLE;
  const scale = Math.max(first.scale, second.scale);
  const precision = Math.max(first.precision - first.scale, second.precision - second.scale) + scale;
  return precision > MAX_PRECISION ? DOUBLE : decimalType(precision, scale);
}

function stringType(text: string, options: JsonOptions, settings: InferenceSettings): DataType {
  const isOf = (type: DataType): boolean => fieldProbe(type, options, settings)(text) !== null;
  // LEGACY's own pattern demands a zone, so there too Spark first tries for a time without one.
  const triesLocal = settings.timestampType === 'TIMESTAMP_NTZ' || settings.timeParserPolicy === 'LEGACY';
  if (triesLocal && isOf(TIMESTAMP_NTZ)) return timestampTypeOf(settings);
  return isOf(TIMESTAMP) ? TIMESTAMP : STRING;
}

/** VOID stands for what is NULL or empty so far. */
export function jsonType(json: Json, options: JsonOptions, settings: InferenceSettings): DataType {
  if (json === null || json === '') return VOID;
  if (json instanceof JsonObject)
    return byName(json.members.map(([name, member]) => ({ name, type: jsonType(member, options, settings) })));
  if (Array.isArray(json))
    return arrayOf(
      json.reduce((type: DataType, element) => mergedJsonType(type, jsonType(element, options, settings)), VOID),
    );
  if (typeof json === 'string') return options.inferTimestamp ? stringType(json, options, settings) : STRING;
  return options.primitivesAsString ? STRING : json instanceof JsonNumber ? numberType(json, options) : BOOLEAN;
}

/** The type without empty structs, and with STRING for what was always NULL. Undefined if nothing is left. */
export function canonicalJsonType(type: DataType, options: JsonOptions): DataType | undefined {
  if (type.kind === 'void') return options.dropFieldIfAllNull ? undefined : STRING;
  if (type.kind === 'array') {
    const element = canonicalJsonType(type.element, options);
    return element && arrayOf(element);
  }
  if (type.kind !== 'struct') return type;
  const fields = type.fields.flatMap(({ name, type: part }) => {
    const canonical = name === '' ? undefined : canonicalJsonType(part, options);
    return canonical ? [{ name, type: canonical }] : [];
  });
  return fields.length > 0 ? { kind: 'struct', fields } : undefined;
}
