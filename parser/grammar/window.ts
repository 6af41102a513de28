/** Sort orders, window specifications and window frames. */

import { sqlError } from '../../core/errors.js';
import { findDuplicateName, quoteName } from '../../core/names.js';
import type { FrameBound, NamedWindow, SortItem, Window, WindowFrame } from '../ast.js';
import { Identifier, Keyword, Token } from '../tokens.js';
import type { Rules } from './rules.js';
import type { SqlParser } from './sql-parser.js';

type Uses = Pick<Rules, 'expression' | 'expressions' | 'identifier' | 'identifierList'>;
type Defines = Pick<Rules, 'sortItems' | 'windowReference' | 'namedWindows'>;

export function defineWindowRules($: SqlParser, rules: Uses): Defines {
  const sortItems = $.RULE('sortItems', (): SortItem[] => $.listOf(() => $.SUBRULE(sortItem)));

  const sortItem = $.RULE('sortItem', (): SortItem => {
    const expression = $.SUBRULE(rules.expression);
    const direction = $.OPTION(() =>
      $.OR([{ ALT: () => $.CONSUME(Keyword.ASC) }, { ALT: () => $.CONSUME(Keyword.DESC) }]),
    );
    const nulls = $.OPTION1(() => {
      $.CONSUME(Keyword.NULLS);
      return $.OR1([{ ALT: () => $.CONSUME(Keyword.FIRST) }, { ALT: () => $.CONSUME(Keyword.LAST) }]);
    });
    const descending = direction?.tokenType === Keyword.DESC;
    return { expression, descending, nullsFirst: nulls ? nulls.tokenType === Keyword.FIRST : !descending };
  });

  const windowReference = $.RULE('windowReference', (): Window => {
    const first = $.mark();
    const named = (name: string): Window => ({ kind: 'WindowName', name, span: $.spanFrom(first) });
    return $.OR<Window>({
      IGNORE_AMBIGUITIES: true,
      DEF: [
        { ALT: () => named($.SUBRULE(rules.identifier)) },
        {
          GATE: () => $.at(Token.Open, Identifier, Token.Close),
          ALT: () => {
            const names = $.SUBRULE(rules.identifierList);
            return named(names[0]);
          },
        },
        { ALT: () => $.SUBRULE(windowSpec) },
      ],
    });
  });

  const windowSpec = $.RULE('windowSpec', (): Window => {
    const first = $.CONSUME(Token.Open);
    const clusterBy = $.clause('CLUSTER BY', () => $.SUBRULE(rules.expressions));
    const partitionBy = $.OPTION(() => $.choice({ 'PARTITION BY|DISTRIBUTE BY': () => $.SUBRULE1(rules.expressions) }));
    const orderBy = $.OPTION1(() => $.choice({ 'ORDER BY|SORT BY': () => $.SUBRULE(sortItems) }));
    const frame = $.OPTION2(() => $.SUBRULE(frameClause));
    $.CONSUME(Token.Close);
    return {
      kind: 'WindowSpec',
      partitionBy: clusterBy ?? partitionBy ?? [],
      orderBy: orderBy ?? [],
      frame,
      span: $.spanFrom(first),
    };
  });

  const frameClause = $.RULE('frameClause', (): WindowFrame => {
    const keyword = $.OR([{ ALT: () => $.CONSUME(Keyword.ROWS) }, { ALT: () => $.CONSUME(Keyword.RANGE) }]);
    const between = $.OPTION(() => $.CONSUME(Keyword.BETWEEN));
    const start = $.SUBRULE(frameBound);
    const end = $.OPTION1({
      GATE: () => between !== undefined,
      DEF: () => {
        $.CONSUME(Keyword.AND);
        return $.SUBRULE1(frameBound);
      },
    });
    $.ACTION(() => {
      if (between && !end) throw $.syntaxError($.LA(1), $.LA(0), 'AND');
    });
    return { unit: keyword.tokenType === Keyword.ROWS ? 'rows' : 'range', start, end: end ?? { kind: 'current' } };
  });

  const frameBound = $.RULE(
    'frameBound',
    (): FrameBound =>
      $.OR<FrameBound>({
        IGNORE_AMBIGUITIES: true,
        DEF: [
          {
            ALT: () => {
              $.CONSUME(Keyword.CURRENT);
              $.CONSUME(Keyword.ROW);
              return { kind: 'current' };
            },
          },
          {
            ALT: () => {
              $.CONSUME(Keyword.UNBOUNDED);
              return { kind: 'unbounded', side: $.SUBRULE(frameSide) };
            },
          },
          {
            ALT: () => ({ kind: 'offset', offset: $.SUBRULE(rules.expression), side: $.SUBRULE1(frameSide) }),
          },
        ],
      }),
  );

  const frameSide = $.RULE('frameSide', (): 'preceding' | 'following' => {
    const side = $.OR([{ ALT: () => $.CONSUME(Keyword.PRECEDING) }, { ALT: () => $.CONSUME(Keyword.FOLLOWING) }]);
    return side.tokenType === Keyword.PRECEDING ? 'preceding' : 'following';
  });

  const namedWindows = $.RULE('namedWindows', (): NamedWindow[] => {
    const first = $.mark();
    const windows = $.listOf(() => {
      const name = $.SUBRULE(rules.identifier);
      $.expect('AS');
      return { name, window: $.SUBRULE(windowReference) };
    });
    $.ACTION(() => {
      const duplicate = findDuplicateName(windows.map(({ name }) => name));
      if (duplicate !== undefined)
        throw sqlError(
          'INVALID_SQL_SYNTAX.REPETITIVE_WINDOW_DEFINITION',
          `The window ${quoteName(duplicate)} is defined twice.`,
          $.spanFrom(first),
        );
    });
    return windows;
  });

  return { sortItems, windowReference, namedWindows };
}
