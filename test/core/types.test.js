// The compiler checks what goes from a type. These check the ways back, which go by another system's names for it.

import { describe, expect, test } from 'vitest';
import { BARE_TIMESTAMP, portableTypeSql } from '../../core/timestamp-type.ts';
import { TYPE_KINDS, typeSql } from '../../core/types.ts';
import { parseSchema } from '../../parser/parse.ts';
import { canStore } from '../../storage/formats/type-support.ts';
import { typeFromJson, typeToJson } from '../../text/type-json.ts';
import { testEngine } from '../support/engines.js';

const SAMPLES = {
  void: ['VOID', 'NULL'],
  boolean: ['BOOLEAN', 'true'],
  tinyint: ['TINYINT', '-128Y'],
  smallint: ['SMALLINT', '32767S'],
  int: ['INT', '7'],
  bigint: ['BIGINT', '9223372036854775807L'],
  float: ['FLOAT', '1.1F'],
  double: ['DOUBLE', '0.1D'],
  decimal: ['DECIMAL(21,2)', '1234567890123456789.25'],
  string: ['STRING', "'Škoda'"],
  binary: ['BINARY', "X'41'"],
  date: ['DATE', "DATE '2024-02-29'"],
  timestamp: ['TIMESTAMP', "TIMESTAMP '2024-02-29 12:00:00.001'"],
  timestamp_ntz: ['TIMESTAMP_NTZ', "TIMESTAMP_NTZ '2024-02-29 12:00:00.001'"],
  year_month: ['INTERVAL YEAR TO MONTH', "INTERVAL '1-2' YEAR TO MONTH"],
  day_time: ['INTERVAL DAY TO SECOND', "INTERVAL '1 02:03:04.5' DAY TO SECOND"],
  interval: ['INTERVAL', 'make_interval(1, 2, 0, 3, 4)'],
  array: ['ARRAY<INT>', 'array(1, NULL)'],
  map: ['MAP<STRING, INT>', "map('a', 1)"],
  struct: ['STRUCT<a: INT>', "named_struct('a', 1)"],
};

test('every kind of type has a sample', () => {
  expect(Object.keys(SAMPLES).sort()).toEqual([...TYPE_KINDS].sort());
});

test('a copy of a type still tells the bare word TIMESTAMP from TIMESTAMP_LTZ', () => {
  const copy = structuredClone(parseSchema('a TIMESTAMP, b ARRAY<TIMESTAMP_LTZ>', BARE_TIMESTAMP));
  expect(portableTypeSql(copy)).toBe('STRUCT<a: TIMESTAMP, b: ARRAY<TIMESTAMP_LTZ>>');
});

describe.each(Object.entries(SAMPLES))('%s', (kind, [name, literal]) => {
  const { type } = parseSchema(`v ${name}`).fields[0];
  const source = `SELECT 1 AS id, ${literal} AS v`;
  const contentsOf = (engine, from) => engine.exact(`SELECT typeof(v), v FROM ${from}`);

  test('is read back from its name in SQL and in JSON', () => {
    expect([type.kind, typeSql(type)]).toEqual([kind, name]);
    expect(typeFromJson(typeToJson(type))).toEqual(type);
  });

  test('comes back from Arrow and from JavaScript values', async () => {
    const engine = testEngine();
    const result = await engine.query(source);
    const expected = await contentsOf(engine, `(${source})`);
    engine.register('arrow', await result.toArrow());
    expect(await contentsOf(engine, 'arrow')).toEqual(expected);
    await engine.createDataFrame(result.rows({ exact: true }), `id INT, v ${name}`).createOrReplaceTempView('objects');
    expect(await contentsOf(engine, 'objects')).toEqual(expected);
  });

  test.each(['csv', 'json', 'parquet', 'delta'])('comes back from %s, or is refused', async (format) => {
    const engine = testEngine();
    const create = `CREATE TABLE t USING ${format} AS ${source}`;
    if (canStore(format, type)) {
      await engine.query(create);
      expect(await contentsOf(engine, 't')).toEqual(await contentsOf(engine, `(${source})`));
    } else expect((await engine.failure(create)).message).toMatch(/cannot hold/);
  });
});
