// Each kind of write, on the store that has no rename, is failed, cancelled and killed at each of its requests in turn.
import { beforeAll, describe, expect, test } from 'vitest';
import { createEngine } from '../../dist/index.js';
import { MemoryStore } from '../../storage/io/memory-store.js';
import { withMemoryStore } from '../support/stores.js';

const WAREHOUSE = 'mem://bucket/warehouse';
const OUT = 'mem://bucket/out';
const OLD_ROWS = 'SELECT * FROM VALUES (1, 1), (2, 2) AS v(id, p)';
const NEW_ROWS = 'SELECT * FROM VALUES (3, 2), (4, 3) AS v(id, p)';
const [OLD, NEW, BOTH, NONE] = ['1 2', '3 4', '1 2 3 4', 'absent'];

const create = (clauses, rows = OLD_ROWS, name = 't') =>
  `CREATE TABLE ${name} ${clauses} PARTITIONED BY (p) AS ${rows}`;
const DELTA = create("TBLPROPERTIES ('delta.checkpointInterval' = '1')");
const PARQUET = create('USING parquet');
const intoFile = (rows) => `INSERT OVERWRITE DIRECTORY '${OUT}' USING json OPTIONS (singleFile true) ${rows}`;

/** Each has its setup, its statement, the ids before and after, and what is read if that is not `t`. */
const WRITES = {
  'a new Delta table': [[], create('', NEW_ROWS), NONE, NEW],
  'a new Delta table with a LOCATION': [[], create(`LOCATION '${WAREHOUSE}/t'`, NEW_ROWS), NONE, NEW],
  'a Delta append with a checkpoint': [[DELTA], `INSERT INTO t ${NEW_ROWS}`, OLD, BOTH],
  'a Delta UPDATE': [[create('')], 'UPDATE t SET id = id + 2', OLD, NEW],
  'a dropped Delta table': [[DELTA, `INSERT INTO t ${NEW_ROWS}`], 'DROP TABLE t', BOTH, NONE],
  'a dropped Delta table, by path': [[DELTA], 'DROP TABLE t', OLD, NONE, `delta.\`${WAREHOUSE}/t\``],
  VACUUM: [[create('', NEW_ROWS), `INSERT OVERWRITE t ${OLD_ROWS}`], 'VACUUM t RETAIN 0 HOURS', OLD, OLD],
  'a new table of files': [[], create('USING parquet', NEW_ROWS), NONE, NEW],
  'a new empty table of files': [[], 'CREATE TABLE t (id INT) USING csv', NONE, ''],
  'an append to files': [[PARQUET], `INSERT INTO t ${NEW_ROWS}`, OLD, BOTH],
  'an overwrite of files from themselves': [[PARQUET], 'INSERT OVERWRITE t SELECT id + 2, p + 1 FROM t', OLD, NEW],
  'an overwrite of partitions': [
    [PARQUET],
    `INSERT OVERWRITE t WITH (partitionOverwriteMode 'dynamic') ${NEW_ROWS}`,
    OLD,
    '1 3 4',
  ],
  'an overwrite of a single file': [[intoFile(OLD_ROWS)], intoFile(NEW_ROWS), OLD, NEW, `json.\`${OUT}\``],
  'a dropped table of files': [[PARQUET], 'DROP TABLE t', OLD, NONE],
  'a dropped table of files, by path': [[PARQUET], 'DROP TABLE t', OLD, NONE, `parquet.\`${WAREHOUSE}/t\``],
  'a replaced view': [[`CREATE VIEW t AS ${OLD_ROWS}`], `CREATE OR REPLACE VIEW t AS ${NEW_ROWS}`, OLD, NEW],
  'a dropped database': [
    ['CREATE DATABASE db', create('', OLD_ROWS, 'db.a'), create('USING parquet', NEW_ROWS, 'db.b')],
    'DROP DATABASE db CASCADE',
    BOTH,
    NONE,
    '(TABLE db.a UNION ALL TABLE db.b)',
  ],
};

const CHANGES = /^(?:put|putIfAbsent|startUpload|write|complete|delete)$/;
const ABSENT = /^(?:TABLE_OR_VIEW_NOT_FOUND|PATH_NOT_FOUND|DELTA_MISSING_DELTA_TABLE|UNABLE_TO_INFER_SCHEMA)/;

const versionsOf = (objects) => [...objects].map(([path, { info }]) => `${path} ${info.version}`).sort();

function storeWith(objects) {
  const store = new MemoryStore();
  for (const [path, object] of objects) store.objects.set(path, object);
  return store;
}

async function withEngine(store, use) {
  const config = { 'spark.databricks.delta.retentionDurationCheck.enabled': false };
  const engine = createEngine({ warehouse: WAREHOUSE, threads: 1, config, ...withMemoryStore(store) });
  try {
    return await use(engine);
  } finally {
    await engine.close();
  }
}

/** The sorted ids, `absent`, or the condition of any other error. */
function idsIn(store, from) {
  return withEngine(store, (engine) =>
    engine.query(`SELECT id FROM ${from} ORDER BY id`).then(
      (result) => result.rows({ arrays: true }).join(' '),
      ({ condition }) => (ABSENT.test(condition) ? NONE : condition),
    ),
  );
}

describe.each(Object.entries(WRITES))('%s', (_, [setup, sql, before, after, from = 't']) => {
  const readsDroppedPath = sql.startsWith('DROP') && from.includes('`');

  let initial;
  beforeAll(async () => {
    const store = new MemoryStore();
    await withEngine(store, async (engine) => {
      for (const each of setup) await engine.query(each);
    });
    initial = store.objects;
  });

  /** Runs the statement on a fresh copy of the setup. `intercept` also gets each request's number, and the store. */
  async function attempt(intercept, options) {
    const store = storeWith(initial);
    store.intercept = (request) => intercept(request, store.requests.length - 1, store);
    const error = await withEngine(store, (engine) =>
      engine.query(sql, undefined, options).then(
        () => undefined,
        (failure) => failure,
      ),
    );
    store.intercept = undefined;
    return { store, error, requests: [...store.requests] };
  }

  // A path may be read while its dropped table's files are being deleted. That may fail, but must not give some of the rows.
  const expectWhole = (ids, allowed, note) =>
    expect(readsDroppedPath && /^[A-Z]/.test(ids) ? allowed[0] : ids, note).toBeOneOf(allowed);

  test('shows all of the old rows or all of the new at every moment', async () => {
    expect(await idsIn(storeWith(initial), from)).toBe(before);
    const moments = new Map();
    const { store, error } = await attempt(({ operation }, __, { objects }) => {
      if (CHANGES.test(operation)) moments.set(versionsOf(objects).join(), new Map(objects));
    });
    expect([error, await idsIn(store, from)]).toEqual([undefined, after]);
    for (const [names, objects] of moments) expectWhole(await idsIn(storeWith(objects), from), [before, after], names);
  });

  if (readsDroppedPath) return;

  test('either succeeds or changes no object, whichever request fails', async () => {
    const { requests } = await attempt(() => {});
    for (const [failing, { operation, path }] of requests.entries())
      for (const fault of CHANGES.test(operation) ? ['before', 'after'] : ['before']) {
        const { store, error } = await attempt((__, index) => (index === failing ? fault : undefined));
        const note = `${operation} ${path}, ${fault} its effect: ${error?.message}`;
        if (error) expect(error.condition, note).toMatch(/^(?:TASK_WRITE_FAILED|FAILED_READ_FILE)/);
        expect([...store.openUploads], note).toEqual([]);
        // A failed VACUUM may have deleted some of the files that no version needs.
        if (error && !sql.startsWith('VACUUM')) expect(versionsOf(store.objects), note).toEqual(versionsOf(initial));
        else expect(await idsIn(store, from), note).toBe(after);
      }
  });

  test('either succeeds or changes no object, whenever it is cancelled', async () => {
    const { requests } = await attempt(() => {});
    for (const [cancelling, { operation, path }] of requests.entries()) {
      if (!CHANGES.test(operation) && !CHANGES.test(requests[cancelling + 1]?.operation)) continue;
      const controller = new AbortController();
      const { store, error } = await attempt(
        (__, index) => {
          if (index === cancelling) controller.abort();
        },
        { signal: controller.signal },
      );
      const note = `${operation} ${path}`;
      expect([error?.condition ?? 'OPERATION_CANCELED', [...store.openUploads]], note).toEqual([
        'OPERATION_CANCELED',
        [],
      ]);
      if (error) expect(versionsOf(store.objects), note).toEqual(versionsOf(initial));
      else expect(await idsIn(store, from), note).toBe(after);
    }
  });
});

test.each([
  ['Delta', create('')],
  ['Parquet', PARQUET],
])('a commit to %s whose outcome cannot be learnt says so, and keeps its files', async (_, setup) => {
  const store = new MemoryStore();
  const error = await withEngine(store, async (engine) => {
    await engine.query(setup);
    let isDown = false;
    store.intercept = ({ operation }) => {
      if (isDown) return 'before';
      isDown = operation === 'putIfAbsent';
      return isDown ? 'after' : undefined;
    };
    return engine.query(`INSERT INTO t ${NEW_ROWS}`).catch((failure) => failure);
  });
  store.intercept = undefined;
  expect([error.message, await idsIn(store, 't')]).toEqual([expect.stringContaining('did not say whether'), BOTH]);
});

test.each([
  [[DELTA], 'DROP TABLE t', [create('', NEW_ROWS)], 't'],
  [[PARQUET], 'DROP TABLE t', [create('USING parquet', NEW_ROWS)], 't'],
  [
    ['CREATE DATABASE db', create('', OLD_ROWS, 'db.t')],
    'DROP DATABASE db CASCADE',
    ['CREATE DATABASE db', create('', NEW_ROWS, 'db.t')],
    'db.t',
  ],
])('after %j, an interrupted %s is finished when the name is used again', async (setup, drop, again, from) => {
  const store = new MemoryStore();
  await withEngine(store, async (engine) => {
    for (const sql of setup) await engine.query(sql);
    const oldFiles = [...store.objects.keys()].filter((path) => path.includes('/part-'));
    store.intercept = ({ operation, path }) =>
      operation === 'delete' && oldFiles.includes(path) ? 'before' : undefined;
    expect((await engine.query(drop)).warnings).toEqual([expect.stringContaining('not tidied up')]);
    store.intercept = undefined;
    for (const sql of again) await engine.query(sql);
    expect(oldFiles.filter((path) => store.objects.has(path))).toEqual([]);
  });
  expect(await idsIn(store, from)).toBe(NEW);
});
