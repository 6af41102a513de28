import type { IToken, ParserMethod } from 'chevrotain';
import { MismatchedTokenException } from 'chevrotain';
import type { DeclaredType } from '../../core/declared-types.js';
import type { Source } from '../../core/errors.js';
import { isUnitWord } from '../../text/interval-parser.js';
import type { Expression, Relation, SelectItem } from '../ast.js';
import type { Statement } from '../statements.js';
import { Identifier, Keyword, Token } from '../tokens.js';
import { features } from './base.js';
import { ScriptGrammar } from './script.js';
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

/** Whole statements, and the parts that are also read alone. */
export class StatementGrammar extends ScriptGrammar {
  /** `validate` checks the grammar itself, which is slow and so is left to tests. */
  constructor(validate = false) {
    super(validate);
    this.performSelfAnalysis();
  }

  /** `tokens` must not be empty. */
  parse<T>(source: Source, tokens: IToken[], rule: ParserMethod<[], T>): T {
    this.source = source;
    this.labels = [];
    this.depths.clear();
    this.input = tokens;
    const result = rule.call(this);
    const [error] = this.errors;
    if (!error) return result;
    const expected =
      error instanceof MismatchedTokenException ? /type --> '?(\w+)/.exec(error.message)?.[1] : undefined;
    throw this.syntaxError(error.token, tokens[tokens.length - 1], expected && describeToken(expected));
  }

  readonly wholeStatement = this.RULE('wholeStatement', (): Statement => {
    const statement = this.SUBRULE(this.statement, { ARGS: [false] });
    this.MANY(() => this.CONSUME(Token.Semicolon));
    return statement;
  });

  readonly wholeQuery = this.RULE('wholeQuery', (): Relation => this.SUBRULE(this.query));

  readonly wholeExpression = this.RULE('wholeExpression', (): Expression => this.SUBRULE(this.expression));

  readonly wholeItem = this.RULE('wholeItem', (): SelectItem => this.SUBRULE(this.selectItem));

  /** A type, or a list of columns with their types. */
  readonly wholeSchema = this.RULE(
    'wholeSchema',
    (): DeclaredType =>
      this.OR<DeclaredType>({
        IGNORE_AMBIGUITIES: true,
        DEF: [
          {
            GATE: () =>
              this.at(Identifier, Token.Colon) ||
              (this.at(Identifier, Identifier) && !(this.atWords('INTERVAL') && isUnitWord(this.word(2)))),
            ALT: () => {
              const fields = this.SUBRULE(this.fields);
              return this.ACTION(() => declaredStruct(fields));
            },
          },
          { ALT: () => this.SUBRULE(this.declaredType) },
        ],
      }),
  );

  protected statement = this.RULE('statement', (isInScript: boolean): Statement => {
    const first = this.mark();
    this.refuse(UNIMPLEMENTED_STATEMENTS);
    this.enter('statement');
    const statement = this.OR<Statement>([
      { ALT: () => this.SUBRULE(this.queryOrInsert) },
      { ALT: () => this.SUBRULE(this.create) },
      { ALT: () => this.SUBRULE(this.modification) },
      { ALT: () => this.SUBRULE(this.drop) },
      { ALT: () => this.SUBRULE(this.upkeep) },
      { ALT: () => this.SUBRULE(this.use) },
      { ALT: () => this.SUBRULE(this.show) },
      { ALT: () => this.SUBRULE(this.describe) },
      { ALT: () => this.SUBRULE(this.explain) },
      { ALT: () => this.SUBRULE(this.declareVariables) },
      { ALT: () => this.SUBRULE(this.setting, { ARGS: [isInScript] }) },
      { ALT: () => this.SUBRULE(this.executeImmediate) },
      { ALT: () => this.SUBRULE(this.block) },
    ]);
    return this.leave('statement', { ...statement, span: this.spanFrom(first) });
  });

  private explain = this.RULE('explain', (): Statement => {
    this.words('EXPLAIN');
    this.refuse(EXPLAIN_MODES);
    const analyze = this.accepts('ANALYZE');
    const extended = this.OPTION(() => this.choice({ EXTENDED: () => true, FORMATTED: () => false })) ?? false;
    return { kind: 'Explain', extended, analyze, statement: this.SUBRULE(this.statement, { ARGS: [false] }) };
  });
}

function describeToken(name: string): string {
  if (name in Keyword) return name;
  const pattern = Token[name as keyof typeof Token]?.PATTERN;
  return typeof pattern === 'string' ? `'${pattern}'` : name === 'Identifier' ? 'a name' : `a ${name.toLowerCase()}`;
}
