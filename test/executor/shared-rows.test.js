import * as arrow from 'apache-arrow';
import { expect, test } from 'vitest';
import { testEngine } from '../support/engines.js';

test('workers read an Arrow table of uneven batches whole and in order', async () => {
  const rows = [];
  const batchOf = (size) => {
    const ids = Array.from({ length: size }, (_, row) => rows.length + row);
    const labels = ids.map((id) => (id % 7 === 3 ? null : `label ${id}`));
    for (const [row, id] of ids.entries()) rows.push([id, labels[row]]);
    return new arrow.Table({
      id: arrow.vectorFromArray(ids, new arrow.Int32()),
      label: arrow.vectorFromArray(labels, new arrow.Utf8()),
    }).batches;
  };
  const tiny = Array.from({ length: 150 }, (_, index) => 1 + (index % 13));
  const table = new arrow.Table([...tiny, 140_000, ...tiny].flatMap(batchOf));
  const engine = testEngine({ threads: 2, config: { 'tsql.parallelRows': 0, 'tsql.batchRows': 64 } });
  engine.register('t', table);
  expect(JSON.stringify(await engine.arrays('SELECT id, label FROM t'))).toBe(JSON.stringify(rows));
});
