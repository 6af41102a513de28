/** LIKE ANY and LIKE ALL become an OR or an AND of plain LIKEs. */

import { isConstant } from '../../../expressions/expression.js';
import type * as Ast from '../../../parser/ast.js';
import { call } from '../../../parser/ast.js';
import type { ClauseResolver, ExprWithText } from '../scopes/scope.js';

export function resolveLikeList(
  { subject, patterns, needsAll, isNegated, ignoresCase, span }: Ast.LikeList,
  resolver: ClauseResolver,
): ExprWithText {
  const terms = patterns.map((pattern) => {
    const test = call(ignoresCase ? 'ilike' : 'like', [subject, pattern], span);
    return isNegated ? call('not', [test], span) : test;
  });
  const whole = resolver.resolveWithText(terms.length === 1 ? terms[0] : call(needsAll ? 'and' : 'or', terms, span));
  if (
    !patterns
      .map((pattern) => resolver.resolve(pattern))
      .every((pattern) => isConstant(pattern) && pattern.type.kind === 'string')
  )
    return whole;
  const text = (): string => {
    const input = resolver.resolveWithText(ignoresCase ? call('lower', [subject]) : subject).text();
    return `${isNegated ? 'not' : ''}like${needsAll ? 'all' : 'any'}(${input})`;
  };
  return { expr: whole.expr, text };
}
