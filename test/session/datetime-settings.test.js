// What test/sql/settings.sql cannot reach: files, DataFrames and a second engine on the same warehouse.
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { functions as F, StructField, StructType, TimestampType } from '../../dist/index.js';
import { TINY_PIECES, temporaryFile, temporaryFolder, testEngine } from '../support/engines.js';

const NTZ = { 'spark.sql.timestampType': 'TIMESTAMP_NTZ' };
const POLICY = 'spark.sql.legacy.timeParserPolicy';

async function schemaOf(engine, sql) {
  return (await engine.query(sql)).schema.simpleString();
}

test('under TIMESTAMP_NTZ, a column of files has no zone unless a value names one', async () => {
  const engine = testEngine({ config: NTZ });
  const folder = join(temporaryFolder(), 'p=2024-01-01 10%3A00%3A00');
  mkdirSync(folder);
  const path = join(folder, 'data.csv');
  writeFileSync(path, 'a,b\n2024-01-01 10:00:00,2024-01-01 10:00:00\n2024-01-02,2024-01-01T10:00:00Z\n');
  await engine.query(`CREATE TEMP VIEW v USING csv OPTIONS (path '${folder}/..', header 'true', inferSchema 'true')`);
  expect(await schemaOf(engine, 'TABLE v')).toBe('struct<a:timestamp_ntz,b:timestamp,p:timestamp_ntz>');
  expect(await schemaOf(engine, `FROM '${path}'`)).toBe('struct<a:timestamp_ntz,b:timestamp>');
  await engine.query('SET spark.sql.timestampType=TIMESTAMP_LTZ');
  expect(await schemaOf(engine, `FROM '${path}'`)).toBe('struct<a:timestamp,b:timestamp>');
});

test("a DataFrame's types follow the setting where they are text, and its SQL keeps the others", async () => {
  const engine = testEngine({ config: NTZ });
  const zoned = StructType([StructField('t', TimestampType())]);
  const frame = engine
    .range(1)
    .select(
      F.lit('2024').cast('timestamp').alias('a'),
      F.lit('2024').cast(TimestampType()).alias('b'),
      F.expr("TIMESTAMP '2024'").alias('c'),
      F.expr("TIMESTAMP_LTZ '2024'").alias('d'),
      F.from_json(F.lit('{}'), 't TIMESTAMP').getField('t').alias('e'),
      F.from_json(F.lit('{}'), zoned).getField('t').alias('f'),
    );
  const expected = 'struct<a:timestamp_ntz,b:timestamp,c:timestamp_ntz,d:timestamp,e:timestamp_ntz,f:timestamp>';
  expect(frame.schema.simpleString()).toBe(expected);
  expect(await schemaOf(engine, frame.toSql())).toBe(expected);
  const file = engine.read.schema('t TIMESTAMP').csv(temporaryFile('data.csv', '2024-01-01 10:00:00\n'));
  for (const each of [file, engine.createDataFrame([[null]], 't TIMESTAMP')])
    expect(each.schema.simpleString()).toBe('struct<t:timestamp_ntz>');
});

test('a Delta table keeps its types in a session with the other setting', async () => {
  const first = testEngine();
  await first.query('CREATE TABLE t (a TIMESTAMP, b TIMESTAMP_NTZ)');
  const second = testEngine({ warehouse: first.warehouse, config: NTZ });
  await second.query('ALTER TABLE t ADD COLUMN c TIMESTAMP');
  for (const engine of [first, second])
    expect(await schemaOf(engine, 'TABLE t')).toBe('struct<a:timestamp,b:timestamp_ntz,c:timestamp_ntz>');
});

test.each(['csv', 'json'])('workers write and read %s by the parser policy', async (format) => {
  const engine = testEngine({ threads: 2, config: { ...TINY_PIECES, [POLICY]: 'LEGACY' } });
  const path = temporaryFolder();
  const overwrite = `INSERT OVERWRITE DIRECTORY '${path}' USING ${format} OPTIONS (dateFormat 'MM/dd/yy u')
    SELECT DATE '1985-01-05' AS d FROM range(9)`;
  await engine.query(overwrite);
  const view = (name, type) =>
    engine.query(
      `CREATE TEMP VIEW ${name} (d ${type}) USING ${format} OPTIONS (path '${path}', dateFormat 'MM/dd/yy')`,
    );
  await view('texts', 'STRING');
  await view('dates', 'DATE');
  const read = () => engine.arrays('SELECT DISTINCT string(d) FROM dates');
  expect(await read()).toEqual([['1985-01-05']]);
  await engine.query(`SET ${POLICY}=EXCEPTION`);
  await expect(read()).rejects.toThrow('PARSE_DATETIME_BY_NEW_PARSER');
  await engine.query(`SET ${POLICY}=CORRECTED`);
  expect(await read()).toEqual([[null]]);
  // A pattern that only LEGACY knows fails the write, and leaves the files as they were.
  expect((await engine.failure(overwrite)).message).toContain('DATETIME_PATTERN_RECOGNITION');
  expect(await engine.arrays('SELECT DISTINCT d FROM texts')).toEqual([['01/05/85 6']]);
});
