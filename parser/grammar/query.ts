/** Whole queries: WITH, set operations, and the ORDER BY and LIMIT clauses that apply to their result. */

import { ASCENDING } from '../../columnar/row-order.js';
import { type Span, sqlError } from '../../core/errors.js';
import type { Cte, Expression, Relation, SetOperation } from '../ast.js';
import { Identifier, Keyword, Token } from '../tokens.js';
import { opensQuery } from './gates.js';
import type { Ctes, Rules } from './rules.js';
import { features, type SqlParser } from './sql-parser.js';

const PIPES = features({ '|>': 'pipe syntax' });

/**
 * Keeps a chain of unions as one flat node, so that later passes need not recurse through it. Appending to `left` in
 * place is safe, because only the parser has seen it.
 */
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

export function withCtes(ctes: Ctes | undefined, input: Relation): Relation {
  return ctes ? { kind: 'With', ...ctes, input } : input;
}

type Uses = Pick<
  Rules,
  | 'expression'
  | 'expressions'
  | 'fromClause'
  | 'identifier'
  | 'identifierList'
  | 'namedWindows'
  | 'objectName'
  | 'select'
  | 'setQuantifier'
  | 'sortItems'
  | 'valuesClause'
  | 'withAlias'
>;
type Defines = Pick<Rules, 'parenthesizedQuery' | 'query' | 'queryBody' | 'withClause' | 'selectsFrom'>;

export function defineQueryRules($: SqlParser, rules: Uses): Defines {
  const parenthesizedQuery = $.RULE('parenthesizedQuery', (): Relation => $.inParentheses(() => $.SUBRULE(query)));

  const query = $.RULE(
    'query',
    (): Relation =>
      withCtes(
        $.OPTION(() => $.SUBRULE(withClause)),
        $.SUBRULE(queryBody),
      ),
  );

  const queryBody = $.RULE('queryBody', (): Relation => {
    const body = $.SUBRULE(resultClauses, { ARGS: [$.SUBRULE(union)] });
    $.refuse(PIPES);
    return body;
  });

  const withClause = $.RULE('withClause', (): Ctes => {
    $.expect('WITH');
    const isRecursive = $.accept('RECURSIVE', () => !$.at(Identifier, Keyword.AS) && $.at(Identifier, Identifier));
    return { isRecursive, ctes: $.listOf(() => $.SUBRULE(cte)) };
  });

  const cte = $.RULE('cte', (): Cte => {
    const first = $.mark();
    const name = $.SUBRULE(rules.identifier);
    const span = $.spanFrom(first);
    const columns = $.OPTION({ GATE: () => !opensQuery($, 1), DEF: () => $.SUBRULE(rules.identifierList) });
    const maxLevel = $.clause('MAX RECURSION LEVEL', () => Number($.CONSUME(Token.Number).image));
    $.accept('AS');
    return { name, columns, maxLevel, query: $.SUBRULE(parenthesizedQuery), span };
  });

  const union = $.RULE('union', (): Relation => {
    let result = $.SUBRULE(intersection);
    $.MANY(() => {
      const first = $.mark();
      const operator = $.choice<'UNION' | 'EXCEPT'>({ UNION: () => 'UNION', 'EXCEPT|MINUS': () => 'EXCEPT' });
      const span = $.spanFrom(first);
      const distinct = $.OPTION(() => $.SUBRULE(rules.setQuantifier)) ?? true;
      result = setOperation(operator, result, $.SUBRULE1(intersection), distinct, span);
    });
    return result;
  });

  const intersection = $.RULE('intersection', (): Relation => {
    let result = $.SUBRULE(term);
    $.MANY(() => {
      const span = $.spanFrom($.expect('INTERSECT'));
      const distinct = $.OPTION(() => $.SUBRULE(rules.setQuantifier)) ?? true;
      result = setOperation('INTERSECT', result, $.SUBRULE1(term), distinct, span);
    });
    return result;
  });

  const term = $.RULE(
    'term',
    (): Relation =>
      $.OR<Relation>([
        { ALT: () => $.SUBRULE(rules.select, { ARGS: [undefined] }) },
        { ALT: () => $.SUBRULE(parenthesizedQuery) },
        { ALT: () => $.SUBRULE(rules.withAlias, { ARGS: [$.SUBRULE(rules.valuesClause)] }) },
        { ALT: () => $.SUBRULE(selectsFrom, { ARGS: [$.SUBRULE(rules.fromClause)] }) },
        { ALT: () => $.choice({ TABLE: () => ({ kind: 'Table', name: $.SUBRULE(rules.objectName) }) }) },
      ]),
  );

  const selectsFrom = $.RULE('selectsFrom', (from: Relation): Relation => {
    const inputs: Relation[] = [];
    $.MANY(() => inputs.push($.SUBRULE(resultClauses, { ARGS: [$.SUBRULE(rules.select, { ARGS: [from] })] })));
    return inputs.length > 1
      ? { kind: 'SetOperation', operator: 'UNION', inputs, distinct: false }
      : (inputs[0] ?? from);
  });

  /** The clauses that follow a whole query. On one machine, SORT BY and CLUSTER BY sort all the rows. */
  const resultClauses = $.RULE('resultClauses', (body: Relation): Relation => {
    const first = $.mark();
    const orderBy = $.clause('ORDER BY', () => $.SUBRULE(rules.sortItems));
    const clusterBy = $.clause('CLUSTER BY', () => $.SUBRULE(rules.expressions));
    const distributeBy = $.clause('DISTRIBUTE BY', () => $.SUBRULE1(rules.expressions));
    const sortBy = $.clause('SORT BY', () => $.SUBRULE1(rules.sortItems));
    const windows = $.clause('WINDOW', () => $.SUBRULE(rules.namedWindows)) ?? [];
    const limit = $.clause('LIMIT', () =>
      $.OR<Expression | undefined>({
        IGNORE_AMBIGUITIES: true,
        DEF: [{ ALT: () => void $.expect('ALL') }, { ALT: () => $.SUBRULE(rules.expression) }],
      }),
    );
    const isUnlimited = $.ACTION(() => !limit && $.peekWord(0) === 'ALL' && $.peekWord(-1) === 'LIMIT');
    const offset = $.clause('OFFSET', () => $.SUBRULE1(rules.expression));
    return $.ACTION(() => {
      if ([orderBy, clusterBy, distributeBy ?? sortBy].filter(Boolean).length > 1)
        throw sqlError(
          'UNSUPPORTED_FEATURE.COMBINATION_QUERY_RESULT_CLAUSES',
          'ORDER BY, CLUSTER BY and SORT BY or DISTRIBUTE BY exclude each other.',
          $.spanFrom(first),
        );
      const items = orderBy ?? sortBy ?? clusterBy?.map((expression) => ({ expression, ...ASCENDING }));
      const input: Relation =
        items || distributeBy
          ? { kind: 'Sort', input: body, items: items ?? [], distributeBy: distributeBy ?? [], windows }
          : body;
      return limit || offset || isUnlimited ? { kind: 'Limit', input, limit, offset } : input;
    });
  });

  return { parenthesizedQuery, query, queryBody, withClause, selectsFrom };
}
