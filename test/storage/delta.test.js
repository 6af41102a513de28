import { spawnSync } from 'node:child_process';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { CLI } from '../support/engines.js';
import {
  backdate,
  everythingIn,
  join,
  LOCAL_FILES,
  namesIn,
  readBytes,
  readText,
  removeFile,
  STORES,
  writeFile,
} from '../support/stores.js';

const logOf = (engine) => join(engine.warehouse, 't', '_delta_log');
const commitOf = (engine, version) => readText(join(logOf(engine), `${String(version).padStart(20, '0')}.json`));
const dataFiles = (engine) => everythingIn(join(engine.warehouse, 't')).filter((name) => /part-.*parquet$/.test(name));
const run = async (engine, ...statements) => {
  for (const sql of statements) await engine.query(sql);
};

describe.each(STORES)('on $name', ({ testEngine }) => {
  test('statistics are never narrower than the values', async () => {
    const engine = testEngine();
    await engine.query(`CREATE TABLE t AS SELECT TIMESTAMP '2024-01-01 00:00:00.000500' AS at, 12345678901234567890.123456789 AS wide, 9007199254740993 AS big,
    repeat('é', 40) AS long, x FROM VALUES (1D), (double('NaN')) v(x)`);
    const { stats } = JSON.parse(commitOf(engine, 0).trim().split('\n').at(-1)).add;
    const prefix = 'é'.repeat(32);
    expect(stats).toContain(
      `"minValues":{"at":"2024-01-01T00:00:00.000Z","wide":12345678901234567890.123456789,"big":9007199254740993,"long":"${prefix}"}`,
    );
    expect(stats).toContain(
      `"maxValues":{"at":"2024-01-01T00:00:00.001Z","wide":12345678901234567890.123456789,"big":9007199254740993,"long":"${prefix}\u{10ffff}"}`,
    );
  });

  test('statistics that another writer cut short skip no file that matches', async () => {
    const engine = testEngine();
    await engine.query(
      "CREATE TABLE t AS SELECT TIMESTAMP '2024-01-01 00:00:00.000500' AS at, 'abcz' AS s, 0.30000000000000000001 AS d",
    );
    const bounds = { at: '2024-01-01T00:00:00.000Z', s: 'abc', d: 0.3 };
    const actions = commitOf(engine, 0).trim().split('\n').map(JSON.parse);
    actions.at(-1).add.stats = JSON.stringify({ numRecords: 1, minValues: bounds, maxValues: bounds });
    writeFile(
      join(logOf(engine), `${'0'.repeat(20)}.json`),
      actions.map((action) => JSON.stringify(action)).join('\n'),
    );
    expect(
      await engine.arrays("SELECT count(*) FROM t WHERE at > '2024-01-01 00:00:00.0001' AND s > 'abcd' AND d > 0.3"),
    ).toEqual([[1]]);
    expect(await engine.plan("SELECT * FROM t WHERE s > 'abd'")).toContain('files=0/1');
  });

  test('random changes leave the rows that a plain list would have, through checkpoints and skipping', async () => {
    const engine = testEngine();
    const key = fc.integer({ min: 0, max: 9 });
    const change = fc.tuple(fc.constantFrom('insert', 'insert', 'delete', 'update', 'merge', 'optimize'), key, key);
    await engine.query(
      "CREATE TABLE t (k INT, v INT, p INT) PARTITIONED BY (p) TBLPROPERTIES ('delta.checkpointInterval' = '4')",
    );
    let rows = [];
    for (const [kind, a, b] of fc.sample(change, { seed: 7, numRuns: 60 })) {
      const [sql, after] = {
        insert: [
          `INSERT INTO t VALUES (${a}, ${b}, ${a % 3}), (${b}, NULL, NULL)`,
          [...rows, [a, b, a % 3], [b, null, null]],
        ],
        delete: [
          `DELETE FROM t WHERE v > ${a} AND k <= ${b}`,
          rows.filter(([k, v]) => !(v !== null && v > a && k <= b)),
        ],
        update: [
          `UPDATE t SET v = ${b}, p = ${b % 3} WHERE k = ${a}`,
          rows.map((row) => (row[0] === a ? [a, b, b % 3] : row)),
        ],
        merge: [
          `MERGE INTO t USING (SELECT ${a} AS k, ${b} AS v, 0 AS p) s ON t.k = s.k WHEN MATCHED THEN UPDATE SET * WHEN NOT MATCHED THEN INSERT *`,
          rows.some(([k]) => k === a) ? rows.map((row) => (row[0] === a ? [a, b, 0] : row)) : [...rows, [a, b, 0]],
        ],
        optimize: ['OPTIMIZE t', rows],
      }[kind];
      await engine.query(sql);
      rows = after;
      expect((await engine.arrays('TABLE t')).sort(), sql).toEqual(rows.toSorted());
    }
    const { version } = JSON.parse(readText(join(logOf(engine), '_last_checkpoint')));
    const checkpoint = join(logOf(engine), `${String(version).padStart(20, '0')}.checkpoint.parquet`);
    const whole = readBytes(checkpoint);
    writeFile(checkpoint, whole.subarray(0, 100));
    expect((await engine.arrays('TABLE t')).sort()).toEqual(rows.toSorted());
    for (const name of namesIn(logOf(engine)))
      if (Number.parseInt(name, 10) < version) removeFile(join(logOf(engine), name));
    expect((await engine.failure('TABLE t')).message).toContain(checkpoint);
    writeFile(checkpoint, whole);
    expect((await engine.arrays('TABLE t')).sort()).toEqual(rows.toSorted());
  });

  test('VACUUM deletes only old files that no version within the retention needs', async () => {
    const engine = testEngine();
    await run(
      engine,
      "CREATE TABLE t PARTITIONED BY (p) AS SELECT 1 AS n, 'a b%' AS p",
      "INSERT OVERWRITE t VALUES (2, 'a b%')",
    );
    writeFile(join(engine.warehouse, 't', 'part-of-a-killed-write.parquet'), '');
    for (const name of dataFiles(engine)) backdate(join(engine.warehouse, 't', name));
    expect(await engine.arrays('VACUUM t DRY RUN')).toEqual([[expect.stringContaining('killed')]]);
    expect((await engine.failure('VACUUM t RETAIN 1 HOURS')).condition).toBe('DELTA_VACUUM_RETENTION_PERIOD_TOO_SHORT');
    await engine.query('VACUUM t');
    expect([dataFiles(engine).length, await engine.arrays('FROM t VERSION AS OF 0')]).toEqual([2, [[1, 'a b%']]]);
    await run(engine, 'SET spark.databricks.delta.retentionDurationCheck.enabled=false', 'VACUUM t RETAIN 0 HOURS');
    expect([dataFiles(engine).length, await engine.arrays('TABLE t')]).toEqual([1, [[2, 'a b%']]]);
    expect((await engine.failure('FROM t VERSION AS OF 0')).condition).toBe('FAILED_READ_FILE.FILE_NOT_EXIST');
  });

  test('the fields of a struct are assigned and added by name', async () => {
    const engine = testEngine();
    await run(
      engine,
      'CREATE TABLE t (size STRUCT<w: INT, h: INT>)',
      'INSERT INTO t VALUES (NULL)',
      "UPDATE t SET size = named_struct('h', 1, 'w', 2)",
    );
    await run(engine, "INSERT INTO t WITH (mergeSchema true) BY NAME SELECT named_struct('d', 3, 'w', 4) AS size");
    expect(await engine.arrays('TABLE t')).toEqual([[{ w: 2, h: 1, d: null }], [{ w: 4, h: null, d: 3 }]]);
  });

  test('options replace rows and schemas, and the history tells', async () => {
    const engine = testEngine();
    await run(
      engine,
      'CREATE TABLE t AS SELECT id FROM range(3)',
      "INSERT OVERWRITE t WITH (replaceWhere 'id > 0') VALUES (7)",
      "INSERT INTO t WITH (mergeSchema true) SELECT 8, 'x' AS s",
    );
    expect(await engine.arrays('SELECT * FROM t ORDER BY id')).toEqual([
      [0, null],
      [7, null],
      [8, 'x'],
    ]);
    await run(engine, 'INSERT OVERWRITE t WITH (overwriteSchema true) SELECT s FROM t WHERE id = 8');
    expect((await engine.query('TABLE t')).rows()).toEqual([{ s: 'x' }]);
    await run(engine, 'TRUNCATE TABLE t');
    expect((await engine.query('DESCRIBE HISTORY t LIMIT 2')).rows()).toMatchObject([
      { version: 4, operation: 'TRUNCATE', readVersion: 3 },
      { version: 3, operation: 'WRITE', operationParameters: { mode: 'Overwrite' } },
    ]);
  });
});

describe('on local files, with other processes', () => {
  const { testEngine } = LOCAL_FILES;

  test.each([
    ['UPDATE t SET n = 5 WHERE n = 1', 'DELETE FROM t WHERE n = 1', 1],
    ['OPTIMIZE t', 'OPTIMIZE t', 1],
    ['OPTIMIZE t', 'DELETE FROM t WHERE n = 1', 1],
    ['INSERT INTO t VALUES (3)', 'UPDATE t SET n = 0', 1],
    ['ALTER TABLE t ADD COLUMN m INT', 'INSERT INTO t VALUES (3)', 1],
    ['OPTIMIZE t', 'INSERT INTO t VALUES (3)', 0],
  ])('of %s and %s at once, %i fails', async (first, second, failures) => {
    const engine = testEngine();
    await run(engine, 'CREATE TABLE t AS SELECT 1 AS n', 'INSERT INTO t VALUES (2)');
    // The second begins before the first, and commits after it.
    const slow = engine.query(second);
    const { status } = spawnSync(process.execPath, [CLI, '--warehouse', engine.warehouse, '-e', first]);
    const conditions = await slow.then(
      () => [],
      (error) => [error.condition],
    );
    expect([status, conditions]).toEqual([
      0,
      Array(failures).fill(expect.stringMatching(/^DELTA_(CONCURRENT|METADATA)/)),
    ]);
  });

  test('a full disk leaves the old table', async () => {
    const engine = testEngine();
    await engine.query('CREATE TABLE t PARTITIONED BY (p) AS SELECT 1D AS x, 0L AS p');
    const sql = 'INSERT OVERWRITE t SELECT rand(1), id % 2 FROM range(200000)';
    // A limit on the size of files fails a write as a full disk does.
    const { status, stderr } = spawnSync('sh', [
      '-c',
      'trap "" XFSZ; ulimit -f 64; exec "$@"',
      'sh',
      process.execPath,
      CLI,
      '--warehouse',
      engine.warehouse,
      '-e',
      sql,
    ]);
    expect([status, String(stderr)]).toEqual([1, expect.stringContaining('TASK_WRITE_FAILED')]);
    expect([await engine.arrays('TABLE t'), dataFiles(engine).length]).toEqual([[[1, 0]], 1]);
  });
});
