/**
 * What Java calls each time zone, and how it reads those names. `Intl` knows few abbreviations, and cannot read any.
 *
 * The facts are in date-zone-table.ts, which is decoded when first needed. Its numbers are in base 36.
 * - A name line has the long and short names of standard time, summer time and both, for all the zones that share them.
 *   Where a name first appears, `=` and its `NamedZone` follow. A zone is given there by the number of its line.
 * - A zone line has the zone's id, the number of its name line, and its ceilings, each as `seconds<minute` for one that
 *   holds before that minute. An offset above the ceiling is summer time, and the ceiling is then the standard offset.
 */
import { MICROS_PER_MINUTE } from '../core/calendar.js';
import { notImplemented } from '../core/errors.js';
import type { Exact } from '../core/exact.js';
import type { TimeZone } from '../core/time-zone.js';
import { ALIAS_LINES, NAME_LINES, ZONE_LINES } from './date-zone-table.js';
import { pad } from './datetimes.js';

export type NameLength = 'long' | 'short';
const SEASONS = ['standard', 'summer', 'generic'] as const;
export type Season = (typeof SEASONS)[number];

/** Java's three parsers resolve an ambiguous name in different ways. A member is absent if its parser lacks the name. */
export type NamedZone = Readonly<{
  /** The zone for `DateTimeFormatter`, which takes the offset from the date and not from the name. */
  zoneId?: string;
  /** The zone for `SimpleDateFormat`. */
  simpleZoneId?: string;
  /** The offset in seconds for `FastDateFormat`. */
  fastOffset?: number;
}>;

type Ceiling = Readonly<{ offset: number; until: number }>;
type Region = Readonly<{ names: readonly string[]; ceilings: readonly Ceiling[] }>;
type Table = Readonly<{
  regions: ReadonlyMap<string, Region>;
  aliases: ReadonlyMap<string, string>;
  /** These two are looked up in lower case. */
  ids: ReadonlyMap<string, string>;
  namedZones: ReadonlyMap<string, NamedZone>;
}>;

function decodeNumber(text: string | undefined): number | undefined {
  return text ? Number.parseInt(text, 36) : undefined;
}

function decodeCeiling(text: string): Ceiling {
  const [offset, minute] = text.split('<').map((part) => decodeNumber(part) ?? Number.POSITIVE_INFINITY);
  return { offset, until: (minute ?? Number.POSITIVE_INFINITY) * MICROS_PER_MINUTE };
}

function decodeTable(): Table {
  const zoneLines = ZONE_LINES.split('\n').map((line) => line.split(' '));
  const namedZones = new Map<string, NamedZone>();
  const decodeName = (entry: string): string => {
    const [name, encoded] = entry.split('=');
    if (encoded === undefined) return name;
    const [modern, simple, fastMinutes] = encoded.split(',').map(decodeNumber);
    const [zoneId, simpleZoneId] = [modern, simple].map((line) => (line === undefined ? line : zoneLines[line][0]));
    namedZones.set(name.toLowerCase(), { zoneId, simpleZoneId, fastOffset: fastMinutes && fastMinutes * 60 });
    return name;
  };
  const nameLines = NAME_LINES.split('\n').map((line) => line.split('|').map(decodeName));
  return {
    regions: new Map(
      zoneLines.map(([id, line, ceilings = '']) => [
        id,
        { names: nameLines[Number.parseInt(line, 36)], ceilings: ceilings.split(',').map(decodeCeiling) },
      ]),
    ),
    aliases: new Map(ALIAS_LINES.split('\n').map((line) => line.split(' ') as [string, string])),
    ids: new Map(zoneLines.map(([id]) => [id.toLowerCase(), id])),
    namedZones,
  };
}

let decoded: Table | undefined;
function table(): Table {
  decoded ??= decodeTable();
  return decoded;
}

/** Such as `+05:30`, with seconds only if there are some. */
export function offsetId(offset: number): string {
  const size = Math.abs(offset);
  const fields = [Math.floor(size / 3600), Math.floor(size / 60) % 60, ...(size % 60 ? [size % 60] : [])];
  return (offset < 0 ? '-' : '+') + fields.map((field) => pad(field, 2)).join(':');
}

/** The id as Java writes it: `America/Los_Angeles` for `PST`, and `GMT+09:00` for `GMT+9`. */
export function canonicalZoneId(zone: TimeZone): string {
  const prefix = /^(UTC|GMT|UT|)[+-]/.exec(zone.id)?.[1];
  if (prefix === undefined) return table().aliases.get(zone.id) ?? zone.id;
  const offset = zone.offsetAt(0);
  return offset === 0 ? prefix || 'Z' : prefix + offsetId(offset);
}

function regionOf(zone: TimeZone): Region | undefined {
  return table().regions.get(canonicalZoneId(zone));
}

/** The zone's offset without what summer time adds. */
export function standardOffsetAt(zone: TimeZone, instant: Exact): number {
  const ceiling = regionOf(zone)?.ceilings.find(({ until }) => instant < until);
  return Math.min(zone.offsetAt(instant), ceiling?.offset ?? Number.POSITIVE_INFINITY);
}

export function seasonAt(zone: TimeZone, instant: Exact): Season {
  return standardOffsetAt(zone, instant) < zone.offsetAt(instant) ? 'summer' : 'standard';
}

/** Such as `PST` or `Pacific Time`. A zone that is only an offset has no name. */
export function zoneName(zone: TimeZone, season: Season, length: NameLength): string | undefined {
  const names = regionOf(zone)?.names;
  if (!names && zone.id.includes('/')) throw notImplemented(`the name of the time zone ${zone.id}`);
  return names?.[2 * SEASONS.indexOf(season) + Number(length === 'short')];
}

export function zonesByName(): ReadonlyMap<string, NamedZone> {
  return table().namedZones;
}

/** The zone that `DateTimeFormatter` takes an id, an offset or perhaps a name for, in any case. */
export function zoneIdOfText(text: string, readsNames: boolean): string {
  const key = text.toLowerCase();
  // Java takes IST for Iceland's summer time, which nobody who writes it means.
  if (readsNames && key === 'ist') return 'Asia/Kolkata';
  const named = readsNames ? table().namedZones.get(key)?.zoneId : undefined;
  return named ?? table().ids.get(key) ?? text.toUpperCase();
}

export function regionIds(): string[] {
  return [...table().regions.keys()];
}

/** The long or the short names of all zones. */
export function zoneNames(length: NameLength): string[] {
  const lines = new Set([...table().regions.values()].map(({ names }) => names));
  return [...new Set([...lines].flatMap((names) => names.filter((_, at) => at % 2 === Number(length === 'short'))))];
}
