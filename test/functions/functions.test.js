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

test('histogram_numeric reads a decimal number of bins by its value', async () => {
  const histogram = (bins) => testEngine().query(`SELECT size(histogram_numeric(id, ${bins})) AS n FROM range(9)`);
  expect((await histogram('2.5')).rows()).toEqual([{ n: 2 }]);
  for (const bins of ['0.5', '1.9'])
    await expect(histogram(bins)).rejects.toMatchObject({ condition: 'DATATYPE_MISMATCH.VALUE_OUT_OF_RANGE' });
});
