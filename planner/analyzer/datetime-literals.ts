import { daysOfMicros, microsOfDays } from '../../core/calendar.js';
import type { DataType } from '../../core/types.js';
import type { Value } from '../../core/values.js';
import { trimBlanks } from '../../text/numbers.js';
import type { Context } from './context.js';

const DAYS_FROM_TODAY = new Map(Object.entries({ yesterday: -1, today: 0, tomorrow: 1 }));

/** The value of `epoch`, `now`, `today`, `yesterday` or `tomorrow`, which Spark reads in literals but not in data. */
export function specialDatetime(text: string, type: DataType, { now, zone }: Context): Value | undefined {
  const word = trimBlanks(text).toLowerCase();
  if (word === 'epoch') return 0;
  const shift = DAYS_FROM_TODAY.get(word);
  if (shift === undefined && word !== 'now') return undefined;
  const local = shift === undefined ? zone.toLocal(now) : microsOfDays(daysOfMicros(zone.toLocal(now)) + shift);
  if (type.kind === 'date') return daysOfMicros(local);
  return type.kind === 'timestamp' ? zone.toInstant(local, zone.offsetAt(now)) : local;
}
