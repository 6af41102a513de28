/** Parsing and formatting dates and timestamps by Java date patterns, which `text/` implements. */

import { MICROS_PER_SECOND } from '../../core/calendar.js';
import type { Exact } from '../../core/exact.js';
import type { DataType } from '../../core/types.js';
import { BIGINT, DATE, isNumeric, STRING, TIMESTAMP, TIMESTAMP_NTZ, typeSql } from '../../core/types.js';
import { timestampFormatter, timestampParser } from '../../text/date-policy.js';
import { failOrNull, inline, rememberLast } from '../bodies.js';
import type { RewrittenFunction, ScalarFunction } from '../declaration.js';
import { rewrittenFunction } from '../declaration.js';
import { constant, exactly, expect, oneOf, plainFunction } from '../signatures.js';

const DEFAULT_PATTERN = constant(STRING, 'yyyy-MM-dd HH:mm:ss');
const TEXT_OR_DATETIME = [STRING, DATE, TIMESTAMP, TIMESTAMP_NTZ];

/**
 * `to_date`, `to_timestamp` and their variants. Without `ownType`, the result has the session's default timestamp type.
 */
function datetimeReader(
  name: string,
  ownType: DataType | undefined,
  examples: Record<string, string>,
): RewrittenFunction {
  const isTry = name.startsWith('try_');
  return rewrittenFunction({
    name,
    parameters: ['expr', 'format?'],
    doc: `Reads a ${typeSql(ownType ?? TIMESTAMP)} from \`expr\` by \`format\`, a Java date pattern, or without one as a cast does.${isTry ? ' NULL if it cannot be read.' : ''}`,
    examples,
    rewrite: (make, [given, pattern], site) => {
      const type = ownType ?? make.timestampType;
      const mode = isTry ? 'try' : site.mode;
      const value =
        type.kind === 'timestamp' && isNumeric(given.type) && !pattern
          ? given
          : make.cast(given, oneOf(...TEXT_OR_DATETIME)(site, 0));
      // Given a pattern, Spark reads a TIMESTAMP_NTZ as a time in UTC, and not in the session's zone.
      if (pattern && value.type.kind === 'timestamp_ntz' && type.kind !== 'timestamp_ntz')
        return make.cast(make.call('timestamp_micros', make.call('wall micros', value)), type);
      if (!pattern || value.type.kind !== 'string') return make.cast(value, type, mode);
      return make.cast(
        make.callIn(mode, type.kind === 'timestamp_ntz' ? 'parse timestamp_ntz' : 'parse timestamp', value, pattern),
        type,
      );
    },
  });
}

function patternParser(type: DataType): ScalarFunction {
  return plainFunction({
    name: `parse ${type.kind}`,
    parameters: ['str', 'format'],
    doc: 'Reads text by a Java date pattern.',
    examples: { [`to_${type.kind}('9 Mar 2024', 'd MMM yyyy')`]: '2024-03-09 00:00:00' },
    takes: [STRING, STRING],
    returns: type,
    policySetting: 'timeParserPolicy',
    implement: ({ mode, zone, policy }) => {
      const ownZone = type.kind === 'timestamp' ? zone : undefined;
      const parser = rememberLast((pattern) => timestampParser(pattern, { policy, dialect: 'simple' }, ownZone));
      return (text: string, pattern: string) =>
        parser(pattern)(text) ??
        failOrNull(mode, 'CANNOT_PARSE_TIMESTAMP', () => `'${text}' does not match the pattern '${pattern}'.`);
    },
  });
}

function toSeconds(name: string, defaultsToNow: boolean): RewrittenFunction {
  return rewrittenFunction({
    name,
    parameters: [defaultsToNow ? 'expr?' : 'expr', 'format?'],
    doc: `The seconds from the start of 1970 to \`expr\`: a date, a timestamp, or text read by \`format\`, a Java date pattern.${defaultsToNow ? ' By default it is the current time.' : ''}`,
    examples: { [`${name}('1970-01-02', 'yyyy-MM-dd')`]: '86400' },
    display: ([value = 'current_timestamp()', pattern = String(DEFAULT_PATTERN.constant)]) =>
      `${name}(${value}, ${pattern})`,
    rewrite: (
      make,
      [value = make.literal(TIMESTAMP, make.now), pattern = make.literal(STRING, DEFAULT_PATTERN.constant)],
      site,
    ) => {
      for (const index of site.args.keys()) exactly(...(index === 0 ? TEXT_OR_DATETIME : [STRING]))(site, index);
      const micros =
        value.type.kind === 'timestamp_ntz'
          ? make.call('wall micros', value)
          : make.call('unix_micros', make.call('to_timestamp_ltz', value, pattern));
      return make.call('div', micros, make.literal(BIGINT, MICROS_PER_SECOND));
    },
  });
}

export const DATE_TEXT_FUNCTIONS = [
  datetimeReader('to_date', DATE, { "to_date('01-07-2011 00:00', 'dd-MM-yyyy HH:mm')": '2011-07-01' }),
  datetimeReader('try_to_date', DATE, { "try_to_date('2023-02-29')": 'NULL' }),
  datetimeReader('to_timestamp', undefined, {
    "to_timestamp('3/9/24 2:05 PM', 'M/d/yy h:mm a')": '2024-03-09 14:05:00',
  }),
  datetimeReader('try_to_timestamp', undefined, { "try_to_timestamp('soon')": 'NULL' }),
  datetimeReader('to_timestamp_ltz', TIMESTAMP, {
    "to_timestamp_ltz('2024-03-09 12:00:00+01:00')": '2024-03-09 11:00:00',
  }),
  datetimeReader('to_timestamp_ntz', TIMESTAMP_NTZ, { "to_timestamp_ntz('2024-03-09')": '2024-03-09 00:00:00' }),
  patternParser(TIMESTAMP),
  patternParser(TIMESTAMP_NTZ),
  toSeconds('unix_timestamp', true),
  toSeconds('to_unix_timestamp', false),
  plainFunction({
    name: 'wall micros',
    parameters: ['timestamp'],
    doc: 'The microseconds since 1970 on the wall clock.',
    examples: { "unix_timestamp(TIMESTAMP_NTZ '1970-01-01 00:01:00')": '60' },
    takes: [TIMESTAMP_NTZ],
    returns: BIGINT,
    body: inline((micros) => micros),
  }),
  plainFunction({
    name: 'date_format',
    parameters: ['timestamp', 'format'],
    doc: 'A timestamp or date as text, by `format`, a Java date pattern.',
    examples: { "date_format('2024-03-09', 'EEE, d MMMM yyyy')": 'Sat, 9 March 2024' },
    takes: [TIMESTAMP, STRING],
    returns: STRING,
    policySetting: 'timeParserPolicy',
    implement: ({ zone, policy }) => {
      const formatter = rememberLast((pattern) => timestampFormatter(pattern, { policy, dialect: 'simple' }, zone));
      return (instant: Exact, pattern: string) => formatter(pattern)(instant);
    },
  }),
  rewrittenFunction({
    name: 'from_unixtime',
    parameters: ['seconds', 'format?'],
    doc: 'The time `seconds` after the start of 1970 as text, by `format`, a Java date pattern.',
    examples: { 'from_unixtime(86400)': '1970-01-02 00:00:00' },
    defaults: [DEFAULT_PATTERN],
    rewrite: (make, [seconds, pattern], site) =>
      make.call('date_format', make.call('timestamp_seconds', make.cast(seconds, expect(site, 0, BIGINT))), pattern),
  }),
];
