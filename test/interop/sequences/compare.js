// Runs a sequence with a look at the table after each statement, and finds where tsql parts from Spark.
import { comparable, outcomeOf } from '../../support/outcomes.js';
import { explanationOf, reasonToSkip } from './explained.js';

const READ = 'SELECT * FROM t';
/** For a few rows, compiling and replanning take Spark most of its time. */
const SPARK_SETTINGS = {
  'spark.sql.codegen.wholeStage': 'false',
  'spark.sql.codegen.factoryMode': 'NO_CODEGEN',
  'spark.sql.adaptive.enabled': 'false',
};

/** The session that Spark runs, whose outcomes alternate between a statement's and the table's. */
export function sparkSessionOf({ settings, statements }) {
  return { settings: { ...SPARK_SETTINGS, ...settings }, statements: statements.flatMap((sql) => [sql, READ]) };
}

/** PySpark fails to look up some of Delta's conditions, and names them in the message of an error of its own. */
function unwrapped(outcome) {
  const [, error] = /Cannot find main error class '([A-Z_]+)'/.exec(outcome.message) ?? [];
  return error ? { error } : outcome;
}

/** Where Spark has no name for a condition, any that tsql gives on purpose will do. */
function isSameError(ours, theirs) {
  return theirs === '*' ? !['INTERNAL_ERROR', 'NOT_IMPLEMENTED'].includes(ours) : ours === theirs;
}

function isSame(ours, theirs, comparesRows) {
  if (ours.error || theirs.error) return Boolean(ours.error && theirs.error) && isSameError(ours.error, theirs.error);
  return !comparesRows || JSON.stringify(comparable(ours)) === JSON.stringify(comparable(theirs));
}

/**
 * Gives the `differences`, each with its `explanation` if it has one, and how many statements were `compared`.
 * Once the two tables differ, nothing later can be compared.
 */
export async function compareSequence(engine, { statements }, sparkOutcomes) {
  const differences = [];
  let compared = 0;
  for (const [index, sql] of statements.entries()) {
    const theirs = { outcome: unwrapped(sparkOutcomes[2 * index]), table: sparkOutcomes[2 * index + 1] };
    const earlier = statements.slice(0, index);
    const reason = reasonToSkip({ sql, theirs });
    if (reason) {
      differences.push({ explanation: reason });
      continue;
    }
    const ours = { outcome: await outcomeOf(engine, sql), table: await outcomeOf(engine, READ) };
    compared++;
    const isSameTable = isSame(ours.table, theirs.table, true);
    if (!isSameTable || !isSame(ours.outcome, theirs.outcome, /^(?:UPDATE|DELETE|MERGE)/.test(sql))) {
      const difference = { earlier, sql, ours, theirs, isSameTable };
      differences.push({ ...difference, explanation: explanationOf(difference) });
    }
    if (!isSameTable) break;
  }
  return { differences, compared };
}
