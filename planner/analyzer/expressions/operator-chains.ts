import type { Expr, Variable } from '../../../expressions/expression.js';
import { call, NULL_EXPRESSION } from '../../../parser/ast.js';
import { chainToTree, isConnective, type OperatorChain } from '../../../parser/operator-chains.js';
import type { ClauseResolver, ExprWithText } from '../scopes/scope.js';

const LINKS_PER_STEP = 16;
/**
 * The id of a step's parameter. Users' lambdas count from 0, and one id serves nested chains, since a step reads only
 * its own.
 */
const RUNNING_VALUE_ID = -1;

/**
 * Makes a long chain shallow. AND and OR take any number of terms. Other operators are not associative, so they are cut
 * into steps, each a lambda of the value so far.
 */
export function resolveChain({ first, links }: OperatorChain, resolver: ClauseResolver): ExprWithText {
  const last = links[links.length - 1];
  if (isConnective(last))
    return resolver.resolveWithText(call(last.name, [first, ...links.map(({ args }) => args[1])], last.span));
  const start = resolver.resolveWithText(chainToTree({ first, links: links.slice(0, LINKS_PER_STEP) }));
  const [args, texts]: [Expr[], ExprWithText['text'][]] = [[start.expr], [start.text]];
  let { type } = start.expr;
  let textSoFar = '';
  for (let at = LINKS_PER_STEP; at < links.length; at += LINKS_PER_STEP) {
    const running: Variable = { kind: 'Variable', id: RUNNING_VALUE_ID, name: 'value', type };
    const node = { ...NULL_EXPRESSION };
    const { expr: body, text } = resolver
      .within({ standIn: { node, expr: running, text: () => textSoFar } })
      .resolveWithText(chainToTree({ first: node, links: links.slice(at, at + LINKS_PER_STEP) }));
    type = body.type;
    args.push({ kind: 'Lambda', parameters: [running], body, type, runsOnce: true });
    texts.push(text);
  }
  return {
    expr: { kind: 'Call', name: 'operator chain', args, type, mode: resolver.context.mode, span: last.span },
    text() {
      for (const text of texts) textSoFar = text();
      return textSoFar;
    },
  };
}
