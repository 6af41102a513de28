import { afterAll, afterEach, describe, expect, test } from 'vitest';
import { createEngine } from '../../dist/index.js';
import { PLAIN_PATHS, TINY_PIECES, testEngine } from '../support/engines.js';
import { outcomeOf } from '../support/outcomes.js';
import { expectationLines, readSqlFiles, SQL_TEST_SETTINGS } from '../support/sql-files.js';
import { IN_MEMORY } from '../support/stores.js';

const MODES = {
  'by default': { threads: 1 },
  'without the optimizer or the kernels': { threads: 1, config: PLAIN_PATHS },
  'in tiny batches on three threads, with partitioned joins': {
    threads: 3,
    config: { ...TINY_PIECES, 'spark.sql.autoBroadcastJoinThreshold': -1 },
  },
};

async function firedRules(engine, sql) {
  const [{ plan }] = (await engine.query(`EXPLAIN EXTENDED ${sql}`)).rows();
  return /== Rules Applied ==\n(.*)/.exec(plan)[1].split(', ');
}

async function checkCases(engine, cases, checksRules) {
  for (const { sql, expected, rules } of cases) {
    const outcome = await outcomeOf(engine, sql);
    const isAnyCondition =
      expected[0] === '--! error *' && outcome.error && !['INTERNAL_ERROR', 'NOT_IMPLEMENTED'].includes(outcome.error);
    if (!isAnyCondition) expect.soft(expectationLines(sql, outcome), sql).toEqual(expected);
    for (const [, verb, rule] of checksRules ? rules.map((line) => line.split(' ')) : []) {
      expect.soft((await firedRules(engine, sql)).includes(rule), `${sql} ${verb} ${rule}`).toBe(verb === 'fires');
    }
  }
}

const LASTING_STATEMENT = /^(?:DECLARE|BEGIN|USE|CACHE|CREATE (?!(?:OR REPLACE )?TEMP))/;

describe.each(Object.keys(MODES))('%s', (mode) => {
  const { threads, config } = MODES[mode];
  const options = { threads, config: { ...SQL_TEST_SETTINGS, ...config } };
  // Workers are slow to start and to reach their speed, so the files that leave only views and settings share an engine.
  const shared = createEngine({ ...options, allowedPaths: [] });
  afterAll(() => shared.close());
  afterEach(async () => {
    await shared.query('RESET');
    for (const { viewName } of (await shared.query('SHOW VIEWS')).rows()) await shared.query(`DROP VIEW ${viewName}`);
  });

  test.each(readSqlFiles())("$name gives Spark's answers", async ({ cases }) => {
    const engine = cases.some(({ sql }) => LASTING_STATEMENT.test(sql)) ? testEngine(options) : shared;
    await checkCases(engine, cases, !config);
  });
});

describe('on the in-memory store', () => {
  const files = readSqlFiles().filter(({ name }) => /^(?:delta|writes|catalog|chars)\.sql$/.test(name));

  test.each(files)("$name gives Spark's answers", ({ cases }) =>
    checkCases(IN_MEMORY.testEngine({ threads: 1, config: SQL_TEST_SETTINGS }), cases, true),
  );
});
