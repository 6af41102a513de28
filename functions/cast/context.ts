/**
 * What the converters share: the description of a cast, and its failures, which throw in ANSI mode and give NULL
 * otherwise.
 */

import type { Condition } from '../../core/conditions.js';
import type { TimeZone } from '../../core/time-zone.js';
import { type DataType, typeSql } from '../../core/types.js';
import type { Value } from '../../core/values.js';
import { literalText } from '../../text/value-text.js';
import { failOrNull } from '../bodies.js';
import type { Mode } from '../declaration.js';

export type Cast = Readonly<{ from: DataType; to: DataType; mode: Mode; zone: TimeZone }>;

/** Converts a value that is not NULL. */
export type Converter = (value: never) => Value;

function fail({ from, to, mode, zone }: Cast, value: Value, condition: Condition, reason: string): null {
  return failOrNull(
    mode,
    condition,
    () => `${literalText(from, value, zone)} cannot be cast to ${typeSql(to)}: ${reason}. try_cast gives NULL instead.`,
  );
}

export function failMalformed(cast: Cast, value: Value): null {
  return fail(cast, value, 'CAST_INVALID_INPUT', 'it is malformed');
}

export function failOverflow(cast: Cast, value: Value): null {
  return fail(
    cast,
    value,
    cast.to.kind === 'decimal' ? 'NUMERIC_VALUE_OUT_OF_RANGE.WITH_SUGGESTION' : 'CAST_OVERFLOW',
    'it does not fit',
  );
}
