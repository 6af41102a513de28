import type { ParserMethod } from 'chevrotain';
import { notImplemented, sqlError } from '../core/errors.js';
import type { Expression, Join, JoinType, ObjectName, Relation } from './ast.js';
import { features } from './base-grammar.js';
import { ExpressionGrammar } from './expression-grammar.js';
import { Identifier, Keyword, Token } from './tokens.js';

/** Words that begin the next clause, and so are not taken for an alias without AS. */
const CLAUSE_WORDS = new Set(
  `FROM WHERE GROUP HAVING WINDOW ORDER SORT CLUSTER DISTRIBUTE LIMIT OFFSET UNION INTERSECT EXCEPT MINUS JOIN INNER CROSS LEFT
   RIGHT FULL SEMI ANTI NATURAL ON USING LATERAL PIVOT UNPIVOT TABLESAMPLE DO`.split(/\s+/),
);
const QUERY_WORDS = ['SELECT', 'WITH', 'VALUES', 'TABLE', 'FROM'];
const QUERY_CONTINUATIONS = [')', 'UNION', 'INTERSECT', 'EXCEPT', 'MINUS', 'ORDER', 'LIMIT', 'OFFSET'];
const AFTER_TABLE = features({
  'VERSION AS': 'time travel',
  'TIMESTAMP AS': 'time travel',
  'FOR VERSION': 'time travel',
  'FOR TIMESTAMP': 'time travel',
  'FOR SYSTEM_VERSION': 'time travel',
  'FOR SYSTEM_TIME': 'time travel',
  'WITH (': 'options on a table reference',
});
const AFTER_RELATION = features({
  'LATERAL VIEW': 'LATERAL VIEW',
  'PIVOT (': 'PIVOT',
  UNPIVOT: 'UNPIVOT',
  'TABLESAMPLE (': 'TABLESAMPLE',
});
const BEFORE_RELATION = features({ LATERAL: 'lateral joins' });

/** The FROM clause. */
export abstract class RelationGrammar extends ExpressionGrammar {
  protected abstract query: ParserMethod<[], Relation>;

  /** Whether the next token is an alias without AS. A clause's keyword is one if nothing could follow it in its clause. */
  protected atBareAlias(): boolean {
    return !CLAUSE_WORDS.has(this.word()) || ['', ',', ')', ';', 'FROM'].includes(this.word(2));
  }

  /** Whether the parenthesis that many tokens ahead holds a query, rather than a join or a list of columns. */
  protected opensQuery(ahead: number): boolean {
    if (this.word(ahead + 1) !== '(')
      return QUERY_WORDS.includes(this.word(ahead + 1)) && this.startsOperand(ahead + 2);
    let after = ahead + 2;
    for (let depth = 1; depth > 0 && this.word(after) !== ''; after++) {
      depth += Number(this.word(after) === '(') - Number(this.word(after) === ')');
    }
    return QUERY_CONTINUATIONS.includes(this.word(after)) && this.opensQuery(ahead + 1);
  }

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

  protected from = this.RULE('from', (): Relation => {
    this.CONSUME(Keyword.FROM);
    let result = this.SUBRULE(this.joined, { ARGS: [undefined] });
    this.MANY(() => {
      this.CONSUME(Token.Comma);
      result = this.SUBRULE1(this.joined, { ARGS: [result] });
    });
    return result;
  });

  /** In Spark a comma binds like a JOIN, so the joins after it see the tables `before` it. */
  private joined = this.RULE('joined', (before: Relation | undefined): Relation => {
    const first = this.SUBRULE(this.aliased);
    let result: Relation = before ? { kind: 'Join', left: before, right: first, type: 'inner' } : first;
    this.MANY(() => {
      result = this.SUBRULE(this.join, { ARGS: [result] });
    });
    this.refuse(AFTER_RELATION);
    return result;
  });

  private join = this.RULE('join', (left: Relation): Join => {
    const first = this.mark();
    const natural = this.OPTION(() => this.CONSUME(Keyword.NATURAL));
    const type = this.OPTION1(() => this.SUBRULE(this.joinType)) ?? 'inner';
    this.CONSUME(Keyword.JOIN);
    const right = this.SUBRULE(this.aliased);
    const criteria = this.OPTION2({
      GATE: () => !natural,
      DEF: () =>
        this.OR<Pick<Join, 'on' | 'using'>>([
          {
            ALT: () => {
              this.CONSUME(Keyword.ON);
              return { on: this.SUBRULE(this.expression) };
            },
          },
          {
            ALT: () => {
              this.CONSUME(Keyword.USING);
              return { using: this.SUBRULE(this.identifierList) };
            },
          },
        ]),
    });
    return {
      kind: 'Join',
      left,
      right,
      type,
      ...(natural ? { using: 'natural' } : criteria),
      span: this.spanFrom(first),
    };
  });

  private joinType = this.RULE('joinType', (): JoinType => {
    const side = this.OR(
      [Keyword.INNER, Keyword.CROSS, Keyword.LEFT, Keyword.RIGHT, Keyword.FULL, Keyword.SEMI, Keyword.ANTI].map(
        (keyword) => ({ ALT: () => this.CONSUME(keyword) }),
      ),
    );
    const isLeft = side.tokenType === Keyword.LEFT;
    const isOuter = isLeft || side.tokenType === Keyword.RIGHT || side.tokenType === Keyword.FULL;
    const filtering = this.OPTION({
      GATE: () => isLeft,
      DEF: () => this.OR1([{ ALT: () => this.CONSUME1(Keyword.SEMI) }, { ALT: () => this.CONSUME1(Keyword.ANTI) }]),
    });
    this.OPTION1({ GATE: () => isOuter && !filtering, DEF: () => this.CONSUME(Keyword.OUTER) });
    return side.tokenType === Keyword.CROSS
      ? 'inner'
      : this.ACTION(() => (filtering ?? side).image.toLowerCase() as JoinType);
  });

  private aliased = this.RULE('aliased', (): Relation => {
    this.refuse(BEFORE_RELATION);
    this.ACTION(() => {
      if (this.at(Token.String))
        throw notImplemented("FROM 'file': name the format, as in csv.`file`", this.spanOf(this.LA(1)));
    });
    const input = this.OR<Relation>({
      IGNORE_AMBIGUITIES: true,
      DEF: [
        { GATE: () => this.opensQuery(1), ALT: () => this.SUBRULE(this.derivedTable) },
        {
          ALT: () => {
            this.CONSUME(Token.Open);
            const inner = this.SUBRULE(this.joined, { ARGS: [undefined] });
            this.CONSUME(Token.Close);
            return inner;
          },
        },
        { GATE: () => this.startsOperand(2), ALT: () => this.SUBRULE(this.values) },
        {
          GATE: () => this.at(Identifier, Token.Open) && !this.at(Keyword.IDENTIFIER),
          ALT: () => this.SUBRULE(this.tableFunction),
        },
        { ALT: () => ({ kind: 'Table', name: this.SUBRULE(this.objectName) }) },
      ],
    });
    this.refuse(AFTER_TABLE);
    return this.SUBRULE(this.withAlias, { ARGS: [input] });
  });

  protected withAlias = this.RULE('withAlias', (input: Relation): Relation => {
    const first = this.mark();
    const aliased = this.OPTION({
      GATE: () => this.atBareAlias(),
      DEF: (): Relation => {
        this.OPTION1(() => this.CONSUME(Keyword.AS));
        const name = this.SUBRULE(this.identifier);
        const columns = this.OPTION2(() => this.SUBRULE(this.identifierList));
        return { kind: 'Alias', input, name, columns, span: this.spanFrom(first) };
      },
    });
    return aliased ?? input;
  });

  protected parenthesizedQuery = this.RULE('parenthesizedQuery', (): Relation => {
    this.CONSUME(Token.Open);
    const query = this.SUBRULE(this.query);
    this.CONSUME(Token.Close);
    return query;
  });

  private derivedTable = this.RULE('derivedTable', (): Relation => {
    const input = this.SUBRULE(this.parenthesizedQuery);
    return { kind: 'Alias', input, name: '__auto_generated_subquery_name' };
  });

  private tableFunction = this.RULE('tableFunction', (): Relation => {
    const first = this.mark();
    const name = this.SUBRULE(this.identifier);
    this.CONSUME(Token.Open);
    const args = this.OPTION(() => this.SUBRULE(this.expressions)) ?? [];
    this.CONSUME(Token.Close);
    return { kind: 'TableFunction', name, args, span: this.spanFrom(first) };
  });

  protected values = this.RULE('values', (): Relation => {
    const first = this.CONSUME(Keyword.VALUES);
    const list = this.SUBRULE(this.expressions);
    return this.ACTION(() => {
      const rows = list.map((row): readonly Expression[] =>
        row.kind === 'Call' && row.name === 'struct' ? row.args : [row],
      );
      const odd = list.find((_, index) => rows[index].length !== rows[0].length);
      if (odd)
        throw sqlError(
          'INVALID_INLINE_TABLE.NUM_COLUMNS_MISMATCH',
          `Every row needs ${rows[0].length} values, as the first has.`,
          odd.span,
        );
      return { kind: 'Values', rows, span: this.spanFrom(first) };
    });
  });
}
