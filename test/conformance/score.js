// Runs files of Spark's results through tsql and counts the verdicts.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createEngine } from '../../dist/index.js';
import { readCases, settingsFor } from './cases.js';
import { isScored, verdictOf } from './verdict.js';
import '../support/validate-plans.js';

const STATEMENT_MILLISECONDS = 30_000;

function attempt(engine, sql) {
  return engine.query(sql, undefined, { signal: AbortSignal.timeout(STATEMENT_MILLISECONDS) }).then(
    (result) => ({ result }),
    (error) => ({ error }),
  );
}

/** Each case of a file with its outcome and verdict. A statement that is not scored has the verdict `unscored`. */
export async function runFile(path, tables) {
  const cases = readCases(path);
  const warehouse = mkdtempSync(join(tmpdir(), 'tsql-conformance-'));
  const engine = createEngine({ warehouse, config: settingsFor(path) });
  try {
    for (const { name, sql } of tables) {
      if (cases.some((each) => each.sql.toLowerCase().includes(name))) await attempt(engine, sql);
    }
    const runs = [];
    for (const expected of cases) {
      const outcome = await attempt(engine, expected.sql);
      runs.push({ expected, outcome, verdict: isScored(expected) ? verdictOf(expected, outcome) : 'unscored' });
    }
    return runs;
  } finally {
    await engine.close();
    rmSync(warehouse, { recursive: true, force: true });
  }
}

/** Each score as a count and what it is out of. */
export function scoresOf(verdicts) {
  const count = (...kinds) => verdicts.filter((verdict) => kinds.includes(verdict)).length;
  const [right, queries] = [count('right', 'misnamed'), count('right', 'misnamed', 'different', 'failed')];
  return {
    right: [right, queries],
    different: [count('different'), queries],
    names: [count('right'), right],
    errors: [count('rightError'), count('rightError', 'wrongError')],
  };
}
