import type { ParserMethod } from 'chevrotain';
import { notImplemented } from '../../core/errors.js';
import type { Relation } from '../ast.js';
import type { Insert, InsertDirectory, PartitionValue, Statement } from '../statements.js';
import { DefinitionGrammar } from './definition.js';
import type { Ctes } from './query.js';
import { withCtes } from './query.js';

type InsertTarget = Omit<Insert, 'query'> | Omit<InsertDirectory, 'query'>;

/** Statements that read, fill, empty and cache tables. */
export abstract class TableGrammar extends DefinitionGrammar {
  protected abstract merge: ParserMethod<[Ctes | undefined], Statement>;

  /** All may begin with WITH, and a query or an insert with FROM. */
  protected queryOrInsert = this.RULE('queryOrInsert', (): Statement => {
    const ctes = this.OPTION(() => this.SUBRULE(this.ctes));
    return this.OR<Statement>({
      IGNORE_AMBIGUITIES: true,
      DEF: [
        { ALT: () => ({ ...this.SUBRULE(this.insertTarget), query: withCtes(ctes, this.SUBRULE(this.query)) }) },
        { ALT: () => this.SUBRULE(this.merge, { ARGS: [ctes] }) },
        { GATE: () => this.hasLaterInsert(), ALT: () => this.SUBRULE(this.inserts, { ARGS: [ctes] }) },
        { ALT: () => ({ kind: 'Query', query: withCtes(ctes, this.SUBRULE(this.queryBody)) }) },
      ],
    });
  });

  private hasLaterInsert(): boolean {
    let ahead = 1;
    while (!['', ';', 'INSERT'].includes(this.word(ahead))) ahead++;
    return this.word(ahead + 1) === 'INTO' || this.word(ahead + 1) === 'OVERWRITE';
  }

  private inserts = this.RULE('inserts', (ctes: Ctes | undefined): Statement => {
    const ARGS: [Relation] = [this.SUBRULE(this.from)];
    const inserts: Statement[] = [];
    this.AT_LEAST_ONE(() =>
      inserts.push({
        ...this.SUBRULE(this.insertTarget),
        query: withCtes(ctes, this.SUBRULE(this.selectsFrom, { ARGS })),
      }),
    );
    return { kind: 'Inserts', inserts };
  });

  private insertTarget = this.RULE('insertTarget', (): InsertTarget => {
    const overwrite = this.choice({ 'INSERT INTO': () => false, 'INSERT OVERWRITE': () => true });
    return this.OR<InsertTarget>({
      IGNORE_AMBIGUITIES: true,
      DEF: [
        { GATE: () => overwrite, ALT: () => this.SUBRULE(this.directoryTarget) },
        {
          ALT: () => {
            this.accepts('TABLE');
            const name = this.SUBRULE(this.objectName);
            const options = this.SUBRULE(this.withOptions);
            const partition = this.clause('PARTITION', () => this.SUBRULE(this.partitionValues));
            const isByName = this.accepts('BY NAME');
            const columns = this.OPTION({
              GATE: () => !isByName && !this.opensQuery(1),
              DEF: () => this.SUBRULE(this.identifierList),
            });
            const replaceWhere = this.clause(
              'REPLACE WHERE',
              () => this.SUBRULE(this.expression),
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

  private partitionValues = this.RULE('partitionValues', (): PartitionValue[] =>
    this.inParentheses(() =>
      this.listOf(() => ({
        name: this.SUBRULE(this.identifier),
        value: this.clause('=', () => this.SUBRULE(this.expression)),
      })),
    ),
  );

  private directoryTarget = this.RULE('directoryTarget', (): InsertTarget => {
    const first = this.choice({ 'LOCAL DIRECTORY|DIRECTORY': (token) => token });
    const path = this.OPTION(() => this.SUBRULE(this.string));
    this.ACTION(() => {
      if (!this.atWords('USING'))
        throw notImplemented('Hive formats: add USING csv or USING parquet', this.spanFrom(first));
    });
    return { kind: 'InsertDirectory', path, source: this.SUBRULE(this.dataSource) };
  });

  protected upkeep = this.RULE(
    'upkeep',
    (): Statement =>
      this.choice<Statement>({
        'CACHE TABLE|CACHE LAZY TABLE': () => {
          const name = this.SUBRULE(this.objectName);
          this.clause('OPTIONS', () => this.SUBRULE(this.properties));
          return { kind: 'CacheTable', name, query: this.OPTION(() => this.SUBRULE(this.asQuery)) };
        },
        'UNCACHE TABLE': () => ({
          kind: 'UncacheTable',
          ifExists: this.accepts('IF EXISTS'),
          name: this.SUBRULE1(this.objectName),
        }),
        'CLEAR CACHE': () => ({ kind: 'UncacheTable', ifExists: true }),
        'TRUNCATE TABLE': () => ({ kind: 'Truncate', name: this.SUBRULE2(this.objectName) }),
        'REFRESH TABLE': () => ({ kind: 'Refresh', name: this.SUBRULE3(this.objectName) }),
      }),
  );
}
