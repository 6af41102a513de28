/** Dates and timestamps in the fields of CSV and JSON. */

import { daysOfMicros, microsOfDays } from '../core/calendar.js';
import type { Exact } from '../core/exact.js';
import type { Settings } from '../core/settings.js';
import { type TimeZone, timeZone } from '../core/time-zone.js';
import type { DatetimeType } from '../core/types.js';
import { dateFormatter } from './date-formatter.js';
import { legacyFormatter } from './date-legacy-formatter.js';
import { legacyParser } from './date-legacy-parser.js';
import { dateParser } from './date-parser.js';
import { type PatternRules, timestampFormatter, timestampParser, withUpgradeCheck } from './date-policy.js';
import { formatDate, parseDate, parseDateAndTime, parseTimestamp, timestampOf } from './datetimes.js';
import type { DatetimeOptions } from './options.js';

export type DatetimeSettings = Pick<Settings, 'timeZone' | 'timeParserPolicy'>;
export type InferenceSettings = DatetimeSettings & Pick<Settings, 'timestampType'>;
type Parser = (text: string) => Exact | null;

const DATE_PATTERN = 'yyyy-MM-dd';
const TIMESTAMP_NTZ_PATTERN = "yyyy-MM-dd'T'HH:mm:ss.SSS";
const TIMESTAMP_PATTERN = `${TIMESTAMP_NTZ_PATTERN}XXX`;

function rulesOf({ timeParserPolicy }: DatetimeSettings): PatternRules {
  return { policy: timeParserPolicy, dialect: 'fast' };
}

/** For type inference, which must not throw on text that the policy EXCEPTION would refuse to read. */
export function withoutUpgradeErrors<T extends DatetimeSettings>(settings: T): T {
  return settings.timeParserPolicy === 'EXCEPTION' ? { ...settings, timeParserPolicy: 'CORRECTED' } : settings;
}

function daysParser(pattern: string | undefined, rules: PatternRules, zone: TimeZone): Parser {
  if (rules.policy === 'LEGACY') {
    const parse = legacyParser(pattern ?? DATE_PATTERN, rules.dialect, zone);
    return (text) => {
      const instant = parse(text);
      return instant === null ? null : daysOfMicros(zone.toLocal(instant));
    };
  }
  if (pattern === undefined) return withUpgradeCheck(parseDate, DATE_PATTERN, rules);
  const parse = dateParser(pattern);
  const parseDays: Parser = (text) => {
    const parsed = parse(text);
    return parsed && daysOfMicros(parsed.local);
  };
  return withUpgradeCheck(parseDays, pattern, rules);
}

function instantParser(pattern: string | undefined, rules: PatternRules, zone: TimeZone): Parser {
  if (pattern !== undefined || rules.policy === 'LEGACY')
    return timestampParser(pattern ?? TIMESTAMP_PATTERN, rules, zone);
  return withUpgradeCheck((text) => parseTimestamp(text, zone), 'yyyy-MM-dd HH:mm:ss', rules);
}

/** Text with a zone is not a TIMESTAMP_NTZ here, although a cast would drop the zone. */
function localTimeParser(pattern: string | undefined, rules: PatternRules): Parser {
  const parse = pattern === undefined ? parseDateAndTime : withUpgradeCheck(dateParser(pattern), pattern, rules);
  return (text) => {
    const parsed = parse(text);
    return parsed?.zone ? null : timestampOf(parsed, undefined);
  };
}

/** Under LEGACY, text that does not match its pattern is read as a cast would, unless an option says otherwise. */
export function datetimeFieldParser(type: DatetimeType, options: DatetimeOptions, settings: DatetimeSettings): Parser {
  const rules = rulesOf(settings);
  const withFallback = (parse: Parser, cast: Parser): Parser =>
    (options.parsingFallback ?? rules.policy === 'LEGACY') ? (text) => parse(text) ?? cast(text) : parse;
  if (type.kind === 'timestamp_ntz') return localTimeParser(options.timestampNtzFormat, rules);
  const zone = timeZone(options.timeZone ?? settings.timeZone);
  switch (type.kind) {
    case 'date':
      return withFallback(daysParser(options.dateFormat, rules, timeZone(settings.timeZone)), parseDate);
    case 'timestamp':
      return withFallback(instantParser(options.timestampFormat, rules, zone), (text) => parseTimestamp(text, zone));
  }
}

export function datetimeFieldFormatter(
  type: DatetimeType,
  options: DatetimeOptions,
  settings: DatetimeSettings,
): (value: Exact) => string {
  const [rules, zone] = [rulesOf(settings), timeZone(options.timeZone ?? settings.timeZone)];
  switch (type.kind) {
    case 'timestamp':
      return timestampFormatter(options.timestampFormat ?? TIMESTAMP_PATTERN, rules, zone);
    case 'timestamp_ntz':
      return dateFormatter(options.timestampNtzFormat ?? TIMESTAMP_NTZ_PATTERN);
    case 'date':
      return daysFormatter(options, settings);
  }
}

function daysFormatter(options: DatetimeOptions, settings: DatetimeSettings): (days: Exact) => string {
  const rules = rulesOf(settings);
  if (rules.policy === 'LEGACY') {
    const sessionZone = timeZone(settings.timeZone);
    const format = legacyFormatter(options.dateFormat ?? DATE_PATTERN, rules.dialect, sessionZone);
    return (days) => format(sessionZone.toInstant(microsOfDays(Number(days))));
  }
  if (options.dateFormat === undefined) return (days) => formatDate(Number(days));
  const format = dateFormatter(options.dateFormat);
  return (days) => format(microsOfDays(Number(days)));
}
