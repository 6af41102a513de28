import { invalidArgument } from '../../core/errors.js';
import { timestampTypeOf } from '../../core/timestamp-type.js';
import { type DataFrameRelationOf, nameOf } from '../../parser/ast.js';
import { parseStatement } from '../../parser/parse.js';
import type { Statement } from '../../parser/statements.js';
import { checkStatementNotRefused } from '../commands/refusals.js';
import { stringsOf } from '../parameters.js';
import type { Session } from '../session.js';

const REPORTING_STATEMENTS: readonly Statement['kind'][] = [
  'Show',
  'ShowTable',
  'Describe',
  'DescribeQuery',
  'History',
  'Explain',
];

export function notLazy(): Error {
  return invalidArgument('sql() is lazy, so it takes only queries. Run this statement with `await engine.query()`.');
}

/** Notes the database and the views that a new DataFrame sees, so that it may even replace the very view that it reads. */
export function bindNames(leaf: DataFrameRelationOf<'ReadTable' | 'Sql'>, session: Session): void {
  const notes = session.dataFrames.notesOf(leaf);
  const names = { database: session.database, views: new Map(session.views) };
  if (leaf.kind === 'ReadTable') {
    notes.source = {
      relation: { kind: 'Table', name: nameOf(...leaf.name) },
      bindings: { ...names, parameters: new Map() },
    };
    return;
  }
  const { text, parameters } = leaf;
  const { settings } = session.config;
  const statement = parseStatement(text, stringsOf(parameters), timestampTypeOf(settings));
  // Spark parses the text at once, so a setting counts even if it is reset before the action.
  checkStatementNotRefused(statement, settings);
  if (statement.kind === 'Query') notes.source = { relation: statement.query, bindings: { ...names, parameters } };
  else if (REPORTING_STATEMENTS.includes(statement.kind)) notes.report = { statement };
  else throw notLazy();
}
