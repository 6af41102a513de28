/**
 * Predicates that look several tokens ahead without consuming any. The grammar itself looks only one token ahead, and
 * every keyword can also be a name, so its parts use these as gates to choose between alternatives.
 */

import { isUnitWord } from '../../text/interval-parser.js';
import { Identifier, Keyword, Token } from '../tokens.js';
import type { SqlParser } from './sql-parser.js';

const QUERY_WORDS = ['SELECT', 'WITH', 'VALUES', 'TABLE', 'FROM'];
const QUERY_CONTINUATIONS = ') UNION INTERSECT EXCEPT MINUS ORDER SORT CLUSTER DISTRIBUTE LIMIT OFFSET'.split(' ');
const OPERAND_ENDERS = [Token.Comma, Token.Close, Token.Dot, Token.Equals, Token.Semicolon, Keyword.FROM, Keyword.AS];

/** Words that begin the next clause, and so are not taken for an alias without AS. */
const CLAUSE_WORDS = new Set(
  `FROM WHERE GROUP HAVING WINDOW ORDER SORT CLUSTER DISTRIBUTE LIMIT OFFSET UNION INTERSECT EXCEPT MINUS JOIN INNER CROSS LEFT
  RIGHT FULL SEMI ANTI NATURAL ON USING LATERAL PIVOT UNPIVOT TABLESAMPLE DO FOR SELECT INSERT SET WHEN`.split(/\s+/),
);

/** Whether an operand can begin that far ahead. If not, the keyword before it is a column's name, as in `SELECT all, b`. */
export function startsOperand($: SqlParser, ahead: number): boolean {
  return $.peekWord(ahead) !== '' && !OPERAND_ENDERS.includes($.LA(ahead).tokenType);
}

/** Given an opening parenthesis that far ahead, the distance to the token after the one that closes it. */
export function afterParentheses($: SqlParser, ahead: number): number {
  let after = ahead + 1;
  for (let depth = 1; depth > 0 && $.peekWord(after) !== ''; after++)
    depth += Number($.LA(after).tokenType === Token.Open) - Number($.LA(after).tokenType === Token.Close);
  return after;
}

/** Whether the token that far ahead is a parenthesis that holds a query, rather than an expression, a join or names. */
export function opensQuery($: SqlParser, ahead: number): boolean {
  let inner = ahead;
  while ($.peekWord(inner) === '(') inner++;
  if (inner === ahead || !QUERY_WORDS.includes($.peekWord(inner)) || !startsOperand($, inner + 1)) return false;
  // `((SELECT 1) UNION …)` is a query, but `((SELECT 1) + 2)` is an expression.
  for (let open = inner - 1; open > ahead; open--)
    if (!QUERY_CONTINUATIONS.includes($.peekWord(afterParentheses($, open)))) return false;
  return true;
}

/** Whether a name, perhaps qualified, and an opening parenthesis come next. */
export function atCall($: SqlParser): boolean {
  let last = 1;
  while ($.peekWord(last + 1) === '.') last += 2;
  return $.at(Identifier) && $.peekWord(last + 1) === '(';
}

/** Whether the next token is an alias without AS. A clause's keyword is an alias only where its clause would be empty. */
export function atBareAlias($: SqlParser): boolean {
  return !CLAUSE_WORDS.has($.peekWord()) || ['', ',', ')', ';', 'FROM'].includes($.peekWord(2));
}

/** Whether an interval's amount and unit, such as `-1 DAY`, begin that far ahead. */
export function atIntervalPart($: SqlParser, ahead: number): boolean {
  const amount = $.peekWord(ahead) === '-' || $.peekWord(ahead) === '+' ? ahead + 1 : ahead;
  const { tokenType } = $.LA(amount);
  const unit = $.peekWord(amount + 1);
  return (
    (tokenType === Token.Number || tokenType === Token.String) && (isUnitWord(unit) || /^NANOSECONDS?$/.test(unit))
  );
}
