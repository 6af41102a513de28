import { cpSync, readdirSync, readFileSync, rmSync, utimesSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { describe, expect, test } from 'vitest';
import { sharedData, temporaryFolder, testEngine } from '../support/engines.js';
import { expectationsIn, inAnyOrder, optionList, rowsOf, spelled, sqlText } from '../support/published.js';

const root = sharedData('formats');
const casesIn = (folder, part = 'files') => (root ? Object.entries(expectationsIn(root, folder)[part]) : [['absent']]);
const namesOf = (result) => result.schema.fields.map((field) => field.name);

describe.skipIf(!root)('published files', () => {
  test.each(
    ['csv', 'json'].flatMap((format) => casesIn(format).map(([name, reads]) => [`${format}/${name}`, format, reads])),
  )('%s', async (name, format, reads) => {
    for (const read of reads) {
      const { options, schema, conf, select = ['*'], where = 'true', error, countOnly } = read;
      const engine = testEngine({ config: conf });
      const run = async () => {
        await engine.query(
          `CREATE TEMP VIEW v ${schema ? `(${schema})` : ''} USING ${format} OPTIONS (${optionList({ ...options, path: join(root, name) })})`,
        );
        return engine.query(`SELECT ${countOnly ? 'count(*)' : select} FROM v WHERE ${where}`);
      };
      const label = JSON.stringify(options);
      if (error) {
        await expect.soft(run(), label).rejects.toThrow(/\(([A-Z_.]+)\)/.exec(error)?.[1] ?? /INVALID_OPTIONS/);
        continue;
      }
      const result = await run();
      const [rows, names] = [rowsOf(result), namesOf(result)];
      const found = {
        rowCount: countOnly ? rows[0][0] : rows.length,
        columnCount: names.length,
        columnNames: names,
        rows,
        rowsAt: read.rowsAt && Object.fromEntries(Object.keys(read.rowsAt).map((at) => [at, rows[at]])),
        columnValues:
          read.columnValues &&
          Object.fromEntries(
            Object.keys(read.columnValues).map((column) => [column, rows.map((row) => row[names.indexOf(column)])]),
          ),
        inferredSchema: result.schema.fields
          .map((field) => `${field.name} ${field.dataType.simpleString().toUpperCase()}`)
          .join(', '),
      };
      for (const [key, value] of Object.entries(found))
        if (key in read) expect.soft(spelled(value), `${key} under ${label}`).toEqual(spelled(read[key]));
    }
  });

  test.each(casesIn('parquet'))('%s', async (name, { rowCount, columns = [], firstRows, allRowsIn, spark }) => {
    const zone = spark?.timestampsShownIn;
    const engine = testEngine({ config: zone && { 'spark.sql.session.timeZone': zone } });
    const path = join(root, 'parquet', name);
    await engine.query(`CREATE TEMP VIEW v USING parquet OPTIONS (${optionList({ ...spark?.options, path })})`);
    const result = await engine.query(
      `SELECT ${zone ? columns.map((column) => `string(${column.name})`) : '*'} FROM v`,
    );
    const rows = rowsOf(result);
    expect(rows).toHaveLength(rowCount ?? rows.length);
    if (spark?.rows) expect(inAnyOrder(rows)).toEqual(inAnyOrder(spelled(spark.rows)));
    if (spark?.rows || spark?.differsFromDuckDB?.includes('Julian')) return;
    if (firstRows) expect(rows.slice(0, firstRows.length)).toEqual(spelled(firstRows));
    if (columns[0]?.nonNull !== undefined)
      expect(columns.map((_, index) => rows.filter((row) => row[index] !== null).length)).toEqual(
        columns.map((column) => column.nonNull),
      );
    if (allRowsIn)
      expect(rows.map((row) => row.map((value) => value ?? ''))).toEqual(
        parse(readFileSync(join(root, 'parquet', allRowsIn.includes('/') ? '' : dirname(name), allRowsIn)), {
          from_line: 2,
        }),
      );
  });

  test.each(casesIn('delta', 'tables'))(
    'delta/%s',
    async (name, { mustRefuse, rows, rowCount, columns, versions = {}, newestCheckpoint }) => {
      const engine = testEngine();
      const path = join(root, 'delta', name);
      if (mustRefuse) {
        expect((await engine.failure(`TABLE delta.\`${path}\``)).condition).toMatch(/^DELTA_/);
        return;
      }
      const check = async (from, expected) => {
        if (!expected.rows)
          return expect(await engine.arrays(`SELECT count(*) FROM ${from}`)).toEqual([[expected.rowCount]]);
        expect(inAnyOrder(rowsOf(await engine.query(`SELECT * FROM ${from}`))), from).toEqual(
          inAnyOrder(spelled(expected.rows)),
        );
      };
      expect(namesOf(await engine.query(`SELECT * FROM ${sqlText(path)} LIMIT 0`))).toEqual(
        columns.map((column) => column.name),
      );
      await check(`delta.\`${path}\``, { rows, rowCount });
      for (const [version, expected] of Object.entries(versions))
        await check(`delta.\`${path}\` VERSION AS OF ${version}`, expected);
      if (newestCheckpoint === undefined) return;
      const log = join(engine.warehouse, 'copy', '_delta_log');
      cpSync(path, dirname(log), { recursive: true });
      for (const file of readdirSync(log)) if (Number.parseInt(file, 10) < newestCheckpoint) rmSync(join(log, file));
      await check('copy', { rows, rowCount });
    },
  );

  test('a table is read as of a time', async () => {
    const path = temporaryFolder();
    cpSync(join(root, 'delta', 'time-travel-start-start20-start40'), path, { recursive: true });
    for (const version of [0, 1, 2])
      utimesSync(join(path, '_delta_log', `${'0'.repeat(19)}${version}.json`), 0, 1_540_415_658 + 1200 * version);
    const engine = testEngine();
    const asOf = (time) => `SELECT count(*) FROM delta.\`${path}\` TIMESTAMP AS OF '2018-10-24 ${time}'`;
    expect(await Promise.all(['21:14:18', '21:40:00', '21:54:18'].map((time) => engine.arrays(asOf(time))))).toEqual([
      [[10]],
      [[20]],
      [[30]],
    ]);
    expect((await engine.failure(asOf('21:14:17'))).condition).toBe('DELTA_TIMESTAMP_EARLIER_THAN_COMMIT_RETENTION');
    expect((await engine.failure(asOf('21:54:19'))).condition).toBe('DELTA_TIMESTAMP_GREATER_THAN_COMMIT');
  });

  test.each(casesIn('sales').filter(([name]) => !name.startsWith('post')))(
    '%s loads with a bare FROM',
    async (name, expected) => {
      const result = await testEngine().query(
        `SELECT count(*), sum(OrderQty), sum(LineTotal), count(DISTINCT ProductID), count_if(CarrierTrackingNumber IS NULL), max(UnitPrice) > 1000, ${expected.rowsByYear ? 'count_if(year(ModifiedDate) = 2012)' : 0}
      FROM ${sqlText(join(root, 'sales', name))} AS t(${expected.columns})`,
      );
      const {
        rowCount,
        sumOrderQty,
        sumLineTotal,
        distinctProductID,
        emptyCarrierTrackingNumber,
        literalNULLCarrierTrackingNumber = 0,
        rowsByYear,
      } = expected;
      expect(rowsOf(result)).toEqual(
        spelled([
          [
            rowCount,
            sumOrderQty,
            sumLineTotal,
            distinctProductID,
            emptyCarrierTrackingNumber + literalNULLCarrierTrackingNumber,
            true,
            rowsByYear?.[2012] ?? 0,
          ],
        ]),
      );
      expect(result.warnings).toEqual([]);
    },
  );
});
