import { readdirSync, readFileSync, rmSync, symlinkSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { FooterCache } from '../../storage/formats/parquet/footer-cache.ts';
import { temporaryFolder, testEngine } from '../support/engines.js';
import { lateEngine, REMOTE, requestsDuring } from '../support/late-store.js';

const MODIFIED = new Date('2020-01-01');

function dataFileIn(folder) {
  return join(
    folder,
    readdirSync(folder).find((name) => name.endsWith('.parquet')),
  );
}

/** Two Parquet files of the same size, whose footers differ in a column's name and in its statistics. */
async function twoFiles() {
  const [engine, files] = [testEngine(), []];
  for (const query of ['SELECT 1 AS x', 'SELECT 2 AS y']) {
    const folder = join(temporaryFolder(), 'out');
    await engine.query(`INSERT OVERWRITE DIRECTORY '${folder}' USING parquet OPTIONS (compression 'none') ${query}`);
    files.push(readFileSync(dataFileIn(folder)));
  }
  expect(files[0].length).toBe(files[1].length);
  return files;
}

/** EXPLAIN reads footers and no data. */
function footerReads({ store, plan }, table) {
  return requestsDuring(store, 'read', () => plan(`FROM ${table}`)).then(
    (paths) => paths.filter((path) => path.endsWith('.parquet')).length,
  );
}

test('a footer is read once, and again when its file has changed', async () => {
  const [[first, second], engine] = [await twoFiles(), lateEngine()];
  const [path, table] = [`${REMOTE}/a.parquet`, `parquet.\`${REMOTE}\``];
  engine.store.setObject(path, first, 0);
  expect([await footerReads(engine, table), await footerReads(engine, table)]).toEqual([1, 0]);
  engine.store.setObject(path, second, 0);
  expect([await footerReads(engine, table), await footerReads(engine, table)]).toEqual([1, 0]);
  expect((await engine.query(`FROM ${table}`)).rows()).toEqual([{ y: 2 }]);
});

test("the footers of a Delta table's files, which are not listed, are kept too", async () => {
  const folder = temporaryFolder();
  await testEngine().query(`CREATE TABLE delta.\`${folder}/t\` AS SELECT 1 AS n`);
  const [engine, table] = [lateEngine(folder), `delta.\`${REMOTE}/t\``];
  expect([await footerReads(engine, table), await footerReads(engine, table)]).toEqual([1, 0]);
  engine.store.objects.delete(dataFileIn(join(folder, 't')).replace(folder, REMOTE));
  expect((await engine.failure(`EXPLAIN FROM ${table}`)).condition).toBe('FAILED_READ_FILE.FILE_NOT_EXIST');
});

test('a footer is not kept under the version of a file that was replaced before it was read', async () => {
  const [[first, second], engine] = [await twoFiles(), lateEngine()];
  const [{ store }, path] = [engine, `${REMOTE}/a.parquet`];
  store.setObject(path, first);
  const original = store.objects.get(path);
  store.intercept = ({ operation }) => void (operation === 'read' && store.setObject(path, second));
  await engine.plan(`FROM parquet.\`${path}\``);
  // An ETag comes back with the contents that it stands for.
  store.intercept = undefined;
  store.objects.set(path, original);
  expect((await engine.query(`FROM parquet.\`${path}\``)).rows()).toEqual([{ x: 1 }]);
});

test('a local file that is rewritten in place, with the same size and time, never gives a stale footer', async () => {
  const [files, engine, path] = [await twoFiles(), testEngine(), join(temporaryFolder(), 'a.parquet')];
  for (let round = 0; round < 20; round++) {
    writeFileSync(path, files[round % 2]);
    utimesSync(path, MODIFIED, MODIFIED);
    expect((await engine.query(`FROM '${path}'`)).rows()).toEqual([round % 2 === 0 ? { x: 1 } : { y: 2 }]);
  }
});

test('a cached footer does not open a way out of the sandbox', async () => {
  // Only files that have not changed lately have a version.
  const { now } = Date;
  const clock = vi.spyOn(Date, 'now').mockImplementation(() => now() + 60_000);
  onTestFinished(() => clock.mockRestore());
  const [allowed, outside] = [temporaryFolder(), temporaryFolder()];
  const engine = testEngine({ allowedPaths: [allowed] });
  await engine.query(`CREATE TABLE delta.\`${allowed}/t\` AS SELECT 1 AS n`);
  const path = dataFileIn(join(allowed, 't'));
  const queries = [`EXPLAIN FROM delta.\`${allowed}/t\``, `EXPLAIN FROM parquet.\`${path}\``];
  for (const sql of queries) await engine.query(sql);
  writeFileSync(join(outside, 'moved'), readFileSync(path));
  rmSync(path);
  symlinkSync(join(outside, 'moved'), path);
  for (const sql of queries) expect((await engine.failure(sql)).condition).toBe('PATH_NOT_ALLOWED');
});

test('the cache drops the least recently used footers to stay within its bytes', () => {
  const cache = new FooterCache(250_000);
  const keptOf = (paths) => paths.filter((path) => cache.get(path, 'v'));
  for (const path of ['a', 'b']) cache.set(path, 'v', { path }, 10_000);
  cache.get('a', 'v');
  cache.set('c', 'v', {}, 10_000);
  cache.set('too large', 'v', {}, 100_000);
  expect(keptOf(['a', 'b', 'c', 'too large'])).toEqual(['a', 'c']);
});
