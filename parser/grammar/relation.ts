/** The FROM clause: tables, subqueries, table functions, VALUES and joins. */

import { sqlError } from '../../core/errors.js';
import { ANY_FORMAT, itemsOfRow, type Join, type JoinType, type Relation, type TableNode } from '../ast.js';
import { Keyword } from '../tokens.js';
import { afterParentheses, atBareAlias, atCall, opensQuery, startsOperand } from './gates.js';
import type { Rules } from './rules.js';
import type { SqlParser } from './sql-parser.js';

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

type Uses = Pick<
  Rules,
  | 'aliasName'
  | 'bareCall'
  | 'expression'
  | 'expressions'
  | 'identifier'
  | 'identifierList'
  | 'lateralView'
  | 'nameOrPath'
  | 'parenthesizedQuery'
  | 'pivotClause'
  | 'sampleClause'
  | 'unpivotClause'
  | 'withOptions'
>;
type Defines = Pick<Rules, 'fromClause' | 'aliasedRelation' | 'withAlias' | 'valuesClause'>;

export function defineRelationRules($: SqlParser, rules: Uses): Defines {
  const fromClause = $.RULE('fromClause', (): Relation => {
    $.expect('FROM');
    let result: Relation | undefined;
    $.listOf(() => {
      result = $.SUBRULE(joinedRelation, { ARGS: [result] });
    });
    $.MANY({
      GATE: () => $.atWords('LATERAL VIEW'),
      DEF: () => {
        result = $.SUBRULE(rules.lateralView, { ARGS: [result as Relation] });
        $.ACTION(() => {
          if ($.atWords('PIVOT (') || $.atWords('UNPIVOT'))
            throw sqlError(
              `NOT_ALLOWED_IN_FROM.LATERAL_WITH_${$.peekWord()}`,
              `LATERAL VIEW cannot be followed by ${$.peekWord()}.`,
              $.spanOf($.LA(1)),
            );
        });
      },
    });
    return result as Relation;
  });

  /** A relation and its joins. In Spark a comma binds like JOIN, so these joins can see the tables `before` the comma. */
  const joinedRelation = $.RULE('joinedRelation', (before: Relation | undefined): Relation => {
    const isLateral = $.SUBRULE(lateral);
    const first = $.SUBRULE(aliasedRelation);
    let result: Relation = before ? { kind: 'Join', left: before, right: first, type: 'inner', isLateral } : first;
    $.MANY(() => {
      const ARGS: [Relation] = [result];
      result = $.OR([
        { ALT: () => $.SUBRULE(joinClause, { ARGS }) },
        { ALT: () => $.SUBRULE(rules.pivotClause, { ARGS }) },
        { ALT: () => $.SUBRULE(rules.unpivotClause, { ARGS }) },
      ]);
    });
    return result;
  });

  const lateral = $.RULE('lateral', (): boolean => {
    const isLateral = $.accept('LATERAL');
    $.ACTION(() => {
      if (isLateral && !opensQuery($, 1) && (!atCall($) || $.atWords('VALUES')))
        throw sqlError(
          'INVALID_SQL_SYNTAX.LATERAL_WITHOUT_SUBQUERY_OR_TABLE_VALUED_FUNC',
          'LATERAL needs a subquery or a table function.',
          $.spanOf($.LA(1)),
        );
    });
    return isLateral;
  });

  const joinClause = $.RULE('joinClause', (left: Relation): Relation => {
    const first = $.mark();
    const isNatural = $.accept('NATURAL');
    const isCross = $.ACTION(() => $.atWords('CROSS'));
    const type = $.OPTION(() => $.SUBRULE(joinType)) ?? 'inner';
    $.expect('JOIN');
    const isLateral = $.SUBRULE(lateral);
    const right = $.SUBRULE(aliasedRelation);
    const on = $.clause(
      'ON',
      () => $.SUBRULE(rules.expression),
      () => !isNatural,
    );
    const using = $.clause(
      'USING (',
      () => {
        const names = $.listOf(() => $.SUBRULE(rules.identifier));
        $.expect(')');
        return names;
      },
      () => !isNatural && !on,
    );
    return $.ACTION(() => {
      const span = $.spanFrom(first);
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

  const joinType = $.RULE(
    'joinType',
    (): JoinType =>
      $.choice<JoinType>({
        'INNER|CROSS': () => 'inner',
        'LEFT SEMI|SEMI': () => 'semi',
        'LEFT ANTI|ANTI': () => 'anti',
        'LEFT OUTER|LEFT': () => 'left',
        'RIGHT OUTER|RIGHT': () => 'right',
        'FULL OUTER|FULL': () => 'full',
      }),
  );

  const tableReference = $.RULE('tableReference', (): Relation => {
    const name = $.SUBRULE(rules.nameOrPath, { ARGS: [ANY_FORMAT] });
    const atTravel = (ahead: number): boolean =>
      /^(?:(?:SYSTEM_)?VERSION|TIMESTAMP|SYSTEM_TIME)$/.test($.peekWord(ahead)) && $.peekWord(ahead + 1) === 'AS';
    $.accept('FOR', () => atTravel(2));
    const travel = $.OPTION({
      GATE: () => atTravel(1),
      DEF: () =>
        $.choice<Partial<TableNode>>({
          'VERSION AS OF|SYSTEM_VERSION AS OF': () => ({ version: $.SUBRULE(rules.expression) }),
          'TIMESTAMP AS OF|SYSTEM_TIME AS OF': () => ({ timestamp: $.SUBRULE1(rules.expression) }),
        }),
    });
    return { ...travel, kind: 'Table', name, options: $.SUBRULE(rules.withOptions) };
  });

  const aliasedRelation = $.RULE('aliasedRelation', (): Relation => {
    const atFunction = (): boolean =>
      atCall($) && (!$.at(Keyword.IDENTIFIER) || $.peekWord(afterParentheses($, 2)) === '(');
    const input = $.OR<Relation>({
      IGNORE_AMBIGUITIES: true,
      DEF: [
        {
          GATE: () => opensQuery($, 1),
          ALT: () => ({ kind: 'Alias', input: $.SUBRULE(rules.parenthesizedQuery), name: UNNAMED_SUBQUERY }),
        },
        { ALT: () => $.inParentheses(() => $.SUBRULE(joinedRelation, { ARGS: [undefined] })) },
        { GATE: () => startsOperand($, 2), ALT: () => $.SUBRULE(valuesClause) },
        { GATE: atFunction, ALT: () => ({ kind: 'TableFunction', call: $.SUBRULE(rules.bareCall) }) },
        { ALT: () => $.SUBRULE(tableReference) },
      ],
    });
    const sampled = $.OPTION({
      GATE: () => $.atWords('TABLESAMPLE ('),
      DEF: () => $.SUBRULE(rules.sampleClause, { ARGS: [input] }),
    });
    return $.SUBRULE(withAlias, { ARGS: [sampled ?? input] });
  });

  const withAlias = $.RULE('withAlias', (input: Relation): Relation => {
    const first = $.mark();
    const aliased = $.OPTION({
      GATE: () => atBareAlias($),
      DEF: (): Relation => {
        const name = $.SUBRULE(rules.aliasName);
        const columns = $.OPTION1({ GATE: () => !opensQuery($, 1), DEF: () => $.SUBRULE(rules.identifierList) });
        return { kind: 'Alias', input, name, columns, span: $.spanFrom(first) };
      },
    });
    return aliased ?? input;
  });

  const valuesClause = $.RULE('valuesClause', (): Relation => {
    const first = $.expect('VALUES');
    const list = $.SUBRULE(rules.expressions);
    return $.ACTION(() => ({ kind: 'Values', rows: list.map(itemsOfRow), span: $.spanFrom(first) }));
  });

  return { fromClause, aliasedRelation, withAlias, valuesClause };
}
