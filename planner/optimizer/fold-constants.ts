import { TsqlError } from '../../core/errors.js';
import { evaluateConstant } from '../../expressions/evaluator.js';
import { isInstance, literal, operandsOf } from '../../expressions/expression.js';
import { expressionRule } from './rule.js';

/**
 * Evaluates calls and casts whose arguments are all literals. One that fails is left in place, because `CASE WHEN x > 0
 * THEN 1 / 0 END` is an error only if a row reaches that branch.
 */
export const foldConstants = expressionRule('foldConstants', (expr, zone) => {
  if (
    (expr.kind !== 'Call' && expr.kind !== 'Cast') ||
    isInstance(expr) ||
    !operandsOf(expr).every((operand) => operand.kind === 'Literal')
  )
    return expr;
  try {
    return literal(expr.type, evaluateConstant(expr, zone));
  } catch (error) {
    if (error instanceof TsqlError) return expr;
    throw error;
  }
});
