/** USE, SHOW and DESCRIBE. */

import { notImplemented } from '../../core/errors.js';
import type { ObjectName } from '../ast.js';
import type { Describe, Show, Statement } from '../statements.js';
import { AnyToken, Identifier, Token } from '../tokens.js';
import { startsOperand } from './gates.js';
import type { Rules } from './rules.js';
import { features, type SqlParser } from './sql-parser.js';

const UNIMPLEMENTED_SHOWS = features({
  PARTITIONS: 'SHOW PARTITIONS',
  'TABLE EXTENDED': 'SHOW TABLE EXTENDED',
  PROCEDURES: 'procedures',
});
const UNIMPLEMENTED_DESCRIPTIONS = features({ 'AS JSON': 'DESCRIBE … AS JSON', 'PARTITION (': 'DESCRIBE … PARTITION' });

type Uses = Pick<Rules, 'history' | 'identifier' | 'objectName' | 'qualifiedName' | 'query' | 'string'>;
type Defines = Pick<Rules, 'use' | 'show' | 'describe'>;

export function defineInspectionRules($: SqlParser, rules: Uses): Defines {
  const use = $.RULE('use', (): Statement => {
    $.expect('USE');
    $.OPTION({
      GATE: () => $.at(Identifier, Identifier),
      DEF: () => $.choice({ 'DATABASE|SCHEMA|NAMESPACE': () => true }),
    });
    return { kind: 'Use', name: $.SUBRULE(rules.objectName) };
  });

  const fromOrIn = $.RULE('fromOrIn', (): ObjectName => $.choice({ 'FROM|IN': () => $.SUBRULE(rules.objectName) }));

  const showListing = $.RULE('showListing', (what: Show['what']): Statement => {
    const database = $.OPTION(() => $.SUBRULE(fromOrIn));
    $.accept('LIKE');
    const pattern = $.OPTION1(() =>
      $.OR([{ ALT: () => $.SUBRULE(rules.string) }, { ALT: () => $.SUBRULE(rules.identifier) }]),
    );
    return { kind: 'Show', what, database, pattern };
  });

  const show = $.RULE('show', (): Statement => {
    $.expect('SHOW');
    $.refuse(UNIMPLEMENTED_SHOWS);
    return $.choice<Statement>({
      'DATABASES|SCHEMAS|NAMESPACES': () => $.SUBRULE(showListing, { ARGS: ['databases'] }),
      CATALOGS: () => $.SUBRULE1(showListing, { ARGS: ['catalogs'] }),
      TABLES: () => $.SUBRULE2(showListing, { ARGS: ['tables'] }),
      VIEWS: () => $.SUBRULE3(showListing, { ARGS: ['views'] }),
      'FUNCTIONS|ALL FUNCTIONS|SYSTEM FUNCTIONS': () => $.SUBRULE4(showListing, { ARGS: ['functions'] }),
      'USER FUNCTIONS': () => $.SUBRULE5(showListing, { ARGS: ['user functions'] }),
      'CURRENT DATABASE|CURRENT SCHEMA|CURRENT NAMESPACE': () => ({ kind: 'Show', what: 'current database' }),
      COLUMNS: () => ({
        kind: 'ShowTable',
        what: 'columns',
        name: $.SUBRULE(fromOrIn),
        database: $.OPTION(() => $.SUBRULE1(fromOrIn)),
      }),
      TBLPROPERTIES: () => ({ kind: 'ShowTable', what: 'properties', name: $.SUBRULE(rules.objectName) }),
      'CREATE TABLE': () => ({ kind: 'ShowTable', what: 'definition', name: $.SUBRULE1(rules.objectName) }),
    });
  });

  function atDescribedQuery(): boolean {
    return /^(?:QUERY|SELECT|WITH|VALUES|FROM|\()$/.test($.peekWord()) && startsOperand($, 2);
  }

  const describe = $.RULE('describe', (): Statement => {
    $.choice({ 'DESCRIBE|DESC': () => true });
    $.ACTION(() => {
      if ($.peekWord() === 'DETAIL' && $.at(Identifier, Identifier))
        throw notImplemented(`DESCRIBE ${$.peekWord()}`, $.spanOf($.LA(1)));
    });
    return $.OR<Statement>({
      IGNORE_AMBIGUITIES: true,
      DEF: [
        {
          GATE: () => atDescribedQuery(),
          ALT: () => {
            $.accept('QUERY');
            return { kind: 'DescribeQuery', query: $.SUBRULE(rules.query) };
          },
        },
        {
          GATE: () => $.at(Identifier, Identifier) || $.at(Identifier, Token.String),
          ALT: () => $.SUBRULE(rules.history),
        },
        { ALT: () => $.SUBRULE(describedObject) },
      ],
    });
  });

  const describedObject = $.RULE('describedObject', (): Statement => {
    const hasName = (): boolean => $.peekWord(2) !== '.' && $.peekWord(2) !== ';' && $.peekWord(2) !== '';
    const what =
      $.OPTION({
        GATE: hasName,
        DEF: () =>
          $.choice<Describe['what']>({
            TABLE: () => 'table',
            FUNCTION: () => 'function',
            'DATABASE|SCHEMA|NAMESPACE': () => 'database',
          }),
      }) ?? 'table';
    const extended = $.OPTION1({ GATE: hasName, DEF: () => $.choice({ 'EXTENDED|FORMATTED': () => true }) }) ?? false;
    const name = $.OR<ObjectName>({
      IGNORE_AMBIGUITIES: true,
      DEF: [
        { ALT: () => $.SUBRULE(rules.objectName) },
        {
          GATE: () => what === 'function',
          ALT: () => ({ kind: 'Name', parts: [$.CONSUME(AnyToken).image.replaceAll("'", '')] }),
        },
      ],
    });
    $.refuse(UNIMPLEMENTED_DESCRIPTIONS);
    const column = $.OPTION2({ GATE: () => what === 'table', DEF: () => $.SUBRULE(rules.qualifiedName) });
    return { kind: 'Describe', what, name, column, extended };
  });

  return { use, show, describe };
}
