import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { TINY_PIECES, temporaryFolder, testEngine, warmUp } from '../support/engines.js';
import { AWKWARD_KEYS, EVERY_TYPE, NESTED_TYPES } from '../support/every-type.js';
import { holdRequests, lateEngine, REMOTE, requestsDuring } from '../support/late-store.js';

const FIXTURES = fileURLToPath(new URL('../fixtures/tables', import.meta.url));
const lines = (count, line) => Array.from({ length: count }, (_, n) => `${line(n)}\n`).join('');

function folderOf(files) {
  const folder = temporaryFolder();
  for (const [name, contents] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), contents);
  }
  return folder;
}

/** A folder with what some statements write. In them, `@` stands for the folder. */
async function writtenFolder(...statements) {
  const [folder, engine] = [temporaryFolder(), testEngine()];
  for (const sql of statements) await engine.query(sql.replaceAll('@', folder));
  return folder;
}

/** What some statements give, or how the first of them fails, with `@` for the folder in the SQL and in the outcome. */
async function outcomeOf(engine, script, root) {
  const neutral = (text) => text.replaceAll(root, '@');
  const outcome = [];
  try {
    for (const sql of script.replaceAll('@', root).split(';\n')) {
      const result = await engine.query(sql);
      const rows = result.rows({ arrays: true, exact: true });
      outcome.push({ schema: JSON.stringify(result.schema), rows, warnings: result.warnings.map(neutral) });
    }
    return outcome;
  } catch ({ condition, message }) {
    return { condition, message: neutral(message).split('\n')[0] };
  }
}

async function expectSameAsLocal(folder, script, options, condition) {
  const engine = lateEngine(folder, options);
  const local = await outcomeOf(engine, script, folder);
  expect(local.condition, script).toBe(condition);
  if (!condition) expect(local.at(-1).rows.length, script).toBeGreaterThan(0);
  expect(await outcomeOf(engine, script, REMOTE), script).toEqual(local);
  expect(engine.store.requests.length).toBeGreaterThan(0);
}

const CSV = `id;name;day\n${lines(40, (n) => `${n};"né ${n}";${1 + (n % 28)}.02.2024`)}`;
const JSON_LINES = lines(40, (n) => JSON.stringify({ id: n, tags: [`t${n}`], more: { half: n / 2 } }));
const TEXT_FILES = {
  'plain.csv': CSV,
  'packed.csv.gz': gzipSync(CSV),
  'marked.csv': `\ufeff${CSV}`,
  'wide.csv': Buffer.from(`\ufeff${CSV}`, 'utf16le'),
  'latin.csv': Buffer.from(CSV, 'latin1'),
  'breaks.csv': `id,text\n${lines(20, (n) => `${n},"one\ntwo"`)}`,
  'bars.csv': '1,a|2,b|3,c|',
  'bad.csv': `${lines(30, (n) => `${n},x`)}oops,y\n`,
  'lines.json': JSON_LINES,
  'packed.json.gz': gzipSync(JSON_LINES),
  'document.json': JSON.stringify([{ a: 1 }, { a: 2 }], null, 2),
  'bad.json': `${JSON_LINES}{"id":\n`,
  unnamed: JSON_LINES,
  'parts/k=1/a.csv': 'n\n1\n',
  'parts/k=2/a.csv': 'n\n2\n',
  'parts/k=2/_SUCCESS': '',
  'parts/left/a.csv': 'n\n3\n',
  'parts/out/a.csv': 'n\n4\n',
};
const viewOf = (columns, format, options) =>
  `CREATE OR REPLACE TEMP VIEW v ${columns} USING ${format} OPTIONS (${options});\nFROM v`;

describe.each([
  ['on the calling thread', {}],
  ['in small splits on workers', { threads: 2, config: TINY_PIECES }],
])('a store that answers late gives what local files give, %s', (_, options) => {
  test('CSV and JSON', async () => {
    const folder = folderOf(TEXT_FILES);
    const engine = lateEngine(folder, options);
    const scripts = [
      ...Object.keys(TEXT_FILES)
        .filter((name) => !name.includes('/'))
        .map((name) => [`FROM '@/${name}'`]),
      ["FROM '@/parts'"],
      ["FROM '@/parts/k=*/*.csv'"],
      ['FROM csv.`@/plain.csv`'],
      [viewOf('', 'csv', "path '@/parts', header true, inferSchema true, recursiveFileLookup true")],
      [viewOf('', 'csv', "path '@/parts/k=2', basePath '@/parts', header true")],
      [viewOf('(n INT, s STRING)', 'csv', "path '@/bars.csv', lineSep '|'")],
      [viewOf('(id INT, name STRING, day DATE)', 'csv', "path '@/plain.csv'")],
      [viewOf('(n INT, s STRING)', 'csv', "path '@/bad.csv', header false")],
      [
        viewOf('(n INT, s STRING)', 'csv', "path '@/bad.csv', mode 'FAILFAST'"),
        'MALFORMED_RECORD_IN_PARSING.WITHOUT_SUGGESTION',
      ],
      [
        viewOf('(id INT)', 'json', "path '@/bad.json', mode 'FAILFAST'"),
        'MALFORMED_RECORD_IN_PARSING.WITHOUT_SUGGESTION',
      ],
      ["FROM '@/absent.csv'", 'PATH_NOT_FOUND'],
      ['FROM parquet.`@/plain.csv`', 'FAILED_READ_FILE.CANNOT_READ_FILE_FOOTER'],
    ];
    for (const [script, condition] of scripts) {
      const local = await outcomeOf(engine, script, folder);
      expect(local.condition, script).toBe(condition);
      expect(await outcomeOf(engine, script, REMOTE), script).toEqual(local);
    }
  });

  test.each([
    ['every type', EVERY_TYPE],
    ['nested types', NESTED_TYPES],
  ])('Parquet with %s', async (_, query) => {
    const folder = await writtenFolder(`INSERT OVERWRITE DIRECTORY '@/p' USING parquet ${query}`);
    await expectSameAsLocal(folder, "FROM '@/p'", options);
  });

  test('Delta with partitions, a checkpoint, history and time travel', async () => {
    const folder = await writtenFolder(
      `CREATE TABLE delta.\`@/t\` PARTITIONED BY (key) TBLPROPERTIES ('delta.checkpointInterval' = 2) AS ${AWKWARD_KEYS}`,
      ...[10, 11, 12].map((id) => `INSERT INTO delta.\`@/t\` VALUES (${id}, 'a b')`),
    );
    const script = "FROM '@/t';\nFROM delta.`@/t` VERSION AS OF 1;\nSELECT * FROM delta.`@/t` WHERE key = 'a b'";
    await expectSameAsLocal(folder, script, options);
    const early = "FROM delta.`@/t` TIMESTAMP AS OF '2000-01-01'";
    await expectSameAsLocal(folder, early, options, 'DELTA_TIMESTAMP_EARLIER_THAN_COMMIT_RETENTION');
  });

  test('Delta with a deletion vector', () => expectSameAsLocal(FIXTURES, 'FROM delta.`@/struct_stats`', options));
});

test.each(['1g', '16m'])('files of many blocks are read rightly under a memory limit of %s', async (memoryLimit) => {
  const rows = 'SELECT id, md5(string(id)) AS text, array(id, -id) AS pair FROM range(90000)';
  const folder = await writtenFolder(
    `INSERT OVERWRITE DIRECTORY '@/p' USING parquet ${rows}`,
    `INSERT OVERWRITE DIRECTORY '@/c' USING csv OPTIONS (header true) SELECT id, text FROM (${rows})`,
    `INSERT OVERWRITE DIRECTORY '@/z' USING csv OPTIONS (header true, compression 'gzip') SELECT id, text FROM (${rows})`,
  );
  const script = [
    "SELECT sum(id), sum(hash(text, pair)) FROM '@/p'",
    "SELECT sum(id), sum(hash(text)) FROM '@/c'",
    'SELECT count(*), sum(hash(_c1)) FROM csv.`@/z`',
  ].join(';\n');
  await expectSameAsLocal(folder, script, {
    memoryLimit,
    threads: 1,
    config: { 'spark.sql.files.maxPartitionBytes': '1m' },
  });
});

/** A Parquet table and a Delta table, each with one file in each of five partitions, and the Delta one in five commits. */
function partitionedTables() {
  return writtenFolder(
    "CREATE TABLE p USING parquet PARTITIONED BY (k) LOCATION '@/p' AS SELECT id AS n, int(id) AS k FROM range(5)",
    'CREATE TABLE delta.`@/d` PARTITIONED BY (k) AS SELECT 0 AS n, 0 AS k',
    ...[1, 2, 3, 4].map((n) => `INSERT INTO delta.\`@/d\` VALUES (${n}, ${n})`),
  );
}

const isRead = (pattern) => (request) => request.operation === 'read' && pattern.test(request.path);

test.each([
  ['the folders of a listing', 'parquet.`@/p`', ({ operation, path }) => operation === 'list' && path.includes('k=')],
  ['the commits of a log', 'delta.`@/d`', isRead(/\.json$/)],
  ['the footers of a table', 'delta.`@/d`', isRead(/\.parquet$/)],
])('%s are all in flight at once', async (_, table, matches) => {
  const engine = lateEngine(await partitionedTables());
  const { reached, release } = holdRequests(engine.store, matches, 5);
  const rows = engine.arrays(`SELECT sum(n) FROM ${table.replace('@', REMOTE)}`);
  await reached;
  release();
  expect(await rows).toEqual([[10]]);
});

test("the data of a scan's small files is in flight at once, and is requested once", async () => {
  const [engine, sql] = [lateEngine(await partitionedTables()), `SELECT sum(n) FROM parquet.\`${REMOTE}/p\``];
  // With the footers in the cache, the only reads left are the scan's.
  await engine.query(sql);
  const { reached, release } = holdRequests(engine.store, isRead(/\.parquet$/), 5);
  reached.then(release);
  expect(await requestsDuring(engine.store, 'read', () => engine.query(sql))).toHaveLength(5);
});

test.each([
  ['a partition filter', `parquet.\`${REMOTE}/p\` WHERE k = 0`, 'k=0'],
  ["Delta's partition values", `delta.\`${REMOTE}/d\` WHERE k = 3`, 'k=3'],
  ["Delta's statistics", `delta.\`${REMOTE}/d\` WHERE n = 3`, 'k=3'],
])('files that %s rule out get no request', async (_, from, kept) => {
  const engine = lateEngine(await partitionedTables());
  expect(await engine.arrays(`SELECT count(n) FROM ${from}`)).toEqual([[1]]);
  const touched = engine.store.requests.filter(({ path }) => path.endsWith('.parquet'));
  expect(touched.filter(({ path }) => !path.includes(kept))).toEqual([]);
});

test('neighbouring column chunks take one request, and a distant one another', async () => {
  const folder = await writtenFolder(
    `INSERT OVERWRITE DIRECTORY '@/p' USING parquet
    SELECT id AS a, -id AS b, sha2(string(id), 512) AS wide, id AS c FROM range(4000)`,
  );
  const engine = lateEngine(folder);
  const readsOf = async (columns) =>
    (await requestsDuring(engine.store, 'read', () => engine.query(`SELECT ${columns} FROM parquet.\`${REMOTE}/p\``)))
      .length;
  // The first query reads the footer.
  expect([await readsOf('a'), await readsOf('a, b'), await readsOf('*'), await readsOf('a, c')]).toEqual([2, 1, 1, 2]);
});

describe.each([
  ['the calling thread', {}],
  ['workers', { threads: 2, config: { 'tsql.parallelRows': 0 } }],
])('a scan that waits for its bytes on %s', (_, options) => {
  const SUM = `SELECT sum(n) FROM parquet.\`${REMOTE}/p\``;

  /** With the footers in the cache, the only reads left are the scan's. */
  async function engineWithCachedFooters() {
    const engine = lateEngine(await partitionedTables(), options);
    if (options.threads) await warmUp(engine);
    await engine.query(SUM);
    return engine;
  }

  test('lets other queries go on, and can be cancelled', async () => {
    const engine = await engineWithCachedFooters();
    const { reached, release } = holdRequests(engine.store, isRead(/\.parquet$/));
    const controller = new AbortController();
    const [cancelled, patient] = [engine.failure(SUM, [], { signal: controller.signal }), engine.arrays(SUM)];
    await reached;
    expect(await engine.arrays('SELECT sum(id) FROM range(10)')).toEqual([[45]]);
    controller.abort();
    expect((await cancelled).condition).toBe('OPERATION_CANCELED');
    release();
    expect(await patient).toEqual([[10]]);
  });

  test('fails with the path if the store does', async () => {
    const engine = await engineWithCachedFooters();
    engine.store.intercept = (request) => (isRead(/k=3/)(request) ? 'before' : undefined);
    expect(await engine.failure(SUM)).toMatchObject({
      condition: 'FAILED_READ_FILE.NO_HINT',
      message: expect.stringContaining(`${REMOTE}/p/k=3/`),
    });
  });
});
