/**
 * `mode`, computed from the array of a group's values. Spark breaks a tie by the order of its hash table, which is
 * imitated here so that the answers agree.
 */

import { sqlError } from '../../core/errors.js';
import { murmur3, murmurFinish, murmurMix } from '../../core/hashes.js';
import type { DataType } from '../../core/types.js';
import { STRING } from '../../core/types.js';
import type { Value } from '../../core/values.js';
import { compareValues, identityOf } from '../../core/values.js';
import { rewrittenFunction } from '../declaration.js';
import { distinctValues } from '../scalar/arrays.js';
import { hashInputs } from '../scalar/hashes.js';
import { ANY_TYPE, elementOf, plainFunction, wrongArgument } from '../signatures.js';
import { expectSoleKey, withinGroupText } from './distribution.js';

const FIRST_TABLE_SIZE = 64;
const MAX_LOAD = 0.7;

/** Java's `hashCode` for Spark's internal form of a value. Undefined for decimals, bytes and nested values. */
function javaHash(type: DataType, value: Value): number | undefined {
  if (typeof value === 'string') return murmur3(Buffer.from(value), 42);
  if (typeof value === 'boolean') return value ? 1231 : 1237;
  if (typeof value === 'object' || type.kind === 'decimal') return undefined;
  const [bytes] = hashInputs(type, value);
  return bytes.readInt32LE(0) ^ (bytes.length > 4 ? bytes.readInt32LE(4) : 0);
}

/** The bucket that a value has in Spark's hash table, ignoring collisions. The lowest bucket wins a tie. */
function bucketInSpark(type: DataType, value: Value, distinctCount: number): number {
  const hash = javaHash(type, value);
  let size = FIRST_TABLE_SIZE;
  while (distinctCount > Math.floor(MAX_LOAD * size)) size *= 2;
  return hash === undefined ? 0 : murmurFinish(murmurMix(0, hash), 4) & (size - 1);
}

function commonest(values: readonly Value[], type: DataType, tie: 'lowest' | 'highest' | 'any'): Value {
  const counts = new Map<unknown, number>();
  const countOf = (value: Value): number => counts.get(identityOf(value)) ?? 0;
  for (const value of values) counts.set(identityOf(value), countOf(value) + 1);
  const preference = (left: Value, right: Value): number =>
    countOf(left) - countOf(right) ||
    (tie === 'any' && bucketInSpark(type, right, counts.size) - bucketInSpark(type, left, counts.size)) ||
    (tie === 'highest' ? 1 : -1) * compareValues(type, left, right);
  return distinctValues(values).reduce(
    (best, value) => (best === null || preference(value, best) > 0 ? value : best),
    null,
  );
}

export const MODE_FUNCTIONS = [
  rewrittenFunction({
    name: 'mode',
    parameters: ['expr?', 'deterministic?'],
    doc: 'The commonest value that is not NULL. A tie gives any of the tied values, or the lowest if `deterministic` is true. In `mode() WITHIN GROUP (ORDER BY expr)` it gives the first in that order.',
    examples: { 'mode(x) FROM VALUES (1), (2), (2), (7) t(x)': '2' },
    constantArguments: [1],
    isAggregate: true,
    clauses: ['WITHIN GROUP'],
    display: ([value, isDeterministic], _, call) => {
      if (call.withinGroup)
        return `mode()${withinGroupText({ ...call, withinGroup: [{ ...call.withinGroup[0], descending: !call.withinGroup[0].descending }] })}`;
      return isDeterministic === 'true' ? `mode() WITHIN GROUP (ORDER BY ${value} DESC)` : `mode(${value})`;
    },
    rewrite: (make, [value, flag], site) => {
      if (value && (site.withinGroup || site.distinct))
        throw sqlError(
          'INVALID_WITHIN_GROUP_EXPRESSION.WRONG_NUM_ORDERINGS',
          'mode takes its value as an argument or in WITHIN GROUP, and no DISTINCT.',
        );
      if (flag && typeof site.args[1].constant !== 'boolean') throw wrongArgument(site, 1, 'true or false');
      const { term, descending } = value ? { term: value, descending: false } : expectSoleKey(site);
      const tie = descending ? 'highest' : value && !site.args[1]?.constant ? 'any' : 'lowest';
      return make.call('commonest element', make.call('all values', term), make.literal(STRING, tie));
    },
  }),
  plainFunction({
    name: 'commonest element',
    parameters: ['values', 'tie'],
    doc: 'The commonest of `values`. `tie` says which to take if there are several.',
    examples: { 'mode(x, true) FROM VALUES (2), (1) t(x)': '1' },
    takes: [ANY_TYPE, STRING],
    returns: ([values]) => elementOf(values),
    implement:
      ({ returns }) =>
      (values: Value[], tie: 'lowest' | 'highest' | 'any') =>
        commonest(values, returns, tie),
  }),
];
