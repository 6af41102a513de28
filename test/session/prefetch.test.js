import { expect, test } from 'vitest';
import { holdRequests, lateEngine, REMOTE } from '../support/late-store.js';

const table = (name) => `json.\`${REMOTE}/${name}\``;

/** The tables a, b and c have one row each. `odd` has a folder that is left out, with a warning. */
function engineWithTables() {
  const engine = lateEngine();
  const files = { 'a/1.json': 1, 'b/1.json': 2, 'c/1.json': 3, 'odd/1.json': 4, 'odd/more/1.json': 5 };
  for (const [name, n] of Object.entries(files)) engine.store.setObject(`${REMOTE}/${name}`, Buffer.from(`{"n":${n}}`));
  return engine;
}

const isListing = ({ operation }) => operation === 'list';

test('the tables of a query are fetched side by side, wherever they stand in it', async () => {
  const engine = engineWithTables();
  const { reached, release } = holdRequests(engine.store, isListing, 3);
  const rows = engine.arrays(
    `WITH w AS (FROM ${table('a')}) SELECT n, (SELECT max(n) FROM ${table('b')}) FROM w WHERE n NOT IN (FROM ${table('c')})`,
  );
  await reached;
  release();
  expect(await rows).toEqual([[1, 2]]);
});

test('the tables behind views are fetched in one wave, with the names that the views were made with', async () => {
  const engine = engineWithTables();
  await engine.query(`CREATE TEMP VIEW inner_view AS FROM ${table('a')}`);
  await engine.query('CREATE TEMP VIEW outer_view AS FROM inner_view');
  await engine.query(`CREATE VIEW stored AS FROM ${table('b')}`);
  await engine.query('CREATE VIEW above AS FROM stored');
  await engine.query(`CREATE TEMP VIEW stored AS FROM ${table('c')}`);
  const { reached, release } = holdRequests(engine.store, isListing, 2);
  const rows = engine.arrays('WITH inner_view AS (SELECT 9 AS n) FROM outer_view, above, inner_view');
  await reached;
  release();
  expect(await rows).toEqual([[1, 2, 9]]);
});

test.each([
  ['WITH v AS (SELECT 7 AS n) FROM v', [[7]], false],
  ['WITH v AS (SELECT 7 AS n), w AS (FROM v) FROM w', [[7]], false],
  ['WITH RECURSIVE v(n) AS (SELECT 7 UNION ALL SELECT n + 1 FROM v WHERE n < 8) FROM v', [[7], [8]], false],
  ['WITH v AS (SELECT n + 6 FROM v) FROM v', [[7]], true],
  ['WITH w AS (FROM v), v AS (SELECT 7 AS n) FROM w', [[1]], true],
  ['FROM (WITH v AS (SELECT 7 AS n) FROM v), v', [[7, 1]], true],
])('a CTE hides a table only where it can be seen: %s', async (sql, rows, readsTable) => {
  const engine = engineWithTables();
  await engine.query(`CREATE TEMP VIEW v AS FROM ${table('a')}`);
  engine.store.requests.length = 0;
  expect([await engine.arrays(sql), engine.store.requests.length > 0]).toEqual([rows, readsTable]);
});

test('names are computed from parameters and variables', async () => {
  const engine = engineWithTables();
  await engine.query(`DECLARE folder = '${REMOTE}'`);
  const sql = "FROM IDENTIFIER(:name || ''), IDENTIFIER('json.`' || folder || '/b`')";
  expect(await engine.arrays(sql, { name: table('a') })).toEqual([[1, 2]]);
});

test('a cached table needs no request', async () => {
  const engine = engineWithTables();
  await engine.query(`CACHE TABLE kept AS FROM ${table('a')}`);
  engine.store.requests.length = 0;
  expect([await engine.arrays('FROM kept'), engine.store.requests]).toEqual([[[1]], []]);
});

test.each([
  [`SELECT 1 FROM (SELECT nothing), ${table('absent')}`, 'UNRESOLVED_COLUMN.WITHOUT_SUGGESTION', 'nothing'],
  [`FROM ${table('a')}, ${table('absent')}, unknown`, 'PATH_NOT_FOUND', table('absent')],
  [`FROM unknown, ${table('absent')}`, 'TABLE_OR_VIEW_NOT_FOUND', 'unknown'],
  [`FROM IDENTIFIER(1), ${table('absent')}`, 'NOT_A_CONSTANT_STRING.WRONG_TYPE', 'IDENTIFIER(1)'],
])('the error is the first that the analyzer meets: %s', async (sql, condition, place) => {
  const { condition: found, position } = await engineWithTables().failure(sql);
  expect([found, position.column]).toEqual([condition, sql.indexOf(place) + 1]);
});

test("warnings come in the order of the look-ups, whichever table's answer is first", async () => {
  const engine = engineWithTables();
  for (const name of ['1.json', 'more/1.json'])
    engine.store.setObject(`${REMOTE}/late/${name}`, Buffer.from('{"m":1}'));
  await engine.query(`CREATE TEMP VIEW v AS FROM ${table('late')}`);
  const { warnings } = await engine.query(`FROM v, ${table('odd')}`);
  expect(warnings.map((message) => /data\/(\w+)/.exec(message)[1])).toEqual(['late', 'odd']);
});

test('a query that waits for metadata can be cancelled', async () => {
  const [engine, controller] = [engineWithTables(), new AbortController()];
  const { reached, release } = holdRequests(engine.store, isListing);
  const failure = engine.failure(`FROM ${table('a')}`, [], { signal: controller.signal });
  await reached;
  controller.abort();
  expect((await failure).condition).toBe('OPERATION_CANCELED');
  release();
});

test("a DataFrame's schema has to be awaited if its store cannot be read at once", async () => {
  const frame = engineWithTables().read.json(`${REMOTE}/a`);
  expect(() => frame.columns).toThrow(expect.objectContaining({ condition: 'INVALID_HANDLE.NOT_ANALYZED' }));
  expect((await frame.analyze()).columns).toEqual(['n']);
});
