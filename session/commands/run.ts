/** Runs one parsed statement, by handing it to the command for its kind. */

import { internalError, locate, toTsqlError } from '../../core/errors.js';
import type { Statement } from '../../parser/statements.js';
import type { Request, StatementContext } from '../statement-context.js';
import { fieldsOf, inContext } from '../statement-context.js';
import type { Table } from '../table.js';
import { alterTable } from './alter-table.js';
import { cacheTable, refreshTable, uncacheTable } from './cache.js';
import { addConstraint, dropConstraint } from './check-constraints.js';
import { createTable } from './create-table.js';
import { createDatabase, dropDatabase, use } from './databases.js';
import { describeColumns, describeObject } from './describe.js';
import { drop } from './drop.js';
import { executeImmediate } from './execute-immediate.js';
import { explain } from './explain.js';
import { insert, insertDirectory, truncate } from './inserts.js';
import { history, optimizeTable, vacuum } from './maintenance.js';
import { merge } from './merge.js';
import { checkStatementNotRefused } from './refusals.js';
import { save } from './save.js';
import { ScriptRun } from './scripts.js';
import { set, setTimeZone } from './settings.js';
import { show, showTable } from './show.js';
import { NO_RESULT } from './text-table.js';
import { update } from './update.js';
import { declareVariables, dropVariable, setVariables } from './variables.js';
import { alterView, createView } from './views.js';

/** The statements that give no rows. */
function perform(statement: Statement, context: StatementContext): unknown {
  switch (statement.kind) {
    case 'Reset':
      return context.session.config.reset(statement.key);
    case 'CreateView':
      return createView(statement, context);
    case 'AlterView':
      return alterView(statement, context);
    case 'Drop':
      return drop(statement, context);
    case 'CacheTable':
      return cacheTable(statement, context);
    case 'UncacheTable':
      return uncacheTable(statement, context);
    case 'Refresh':
      return refreshTable(statement.name, context);
    case 'CreateTable':
      return createTable(statement, context);
    case 'Insert':
      return insert(statement, context);
    case 'Save':
      return save(statement, context);
    case 'Truncate':
      return truncate(statement.name, context);
    case 'AlterTable':
      return alterTable(statement, context);
    case 'AddConstraint':
      return addConstraint(statement, context);
    case 'DropConstraint':
      return dropConstraint(statement, context);
    case 'InsertDirectory':
      return insertDirectory(statement, context);
    case 'CreateDatabase':
      return createDatabase(statement, context);
    case 'DropDatabase':
      return dropDatabase(statement, context);
    case 'Use':
      return context.fetch(use(statement, context));
    case 'DeclareVariables':
      return declareVariables(statement, context);
    case 'SetVariables':
      return setVariables(statement, context);
    case 'DropVariable':
      return dropVariable(statement, context);
    default:
      throw internalError(`A ${statement.kind} statement was run outside a script.`);
  }
}

async function dispatch(statement: Statement, context: StatementContext): Promise<Table> {
  switch (statement.kind) {
    case 'Query':
      return context.collect(statement.query);
    case 'Update':
      return update(statement, context);
    case 'Merge':
      return merge(statement, context);
    case 'History':
      return history(statement, context);
    case 'Optimize':
      return optimizeTable(statement, context);
    case 'Vacuum':
      return vacuum(statement, context);
    case 'Explain':
      return explain(statement, context);
    case 'Set':
      return set(statement, context.request);
    case 'SetTimeZone':
      return setTimeZone(statement.zone, context);
    case 'Show':
      return context.fetch(show(statement, context));
    case 'ShowTable':
      return context.fetch(showTable(statement, context));
    case 'Describe':
      return context.fetch(describeObject(statement, context));
    case 'DescribeQuery':
      return describeColumns(fieldsOf(await context.analyze(statement.query)));
    case 'ExecuteImmediate':
      return executeImmediate(statement, context, runStatement);
    case 'Inserts':
      for (const each of statement.inserts) await runStatement(each, context.request);
      return NO_RESULT;
    case 'Block': {
      const script = new ScriptRun(runStatement);
      await script.block(statement, context.request);
      return script.result;
    }
    default:
      await perform(statement, context);
      return NO_RESULT;
  }
}

/** An error that has no place of its own gets that of the statement. */
export async function runStatement(statement: Statement, request: Request): Promise<Table> {
  try {
    checkStatementNotRefused(statement, request.session.config.settings);
    return await inContext(request, (context) => dispatch(statement, context));
  } catch (error) {
    throw locate(toTsqlError(error), statement.span);
  }
}
