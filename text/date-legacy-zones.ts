/** How the parsers of Spark 2 read the zone in a timestamp's text. */
import type { Exact } from '../core/exact.js';
import { findTimeZone, type TimeZone } from '../core/time-zone.js';
import type { LegacyDialect } from './date-legacy-pattern.js';
import { alternatives } from './date-pattern.js';
import { type Season, standardOffsetAt, zoneName, zonesByName } from './date-zone-names.js';

/** The offset in seconds that a zone's text stands for at a wall-clock time. */
export type OffsetRule = (local: Exact) => number;

const ISO_OFFSETS = ['Z|[+-]\\d\\d', 'Z|[+-]\\d{4}', 'Z|[+-]\\d\\d:\\d\\d'];
const SUMMER_SECONDS = 3600;

function isoOffsets(letter: string, width: number, dialect: LegacyDialect): string | undefined {
  if (letter === 'X') return ISO_OFFSETS[width - 1];
  return dialect === 'fast' && letter === 'Z' && width === 2 ? ISO_OFFSETS[2] : undefined;
}

/** What the letters X, Z and z match. */
export function zoneRegex(letter: string, width: number, dialect: LegacyDialect): RegExp {
  const iso = isoOffsets(letter, width, dialect);
  if (iso) return new RegExp(iso, 'y');
  const names = [...zonesByName()]
    .filter(([, { simpleZoneId, fastOffset }]) => (dialect === 'simple' ? simpleZoneId : fastOffset) !== undefined)
    .map(([name]) => name);
  const gmt = `GMT[+-]\\d\\d?:\\d\\d|GMT${dialect === 'simple' ? '(?![+-])' : ''}`;
  return new RegExp(`[+-]\\d{4}|${gmt}|${alternatives(names.filter((name) => name !== 'gmt'))}`, 'iy');
}

function hasName(zone: TimeZone, season: Season, name: string): boolean {
  return (['long', 'short'] as const).some((length) => zoneName(zone, season, length)?.toLowerCase() === name);
}

/** `SimpleDateFormat` prefers the session's zone, and takes from the name whether it is summer. */
function namedRule(name: string, sessionZone: TimeZone): OffsetRule | undefined {
  const isOwn = hasName(sessionZone, 'standard', name) || hasName(sessionZone, 'summer', name);
  const zone = isOwn ? sessionZone : findTimeZone(zonesByName().get(name)?.simpleZoneId ?? '');
  if (!zone) return undefined;
  const [isStandard, isSummer] = [hasName(zone, 'standard', name), hasName(zone, 'summer', name)];
  if (isStandard && isSummer) return (local) => zone.offsetAt(zone.toInstant(local));
  return (local) => standardOffsetAt(zone, zone.toInstant(local)) + (isSummer ? summerShift(zone) : 0);
}

/** What summer time adds in the zone today, which is 0 where it has been abolished. */
function summerShift(zone: TimeZone): number {
  const year = new Date().getUTCFullYear();
  const [january, july] = [0, 6].map((month) => zone.offsetAt(Date.UTC(year, month) * 1000));
  return Math.min(SUMMER_SECONDS, Math.abs(july - january));
}

/** `text` is what `zoneRegex` matched. Undefined for an offset that is out of range. */
export function offsetRule(text: string, dialect: LegacyDialect, sessionZone: TimeZone): OffsetRule | undefined {
  const name = text.toLowerCase();
  if (name === 'z' || name === 'gmt') return () => 0;
  const [, sign, hours, minutes = '0'] = /([+-])(\d\d?):?(\d\d)?$/.exec(name) ?? [];
  if (sign === undefined)
    return dialect === 'simple' ? namedRule(name, sessionZone) : () => zonesByName().get(name)?.fastOffset ?? 0;
  const offset = Number(`${sign}1`) * (Number(hours) * 3600 + Number(minutes) * 60);
  const isInRange = dialect === 'simple' ? offset >= -13 * 3600 && offset <= 14 * 3600 : Number(hours) < 24;
  return isInRange && Number(minutes) < 60 ? () => offset : undefined;
}
