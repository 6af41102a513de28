import { describe, expect, test } from 'vitest';
import { join, readText, STORES, writeFile } from '../support/stores.js';

describe.each(STORES)('on $name', ({ testEngine }) => {
  test('databases, views and tables of files outlive their engine', async () => {
    const first = testEngine();
    await first.query('CREATE DATABASE shop');
    await first.query(
      "CREATE TABLE shop.items (id INT, `a b` STRUCT<`x.y`: INT>, name STRING DEFAULT 'it\\'s') USING parquet",
    );
    await first.query('USE shop');
    await first.query('CREATE VIEW names AS SELECT name FROM items');
    const second = testEngine({ warehouse: first.warehouse });
    await second.query('INSERT INTO shop.items (id) VALUES (1)');
    expect(await second.arrays('SELECT * FROM shop.names')).toEqual([["it's"]]);
    expect((await second.query('TABLE shop.items')).schema.simpleString()).toBe(
      'struct<id:int,a b:struct<x.y:int>,name:string>',
    );
  });

  test('a damaged or newer definition is an error that names its file, and is left as it is', async () => {
    const engine = testEngine();
    await engine.query('CREATE VIEW v AS SELECT 1 AS one');
    const path = join(engine.warehouse, '.tsql', 'v.json');
    const whole = readText(path);
    for (const text of [
      whole.slice(0, 20),
      'null',
      '{"version": 1, "kind": "view"}',
      JSON.stringify({ ...JSON.parse(whole), version: 99 }),
    ]) {
      writeFile(path, text);
      const error = await engine.failure('TABLE v');
      expect(error.message).toContain(path);
      expect(error.condition).not.toBe('INTERNAL_ERROR');
      expect(readText(path)).toBe(text);
    }
  });

  test('dropping a database spares files that are no table of it', async () => {
    const engine = testEngine();
    await engine.query('CREATE DATABASE shop');
    const folder = join(engine.warehouse, 'shop.db', 'letters');
    writeFile(join(folder, 'to-ann.txt'), 'Dear Ann');
    await engine.failure('DROP DATABASE shop CASCADE');
    expect(readText(join(folder, 'to-ann.txt'))).toBe('Dear Ann');
  });

  test.each([
    'BEGIN LOOP SELECT 1; END LOOP; END',
    'BEGIN WHILE true DO BEGIN END; END WHILE; END',
    'WITH RECURSIVE c(n) AS (SELECT 1 UNION ALL SELECT n FROM c) SELECT count(*) FROM c',
  ])('%s can be cancelled', async (sql) => {
    const engine = testEngine({
      config: { 'spark.sql.cteRecursionRowLimit': -1, 'spark.sql.cteRecursionLevelLimit': -1 },
    });
    expect((await engine.failure(sql, undefined, { signal: AbortSignal.timeout(50) })).condition).toBe(
      'OPERATION_CANCELED',
    );
  });
});
