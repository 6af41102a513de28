import { expect, test } from 'vitest';
import { scratch } from '../../columnar/memory.ts';
import { flatColumn } from '../../columnar/vector.ts';
import { vectorOf } from '../../columnar/vector-builder.ts';
import { requireFunction } from '../../functions/registry.ts';

test('a count goes on past 2^31', () => {
  const count = requireFunction('aggregate', 'count').accumulator({}, scratch);
  count.resize(1);
  count.merge(new Int32Array(2), [flatColumn(vectorOf({ kind: 'bigint' }, [2 ** 31 - 2, 1]))], 0, 2);
  count.update(new Int32Array(3), [], 0, 3);
  expect(count.finish(1).vector.doubles[0]).toBe(2 ** 31 + 2);
});
