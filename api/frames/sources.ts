import { isQueryText, isReportText, statementIn } from '../../connect/client/statement-text.js';
import type { Span } from '../../core/errors.js';
import { invalidArgument } from '../../core/errors.js';
import { timestampTypeOf } from '../../core/timestamp-type.js';
import { call, type Files, nameOf, type ObjectName, ONE_ROW, type Pinned, type Relation } from '../../parser/ast.js';
import { parseQualifiedName } from '../../parser/identifier-clause.js';
import { parseStatement } from '../../parser/parse.js';
import type { Statement } from '../../parser/statements.js';
import type { ClusterAccess, Names } from '../../session/cluster-access.js';
import { checkStatementNotRefused } from '../../session/commands/refusals.js';
import { runStatement } from '../../session/commands/run.js';
import { bindParameters, type Parameters, stringsOf } from '../../session/parameters.js';
import type { Request } from '../../session/statement-context.js';
import { required } from '../../session/suspension.js';
import type { Table } from '../../session/table.js';
import { checkedText } from '../options.js';
import { literalNode } from './column.js';
import { columnsOfRelation, leafFrame, type Recipe, underSlots, withContext } from './frame.js';

/** Where DataFrames begin. */

export function objectNameOf(name: string): ObjectName {
  return nameOf(...parseQualifiedName(checkedText(name, "A table's name"), undefined));
}

/** The names keep the meaning that they have now, so a DataFrame may replace the very view that it reads. */
export function queryRecipe(
  input: Relation,
  { database, views: current }: Names,
  parameters: Pinned['parameters'] = new Map(),
): Recipe {
  const whole: Pinned = { kind: 'Pinned', input, database, parameters, views: new Map(current) };
  return (request) =>
    withContext(request, (context) => {
      const columns = columnsOfRelation(whole, context);
      if (request.cluster) return underSlots(whole, columns);
      // Holding on to views that it does not read would keep every view that there ever was alive.
      const used = new Set(context.tables.temporaryReads.map(([name]) => name.toLowerCase()));
      return underSlots({ ...whole, views: new Map([...whole.views].filter(([name]) => used.has(name))) }, columns);
    });
}

const REPORTING_STATEMENTS: readonly Statement['kind'][] = [
  'Show',
  'ShowTable',
  'Describe',
  'DescribeQuery',
  'History',
  'Explain',
];

function notLazy(): Error {
  return invalidArgument('sql() is lazy, so it takes only queries. Run this statement with `await engine.query()`.');
}

function reportRecipe(text: Span, run: (request: Request) => Promise<Table>): Recipe {
  return (request) => {
    const { fields, chunks } = required(request.awaited, text, 'This statement has to run before it has columns', () =>
      run(request),
    );
    return leafFrame({ kind: 'LocalRows', fields, chunks }, request);
  };
}

/** Spark gets the text itself, which is the node's span. The query that tsql reads in it, if any, serves `toSql`. */
function clusterTextRecipe(text: Span, parameters: Pinned['parameters'], cluster: ClusterAccess): Recipe {
  if (isReportText(text)) return reportRecipe(text, (request) => cluster.rowsOfText(text, parameters, request));
  if (!isQueryText(text)) throw notLazy();
  const statement = statementIn(text, stringsOf(parameters));
  const input = statement?.kind === 'Query' ? statement.query : ONE_ROW;
  const whole: Pinned = { kind: 'Pinned', input, parameters, span: text, ...cluster.names };
  return (request) => leafFrame(whole, request);
}

export function textRecipe(text: Span, parameters: Parameters | undefined, { session, cluster }: Request): Recipe {
  const bound = bindParameters(parameters);
  if (cluster) return clusterTextRecipe(text, bound, cluster);
  const statement = parseStatement(text, stringsOf(bound), timestampTypeOf(session.config.settings));
  // Spark reads the text now, so a setting counts even if it is reset before the action.
  checkStatementNotRefused(statement, session.config.settings);
  if (statement.kind === 'Query') return queryRecipe(statement.query, session, bound);
  if (!REPORTING_STATEMENTS.includes(statement.kind)) throw notLazy();
  return reportRecipe(text, (request) => runStatement(statement, { ...request, parameters: bound }));
}

export function rangeRecipe(bounds: readonly (number | bigint | undefined)[]): Recipe {
  const [first, end, step = 1] = bounds;
  const numbers = end === undefined ? [0, first, step] : [first, end, step];
  if (!numbers.every((each) => typeof each === 'bigint' || Number.isSafeInteger(each)))
    throw invalidArgument('range takes whole numbers.');
  return (request) => leafFrame({ kind: 'TableFunction', call: call('range', numbers.map(literalNode)) }, request);
}

export function filesRecipe(node: Files): Recipe {
  const isInferred = !node.fields && ['csv', 'json'].includes(node.format.toLowerCase());
  return (request) => {
    const frame = leafFrame(node, request);
    // The files are listed for each action, but their schema is settled now.
    return isInferred
      ? { ...frame, relation: { ...node, fields: frame.columns.map(({ name, type }) => ({ name, type })), isInferred } }
      : frame;
  };
}
