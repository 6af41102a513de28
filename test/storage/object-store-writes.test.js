// What is special to writing on a store without folders: uploads, manifests, and things that are empty.
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { createStores } from '../../storage/io/stores.js';
import { Uploader } from '../../storage/io/uploader.js';
import { TINY_PIECES } from '../support/engines.js';
import { everythingIn, IN_MEMORY, join, memoryStore, readBytes, writeFile } from '../support/stores.js';

const { testEngine, temporaryFolder } = IN_MEMORY;
const partsIn = (folder) => everythingIn(folder).filter((name) => name.includes('part-'));

test('an uploader makes its writer wait while much is queued, and sends each file in order', async () => {
  const [store, folder] = [memoryStore(), temporaryFolder()];
  const uploader = new Uploader(createStores({ mem: store }));
  const files = [...'abcdefgh'].map((name) => uploader.create(folder, name));
  const partBytes = 1 << 18;
  let mostQueued = 0;
  for (let part = 0; part < 80; part++) {
    files[part % files.length].write(new Uint8Array(partBytes).fill(part));
    mostQueued = Math.max(
      mostQueued,
      part + 1 - store.requests.filter(({ operation }) => operation === 'write').length,
    );
    await uploader.ready();
  }
  for (const file of files) file.close();
  await uploader.drain();
  expect(mostQueued * partBytes).toBeLessThanOrEqual(1 << 22);
  expect(store.peakConcurrency).toBe(4);
  expect([...readBytes(join(folder, 'b')).filter((_, index) => index % partBytes === 0)]).toEqual([
    1, 9, 17, 25, 33, 41, 49, 57, 65, 73,
  ]);
});

test('workers write many partitions, and abort their uploads if the query fails', async () => {
  const engine = testEngine({ threads: 2, config: { ...TINY_PIECES, 'tsql.batchRows': 64 } });
  await engine.query('CREATE TABLE t USING parquet PARTITIONED BY (p) AS SELECT id, id % 40 AS p FROM range(2000)');
  const before = everythingIn(engine.warehouse);
  const failure = await engine.failure('INSERT OVERWRITE t SELECT 1 div (1900 - id), id % 40 FROM range(2000)');
  expect([failure.condition, [...memoryStore().openUploads], everythingIn(engine.warehouse)]).toEqual([
    'DIVIDE_BY_ZERO',
    [],
    before,
  ]);
  expect(await engine.arrays('SELECT count(*), sum(id), count(DISTINCT p) FROM t')).toEqual([[2000, 1_999_000, 40]]);
});

test('empty databases and tables exist', async () => {
  const engine = testEngine();
  for (const sql of [
    'CREATE DATABASE db',
    'CREATE DATABASE other',
    'CREATE TABLE db.t (id INT, p INT) USING csv PARTITIONED BY (p)',
  ])
    await engine.query(sql);
  expect([await engine.arrays('SHOW DATABASES'), await engine.arrays('TABLE db.t')]).toEqual([
    [['db'], ['default'], ['other']],
    [],
  ]);
  for (const sql of ['INSERT INTO db.t VALUES (1, 1)', 'TRUNCATE TABLE db.t']) await engine.query(sql);
  expect(await engine.arrays('TABLE db.t')).toEqual([]);
  for (const sql of ['DROP TABLE db.t', 'DROP DATABASE db', 'DROP DATABASE other']) await engine.query(sql);
  expect(everythingIn(engine.warehouse)).toEqual([]);
});

test('the files of a write that has not committed count for no way of reading their folder', async () => {
  const [writer, reader, folder] = [testEngine({ threads: 1 }), testEngine({ threads: 1 }), temporaryFolder()];
  const rows = (id) => writer.sql(`SELECT ${id} AS id, 1 AS p`).write.partitionBy('p').mode('append');
  await rows(1).parquet(folder);
  let release;
  memoryStore().intercept = ({ operation }) =>
    operation === 'putIfAbsent'
      ? new Promise((resolve) => {
          release = resolve;
        })
      : undefined;
  const running = rows(2).parquet(folder);
  while (!release) await sleep(1);
  const idsEverywhere = () =>
    Promise.all(
      [folder, `${folder}/p=1`, `${folder}/p=*/*.parquet`, `${folder.slice(0, -3)}*`].map(async (path) =>
        (await reader.arrays(`SELECT id FROM parquet.\`${path}\` ORDER BY id`)).join(),
      ),
    );
  expect([partsIn(folder).length, await idsEverywhere()]).toEqual([2, Array(4).fill('1')]);
  release();
  await running;
  expect(await idsEverywhere()).toEqual(Array(4).fill('1,2'));
});

test("other writers' files count, also when copied from another folder or put where a replaced one was", async () => {
  const [engine, from, to] = [testEngine({ threads: 1 }), temporaryFolder(), temporaryFolder()];
  const overwrite = (folder, id) =>
    engine.query(`INSERT OVERWRITE DIRECTORY '${folder}' USING json SELECT ${id} AS id`);
  const ids = async () => (await engine.arrays(`SELECT id FROM json.\`${to}\` ORDER BY id`)).join();
  writeFile(join(to, 'part-00000.json'), '{"id": 1}');
  await overwrite(to, 2);
  expect([await ids(), partsIn(to).length]).toEqual(['2', 1]);
  await overwrite(from, 3);
  const [name] = partsIn(from);
  writeFile(join(to, name), readBytes(join(from, name)));
  writeFile(join(to, 'part-00000.json'), '{"id": 4}');
  expect(await ids()).toBe('2,3,4');
});

test('a partition that is overwritten by its own path changes the whole table', async () => {
  const engine = testEngine({ threads: 1 });
  await engine.query('CREATE TABLE t USING parquet PARTITIONED BY (p) AS SELECT id, id AS p FROM range(2)');
  memoryStore().intercept = ({ operation }) => (operation === 'delete' ? 'before' : undefined);
  await engine.query(`INSERT OVERWRITE DIRECTORY '${engine.warehouse}/t/p=1' USING parquet SELECT 5L AS id`);
  const expected = [
    [0, 0],
    [5, 1],
  ];
  expect([partsIn(engine.warehouse).length, await engine.arrays('SELECT * FROM t ORDER BY id')]).toEqual([3, expected]);
  // The next write deletes what the last one could not.
  memoryStore().intercept = undefined;
  await engine.query('INSERT INTO t SELECT 1, 1 WHERE false');
  expect([partsIn(engine.warehouse).length, await engine.arrays('SELECT * FROM t ORDER BY id')]).toEqual([2, expected]);
});

test('a damaged manifest is an error that names it', async () => {
  const engine = testEngine({ threads: 1 });
  await engine.query('CREATE TABLE t USING parquet AS SELECT 1 AS id');
  const path = join(engine.warehouse, 't', '_tsql_commits', `${'0'.repeat(20)}.json`);
  writeFile(path, '{"version": 1');
  expect((await engine.failure('TABLE t')).message).toContain(path);
});
