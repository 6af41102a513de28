/** The grammar's entry points, and the choice among all kinds of statement. */

import type { DeclaredType } from '../../core/declared-types.js';
import { isUnitWord } from '../../text/interval-parser.js';
import type { Expression, Relation, SelectItem } from '../ast.js';
import type { Statement } from '../statements.js';
import { Identifier, Token } from '../tokens.js';
import type { Rules } from './rules.js';
import { features, type SqlParser } from './sql-parser.js';
import { declaredStruct } from './type.js';

const UNIMPLEMENTED_STATEMENTS = features(
  Object.fromEntries(
    [
      ...'ADD ANALYZE CALL COMMENT CONVERT LIST LOAD MSCK REPAIR REPLACE RESTORE'.split(' '),
      ...['DATABASE', 'SCHEMA', 'NAMESPACE'].map((object) => `ALTER ${object}`),
    ].map((words) => [words, `${words} statements`]),
  ),
);
const EXPLAIN_MODES = features({ COST: 'EXPLAIN COST', CODEGEN: 'EXPLAIN CODEGEN' });

type Uses = Pick<
  Rules,
  | 'block'
  | 'create'
  | 'declareVariables'
  | 'declaredType'
  | 'describe'
  | 'drop'
  | 'executeImmediate'
  | 'expression'
  | 'fieldList'
  | 'maintenance'
  | 'modification'
  | 'query'
  | 'queryOrInsert'
  | 'selectItem'
  | 'setting'
  | 'show'
  | 'use'
>;
type Defines = Pick<
  Rules,
  'wholeStatement' | 'wholeQuery' | 'wholeExpression' | 'wholeItem' | 'wholeSchema' | 'statement'
>;

export function defineStatementRules($: SqlParser, rules: Uses): Defines {
  const wholeStatement = $.RULE('wholeStatement', (): Statement => {
    const parsed = $.SUBRULE(statement, { ARGS: [false] });
    $.MANY(() => $.CONSUME(Token.Semicolon));
    return parsed;
  });

  const wholeQuery = $.RULE('wholeQuery', (): Relation => $.SUBRULE(rules.query));

  const wholeExpression = $.RULE('wholeExpression', (): Expression => $.SUBRULE(rules.expression));

  const wholeItem = $.RULE('wholeItem', (): SelectItem => $.SUBRULE(rules.selectItem));

  const wholeSchema = $.RULE(
    'wholeSchema',
    (): DeclaredType =>
      $.OR<DeclaredType>({
        IGNORE_AMBIGUITIES: true,
        DEF: [
          {
            GATE: () =>
              $.at(Identifier, Token.Colon) ||
              ($.at(Identifier, Identifier) && !($.atWords('INTERVAL') && isUnitWord($.peekWord(2)))),
            ALT: () => {
              const fields = $.SUBRULE(rules.fieldList);
              return $.ACTION(() => declaredStruct(fields));
            },
          },
          { ALT: () => $.SUBRULE(rules.declaredType) },
        ],
      }),
  );

  const statement = $.RULE('statement', (isInScript: boolean): Statement => {
    const first = $.mark();
    $.refuse(UNIMPLEMENTED_STATEMENTS);
    $.enter('statement');
    const parsed = $.OR<Statement>([
      { ALT: () => $.SUBRULE(rules.queryOrInsert) },
      { ALT: () => $.SUBRULE(rules.create) },
      { ALT: () => $.SUBRULE(rules.modification) },
      { ALT: () => $.SUBRULE(rules.drop) },
      { ALT: () => $.SUBRULE(rules.maintenance) },
      { ALT: () => $.SUBRULE(rules.use) },
      { ALT: () => $.SUBRULE(rules.show) },
      { ALT: () => $.SUBRULE(rules.describe) },
      { ALT: () => $.SUBRULE(explain) },
      { ALT: () => $.SUBRULE(rules.declareVariables) },
      { ALT: () => $.SUBRULE(rules.setting, { ARGS: [isInScript] }) },
      { ALT: () => $.SUBRULE(rules.executeImmediate) },
      { ALT: () => $.SUBRULE(rules.block) },
    ]);
    return $.leave('statement', { ...parsed, span: $.spanFrom(first) });
  });

  const explain = $.RULE('explain', (): Statement => {
    $.expect('EXPLAIN');
    $.refuse(EXPLAIN_MODES);
    const analyze = $.accept('ANALYZE');
    const extended = $.OPTION(() => $.choice({ EXTENDED: () => true, FORMATTED: () => false })) ?? false;
    return { kind: 'Explain', extended, analyze, statement: $.SUBRULE(statement, { ARGS: [false] }) };
  });

  return { wholeStatement, wholeQuery, wholeExpression, wholeItem, wholeSchema, statement };
}
