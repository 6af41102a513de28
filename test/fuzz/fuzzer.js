import { mkdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { createEngine, TsqlError } from '../../dist/index.js';
import { seeded } from '../interop/random/sessions.js';
import { deltaCase, deltaSamples } from './delta.js';
import { parquetCase, parquetSamples } from './parquet.js';
import { sqlCase } from './sql.js';
import { csvCase, jsonCase } from './text-files.js';
import '../support/validate-plans.js';

export const TARGETS = {
  sql: { makeCase: sqlCase },
  csv: { makeCase: csvCase },
  json: { makeCase: jsonCase },
  parquet: { makeCase: parquetCase, makeSamples: parquetSamples },
  delta: { makeCase: deltaCase, makeSamples: deltaSamples },
};

/** A statement may well be endless, as a loop is. It has hung only if it cannot be cancelled. */
const CANCEL_MILLISECONDS = 1500;

/** A bug may also hide under a named error, as its cause. */
function isFault(error) {
  const { cause } = error;
  return (
    !(error instanceof TsqlError) ||
    error.condition === 'INTERNAL_ERROR' ||
    (cause instanceof TypeError && !cause.code) ||
    /call stack/.test(cause?.message)
  );
}

/**
 * Gives a function that runs the case of a seed, in a folder below `root` that the engine cannot leave. That one gives
 * the statements' conditions, with `ok` for a success, and the faults among them.
 */
export async function createFuzzer(target, root, onStatement = () => {}) {
  const { makeCase, makeSamples } = TARGETS[target];
  const samples = await makeSamples?.(root);
  const folder = join(root, 'case');
  return async (seed) => {
    rmSync(folder, { recursive: true, force: true });
    mkdirSync(folder);
    // Neighbouring seeds begin alike, so the first number only seeds again.
    const { config, statements } = makeCase(seeded(seeded(seed).below(2 ** 32)), folder, samples);
    const engine = createEngine({ warehouse: folder, allowedPaths: [folder], threads: 1, memoryLimit: '256m', config });
    const [conditions, faults] = [[], []];
    for (const sql of statements) {
      onStatement(sql);
      try {
        const result = await engine.query(sql, undefined, { signal: AbortSignal.timeout(CANCEL_MILLISECONDS) });
        result.rows({ arrays: true, exact: true });
        result.format('spark-sql');
        conditions.push('ok');
      } catch (error) {
        conditions.push(error.condition?.split('.')[0]);
        if (isFault(error)) faults.push({ seed, sql, stack: (error.cause ?? error).stack });
      }
    }
    await engine.close();
    return { conditions, faults };
  };
}
