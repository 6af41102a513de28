/** Between JSON and SQL values. */

import { MICROS_PER_SECOND } from '../../core/calendar.js';
import type { Exact } from '../../core/exact.js';
import { multiply, wrapToBits } from '../../core/exact.js';
import { UTC } from '../../core/time-zone.js';
import type { DataType, Field } from '../../core/types.js';
import { childTypes, isDatetime, isNested, isUnitInterval, type NestedType } from '../../core/types.js';
import { asBuffer } from '../../core/utf8.js';
import type { Value } from '../../core/values.js';
import { fieldFormatter, fieldParser } from '../csv-values.js';
import type { DatetimeSettings } from '../date-fields.js';
import { parseInteger } from '../numbers.js';
import { checkCorruptColumn } from '../options.js';
import type { ValueFormatter } from '../value-text.js';
import { valueFormatter } from '../value-text.js';
import type { JsonOptions } from './options.js';
import type { Json } from './syntax.js';
import { JsonNumber, JsonObject, jsonText, quoteJson } from './syntax.js';

/** Gives undefined for JSON that is not of the type. A struct keeps its other fields, and calls `onMismatch`. */
export type JsonConverter = (json: Json, onMismatch: (field: string) => void) => Value | undefined;

const SPECIAL_NUMBERS = new Map(
  Object.entries({
    NaN: Number.NaN,
    Infinity: 1 / 0,
    '+Infinity': 1 / 0,
    '+INF': 1 / 0,
    '-Infinity': -1 / 0,
    '-INF': -1 / 0,
  }),
);

function scalarConverter(
  type: Exclude<DataType, NestedType>,
  options: JsonOptions,
  settings: DatetimeSettings,
): (json: Json) => Value | undefined {
  const parse = fieldParser(type, options, settings);
  const ofText = (json: Json): Value | undefined => (typeof json === 'string' ? (parse(json) ?? undefined) : undefined);
  const ofNumber = (json: Json): Value | undefined =>
    json instanceof JsonNumber ? (parse(json.text) ?? undefined) : undefined;
  switch (type.kind) {
    case 'void':
      return () => null;
    case 'string':
      return (json) => {
        if (typeof json === 'string') return json;
        return (options.keepsSourceText && typeof json === 'object' && json?.source) || jsonText(json);
      };
    case 'boolean':
      return (json) => (typeof json === 'boolean' ? json : undefined);
    case 'binary':
      return (json) =>
        typeof json === 'string' && /^(?:[A-Za-z\d+/]{4})*(?:[A-Za-z\d+/]{2}[A-Za-z\d+/=]=)?$/.test(json)
          ? Buffer.from(json, 'base64')
          : undefined;
    case 'float':
    case 'double':
      return (json) =>
        typeof json === 'string' && options.dialect.allowNonNumericNumbers ? SPECIAL_NUMBERS.get(json) : ofNumber(json);
    case 'decimal':
      return (json) => ofNumber(json) ?? ofText(json);
    case 'timestamp':
      return (json) =>
        json instanceof JsonNumber && json.isInteger
          ? wrapToBits(multiply(parseInteger(json.text) as Exact, MICROS_PER_SECOND), 64)
          : ofText(json);
    case 'tinyint':
    case 'smallint':
    case 'int':
    case 'bigint':
      return ofNumber;
    case 'date':
    case 'timestamp_ntz':
    case 'year_month':
    case 'day_time':
    case 'interval':
      return ofText;
  }
}

function presentConverter(type: DataType, options: JsonOptions, settings: DatetimeSettings): JsonConverter {
  if (!isNested(type)) return scalarConverter(type, options, settings);
  const parts = (type.kind === 'map' ? [type.value] : childTypes(type)).map((part) =>
    jsonConverter(part, options, settings),
  );
  const whole = (values: readonly (Value | undefined)[]): values is Value[] => !values.includes(undefined);
  if (type.kind === 'array')
    return (json, onMismatch) => {
      const elements = Array.isArray(json) ? json.map((element) => parts[0](element, onMismatch)) : [undefined];
      return whole(elements) ? elements : undefined;
    };
  if (type.kind === 'map')
    return (json, onMismatch) => {
      if (!(json instanceof JsonObject)) return undefined;
      const values = json.members.map(([, member]) => parts[0](member, onMismatch));
      return whole(values) ? values.map((value, index) => [json.members[index][0], value]) : undefined;
    };
  const positions = new Map(type.fields.map(({ name }, index) => [name, index]));
  return (json, onMismatch) => {
    if (!(json instanceof JsonObject)) return undefined;
    const fields: Value[] = type.fields.map(() => null);
    for (const [key, member] of json.members) {
      const position = positions.get(key);
      if (position === undefined) continue;
      const value = parts[position](member, onMismatch);
      if (value === undefined) onMismatch(key);
      else fields[position] = value;
    }
    return fields;
  };
}

export function jsonConverter(type: DataType, options: JsonOptions, settings: DatetimeSettings): JsonConverter {
  const convert = presentConverter(type, options, settings);
  return (json, onMismatch) => (json === null ? null : convert(json, onMismatch));
}

/** Writes values as Spark's JSON writer does. `indent` is that of the value's line, for the option `pretty`. */
export function jsonWriter(
  type: DataType,
  options: JsonOptions,
  settings: DatetimeSettings,
  indent = '\n',
): ValueFormatter {
  const { pretty } = options;
  const inner = (part: DataType, deeper = '  '): ValueFormatter => jsonWriter(part, options, settings, indent + deeper);
  const objectOf = (members: readonly (readonly [string, string])[]): string => {
    const texts = members.map(([key, text]) =>
      pretty ? `${indent}  ${quoteJson(key)} : ${text}` : `${quoteJson(key)}:${text}`,
    );
    return `{${texts.join(',')}${pretty ? (texts.length > 0 ? indent : ' ') : ''}}`;
  };
  const orNull =
    (write: ValueFormatter): ValueFormatter =>
    (value) =>
      value === null ? 'null' : write(value);
  if (!isNested(type)) return orNull(scalarWriter(type, options, settings));
  switch (type.kind) {
    case 'array': {
      const [element, space] = [inner(type.element, ''), pretty ? ' ' : ''];
      return orNull((value) => `[${(value as Value[]).map((each) => space + element(each)).join(',')}${space}]`);
    }
    case 'map': {
      const [key, item] = [storedText(type.key), inner(type.value)];
      return orNull((value) => objectOf((value as Value[][]).map((entry) => [key(entry[0]), item(entry[1])])));
    }
    case 'struct': {
      const fields = type.fields.map((field) => inner(field.type));
      return orNull((value) =>
        objectOf(
          (value as Value[]).flatMap((each, index) =>
            each === null && options.ignoreNullFields ? [] : [[type.fields[index].name, fields[index](each)] as const],
          ),
        ),
      );
    }
  }
}

function scalarWriter(
  type: Exclude<DataType, NestedType>,
  options: JsonOptions,
  settings: DatetimeSettings,
): ValueFormatter {
  const text = fieldFormatter(type, options, settings);
  switch (type.kind) {
    case 'void':
    case 'boolean':
    case 'tinyint':
    case 'smallint':
    case 'int':
    case 'bigint':
    case 'decimal':
      return text;
    case 'float':
    case 'double':
      return (value) => (Number.isFinite(value) ? text(value) : quoteJson(text(value)));
    case 'binary':
      return (value) => `"${asBuffer(value as Uint8Array).toString('base64')}"`;
    case 'string':
    case 'date':
    case 'timestamp':
    case 'timestamp_ntz':
    case 'year_month':
    case 'day_time':
    case 'interval':
      return (value) => quoteJson(text(value));
  }
}

/** A map's key is written as Spark holds it, so a date is its number of days. */
function storedText(type: DataType): ValueFormatter {
  if (isDatetime(type) || isUnitInterval(type)) return String;
  switch (type.kind) {
    case 'void':
    case 'boolean':
    case 'tinyint':
    case 'smallint':
    case 'int':
    case 'bigint':
    case 'float':
    case 'double':
    case 'decimal':
    case 'string':
    case 'binary':
    case 'interval':
      return valueFormatter(type, UTC, 'legacy cast');
    case 'array':
    case 'map':
    case 'struct': {
      const parts = childTypes(type).map(storedText);
      return (value) =>
        `[${(value as Value[]).map((part, index) => (part === null ? 'null' : parts[type.kind === 'struct' ? index : 0](part))).join(',')}]`;
    }
  }
}

/** Gives the row that stands for a malformed record: what could be read of it, and its text if a field is there for that. */
export function malformedRecordKeeper(
  fields: readonly Field[],
  corruptColumn: string,
): (text: string, partial: readonly Value[] | null) => Value[] {
  checkCorruptColumn(fields, corruptColumn);
  return (text, partial) =>
    fields.map(({ name }, index) => (name === corruptColumn ? text : (partial?.[index] ?? null)));
}
