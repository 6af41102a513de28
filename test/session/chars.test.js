import { expect, test } from 'vitest';
import { functions } from '../../dist/index.js';
import { temporaryFolder, testEngine } from '../support/engines.js';

test('CHAR columns of a Delta table are compared with padding, in queries and in writes', async () => {
  const engine = testEngine();
  const table = `delta.\`${temporaryFolder()}/c\``;
  await engine.query(`CREATE TABLE ${table} (id INT, c CHAR(4), e CHAR(6)) USING delta PARTITIONED BY (e)`);
  await engine.query(`INSERT INTO ${table} VALUES (1,'ab','ab'),(2,'abcd','x')`);
  expect(await engine.arrays(`SELECT id FROM ${table} WHERE c = 'ab'`)).toEqual([[1]]);
  expect(await engine.arrays(`SELECT id FROM ${table} WHERE c = ? AND e BETWEEN 'ab' AND 'ab'`, ['ab'])).toEqual([[1]]);
  const frame = engine.sql(`TABLE ${table}`).withColumnRenamed('c', 'z').cache();
  expect(await frame.filter(functions.col('z').eq('ab')).count()).toBe(1);

  await engine.query(`UPDATE ${table} SET id = 10 WHERE c = 'ab'`);
  await engine.query(`DELETE FROM ${table} WHERE e = 'x'`);
  await engine.query(`MERGE INTO ${table} t USING ${table} s ON t.c = s.e
    WHEN MATCHED AND s.c = 'ab' THEN UPDATE SET id = t.id + 1`);
  expect(await engine.arrays(`SELECT id FROM ${table}`)).toEqual([[11]]);
});

test('short strings in files are padded as they are read as CHAR', async () => {
  const [engine, folder] = [testEngine(), `${temporaryFolder()}/p`];
  await engine
    .sql("SELECT explode(array('ab', 'too long')) c, named_struct('a', array('x', NULL)) s, map('k', 'v') m, 'p' p")
    .write.partitionBy('p')
    .parquet(folder);
  const columns = '(c CHAR(4), s STRUCT<a: ARRAY<CHAR(2)>>, m MAP<CHAR(2), CHAR(3)>, p CHAR(2))';
  await engine.query(`CREATE TEMP VIEW v ${columns} USING parquet OPTIONS (path '${folder}')`);
  await engine.query(`CREATE TABLE t ${columns} USING parquet PARTITIONED BY (p) LOCATION '${folder}'`);
  const rowsOf = (name) => engine.arrays(`SELECT c, to_json(struct(s, m)), p FROM ${name} WHERE c = 'ab' AND p = 'p'`);
  for (const name of ['v', 't']) {
    expect(await rowsOf(name)).toEqual([['ab  ', '{"s":{"a":["x ",null]},"m":{"k ":"v  "}}', 'p ']]);
    expect(await engine.arrays(`SELECT c FROM ${name} WHERE c > 'b'`)).toEqual([['too long']]);
  }
  await engine.query('SET spark.sql.readSideCharPadding=false');
  expect(await rowsOf('t')).toEqual([['ab', '{"s":{"a":["x",null]},"m":{"k":"v"}}', 'p']]);
});
