/** INSERT in all its forms, and the choice between a query, INSERT and MERGE after a WITH clause. */

import { notImplemented } from '../../core/errors.js';
import type { Relation } from '../ast.js';
import type { Insert, InsertDirectory, PartitionValue, Statement } from '../statements.js';
import { opensQuery } from './gates.js';
import { withCtes } from './query.js';
import type { Ctes, Rules } from './rules.js';
import type { SqlParser } from './sql-parser.js';

type InsertTarget = Omit<Insert, 'query'> | Omit<InsertDirectory, 'query'>;

type Uses = Pick<
  Rules,
  | 'dataSource'
  | 'expression'
  | 'fromClause'
  | 'identifier'
  | 'identifierList'
  | 'merge'
  | 'objectName'
  | 'query'
  | 'queryBody'
  | 'selectsFrom'
  | 'string'
  | 'withClause'
  | 'withOptions'
>;
type Defines = Pick<Rules, 'queryOrInsert'>;

export function defineInsertRules($: SqlParser, rules: Uses): Defines {
  const queryOrInsert = $.RULE('queryOrInsert', (): Statement => {
    const ctes = $.OPTION(() => $.SUBRULE(rules.withClause));
    return $.OR<Statement>({
      IGNORE_AMBIGUITIES: true,
      DEF: [
        { ALT: () => ({ ...$.SUBRULE(insertTarget), query: withCtes(ctes, $.SUBRULE(rules.query)) }) },
        { ALT: () => $.SUBRULE(rules.merge, { ARGS: [ctes] }) },
        { GATE: () => hasLaterInsert(), ALT: () => $.SUBRULE(multiInsert, { ARGS: [ctes] }) },
        { ALT: () => ({ kind: 'Query', query: withCtes(ctes, $.SUBRULE(rules.queryBody)) }) },
      ],
    });
  });

  /** Tells `FROM t INSERT INTO …` from a query that begins with FROM. */
  function hasLaterInsert(): boolean {
    let ahead = 1;
    while (!['', ';', 'INSERT'].includes($.peekWord(ahead))) ahead++;
    return $.peekWord(ahead + 1) === 'INTO' || $.peekWord(ahead + 1) === 'OVERWRITE';
  }

  const multiInsert = $.RULE('multiInsert', (ctes: Ctes | undefined): Statement => {
    const ARGS: [Relation] = [$.SUBRULE(rules.fromClause)];
    const inserts: Statement[] = [];
    $.AT_LEAST_ONE(() =>
      inserts.push({
        ...$.SUBRULE(insertTarget),
        query: withCtes(ctes, $.SUBRULE(rules.selectsFrom, { ARGS })),
      }),
    );
    return { kind: 'Inserts', inserts };
  });

  const insertTarget = $.RULE('insertTarget', (): InsertTarget => {
    const overwrite = $.choice({ 'INSERT INTO': () => false, 'INSERT OVERWRITE': () => true });
    return $.OR<InsertTarget>({
      IGNORE_AMBIGUITIES: true,
      DEF: [
        { GATE: () => overwrite, ALT: () => $.SUBRULE(directoryTarget) },
        {
          ALT: () => {
            $.accept('TABLE');
            const name = $.SUBRULE(rules.objectName);
            const options = $.SUBRULE(rules.withOptions);
            const partition = $.clause('PARTITION', () => $.SUBRULE(partitionValues));
            const isByName = $.accept('BY NAME');
            const columns = $.OPTION({
              GATE: () => !isByName && !opensQuery($, 1),
              DEF: () => $.SUBRULE(rules.identifierList),
            });
            const replaceWhere = $.clause(
              'REPLACE WHERE',
              () => $.SUBRULE(rules.expression),
              () => !overwrite && !partition,
            );
            return {
              kind: 'Insert',
              name,
              overwrite,
              options,
              partition,
              replaceWhere,
              columns: isByName ? 'by name' : columns,
            };
          },
        },
      ],
    });
  });

  const partitionValues = $.RULE('partitionValues', (): PartitionValue[] =>
    $.inParentheses(() =>
      $.listOf(() => ({
        name: $.SUBRULE(rules.identifier),
        value: $.clause('=', () => $.SUBRULE(rules.expression)),
      })),
    ),
  );

  const directoryTarget = $.RULE('directoryTarget', (): InsertTarget => {
    const first = $.choice({ 'LOCAL DIRECTORY|DIRECTORY': (token) => token });
    const path = $.OPTION(() => $.SUBRULE(rules.string));
    $.ACTION(() => {
      if (!$.atWords('USING')) throw notImplemented('Hive formats: add USING csv or USING parquet', $.spanFrom(first));
    });
    return { kind: 'InsertDirectory', path, source: $.SUBRULE(rules.dataSource) };
  });

  return { queryOrInsert };
}
