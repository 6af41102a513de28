import { describe, expect, test } from 'vitest';
import { holdRequests, lateEngine, REMOTE } from '../support/late-store.js';

/** The rows of the last statement or the condition of the first that fails, when none is awaited before the next is sent. */
function atOnce(engine, ...statements) {
  return Promise.all(statements.map((sql) => engine.arrays(sql))).then(
    (results) => results.at(-1),
    (error) => error.condition,
  );
}

describe.each([
  ['on local files', {}],
  ['on a store that answers late', { warehouse: REMOTE }],
])('calls that are not awaited, %s', (_, options) => {
  async function engineWithNames() {
    const engine = lateEngine(undefined, options);
    for (const sql of ['CREATE TABLE t AS SELECT 1 AS n', 'CREATE VIEW stored AS FROM t', 'DECLARE x = 1'])
      await engine.query(sql);
    engine.register('v', [{ n: 1 }]);
    engine.udf.register('f', () => 1, 'INT');
    return engine;
  }

  test.each([
    [['CREATE TABLE u (n INT)', 'INSERT INTO u VALUES (1)'], []],
    [['CREATE DATABASE d', 'USE d', 'CREATE TABLE u (n INT)', 'SELECT count(*) FROM d.u'], [[0]]],
    [['CREATE TEMP VIEW w AS FROM t', 'CREATE TEMP VIEW z AS FROM w', 'FROM z'], [[1]]],
    [['CREATE VIEW w AS FROM stored', 'FROM w'], [[1]]],
    [['ALTER TABLE t ADD COLUMN a INT', 'ALTER TABLE t ADD COLUMN b INT', 'FROM t'], [[1, null, null]]],
    [['TRUNCATE TABLE t', 'FROM t'], []],
    [['CACHE TABLE w AS FROM t', 'FROM w'], [[1]]],
    [['DROP TABLE t', 'FROM t'], 'TABLE_OR_VIEW_NOT_FOUND'],
    [['DROP VIEW v', 'FROM v'], 'TABLE_OR_VIEW_NOT_FOUND'],
  ])('see the changes before them: %j', async (statements, outcome) => {
    expect(await atOnce(await engineWithNames(), ...statements)).toEqual(outcome);
  });

  test.each([
    ['at once', []],
    ['behind a change to the warehouse', ['CREATE DATABASE d']],
  ])('do not see the changes after them, if they start %s', async (_, before) => {
    const engine = await engineWithNames();
    await engine.query('CREATE DATABASE other');
    const select = 'SELECT stored.n, v.n AS m, f() AS f, x FROM stored, v';
    const calls = [...before, select, `CREATE TABLE copy AS ${select}`].map((sql) => engine.arrays(sql));
    engine.register('v', [{ n: 2 }]);
    engine.udf.register('f', () => 2, 'INT');
    const later = atOnce(engine, 'SET VAR x = 2', 'DROP VIEW stored', 'USE other', 'SELECT n, f() FROM v');
    expect((await Promise.all(calls))[before.length]).toEqual([[1, 1, 1, 1]]);
    expect([await engine.arrays('FROM default.copy'), await later]).toEqual([[[1, 1, 1, 1]], [[2, 2]]]);
  });

  test('leave a view that is registered after a waiting DROP VIEW', async () => {
    const engine = await engineWithNames();
    const dropped = atOnce(engine, 'CREATE DATABASE d', 'DROP VIEW v');
    engine.register('v', [{ n: 2 }]);
    expect([await dropped, await engine.arrays('FROM v')]).toEqual([[], [[2]]]);
  });
});

test('temporary views of local data are there when the calls return', async () => {
  const engine = lateEngine();
  const created = atOnce(engine, 'CREATE TEMP VIEW a AS SELECT 1 AS n', 'CREATE TEMP VIEW b AS FROM a');
  expect(engine.table('b').columns).toEqual(['n']);
  await created;
});

test('a call that waits for its turn can be cancelled, and a query that waits holds up no other', async () => {
  const [engine, controller] = [lateEngine(undefined, { warehouse: REMOTE }), new AbortController()];
  await engine.query('CREATE TABLE t AS SELECT 1 AS n');
  const { reached, release } = holdRequests(engine.store, () => true);
  const waiting = engine.arrays('FROM t');
  await reached;
  expect(await engine.arrays('SELECT 2')).toEqual([[2]]);
  const created = engine.query('CREATE DATABASE d');
  const failure = engine.failure('SELECT 3', [], { signal: controller.signal });
  const last = engine.arrays('SHOW DATABASES');
  controller.abort();
  expect((await failure).condition).toBe('OPERATION_CANCELED');
  release();
  await created;
  expect([await waiting, await last]).toEqual([[[1]], [['d'], ['default']]]);
});
