// Runs TPC-H and TPC-DS on real Spark and on tsql, and compares the answers.
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { isDeepStrictEqual, parseArgs } from 'node:util';
import { createEngine } from '../../dist/index.js';
import { SPARK_PACKAGES, withSpark } from '../interop/spark.js';
import { comparable, outcomeOf } from '../support/outcomes.js';
import { generateTpc } from './data.js';
import '../support/validate-plans.js';

const SETTINGS = { 'spark.sql.session.timeZone': 'UTC' };
const FINAL_LIMIT = /\s+LIMIT\s+\d+\s*$/i;

const { values: options } = parseArgs({
  options: { scale: { type: 'string', default: '0.5' }, only: { type: 'string', default: '' } },
});

/** The data and Spark's answers are kept under .cache, since they take minutes to make. */
async function prepare(benchmark) {
  const folder = fileURLToPath(
    new URL(`../../.cache/tpc/${benchmark}-${Number(options.scale)}-${SPARK_PACKAGES[0]}`, import.meta.url),
  );
  const kept = join(folder, 'answers.json');
  const viewsOf = (tables) =>
    tables.map(
      (table) =>
        `CREATE TEMP VIEW ${table} USING parquet OPTIONS (path ${JSON.stringify(join(folder, `${table}.parquet`))})`,
    );
  if (!existsSync(kept)) {
    mkdirSync(folder, { recursive: true });
    const { tables, cases } = generateTpc(benchmark, options.scale, folder);
    const [answers] = await withSpark({ cores: 2 }, (spark) =>
      spark.run([{ settings: SETTINGS, statements: [...viewsOf(tables), ...cases.map(({ sql }) => sql)] }]),
    );
    writeFileSync(
      kept,
      JSON.stringify({
        tables,
        cases: cases.map((each, index) => ({ ...each, expected: answers[tables.length + index] })),
      }),
    );
  }
  const { tables, cases } = JSON.parse(readFileSync(kept, 'utf8'));
  return { views: viewsOf(tables), cases };
}

/** Where rows tie at a final LIMIT, either may be kept. Then Spark's rows must all be in the answer without it. */
async function verdictOf(engine, { sql, expected }) {
  const outcome = await outcomeOf(engine, sql);
  if (expected.error && expected.error === outcome.error) return `right: both fail with ${expected.error}`;
  if (expected.error || outcome.error) return `FAILED: ${outcome.message ?? `Spark gave ${expected.error}`}`;
  const [ours, theirs] = [comparable(outcome), comparable(expected)];
  if (isDeepStrictEqual(ours, theirs)) return 'right';
  if (
    FINAL_LIMIT.test(sql) &&
    ours.rows.length === theirs.rows.length &&
    isDeepStrictEqual(ours.columns, theirs.columns)
  ) {
    const all = comparable(await outcomeOf(engine, sql.replace(FINAL_LIMIT, ''))).rows;
    if (all && theirs.rows.every((row) => all.includes(row)))
      return 'right, with other rows among those that tie at its LIMIT';
  }
  const firstOnly = (left, right) => left.rows.find((row) => !right.rows.includes(row)) ?? left.columns.join(' ');
  return `DIFFERENT\n  Spark: ${firstOnly(theirs, ours)}\n  tsql:  ${firstOnly(ours, theirs)}`;
}

for (const benchmark of ['tpch', 'tpcds']) {
  const { views, cases } = await prepare(benchmark);
  const chosen = cases.filter(({ name }) => new RegExp(options.only).test(`${benchmark} ${name}`));
  const engine = createEngine({ config: SETTINGS });
  for (const sql of views) await engine.query(sql);
  let right = 0;
  for (const each of chosen) {
    const start = performance.now();
    const verdict = await verdictOf(engine, each);
    console.log(
      `${benchmark} ${each.name}, ${each.expected.rows?.length} rows, ${Math.round(performance.now() - start)} ms: ${verdict}`,
    );
    if (verdict.startsWith('right')) right++;
    else process.exitCode = 1;
  }
  await engine.close();
  console.log(
    `${benchmark}: ${right} of ${chosen.length} right; ${chosen.filter(({ expected }) => expected.rows?.length === 0).length} have no rows at this scale.`,
  );
}
