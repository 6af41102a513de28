import { expect, test } from 'vitest';
import { ALL_FUNCTIONS } from '../../functions/registry.ts';
import { testEngine } from '../support/engines.js';

test.each(ALL_FUNCTIONS)('the examples of $name hold', async ({ examples, exampleSetup = [] }) => {
  const engine = testEngine();
  for (const sql of exampleSetup) await engine.query(sql);
  expect(Object.keys(examples)).not.toHaveLength(0);
  for (const [sql, printed] of Object.entries(examples)) {
    expect((await engine.query(`SELECT ${sql}`)).format('spark-sql'), sql).toBe(`${printed}\n`);
  }
});

test('no two functions share a name', () => {
  const names = ALL_FUNCTIONS.flatMap(({ name, aliases = [] }) => [name, ...aliases]);
  expect(names).toEqual([...new Set(names)]);
});
