/** Reads and checks the options that several data sources have in common. */

import type { Warn } from '../core/errors.js';
import { notImplemented, sqlError } from '../core/errors.js';
import { quoteName } from '../core/names.js';
import { parseBoolean, type Settings } from '../core/settings.js';
import { type TimeZone, timeZone } from '../core/time-zone.js';
import type { Field } from '../core/types.js';
import { createDecoder } from './encodings.js';

/** A data source's options, by their names in lower case. */
export type Options = ReadonlyMap<string, string>;

export const NO_OPTIONS: Options = new Map();

export function optionsOf(entries: readonly (readonly [string, string])[]): Options {
  return new Map(entries.map(([key, value]) => [key.toLowerCase(), value]));
}

export function invalidOption(name: string, value: string, expected: string): Error {
  return sqlError('INVALID_OPTIONS', `The option ${name} must be ${expected}, not '${value}'.`);
}

export function flagOption(options: Options, name: string, fallback: boolean): boolean {
  const text = options.get(name.toLowerCase());
  const value = text === undefined ? fallback : parseBoolean(text);
  if (value === undefined) throw invalidOption(name, text as string, 'true or false');
  return value;
}

/** The options, with the session's defaults for those that they leave out. */
export function withDefaultOptions(options: Options, { defaultOptions }: Settings): Options {
  return defaultOptions.length === 0 ? options : new Map([...optionsOf(defaultOptions), ...options]);
}

export const PARSE_MODES = ['PERMISSIVE', 'DROPMALFORMED', 'FAILFAST'] as const;
/** The field that gets the text of a malformed record, if the schema has it. */
export const CORRUPT_COLUMN = '_corrupt_record';

/** As in Spark, an unknown mode means PERMISSIVE. */
export function parseMode(options: Options, warn?: Warn): (typeof PARSE_MODES)[number] {
  const written = options.get('mode') ?? 'PERMISSIVE';
  const mode = PARSE_MODES.find((each) => each === written.toUpperCase());
  if (!mode)
    warn?.(`There is no mode '${written}', so PERMISSIVE was used. The others are DROPMALFORMED and FAILFAST.`);
  return mode ?? 'PERMISSIVE';
}

export function countOption(options: Options, name: string, fallback: number): number {
  const text = options.get(name.toLowerCase());
  if (text !== undefined && !/^-?\d+$/.test(text)) throw invalidOption(name, text, 'a whole number');
  return text === undefined ? fallback : Number(text);
}

export function encodingOption(options: Options): string | undefined {
  const encoding = options.get('encoding') ?? options.get('charset');
  if (encoding !== undefined && !createDecoder(encoding))
    throw sqlError(
      'INVALID_PARAMETER_VALUE.CHARSET',
      `There is no encoding '${encoding}'. Use one such as 'windows-1252'.`,
    );
  return encoding;
}

export function lineSeparatorOption(options: Options, maxLength: number): string | undefined {
  const text = options.get('linesep');
  if (text === '' || (text?.length ?? 0) > maxLength)
    throw invalidOption('lineSep', text as string, `from 1 to ${maxLength} characters`);
  return text;
}

export function withOptions(options: Options, more: Readonly<Record<string, string>>): Options {
  return new Map([...options, ...optionsOf(Object.entries(more))]);
}

export type DatetimeOptions = Readonly<
  Record<'dateFormat' | 'timestampFormat' | 'timestampNtzFormat' | 'timeZone', string | undefined> & {
    parsingFallback?: boolean;
  }
>;

export function datetimeOptions(options: Options, format: 'csv' | 'json'): DatetimeOptions {
  const fallback = 'enabledatetimeparsingfallback';
  return {
    dateFormat: options.get('dateformat'),
    timestampFormat: options.get('timestampformat'),
    timestampNtzFormat: options.get('timestampntzformat'),
    timeZone: options.get('timezone'),
    parsingFallback: parseBoolean(options.get(fallback) ?? options.get(`${format}.${fallback}`) ?? ''),
  };
}

/** The zone of the option `timeZone`, or else the session's. */
export function zoneOption(options: Options, settings: Settings): TimeZone {
  return timeZone(options.get('timezone') ?? settings.timeZone);
}

/** Names of months, days, eras and the like are read and written only in English. */
export function checkPatternsNeedNoLocale(options: Options): void {
  const locale = options.get('locale');
  if (locale === undefined || /^en(?:-us)?$/i.test(locale)) return;
  for (const pattern of ['dateformat', 'timestampformat', 'timestampntzformat'].map((name) => options.get(name)))
    if (/MMM|LLL|QQQ|qqq|[EGaz]/.test(pattern?.replace(/'[^']*'/g, '') ?? ''))
      throw notImplemented(`the option locale '${locale}' with the names in the pattern '${pattern}'`);
}

export function checkCorruptColumn(fields: readonly Field[], corruptColumn: string): void {
  if (fields.some(({ name, type }) => name === corruptColumn && type.kind !== 'string'))
    throw sqlError('INVALID_CORRUPT_RECORD_TYPE', `The field ${quoteName(corruptColumn)} must be a STRING.`);
}
