/** The types that the operands of binary operators are cast to, and the errors for operands that do not fit. */

import { asDecimalType } from '../../core/decimal.js';
import { type DataType, type DecimalType, DOUBLE, isNumeric } from '../../core/types.js';
import { operandType, widerType } from '../coercion.js';
import type { CallSite } from '../declaration.js';
import { listTypes, typeMismatch, typesOf } from '../signatures.js';

export type DecimalOperands = readonly [DecimalType, DecimalType];

/**
 * The operands' types as decimals, if one is a decimal and the other a decimal or an integer. Each keeps its own
 * precision.
 */
export function decimalOperands({ args: [left, right] }: CallSite): DecimalOperands | undefined {
  if (left.type.kind !== 'decimal' && right.type.kind !== 'decimal') return undefined;
  const first = asDecimalType(left.type.kind === 'void' ? right.type : operandType(left, right.type));
  const second = asDecimalType(right.type.kind === 'void' ? left.type : operandType(right, left.type));
  return first && second && [first, second];
}

export function operatorMismatch(site: CallSite, common: DataType | undefined): Error {
  const types = listTypes(typesOf(site));
  return common
    ? typeMismatch(site, 'BINARY_OP_WRONG_TYPE', `it does not apply to ${types}`)
    : typeMismatch(site, 'BINARY_OP_DIFF_TYPES', `its operands, ${types}, do not go together`);
}

/** The one numeric type that both operands of an arithmetic operator are cast to. */
export function expectCommonOperandType(site: CallSite): DataType {
  const [left, right] = typesOf(site).map((type) => (type.kind === 'string' && site.mode === 'legacy' ? DOUBLE : type));
  const common = widerType(left, right, site.mode);
  if (common?.kind === 'void') return DOUBLE;
  if (!common || !isNumeric(common)) throw operatorMismatch(site, common);
  return common;
}
