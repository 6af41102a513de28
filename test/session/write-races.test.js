// Statements of different engines that change the same table at once. Whatever the timing, the result must be one that
// the statements that succeeded would give in some order.
import { setImmediate as nextTurn, setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, onTestFinished, test } from 'vitest';
import { everythingIn, IN_MEMORY, STORES, withMemoryStore } from '../support/stores.js';

/** Each engine's statement starts this many turns of the event loop after the other's, or before it. */
const HEAD_STARTS = [0, 5, 50].flatMap((turns) =>
  turns === 0
    ? [[0, 0]]
    : [
        [turns, 0],
        [0, turns],
      ],
);

const rowsOf = (...ids) => `SELECT id, id AS p FROM VALUES ${ids.map((id) => `(${id})`)} AS v(id)`;
const idsIn = async (engine, table = 't') =>
  (await engine.query(`SELECT id FROM ${table} ORDER BY id`)).rows({ arrays: true }).join(' ');

async function afterTurns(turns, action) {
  for (let turn = 0; turn < turns; turn++) await nextTurn();
  return action();
}

/** Runs two statements with every head start, each time on a new name, and gives `check` which of them succeeded. */
async function race(engines, setup, statements, check) {
  for (const [round, delays] of HEAD_STARTS.entries()) {
    const name = `t${round}`;
    if (setup) await engines[0].query(setup.replace('<t>', name));
    const outcomes = await Promise.allSettled(
      statements.map((sql, who) => afterTurns(delays[who], () => engines[who].query(sql.replaceAll('<t>', name)))),
    );
    for (const { reason } of outcomes) expect(reason?.condition, reason?.message).not.toBe('INTERNAL_ERROR');
    await check(
      outcomes.map(({ status }) => status === 'fulfilled'),
      name,
    );
  }
}

/** An append and two overwrites. For each pair of outcomes, the ids that the table may then hold. */
const CONTENDING_WRITES = [
  ['INSERT INTO', { 'true,true': ['1 2 3 4 5 6'] }, 'INSERT INTO'],
  [
    'INSERT OVERWRITE',
    { 'true,true': ['3 4', '5 6'], 'true,false': ['3 4'], 'false,true': ['5 6'] },
    'INSERT OVERWRITE',
  ],
  [
    'INSERT OVERWRITE',
    { 'true,true': ['3 4', '3 4 5 6'], 'true,false': ['3 4'], 'false,true': ['1 2 5 6'] },
    'INSERT INTO',
  ],
].map(([first, allowed, second]) => ({ first, second, allowed }));

function testContendingWrites(newEngines, format) {
  test.each(CONTENDING_WRITES)(
    `$first and $second of ${format} give the rows of some order`,
    async ({ first, second, allowed }) => {
      const engines = await newEngines();
      const setup = `CREATE TABLE <t> USING ${format} PARTITIONED BY (p) AS ${rowsOf(1, 2)}`;
      await race(engines, setup, [`${first} <t> ${rowsOf(3, 4)}`, `${second} <t> ${rowsOf(5, 6)}`], async (won, name) =>
        expect(allowed[won], String(won)).toContain(await idsIn(engines[0], name)),
      );
    },
  );
}

describe.each(STORES)('on $name', ({ testEngine, isLocal }) => {
  function twoEngines() {
    const first = testEngine({ threads: 1 });
    return [first, testEngine({ threads: 1, warehouse: first.warehouse })];
  }

  test.each([
    ['TABLE <t> (a INT)', 'TABLE <t> (b INT) USING csv'],
    ['TABLE <t> AS SELECT 1 AS a', 'VIEW <t> AS SELECT 1 AS b'],
    ['TABLE <t> USING parquet AS SELECT 1 AS a', 'TABLE <t> AS SELECT 1 AS b'],
    ['TABLE <t> (a INT) USING json', 'OR REPLACE VIEW <t> AS SELECT 1 AS b'],
  ])('of CREATE %s and CREATE %s, exactly one takes the name', async (...statements) => {
    const engines = twoEngines();
    await race(
      engines,
      undefined,
      statements.map((each) => `CREATE ${each}`),
      async (won, name) => {
        expect(won.toSorted()).toEqual([false, true]);
        expect((await engines[0].query(`TABLE ${name}`)).schema.fields[0].name).toBe(won[0] ? 'a' : 'b');
      },
    );
  });

  test('a database is created once, and is never dropped with a table that was just made in it', async () => {
    const engines = twoEngines();
    await race(engines, undefined, ['CREATE DATABASE a<t>', 'CREATE DATABASE a<t>'], (won) =>
      expect(won.toSorted()).toEqual([false, true]),
    );
    await race(engines, 'CREATE DATABASE <t>', ['DROP DATABASE <t>', 'CREATE TABLE <t>.t (a INT)'], (won) =>
      expect(won.toSorted()).toEqual([false, true]),
    );
  });

  test('a commit that has landed is never reported as cancelled', async () => {
    const [engine] = twoEngines();
    for (const format of ['delta', 'parquet']) {
      await engine.query(`CREATE TABLE ${format} (id INT, p INT) USING ${format} PARTITIONED BY (p)`);
      // The cancel comes later each time, until it comes too late.
      for (let turns = 0, error = true; error; turns = Math.ceil(1.3 * turns + 1)) {
        const controller = new AbortController();
        const running = engine.query(`INSERT INTO ${format} ${rowsOf(1, 2)}`, undefined, { signal: controller.signal });
        [error] = await Promise.all([
          running.then(
            () => undefined,
            ({ condition }) => condition,
          ),
          afterTurns(turns, () => controller.abort()),
        ]);
        expect([error, await idsIn(engine, format)]).toEqual(error ? ['OPERATION_CANCELED', ''] : [undefined, '1 2']);
      }
    }
  });

  test('VACUUM never deletes a file of a write that commits', async () => {
    const engines = twoEngines();
    await engines[1].query('SET spark.databricks.delta.retentionDurationCheck.enabled=false');
    await race(
      engines,
      `CREATE TABLE <t> AS ${rowsOf(1)}`,
      [`INSERT INTO <t> ${rowsOf(2)}`, 'VACUUM <t> RETAIN 0 HOURS'],
      async ([won], name) => expect(await idsIn(engines[0], name)).toBe(won ? '1 2' : '1'),
    );
  });

  describe.each(['delta', 'parquet'])('a table in %s', (format) => {
    const create = `CREATE TABLE <t> USING ${format} PARTITIONED BY (p) AS ${rowsOf(1, 2)}`;

    testContendingWrites(twoEngines, format);

    test('gets the columns of two ALTER statements', async () => {
      const engines = twoEngines();
      await race(
        engines,
        create,
        ['ALTER TABLE <t> ADD COLUMN a INT', 'ALTER TABLE <t> ADD COLUMN b INT'],
        async (won, name) => {
          const { fields } = (await engines[0].query(`TABLE ${name}`)).schema;
          expect([won, fields.map((field) => field.name).sort()]).toEqual([
            [true, true],
            ['a', 'b', 'id', 'p'],
          ]);
        },
      );
    });

    test('that is dropped during a write is gone with all its files, and can be made anew', async () => {
      const engines = twoEngines();
      await race(
        engines,
        create,
        [`INSERT INTO <t> ${rowsOf(3, 4)}`, 'DROP TABLE <t>'],
        async ([, isDropped], name) => {
          expect([isDropped, everythingIn(engines[0].warehouse).filter((path) => path.includes('part-'))]).toEqual([
            true,
            [],
          ]);
          await engines[0].query(`CREATE TABLE ${name} (id INT) USING ${format}`);
          expect(await idsIn(engines[0], name)).toBe('');
        },
      );
    });

    test('is not cached as it was before a write that has returned', async () => {
      const [engine] = twoEngines();
      await race([engine, engine], create, [`INSERT INTO <t> ${rowsOf(3)}`, 'CACHE TABLE <t>'], async (_, name) =>
        expect(await idsIn(engine, name)).toBe('1 2 3'),
      );
    });

    test('never shows a reader part of a write', async () => {
      const [writer, reader] = twoEngines();
      await writer.query(create.replace('<t>', 't'));
      const states = {
        '1 2 3 4': `INSERT INTO t ${rowsOf(3, 4)}`,
        '5 6 7': `INSERT OVERWRITE t ${rowsOf(5, 6, 7)}`,
        '7 8 9': "INSERT OVERWRITE t WITH (partitionOverwriteMode 'dynamic') VALUES (8, 5), (9, 6)",
        '1 2': `INSERT OVERWRITE t ${rowsOf(1, 2)}`,
      };
      let isWriting = true;
      const read = async () => {
        // A query whose files are deleted under it fails.
        while (isWriting) {
          const ids = await idsIn(reader).catch(({ condition }) => condition);
          expect([...Object.keys(states), 'FAILED_READ_FILE.FILE_NOT_EXIST']).toContain(ids);
          await (isLocal ? sleep(2) : nextTurn());
        }
      };
      const write = async () => {
        try {
          for (const sql of Object.values(states)) await writer.query(sql);
        } finally {
          isWriting = false;
        }
      };
      await Promise.all([write(), read()]);
    });
  });
});

describe('on the in-memory store, from two processes', () => {
  /** A second copy of the package shares no locks with the first, so only put-if-absent keeps the two apart. */
  async function twoProcesses() {
    const first = IN_MEMORY.testEngine({ threads: 1 });
    const { createEngine } = await import('../../dist/index.js?second');
    const second = createEngine({ threads: 1, warehouse: first.warehouse, ...withMemoryStore() });
    onTestFinished(() => second.close());
    return [first, second];
  }

  for (const format of ['delta', 'parquet']) {
    testContendingWrites(twoProcesses, format);

    test(`of two statements that create one ${format} table, one wins`, async () => {
      const engines = await twoProcesses();
      await race(
        engines,
        undefined,
        [1, 2].map((id) => `CREATE TABLE <t> USING ${format} AS ${rowsOf(id)}`),
        async (won, name) =>
          expect([won.toSorted(), await idsIn(engines[0], name)]).toEqual([[false, true], won[0] ? '1' : '2']),
      );
    });
  }
});
