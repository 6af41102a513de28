import { sqlError } from '../../core/errors.js';
import type { Expression, Relation } from '../ast.js';
import { storableText } from '../lexer.js';
import type { AddConstraint, Assignment, Changed, Merge, MergeClause, Statement } from '../statements.js';
import { Token } from '../tokens.js';
import { features } from './base.js';
import type { Ctes } from './query.js';
import { withCtes } from './query.js';
import { TableGrammar } from './table.js';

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

function checkMerge(merge: Merge): Merge {
  if (merge.clauses.length === 0) throw sqlError('MERGE_WITHOUT_WHEN', 'MERGE needs a WHEN clause.', merge.span);
  for (const [index, { when, condition }] of merge.clauses.entries()) {
    if (condition || !merge.clauses.slice(index + 1).some((later) => later.when === when)) continue;
    const conditions = {
      matched: 'NON_LAST_MATCHED_CLAUSE_OMIT_CONDITION',
      'source only': 'NON_LAST_NOT_MATCHED_BY_TARGET_CLAUSE_OMIT_CONDITION',
      'target only': 'NON_LAST_NOT_MATCHED_BY_SOURCE_CLAUSE_OMIT_CONDITION',
    } as const;
    throw sqlError(
      conditions[when],
      'Of the WHEN clauses of one kind, only the last may have no condition.',
      merge.span,
    );
  }
  return merge;
}

/** Statements that change a table in place. */
export abstract class ModificationGrammar extends TableGrammar {
  private changed = this.RULE(
    'changed',
    (): Changed => ({
      name: this.SUBRULE(this.objectName),
      alias: this.OPTION({ GATE: () => this.atBareAlias(), DEF: () => this.SUBRULE(this.alias) }),
    }),
  );

  private columnAssignments = this.RULE('columnAssignments', (): Assignment[] =>
    this.listOf(() => {
      const first = this.mark();
      const column = this.SUBRULE(this.qualifiedName);
      const span = this.spanFrom(first);
      this.words('=');
      return { column, value: this.SUBRULE(this.expression), span };
    }),
  );

  private where = this.RULE('where', (): Expression | undefined =>
    this.clause('WHERE', () => this.SUBRULE(this.expression)),
  );

  private number = this.RULE('number', (): number => Number.parseFloat(this.CONSUME(Token.Number).image));

  protected modification = this.RULE(
    'modification',
    (): Statement =>
      this.choice<Statement>({
        'DELETE FROM': () => ({ kind: 'Update', table: this.SUBRULE(this.changed), where: this.SUBRULE(this.where) }),
        UPDATE: () => {
          const table = this.SUBRULE1(this.changed);
          this.words('SET');
          return {
            kind: 'Update',
            table,
            assignments: this.SUBRULE(this.columnAssignments),
            where: this.SUBRULE1(this.where),
          };
        },
        OPTIMIZE: () => {
          const statement = {
            kind: 'Optimize',
            name: this.SUBRULE(this.nameOrPath, { ARGS: ['delta'] }),
            where: this.SUBRULE2(this.where),
          } as const;
          this.refuse(features({ ZORDER: 'ZORDER BY' }));
          return statement;
        },
        VACUUM: () => ({
          kind: 'Vacuum',
          name: this.SUBRULE1(this.nameOrPath, { ARGS: ['delta'] }),
          hours: this.clause('RETAIN', () => {
            const hours = this.SUBRULE(this.number);
            this.words('HOURS');
            return hours;
          }),
          isDryRun: this.accepts('DRY RUN'),
        }),
        ALTER: () =>
          this.OR([{ ALT: () => this.SUBRULE(this.alterView) }, { ALT: () => this.SUBRULE(this.alterTable) }]),
      }),
  );

  protected history = this.RULE('history', (): Statement => {
    this.words('HISTORY');
    return {
      kind: 'History',
      name: this.SUBRULE(this.nameOrPath, { ARGS: ['delta'] }),
      limit: this.clause('LIMIT', () => this.SUBRULE(this.number)),
    };
  });

  private checkConstraint = this.RULE('checkConstraint', (): Pick<AddConstraint, 'constraint' | 'test' | 'sql'> => {
    const constraint = this.SUBRULE(this.identifier);
    this.refuse(KEY_CONSTRAINTS);
    this.words('CHECK');
    return this.inParentheses(() => {
      const first = this.mark();
      const test = this.SUBRULE(this.expression);
      return this.ACTION(() => ({ constraint, test, sql: storableText(this.spanFrom(first)) }));
    });
  });

  private alterTable = this.RULE('alterTable', (): Statement => {
    this.words('TABLE');
    const name = this.SUBRULE(this.objectName);
    this.refuse(UNIMPLEMENTED_CHANGES);
    return this.choice<Statement>({
      'ADD CONSTRAINT': () => ({ kind: 'AddConstraint', name, ...this.SUBRULE(this.checkConstraint) }),
      'DROP CONSTRAINT': () => ({
        kind: 'DropConstraint',
        name,
        ifExists: this.accepts('IF EXISTS'),
        constraint: this.SUBRULE(this.identifier),
      }),
      'ADD COLUMNS|ADD COLUMN': () => {
        const isEnclosed = this.accepts('(');
        const columns = this.listOf(() => this.SUBRULE(this.column));
        this.refuse(features({ FIRST: 'placing a new column', AFTER: 'placing a new column' }));
        this.accepts(')', () => isEnclosed);
        return { kind: 'AlterTable', name, columns };
      },
      'SET TBLPROPERTIES': () => ({ kind: 'AlterTable', name, properties: this.SUBRULE(this.properties) }),
    });
  });

  protected merge = this.RULE('merge', (ctes: Ctes | undefined): Statement => {
    const first = this.words('MERGE');
    const evolvesSchema = this.accepts('WITH SCHEMA EVOLUTION');
    this.words('INTO');
    const table = this.SUBRULE(this.changed);
    this.words('USING');
    const written = this.SUBRULE(this.aliased);
    this.words('ON');
    const on = this.SUBRULE(this.expression);
    const clauses: MergeClause[] = [];
    this.MANY(() => clauses.push(this.SUBRULE(this.mergeClause)));
    return this.ACTION(() => {
      const alias =
        written.kind === 'Alias'
          ? written.name
          : written.kind === 'Table' && written.name.kind === 'Name'
            ? written.name.parts.at(-1)
            : undefined;
      const source: Relation =
        ctes && alias ? { kind: 'Alias', input: withCtes(ctes, written), name: alias } : withCtes(ctes, written);
      return checkMerge({ kind: 'Merge', table, source, on, clauses, evolvesSchema, span: this.spanFrom(first) });
    });
  });

  private mergeClause = this.RULE('mergeClause', (): MergeClause => {
    const when = this.choice<MergeClause['when']>({
      'WHEN MATCHED': () => 'matched',
      'WHEN NOT MATCHED BY SOURCE': () => 'target only',
      'WHEN NOT MATCHED BY TARGET|WHEN NOT MATCHED': () => 'source only',
    });
    const condition = this.clause('AND', () => this.SUBRULE(this.expression));
    const first = this.words('THEN');
    const isInsert = this.ACTION(() => this.word() === 'INSERT');
    const action = this.choice<MergeClause['action']>({
      DELETE: () => 'delete',
      'UPDATE SET *|INSERT *': () => '*',
      'UPDATE SET': () => this.SUBRULE(this.columnAssignments),
      INSERT: () => this.SUBRULE(this.inserted),
    });
    this.ACTION(() => {
      if (isInsert !== (when === 'source only') || (action === '*' && when === 'target only'))
        throw sqlError('PARSE_SYNTAX_ERROR', 'This action cannot follow this kind of WHEN.', this.spanFrom(first));
    });
    return { when, condition, action };
  });

  private inserted = this.RULE('inserted', (): Assignment[] => {
    const first = this.mark();
    const columns = this.inParentheses(() => this.listOf(() => this.SUBRULE(this.qualifiedName)));
    this.words('VALUES');
    const values = this.SUBRULE(this.valueList);
    return this.ACTION(() => {
      const span = this.spanFrom(first);
      if (columns.length !== values.length)
        throw sqlError(
          'INSERT_COLUMN_ARITY_MISMATCH',
          `INSERT names ${columns.length} columns, and has ${values.length} values.`,
          span,
        );
      return columns.map((column, index) => ({ column, value: values[index], span }));
    });
  });

  private valueList = this.RULE('valueList', (): Expression[] =>
    this.inParentheses(() => this.listOf(() => this.SUBRULE(this.expression))),
  );
}
