// Writes and drops that must not lose or spoil what is stored. test/sql/writes.sql has those that Spark can judge.
import { chmodSync, mkdirSync, statSync, symlinkSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { describe, expect, test } from 'vitest';
import {
  copyFolder,
  everythingIn,
  exists,
  join,
  memoryStore,
  namesIn,
  readText,
  removeFile,
  STORES,
  writeFile,
} from '../support/stores.js';

describe.each(STORES)('on $name', ({ testEngine, temporaryFolder, isLocal }) => {
  function copyOfTable(name) {
    const path = join(temporaryFolder(), name);
    copyFolder(fileURLToPath(new URL(`../fixtures/tables/${name}`, import.meta.url)), path);
    return `delta.\`${path}\``;
  }

  /** Makes every write of a definition fail, and gives what ends that. */
  function blockDefinitions(warehouse) {
    const folder = join(warehouse, '.tsql');
    if (isLocal) writeFile(folder, '');
    else
      memoryStore().intercept = ({ operation, path }) =>
        /^put/.test(operation) && path.startsWith(folder) ? 'before' : undefined;
    return () => {
      if (isLocal) removeFile(folder);
      else memoryStore().intercept = undefined;
    };
  }

  async function engineAfter(statements, options) {
    const engine = testEngine({ threads: 1, onWarning() {}, ...options });
    const inWarehouse = (sql) => sql.replaceAll('<wh>', engine.warehouse);
    const run = async (...more) => {
      for (const sql of more) await engine.query(inWarehouse(sql));
    };
    await run(...statements);
    return {
      ...engine,
      run,
      rows: (from) => engine.arrays(inWarehouse(`SELECT * FROM ${from} ORDER BY ALL`)),
      conditionOf: async (sql) => (await engine.failure(inWarehouse(sql))).condition,
      tables: async () => (await engine.query('SHOW TABLES')).rows().map(({ tableName }) => tableName),
    };
  }

  describe('DROP', () => {
    test('leaves the files of a table whose LOCATION is where a managed one would be', async () => {
      const engine = await engineAfter([
        "CREATE TABLE t LOCATION '<wh>/t' AS SELECT 1 AS id",
        'DROP TABLE t',
        'DROP TABLE IF EXISTS t',
      ]);
      expect([await engine.tables(), await engine.rows('delta.`<wh>/t`')]).toEqual([[], [[1]]]);
      expect(await engine.conditionOf('CREATE OR REPLACE TABLE t AS SELECT 2 AS id')).toBe(
        'DELTA_CREATE_TABLE_WITH_NON_EMPTY_LOCATION',
      );
      await engine.run("CREATE TABLE t LOCATION '<wh>/t'");
      expect(await engine.rows('t')).toEqual([[1]]);
    });

    test('finds no second table in the folder of a LOCATION', async () => {
      const engine = await engineAfter([
        "CREATE TABLE a LOCATION '<wh>/b' AS SELECT 1 AS id",
        'DROP TABLE IF EXISTS b',
      ]);
      expect([await engine.tables(), await engine.rows('a')]).toEqual([['a'], [[1]]]);
    });

    test('finds a table, and not a Delta folder that was saved under its name', async () => {
      const engine = await engineAfter([
        "CREATE TABLE t LOCATION '<wh>/x/1' AS SELECT 1 AS id",
        'CREATE TABLE delta.`<wh>/t` AS SELECT 2 AS id',
      ]);
      expect(await engine.rows('t')).toEqual([[1]]);
      await engine.run('DROP TABLE t');
      expect([await engine.tables(), await engine.rows('delta.`<wh>/t`')]).toEqual([[], [[2]]]);
    });

    test.runIf(isLocal)('of a table whose folder is a link removes only the link', async () => {
      const engine = await engineAfter(["CREATE TABLE u LOCATION '<wh>/x/1' AS SELECT 1 AS id"]);
      symlinkSync(join(engine.warehouse, 'x', '1'), join(engine.warehouse, 't'));
      await engine.run('DROP TABLE t');
      expect([await engine.tables(), await engine.rows('u')]).toEqual([['u'], [[1]]]);
    });

    test.each(['delta', 'parquet'])(
      'keeps the folder of a managed %s table that another table uses',
      async (format) => {
        const engine = await engineAfter([
          `CREATE TABLE b USING ${format} AS SELECT 1 AS id`,
          `CREATE TABLE a USING ${format} LOCATION '<wh>/b'`,
        ]);
        expect((await engine.query('DROP TABLE b')).warnings).toEqual([expect.stringContaining('were kept')]);
        expect([await engine.tables(), await engine.rows('a')]).toEqual([['a'], [[1]]]);
      },
    );

    test.each([
      ['db.t', 'delta'],
      ['db.t', 'parquet'],
      ['other', 'delta'],
    ])('DATABASE refuses a folder that holds the LOCATION of %s in %s', async (name, format) => {
      const engine = await engineAfter([
        'CREATE DATABASE db',
        `CREATE TABLE ${name} USING ${format} LOCATION '<wh>/db.db/t' AS SELECT 1 AS id`,
      ]);
      expect([await engine.conditionOf('DROP DATABASE db CASCADE'), await engine.rows(name)]).toEqual([
        'SCHEMA_NOT_EMPTY',
        [[1]],
      ]);
    });
  });

  describe('CREATE TABLE', () => {
    test.each([
      ['USING parquet', 'USING parquet'],
      ['USING parquet', 'USING delta'],
      ["USING parquet LOCATION '<wh>/x/1'", "USING csv LOCATION '<wh>/x/2'"],
      ["LOCATION '<wh>/x/1'", "LOCATION '<wh>/x/2'"],
      ["LOCATION '<wh>/x/1'", ''],
    ])('%s and %s at once: the one that fails changes nothing', async (...clauses) => {
      const engine = await engineAfter([]);
      const outcomes = await Promise.allSettled(
        clauses.map((each, who) => engine.run(`CREATE TABLE t ${each} AS SELECT ${who} AS who`)),
      );
      const winners = [0, 1].filter((who) => outcomes[who].status === 'fulfilled');
      expect(await engine.rows('t')).toEqual([winners]);
      expect(everythingIn(engine.warehouse).filter((name) => /part-\d/.test(name))).toHaveLength(1);
    });

    test('of an empty Parquet table fails while a Delta table is being made in its folder', async () => {
      const engine = await engineAfter([]);
      const [, second] = await Promise.allSettled([
        engine.run('CREATE TABLE t AS SELECT 1 AS a'),
        engine.run('CREATE TABLE t (b INT) USING parquet'),
      ]);
      expect([second.status, await engine.rows('t')]).toEqual(['rejected', [[1]]]);
    });

    test('IF NOT EXISTS lets the loser of a race pass', async () => {
      const engine = await engineAfter([]);
      await Promise.all(
        [1, 2].map((who) => engine.run(`CREATE TABLE IF NOT EXISTS t USING parquet AS SELECT ${who} AS who`)),
      );
      expect(await engine.rows('t')).toHaveLength(1);
    });

    test.each(['USING parquet AS SELECT 1 AS id', '(id INT) USING parquet', "LOCATION '<wh>/t' AS SELECT 1 AS id"])(
      't %s leaves nothing if its definition cannot be written',
      async (rest) => {
        const engine = await engineAfter([]);
        const unblock = blockDefinitions(engine.warehouse);
        expect(await engine.conditionOf(`CREATE TABLE t ${rest}`)).toBe('TASK_WRITE_FAILED');
        unblock();
        expect(everythingIn(engine.warehouse)).toEqual([]);
        await engine.run(`CREATE TABLE t ${rest}`);
        expect(await engine.tables()).toEqual(['t']);
      },
    );

    test('of two DataFrames saved to a new path at once, one fails', async () => {
      const [engine, path] = [testEngine({ threads: 1 }), join(temporaryFolder(), 'out')];
      const outcomes = await Promise.allSettled([1, 2].map(() => engine.range(1).write.parquet(path)));
      expect(outcomes.map(({ reason }) => reason?.condition).sort()).toEqual(['PATH_ALREADY_EXISTS', undefined]);
      expect(await engine.read.parquet(path).count()).toBe(1);
    });
  });

  test('what may not be written is refused, and no file changes', async () => {
    const engine = await engineAfter([
      'CREATE TABLE t PARTITIONED BY (p) AS SELECT 1 AS id, 1 AS p',
      'INSERT INTO t VALUES (2, 1)',
      'CREATE TABLE managed USING parquet PARTITIONED BY (p) AS SELECT 1 AS id, string(NULL) AS p',
      "CREATE TABLE external USING parquet LOCATION '<wh>/out' AS SELECT 1 AS id",
      "CREATE TEMP VIEW old USING delta OPTIONS (path '<wh>/t', versionAsOf '0')",
      "CREATE TEMP VIEW files USING parquet OPTIONS (path '<wh>/out')",
      "CREATE TEMP VIEW filtered (id INT) USING csv OPTIONS (path '<wh>/out', pathGlobFilter '*.csv')",
    ]);
    const before = everythingIn(engine.warehouse);
    const refusals = {
      'DELETE FROM old': 'DELTA_FAILED_SCAN_WITH_HISTORICAL_VERSION',
      'UPDATE old SET id = 0': 'DELTA_FAILED_SCAN_WITH_HISTORICAL_VERSION',
      'MERGE INTO old USING range(3) s ON old.id = s.id WHEN MATCHED THEN DELETE':
        'DELTA_FAILED_SCAN_WITH_HISTORICAL_VERSION',
      'INSERT OVERWRITE old VALUES (3, 1)': 'UNSUPPORTED_INSERT.READ_ONLY',
      'TRUNCATE TABLE old': 'EXPECT_TABLE_NOT_VIEW.NO_ALTERNATIVE',
      'ALTER TABLE old ADD COLUMNS (n INT)': 'EXPECT_TABLE_NOT_VIEW.NO_ALTERNATIVE',
      'OPTIMIZE old': 'EXPECT_TABLE_NOT_VIEW.NO_ALTERNATIVE',
      'VACUUM old': 'EXPECT_TABLE_NOT_VIEW.NO_ALTERNATIVE',
      "CREATE OR REPLACE TABLE t OPTIONS (replaceWhere 'p = 2') AS SELECT 3 AS id, 2 AS p": 'NOT_IMPLEMENTED',
      "CREATE TABLE first OPTIONS (versionAsOf 0) LOCATION '<wh>/t'": 'NOT_IMPLEMENTED',
      "INSERT OVERWRITE managed PARTITION (p = '') VALUES (2)": 'INVALID_PARTITION_VALUE',
      'TRUNCATE TABLE files': 'EXPECT_TABLE_NOT_VIEW.NO_ALTERNATIVE',
      'TRUNCATE TABLE external': 'UNSUPPORTED_FEATURE.TABLE_OPERATION',
      'TRUNCATE TABLE parquet.`<wh>/out`': 'UNSUPPORTED_FEATURE.TABLE_OPERATION',
      'INSERT OVERWRITE filtered VALUES (2)': 'PATH_ALREADY_EXISTS',
      "INSERT OVERWRITE DIRECTORY '<wh>/t/p=1' USING parquet SELECT 3 AS id": 'PATH_ALREADY_EXISTS',
      "INSERT OVERWRITE DIRECTORY '<wh>/t/_delta_log/00000000000000000001.json' USING json OPTIONS (singleFile true) SELECT 3 AS id":
        'PATH_ALREADY_EXISTS',
      'INSERT INTO parquet.`<wh>/t/p=1` VALUES (3)': 'PATH_ALREADY_EXISTS',
      "CREATE TABLE inside LOCATION '<wh>/t/p=2' AS SELECT 3 AS id": 'PATH_ALREADY_EXISTS',
      "INSERT OVERWRITE DIRECTORY '<wh>/managed' USING csv SELECT 3 AS id": 'PATH_ALREADY_EXISTS',
      "INSERT OVERWRITE DIRECTORY '<wh>/.tsql/managed.json' USING json OPTIONS (singleFile true) SELECT 3 AS id":
        'PATH_ALREADY_EXISTS',
    };
    for (const [sql, condition] of Object.entries(refusals))
      expect.soft(await engine.conditionOf(sql), sql).toBe(condition);
    expect(everythingIn(engine.warehouse)).toEqual(before);
  });

  test.each([
    ['delta', 'DELTA_CONCURRENT_APPEND'],
    ['parquet', 'UNSUPPORTED_OVERWRITE.PATH'],
  ])("an overwrite from a cached %s table does not lose another writer's rows", async (format, condition) => {
    const engine = await engineAfter([
      `CREATE TABLE t USING ${format} AS SELECT 1 AS id`,
      'CACHE TABLE tens AS SELECT id * 10 AS id FROM t',
    ]);
    await testEngine({ threads: 1, warehouse: engine.warehouse }).query('INSERT INTO t VALUES (2)');
    expect(await engine.conditionOf('INSERT OVERWRITE t TABLE tens')).toBe(condition);
    await engine.run('INSERT OVERWRITE t TABLE tens');
    expect(await engine.rows('t')).toEqual([[10], [20]]);
  });

  describe('an overwrite', () => {
    test.runIf(isLocal).each([false, true])(
      'keeps the permissions, and needs only its own path allowed: %s',
      async (isSandboxed) => {
        const parent = temporaryFolder();
        const [folder, file] = [join(parent, 'out'), join(parent, 'one.csv')];
        mkdirSync(folder);
        writeFile(file, 'old');
        chmodSync(folder, 0o700);
        chmodSync(file, 0o600);
        const engine = await engineAfter([], isSandboxed ? { allowedPaths: [folder, file] } : {});
        for (const n of [1, 2])
          await engine.run(
            `INSERT OVERWRITE DIRECTORY '${folder}' USING parquet SELECT ${n} AS n`,
            `INSERT OVERWRITE DIRECTORY '${file}' USING csv OPTIONS (singleFile true) SELECT ${n} AS n`,
          );
        expect(
          await engine.conditionOf(`INSERT OVERWRITE DIRECTORY '${folder}' USING parquet SELECT 1 div 0 AS n`),
        ).toBe('DIVIDE_BY_ZERO');
        expect([await engine.rows(`parquet.\`${folder}\``), readText(file)]).toEqual([[[2]], '2\n']);
        expect([folder, file].map((path) => statSync(path).mode & 0o777)).toEqual([0o700, 0o600]);
        expect([namesIn(parent), namesIn(folder).length]).toEqual([['one.csv', 'out'], 2]);
      },
    );

    test.runIf(isLocal)(
      'that was killed while it moved partitions is an error to read, and not fewer rows',
      async () => {
        const engine = await engineAfter(['CREATE TABLE t USING parquet PARTITIONED BY (p) AS SELECT 1 AS id, 1 AS p']);
        mkdirSync(join(engine.warehouse, 't', `.old-${crypto.randomUUID()}`));
        expect((await engine.failure('TABLE t')).message).toMatch(/overwrite .* was killed/);
      },
    );

    test.each(['delta', 'parquet', 'csv', 'json'])(
      'of a DataFrame as %s obeys partitionOverwriteMode',
      async (format) => {
        const [engine, path] = [await engineAfter([]), join(temporaryFolder(), 'out')];
        const writer = (rows) =>
          engine
            .sql(`SELECT * FROM VALUES ${rows} AS t(id, p)`)
            .write.format(format)
            .mode('overwrite')
            .partitionBy('p');
        const stored = () => engine.arrays(`SELECT concat_ws(' ', *) FROM ${format}.\`${path}\` ORDER BY 1`);
        await writer("('a', 1), ('b', 2)").save(path);
        await writer("('c', 1)").option('partitionOverwriteMode', 'dynamic').save(path);
        expect(await stored()).toEqual([['b 2'], ['c 1']]);
        await engine.run('SET spark.sql.sources.partitionOverwriteMode=dynamic');
        await writer("('d', 3)").option('partitionOverwriteMode', 'static').save(path);
        expect(await stored()).toEqual([['d 3']]);
      },
    );

    test('finds a partition however another writer spelt its folder', async () => {
      const engine = await engineAfter(['CREATE TABLE t (id INT, p INT) USING csv PARTITIONED BY (p)']);
      writeFile(join(engine.warehouse, 't', 'p=01', 'part-00000.csv'), '1\n');
      await engine.run('INSERT OVERWRITE t PARTITION (p = 1) VALUES (2)');
      expect([await engine.rows('t'), exists(join(engine.warehouse, 't', 'p=01'))]).toEqual([[[2, 1]], false]);
    });
  });

  describe('a numbered write', () => {
    test('of a DataFrame lands once, also past a checkpoint and when its retry races it', async () => {
      const engine = await engineAfter(["CREATE TABLE t (id BIGINT) TBLPROPERTIES ('delta.checkpointInterval' = '1')"]);
      const append = (txnVersion) =>
        engine.range(1).write.mode('append').options({ txnAppId: 'job', txnVersion }).saveAsTable('t');
      const outcomes = await Promise.allSettled([append(1), append(1)]);
      expect(outcomes.map(({ reason }) => reason?.condition).sort()).toEqual([
        'DELTA_CONCURRENT_TRANSACTION',
        undefined,
      ]);
      for (const version of [1, 0, 2, 2]) await append(version);
      expect(await engine.rows('t')).toEqual([[0], [0]]);
      await expect(append(undefined)).rejects.toThrow(/DELTA_INVALID_IDEMPOTENT_WRITES_OPTIONS/);
    });

    test("uses up the session's number under autoReset", async () => {
      const prefix = 'SET spark.databricks.delta.write';
      const engine = await engineAfter([
        `${prefix}.txnAppId=job`,
        `${prefix}.txnVersion=1`,
        `${prefix}.txnVersion.autoReset.enabled=true`,
        'CREATE TABLE t AS SELECT 1 AS id',
      ]);
      expect(await engine.conditionOf('INSERT INTO t VALUES (2)')).toBe('DELTA_INVALID_IDEMPOTENT_WRITES_OPTIONS');
    });
  });

  test('a DataFrame saved to a Delta path may not have its values changed by a cast', async () => {
    const engine = await engineAfter(['CREATE TABLE t (n INT, s STRUCT<d: DATE>)']);
    const writer = (items) => engine.sql(`SELECT ${items}`).write.format('delta').mode('append');
    for (const items of ['1.7D AS n', "'1' AS n", "named_struct('d', now()) AS s"])
      await expect(writer(items).save(join(engine.warehouse, 't'))).rejects.toThrow(/DELTA_FAILED_TO_MERGE_FIELDS/);
    await expect(writer('1.7D AS n').mode('overwrite').saveAsTable('t')).rejects.toThrow(
      /DELTA_FAILED_TO_MERGE_FIELDS/,
    );
    await writer('2Y AS n').save(join(engine.warehouse, 't'));
    // Spark casts in an append to a named table.
    await writer('1.7D AS n').saveAsTable('t');
    expect(await engine.rows('t')).toEqual([
      [1, null],
      [2, null],
    ]);
  });

  test('a condition in JavaScript decides once for the whole of a row, and loses none', async () => {
    const engine = await engineAfter(['CREATE TABLE t (id BIGINT, v BIGINT)']);
    let calls = 0;
    engine.udf.register('sometimes', () => calls++ % 3 === 0, 'boolean');
    await engine.run(
      'MERGE INTO t USING range(90) s ON t.id = s.id WHEN NOT MATCHED AND sometimes() THEN INSERT (id, v) VALUES (s.id, s.id)',
      'UPDATE t SET id = -id, v = -v WHERE sometimes()',
      'MERGE INTO t USING (TABLE t) s ON t.id = s.id AND sometimes() WHEN MATCHED THEN UPDATE SET v = s.v',
    );
    expect(await engine.arrays('SELECT count(*), count(DISTINCT id) FILTER (WHERE id = v) FROM t')).toEqual([[30, 30]]);
  });

  test("the nested lengths and VOID columns of Spark's tables are followed", async () => {
    const [engine, sized, untyped] = [await engineAfter([]), copyOfTable('nested_varchar'), copyOfTable('void')];
    const insert = (list) => `INSERT INTO ${sized} (r, s) VALUES (${list}, (1, 'b', 'c'))`;
    expect(await engine.conditionOf(insert("array('toolong')"))).toBe('DELTA_EXCEED_CHAR_VARCHAR_LIMIT');
    await engine.run(
      insert("array('ok')"),
      `INSERT INTO ${untyped} VALUES (2, NULL)`,
      `UPDATE ${untyped} SET id = id + 1`,
    );
    expect(await engine.arrays(`SELECT v, length(s.c) FROM ${sized}`)).toEqual([['dflt', 3]]);
    expect(await engine.rows(untyped)).toEqual([
      [2, null],
      [3, null],
    ]);
  });

  test('a write that changes nothing makes no version', async () => {
    const engine = await engineAfter([
      'CREATE TABLE t (id INT)',
      'INSERT OVERWRITE t SELECT 1 WHERE false',
      'MERGE INTO t USING range(2) s ON t.id = s.id WHEN MATCHED THEN DELETE',
      'INSERT INTO t VALUES (1)',
    ]);
    expect(await engine.rows('t VERSION AS OF 1')).toEqual([[1]]);
  });

  test("a field that is added beside a CHAR enters the note from which Spark takes the column's type", async () => {
    const engine = await engineAfter([
      'CREATE TABLE t (s STRUCT<c: CHAR(2)>)',
      "INSERT INTO t WITH (mergeSchema true) SELECT named_struct('c', 'a', 'n', 1) AS s",
    ]);
    const commit = readText(join(engine.warehouse, 't', '_delta_log', `${'1'.padStart(20, '0')}.json`));
    expect([commit, await engine.rows('t')]).toEqual([
      expect.stringContaining('struct<c:char(2),n:int>'),
      [[{ c: 'a ', n: 1 }]],
    ]);
  });

  test('a cache is stale if it read a pattern that has more files now, and not if the table was only compacted', async () => {
    const engine = await engineAfter([
      "INSERT OVERWRITE DIRECTORY '<wh>/x' USING parquet SELECT 1 AS id",
      'CACHE TABLE c AS SELECT * FROM parquet.`<wh>/x/*.parquet`',
      'CREATE TABLE t AS SELECT 1 AS id',
      'INSERT INTO t VALUES (2)',
      'CACHE TABLE t',
    ]);
    await (await engineAfter([], { warehouse: engine.warehouse })).run(
      'INSERT INTO parquet.`<wh>/x` VALUES (2)',
      'OPTIMIZE t',
    );
    const overwrite = "INSERT OVERWRITE DIRECTORY '<wh>/x' USING parquet TABLE c";
    expect(await engine.conditionOf(overwrite)).toBe('UNSUPPORTED_OVERWRITE.PATH');
    await engine.run(overwrite, 'INSERT OVERWRITE t SELECT id + 10 FROM t');
    expect([await engine.rows('parquet.`<wh>/x`'), await engine.rows('t')]).toEqual([
      [[1], [2]],
      [[11], [12]],
    ]);
  });

  test('a table of text files is written with the options that it is read with', async () => {
    const engine = await engineAfter(['CREATE TABLE t (a INT, b STRING) USING csv OPTIONS (header true)']);
    await engine.sql("SELECT 1 AS a, 'x' AS b").write.mode('append').option('header', false).saveAsTable('t');
    expect((await engine.query("INSERT INTO t WITH (sep ';') VALUES (2, 'y')")).warnings).toEqual([
      expect.stringContaining("'sep'"),
    ]);
    expect(await engine.rows('t')).toEqual([
      [1, 'x'],
      [2, 'y'],
    ]);
  });

  test("a dynamic overwrite of a path takes folders by their names, whatever the new rows' type", async () => {
    const [engine, path] = [testEngine({ threads: 1 }), join(temporaryFolder(), 'out')];
    const writer = (sql) =>
      engine.sql(sql).write.mode('overwrite').option('partitionOverwriteMode', 'dynamic').partitionBy('p');
    await writer("SELECT * FROM VALUES (1, '007'), (2, '7'), (3, 'x') AS t(id, p)").parquet(path);
    await writer('SELECT 9 AS id, 7 AS p').parquet(path);
    expect(await engine.arrays(`SELECT id FROM parquet.\`${path}\` ORDER BY id`)).toEqual([[1], [3], [9]]);
  });

  test('an overwrite of a table of files that is dropped and made anew meanwhile fails', async () => {
    const engine = await engineAfter(['CREATE TABLE t USING parquet AS SELECT 1L AS id']);
    const running = engine.conditionOf('INSERT OVERWRITE t SELECT id FROM range(1000)');
    await Promise.all([engine.run('DROP TABLE t'), engine.run('CREATE TABLE t (s STRING) USING json')]);
    expect([await running, await engine.rows('t')]).toEqual(['TASK_WRITE_FAILED', []]);
  });

  test("overwriteSchema with new partitions keeps the table's properties and constraints", async () => {
    const engine = await engineAfter([
      "CREATE TABLE t (id INT) TBLPROPERTIES (k = 'v')",
      'ALTER TABLE t ADD CONSTRAINT positive CHECK (id > 0)',
    ]);
    const replace = (id) =>
      engine
        .sql(`SELECT ${id} AS id, 1 AS p`)
        .write.saveAsTable('t', { mode: 'overwrite', overwriteSchema: true, partitionBy: 'p' });
    await expect(replace(-1)).rejects.toThrow(/DELTA_VIOLATE_CONSTRAINT/);
    await replace(1);
    expect([await engine.arrays('SHOW TBLPROPERTIES t'), namesIn(join(engine.warehouse, 't'))]).toEqual([
      expect.arrayContaining([['k', 'v']]),
      expect.arrayContaining(['p=1']),
    ]);
  });

  test.each(['delta', 'csv'])('saveAsTable overwrites the %s files at its path, and names them', async (format) => {
    const [engine, path] = [await engineAfter([]), join(temporaryFolder(), 'out')];
    await engine.range(3).write.save(path, { format });
    await engine.range(1).write.saveAsTable('t', { format, mode: 'overwrite', path });
    expect(await engine.rows('t')).toEqual([[0]]);
  });
});
