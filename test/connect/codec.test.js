import protobuf from 'protobufjs';
import { expect, test } from 'vitest';
import { Codec } from '../../connect/protocol/codec.ts';

const codec = await Codec.load();
const roundTrip = (root) =>
  codec.decodeRequest('ExecutePlan', codec.encodeRequest('ExecutePlan', { plan: { root } })).plan.root;

test("a request has the protocol's field numbers", () => {
  const request = { sessionId: 's', plan: { root: { limit: { limit: 0 } } } };
  // Field 1 holds "s". Field 3 holds 1, which holds 8, whose field 2 is a zero that is sent like any other value.
  expect(codec.encodeRequest('ExecutePlan', request).toString('hex')).toBe('0a01731a060a0442021000');
});

test('64-bit numbers, enums, maps and oneofs come back as they were', () => {
  const options = Object.fromEntries([
    ['__proto__', 'a'],
    ['sep', ';'],
  ]);
  const [left, right] = [
    { range: { start: -(2n ** 63n), end: 2n ** 63n - 1n } },
    { read: { dataSource: { options } } },
  ];
  const { relType, join } = roundTrip({ join: { left, right, joinType: 'JOIN_TYPE_LEFT_ANTI' } });
  expect([relType, join.joinType, join.left.range]).toEqual(['join', 'JOIN_TYPE_LEFT_ANTI', left.range]);
  expect(Object.entries(join.right.read.dataSource.options)).toEqual(Object.entries(options));
});

test("messages nest deeper than protobufjs allows, whose limit is left as it was for the program's other uses", () => {
  const { recursionLimit } = protobuf.util;
  let [relation, depth] = [{ sql: { query: 'SELECT 1' } }, 0];
  for (let step = 0; step < 500; step++) relation = { limit: { input: relation, limit: step } };
  for (relation = roundTrip(relation); relation.limit; relation = relation.limit.input) depth++;
  expect([depth, protobuf.util.recursionLimit]).toEqual([500, recursionLimit]);
});
