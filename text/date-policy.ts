/** Chooses how date patterns are read, by `spark.sql.legacy.timeParserPolicy`. */
import { sqlError } from '../core/errors.js';
import type { Exact } from '../core/exact.js';
import { type TimeZone, UTC } from '../core/time-zone.js';
import { dateFormatter } from './date-formatter.js';
import { legacyFormatter } from './date-legacy-formatter.js';
import { legacyParser } from './date-legacy-parser.js';
import { type LegacyDialect, tryLegacyPattern } from './date-legacy-pattern.js';
import { dateParser } from './date-parser.js';
import { parsePattern } from './date-pattern.js';
import { timestampOf } from './datetimes.js';

/** `policy` is the setting's value, and `dialect` says which parser Spark 2 used in this place. */
export type PatternRules = Readonly<{ policy: string | undefined; dialect: LegacyDialect }>;

/** Refuses a pattern that no policy can use. */
export function checkPatternForAnyPolicy(pattern: string): void {
  if (!tryLegacyPattern(pattern)) parsePattern(pattern);
}

/** Under EXCEPTION, text that only Spark 2 could read is an error, even where malformed text gives NULL. */
export function withUpgradeCheck<T>(
  parse: (text: string) => T | null,
  pattern: string,
  { policy, dialect }: PatternRules,
  zone = UTC,
): (text: string) => T | null {
  if (policy !== 'EXCEPTION' || !tryLegacyPattern(pattern)) return parse;
  const parseAsSpark2 = legacyParser(pattern, dialect, zone);
  return (text) => {
    const value = parse(text);
    if (value !== null || parseAsSpark2(text) === null) return value;
    throw sqlError(
      'INCONSISTENT_BEHAVIOR_CROSS_VERSION.PARSE_DATETIME_BY_NEW_PARSER',
      `'${text}' matches the pattern '${pattern}' only as Spark 2 read it. Set spark.sql.legacy.timeParserPolicy to LEGACY to read it so, or to CORRECTED to take it for malformed.`,
    );
  };
}

/** Reads a TIMESTAMP in `zone`. Without one it reads a TIMESTAMP_NTZ, which Spark 2 lacked and LEGACY leaves alone. */
export function timestampParser(
  pattern: string,
  rules: PatternRules,
  zone: TimeZone | undefined,
): (text: string) => Exact | null {
  if (zone && rules.policy === 'LEGACY') return legacyParser(pattern, rules.dialect, zone);
  const parse = dateParser(pattern);
  return withUpgradeCheck((text) => timestampOf(parse(text), zone), pattern, rules, zone);
}

export function timestampFormatter(pattern: string, rules: PatternRules, zone: TimeZone): (instant: Exact) => string {
  if (rules.policy === 'LEGACY') return legacyFormatter(pattern, rules.dialect, zone);
  const format = dateFormatter(pattern);
  return (instant) => format(instant, zone);
}
