/** The clauses that reshape a table: PIVOT, UNPIVOT, LATERAL VIEW and TABLESAMPLE. */

import { sqlError, textOf } from '../../core/errors.js';
import type { Expression, Relation } from '../ast.js';
import { Token } from '../tokens.js';
import { atBareAlias } from './gates.js';
import type { Rules } from './rules.js';
import type { SqlParser } from './sql-parser.js';

type Uses = Pick<
  Rules,
  'aliasName' | 'bareCall' | 'expression' | 'identifier' | 'identifierList' | 'objectName' | 'primary' | 'selectItems'
>;
type Defines = Pick<Rules, 'pivotClause' | 'unpivotClause' | 'lateralView' | 'sampleClause'>;

export function defineReshapingRules($: SqlParser, rules: Uses): Defines {
  const columnName = $.RULE('columnName', (): Expression => $.SUBRULE(rules.objectName));

  /** One column, or several in parentheses. */
  const columnGroup = $.RULE('columnGroup', (): Expression[] =>
    $.OR([
      { ALT: () => [$.SUBRULE(columnName)] },
      { ALT: () => $.inParentheses(() => $.listOf(() => $.SUBRULE1(columnName))) },
    ]),
  );

  const pivotClause = $.RULE('pivotClause', (input: Relation): Relation => {
    const first = $.expect('PIVOT (');
    const aggregates = $.SUBRULE(rules.selectItems);
    $.expect('FOR');
    const columns = $.SUBRULE(columnGroup);
    $.expect('IN');
    const values = $.inParentheses(() => $.SUBRULE1(rules.selectItems));
    $.CONSUME(Token.Close);
    return { kind: 'Pivot', input, aggregates, columns, values, span: $.spanFrom(first) };
  });

  const unpivotClause = $.RULE('unpivotClause', (input: Relation): Relation => {
    const first = $.expect('UNPIVOT');
    const includesNulls =
      $.OPTION(() => $.choice({ 'INCLUDE NULLS': () => true, 'EXCLUDE NULLS': () => false })) ?? false;
    $.CONSUME(Token.Open);
    const valueColumns = $.OR([
      { ALT: () => [$.SUBRULE(rules.identifier)] },
      { ALT: () => $.SUBRULE(rules.identifierList) },
    ]);
    $.expect('FOR');
    const nameColumn = $.SUBRULE1(rules.identifier);
    $.expect('IN');
    const groups = $.inParentheses(() =>
      $.listOf(() => ({
        columns: $.SUBRULE(columnGroup),
        alias: $.OPTION1(() => $.SUBRULE(rules.aliasName)),
      })),
    );
    $.CONSUME(Token.Close);
    const unpivot: Relation = {
      kind: 'Unpivot',
      input,
      includesNulls,
      valueColumns,
      nameColumn,
      groups,
      span: $.spanFrom(first),
    };
    const name = $.OPTION2({ GATE: () => atBareAlias($), DEF: () => $.SUBRULE1(rules.aliasName) });
    return name === undefined ? unpivot : { kind: 'Alias', input: unpivot, name };
  });

  const lateralView = $.RULE('lateralView', (input: Relation): Relation => {
    const first = $.expect('LATERAL VIEW');
    const isOuter = $.accept('OUTER');
    const generator = $.SUBRULE(rules.bareCall);
    // If the view's name is omitted, this takes the word AS for it.
    const name = $.SUBRULE(rules.identifier);
    const columns = $.OPTION({
      GATE: () => atBareAlias($),
      DEF: () => {
        $.accept('AS');
        return $.listOf(() => $.SUBRULE1(rules.identifier));
      },
    });
    return { kind: 'LateralView', input, call: generator, isOuter, name, columns, span: $.spanFrom(first) };
  });

  const sampleClause = $.RULE('sampleClause', (input: Relation): Relation => {
    const first = $.expect('TABLESAMPLE (');
    const amount = $.OR<number | Expression>({
      IGNORE_AMBIGUITIES: true,
      DEF: [
        {
          ALT: () => {
            $.expect('BUCKET');
            const share = Number($.CONSUME(Token.Number).image);
            $.expect('OUT OF');
            return share / Number($.CONSUME1(Token.Number).image);
          },
        },
        {
          ALT: () => {
            const size = $.SUBRULE(rules.expression);
            return $.choice<number | Expression>({
              PERCENT: () => Number(textOf(size.span)) / 100,
              ROWS: () => size,
            });
          },
        },
      ],
    });
    $.expect(')');
    const seed = $.clause('REPEATABLE', () => $.SUBRULE(rules.primary));
    const span = $.spanFrom(first);
    return $.ACTION((): Relation => {
      if (typeof amount !== 'number') return { kind: 'Limit', input, limit: amount };
      if (!(amount >= 0 && amount <= 1))
        throw sqlError('INVALID_PARAMETER_VALUE', 'A sample must be from 0 to 100 percent.', span);
      return { kind: 'Sample', input, fraction: amount, seed, span };
    });
  });

  return { pivotClause, unpivotClause, lateralView, sampleClause };
}
