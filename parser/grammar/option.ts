/** Key-value lists, as in OPTIONS, TBLPROPERTIES and `WITH (…)`, and the `USING format` clause. */

import type { Options } from '../ast.js';
import { unquoteString } from '../literals.js';
import type { DataSource } from '../statements.js';
import { Identifier, Token } from '../tokens.js';
import type { Rules } from './rules.js';
import type { SqlParser } from './sql-parser.js';

type Uses = Pick<Rules, 'formatName' | 'string'>;
type Defines = Pick<Rules, 'propertyList' | 'withOptions' | 'dataSource'>;

export function defineOptionRules($: SqlParser, rules: Uses): Defines {
  const propertyList = $.RULE(
    'propertyList',
    (): Options =>
      $.inParentheses(() =>
        $.listOf(() => {
          const key = $.OR([
            { ALT: () => $.SUBRULE(rules.formatName) },
            { ALT: () => unquoteString($.CONSUME(Token.String).image) },
          ]);
          $.accept('=');
          const value = $.OR1([
            { ALT: () => $.SUBRULE(rules.string) },
            { ALT: () => $.CONSUME(Token.Number).image },
            {
              GATE: () => $.peekWord() === 'TRUE' || $.peekWord() === 'FALSE',
              ALT: () => $.CONSUME(Identifier).image.toLowerCase(),
            },
          ]);
          return [key, value] as const;
        }),
      ),
  );

  const withOptions = $.RULE('withOptions', (): Options | undefined =>
    $.clause(
      'WITH',
      () => $.SUBRULE(propertyList),
      () => $.peekWord(2) === '(',
    ),
  );

  const dataSource = $.RULE('dataSource', (): DataSource => {
    const first = $.expect('USING');
    const format = $.SUBRULE(rules.formatName);
    return {
      format,
      options: $.clause('OPTIONS', () => $.SUBRULE(propertyList)) ?? [],
      span: $.spanFrom(first),
    };
  });

  return { propertyList, withOptions, dataSource };
}
