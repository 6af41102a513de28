/**
 * Parses by a date pattern, as Java's `DateTimeFormatter` does for Spark. The pattern is compiled to one regular
 * expression with a group for each field, and the captured fields are then resolved to a date and a time.
 */

import { checkedDays, checkedMicrosOfDay, civilFromDays, daysFromCivil, microsOfDays } from '../core/calendar.js';
import { sqlError } from '../core/errors.js';
import { sameName } from '../core/names.js';
import { findTimeZone } from '../core/time-zone.js';
import { alternatives, eraNames, MONTH_NAMES, type PatternPart, parsePattern } from './date-pattern.js';
import { regionIds, zoneIdOfText, zoneNames } from './date-zone-names.js';
import { microsOfDecimals, type ParsedTimestamp } from './datetimes.js';

type PatternField = Extract<PatternPart, { kind: 'field' }>;
/** The text that each letter matched. */
type Captures = Partial<Record<string, string>>;

export type DateParser = (text: string) => ParsedTimestamp | null;

const LETTER_ALIASES: Captures = { L: 'M', x: 'X', Z: 'X', O: 'X', V: 'X', v: 'X', z: 'X' };
const OFFSET = '[+-]\\d\\d:\\d\\d(?::\\d\\d)?';
const SHORT_GMT_OFFSET = 'GMT(?:[+-]\\d\\d?(?::\\d\\d){0,2})?';
const FULL_GMT_OFFSET = `GMT(?:${OFFSET})?`;

function zoneRegex(letter: string, width: number): string {
  const names = letter === 'V' ? [] : zoneNames(width === 4 ? 'long' : 'short');
  return `(?:UTC|GMT|UT)?${OFFSET}|${alternatives([...regionIds(), ...names, 'UT', 'Z'])}`;
}

function monthNames(width: number): string[] {
  return MONTH_NAMES.map((name) => (width === 4 ? name : name.slice(0, 3)).toLowerCase());
}

function fieldRegex({ letter, width }: PatternField): string {
  switch (letter) {
    case 'y':
      if (width === 2) return '\\d\\d';
      return width < 4 ? `-?\\d{${width},9}` : `\\d{${width}}|-\\d{${width},9}|\\+\\d{${width + 1},9}`;
    case 'M':
    case 'L':
      return width < 3 ? `\\d{${width},2}` : monthNames(width).join('|');
    case 'D':
      return `\\d{${width},3}`;
    case 'a':
      return 'am|pm';
    case 'S':
      return `\\d{${width}}|\\d{1,${width}}(?!\\d)`;
    case 'G':
      return eraNames(width).join('|');
    case 'V':
    case 'v':
    case 'z':
      return zoneRegex(letter, width);
    case 'O':
      return width === 4 ? FULL_GMT_OFFSET : SHORT_GMT_OFFSET;
    case 'Z':
      return width < 4
        ? '[+-]\\d{4}'
        : width === 4
          ? FULL_GMT_OFFSET
          : fieldRegex({ kind: 'field', letter: 'X', width });
    case 'X':
    case 'x':
      return `${letter === 'X' ? 'Z|' : ''}[+-]\\d\\d${['(?:\\d\\d)?', '\\d\\d', ':\\d\\d', '(?:\\d\\d){1,2}', '(?::\\d\\d){1,2}'][width - 1]}`;
    case 'F':
    case 'E':
    case 'Q':
    case 'q':
      throw sqlError(
        /[Qq]/.test(letter)
          ? 'INVALID_DATETIME_PATTERN.ILLEGAL_CHARACTER'
          : 'INCONSISTENT_BEHAVIOR_CROSS_VERSION.DATETIME_PATTERN_RECOGNITION',
        `The letter '${letter}' can format a date but not parse one.`,
      );
    default:
      return `\\d{${width},2}`;
  }
}

/** Every repetition is bounded, so the expression's work is bounded by the pattern's length. */
function partsRegex(parts: readonly PatternPart[], fields: PatternField[]): string {
  return parts
    .map((part) => {
      if (part.kind === 'text') return alternatives([part.text]);
      if (part.kind === 'optional') return `(?:${partsRegex(part.parts, fields)})?`;
      fields.push(part);
      return `(${fieldRegex(part)})`;
    })
    .join('');
}

/** Names and two-digit years become the numbers that they stand for. */
function normalize({ letter, width }: PatternField, text: string): string {
  if (letter === 'y' && width === 2) return `20${text}`;
  if ((letter === 'M' || letter === 'L') && width > 2) return String(monthNames(width).indexOf(text.toLowerCase()) + 1);
  if (letter === 'G') return sameName(text, eraNames(width)[0]) ? 'BC' : 'AD';
  if ('Vvz'.includes(letter)) return zoneIdOfText(text, letter !== 'V');
  return text.toUpperCase();
}

function resolveDays({ G, y, M, d, D }: Captures): number | null {
  if (G !== undefined && Number(y) < 1) return null;
  const year = G === 'BC' && y !== undefined ? 1 - Number(y) : Number(y ?? 1970);
  if (D === undefined) return checkedDays(year, Number(M ?? 1), Number(d ?? 1));
  const days = daysFromCivil(year, 1, 1) + Number(D) - 1;
  const date = civilFromDays(days);
  return date.year === year && date.month === Number(M ?? date.month) && date.day === Number(d ?? date.day)
    ? days
    : null;
}

/** The hour of the day. It is 24, which the caller rejects, if the fields are out of range or disagree. */
function resolveHour({ H, k, K, h, a }: Captures): number {
  const outside = (text: string | undefined, min: number, max: number): boolean =>
    Number(text) < min || Number(text) > max;
  if (outside(k, 1, 24) || outside(K, 0, 11) || outside(h, 1, 12)) return 24;
  if (H === undefined && k === undefined) return (Number(K ?? h ?? 0) % 12) + (a === 'PM' ? 12 : 0);
  const hour = H === undefined ? Number(k) % 24 : Number(H);
  return a === undefined || (a === 'PM') === hour >= 12 ? hour : 24;
}

export function dateParser(pattern: string): DateParser {
  const fields: PatternField[] = [];
  const regex = new RegExp(`^${partsRegex(parsePattern(pattern), fields)}$`, 'i');
  return (text) => {
    const match = regex.exec(text);
    if (!match) return null;
    const captures: Captures = {};
    for (const [index, field] of fields.entries()) {
      if (match[index + 1] !== undefined) {
        const [letter, value] = [LETTER_ALIASES[field.letter] ?? field.letter, normalize(field, match[index + 1])];
        // A field that appears twice must have the same value both times.
        if (/^\d+$/.test(value) && Number(captures[letter] ?? value) !== Number(value)) return null;
        captures[letter] = value;
      }
    }
    const { m, s, S, X } = captures;
    const days = resolveDays(captures);
    const ofDay = checkedMicrosOfDay(resolveHour(captures), Number(m ?? 0), Number(s ?? 0), microsOfDecimals(S ?? ''));
    const zone = X === undefined ? undefined : findTimeZone(X);
    if (days === null || ofDay === null || (X !== undefined && !zone)) return null;
    return { local: microsOfDays(days, ofDay), zone };
  };
}
