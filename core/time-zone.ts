/**
 * Time zones, with Java's ids and Java's handling of clock changes. The rules come from `Intl`, which gives only the
 * offset at one instant, so a transition is found by binary search and then cached.
 */

import { MICROS_PER_SECOND } from './calendar.js';
import { sqlError } from './errors.js';
import { add, divideFloor, type Exact } from './exact.js';

const SECONDS_PER_DAY = 86_400;
/** Offsets are cached for periods of this length, within which no zone has ever changed its offset twice. */
const PERIOD_SECONDS = 3 * SECONDS_PER_DAY;
const SECONDS_PER_400_YEARS = 146_097 * SECONDS_PER_DAY;
const FIRST_RULE_SECOND = -5_364_662_400; // 1800: before any zone's first rule
const STEADY_RULE_SECOND = 7_258_118_400; // 2200: from here on, rules repeat with the calendar
const MAX_OFFSET_SECONDS = 18 * 3600;
const OFFSET_PATTERN = /^(?:UTC|GMT|UT)?([+-])(\d{1,2})(?::(\d{1,2})(?::(\d\d))?|(\d\d)(\d\d)?)?$/;

/** The offsets at the start and the end of a period, and the second at which the later one takes effect. */
type Period = Readonly<{ before: number; changeAt: number; after: number }>;

/** Converts between instants and wall-clock times, both in microseconds. Offsets are in seconds. */
export class TimeZone {
  /** A call to `Intl` takes microseconds, so its answers are kept, by the number of the period. */
  private readonly periods = new Map<number, Period>();

  constructor(
    readonly id: string,
    private readonly fixedOffset: number,
    private readonly rules?: Intl.DateTimeFormat,
  ) {}

  offsetAt(instant: Exact): number {
    return this.rules
      ? this.offsetAtSecond(this.rules, Number(divideFloor(instant, MICROS_PER_SECOND)))
      : this.fixedOffset;
  }

  toLocal(instant: Exact): Exact {
    const offset = this.offsetAt(instant);
    return offset === 0 ? instant : add(instant, offset * MICROS_PER_SECOND);
  }

  /** As in Java, a time in a gap moves later, and a repeated time takes `preferredOffset` or else the earlier instant. */
  toInstant(local: Exact, preferredOffset?: number): Exact {
    const { rules } = this;
    if (!rules) return add(local, 0 - this.fixedOffset * MICROS_PER_SECOND);
    const second = Number(divideFloor(local, MICROS_PER_SECOND));
    const holds = (offset: number): boolean => this.offsetAtSecond(rules, second - offset) === offset;
    const before = this.offsetAtSecond(rules, second - SECONDS_PER_DAY);
    const after = this.offsetAtSecond(rules, second + SECONDS_PER_DAY);
    const useAfter = before !== after && holds(after) && (after === preferredOffset || !holds(before));
    return add(local, 0 - (useAfter ? after : before) * MICROS_PER_SECOND);
  }

  private offsetAtSecond(rules: Intl.DateTimeFormat, epochSecond: number): number {
    const second =
      epochSecond > STEADY_RULE_SECOND
        ? STEADY_RULE_SECOND + ((epochSecond - STEADY_RULE_SECOND) % SECONDS_PER_400_YEARS)
        : Math.max(epochSecond, FIRST_RULE_SECOND);
    const index = Math.floor(second / PERIOD_SECONDS) | 0;
    let period = this.periods.get(index);
    if (!period) {
      period = findPeriod(rules, index * PERIOD_SECONDS);
      this.periods.set(index, period);
    }
    return second < period.changeAt ? period.before : period.after;
  }
}

function offsetByIntl(rules: Intl.DateTimeFormat, second: number): number {
  const text = rules.format(second * 1000);
  return parseOffset(text.slice(text.indexOf('GMT')).replace('−', '-')) ?? 0;
}

function findPeriod(rules: Intl.DateTimeFormat, start: number): Period {
  const before = offsetByIntl(rules, start);
  let low = start;
  let high = start + PERIOD_SECONDS;
  const after = offsetByIntl(rules, high);
  while (before !== after && high - low > 1) {
    const middle = Math.floor((low + high) / 2);
    if (offsetByIntl(rules, middle) === before) low = middle;
    else high = middle;
  }
  return { before, changeAt: high, after };
}

function parseOffset(id: string): number | undefined {
  if (['Z', 'UTC', 'GMT', 'UT', 'Etc/UTC'].includes(id)) return 0;
  const match = OFFSET_PATTERN.exec(id);
  if (!match) return undefined;
  const minutes = Number(match[3] ?? match[5] ?? 0);
  const seconds = Number(match[4] ?? match[6] ?? 0);
  const total = Number(match[2]) * 3600 + minutes * 60 + seconds;
  if (minutes > 59 || seconds > 59 || total > MAX_OFFSET_SECONDS) return undefined;
  return match[1] === '-' ? 0 - total : total;
}

/** Java gives these names a fixed offset, where `Intl` may give them a city's history. */
const FIXED_ABBREVIATIONS = new Map([
  ['EST', '-05:00'],
  ['MST', '-07:00'],
  ['HST', '-10:00'],
]);
const zones = new Map<string, TimeZone>();

function createZone(id: string): TimeZone | undefined {
  const offset = parseOffset(FIXED_ABBREVIATIONS.get(id) ?? id);
  if (offset !== undefined) return new TimeZone(id, offset);
  if (!/^[A-Z][\w/+-]+$/.test(id)) return undefined;
  try {
    return new TimeZone(id, 0, new Intl.DateTimeFormat('en-US', { timeZone: id, timeZoneName: 'longOffset' }));
  } catch {
    return undefined;
  }
}

/** A region such as `Europe/Paris` or an offset such as `+01:00`. */
export function findTimeZone(id: string): TimeZone | undefined {
  const zone = zones.get(id) ?? createZone(id);
  if (zone) zones.set(id, zone);
  return zone;
}

export function timeZone(id: string): TimeZone {
  const zone = findTimeZone(id);
  if (!zone)
    throw sqlError('INVALID_TIMEZONE', `'${id}' is not a region such as 'Europe/Paris' or an offset such as '+01:00'.`);
  return zone;
}

/** The zone in which a TIMESTAMP_NTZ is computed. */
export const UTC = new TimeZone('UTC', 0);
