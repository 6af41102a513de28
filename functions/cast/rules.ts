/** Which explicit casts are allowed. ANSI mode and `try_cast` allow fewer than Spark's legacy mode. */

import { sqlError } from '../../core/errors.js';
import {
  type DataType,
  isDatetime,
  isIntegral,
  isNested,
  isNumeric,
  isUnitInterval,
  sameType,
  typeSql,
} from '../../core/types.js';
import { mayGiveNull } from '../coercion.js';
import type { Mode } from '../declaration.js';

function canCastNested(from: DataType, to: DataType, mode: Mode): boolean {
  if (from.kind === 'array' && to.kind === 'array') return canCast(from.element, to.element, mode);
  if (from.kind === 'map' && to.kind === 'map')
    return (
      canCast(from.key, to.key, mode) &&
      canCast(from.value, to.value, mode) &&
      (mode === 'ansi' || !mayGiveNull(from.key, to.key))
    );
  if (from.kind !== 'struct' || to.kind !== 'struct' || from.fields.length !== to.fields.length) return false;
  return from.fields.every((field, index) => canCast(field.type, to.fields[index].type, mode));
}

export function canCast(from: DataType, to: DataType, mode: Mode): boolean {
  if (sameType(from, to) || to.kind === 'string') return true;
  const isLegacy = mode === 'legacy';
  const takesNumber = isNumeric(to) || to.kind === 'boolean' || to.kind === 'timestamp';
  switch (from.kind) {
    case 'void':
      return true;
    case 'string':
      return !isNested(to) && to.kind !== 'void';
    case 'boolean':
      return isNumeric(to) || (isLegacy && to.kind === 'timestamp');
    case 'tinyint':
    case 'smallint':
    case 'int':
    case 'bigint':
      return takesNumber || isUnitInterval(to) || (isLegacy && to.kind === 'binary');
    case 'decimal':
      return takesNumber || isUnitInterval(to);
    case 'float':
    case 'double':
      return takesNumber;
    case 'date':
      return isDatetime(to) || (isLegacy && (isNumeric(to) || to.kind === 'boolean'));
    case 'timestamp':
      return isDatetime(to) || isNumeric(to) || (isLegacy && to.kind === 'boolean');
    case 'timestamp_ntz':
      return isDatetime(to);
    case 'year_month':
    case 'day_time':
      return to.kind === from.kind || isIntegral(to) || to.kind === 'decimal';
    case 'binary':
    case 'interval':
      return false;
    case 'array':
    case 'map':
    case 'struct':
      return canCastNested(from, to, mode);
  }
}

export function checkCast(from: DataType, to: DataType, mode: Mode): void {
  if (canCast(from, to, mode)) return;
  const isDateAndNumber = (from.kind === 'date' && isNumeric(to)) || (isNumeric(from) && to.kind === 'date');
  const worksWithoutAnsi = mode === 'ansi' && canCast(from, to, 'legacy');
  const reason = isDateAndNumber
    ? 'CAST_WITH_FUNC_SUGGESTION'
    : worksWithoutAnsi
      ? 'CAST_WITH_CONF_SUGGESTION'
      : 'CAST_WITHOUT_SUGGESTION';
  throw sqlError(
    `DATATYPE_MISMATCH.${reason}`,
    `${typeSql(from)} cannot be cast to ${typeSql(to)}${worksWithoutAnsi ? ' in ANSI mode' : ''}.`,
  );
}
