import { notImplemented, sqlError, textOf } from '../core/errors.js';
import type { Cte, Expression, Hint, NamedWindow, Relation, SelectItem } from './ast.js';
import { features } from './base-grammar.js';
import { RelationGrammar } from './relation-grammar.js';
import { Identifier, Keyword, Token } from './tokens.js';

const AFTER_WITH = features({ RECURSIVE: 'recursive CTEs' });
const BEFORE_TERM = features({
  FROM: 'queries that begin with FROM',
  INSERT: 'WITH before INSERT: put it after the table',
});
const AFTER_TERM = features({
  INTERSECT: 'INTERSECT',
  EXCEPT: 'EXCEPT',
  MINUS: 'EXCEPT',
  'SORT BY': 'SORT BY',
  'CLUSTER BY': 'CLUSTER BY',
  'DISTRIBUTE BY': 'DISTRIBUTE BY',
  '|>': 'pipe syntax',
});
const GROUPING_SETS = features({
  'ROLLUP (': 'ROLLUP',
  'CUBE (': 'CUBE',
  'GROUPING SETS': 'GROUPING SETS',
  'WITH ROLLUP': 'ROLLUP',
  'WITH CUBE': 'CUBE',
  '( )': 'GROUPING SETS',
});

export abstract class QueryGrammar extends RelationGrammar {
  protected query = this.RULE('query', (): Relation => {
    const ctes: Cte[] = [];
    this.OPTION(() => {
      this.CONSUME(Keyword.WITH);
      this.refuse(AFTER_WITH);
      this.AT_LEAST_ONE_SEP({ SEP: Token.Comma, DEF: () => ctes.push(this.SUBRULE(this.cte)) });
    });
    const body = this.SUBRULE(this.union);
    const input = this.SUBRULE(this.organized, { ARGS: [body] });
    return ctes.length === 0 ? input : { kind: 'With', ctes, input };
  });

  private cte = this.RULE('cte', (): Cte => {
    const first = this.mark();
    const name = this.SUBRULE(this.identifier);
    const span = this.spanFrom(first);
    const columns = this.OPTION({ GATE: () => !this.opensQuery(1), DEF: () => this.SUBRULE(this.identifierList) });
    this.OPTION1(() => this.CONSUME(Keyword.AS));
    return { name, columns, query: this.SUBRULE(this.parenthesizedQuery), span };
  });

  private union = this.RULE('union', (): Relation => {
    let result = this.SUBRULE(this.term);
    this.MANY(() => {
      const span = this.spanFrom(this.CONSUME(Keyword.UNION));
      const distinct = this.OPTION(() => this.SUBRULE(this.setQuantifier))?.tokenType !== Keyword.ALL;
      const right = this.SUBRULE1(this.term);
      // A long chain is one flat node, so that nothing recurses through it.
      const inputs =
        result.kind === 'Union' && result.distinct === distinct ? [...result.inputs, right] : [result, right];
      result = { kind: 'Union', inputs, distinct, span };
    });
    this.refuse(AFTER_TERM);
    return result;
  });

  private term = this.RULE('term', (): Relation => {
    this.refuse(BEFORE_TERM);
    return this.OR<Relation>([
      { ALT: () => this.SUBRULE(this.select) },
      { ALT: () => this.SUBRULE(this.parenthesizedQuery) },
      {
        ALT: () => {
          const values = this.SUBRULE(this.values);
          return this.SUBRULE(this.withAlias, { ARGS: [values] });
        },
      },
      {
        ALT: () => {
          this.CONSUME(Keyword.TABLE);
          return { kind: 'Table', name: this.SUBRULE(this.objectName) };
        },
      },
    ]);
  });

  /** ORDER BY, WINDOW, LIMIT and OFFSET, which follow a whole query. */
  private organized = this.RULE('organized', (body: Relation): Relation => {
    const items = this.OPTION(() => this.SUBRULE(this.orderBy));
    const windows = this.OPTION1({ GATE: () => items !== undefined, DEF: () => this.SUBRULE(this.windowClause) }) ?? [];
    const input: Relation = items ? { kind: 'Sort', input: body, items, windows } : body;
    const limit = this.OPTION2(() => {
      this.CONSUME(Keyword.LIMIT);
      return this.OR<Expression | undefined>({
        IGNORE_AMBIGUITIES: true,
        DEF: [{ ALT: () => void this.CONSUME(Keyword.ALL) }, { ALT: () => this.SUBRULE(this.expression) }],
      });
    });
    const offset = this.OPTION3(() => {
      this.CONSUME(Keyword.OFFSET);
      return this.SUBRULE1(this.expression);
    });
    return limit || offset ? { kind: 'Limit', input, limit, offset } : input;
  });

  private select = this.RULE('select', (): Relation => {
    const first = this.CONSUME(Keyword.SELECT);
    const hints: Hint[] = [];
    this.MANY(() => {
      this.CONSUME(Token.HintStart);
      this.AT_LEAST_ONE(() => {
        hints.push(this.SUBRULE(this.hint));
        this.OPTION(() => this.CONSUME(Token.Comma));
      });
      this.CONSUME(Token.Star);
      this.CONSUME(Token.Slash);
    });
    const quantifier = this.OPTION1({ GATE: () => this.startsOperand(2), DEF: () => this.SUBRULE(this.setQuantifier) });
    const items: SelectItem[] = [];
    this.AT_LEAST_ONE_SEP({ SEP: Token.Comma, DEF: () => items.push(this.SUBRULE(this.selectItem)) });
    const from = this.OPTION2(() => this.SUBRULE(this.from));
    this.ACTION(() => {
      // Any keyword can name a column, so `SELECT a, FROM t` has been read as a column FROM with the alias t.
      const { expression, alias } = items[items.length - 1];
      if (!from && alias && items.length > 1 && textOf(expression.span).toUpperCase() === 'FROM') {
        throw sqlError('TRAILING_COMMA_IN_SELECT', 'Remove the comma before FROM.', expression.span);
      }
    });
    const where = this.OPTION3(() => {
      this.CONSUME(Keyword.WHERE);
      return this.SUBRULE(this.expression);
    });
    const groupBy = this.OPTION4(() => this.SUBRULE(this.groupBy));
    const having = this.OPTION5(() => {
      this.CONSUME(Keyword.HAVING);
      return this.SUBRULE1(this.expression);
    });
    const windows = this.OPTION6(() => this.SUBRULE(this.windowClause)) ?? [];
    const distinct = quantifier?.tokenType === Keyword.DISTINCT;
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
      span: this.spanFrom(first),
    };
  });

  private hint = this.RULE('hint', (): Hint => {
    const name = this.SUBRULE(this.identifier);
    const args = this.OPTION(() => this.SUBRULE(this.expressionList)) ?? [];
    return this.ACTION(() => ({
      name: name.toUpperCase(),
      targets: args.flatMap((arg) => (arg.kind === 'Name' ? [arg.parts] : [])),
    }));
  });

  private selectItem = this.RULE('selectItem', (): SelectItem => {
    const expression = this.SUBRULE(this.expression);
    this.ACTION(() => {
      if (expression.kind === 'Star' && this.word() === 'EXCEPT' && !this.opensQuery(2))
        throw notImplemented('* EXCEPT', expression.span);
      if (this.at(Keyword.AS, Token.Open)) throw notImplemented('several aliases for one expression', expression.span);
    });
    const alias = this.OPTION({
      GATE: () => this.at(Identifier) && this.atBareAlias(),
      DEF: () => {
        this.OPTION1(() => this.CONSUME(Keyword.AS));
        return this.SUBRULE(this.identifier);
      },
    });
    return { expression, alias };
  });

  private groupBy = this.RULE('groupBy', (): Expression[] => {
    const keys: Expression[] = [];
    this.CONSUME(Keyword.GROUP);
    this.CONSUME(Keyword.BY);
    this.AT_LEAST_ONE_SEP({
      SEP: Token.Comma,
      DEF: () => {
        this.refuse(GROUPING_SETS);
        keys.push(this.SUBRULE(this.expression));
      },
    });
    this.refuse(GROUPING_SETS);
    return keys;
  });

  private windowClause = this.RULE('windowClause', (): NamedWindow[] => {
    const windows: NamedWindow[] = [];
    this.CONSUME(Keyword.WINDOW);
    this.AT_LEAST_ONE_SEP({
      SEP: Token.Comma,
      DEF: () => {
        const name = this.SUBRULE(this.identifier);
        this.CONSUME(Keyword.AS);
        windows.push({ name, window: this.SUBRULE(this.window) });
      },
    });
    return windows;
  });
}
