import { type DeclaredType, declaredParts } from '../core/declared-types.js';
import { checkStringLength } from '../core/limits.js';
import type { Value } from '../core/values.js';
import { characters } from './like.js';

/** Fills each CHAR(n) string of a value with spaces up to its length. One that is longer stays whole. */
export function charPadder(declared: DeclaredType): (value: Value) => Value {
  const { type, isPadded, maxLength = 0, parts } = declared;
  if (isPadded)
    return (text) =>
      typeof text === 'string'
        ? text + ' '.repeat(Math.max(0, checkStringLength(maxLength) - characters(text).length))
        : text;
  if (!parts) return (value) => value;
  const padders = declaredParts(declared).map(charPadder);
  const padFields = (fields: Value): Value =>
    fields && (fields as Value[]).map((field, index) => padders[index](field));
  if (type.kind === 'struct') return padFields;
  return (items) => items && (items as Value[]).map(type.kind === 'map' ? padFields : padders[0]);
}
