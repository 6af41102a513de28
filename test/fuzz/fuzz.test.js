// A few cases for each reader. `npm run fuzz` runs as many as it has time for.
import { expect, test } from 'vitest';
import { temporaryFolder, testEngine } from '../support/engines.js';
import { createFuzzer } from './fuzzer.js';

test.each([
  ['sql', 10],
  ['csv', 20],
  ['json', 15],
  ['parquet', 60],
  ['delta', 15],
])('damaged %s gives an answer or a named error', async (target, cases) => {
  const runCase = await createFuzzer(target, temporaryFolder());
  const seen = new Set();
  for (let seed = 1; seed <= cases; seed++) {
    const { conditions, faults } = await runCase(seed);
    expect(faults).toEqual([]);
    for (const condition of conditions) seen.add(condition);
  }
  // A fuzzer whose cases all pass, or all fail alike, reaches little.
  expect([seen.has('ok'), seen.size > 2]).toEqual([true, true]);
});

test.each([
  ["SELECT count(*) FROM t GROUP BY session_window(first(at), '1 day')", 'GROUP_BY_AGGREGATE'],
  ['SELECT * FROM t, LATERAL (SELECT first(n))', 'UNSUPPORTED_SUBQUERY_EXPRESSION_CATEGORY.CORRELATED_REFERENCE'],
  ['SELECT * FROM t PIVOT (sum(n) + first(1) OVER () FOR at IN (NULL))', 'NOT_IMPLEMENTED'],
  ['SELECT transform(array(1), x -> max(x + 1)) FROM t', 'UNSUPPORTED_EXPR_FOR_OPERATOR'],
  ['SELECT transform(array(1), x -> first(n) OVER (ORDER BY x + 1)) FROM t', 'UNSUPPORTED_EXPR_FOR_OPERATOR'],
  ["SELECT map()['k']", 'DATATYPE_MISMATCH.UNEXPECTED_INPUT_TYPE'],
  ['SELECT randstr(2147483647)', 'LIMIT_EXCEEDED.STRING_LENGTH'],
])('%s is refused with %s', async (sql, condition) => {
  expect((await testEngine().failure(`WITH t AS (SELECT 1 AS n, now() AS at) ${sql}`)).condition).toBe(condition);
});
