/** Literals whose value depends on the session: dates, timestamps, words such as `today`, and intervals. */

import { daysOfMicros, microsOfDays } from '../../../core/calendar.js';
import { sqlError, withSpan } from '../../../core/errors.js';
import { add } from '../../../core/exact.js';
import { spanningType } from '../../../core/intervals.js';
import { findTimeZone } from '../../../core/time-zone.js';
import { isBareTimestamp } from '../../../core/timestamp-type.js';
import type { DataType } from '../../../core/types.js';
import { CALENDAR_INTERVAL, intervalType, TIMESTAMP, typeSql } from '../../../core/types.js';
import type { Value } from '../../../core/values.js';
import type { Literal } from '../../../expressions/expression.js';
import { literal } from '../../../expressions/expression.js';
import { fitInterval } from '../../../functions/scalar/intervals.js';
import type * as Ast from '../../../parser/ast.js';
import { parseDate, parseDateAndTime, parseTimestamp } from '../../../text/datetimes.js';
import { trimBlanks } from '../../../text/numbers.js';
import type { Context } from '../context.js';

const DAYS_FROM_TODAY = new Map(Object.entries({ yesterday: -1, today: 0, tomorrow: 1 }));

/** The value of `epoch`, `now`, `today`, `yesterday` or `tomorrow`, which Spark reads in literals but not in data. */
export function specialDatetime(text: string, type: DataType, { now, zone }: Context): Value | undefined {
  const [, first = '', zoneName] = /^([a-z]+)\s*(.*)$/i.exec(trimBlanks(text)) ?? [];
  const word = first.toLowerCase();
  // A zone after the word must be a real one, and changes nothing.
  if (zoneName && (word === 'now' || !findTimeZone(zoneName))) return undefined;
  if (word === 'epoch') return 0;
  const shift = DAYS_FROM_TODAY.get(word);
  if (shift === undefined && word !== 'now') return undefined;
  const local = shift === undefined ? zone.toLocal(now) : microsOfDays(daysOfMicros(zone.toLocal(now)) + shift);
  if (type.kind === 'date') return daysOfMicros(local);
  return type.kind === 'timestamp' ? zone.toInstant(local, zone.offsetAt(now)) : local;
}

export function datetimeLiteral(
  { type: written, text, span }: Extract<Ast.Expression, { kind: 'TypedLiteral' }>,
  context: Context,
): Literal {
  // Text that names a zone is an instant, even where the word TIMESTAMP means a time without one.
  const bareType = parseDateAndTime(text)?.zone ? TIMESTAMP : context.timestampType;
  const type = isBareTimestamp(written) ? bareType : written;
  const zone = type.kind === 'timestamp' ? context.zone : undefined;
  const value =
    specialDatetime(text, type, context) ?? (type.kind === 'date' ? parseDate(text) : parseTimestamp(text, zone));
  if (value === null) throw sqlError('INVALID_TYPED_LITERAL', `'${text}' is not a valid ${typeSql(type)}.`, span);
  return literal(type, value);
}

export function intervalLiteral({ interval, units, span }: Ast.IntervalNode, { settings }: Context): Literal {
  if (settings.legacyIntervals) return literal(CALENDAR_INTERVAL, interval);
  const type = spanningType(units);
  if (intervalType(type.end).kind !== type.kind)
    throw sqlError(
      'INVALID_INTERVAL_FORMAT.INVALID_UNIT',
      'An interval cannot mix years or months with shorter units.',
      span,
    );
  const [months, days, micros] = interval;
  return literal(
    type,
    type.kind === 'year_month' ? months : withSpan(span, () => fitInterval(type, add(microsOfDays(days), micros))),
  );
}
