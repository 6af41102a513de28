/** Statements about variables and settings: DECLARE, SET, RESET and EXECUTE IMMEDIATE. */

import { sqlError, textOf } from '../../core/errors.js';
import { systemTimeZone } from '../../core/settings.js';
import { type ObjectName, selectOf } from '../ast.js';
import { wordOf } from '../lexer.js';
import { stringLiteral, unquoteName } from '../literals.js';
import type { Statement } from '../statements.js';
import { AnyToken, Identifier, Keyword, Token } from '../tokens.js';
import { afterParentheses, opensQuery, startsOperand } from './gates.js';
import type { Rules } from './rules.js';
import type { SqlParser } from './sql-parser.js';

type Uses = Pick<Rules, 'dataType' | 'expression' | 'objectName' | 'parenthesizedQuery' | 'selectItems' | 'string'>;
type Defines = Pick<Rules, 'declareVariables' | 'setting' | 'executeImmediate'>;

export function defineVariableRules($: SqlParser, rules: Uses): Defines {
  const declareVariables = $.RULE('declareVariables', (): Statement => {
    $.expect('DECLARE');
    const replace = $.accept('OR REPLACE');
    $.OPTION({
      GATE: () => $.at(Identifier, Identifier),
      DEF: () => $.choice({ 'VARIABLE|VAR': () => true }),
    });
    const names = $.SUBRULE(objectNames);
    const type = $.OPTION1({ GATE: () => !$.atWords('DEFAULT'), DEF: () => $.SUBRULE(rules.dataType) });
    const initial = $.OPTION2(() => $.choice({ '=|DEFAULT': () => $.SUBRULE(rules.expression) }));
    $.ACTION(() => {
      if (!type && !initial)
        throw sqlError(
          'INVALID_SQL_SYNTAX.VARIABLE_TYPE_OR_DEFAULT_REQUIRED',
          'A variable needs a type or a DEFAULT.',
          names[0].span,
        );
    });
    return { kind: 'DeclareVariables', names, replace, type, initial };
  });

  const objectNames = $.RULE('objectNames', (): ObjectName[] => $.listOf(() => $.SUBRULE(rules.objectName)));

  const variableAssignments = $.RULE(
    'variableAssignments',
    (): Statement =>
      $.OR<Statement>([
        {
          ALT: () => {
            const names = $.inParentheses(() => $.SUBRULE(objectNames));
            $.CONSUME(Token.Equals);
            return { kind: 'SetVariables', names, query: $.SUBRULE(rules.parenthesizedQuery) };
          },
        },
        {
          ALT: () => {
            const names: ObjectName[] = [];
            const items = $.listOf(() => {
              names.push($.SUBRULE(rules.objectName));
              $.CONSUME1(Token.Equals);
              return { expression: $.SUBRULE(rules.expression) };
            });
            return { kind: 'SetVariables', names, query: selectOf(items) };
          },
        },
      ]),
  );

  const setting = $.RULE(
    'setting',
    (isInScript: boolean): Statement =>
      $.OR<Statement>({
        IGNORE_AMBIGUITIES: true,
        DEF: [
          {
            GATE: () =>
              /^VAR(?:IABLE)?$/.test($.peekWord(2))
                ? startsOperand($, 3)
                : isInScript && !/^(?:SPARK \.|TSQL \.|TIME ZONE)$/.test(`${$.peekWord(2)} ${$.peekWord(3)}`),
            ALT: () => {
              $.expect('SET');
              $.OPTION({
                GATE: () => startsOperand($, 2),
                DEF: () => $.choice({ 'VARIABLE|VAR': () => true }),
              });
              return $.SUBRULE(variableAssignments);
            },
          },
          {
            GATE: () => $.atWords('SET TIME ZONE'),
            ALT: () => $.choice({ 'SET TIME ZONE': () => $.SUBRULE(timeZone) }),
          },
          {
            GATE: () => $.atWords('SET CATALOG') && startsOperand($, 3),
            ALT: () => {
              $.expect('SET CATALOG');
              const name = $.OR1<ObjectName>([
                { ALT: () => $.SUBRULE(rules.objectName) },
                { ALT: () => ({ kind: 'Name', parts: [$.SUBRULE(rules.string)] }) },
              ]);
              return { kind: 'Use', name, isCatalog: true };
            },
          },
          { ALT: () => $.SUBRULE(rawSetting) },
        ],
      }),
  );

  const timeZone = $.RULE('timeZone', (): Statement => {
    const first = $.mark();
    const zone = $.OPTION(() => $.SUBRULE(rules.expression));
    return $.ACTION(() => {
      if (wordOf(first) === 'LOCAL') return { kind: 'SetTimeZone', zone: stringLiteral(systemTimeZone()) };
      const isValid =
        zone?.kind === 'Interval' ||
        zone?.kind === 'Parameter' ||
        (zone?.kind === 'Literal' && zone.type.kind === 'string');
      if (!isValid)
        throw sqlError(
          'INVALID_SET_SYNTAX',
          'SET TIME ZONE takes a string, an interval or LOCAL.',
          $.spanFrom(zone?.span),
        );
      return { kind: 'SetTimeZone', zone };
    });
  });

  /** A setting's key and value are raw text, not SQL. */
  const rawSetting = $.RULE('rawSetting', (): Statement => {
    const verb = $.choice({ 'SET|RESET': (token) => token });
    $.MANY({ GATE: () => !$.at(Token.Semicolon), DEF: () => $.CONSUME(AnyToken) });
    return $.ACTION((): Statement => {
      const kind = verb.tokenType === Keyword.SET ? 'Set' : 'Reset';
      const text = textOf($.spanFrom(verb)).slice(verb.image.length).trim();
      if (text === '') return { kind };
      const [, key, value] = /^([\w.:]+|`(?:[^`]|``)+`)\s*(?:=\s*(.*))?$/s.exec(text) ?? [];
      if (key === undefined || (kind === 'Reset' && value !== undefined)) {
        const condition = kind === 'Set' ? 'INVALID_SET_SYNTAX' : 'INVALID_RESET_COMMAND_FORMAT';
        throw sqlError(condition, 'Write SET, SET key, SET key=value, RESET or RESET key.', $.spanFrom(verb));
      }
      return kind === 'Set'
        ? { kind, key: unquoteName(key), value: value && unquoteName(value) }
        : { kind, key: unquoteName(key) };
    });
  });

  const executeImmediate = $.RULE('executeImmediate', (): Statement => {
    $.expect('EXECUTE IMMEDIATE');
    const sql = $.SUBRULE(rules.expression);
    const into = $.clause('INTO', () => $.SUBRULE(objectNames));
    const using = $.clause('USING', () =>
      $.OR({
        IGNORE_AMBIGUITIES: true,
        DEF: [
          {
            GATE: () => !opensQuery($, 1) && ['', ';'].includes($.peekWord(afterParentheses($, 1))),
            ALT: () => $.inParentheses(() => $.SUBRULE(rules.selectItems)),
          },
          { ALT: () => $.SUBRULE1(rules.selectItems) },
        ],
      }),
    );
    return { kind: 'ExecuteImmediate', sql, into, using: using ?? [] };
  });

  return { declareVariables, setting, executeImmediate };
}
