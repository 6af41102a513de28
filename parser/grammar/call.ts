import type { ParserMethod } from 'chevrotain';
import { sqlError, textOf } from '../../core/errors.js';
import type { Call, ComputedName, Expression, ObjectName } from '../ast.js';
import { call } from '../ast.js';
import { wordOf } from '../lexer.js';
import { stringLiteral } from '../literals.js';
import { AnyToken, Identifier, Keyword, Token } from '../tokens.js';
import { features } from './base.js';
import { IntervalGrammar } from './interval.js';

const TRIM_FUNCTIONS = new Map(Object.entries({ BOTH: 'trim', LEADING: 'ltrim', TRAILING: 'rtrim' }));
const UNIT_FUNCTIONS = new Map([
  ...['TIMESTAMPADD', 'DATEADD', 'DATE_ADD'].map((name) => [name, 'timestampadd'] as const),
  ...['TIMESTAMPDIFF', 'DATEDIFF', 'DATE_DIFF', 'TIMEDIFF'].map((name) => [name, 'timestampdiff'] as const),
]);
const DATETIME_UNITS = 'YEAR QUARTER MONTH WEEK DAY DAYOFYEAR HOUR MINUTE SECOND MILLISECOND MICROSECOND'.split(' ');
const TABLE_ARGUMENTS = features({ 'TABLE (': 'tables as arguments' });

/** `timestampadd(DAY, 1, t)` and its like name their unit by a keyword. */
function withUnitArgument(node: Call): Call {
  const name = UNIT_FUNCTIONS.get(node.name.toUpperCase());
  const [unit, ...rest] = node.args;
  if (!name || node.args.length !== 3) return node;
  if (unit.kind === 'Literal' && unit.type.kind === 'string')
    throw sqlError(
      'INVALID_PARAMETER_VALUE.DATETIME_UNIT',
      `The unit of ${node.name} must be a bare word: ${DATETIME_UNITS.join(', ')}.`,
      unit.span,
    );
  const isUnit = unit.kind === 'Name' && DATETIME_UNITS.includes(textOf(unit.span).toUpperCase());
  return isUnit ? { ...node, name: `unit ${name}`, args: [stringLiteral(textOf(unit.span)), ...rest] } : node;
}

/** Calls of functions, with their clauses, and the functions that have a syntax of their own. */
export abstract class CallGrammar extends IntervalGrammar {
  /** An expression without AND, OR or a predicate such as IN. */
  protected abstract value: ParserMethod<[number], Expression>;

  /** Whether the word stands between the next call's parentheses, and in no inner ones. */
  private callHas(word: string): boolean {
    for (let ahead = 3; this.word(ahead) !== ')' && this.word(ahead) !== ''; ) {
      if (this.word(ahead) === word && !(word === 'FROM' && this.word(ahead - 1) === 'DISTINCT')) return true;
      ahead = this.word(ahead) === '(' ? this.afterParentheses(ahead) : ahead + 1;
    }
    return false;
  }

  protected anyCall = this.RULE('anyCall', (): Expression => {
    const first = this.mark();
    const result = this.OR<Expression>({
      IGNORE_AMBIGUITIES: true,
      DEF: [
        { ALT: () => this.SUBRULE(this.cast) },
        { GATE: () => this.word(4) === 'FROM', ALT: () => this.SUBRULE(this.extract) },
        { GATE: () => this.callHas('FROM'), ALT: () => this.SUBRULE(this.trim) },
        { GATE: () => this.callHas('IN') && !this.callHas(','), ALT: () => this.SUBRULE(this.position) },
        { GATE: () => this.callHas('PLACING'), ALT: () => this.SUBRULE(this.overlay) },
        { GATE: () => this.word(this.afterParentheses(2)) !== '(', ALT: () => this.SUBRULE(this.computedName) },
        {
          GATE: () => /^SUBSTR(?:ING)?$/.test(this.word()) && (this.callHas('FROM') || this.callHas('FOR')),
          ALT: () => this.SUBRULE(this.substring),
        },
        { ALT: () => this.SUBRULE(this.functionCall) },
      ],
    });
    return { ...result, span: this.spanFrom(first) };
  });

  private cast = this.RULE(
    'cast',
    (): Expression =>
      this.choice({
        'CAST|TRY_CAST': ({ tokenType }) =>
          this.inParentheses(() => {
            const input = this.SUBRULE(this.expression);
            this.words('AS');
            return { kind: 'Cast', input, type: this.SUBRULE(this.dataType), isTry: tokenType === Keyword.TRY_CAST };
          }),
      }),
  );

  private extract = this.RULE('extract', (): Expression => {
    this.words('EXTRACT (');
    const field = this.OR([{ ALT: () => this.SUBRULE(this.identifier) }, { ALT: () => this.SUBRULE(this.string) }]);
    this.words('FROM');
    const input = this.SUBRULE(this.expression);
    this.words(')');
    return call('extract', [stringLiteral(field), input]);
  });

  private trim = this.RULE('trim', (): Expression => {
    this.words('TRIM (');
    const side = this.OPTION({ GATE: () => TRIM_FUNCTIONS.has(this.word()), DEF: () => this.CONSUME(Identifier) });
    const characters = this.OPTION1({ GATE: () => !this.atWords('FROM'), DEF: () => this.SUBRULE(this.expression) });
    this.words('FROM');
    const text = this.SUBRULE1(this.expression);
    this.words(')');
    return this.ACTION(() =>
      call(TRIM_FUNCTIONS.get(wordOf(side)) ?? 'trim', characters ? [characters, text] : [text]),
    );
  });

  private position = this.RULE('position', (): Expression => {
    this.words('POSITION (');
    const part = this.SUBRULE(this.value, { ARGS: [1] });
    this.words('IN');
    const text = this.SUBRULE1(this.value, { ARGS: [1] });
    this.words(')');
    return call('locate', [part, text]);
  });

  private overlay = this.RULE('overlay', (): Expression => {
    this.words('OVERLAY (');
    const args = [this.SUBRULE(this.expression)];
    this.words('PLACING');
    args.push(this.SUBRULE1(this.expression));
    this.words('FROM');
    args.push(this.SUBRULE2(this.expression));
    this.clause('FOR', () => args.push(this.SUBRULE3(this.expression)));
    this.words(')');
    return call('overlay', args);
  });

  private substring = this.RULE('substring', (): Expression => {
    this.CONSUME(Identifier);
    return this.inParentheses(() => {
      const args = [this.SUBRULE(this.expression)];
      this.choice({ ',|FROM': () => args.push(this.SUBRULE1(this.expression)) });
      this.clause('FOR', () => args.push(this.SUBRULE2(this.expression)));
      return call('substring', args);
    });
  });

  protected computedName = this.RULE('computedName', (): ComputedName => {
    const first = this.words('IDENTIFIER');
    return {
      kind: 'ComputedName',
      text: this.inParentheses(() => this.SUBRULE(this.expression)),
      span: this.spanFrom(first),
    };
  });

  protected objectName = this.RULE('objectName', (): ObjectName => {
    const first = this.mark();
    return this.OR<ObjectName>({
      IGNORE_AMBIGUITIES: true,
      DEF: [
        { GATE: () => this.at(Identifier, Token.Open), ALT: () => this.SUBRULE(this.computedName) },
        { ALT: () => ({ kind: 'Name', parts: this.SUBRULE(this.qualifiedName), span: this.spanFrom(first) }) },
      ],
    });
  });

  /** Whether it is DISTINCT. */
  protected setQuantifier = this.RULE('setQuantifier', (): boolean =>
    this.choice({ DISTINCT: () => true, ALL: () => false }),
  );

  /** An expression that may be given a name, as the field of a struct may. */
  protected fieldExpression = this.RULE('fieldExpression', (): Expression => {
    const first = this.mark();
    const input = this.SUBRULE(this.expression);
    const name = this.OPTION({
      GATE: () => this.at(Keyword.AS) || this.at(Identifier, Token.Comma) || this.at(Identifier, Token.Close),
      DEF: () => {
        this.accepts('AS');
        return this.SUBRULE(this.identifier);
      },
    });
    return name === undefined ? input : { kind: 'Aliased', input, name, span: this.spanFrom(first) };
  });

  private argument = this.RULE('argument', (isField: boolean): Expression => {
    const first = this.mark();
    this.refuse(TABLE_ARGUMENTS);
    return this.OR<Expression>({
      IGNORE_AMBIGUITIES: true,
      DEF: [
        {
          GATE: () => this.at(Identifier, Token.FatArrow),
          ALT: () => {
            const name = this.SUBRULE(this.identifier);
            this.CONSUME(Token.FatArrow);
            return { kind: 'NamedArgument', name, value: this.SUBRULE(this.expression), span: this.spanFrom(first) };
          },
        },
        { GATE: () => isField, ALT: () => this.SUBRULE(this.fieldExpression) },
        { ALT: () => this.SUBRULE1(this.expression) },
      ],
    });
  });

  /** A name and arguments. */
  protected bareCall = this.RULE('bareCall', (): Call => {
    const first = this.mark();
    const nameFrom = this.SUBRULE(this.objectName);
    const isPlain = this.ACTION(() => this.LA(0) === first && /^\w+$/.test(first.image));
    this.words('(');
    const distinct = this.OPTION({ GATE: () => this.startsOperand(2), DEF: () => this.SUBRULE(this.setQuantifier) });
    const args = this.OPTION1(() =>
      this.listOf(() => this.SUBRULE(this.argument, { ARGS: [this.ACTION(() => wordOf(first) === 'STRUCT')] })),
    );
    const ignoreNulls = this.OPTION2(() => this.SUBRULE(this.nullTreatment));
    this.words(')');
    return this.ACTION(() =>
      withUnitArgument({
        ...call(isPlain ? first.image : '', args ?? [], this.spanFrom(first)),
        ...(isPlain ? {} : { nameFrom }),
        distinct,
        ignoreNulls,
      }),
    );
  });

  private functionCall = this.RULE('functionCall', (): Expression => {
    const bare = this.SUBRULE(this.bareCall);
    const withinGroup = this.clause('WITHIN GROUP (', () => {
      this.words('ORDER BY');
      const items = this.SUBRULE(this.sortItems);
      this.CONSUME(Token.Close);
      return items;
    });
    const filter = this.clause('FILTER ( WHERE', () => {
      const condition = this.SUBRULE(this.expression);
      this.CONSUME1(Token.Close);
      return condition;
    });
    const ignoreNulls = this.OPTION({
      GATE: () => this.at(AnyToken, Keyword.NULLS),
      DEF: () => this.SUBRULE(this.nullTreatment),
    });
    const over = this.clause(
      'OVER',
      () => this.SUBRULE(this.window),
      () => this.startsOperand(2),
    );
    return { ...bare, withinGroup, filter, ignoreNulls: bare.ignoreNulls ?? ignoreNulls, over };
  });

  /** Whether NULLs are ignored. */
  private nullTreatment = this.RULE('nullTreatment', (): boolean =>
    this.choice({ 'IGNORE NULLS': () => true, 'RESPECT NULLS': () => false }),
  );
}
