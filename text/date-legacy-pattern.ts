/** The date patterns of Spark 2, which `spark.sql.legacy.timeParserPolicy=LEGACY` brings back. */
import { sqlError } from '../core/errors.js';
import type { PatternPart } from './date-pattern.js';

/**
 * Functions use Java's `SimpleDateFormat`, which refuses a field out of its range. CSV and JSON use Apache's
 * `FastDateFormat`, which carries it over, and to which Spark adds microseconds.
 */
export type LegacyDialect = 'simple' | 'fast';

export type LegacyPart = Exclude<PatternPart, { kind: 'optional' }>;

const LEGACY_FIELD = /^(?:[GyYMLwWDdFEuaHkKhmsSzZ]+|X{1,3})$/;

/** Undefined if the pattern is malformed. Square brackets are plain text here. */
export function tryLegacyPattern(pattern: string): LegacyPart[] | undefined {
  const parts: LegacyPart[] = [];
  for (const [token, letter, quoted] of pattern.matchAll(/([A-Za-z])\1*|''|'((?:[^']|'')+)'|./gs)) {
    if (token === "'" || (letter && !LEGACY_FIELD.test(token))) return undefined;
    parts.push(
      letter
        ? { kind: 'field', letter, width: token.length }
        : { kind: 'text', text: (quoted ?? token).replaceAll("''", "'") },
    );
  }
  return parts;
}

export function parseLegacyPattern(pattern: string): LegacyPart[] {
  const parts = tryLegacyPattern(pattern);
  if (parts) return parts;
  throw sqlError(
    'INVALID_DATETIME_PATTERN.WITH_SUGGESTION',
    `'${pattern}' is not a date pattern of Java's SimpleDateFormat, which spark.sql.legacy.timeParserPolicy=LEGACY asks for.`,
  );
}

/** How many digits `FastDateFormat` takes a fraction of a second to have. */
export function fractionDigits(parts: readonly LegacyPart[]): number {
  return parts.reduce((sum, part) => sum + (part.kind === 'field' && part.letter === 'S' ? part.width : 0), 0);
}
