/**
 * Time windows for GROUP BY, which have nothing to do with OVER. Sliding windows overlap, so `window` is a generator
 * that repeats a row for each window that holds it. `session_window` gives each row its own span, and the planner
 * merges those that overlap.
 */

import { microsOfDays } from '../../core/calendar.js';
import { sqlError } from '../../core/errors.js';
import type { Exact } from '../../core/exact.js';
import { abs, add, divideFloor, multiply, subtract } from '../../core/exact.js';
import type { CalendarInterval } from '../../core/intervals.js';
import { addInterval } from '../../core/intervals.js';
import type { DataType } from '../../core/types.js';
import {
  arrayOf,
  BIGINT,
  CALENDAR_INTERVAL,
  childTypes,
  isIntegral,
  isTimestamp,
  STRING,
  structOf,
  TIMESTAMP,
} from '../../core/types.js';
import type { Value } from '../../core/values.js';
import { parseCalendarInterval } from '../../text/interval-parser.js';
import type { Argument } from '../declaration.js';
import { generatorFunction } from '../declaration.js';
import { ANY_TIMESTAMP, oneOf, only, plainFunction, typeMismatch } from '../signatures.js';
import { checkTimestamp, zoneFor } from './intervals.js';

const SPAN = structOf({ start: TIMESTAMP, end: TIMESTAMP });
/** A limit on the windows that hold one row. More than this is almost certainly a wrong unit in the slide. */
const MAX_WINDOWS = 1_000_000;

function spanOf([time]: readonly DataType[]): DataType {
  return time.kind === 'timestamp_ntz' ? structOf({ start: time, end: time }) : SPAN;
}

/** The microseconds of a constant: text such as `'5 minutes'`, an interval or an integer. */
function parseDuration({ type, constant: value }: Argument): Exact {
  if (isIntegral(type) || type.kind === 'day_time') return value as Exact;
  const interval =
    typeof value === 'string'
      ? parseCalendarInterval(value)
      : type.kind === 'interval'
        ? (value as CalendarInterval)
        : null;
  if (!interval) throw sqlError('CANNOT_PARSE_INTERVAL', "A window's duration must be a constant such as '5 minutes'.");
  if (interval[0] !== 0) throw sqlError('INVALID_PARAMETER_VALUE', "A window's duration cannot be in months or years.");
  return microsOfDays(interval[1], Number(interval[2]));
}

export const TIME_WINDOW_FUNCTIONS = [
  generatorFunction({
    name: 'window',
    parameters: ['timeColumn', 'windowDuration', 'slideDuration?', 'startTime?'],
    doc: 'For GROUP BY: a struct of the start and end of each time window that holds `timeColumn`. A window starts every `slideDuration`, by default `windowDuration`, counted from `startTime` after the start of 1970.',
    examples: {
      "window.start FROM VALUES (TIMESTAMP '2024-01-01 10:07:00') t(at) GROUP BY window(at, '5 minutes')":
        '2024-01-01 10:05:00',
    },
    constantArguments: [1, 2, 3],
    expand: (make, [time, ...given], site) => {
      const [duration, slide = duration, offset = 0] = site.args.slice(1, given.length + 1).map(parseDuration);
      if (duration <= 0 || slide <= 0) throw typeMismatch(site, 'VALUE_OUT_OF_RANGE', 'its durations must be positive');
      if (slide > duration || abs(offset) >= slide || Number(duration) / Number(slide) > MAX_WINDOWS)
        throw typeMismatch(
          site,
          'PARAMETER_CONSTRAINT_VIOLATION',
          'its offset must be below its slide, and that at most its duration',
        );
      const instant = time.type.kind === 'struct' ? make.call('window_time', time) : time;
      const collection = make.call(
        'time windows',
        instant,
        ...[duration, slide, offset].map((micros) => make.literal(BIGINT, micros)),
      );
      return { collection, columns: ['window'], spreadsFields: false };
    },
  }),
  plainFunction({
    name: 'time windows',
    parameters: ['timestamp', 'duration', 'slide', 'offset'],
    doc: 'The windows that hold a timestamp, the latest first.',
    examples: { "count(*) FROM (SELECT window(TIMESTAMP '2024-01-01 10:07:00', '10 minutes', '5 minutes'))": '2' },
    takes: [ANY_TIMESTAMP, BIGINT, BIGINT, BIGINT],
    returns: (types) => arrayOf(spanOf(types)),
    body: (time: Exact, duration: Exact, slide: Exact, offset: Exact) => {
      const windows: Value[] = [];
      const latest = add(multiply(divideFloor(subtract(time, offset), slide), slide), offset);
      for (let start = latest; add(start, duration) > time; start = subtract(start, slide))
        windows.push([start, add(start, duration)].map(checkTimestamp));
      return windows;
    },
  }),
  plainFunction({
    name: 'session_window',
    parameters: ['timeColumn', 'gapDuration'],
    doc: "For GROUP BY: a struct of the start and end of a row's session, which lasts until no row has come for `gapDuration`.",
    examples: {
      "count(*) FROM VALUES (TIMESTAMP '2024-01-01 10:00:00'), (TIMESTAMP '2024-01-01 10:04:00') t(at) GROUP BY session_window(at, '5 minutes')":
        '2',
    },
    takes: [ANY_TIMESTAMP, oneOf(STRING, CALENDAR_INTERVAL)],
    returns: spanOf,
    implement:
      ({ args: [{ type }], zone }) =>
      (time: Exact, gap: string | CalendarInterval) => {
        const interval = typeof gap === 'string' ? parseCalendarInterval(gap) : gap;
        return interval && [time, checkTimestamp(addInterval(time, interval, zoneFor(type, zone)))];
      },
  }),
  plainFunction({
    name: 'window_time',
    parameters: ['windowColumn'],
    doc: 'The last microsecond of a time window.',
    examples: {
      "window_time(window) FROM (SELECT window(TIMESTAMP '2024-01-01 10:07:00', '1 hour'))":
        '2024-01-01 10:59:59.999999',
    },
    takes: [
      only(
        'a window',
        (type) => type.kind === 'struct' && type.fields.length === 2 && isTimestamp(type.fields[1].type),
      ),
    ],
    returns: ([window]) => childTypes(window)[1],
    body: ([, end]: (Exact | null)[]) => (end === null ? null : subtract(end, 1)),
  }),
];
