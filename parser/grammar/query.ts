import { ASCENDING } from '../../columnar/row-order.js';
import type { Span } from '../../core/errors.js';
import { sqlError, textOf } from '../../core/errors.js';
import { findDuplicateName, quoteName } from '../../core/names.js';
import type { Cte, Expression, Hint, NamedWindow, Relation, SetOperation, With } from '../ast.js';
import { ONE_ROW } from '../ast.js';
import { Identifier, Keyword, Token } from '../tokens.js';
import { features } from './base.js';
import { GroupingGrammar } from './grouping.js';

const PIPES = features({ '|>': 'pipe syntax' });

/** A long chain of unions is one flat node, so that nothing recurses through it. The parser still owns its list. */
function setOperation(
  operator: SetOperation['operator'],
  left: Relation,
  right: Relation,
  distinct: boolean,
  span: Span,
): Relation {
  if (operator !== 'UNION' || left.kind !== 'SetOperation' || left.operator !== operator || left.distinct !== distinct)
    return { kind: 'SetOperation', operator, inputs: [left, right], distinct, span };
  (left.inputs as Relation[]).push(right);
  return { ...left, span };
}

export type Ctes = Pick<With, 'ctes' | 'isRecursive'>;

export function withCtes(ctes: Ctes | undefined, input: Relation): Relation {
  return ctes ? { kind: 'With', ...ctes, input } : input;
}

export abstract class QueryGrammar extends GroupingGrammar {
  protected query = this.RULE(
    'query',
    (): Relation =>
      withCtes(
        this.OPTION(() => this.SUBRULE(this.ctes)),
        this.SUBRULE(this.queryBody),
      ),
  );

  protected queryBody = this.RULE('queryBody', (): Relation => {
    const body = this.SUBRULE(this.organized, { ARGS: [this.SUBRULE(this.union)] });
    this.refuse(PIPES);
    return body;
  });

  protected ctes = this.RULE('ctes', (): Ctes => {
    this.words('WITH');
    const isRecursive = this.accepts(
      'RECURSIVE',
      () => !this.at(Identifier, Keyword.AS) && this.at(Identifier, Identifier),
    );
    return { isRecursive, ctes: this.listOf(() => this.SUBRULE(this.cte)) };
  });

  private cte = this.RULE('cte', (): Cte => {
    const first = this.mark();
    const name = this.SUBRULE(this.identifier);
    const span = this.spanFrom(first);
    const columns = this.OPTION({ GATE: () => !this.opensQuery(1), DEF: () => this.SUBRULE(this.identifierList) });
    const maxLevel = this.clause('MAX RECURSION LEVEL', () => Number(this.CONSUME(Token.Number).image));
    this.accepts('AS');
    return { name, columns, maxLevel, query: this.SUBRULE(this.parenthesizedQuery), span };
  });

  private union = this.RULE('union', (): Relation => {
    let result = this.SUBRULE(this.intersection);
    this.MANY(() => {
      const first = this.mark();
      const operator = this.choice<'UNION' | 'EXCEPT'>({ UNION: () => 'UNION', 'EXCEPT|MINUS': () => 'EXCEPT' });
      const span = this.spanFrom(first);
      const distinct = this.OPTION(() => this.SUBRULE(this.setQuantifier)) ?? true;
      result = setOperation(operator, result, this.SUBRULE1(this.intersection), distinct, span);
    });
    return result;
  });

  private intersection = this.RULE('intersection', (): Relation => {
    let result = this.SUBRULE(this.term);
    this.MANY(() => {
      const span = this.spanFrom(this.words('INTERSECT'));
      const distinct = this.OPTION(() => this.SUBRULE(this.setQuantifier)) ?? true;
      result = setOperation('INTERSECT', result, this.SUBRULE1(this.term), distinct, span);
    });
    return result;
  });

  private term = this.RULE(
    'term',
    (): Relation =>
      this.OR<Relation>([
        { ALT: () => this.SUBRULE(this.select, { ARGS: [undefined] }) },
        { ALT: () => this.SUBRULE(this.parenthesizedQuery) },
        { ALT: () => this.SUBRULE(this.withAlias, { ARGS: [this.SUBRULE(this.values)] }) },
        { ALT: () => this.SUBRULE(this.selectsFrom, { ARGS: [this.SUBRULE(this.from)] }) },
        { ALT: () => this.choice({ TABLE: () => ({ kind: 'Table', name: this.SUBRULE(this.objectName) }) }) },
      ]),
  );

  /** What follows a FROM that begins a query: any number of SELECTs, whose rows are put together. */
  protected selectsFrom = this.RULE('selectsFrom', (from: Relation): Relation => {
    const inputs: Relation[] = [];
    this.MANY(() => inputs.push(this.SUBRULE(this.organized, { ARGS: [this.SUBRULE(this.select, { ARGS: [from] })] })));
    return inputs.length > 1
      ? { kind: 'SetOperation', operator: 'UNION', inputs, distinct: false }
      : (inputs[0] ?? from);
  });

  /** The clauses that follow a whole query. On one machine, SORT BY and CLUSTER BY sort all the rows. */
  protected organized = this.RULE('organized', (body: Relation): Relation => {
    const first = this.mark();
    const orderBy = this.clause('ORDER BY', () => this.SUBRULE(this.sortItems));
    const clusterBy = this.clause('CLUSTER BY', () => this.SUBRULE(this.expressions));
    const distributeBy = this.clause('DISTRIBUTE BY', () => this.SUBRULE1(this.expressions));
    const sortBy = this.clause('SORT BY', () => this.SUBRULE1(this.sortItems));
    const windows = this.clause('WINDOW', () => this.SUBRULE(this.namedWindows)) ?? [];
    const limit = this.clause('LIMIT', () =>
      this.OR<Expression | undefined>({
        IGNORE_AMBIGUITIES: true,
        DEF: [{ ALT: () => void this.words('ALL') }, { ALT: () => this.SUBRULE(this.expression) }],
      }),
    );
    const isUnlimited = this.ACTION(() => !limit && this.word(0) === 'ALL' && this.word(-1) === 'LIMIT');
    const offset = this.clause('OFFSET', () => this.SUBRULE1(this.expression));
    return this.ACTION(() => {
      if ([orderBy, clusterBy, distributeBy ?? sortBy].filter(Boolean).length > 1)
        throw sqlError(
          'UNSUPPORTED_FEATURE.COMBINATION_QUERY_RESULT_CLAUSES',
          'ORDER BY, CLUSTER BY and SORT BY or DISTRIBUTE BY exclude each other.',
          this.spanFrom(first),
        );
      const items = orderBy ?? sortBy ?? clusterBy?.map((expression) => ({ expression, ...ASCENDING }));
      const input: Relation =
        items || distributeBy
          ? { kind: 'Sort', input: body, items: items ?? [], distributeBy: distributeBy ?? [], windows }
          : body;
      return limit || offset || isUnlimited ? { kind: 'Limit', input, limit, offset } : input;
    });
  });

  /** `before` is a FROM clause that came first. */
  protected select = this.RULE('select', (before: Relation | undefined): Relation => {
    const first = this.words('SELECT');
    const hints: Hint[] = [];
    this.MANY(() => {
      this.CONSUME(Token.HintStart);
      this.AT_LEAST_ONE(() => {
        hints.push(this.SUBRULE(this.hint));
        this.accepts(',');
      });
      this.CONSUME(Token.Star);
      this.CONSUME(Token.Slash);
    });
    const distinct =
      this.OPTION({ GATE: () => this.startsOperand(2), DEF: () => this.SUBRULE(this.setQuantifier) }) ?? false;
    const items = this.SUBRULE(this.selectItems);
    let from = this.OPTION1({ GATE: () => !before, DEF: () => this.SUBRULE(this.from) }) ?? before;
    this.MANY1({
      GATE: () => this.atWords('LATERAL VIEW'),
      DEF: () => {
        from = this.SUBRULE(this.lateralView, { ARGS: [from ?? ONE_ROW] });
      },
    });
    this.ACTION(() => {
      // Any keyword can name a column, so `SELECT a, FROM t` has been read as a column FROM with the alias t.
      const { expression, alias } = items[items.length - 1];
      if (!from && alias && items.length > 1 && textOf(expression.span).toUpperCase() === 'FROM')
        throw sqlError('TRAILING_COMMA_IN_SELECT', 'Remove the comma before FROM.', expression.span);
    });
    const where = this.clause('WHERE', () => this.SUBRULE(this.expression));
    const groupBy = this.clause('GROUP BY', () => this.SUBRULE(this.groupBy));
    const having = this.clause('HAVING', () => this.SUBRULE1(this.expression));
    const windows = this.clause('WINDOW', () => this.SUBRULE(this.namedWindows)) ?? [];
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

  private namedWindows = this.RULE('namedWindows', (): NamedWindow[] => {
    const first = this.mark();
    const windows = this.listOf(() => {
      const name = this.SUBRULE(this.identifier);
      this.words('AS');
      return { name, window: this.SUBRULE(this.window) };
    });
    this.ACTION(() => {
      const duplicate = findDuplicateName(windows.map(({ name }) => name));
      if (duplicate !== undefined)
        throw sqlError(
          'INVALID_SQL_SYNTAX.REPETITIVE_WINDOW_DEFINITION',
          `The window ${quoteName(duplicate)} is defined twice.`,
          this.spanFrom(first),
        );
    });
    return windows;
  });
}
