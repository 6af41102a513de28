/** CREATE and DROP of tables, views and databases, and ALTER VIEW. */

import { notImplemented, sqlError } from '../../core/errors.js';
import type { Relation } from '../ast.js';
import { storableText, wordOf } from '../lexer.js';
import type {
  ColumnDefinition,
  CreateTable,
  CreateView,
  Drop,
  IfExists,
  Statement,
  TableClauses,
  ViewQuery,
  ViewScope,
} from '../statements.js';
import { Identifier, Token } from '../tokens.js';
import { afterParentheses, opensQuery } from './gates.js';
import type { Rules } from './rules.js';
import { features, type SqlParser } from './sql-parser.js';

const TABLE_CLAUSES = features({
  'CLUSTERED BY': 'bucketing',
  'CLUSTER BY': 'clustering',
  'STORED AS': 'Hive formats',
  'ROW FORMAT': 'Hive formats',
  'DEFAULT COLLATION': 'collations',
  'WITH SCHEMA': 'WITH SCHEMA',
  'WITH DBPROPERTIES': 'properties of databases',
  'WITH PROPERTIES': 'properties of databases',
  LIKE: 'CREATE TABLE LIKE',
});
const COLUMN_CLAUSES = features({
  GENERATED: 'generated columns',
  ...Object.fromEntries(
    ['CONSTRAINT', 'CHECK', 'PRIMARY', 'UNIQUE', 'REFERENCES'].map((word) => [word, 'constraints']),
  ),
});
const OTHER_OBJECTS = features({
  ...Object.fromEntries(
    ['FUNCTION', 'TEMPORARY FUNCTION', 'TEMP FUNCTION'].map((words) => [words, 'functions defined in SQL']),
  ),
  INDEX: 'indexes',
  MATERIALIZED: 'materialized views',
  PROCEDURE: 'procedures',
});

type Uses = Pick<
  Rules,
  | 'dataSource'
  | 'declaredType'
  | 'expression'
  | 'fieldList'
  | 'formatName'
  | 'identifier'
  | 'objectName'
  | 'propertyList'
  | 'query'
  | 'string'
>;
type Defines = Pick<Rules, 'create' | 'alterView' | 'asQuery' | 'columnDefinition' | 'drop'>;

export function defineDefinitionRules($: SqlParser, rules: Uses): Defines {
  const create = $.RULE('create', (): Statement => {
    $.expect('CREATE');
    const ARGS: [boolean] = [$.accept('OR REPLACE')];
    $.refuse(OTHER_OBJECTS);
    return $.OR<Statement>([
      { ALT: () => $.SUBRULE(createView, { ARGS }) },
      { ALT: () => $.SUBRULE(createTable, { ARGS }) },
      { ALT: () => $.SUBRULE(createDatabase) },
    ]);
  });

  const ifNotExists = $.RULE(
    'ifNotExists',
    (replace: boolean): IfExists => ($.accept('IF NOT EXISTS', () => !replace) ? 'skip' : replace ? 'replace' : 'fail'),
  );

  const createDatabase = $.RULE('createDatabase', (): Statement => {
    const ifExists = $.choice({
      'DATABASE|SCHEMA|NAMESPACE': () => $.SUBRULE(ifNotExists, { ARGS: [false] }),
    });
    const name = $.SUBRULE(rules.objectName);
    const { comment, location } = $.SUBRULE(tableClauses);
    $.ACTION(() => {
      if (location !== undefined) throw notImplemented('databases outside the warehouse', name.span);
    });
    return { kind: 'CreateDatabase', name, ifExists, comment };
  });

  const createView = $.RULE('createView', (replace: boolean): CreateView => {
    const scope = $.choice<ViewScope>({
      'GLOBAL TEMP VIEW|GLOBAL TEMPORARY VIEW': () => 'global',
      'TEMP VIEW|TEMPORARY VIEW': () => 'temporary',
      VIEW: () => 'stored',
    });
    const ifExists = $.SUBRULE(ifNotExists, { ARGS: [replace] });
    const name = $.SUBRULE(rules.objectName);
    const body = $.OR<CreateView['body']>({
      IGNORE_AMBIGUITIES: true,
      DEF: [
        {
          GATE: () => scope !== 'stored' && $.peekWord($.at(Token.Open) ? afterParentheses($, 1) : 1) === 'USING',
          ALT: () => ({
            kind: 'files',
            columns: $.OPTION(() => $.inParentheses(() => $.SUBRULE(rules.fieldList))),
            source: $.SUBRULE(rules.dataSource),
          }),
        },
        { ALT: () => $.SUBRULE(viewQuery) },
      ],
    });
    return { kind: 'CreateView', name, scope, ifExists, body };
  });

  const viewQuery = $.RULE('viewQuery', (): ViewQuery => {
    const columns = $.OPTION(() =>
      $.inParentheses(() =>
        $.listOf(() => ({
          name: $.SUBRULE(rules.identifier),
          comment: $.clause('COMMENT', () => $.SUBRULE(rules.string)),
        })),
      ),
    );
    // This is how views behave anyway: they keep their columns, and cast to the stored types.
    $.accept('WITH SCHEMA COMPENSATION');
    const clauses = $.SUBRULE(tableClauses);
    $.expect('AS');
    const first = $.mark();
    const query = $.SUBRULE(rules.query);
    return $.ACTION(() => ({ kind: 'query', columns, ...clauses, query, sql: storableText($.spanFrom(first)) }));
  });

  const alterView = $.RULE('alterView', (): Statement => {
    $.expect('VIEW');
    const name = $.SUBRULE(rules.objectName);
    $.ACTION(() => {
      if (!$.atWords('AS')) throw notImplemented('any ALTER VIEW but ALTER VIEW … AS', name.span);
    });
    return { kind: 'AlterView', name, body: $.SUBRULE(viewQuery) };
  });

  const partitionColumns = $.RULE('partitionColumns', (): TableClauses['partitionBy'] =>
    $.inParentheses(() =>
      $.listOf(() =>
        $.OR<string | ColumnDefinition>({
          IGNORE_AMBIGUITIES: true,
          DEF: [
            { GATE: () => $.at(Identifier, Identifier), ALT: () => $.SUBRULE(columnDefinition) },
            { ALT: () => $.SUBRULE(rules.identifier) },
          ],
        }),
      ),
    ),
  );

  const createTable = $.RULE('createTable', (replace: boolean): CreateTable => {
    const ifExists = $.choice({ 'EXTERNAL TABLE|TABLE': () => $.SUBRULE(ifNotExists, { ARGS: [replace] }) });
    const name = $.SUBRULE(rules.objectName);
    const columns = $.OPTION({
      GATE: () => !opensQuery($, 1),
      DEF: () => $.inParentheses(() => $.listOf(() => $.SUBRULE(columnDefinition))),
    });
    const format = $.clause('USING', () => $.SUBRULE(rules.formatName));
    const clauses = $.SUBRULE(tableClauses);
    const query = $.OPTION1(() => $.SUBRULE(asQuery));
    $.ACTION(() => {
      if (columns && query)
        throw sqlError('PARSE_SYNTAX_ERROR', 'CREATE TABLE takes columns or a query, not both.', name.span);
    });
    return { kind: 'CreateTable', name, ifExists, columns, format, ...clauses, query };
  });

  const asQuery = $.RULE('asQuery', (): Relation => {
    $.accept('AS');
    return $.SUBRULE(rules.query);
  });

  const columnDefinition = $.RULE('columnDefinition', (): ColumnDefinition => {
    const name = $.SUBRULE(rules.identifier);
    const column = { ...$.SUBRULE(rules.declaredType), name };
    $.MANY(() => {
      const first = $.mark();
      const clause = $.choice<Partial<ColumnDefinition>>({
        'NOT NULL': () => ({ isRequired: true }),
        COMMENT: () => ({ comment: $.SUBRULE(rules.string) }),
        DEFAULT: () => {
          $.SUBRULE(rules.expression);
          return $.ACTION(() => ({ defaultSql: storableText($.spanFrom(first)).slice('DEFAULT'.length).trim() }));
        },
      });
      Object.assign(column, clause);
    });
    $.refuse(COLUMN_CLAUSES);
    return column;
  });

  const tableClauses = $.RULE('tableClauses', (): TableClauses => {
    const clauses = {};
    $.MANY(() => {
      const first = $.mark();
      const clause = $.choice<TableClauses>({
        OPTIONS: () => ({ options: $.SUBRULE(rules.propertyList) }),
        TBLPROPERTIES: () => ({ properties: $.SUBRULE1(rules.propertyList) }),
        'PARTITIONED BY': () => ({ partitionBy: $.SUBRULE(partitionColumns) }),
        LOCATION: () => ({ location: $.SUBRULE(rules.string) }),
        COMMENT: () => ({ comment: $.SUBRULE1(rules.string) }),
      });
      $.ACTION(() => {
        if (Object.keys(clause)[0] in clauses)
          throw sqlError('DUPLICATE_CLAUSES', `${wordOf(first)} is given twice.`, $.spanFrom(first));
        Object.assign(clauses, clause);
      });
    });
    $.refuse(TABLE_CLAUSES);
    return clauses;
  });

  const drop = $.RULE('drop', (): Statement => {
    $.expect('DROP');
    $.refuse(OTHER_OBJECTS);
    const object = $.choice<Drop['object'] | 'database' | 'variable'>({
      TABLE: () => 'table',
      VIEW: () => 'view',
      'DATABASE|SCHEMA|NAMESPACE': () => 'database',
      'TEMPORARY VARIABLE|TEMPORARY VAR|TEMP VARIABLE|TEMP VAR': () => 'variable',
    });
    const ifExists = $.accept('IF EXISTS');
    const name = $.SUBRULE(rules.objectName);
    const cascade =
      $.OPTION({
        GATE: () => object === 'database',
        DEF: () => $.choice({ CASCADE: () => true, RESTRICT: () => false }),
      }) ?? false;
    if (object === 'database') return { kind: 'DropDatabase', name, ifExists, cascade };
    return object === 'variable' ? { kind: 'DropVariable', name, ifExists } : { kind: 'Drop', object, name, ifExists };
  });

  return { create, alterView, asQuery, columnDefinition, drop };
}
