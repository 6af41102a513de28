import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { DuckDBInstance } from '@duckdb/node-api';
import { beforeAll, describe, expect, test } from 'vitest';
import { carReport } from '../../examples/car-report.js';
import { monthlyHighestSale } from '../../examples/monthly-highest-sale.js';
import { SalesAnalytics } from '../../examples/sales-analytics.js';
import { writeYearlyTables } from '../../examples/yearly-tables.js';
import { sharedData, temporaryFolder, testEngine, warmUp } from '../support/engines.js';
import { printedBy } from '../support/frame-cases.js';
import {
  DUCKDB_SALES_QUERIES,
  duckdbRows,
  firstDifference,
  isQuery,
  jobStatements,
  quoted,
  REPORTS_PATH,
} from '../support/reports.js';
import { runCli, sampleProject } from '../support/sample-project.js';

/** Runs jobs of examples/reports.sql with `sample/` moved, and returns the rows of their queries. */
async function runJobs(engine, jobs, dataFolder, outputFolder) {
  const results = [];
  for (const statement of jobs.flatMap(jobStatements)) {
    const sql = statement.replace(/'sample\/(data|output)\/(.*?)'/, (_, kind, name) =>
      quoted(join(kind === 'data' ? dataFolder : outputFolder, name)),
    );
    const result = await engine.query(sql);
    expect(result.warnings).toEqual([]);
    if (isQuery(statement)) results.push(result.rows({ arrays: true }));
  }
  return results;
}

function csvOutput(folder) {
  const [marker, part, ...others] = readdirSync(folder).sort();
  expect([marker, others]).toEqual(['_SUCCESS', []]);
  return readFileSync(join(folder, part), 'utf8');
}

describe('on the sample data', () => {
  const project = sampleProject();
  const expected = {};

  beforeAll(async () => {
    const duckdb = await (await DuckDBInstance.create(':memory:')).connect();
    const file = (name) => quoted(join(project.data, name));
    await duckdb.run(`
      CREATE VIEW orders AS FROM ${file('orders.parquet')};
      CREATE VIEW products AS FROM ${file('products.parquet')};
      CREATE VIEW incidents AS FROM read_csv(${file('car_incidents.csv')}, header = false, names = ['id', 'type', 'vin', 'make', 'model', 'year']);
      CREATE TABLE lines AS SELECT * REPLACE (day::DATE AS day) FROM read_csv(${file('Sales_SalesOrderDetail.csv')}, header = false,
        names = ['id', 'line', 'tracking', 'quantity', 'product', 'offer', 'price', 'discount', 'total', 'guid', 'day'],
        types = {'tracking': 'TEXT', 'guid': 'TEXT', 'discount': 'DOUBLE'})`);
    const queries = [
      'SELECT year(day), month(day), max(total) FROM lines GROUP BY 1, 2 ORDER BY 1, 2',
      ...Object.values(DUCKDB_SALES_QUERIES),
      `SELECT sale.make || '-' || sale.year, count(*) FROM incidents accident JOIN incidents sale USING (vin)
       WHERE accident.type = 'A' AND sale.type = 'I' GROUP BY 1 ORDER BY 1`,
    ];
    expected.reports = [];
    for (const sql of queries) expected.reports.push(await duckdbRows(duckdb, sql));
    expected.lines = await duckdbRows(
      duckdb,
      'SELECT * REPLACE (day::TEXT AS day), year(day), (day - 365)::TEXT FROM lines ORDER BY line',
    );
    duckdb.closeSync();
  });

  function engineOn(threads, config) {
    return testEngine({
      threads,
      config: { 'tsql.parallelRows': 0, 'spark.sql.files.maxPartitionBytes': '256k', ...config },
    });
  }

  test.each([1, 2, 4])("the highest sales and the yearly tables are DuckDB's with %i threads", async (threads) => {
    const engine = engineOn(threads);
    if (threads > 1) await warmUp(engine);
    const [highest] = await runJobs(engine, [0, 1, 2, 3], project.data);
    expect(firstDifference(highest, expected.reports[0])).toBeUndefined();
    expect(expected.lines).toHaveLength(121_317);
    for (const year of [2011, 2012, 2013, 2014]) {
      const rows = await engine.arrays(`SELECT * FROM sales_data_${year} ORDER BY SalesOrderDetailID`);
      expect(
        firstDifference(
          rows,
          expected.lines.filter((line) => line[11] === year),
        ),
      ).toBeUndefined();
      const digestOf = (prefix) => engine.exact(`SELECT count(*), sum(hash(*)) FROM ${prefix}${year}`);
      expect(await digestOf('sales_data2_')).toEqual(await digestOf('sales_data_'));
    }
    // Each thread that works on a table writes a file of its own, which shows that the workers took part.
    const parts = readdirSync(engine.warehouse, { recursive: true }).filter((name) => name.endsWith('.parquet'));
    expect(parts.some((name) => !name.includes('part-00000'))).toBe(threads > 1);
  });

  const joins = [
    ['BroadcastHashJoin', '10mb'],
    ['PartitionedHashJoin', -1],
  ];
  test.each([1, 2, 4].flatMap((threads) => joins.map((each) => [threads, ...each])))(
    "the reports are DuckDB's with %i threads and a %s",
    async (threads, joinName, threshold) => {
      const engine = engineOn(threads, { 'spark.sql.autoBroadcastJoinThreshold': threshold });
      const output = temporaryFolder();
      if (threads > 1) await warmUp(engine);
      const reports = await runJobs(engine, [0, 4, 5], project.data, output);

      expect(await engine.plan('SELECT * FROM order_revenue')).toContain(joinName);
      expect(expected.reports.slice(1).map((rows, index) => firstDifference(reports[index], rows))).toEqual(
        Array(4).fill(undefined),
      );

      const [header, ...months] = csvOutput(join(output, 'monthly_trends')).trimEnd().split('\n');
      expect(header).toBe('month,current_revenue,transaction_count,avg_transaction_value,prev_revenue,mom_growth_pct');
      const saved = months.map((line) =>
        line.split(',').map((cell, column) => (column === 0 ? cell : cell === '' ? null : Number(cell))),
      );
      expect(firstDifference(saved, expected.reports[3])).toBeUndefined();
      expect(csvOutput(join(output, 'Sales_Report.csv'))).toBe(expected.reports[4].map((row) => `${row}\n`).join(''));
    },
  );

  test('the DataFrame jobs give the answers of the SQL jobs', async () => {
    const outputFolder = temporaryFolder();
    const file = (name) => join(project.data, name);
    const warnings = [];
    const analytics = new SalesAnalytics({
      dataFolder: project.data,
      outputFolder,
      warehouse: temporaryFolder(),
      onWarning: (message) => warnings.push(message),
      config: { 'spark.sql.session.timeZone': 'UTC' },
    });
    const { engine } = analytics;
    const tables = ['orders.parquet', 'products.parquet'].map((name) => analytics.loadParquet(file(name)));
    const frames = [
      monthlyHighestSale(engine, file('Sales_SalesOrderDetail.csv')),
      ...['topCustomersByRevenue', 'salesByCategory', 'monthlyTrends'].map((report) => analytics[report](...tables)),
      carReport(engine, file('car_incidents.csv')),
    ];
    for (const [index, frame] of frames.entries())
      expect(firstDifference(await frame.rows({ arrays: true }), expected.reports[index])).toBeUndefined();
    const names = await writeYearlyTables(engine, file('Sales_SalesOrderDetail.csv'));
    expect(names).toEqual([2011, 2012, 2013, 2014].map((year) => `default.sales_data_${year}`));
    const written = names.map((name) => engine.table(name)).reduce((all, table) => all.union(table));
    const inOrder = expected.lines.toSorted((left, right) => left[1] - right[1]);
    expect(
      firstDifference(await written.orderBy('SalesOrderDetailID').rows({ arrays: true }), inOrder),
    ).toBeUndefined();
    expect(await printedBy(() => analytics.run())).toMatch(
      /root\n \|-- order_id: integer.*\|customer_id\|.*only showing top 20 rows\n$/s,
    );
    expect([csvOutput(join(outputFolder, 'monthly_trends')).split('\n').length, warnings]).toEqual([
      expected.reports[3].length + 2,
      [],
    ]);
  });

  test('the command runs the script twice, and the next process sees each table once', () => {
    const run = (...args) => runCli(args, { cwd: project.folder });
    const [first, second] = [run('-f', REPORTS_PATH, '--format', 'csv'), run('-f', REPORTS_PATH, '--format', 'csv')];
    expect([first.status, first.stderr, second.status, second.stderr]).toEqual([0, '', 0, '']);
    expect(first.stdout.split('\n').filter((line) => /^[a-z_]+,[a-z]/i.test(line))).toEqual([
      'OrderYear,OrderMonth,HighestSale',
      'customer_id,total_spend,order_count,avg_order_value',
      'category,total_revenue,total_units_sold,order_count,avg_order_value,avg_units_per_order',
      'month,current_revenue,transaction_count,avg_transaction_value,prev_revenue,mom_growth_pct',
      'Make_Year,Count',
    ]);
    const counted = run('-S', '-e', 'SELECT count(PreviousYearDate), max(OrderYear) FROM default.sales_data_2012');
    expect(counted.stdout).toBe(`${expected.lines.filter((line) => line[11] === 2012).length}\t2012\n`);
  });
});

const SALES = sharedData('formats/sales');

describe.skipIf(!SALES)('on real input', () => {
  const viewOf = (name) => jobStatements(0).find((statement) => statement.includes(`VIEW ${name} `));

  test('the car report counts the accidents of the post-sales data', async () => {
    const engine = testEngine();
    const output = temporaryFolder();
    await engine.query(viewOf('incidents').replace(/'sample.*?'/, quoted(join(SALES, 'post-sales/data.csv'))));
    expect(await runJobs(engine, [5], '', output)).toEqual([
      [
        ['Mercedes-2015', 2],
        ['Mercedes-2016', 1],
        ['Nissan-2003', 1],
      ],
    ]);
    expect(csvOutput(join(output, 'Sales_Report.csv'))).toBe('Mercedes-2015,2\nMercedes-2016,1\nNissan-2003,1\n');
  });

  test('the monthly and yearly jobs run on the AdventureWorks export', async () => {
    const engine = testEngine();
    const path = quoted(join(SALES, 'adventureworks/bi-export/Sales SalesOrderDetail.csv'));
    await engine.query(
      viewOf('SalesData')
        .replace(/(UnitPrice\w*) DOUBLE/g, '$1 STRING')
        .replace(/OPTIONS .*/, `OPTIONS (path ${path}, header 'true', dateFormat 'dd-MM-yyyy HH:mm')`),
    );
    const [months] = await runJobs(engine, [1, 2, 3]);
    expect(months).toHaveLength(37);
    expect(months).toContainEqual([2011, 7, 24938.47611]);
    for (const prefix of ['sales_data_', 'sales_data2_']) {
      const counts = await engine.arrays(
        [2011, 2012, 2013, 2014].map((year) => `SELECT count(*) FROM ${prefix}${year}`).join(' UNION ALL '),
      );
      expect(counts.flat()).toEqual([466, 2167, 3528, 1650]);
    }
  });
});
