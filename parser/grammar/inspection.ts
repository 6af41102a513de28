import { notImplemented } from '../../core/errors.js';
import type { ObjectName } from '../ast.js';
import type { Describe, Show, Statement } from '../statements.js';
import { AnyToken, Identifier, Token } from '../tokens.js';
import { features } from './base.js';
import { ModificationGrammar } from './modification.js';

const UNIMPLEMENTED_SHOWS = features({
  PARTITIONS: 'SHOW PARTITIONS',
  'TABLE EXTENDED': 'SHOW TABLE EXTENDED',
  PROCEDURES: 'procedures',
});
const UNIMPLEMENTED_DESCRIPTIONS = features({ 'AS JSON': 'DESCRIBE … AS JSON', 'PARTITION (': 'DESCRIBE … PARTITION' });

/** USE, SHOW and DESCRIBE. */
export abstract class InspectionGrammar extends ModificationGrammar {
  protected use = this.RULE('use', (): Statement => {
    this.words('USE');
    this.OPTION({
      GATE: () => this.at(Identifier, Identifier),
      DEF: () => this.choice({ 'DATABASE|SCHEMA|NAMESPACE': () => true }),
    });
    return { kind: 'Use', name: this.SUBRULE(this.objectName) };
  });

  private within = this.RULE(
    'within',
    (): ObjectName => this.choice({ 'FROM|IN': () => this.SUBRULE(this.objectName) }),
  );

  private listing = this.RULE('listing', (what: Show['what']): Statement => {
    const database = this.OPTION(() => this.SUBRULE(this.within));
    this.accepts('LIKE');
    const pattern = this.OPTION1(() =>
      this.OR([{ ALT: () => this.SUBRULE(this.string) }, { ALT: () => this.SUBRULE(this.identifier) }]),
    );
    return { kind: 'Show', what, database, pattern };
  });

  protected show = this.RULE('show', (): Statement => {
    this.words('SHOW');
    this.refuse(UNIMPLEMENTED_SHOWS);
    return this.choice<Statement>({
      'DATABASES|SCHEMAS|NAMESPACES': () => this.SUBRULE(this.listing, { ARGS: ['databases'] }),
      CATALOGS: () => this.SUBRULE1(this.listing, { ARGS: ['catalogs'] }),
      TABLES: () => this.SUBRULE2(this.listing, { ARGS: ['tables'] }),
      VIEWS: () => this.SUBRULE3(this.listing, { ARGS: ['views'] }),
      'FUNCTIONS|ALL FUNCTIONS|SYSTEM FUNCTIONS': () => this.SUBRULE4(this.listing, { ARGS: ['functions'] }),
      'USER FUNCTIONS': () => this.SUBRULE5(this.listing, { ARGS: ['user functions'] }),
      'CURRENT DATABASE|CURRENT SCHEMA|CURRENT NAMESPACE': () => ({ kind: 'Show', what: 'current database' }),
      COLUMNS: () => ({
        kind: 'ShowTable',
        what: 'columns',
        name: this.SUBRULE(this.within),
        database: this.OPTION(() => this.SUBRULE1(this.within)),
      }),
      TBLPROPERTIES: () => ({ kind: 'ShowTable', what: 'properties', name: this.SUBRULE(this.objectName) }),
      'CREATE TABLE': () => ({ kind: 'ShowTable', what: 'definition', name: this.SUBRULE1(this.objectName) }),
    });
  });

  private atDescribedQuery(): boolean {
    return /^(?:QUERY|SELECT|WITH|VALUES|FROM|\()$/.test(this.word()) && this.startsOperand(2);
  }

  protected describe = this.RULE('describe', (): Statement => {
    this.choice({ 'DESCRIBE|DESC': () => true });
    this.ACTION(() => {
      if (this.word() === 'DETAIL' && this.at(Identifier, Identifier))
        throw notImplemented(`DESCRIBE ${this.word()}`, this.spanOf(this.LA(1)));
    });
    return this.OR<Statement>({
      IGNORE_AMBIGUITIES: true,
      DEF: [
        {
          GATE: () => this.atDescribedQuery(),
          ALT: () => {
            this.accepts('QUERY');
            return { kind: 'DescribeQuery', query: this.SUBRULE(this.query) };
          },
        },
        {
          GATE: () => this.at(Identifier, Identifier) || this.at(Identifier, Token.String),
          ALT: () => this.SUBRULE(this.history),
        },
        { ALT: () => this.SUBRULE(this.describedObject) },
      ],
    });
  });

  private describedObject = this.RULE('describedObject', (): Statement => {
    const hasName = (): boolean => this.word(2) !== '.' && this.word(2) !== ';' && this.word(2) !== '';
    const what =
      this.OPTION({
        GATE: hasName,
        DEF: () =>
          this.choice<Describe['what']>({
            TABLE: () => 'table',
            FUNCTION: () => 'function',
            'DATABASE|SCHEMA|NAMESPACE': () => 'database',
          }),
      }) ?? 'table';
    const extended =
      this.OPTION1({ GATE: hasName, DEF: () => this.choice({ 'EXTENDED|FORMATTED': () => true }) }) ?? false;
    const name = this.OR<ObjectName>({
      IGNORE_AMBIGUITIES: true,
      DEF: [
        { ALT: () => this.SUBRULE(this.objectName) },
        {
          GATE: () => what === 'function',
          ALT: () => ({ kind: 'Name', parts: [this.CONSUME(AnyToken).image.replaceAll("'", '')] }),
        },
      ],
    });
    this.refuse(UNIMPLEMENTED_DESCRIPTIONS);
    const column = this.OPTION2({ GATE: () => what === 'table', DEF: () => this.SUBRULE(this.qualifiedName) });
    return { kind: 'Describe', what, name, column, extended };
  });
}
