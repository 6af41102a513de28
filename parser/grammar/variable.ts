import { sqlError, textOf } from '../../core/errors.js';
import { systemTimeZone } from '../../core/settings.js';
import type { ObjectName } from '../ast.js';
import { selectOf } from '../ast.js';
import { wordOf } from '../lexer.js';
import { stringLiteral, unquoteName } from '../literals.js';
import type { Statement } from '../statements.js';
import { AnyToken, Identifier, Keyword, Token } from '../tokens.js';
import { InspectionGrammar } from './inspection.js';

/** Statements about variables and settings. */
export abstract class VariableGrammar extends InspectionGrammar {
  protected declareVariables = this.RULE('declareVariables', (): Statement => {
    this.words('DECLARE');
    const replace = this.accepts('OR REPLACE');
    this.OPTION({
      GATE: () => this.at(Identifier, Identifier),
      DEF: () => this.choice({ 'VARIABLE|VAR': () => true }),
    });
    const names = this.SUBRULE(this.objectNames);
    const type = this.OPTION1({ GATE: () => !this.atWords('DEFAULT'), DEF: () => this.SUBRULE(this.dataType) });
    const initial = this.OPTION2(() => this.choice({ '=|DEFAULT': () => this.SUBRULE(this.expression) }));
    this.ACTION(() => {
      if (!type && !initial)
        throw sqlError(
          'INVALID_SQL_SYNTAX.VARIABLE_TYPE_OR_DEFAULT_REQUIRED',
          'A variable needs a type or a DEFAULT.',
          names[0].span,
        );
    });
    return { kind: 'DeclareVariables', names, replace, type, initial };
  });

  private objectNames = this.RULE('objectNames', (): ObjectName[] => this.listOf(() => this.SUBRULE(this.objectName)));

  private assignments = this.RULE(
    'assignments',
    (): Statement =>
      this.OR<Statement>([
        {
          ALT: () => {
            const names = this.inParentheses(() => this.SUBRULE(this.objectNames));
            this.CONSUME(Token.Equals);
            return { kind: 'SetVariables', names, query: this.SUBRULE(this.parenthesizedQuery) };
          },
        },
        {
          ALT: () => {
            const names: ObjectName[] = [];
            const items = this.listOf(() => {
              names.push(this.SUBRULE(this.objectName));
              this.CONSUME1(Token.Equals);
              return { expression: this.SUBRULE(this.expression) };
            });
            return { kind: 'SetVariables', names, query: selectOf(items) };
          },
        },
      ]),
  );

  /** In a script, SET assigns variables unless it names one of Spark's settings or tsql's. */
  protected setting = this.RULE(
    'setting',
    (isInScript: boolean): Statement =>
      this.OR<Statement>({
        IGNORE_AMBIGUITIES: true,
        DEF: [
          {
            GATE: () =>
              /^VAR(?:IABLE)?$/.test(this.word(2))
                ? this.startsOperand(3)
                : isInScript && !/^(?:SPARK \.|TSQL \.|TIME ZONE)$/.test(`${this.word(2)} ${this.word(3)}`),
            ALT: () => {
              this.words('SET');
              this.OPTION({
                GATE: () => this.startsOperand(2),
                DEF: () => this.choice({ 'VARIABLE|VAR': () => true }),
              });
              return this.SUBRULE(this.assignments);
            },
          },
          {
            GATE: () => this.atWords('SET TIME ZONE'),
            ALT: () => this.choice({ 'SET TIME ZONE': () => this.SUBRULE(this.timeZone) }),
          },
          {
            GATE: () => this.atWords('SET CATALOG') && this.startsOperand(3),
            ALT: () => {
              this.words('SET CATALOG');
              const name = this.OR1<ObjectName>([
                { ALT: () => this.SUBRULE(this.objectName) },
                { ALT: () => ({ kind: 'Name', parts: [this.SUBRULE(this.string)] }) },
              ]);
              return { kind: 'Use', name, isCatalog: true };
            },
          },
          { ALT: () => this.SUBRULE(this.rawSetting) },
        ],
      }),
  );

  private timeZone = this.RULE('timeZone', (): Statement => {
    const first = this.mark();
    const zone = this.OPTION(() => this.SUBRULE(this.expression));
    return this.ACTION(() => {
      if (wordOf(first) === 'LOCAL') return { kind: 'SetTimeZone', zone: stringLiteral(systemTimeZone()) };
      const isValid =
        zone?.kind === 'Interval' ||
        zone?.kind === 'Parameter' ||
        (zone?.kind === 'Literal' && zone.type.kind === 'string');
      if (!isValid)
        throw sqlError(
          'INVALID_SET_SYNTAX',
          'SET TIME ZONE takes a string, an interval or LOCAL.',
          this.spanFrom(zone?.span),
        );
      return { kind: 'SetTimeZone', zone };
    });
  });

  /** A setting's key and value are raw text, not SQL. */
  private rawSetting = this.RULE('rawSetting', (): Statement => {
    const verb = this.choice({ 'SET|RESET': (token) => token });
    this.MANY({ GATE: () => !this.at(Token.Semicolon), DEF: () => this.CONSUME(AnyToken) });
    return this.ACTION((): Statement => {
      const kind = verb.tokenType === Keyword.SET ? 'Set' : 'Reset';
      const text = textOf(this.spanFrom(verb)).slice(verb.image.length).trim();
      if (text === '') return { kind };
      const [, key, value] = /^([\w.:]+|`(?:[^`]|``)+`)\s*(?:=\s*(.*))?$/s.exec(text) ?? [];
      if (key === undefined || (kind === 'Reset' && value !== undefined)) {
        const condition = kind === 'Set' ? 'INVALID_SET_SYNTAX' : 'INVALID_RESET_COMMAND_FORMAT';
        throw sqlError(condition, 'Write SET, SET key, SET key=value, RESET or RESET key.', this.spanFrom(verb));
      }
      return kind === 'Set'
        ? { kind, key: unquoteName(key), value: value && unquoteName(value) }
        : { kind, key: unquoteName(key) };
    });
  });

  protected executeImmediate = this.RULE('executeImmediate', (): Statement => {
    this.words('EXECUTE IMMEDIATE');
    const sql = this.SUBRULE(this.expression);
    const into = this.clause('INTO', () => this.SUBRULE(this.objectNames));
    const using = this.clause('USING', () =>
      this.OR({
        IGNORE_AMBIGUITIES: true,
        DEF: [
          {
            GATE: () => !this.opensQuery(1) && ['', ';'].includes(this.word(this.afterParentheses(1))),
            ALT: () => this.inParentheses(() => this.SUBRULE(this.selectItems)),
          },
          { ALT: () => this.SUBRULE1(this.selectItems) },
        ],
      }),
    );
    return { kind: 'ExecuteImmediate', sql, into, using: using ?? [] };
  });
}
