import { BOOLEAN } from '../../core/types.js';
import { type Call, type Expr, hasSeparableTerms, isCall, literal } from '../../expressions/expression.js';
import { expressionRule } from './rule.js';

function isLiteral(expr: Expr, value: boolean): boolean {
  return expr.kind === 'Literal' && expr.constant === value;
}

/** Flattens AND and OR, and drops their constant terms. A NULL term has to stay, since it can make the result NULL. */
export const simplifyLogic = expressionRule('simplifyLogic', (expr) => {
  if (expr.kind !== 'Call' || (expr.name !== 'and' && expr.name !== 'or')) return expr;
  const decisive = expr.name === 'or';
  if (expr.args.some((term) => isLiteral(term, decisive))) return literal(BOOLEAN, decisive);
  const isNested = (term: Expr): term is Call => isCall(term, expr.name) && hasSeparableTerms(term);
  if (!expr.args.some((term) => isNested(term) || isLiteral(term, !decisive))) return expr;
  const args = expr.args
    .flatMap((term) => (isNested(term) ? term.args : [term]))
    .filter((term) => !isLiteral(term, !decisive));
  return args.length > 1 ? { ...expr, args } : (args[0] ?? literal(BOOLEAN, !decisive));
});
