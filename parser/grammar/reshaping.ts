import { sqlError, textOf } from '../../core/errors.js';
import type { Expression, Relation, SelectItem } from '../ast.js';
import { Keyword, Token } from '../tokens.js';
import { ExpressionGrammar } from './expression.js';

/** Words that begin the next clause, and so are not taken for an alias without AS. */
const CLAUSE_WORDS = new Set(
  `FROM WHERE GROUP HAVING WINDOW ORDER SORT CLUSTER DISTRIBUTE LIMIT OFFSET UNION INTERSECT EXCEPT MINUS JOIN INNER CROSS LEFT
  RIGHT FULL SEMI ANTI NATURAL ON USING LATERAL PIVOT UNPIVOT TABLESAMPLE DO FOR SELECT INSERT SET WHEN`.split(/\s+/),
);

/** The clauses that reshape a table: PIVOT, UNPIVOT, LATERAL VIEW and TABLESAMPLE. */
export abstract class ReshapingGrammar extends ExpressionGrammar {
  /** Whether the next token is an alias without AS. A clause's keyword is one if nothing could follow it in its clause. */
  protected atBareAlias(): boolean {
    return !CLAUSE_WORDS.has(this.word()) || ['', ',', ')', ';', 'FROM'].includes(this.word(2));
  }

  protected alias = this.RULE('alias', (): string => {
    this.accepts('AS');
    return this.SUBRULE(this.identifier);
  });

  protected selectItem = this.RULE('selectItem', (): SelectItem => {
    const expression = this.SUBRULE(this.expression);
    const aliases = this.OPTION({
      GATE: () => this.at(Keyword.AS, Token.Open) || (this.at(Token.Open) && !this.opensQuery(1)),
      DEF: () => {
        this.accepts('AS');
        return this.SUBRULE(this.identifierList);
      },
    });
    const alias = this.OPTION1({ GATE: () => !aliases && this.atBareAlias(), DEF: () => this.SUBRULE(this.alias) });
    return { expression, alias, aliases };
  });

  protected selectItems = this.RULE('selectItems', (): SelectItem[] =>
    this.listOf(() => this.SUBRULE(this.selectItem)),
  );

  private columnName = this.RULE('columnName', (): Expression => this.SUBRULE(this.objectName));

  /** One column, or several in parentheses. */
  private columnGroup = this.RULE('columnGroup', (): Expression[] =>
    this.OR([
      { ALT: () => [this.SUBRULE(this.columnName)] },
      { ALT: () => this.inParentheses(() => this.listOf(() => this.SUBRULE1(this.columnName))) },
    ]),
  );

  protected pivot = this.RULE('pivot', (input: Relation): Relation => {
    const first = this.words('PIVOT (');
    const aggregates = this.SUBRULE(this.selectItems);
    this.words('FOR');
    const columns = this.SUBRULE(this.columnGroup);
    this.words('IN');
    const values = this.inParentheses(() => this.SUBRULE1(this.selectItems));
    this.CONSUME(Token.Close);
    return { kind: 'Pivot', input, aggregates, columns, values, span: this.spanFrom(first) };
  });

  protected unpivot = this.RULE('unpivot', (input: Relation): Relation => {
    const first = this.words('UNPIVOT');
    const includesNulls =
      this.OPTION(() => this.choice({ 'INCLUDE NULLS': () => true, 'EXCLUDE NULLS': () => false })) ?? false;
    this.CONSUME(Token.Open);
    const valueColumns = this.OR([
      { ALT: () => [this.SUBRULE(this.identifier)] },
      { ALT: () => this.SUBRULE(this.identifierList) },
    ]);
    this.words('FOR');
    const nameColumn = this.SUBRULE1(this.identifier);
    this.words('IN');
    const groups = this.inParentheses(() =>
      this.listOf(() => ({
        columns: this.SUBRULE(this.columnGroup),
        alias: this.OPTION1(() => this.SUBRULE(this.alias)),
      })),
    );
    this.CONSUME(Token.Close);
    const unpivot: Relation = {
      kind: 'Unpivot',
      input,
      includesNulls,
      valueColumns,
      nameColumn,
      groups,
      span: this.spanFrom(first),
    };
    const name = this.OPTION2({ GATE: () => this.atBareAlias(), DEF: () => this.SUBRULE1(this.alias) });
    return name === undefined ? unpivot : { kind: 'Alias', input: unpivot, name };
  });

  protected lateralView = this.RULE('lateralView', (input: Relation): Relation => {
    const first = this.words('LATERAL VIEW');
    const isOuter = this.accepts('OUTER');
    const generator = this.SUBRULE(this.bareCall);
    // Without a name of its own, the view is named AS.
    const name = this.SUBRULE(this.identifier);
    const columns = this.OPTION({
      GATE: () => this.atBareAlias(),
      DEF: () => {
        this.accepts('AS');
        return this.listOf(() => this.SUBRULE1(this.identifier));
      },
    });
    return { kind: 'LateralView', input, call: generator, isOuter, name, columns, span: this.spanFrom(first) };
  });

  protected sample = this.RULE('sample', (input: Relation): Relation => {
    const first = this.words('TABLESAMPLE (');
    const amount = this.OR<number | Expression>({
      IGNORE_AMBIGUITIES: true,
      DEF: [
        {
          ALT: () => {
            this.words('BUCKET');
            const share = Number(this.CONSUME(Token.Number).image);
            this.words('OUT OF');
            return share / Number(this.CONSUME1(Token.Number).image);
          },
        },
        {
          ALT: () => {
            const size = this.SUBRULE(this.expression);
            return this.choice<number | Expression>({
              PERCENT: () => Number(textOf(size.span)) / 100,
              ROWS: () => size,
            });
          },
        },
      ],
    });
    this.words(')');
    const seed = this.clause('REPEATABLE', () => this.SUBRULE(this.primary));
    const span = this.spanFrom(first);
    return this.ACTION((): Relation => {
      if (typeof amount !== 'number') return { kind: 'Limit', input, limit: amount };
      if (!(amount >= 0 && amount <= 1))
        throw sqlError('INVALID_PARAMETER_VALUE', 'A sample must be from 0 to 100 percent.', span);
      return { kind: 'Sample', input, fraction: amount, seed, span };
    });
  });
}
