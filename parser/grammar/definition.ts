import { notImplemented, sqlError } from '../../core/errors.js';
import type { Relation } from '../ast.js';
import { storableText, wordOf } from '../lexer.js';
import type {
  ColumnDefinition,
  CreateTable,
  CreateView,
  DataSource,
  Drop,
  IfExists,
  Statement,
  TableClauses,
  ViewQuery,
  ViewScope,
} from '../statements.js';
import { Identifier, Token } from '../tokens.js';
import { features } from './base.js';
import { QueryGrammar } from './query.js';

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

/** Statements that make and drop tables, views and databases. */
export abstract class DefinitionGrammar extends QueryGrammar {
  protected create = this.RULE('create', (): Statement => {
    this.words('CREATE');
    const ARGS: [boolean] = [this.accepts('OR REPLACE')];
    this.refuse(OTHER_OBJECTS);
    return this.OR<Statement>([
      { ALT: () => this.SUBRULE(this.createView, { ARGS }) },
      { ALT: () => this.SUBRULE(this.createTable, { ARGS }) },
      { ALT: () => this.SUBRULE(this.createDatabase) },
    ]);
  });

  private ifNotExists = this.RULE(
    'ifNotExists',
    (replace: boolean): IfExists =>
      this.accepts('IF NOT EXISTS', () => !replace) ? 'skip' : replace ? 'replace' : 'fail',
  );

  private createDatabase = this.RULE('createDatabase', (): Statement => {
    const ifExists = this.choice({
      'DATABASE|SCHEMA|NAMESPACE': () => this.SUBRULE(this.ifNotExists, { ARGS: [false] }),
    });
    const name = this.SUBRULE(this.objectName);
    const { comment, location } = this.SUBRULE(this.tableClauses);
    this.ACTION(() => {
      if (location !== undefined) throw notImplemented('databases outside the warehouse', name.span);
    });
    return { kind: 'CreateDatabase', name, ifExists, comment };
  });

  private createView = this.RULE('createView', (replace: boolean): CreateView => {
    const scope = this.choice<ViewScope>({
      'GLOBAL TEMP VIEW|GLOBAL TEMPORARY VIEW': () => 'global',
      'TEMP VIEW|TEMPORARY VIEW': () => 'temporary',
      VIEW: () => 'stored',
    });
    const ifExists = this.SUBRULE(this.ifNotExists, { ARGS: [replace] });
    const name = this.SUBRULE(this.objectName);
    const body = this.OR<CreateView['body']>({
      IGNORE_AMBIGUITIES: true,
      DEF: [
        {
          GATE: () => scope !== 'stored' && this.word(this.at(Token.Open) ? this.afterParentheses(1) : 1) === 'USING',
          ALT: () => ({
            kind: 'files',
            columns: this.OPTION(() => this.inParentheses(() => this.SUBRULE(this.fields))),
            source: this.SUBRULE(this.dataSource),
          }),
        },
        { ALT: () => this.SUBRULE(this.viewQuery) },
      ],
    });
    return { kind: 'CreateView', name, scope, ifExists, body };
  });

  private viewQuery = this.RULE('viewQuery', (): ViewQuery => {
    const columns = this.OPTION(() =>
      this.inParentheses(() =>
        this.listOf(() => ({
          name: this.SUBRULE(this.identifier),
          comment: this.clause('COMMENT', () => this.SUBRULE(this.string)),
        })),
      ),
    );
    // A view keeps its columns and casts to their types, which is what this mode says.
    this.accepts('WITH SCHEMA COMPENSATION');
    const clauses = this.SUBRULE(this.tableClauses);
    this.words('AS');
    const first = this.mark();
    const query = this.SUBRULE(this.query);
    return this.ACTION(() => ({ kind: 'query', columns, ...clauses, query, sql: storableText(this.spanFrom(first)) }));
  });

  protected alterView = this.RULE('alterView', (): Statement => {
    this.words('VIEW');
    const name = this.SUBRULE(this.objectName);
    this.ACTION(() => {
      if (!this.atWords('AS')) throw notImplemented('any ALTER VIEW but ALTER VIEW … AS', name.span);
    });
    return { kind: 'AlterView', name, body: this.SUBRULE(this.viewQuery) };
  });

  private partitionColumns = this.RULE('partitionColumns', (): TableClauses['partitionBy'] =>
    this.inParentheses(() =>
      this.listOf(() =>
        this.OR<string | ColumnDefinition>({
          IGNORE_AMBIGUITIES: true,
          DEF: [
            { GATE: () => this.at(Identifier, Identifier), ALT: () => this.SUBRULE(this.column) },
            { ALT: () => this.SUBRULE(this.identifier) },
          ],
        }),
      ),
    ),
  );

  private createTable = this.RULE('createTable', (replace: boolean): CreateTable => {
    const ifExists = this.choice({ 'EXTERNAL TABLE|TABLE': () => this.SUBRULE(this.ifNotExists, { ARGS: [replace] }) });
    const name = this.SUBRULE(this.objectName);
    const columns = this.OPTION({
      GATE: () => !this.opensQuery(1),
      DEF: () => this.inParentheses(() => this.listOf(() => this.SUBRULE(this.column))),
    });
    const format = this.clause('USING', () => this.SUBRULE(this.formatName));
    const clauses = this.SUBRULE(this.tableClauses);
    const query = this.OPTION1(() => this.SUBRULE(this.asQuery));
    this.ACTION(() => {
      if (columns && query)
        throw sqlError('PARSE_SYNTAX_ERROR', 'CREATE TABLE takes columns or a query, not both.', name.span);
    });
    return { kind: 'CreateTable', name, ifExists, columns, format, ...clauses, query };
  });

  protected asQuery = this.RULE('asQuery', (): Relation => {
    this.accepts('AS');
    return this.SUBRULE(this.query);
  });

  protected column = this.RULE('column', (): ColumnDefinition => {
    const name = this.SUBRULE(this.identifier);
    const column = { ...this.SUBRULE(this.declaredType), name };
    this.MANY(() => {
      const first = this.mark();
      const clause = this.choice<Partial<ColumnDefinition>>({
        'NOT NULL': () => ({ isRequired: true }),
        COMMENT: () => ({ comment: this.SUBRULE(this.string) }),
        DEFAULT: () => {
          this.SUBRULE(this.expression);
          return this.ACTION(() => ({ defaultSql: storableText(this.spanFrom(first)).slice('DEFAULT'.length).trim() }));
        },
      });
      Object.assign(column, clause);
    });
    this.refuse(COLUMN_CLAUSES);
    return column;
  });

  private tableClauses = this.RULE('tableClauses', (): TableClauses => {
    const clauses = {};
    this.MANY(() => {
      const first = this.mark();
      const clause = this.choice<TableClauses>({
        OPTIONS: () => ({ options: this.SUBRULE(this.properties) }),
        TBLPROPERTIES: () => ({ properties: this.SUBRULE1(this.properties) }),
        'PARTITIONED BY': () => ({ partitionBy: this.SUBRULE(this.partitionColumns) }),
        LOCATION: () => ({ location: this.SUBRULE(this.string) }),
        COMMENT: () => ({ comment: this.SUBRULE1(this.string) }),
      });
      this.ACTION(() => {
        if (Object.keys(clause)[0] in clauses)
          throw sqlError('DUPLICATE_CLAUSES', `${wordOf(first)} is given twice.`, this.spanFrom(first));
        Object.assign(clauses, clause);
      });
    });
    this.refuse(TABLE_CLAUSES);
    return clauses;
  });

  protected dataSource = this.RULE('dataSource', (): DataSource => {
    const first = this.words('USING');
    const format = this.SUBRULE(this.formatName);
    return {
      format,
      options: this.clause('OPTIONS', () => this.SUBRULE(this.properties)) ?? [],
      span: this.spanFrom(first),
    };
  });

  protected drop = this.RULE('drop', (): Statement => {
    this.words('DROP');
    this.refuse(OTHER_OBJECTS);
    const object = this.choice<Drop['object'] | 'database' | 'variable'>({
      TABLE: () => 'table',
      VIEW: () => 'view',
      'DATABASE|SCHEMA|NAMESPACE': () => 'database',
      'TEMPORARY VARIABLE|TEMPORARY VAR|TEMP VARIABLE|TEMP VAR': () => 'variable',
    });
    const ifExists = this.accepts('IF EXISTS');
    const name = this.SUBRULE(this.objectName);
    const cascade =
      this.OPTION({
        GATE: () => object === 'database',
        DEF: () => this.choice({ CASCADE: () => true, RESTRICT: () => false }),
      }) ?? false;
    if (object === 'database') return { kind: 'DropDatabase', name, ifExists, cascade };
    return object === 'variable' ? { kind: 'DropVariable', name, ifExists } : { kind: 'Drop', object, name, ifExists };
  });
}
