import { expect, test } from 'vitest';
import { Arena, closeLease, createBudget, openLease } from '../../columnar/memory.ts';
import { PAGE_BYTES } from '../../columnar/page-heap.ts';
import { valueAt } from '../../columnar/value-at.ts';
import { VectorBuilder } from '../../columnar/vector-builder.ts';
import { INT } from '../../core/types.ts';

test('both views of a finished vector stay valid when its NULL made a child grow', () => {
  const lease = openLease(createBudget(2 ** 30));
  const arena = new Arena(lease);
  const type = { kind: 'struct', fields: [{ name: 'n', type: INT }] };
  const builder = new VectorBuilder(type, arena);
  for (let n = 0; n < 8192; n++) builder.appendValue([n]);
  const { plain, withNull } = builder.finishWithNull();
  for (let page = 0; page < 20; page++) arena.allocate(Uint8Array, PAGE_BYTES).fill(0xff);
  expect([plain.validity, valueAt(type, plain, 8191), valueAt(type, withNull, 8192)]).toEqual([null, [8191], null]);
  closeLease(lease);
});
