/**
 * A CHAR(n) column holds strings that are filled with spaces, so what it is compared with is filled too. As in Spark, only
 * a column counts as CHAR, under any alias. A field of one, or any other expression over one, is a plain STRING.
 */

import type { Declaration } from '../../../core/declared-types.js';
import { STRING, sameType } from '../../../core/types.js';
import { evaluateConstant } from '../../../expressions/evaluator.js';
import { charLengthsOf, type Expr, isConstant, isVolatile, literal } from '../../../expressions/expression.js';
import { charPadder } from '../../../text/char-padding.js';
import { characters } from '../../../text/like.js';
import type { Context } from '../context.js';

const COMPARISONS = new Set(['=', '<', '<=', '>', '>=', '<=>', 'in']);

export function withPadding(expr: Expr, lengths: Declaration): Expr {
  const args = [expr, literal(STRING, JSON.stringify(lengths))];
  return { kind: 'Call', name: 'pad chars', args, type: expr.type, mode: 'ansi' };
}

/** The longer length wherever both are CHAR. */
function longer(left: Declaration, right: Declaration): Declaration {
  if (left.isPadded && right.isPadded) return (left.maxLength ?? 0) < (right.maxLength ?? 0) ? right : left;
  return left.parts ? { parts: left.parts.map((part, index) => longer(part, right.parts?.[index] ?? {})) } : {};
}

function isConstantText(expr: Expr): boolean {
  return (expr.type.kind === 'string' || expr.type.kind === 'void') && isConstant(expr) && !isVolatile(expr);
}

/** A call's arguments, padded to one length if it compares a CHAR column with constants, or with other CHAR columns. */
export function withCharPadding(name: string, args: readonly Expr[], { settings, zone }: Context): readonly Expr[] {
  if (!COMPARISONS.has(name)) return args;
  const column = args.slice(0, name === 'in' ? 1 : 2).find(charLengthsOf);
  if (!column) return args;
  const others = args.filter((arg) => arg !== column);
  const isWithColumns = others.every((arg) => charLengthsOf(arg) && sameType(arg.type, column.type));
  if (!isWithColumns && !(column.type.kind === 'string' && others.every(isConstantText))) return args;
  const operands = args.map((arg) => (charLengthsOf(arg) ? arg : literal(STRING, evaluateConstant(arg, zone))));
  const lengths = operands.map(
    (operand): Declaration =>
      operand.kind === 'Literal'
        ? { maxLength: characters(String(operand.constant ?? '')).length, isPadded: true }
        : (charLengthsOf(operand) ?? {}),
  );
  const common = lengths.reduce(longer);
  const pad = charPadder({ ...common, type: column.type });
  return operands.map((operand, index) => {
    if (operand.kind === 'Literal') return literal(STRING, pad(operand.constant));
    // A column that is long enough stays bare, so that the comparison can skip files.
    const isLongEnough = settings.readSideCharPadding && JSON.stringify(lengths[index]) === JSON.stringify(common);
    return isLongEnough ? operand : withPadding(operand, common);
  });
}
