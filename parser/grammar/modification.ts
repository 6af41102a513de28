/** Statements that change or maintain a table: UPDATE, DELETE, ALTER TABLE, OPTIMIZE, VACUUM, TRUNCATE and caching. */

import type { Expression } from '../ast.js';
import { storableText } from '../lexer.js';
import type { AddConstraint, Assignment, Statement, TargetTable } from '../statements.js';
import { Token } from '../tokens.js';
import { atBareAlias } from './gates.js';
import type { Rules } from './rules.js';
import { features, type SqlParser } from './sql-parser.js';

const UNIMPLEMENTED_CHANGES = features(
  Object.fromEntries(
    [
      'RENAME',
      ...['COLUMN', 'COLUMNS', 'PARTITION', 'IF', 'FEATURE', 'PRIMARY', 'FOREIGN'].map((word) => `DROP ${word}`),
      'ALTER',
      'CHANGE',
      'REPLACE',
      'UNSET',
      'PARTITION',
      'RECOVER',
      'CLUSTER',
      'ADD PARTITION',
      'ADD IF',
      'SET LOCATION',
      'SET SERDE',
    ].map((words) => [words, `ALTER TABLE … ${words}`]),
  ),
);

const KEY_CONSTRAINTS = features({ PRIMARY: 'primary keys', UNIQUE: 'unique constraints', FOREIGN: 'foreign keys' });

type Uses = Pick<
  Rules,
  | 'aliasName'
  | 'alterView'
  | 'asQuery'
  | 'columnDefinition'
  | 'expression'
  | 'identifier'
  | 'nameOrPath'
  | 'objectName'
  | 'propertyList'
  | 'qualifiedName'
>;
type Defines = Pick<Rules, 'maintenance' | 'targetTable' | 'columnAssignments' | 'modification' | 'history'>;

export function defineModificationRules($: SqlParser, rules: Uses): Defines {
  const maintenance = $.RULE(
    'maintenance',
    (): Statement =>
      $.choice<Statement>({
        'CACHE TABLE|CACHE LAZY TABLE': () => {
          const name = $.SUBRULE(rules.objectName);
          $.clause('OPTIONS', () => $.SUBRULE(rules.propertyList));
          return { kind: 'CacheTable', name, query: $.OPTION(() => $.SUBRULE(rules.asQuery)) };
        },
        'UNCACHE TABLE': () => ({
          kind: 'UncacheTable',
          ifExists: $.accept('IF EXISTS'),
          name: $.SUBRULE1(rules.objectName),
        }),
        'CLEAR CACHE': () => ({ kind: 'UncacheTable', ifExists: true }),
        'TRUNCATE TABLE': () => ({ kind: 'Truncate', name: $.SUBRULE2(rules.objectName) }),
        'REFRESH TABLE': () => ({ kind: 'Refresh', name: $.SUBRULE3(rules.objectName) }),
      }),
  );

  const targetTable = $.RULE(
    'targetTable',
    (): TargetTable => ({
      name: $.SUBRULE(rules.objectName),
      alias: $.OPTION({ GATE: () => atBareAlias($), DEF: () => $.SUBRULE(rules.aliasName) }),
    }),
  );

  const columnAssignments = $.RULE('columnAssignments', (): Assignment[] =>
    $.listOf(() => {
      const first = $.mark();
      const column = $.SUBRULE(rules.qualifiedName);
      const span = $.spanFrom(first);
      $.expect('=');
      return { column, value: $.SUBRULE(rules.expression), span };
    }),
  );

  const whereClause = $.RULE('whereClause', (): Expression | undefined =>
    $.clause('WHERE', () => $.SUBRULE(rules.expression)),
  );

  const number = $.RULE('number', (): number => Number.parseFloat($.CONSUME(Token.Number).image));

  const modification = $.RULE(
    'modification',
    (): Statement =>
      $.choice<Statement>({
        'DELETE FROM': () => ({ kind: 'Update', table: $.SUBRULE(targetTable), where: $.SUBRULE(whereClause) }),
        UPDATE: () => {
          const table = $.SUBRULE1(targetTable);
          $.expect('SET');
          return {
            kind: 'Update',
            table,
            assignments: $.SUBRULE(columnAssignments),
            where: $.SUBRULE1(whereClause),
          };
        },
        OPTIMIZE: () => {
          const statement = {
            kind: 'Optimize',
            name: $.SUBRULE(rules.nameOrPath, { ARGS: ['delta'] }),
            where: $.SUBRULE2(whereClause),
          } as const;
          $.refuse(features({ ZORDER: 'ZORDER BY' }));
          return statement;
        },
        VACUUM: () => ({
          kind: 'Vacuum',
          name: $.SUBRULE1(rules.nameOrPath, { ARGS: ['delta'] }),
          hours: $.clause('RETAIN', () => {
            const hours = $.SUBRULE(number);
            $.expect('HOURS');
            return hours;
          }),
          isDryRun: $.accept('DRY RUN'),
        }),
        ALTER: () => $.OR([{ ALT: () => $.SUBRULE(rules.alterView) }, { ALT: () => $.SUBRULE(alterTable) }]),
      }),
  );

  const history = $.RULE('history', (): Statement => {
    $.expect('HISTORY');
    return {
      kind: 'History',
      name: $.SUBRULE(rules.nameOrPath, { ARGS: ['delta'] }),
      limit: $.clause('LIMIT', () => $.SUBRULE(number)),
    };
  });

  const checkConstraint = $.RULE('checkConstraint', (): Pick<AddConstraint, 'constraint' | 'test' | 'sql'> => {
    const constraint = $.SUBRULE(rules.identifier);
    $.refuse(KEY_CONSTRAINTS);
    $.expect('CHECK');
    return $.inParentheses(() => {
      const first = $.mark();
      const test = $.SUBRULE(rules.expression);
      return $.ACTION(() => ({ constraint, test, sql: storableText($.spanFrom(first)) }));
    });
  });

  const alterTable = $.RULE('alterTable', (): Statement => {
    $.expect('TABLE');
    const name = $.SUBRULE(rules.objectName);
    $.refuse(UNIMPLEMENTED_CHANGES);
    return $.choice<Statement>({
      'ADD CONSTRAINT': () => ({ kind: 'AddConstraint', name, ...$.SUBRULE(checkConstraint) }),
      'DROP CONSTRAINT': () => ({
        kind: 'DropConstraint',
        name,
        ifExists: $.accept('IF EXISTS'),
        constraint: $.SUBRULE(rules.identifier),
      }),
      'ADD COLUMNS|ADD COLUMN': () => {
        const isEnclosed = $.accept('(');
        const columns = $.listOf(() => $.SUBRULE(rules.columnDefinition));
        $.refuse(features({ FIRST: 'placing a new column', AFTER: 'placing a new column' }));
        $.accept(')', () => isEnclosed);
        return { kind: 'AlterTable', name, columns };
      },
      'SET TBLPROPERTIES': () => ({ kind: 'AlterTable', name, properties: $.SUBRULE(rules.propertyList) }),
    });
  });

  return { maintenance, targetTable, columnAssignments, modification, history };
}
