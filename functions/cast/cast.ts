/**
 * Runs casts. `rules.ts` says which are allowed, and `converter` picks the conversion for a pair of types once, so that
 * no row tests a type.
 */

import { daysOfMicros, microsOfDays } from '../../core/calendar.js';
import { internalError, sqlError } from '../../core/errors.js';
import { type Exact, fitsBits } from '../../core/exact.js';
import {
  type DataType,
  INT,
  isDatetime,
  isFloating,
  isIntegral,
  isNumeric,
  isUnitInterval,
  sameType,
} from '../../core/types.js';
import type { Value } from '../../core/values.js';
import { valueFormatter } from '../../text/value-text.js';
import { inline } from '../bodies.js';
import { isLosslessWidening } from '../coercion.js';
import type { Implementation } from '../declaration.js';
import type { Cast, Converter } from './context.js';
import { fromString } from './from-string.js';
import { fromInterval, toInterval } from './intervals.js';
import { fromNumber } from './numbers.js';

function betweenDatetimes({ from, to, zone }: Cast): Converter {
  if (to.kind === 'date')
    return from.kind === 'timestamp' ? (instant: Exact) => daysOfMicros(zone.toLocal(instant)) : daysOfMicros;
  if (from.kind === 'timestamp') return (instant: Exact) => zone.toLocal(instant);
  return (value: Exact) => {
    const local = from.kind === 'date' ? microsOfDays(value as number) : value;
    const micros = to.kind === 'timestamp' ? zone.toInstant(local) : local;
    if (!fitsBits(micros, 64)) throw sqlError('ARITHMETIC_OVERFLOW', 'The date is outside the range of a timestamp.');
    return micros;
  };
}

function noCast({ from, to }: Cast): Error {
  return internalError(`No cast from ${from.kind} to ${to.kind}.`);
}

function betweenNested(cast: Cast): Converter {
  const { from, to } = cast;
  const part = (source: DataType, target: DataType): ((value: Value) => Value) => {
    const convert = converter({ ...cast, from: source, to: target });
    return (value) => (value === null ? null : convert(value as never));
  };
  if (from.kind === 'array' && to.kind === 'array') {
    const element = part(from.element, to.element);
    return (values: Value[]) => values.map(element);
  }
  if (from.kind === 'map' && to.kind === 'map') {
    const [key, value] = [part(from.key, to.key), part(from.value, to.value)];
    return (entries: Value[][]) => {
      const converted = entries.map((entry) => [key(entry[0]), value(entry[1])]);
      return converted.some((entry) => entry[0] === null) ? null : converted;
    };
  }
  if (from.kind !== 'struct' || to.kind !== 'struct') throw noCast(cast);
  const fields = from.fields.map((field, index) => part(field.type, to.fields[index].type));
  return (values: Value[]) => values.map((value, index) => fields[index](value));
}

/** Makes the function that converts one value. The cast must have passed `checkCast`. */
export function converter(cast: Cast): Converter {
  const { from, to, mode, zone } = cast;
  if (sameType(from, to) || from.kind === 'void') return (value: Value) => value;
  if (to.kind === 'string') return valueFormatter(from, zone, mode === 'legacy' ? 'legacy cast' : 'cast');
  if (isDatetime(from) && isDatetime(to)) return betweenDatetimes(cast);
  if (isNumeric(from)) return isUnitInterval(to) ? toInterval(cast, to) : fromNumber(cast);
  switch (from.kind) {
    case 'string':
      return fromString(cast);
    case 'boolean': {
      const convert = to.kind === 'timestamp' ? Number : fromNumber({ ...cast, from: INT });
      return (value: boolean) => convert(Number(value) as never);
    }
    case 'date':
      // Without ANSI mode a date can be cast to a number or a BOOLEAN, which always gives NULL.
      return () => null;
    case 'timestamp':
      return fromNumber(cast);
    case 'year_month':
    case 'day_time':
      return isUnitInterval(to) ? toInterval(cast, to) : fromInterval(cast, from);
    case 'array':
    case 'map':
    case 'struct':
      return betweenNested(cast);
    case 'binary':
    case 'timestamp_ntz':
    case 'interval':
      throw noCast(cast);
  }
}

/** As `converter`, but a cast that leaves the JavaScript number as it is becomes inline code with no call. */
export function implementCast(cast: Cast): Implementation {
  const { from, to } = cast;
  if ((isIntegral(to) || isFloating(to)) && isLosslessWidening(from, to)) return inline((value) => value);
  if (from.kind === 'bigint' && to.kind === 'double')
    return inline((value) => `typeof ${value} === 'number' ? ${value} : Number(${value})`);
  return converter(cast);
}
