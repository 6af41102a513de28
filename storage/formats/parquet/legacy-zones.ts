/**
 * Time zones before 1900, as Spark's legacy timestamps have them. Java's old API kept a zone at one standard offset
 * until then, while the new one follows its local mean time. Spark converts between the two by the zone rules of 2021,
 * whatever has been revised since.
 */

import { daysFromCivil, MICROS_PER_DAY, MICROS_PER_SECOND, microsOfDays } from '../../../core/calendar.js';
import type { Exact } from '../../../core/exact.js';
import { add, subtract } from '../../../core/exact.js';
import type { TimeZone } from '../../../core/time-zone.js';
import { timeZone } from '../../../core/time-zone.js';

/** Converts between instants and wall-clock times. A time that occurred twice is taken for the later instant. */
type ZoneHistory = Readonly<{ toLocal(instant: Exact): Exact; toInstant(local: Exact): Exact }>;

/** `standardOffset` is that of the old API, in microseconds. */
export type LegacyZone = ZoneHistory & Readonly<{ standardOffset: number }>;

/** In hours, for the zones where it is not the lower of the offsets in January and July of 2021. */
const STANDARD_OFFSETS = new Map([
  ['Africa/Casablanca', 0],
  ['Africa/El_Aaiun', 0],
  ['Antarctica/Casey', 11],
  ['Antarctica/Vostok', 6],
]);

/** A zone's first offset in seconds, and then each date at whose midnight it took another. */
type Offsets = readonly [first: number, ...changes: (readonly [date: string, offset: number])[]];

const CENTRAL_AFRICA = ['Blantyre', 'Bujumbura', 'Gaborone', 'Harare', 'Kigali', 'Lubumbashi', 'Lusaka', 'Maputo'];

/** The zones whose history before 1900 was different in 2021. */
const REVISED_ZONES = new Map<string, Offsets>([
  ...CENTRAL_AFRICA.map((city): [string, Offsets] => [`Africa/${city}`, [7820]]),
  ['America/Matamoros', [-24_000]],
  ['America/Nipigon', [-21_184, ['1895-01-01', -18_000]]],
  ['America/Rainy_River', [-22_696, ['1895-01-01', -21_600]]],
  ['America/Thunder_Bay', [-21_420, ['1895-01-01', -21_600]]],
  ['America/Yellowknife', [0]],
  ['Antarctica/Vostok', [21_020]],
  ['Asia/Choibalsan', [27_480]],
  ['Asia/Manila', [-57_360, ['1844-12-31', 29_040], ['1899-05-11', 28_800]]],
  ['Europe/Uzhgorod', [5352, ['1890-10-01', 3600]]],
  ['Europe/Zaporozhye', [8440, ['1880-01-01', 8400]]],
  ['WET', [0]],
  ['CET', [3600]],
  ['MET', [3600]],
  ['EET', [7200]],
  ['EST5EDT', [-18_000]],
  ['CST6CDT', [-21_600]],
  ['MST7MDT', [-25_200]],
  ['PST8PDT', [-28_800]],
]);

function historyOfOffsets([first, ...changes]: Offsets): ZoneHistory {
  const offsets = [first, ...changes.map(([, offset]) => offset)].map((seconds) => seconds * MICROS_PER_SECOND);
  const instants = changes.map(([date], index) => Date.parse(date) * 1000 - offsets[index]);
  return {
    toLocal: (instant) => add(instant, offsets[1 + instants.findLastIndex((change) => instant >= change)]),
    toInstant: (local) =>
      subtract(local, offsets[1 + instants.findLastIndex((change, index) => local >= change + offsets[index + 1])]),
  };
}

function historyOfZone(zone: TimeZone): ZoneHistory {
  return {
    toLocal: (instant) => zone.toLocal(instant),
    toInstant: (local) => zone.toInstant(local, zone.offsetAt(add(local, MICROS_PER_DAY))),
  };
}

export function legacyZone(id: string): LegacyZone {
  const [zone, revised, hours] = [timeZone(id), REVISED_ZONES.get(id), STANDARD_OFFSETS.get(id)];
  const offsetIn = (month: number): number => zone.offsetAt(microsOfDays(daysFromCivil(2021, month, 1)));
  const seconds = hours === undefined ? Math.min(offsetIn(1), offsetIn(7)) : hours * 3600;
  return {
    ...(revised ? historyOfOffsets(revised) : historyOfZone(zone)),
    standardOffset: seconds * MICROS_PER_SECOND,
  };
}
