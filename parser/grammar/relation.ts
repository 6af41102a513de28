import type { ParserMethod } from 'chevrotain';
import { sqlError } from '../../core/errors.js';
import type { Join, JoinType, ObjectName, Options, Relation, TableNode } from '../ast.js';
import { ANY_FORMAT, itemsOfRow } from '../ast.js';
import { Keyword } from '../tokens.js';
import { ReshapingGrammar } from './reshaping.js';

export const UNNAMED_SUBQUERY = '__auto_generated_subquery_name';

function checkLateral(join: Join): Join {
  if (!join.isLateral) return join;
  if (join.using === 'natural')
    throw sqlError('INCOMPATIBLE_JOIN_TYPES', 'A join cannot be both LATERAL and NATURAL.', join.span);
  if (join.using)
    throw sqlError('UNSUPPORTED_FEATURE.LATERAL_JOIN_USING', 'A LATERAL join takes ON, not USING.', join.span);
  if (join.type !== 'inner' && join.type !== 'left')
    throw sqlError('INVALID_LATERAL_JOIN_TYPE', 'A LATERAL join must be INNER, CROSS or LEFT OUTER.', join.span);
  return join;
}

/** The FROM clause. */
export abstract class RelationGrammar extends ReshapingGrammar {
  protected abstract query: ParserMethod<[], Relation>;

  protected from = this.RULE('from', (): Relation => {
    this.words('FROM');
    let result: Relation | undefined;
    this.listOf(() => {
      result = this.SUBRULE(this.joined, { ARGS: [result] });
    });
    this.MANY({
      GATE: () => this.atWords('LATERAL VIEW'),
      DEF: () => {
        result = this.SUBRULE(this.lateralView, { ARGS: [result as Relation] });
        this.ACTION(() => {
          if (this.atWords('PIVOT (') || this.atWords('UNPIVOT'))
            throw sqlError(
              `NOT_ALLOWED_IN_FROM.LATERAL_WITH_${this.word()}`,
              `LATERAL VIEW cannot be followed by ${this.word()}.`,
              this.spanOf(this.LA(1)),
            );
        });
      },
    });
    return result as Relation;
  });

  /** In Spark a comma binds like a JOIN, so the joins after it see the tables `before` it. */
  private joined = this.RULE('joined', (before: Relation | undefined): Relation => {
    const isLateral = this.SUBRULE(this.lateral);
    const first = this.SUBRULE(this.aliased);
    let result: Relation = before ? { kind: 'Join', left: before, right: first, type: 'inner', isLateral } : first;
    this.MANY(() => {
      const ARGS: [Relation] = [result];
      result = this.OR([
        { ALT: () => this.SUBRULE(this.join, { ARGS }) },
        { ALT: () => this.SUBRULE(this.pivot, { ARGS }) },
        { ALT: () => this.SUBRULE(this.unpivot, { ARGS }) },
      ]);
    });
    return result;
  });

  private lateral = this.RULE('lateral', (): boolean => {
    const isLateral = this.accepts('LATERAL');
    this.ACTION(() => {
      if (isLateral && !this.opensQuery(1) && (!this.atCall() || this.atWords('VALUES')))
        throw sqlError(
          'INVALID_SQL_SYNTAX.LATERAL_WITHOUT_SUBQUERY_OR_TABLE_VALUED_FUNC',
          'LATERAL needs a subquery or a table function.',
          this.spanOf(this.LA(1)),
        );
    });
    return isLateral;
  });

  private join = this.RULE('join', (left: Relation): Relation => {
    const first = this.mark();
    const isNatural = this.accepts('NATURAL');
    const isCross = this.ACTION(() => this.atWords('CROSS'));
    const type = this.OPTION(() => this.SUBRULE(this.joinType)) ?? 'inner';
    this.words('JOIN');
    const isLateral = this.SUBRULE(this.lateral);
    const right = this.SUBRULE(this.aliased);
    const on = this.clause(
      'ON',
      () => this.SUBRULE(this.expression),
      () => !isNatural,
    );
    const using = this.clause(
      'USING (',
      () => {
        const names = this.listOf(() => this.SUBRULE(this.identifier));
        this.words(')');
        return names;
      },
      () => !isNatural && !on,
    );
    return this.ACTION(() => {
      const span = this.spanFrom(first);
      if (isNatural && isCross)
        throw sqlError('INCOMPATIBLE_JOIN_TYPES', 'A join cannot be both NATURAL and CROSS.', span);
      return checkLateral({
        kind: 'Join',
        left,
        right,
        type,
        on,
        using: isNatural ? 'natural' : using,
        isLateral,
        span,
      });
    });
  });

  private joinType = this.RULE(
    'joinType',
    (): JoinType =>
      this.choice<JoinType>({
        'INNER|CROSS': () => 'inner',
        'LEFT SEMI|SEMI': () => 'semi',
        'LEFT ANTI|ANTI': () => 'anti',
        'LEFT OUTER|LEFT': () => 'left',
        'RIGHT OUTER|RIGHT': () => 'right',
        'FULL OUTER|FULL': () => 'full',
      }),
  );

  /** A table's name, or a path in quotes, whose format is `format`. */
  protected nameOrPath = this.RULE('nameOrPath', (format: string): ObjectName => {
    const first = this.mark();
    return this.OR<ObjectName>([
      { ALT: () => ({ kind: 'Name', parts: [format, this.SUBRULE(this.string)], span: this.spanFrom(first) }) },
      { ALT: () => this.SUBRULE(this.objectName) },
    ]);
  });

  protected withOptions = this.RULE('withOptions', (): Options | undefined =>
    this.clause(
      'WITH',
      () => this.SUBRULE(this.properties),
      () => this.word(2) === '(',
    ),
  );

  private table = this.RULE('table', (): Relation => {
    const name = this.SUBRULE(this.nameOrPath, { ARGS: [ANY_FORMAT] });
    const atTravel = (ahead: number): boolean =>
      /^(?:(?:SYSTEM_)?VERSION|TIMESTAMP|SYSTEM_TIME)$/.test(this.word(ahead)) && this.word(ahead + 1) === 'AS';
    this.accepts('FOR', () => atTravel(2));
    const travel = this.OPTION({
      GATE: () => atTravel(1),
      DEF: () =>
        this.choice<Partial<TableNode>>({
          'VERSION AS OF|SYSTEM_VERSION AS OF': () => ({ version: this.SUBRULE(this.expression) }),
          'TIMESTAMP AS OF|SYSTEM_TIME AS OF': () => ({ timestamp: this.SUBRULE1(this.expression) }),
        }),
    });
    return { ...travel, kind: 'Table', name, options: this.SUBRULE(this.withOptions) };
  });

  protected aliased = this.RULE('aliased', (): Relation => {
    const atFunction = (): boolean =>
      this.atCall() && (!this.at(Keyword.IDENTIFIER) || this.word(this.afterParentheses(2)) === '(');
    const input = this.OR<Relation>({
      IGNORE_AMBIGUITIES: true,
      DEF: [
        {
          GATE: () => this.opensQuery(1),
          ALT: () => ({ kind: 'Alias', input: this.SUBRULE(this.parenthesizedQuery), name: UNNAMED_SUBQUERY }),
        },
        { ALT: () => this.inParentheses(() => this.SUBRULE(this.joined, { ARGS: [undefined] })) },
        { GATE: () => this.startsOperand(2), ALT: () => this.SUBRULE(this.values) },
        { GATE: atFunction, ALT: () => ({ kind: 'TableFunction', call: this.SUBRULE(this.bareCall) }) },
        { ALT: () => this.SUBRULE(this.table) },
      ],
    });
    const sampled = this.OPTION({
      GATE: () => this.atWords('TABLESAMPLE ('),
      DEF: () => this.SUBRULE(this.sample, { ARGS: [input] }),
    });
    return this.SUBRULE(this.withAlias, { ARGS: [sampled ?? input] });
  });

  protected withAlias = this.RULE('withAlias', (input: Relation): Relation => {
    const first = this.mark();
    const aliased = this.OPTION({
      GATE: () => this.atBareAlias(),
      DEF: (): Relation => {
        const name = this.SUBRULE(this.alias);
        const columns = this.OPTION1({ GATE: () => !this.opensQuery(1), DEF: () => this.SUBRULE(this.identifierList) });
        return { kind: 'Alias', input, name, columns, span: this.spanFrom(first) };
      },
    });
    return aliased ?? input;
  });

  protected parenthesizedQuery = this.RULE(
    'parenthesizedQuery',
    (): Relation => this.inParentheses(() => this.SUBRULE(this.query)),
  );

  protected values = this.RULE('values', (): Relation => {
    const first = this.words('VALUES');
    const list = this.SUBRULE(this.expressions);
    return this.ACTION(() => ({ kind: 'Values', rows: list.map(itemsOfRow), span: this.spanFrom(first) }));
  });
}
