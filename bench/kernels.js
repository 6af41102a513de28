// The WebAssembly kernels beside their JavaScript forms, on queries whose time goes mostly to one of them.
import { createEngine } from '../dist/index.js';
import { quoted } from '../test/support/reports.js';
import { orderLinesFile, salesFiles } from './data.js';
import { median } from './measure.js';

export async function printKernelGains(size) {
  const orders = quoted((await salesFiles(20e6 * size)).orders);
  const lines = `csv.\`${await orderLinesFile(1.2e6 * size)}\``;
  const queries = {
    'Snappy: a column of timestamps': `SELECT count(order_date) FROM ${orders}`,
    'Bit unpacking: two columns of dictionary indices': `SELECT count(product_id, quantity) FROM ${orders}`,
    'CSV scanning: one column of eleven': `SELECT count(_c3) FROM ${lines}`,
  };
  const engines = [true, false].map((isOn) => createEngine({ threads: 1, config: { 'tsql.kernels.enabled': isOn } }));
  console.log("\n| Kernel | JavaScript's time over WebAssembly's |\n| --- | --: |");
  for (const [title, sql] of Object.entries(queries)) {
    const times = engines.map(() => []);
    for (let run = 0; run < 7; run++) {
      for (const [index, engine] of engines.entries()) {
        const start = performance.now();
        await engine.query(sql);
        times[index].push(performance.now() - start);
      }
    }
    console.log(`| ${title} | ${(median(times[1]) / median(times[0])).toFixed(1)} × |`);
  }
  await Promise.all(engines.map((engine) => engine.close()));
}
