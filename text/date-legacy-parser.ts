/** Reads dates as Spark 2 did: a number may have any length, and text after the pattern's end is ignored. */
import { daysOfMicros, MICROS_PER_DAY, MICROS_PER_SECOND, microsOfDays } from '../core/calendar.js';
import { add, type Exact, fitsBits, floorModulo, subtract } from '../core/exact.js';
import { fromJulianDays } from '../core/hybrid-calendar.js';
import type { TimeZone } from '../core/time-zone.js';
import type { CalendarField, GivenFields } from './date-legacy-fields.js';
import { calendarFields, isWeekDate, resolveFields } from './date-legacy-fields.js';
import { fractionDigits, type LegacyDialect, type LegacyPart, parseLegacyPattern } from './date-legacy-pattern.js';
import { type OffsetRule, offsetRule, zoneRegex } from './date-legacy-zones.js';
import { alternatives, DAY_NAMES, MONTH_NAMES } from './date-pattern.js';

/** What has been read of a text so far. */
interface ParseState {
  readonly fields: Map<CalendarField, number>;
  fraction: number;
  offset?: OffsetRule;
  /** The year field that was given as two digits. */
  shortYear?: CalendarField;
}

/** `regex` is sticky. `apply` records what it matched, or returns false if that is out of range. */
type Step = Readonly<{ regex: RegExp; skipsBlanks: boolean; apply?: (text: string, state: ParseState) => boolean }>;
type PatternField = Extract<LegacyPart, { kind: 'field' }>;

/** A year of two digits lies in the century that began this many years ago. */
const CENTURY_START_YEARS_AGO = 80;
const MAX_INT = 2 ** 31 - 1;

const FIELD_OF_LETTER: Partial<Record<string, CalendarField>> = { L: 'M', E: 'u', k: 'H', h: 'K' };

function setField({ fields }: ParseState, field: CalendarField, value: number): true {
  fields.delete(field);
  fields.set(field, value);
  return true;
}

/** The names that a field takes, in lower case, each with its value. Undefined for a field of digits or a zone. */
function namesOf({ letter, width }: PatternField): Map<string, number> | undefined {
  const numbered = (names: readonly string[], first: number): Map<string, number> =>
    new Map(names.flatMap((name, at) => [name, name.slice(0, 3)].map((each) => [each.toLowerCase(), first + at])));
  if (letter === 'G') return numbered(['BC', 'AD'], 0);
  if (letter === 'a') return numbered(['AM', 'PM'], 0);
  if (letter === 'E') return numbered(DAY_NAMES, 1);
  return (letter === 'M' || letter === 'L') && width > 2 ? numbered(MONTH_NAMES, 1) : undefined;
}

function isNumberField(part: LegacyPart | undefined): boolean {
  return part?.kind === 'field' && !'XZz'.includes(part.letter) && !namesOf(part);
}

function takeNumber({ letter, width }: PatternField, dialect: LegacyDialect, text: string, state: ParseState): boolean {
  const value = Number(text);
  if (Math.abs(value) > MAX_INT) return false;
  if (letter === 'S') {
    state.fraction = value;
    return dialect === 'fast' || (value >= 0 && value < 1000);
  }
  if (letter === 'k' || letter === 'h') {
    const last = letter === 'k' ? 24 : 12;
    if (dialect === 'simple' && (value < 1 || value > last)) return false;
    return setField(state, letter === 'k' ? 'H' : 'K', value === last ? 0 : value);
  }
  const field = letter === 'Y' && dialect === 'fast' ? 'y' : (FIELD_OF_LETTER[letter] ?? (letter as CalendarField));
  const isShortYear = /[yY]/.test(letter) && width <= 2 && (dialect === 'fast' ? value < 100 : /^\d\d$/.test(text));
  if (isShortYear) state.shortYear = field;
  return setField(state, field, value);
}

function stepOf(part: LegacyPart, next: LegacyPart | undefined, dialect: LegacyDialect, zone: TimeZone): Step {
  if (part.kind === 'text') return { regex: new RegExp(alternatives([part.text]), 'y'), skipsBlanks: false };
  const { letter, width } = part;
  const skipsBlanks = dialect === 'simple';
  if ('XZz'.includes(letter)) {
    const apply = (text: string, state: ParseState): boolean => {
      state.offset = offsetRule(text, dialect, zone);
      return state.offset !== undefined;
    };
    return { regex: zoneRegex(letter, width, dialect), skipsBlanks, apply };
  }
  const names = namesOf(part);
  if (names) {
    const field = FIELD_OF_LETTER[letter] ?? (letter as CalendarField);
    return {
      regex: new RegExp(alternatives([...names.keys()]), 'iy'),
      skipsBlanks: false,
      apply: (text, state) => setField(state, field, names.get(text.toLowerCase()) as number),
    };
  }
  const apply = (text: string, state: ParseState): boolean => takeNumber(part, dialect, text, state);
  if (!isNumberField(next)) return { regex: dialect === 'simple' ? /-?\d+/y : /\d+/y, skipsBlanks: true, apply };
  // Only where two numbers meet, as in yyyyMMdd, does the count of letters limit a number, with any blanks before it.
  const forms = Array.from(
    { length: skipsBlanks ? width : 1 },
    (_, blanks) => `[ \\t]{${blanks}}\\d{1,${width - blanks}}`,
  );
  return { regex: new RegExp(forms.join('|'), 'y'), skipsBlanks: false, apply };
}

function readSteps(steps: readonly Step[], text: string): ParseState | undefined {
  const state: ParseState = { fields: new Map(), fraction: 0 };
  let at = 0;
  for (const { regex, skipsBlanks, apply } of steps) {
    while (skipsBlanks && (text[at] === ' ' || text[at] === '\t')) at++;
    regex.lastIndex = at;
    const match = regex.exec(text);
    if (!match || apply?.(match[0], state) === false) return undefined;
    at = regex.lastIndex;
  }
  return at === 0 ? undefined : state;
}

/** `SimpleDateFormat` starts the century at this very moment of its first year, and `FastDateFormat` at New Year. */
function completeYear({ fields, shortYear }: ParseState, dialect: LegacyDialect, centuryStart: Date): void {
  if (!shortYear) return;
  const firstYear = centuryStart.getUTCFullYear();
  const year = firstYear + floorModulo((fields.get(shortYear) as number) - firstYear, 100);
  fields.set(shortYear, year);
  if (dialect === 'simple' && year === firstYear && resolveFields(fields) < centuryStart.getTime() * 1000)
    fields.set(shortYear, year + 100);
}

/** Whether the resolved time has the fields that the text gave, so that none was out of range. A week date overrides the year, month and day. */
function isConsistent(given: GivenFields, local: Exact): boolean {
  const shown = calendarFields(local);
  const overridden = isWeekDate(given) ? 'GyMd' : 'Y';
  return [...given].every(([field, value]) => overridden.includes(field) || shown[field] === value);
}

/** Gives the instant, or null for text that does not match. */
export function legacyParser(pattern: string, dialect: LegacyDialect, zone: TimeZone): (text: string) => Exact | null {
  const parts = parseLegacyPattern(pattern);
  const steps = parts.map((part, at) => stepOf(part, parts[at + 1], dialect, zone));
  const fractionsPerSecond = 10 ** (dialect === 'fast' ? fractionDigits(parts) : 3);
  const centuryStart = new Date();
  centuryStart.setUTCFullYear(centuryStart.getUTCFullYear() - CENTURY_START_YEARS_AGO);
  return (text) => {
    const state = readSteps(steps, text);
    if (!state) return null;
    completeYear(state, dialect, centuryStart);
    const hybrid = resolveFields(state.fields);
    if (!fitsBits(hybrid, 64) || (dialect === 'simple' && !isConsistent(state.fields, hybrid))) return null;
    const local = microsOfDays(fromJulianDays(daysOfMicros(hybrid)), floorModulo(hybrid, MICROS_PER_DAY));
    // The old calendar takes the later of a repeated hour, and a strict one refuses an hour that the clocks skip.
    const instant = state.offset
      ? subtract(local, state.offset(local) * MICROS_PER_SECOND)
      : zone.toInstant(local, zone.offsetAt(add(local, MICROS_PER_DAY)));
    if (dialect === 'simple' && !state.offset && zone.toLocal(instant) !== local) return null;
    const micros = add(instant, Math.floor((state.fraction * MICROS_PER_SECOND) / fractionsPerSecond));
    return fitsBits(micros, 64) ? micros : null;
  };
}
