import { sqlError, textOf } from '../../core/errors.js';
import { MAX_GROUPING_KEYS, MAX_GROUPING_SETS } from '../../core/limits.js';
import type { Expression, GroupBy } from '../ast.js';
import { itemsOfRow } from '../ast.js';
import { RelationGrammar } from './relation.js';

type Sets = (readonly Expression[])[];

function rollUp(groups: Sets): Sets {
  if (groups.length > MAX_GROUPING_KEYS)
    throw sqlError('GROUPING_SIZE_LIMIT_EXCEEDED', `ROLLUP may have at most ${MAX_GROUPING_KEYS} keys.`);
  return Array.from({ length: groups.length + 1 }, (_, dropped) => groups.slice(0, groups.length - dropped).flat());
}

/** Every way to take one set from each list. */
function crossSets(lists: readonly Sets[]): Sets {
  if (lists.reduce((count, sets) => count * sets.length, 1) > MAX_GROUPING_SETS)
    throw sqlError('GROUPING_SIZE_LIMIT_EXCEEDED', `GROUP BY makes more than ${MAX_GROUPING_SETS} grouping sets.`);
  return lists.reduce((combined, sets) => combined.flatMap((before) => sets.map((set) => [...before, ...set])), [[]]);
}

function cube(groups: Sets): Sets {
  return crossSets(groups.map((group) => [group, []]));
}

/** GROUP BY. */
export abstract class GroupingGrammar extends RelationGrammar {
  private atSets(): boolean {
    return this.atWords('ROLLUP (') || this.atWords('CUBE (') || this.atWords('GROUPING SETS');
  }

  protected groupBy = this.RULE('groupBy', (): GroupBy => {
    let hasSets = false;
    const elements = this.listOf(() =>
      this.OR<Sets>({
        IGNORE_AMBIGUITIES: true,
        DEF: [
          {
            GATE: () => this.atSets(),
            ALT: () => {
              hasSets = true;
              return this.SUBRULE(this.sets);
            },
          },
          { ALT: () => [[this.SUBRULE(this.expression)]] },
        ],
      }),
    );
    const expand = this.OPTION(() => this.choice({ 'WITH ROLLUP': () => rollUp, 'WITH CUBE': () => cube }));
    const listed = this.OPTION1({ GATE: () => this.atWords('GROUPING SETS'), DEF: () => this.SUBRULE1(this.sets) });
    return this.ACTION(() => {
      const keys = [...new Set(elements.flat(2))];
      return {
        keys,
        sets: listed ?? expand?.(keys.map((key) => [key])) ?? (hasSets ? crossSets(elements) : undefined),
      };
    });
  });

  private sets = this.RULE('sets', (): Sets => {
    const expand = this.choice<((groups: Sets) => Sets) | undefined>({
      ROLLUP: () => rollUp,
      CUBE: () => cube,
      'GROUPING SETS': () => undefined,
    });
    const elements = this.inParentheses(() =>
      this.listOf(() =>
        this.OR<Sets>({
          IGNORE_AMBIGUITIES: true,
          DEF: [
            { GATE: () => !expand && this.atSets(), ALT: () => this.SUBRULE(this.sets) },
            { ALT: () => [this.SUBRULE(this.keySet)] },
          ],
        }),
      ),
    );
    return this.ACTION(() => {
      const groups = elements.flat();
      if (expand && groups.some((group) => group.length === 0))
        throw sqlError(
          'INVALID_SQL_SYNTAX.EMPTY_GROUPING_SET',
          'ROLLUP and CUBE take no empty set.',
          this.spanOf(this.LA(0)),
        );
      return expand ? expand(groups) : groups;
    });
  });

  private keySet = this.RULE('keySet', (): readonly Expression[] =>
    this.OR<readonly Expression[]>({
      IGNORE_AMBIGUITIES: true,
      DEF: [
        { GATE: () => this.atWords('( )'), ALT: () => this.choice({ '( )': () => [] }) },
        {
          ALT: () => {
            const row = this.SUBRULE(this.expression);
            return this.ACTION(() => (textOf(row.span).startsWith('(') ? itemsOfRow(row) : [row]));
          },
        },
      ],
    }),
  );
}
