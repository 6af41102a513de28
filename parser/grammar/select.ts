/** One SELECT block: its hints, select list and clauses up to WINDOW. */

import { sqlError, textOf } from '../../core/errors.js';
import { type Hint, ONE_ROW, type Relation, type SelectItem } from '../ast.js';
import { Keyword, Token } from '../tokens.js';
import { atBareAlias, opensQuery, startsOperand } from './gates.js';
import type { Rules } from './rules.js';
import type { SqlParser } from './sql-parser.js';

type Uses = Pick<
  Rules,
  | 'aliasName'
  | 'expression'
  | 'expressionList'
  | 'fromClause'
  | 'groupingKeys'
  | 'identifier'
  | 'identifierList'
  | 'lateralView'
  | 'namedWindows'
  | 'setQuantifier'
>;
type Defines = Pick<Rules, 'selectItem' | 'selectItems' | 'select'>;

export function defineSelectRules($: SqlParser, rules: Uses): Defines {
  const selectItem = $.RULE('selectItem', (): SelectItem => {
    const expression = $.SUBRULE(rules.expression);
    const aliases = $.OPTION({
      GATE: () => $.at(Keyword.AS, Token.Open) || ($.at(Token.Open) && !opensQuery($, 1)),
      DEF: () => {
        $.accept('AS');
        return $.SUBRULE(rules.identifierList);
      },
    });
    const alias = $.OPTION1({ GATE: () => !aliases && atBareAlias($), DEF: () => $.SUBRULE(rules.aliasName) });
    return { expression, alias, aliases };
  });

  const selectItems = $.RULE('selectItems', (): SelectItem[] => $.listOf(() => $.SUBRULE(selectItem)));

  const select = $.RULE('select', (before: Relation | undefined): Relation => {
    const first = $.expect('SELECT');
    const hints: Hint[] = [];
    $.MANY(() => {
      $.CONSUME(Token.HintStart);
      $.AT_LEAST_ONE(() => {
        hints.push($.SUBRULE(hint));
        $.accept(',');
      });
      $.CONSUME(Token.Star);
      $.CONSUME(Token.Slash);
    });
    const distinct = $.OPTION({ GATE: () => startsOperand($, 2), DEF: () => $.SUBRULE(rules.setQuantifier) }) ?? false;
    const items = $.SUBRULE(selectItems);
    let from = $.OPTION1({ GATE: () => !before, DEF: () => $.SUBRULE(rules.fromClause) }) ?? before;
    $.MANY1({
      GATE: () => $.atWords('LATERAL VIEW'),
      DEF: () => {
        from = $.SUBRULE(rules.lateralView, { ARGS: [from ?? ONE_ROW] });
      },
    });
    $.ACTION(() => {
      // Any keyword can name a column, so `SELECT a, FROM t` has been read as a column FROM with the alias t.
      const { expression, alias } = items[items.length - 1];
      if (!from && alias && items.length > 1 && textOf(expression.span).toUpperCase() === 'FROM')
        throw sqlError('TRAILING_COMMA_IN_SELECT', 'Remove the comma before FROM.', expression.span);
    });
    const where = $.clause('WHERE', () => $.SUBRULE(rules.expression));
    const groupBy = $.clause('GROUP BY', () => $.SUBRULE(rules.groupingKeys));
    const having = $.clause('HAVING', () => $.SUBRULE1(rules.expression));
    const windows = $.clause('WINDOW', () => $.SUBRULE(rules.namedWindows)) ?? [];
    return {
      kind: 'Select',
      hints,
      distinct,
      items,
      from,
      where,
      groupBy,
      having,
      windows,
      span: $.spanFrom(first),
    };
  });

  const hint = $.RULE('hint', (): Hint => {
    const name = $.SUBRULE(rules.identifier);
    const args = $.OPTION(() => $.SUBRULE(rules.expressionList)) ?? [];
    return $.ACTION(() => ({
      name: name.toUpperCase(),
      targets: args.flatMap((arg) => (arg.kind === 'Name' ? [arg.parts] : [])),
    }));
  });

  return { selectItem, selectItems, select };
}
