// Seeded, made-up data with the shape and size of the files that the five jobs were written for.
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parquetWriteFile } from 'hyparquet-writer';

const ORDER_LINES = 121_317;
const ORDERS = 500_000;
const CUSTOMERS = 10_000;
const PRODUCTS = 1000;
const CARS = 5000;
const DAY = 86_400_000;
const CATEGORIES = ['Electronics', 'Clothing', 'Books', 'Home', 'Sports', 'Toys', 'Garden', 'Café & Tea'];
const MODELS = [
  ['Nissan', 'Altima'],
  ['Mercedes', 'C300'],
  ['Toyota', 'Camry'],
  ['Škoda', 'Octavia'],
  ['Ford', 'Focus'],
];

/** Whole numbers from `low` to `high`, from a xorshift generator. */
export function seededIntegers(seed) {
  let state = seed;
  return (low, high) => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return low + Math.floor(((state >>> 0) / 2 ** 32) * (high - low + 1));
  };
}

const isoDate = (milliseconds) => new Date(milliseconds).toISOString().slice(0, 10);

function orderLines(between) {
  const hex = (length) => Array.from({ length }, () => between(0, 15).toString(16).toUpperCase()).join('');
  const prices = Array.from({ length: 293 }, () => between(1_0000, 3578_0000) / 10_000);
  const lines = [];
  for (let order = 43_659; lines.length < ORDER_LINES; order++) {
    // Sales grow over the three years, from the end of May 2011.
    const date = isoDate(Date.UTC(2011, 4, 31) + Math.floor(1127 * Math.sqrt(lines.length / ORDER_LINES)) * DAY);
    const tracking = between(0, 1) ? `${hex(4)}-${hex(4)}-${hex(2)}` : '';
    for (let left = between(1, 7); left > 0 && lines.length < ORDER_LINES; left--) {
      const [product, quantity, discount] = [
        between(0, prices.length - 1),
        between(1, between(1, 12)),
        between(0, 30) ? 0 : 0.05,
      ];
      const total = (prices[product] * quantity * (1 - discount)).toFixed(6);
      const guid = [8, 4, 4, 4, 12].map(hex).join('-');
      const fields = [
        order,
        lines.length + 1,
        tracking,
        quantity,
        707 + product,
        discount ? 2 : 1,
        prices[product],
        discount,
        total,
        guid,
      ];
      lines.push(`${fields.join(',')},${date} 00:00:00.000\n`);
    }
  }
  return lines.join('');
}

function carIncidents(between) {
  const incidents = [];
  for (let car = 0; car < CARS; car++) {
    const vin = `${between(36 ** 5, 36 ** 6 - 1)
      .toString(36)
      .toUpperCase()}SAMPL${String(car).padStart(6, '0')}`;
    const [make, model] = MODELS[between(0, MODELS.length - 1)];
    const year = between(2015, 2018);
    const sold = Date.UTC(year, 0, between(1, 365));
    incidents.push({ at: sold, text: `I,${vin},${make},${model},${year},${isoDate(sold)},Initial sale` });
    for (let left = between(0, 5); left > 0; left--) {
      const at = sold + between(1, 1500) * DAY;
      const [type, description] = between(0, 2) ? ['R', '"Repair, parts and labour"'] : ['A', 'Collision'];
      incidents.push({ at, text: `${type},${vin},,,,${isoDate(at)},${description}` });
    }
  }
  return incidents
    .sort((left, right) => left.at - right.at)
    .map(({ text }, index) => `${index + 1},${text}\n`)
    .join('');
}

function writeParquet(filename, rowCount, columns) {
  parquetWriteFile({
    filename,
    rowGroupSize: 100_000,
    schema: [
      { name: 'schema', num_children: columns.length },
      ...columns.map(([name, element]) => ({ name, repetition_type: 'OPTIONAL', ...element })),
    ],
    columnData: columns.map(([name, , valueAt]) => ({
      name,
      data: Array.from({ length: rowCount }, (_, row) => valueAt(row)),
    })),
  });
}

export function writeSampleData(folder) {
  const between = seededIntegers(2011);
  const [int, string] = [{ type: 'INT32' }, { type: 'BYTE_ARRAY', converted_type: 'UTF8' }];
  const timestampNtz = { type: 'INT64', logical_type: { type: 'TIMESTAMP', isAdjustedToUTC: false, unit: 'MICROS' } };
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, 'Sales_SalesOrderDetail.csv'), orderLines(between));
  writeFileSync(join(folder, 'car_incidents.csv'), carIncidents(between));
  writeParquet(join(folder, 'products.parquet'), PRODUCTS, [
    ['product_id', int, (row) => row + 1],
    ['product_name', string, (row) => `Product ${row + 1}`],
    ['category', string, () => CATEGORIES[between(0, CATEGORIES.length - 1)]],
    ['price', { type: 'DOUBLE' }, () => between(500, 50_000) / 100],
  ]);
  writeParquet(join(folder, 'orders.parquet'), ORDERS, [
    ['order_id', int, (row) => row + 1],
    ['customer_id', int, () => between(1, CUSTOMERS)],
    ['product_id', int, () => between(1, PRODUCTS)],
    ['quantity', int, () => between(1, 10)],
    ['order_date', timestampNtz, () => BigInt(Date.UTC(2023, 0, 1) + between(0, 731 * 86_400 - 1) * 1000) * 1000n],
  ]);
}
