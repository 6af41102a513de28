/** GROUP BY. ROLLUP, CUBE and GROUPING SETS are expanded here into a flat list of grouping sets. */

import { sqlError, textOf } from '../../core/errors.js';
import { MAX_GROUPING_KEYS, MAX_GROUPING_SETS } from '../../core/limits.js';
import { type Expression, type GroupBy, itemsOfRow } from '../ast.js';
import type { Rules } from './rules.js';
import type { SqlParser } from './sql-parser.js';

type Sets = (readonly Expression[])[];

function rollUp(groups: Sets): Sets {
  if (groups.length > MAX_GROUPING_KEYS)
    throw sqlError('GROUPING_SIZE_LIMIT_EXCEEDED', `ROLLUP may have at most ${MAX_GROUPING_KEYS} keys.`);
  return Array.from({ length: groups.length + 1 }, (_, dropped) => groups.slice(0, groups.length - dropped).flat());
}

/** The cross product: every way to take one set from each list, concatenated. */
function crossSets(lists: readonly Sets[]): Sets {
  if (lists.reduce((count, sets) => count * sets.length, 1) > MAX_GROUPING_SETS)
    throw sqlError('GROUPING_SIZE_LIMIT_EXCEEDED', `GROUP BY makes more than ${MAX_GROUPING_SETS} grouping sets.`);
  return lists.reduce((combined, sets) => combined.flatMap((before) => sets.map((set) => [...before, ...set])), [[]]);
}

function cube(groups: Sets): Sets {
  return crossSets(groups.map((group) => [group, []]));
}

type Uses = Pick<Rules, 'expression'>;
type Defines = Pick<Rules, 'groupingKeys'>;

export function defineGroupingRules($: SqlParser, rules: Uses): Defines {
  function atSets(): boolean {
    return $.atWords('ROLLUP (') || $.atWords('CUBE (') || $.atWords('GROUPING SETS');
  }

  const groupingKeys = $.RULE('groupingKeys', (): GroupBy => {
    let hasSets = false;
    const elements = $.listOf(() =>
      $.OR<Sets>({
        IGNORE_AMBIGUITIES: true,
        DEF: [
          {
            GATE: () => atSets(),
            ALT: () => {
              hasSets = true;
              return $.SUBRULE(groupingSets);
            },
          },
          { ALT: () => [[$.SUBRULE(rules.expression)]] },
        ],
      }),
    );
    const expand = $.OPTION(() => $.choice({ 'WITH ROLLUP': () => rollUp, 'WITH CUBE': () => cube }));
    const listed = $.OPTION1({ GATE: () => $.atWords('GROUPING SETS'), DEF: () => $.SUBRULE1(groupingSets) });
    return $.ACTION(() => {
      const keys = [...new Set(elements.flat(2))];
      return {
        keys,
        sets: listed ?? expand?.(keys.map((key) => [key])) ?? (hasSets ? crossSets(elements) : undefined),
      };
    });
  });

  const groupingSets = $.RULE('groupingSets', (): Sets => {
    const expand = $.choice<((groups: Sets) => Sets) | undefined>({
      ROLLUP: () => rollUp,
      CUBE: () => cube,
      'GROUPING SETS': () => undefined,
    });
    const elements = $.inParentheses(() =>
      $.listOf(() =>
        $.OR<Sets>({
          IGNORE_AMBIGUITIES: true,
          DEF: [
            { GATE: () => !expand && atSets(), ALT: () => $.SUBRULE(groupingSets) },
            { ALT: () => [$.SUBRULE(keySet)] },
          ],
        }),
      ),
    );
    return $.ACTION(() => {
      const groups = elements.flat();
      if (expand && groups.some((group) => group.length === 0))
        throw sqlError(
          'INVALID_SQL_SYNTAX.EMPTY_GROUPING_SET',
          'ROLLUP and CUBE take no empty set.',
          $.spanOf($.LA(0)),
        );
      return expand ? expand(groups) : groups;
    });
  });

  const keySet = $.RULE('keySet', (): readonly Expression[] =>
    $.OR<readonly Expression[]>({
      IGNORE_AMBIGUITIES: true,
      DEF: [
        { GATE: () => $.atWords('( )'), ALT: () => $.choice({ '( )': () => [] }) },
        {
          ALT: () => {
            const row = $.SUBRULE(rules.expression);
            return $.ACTION(() => (textOf(row.span).startsWith('(') ? itemsOfRow(row) : [row]));
          },
        },
      ],
    }),
  );

  return { groupingKeys };
}
