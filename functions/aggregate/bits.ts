/**
 * Aggregates whose state is a fixed number of bytes for each group, and merges byte by byte: the bitwise aggregates,
 * the bitmaps and HyperLogLog.
 */

import type { Allocator } from '../../columnar/memory.js';
import { grow } from '../../columnar/memory.js';
import { valueAt } from '../../columnar/value-at.js';
import type { Column } from '../../columnar/vector.js';
import { flatColumn, NO_BYTES, positionsOf } from '../../columnar/vector.js';
import { VectorBuilder } from '../../columnar/vector-builder.js';
import { sqlError } from '../../core/errors.js';
import type { Exact } from '../../core/exact.js';
import { divideFloor, floorModulo, toExact } from '../../core/exact.js';
import { xxHash64 } from '../../core/hashes.js';
import type { DataType } from '../../core/types.js';
import { BIGINT, BINARY, DOUBLE } from '../../core/types.js';
import { asBuffer } from '../../core/utf8.js';
import type { Value } from '../../core/values.js';
import type { Accumulator, AggregateFunction, CallSite, FunctionDeclaration, TypedCall } from '../declaration.js';
import { aggregateFunction, rewrittenFunction } from '../declaration.js';
import { hashInputs } from '../scalar/hashes.js';
import { ANY_INTEGRAL, ANY_TYPE, LIKE_FIRST, only, takes } from '../signatures.js';

const BITMAP_BYTES = 4096;
const HASH_SEED = 42n;
const MAX_REGISTER_BITS = 24;

type ByteState = Readonly<{
  size: number;
  /** What every byte starts as. */
  fill?: number;
  add(state: Uint8Array, value: never): void;
  /** Combines a byte of one state with that of another. */
  combine(own: number, other: number): number;
  finish(state: Uint8Array): Value;
}>;

class ByteAccumulator implements Accumulator {
  private bytes = NO_BYTES;

  constructor(
    private readonly rules: ByteState,
    private readonly call: TypedCall,
    private readonly allocator: Allocator,
  ) {}

  resize(groupCount: number): void {
    this.bytes = grow(this.allocator, this.bytes, groupCount * this.rules.size, this.rules.fill ?? 0);
  }

  update(groups: Int32Array, [column]: readonly Column[], start: number, end: number): void {
    const positions = positionsOf(column, end);
    for (let row = start; row < end; row++) {
      const value = valueAt(this.call.args[0].type, column.vector, positions[row]);
      if (value !== null) this.rules.add(this.stateOf(groups[row]), value as never);
    }
  }

  merge(groups: Int32Array, [states]: readonly Column[], start: number, end: number): void {
    const { offsets, bytes } = states.vector;
    const positions = positionsOf(states, end);
    for (let row = start; row < end; row++) {
      const state = this.stateOf(groups[row]);
      for (let at = 0; at < state.length; at++)
        state[at] = this.rules.combine(state[at], bytes[offsets[positions[row]] + at]);
    }
  }

  copy(from: number, to: number): void {
    this.stateOf(to).set(this.stateOf(from));
  }

  states(groupCount: number): Column[] {
    return [this.column(BINARY, groupCount, (state) => state)];
  }

  finish(groupCount: number): Column {
    return this.column(this.call.returns, groupCount, this.rules.finish);
  }

  private column(type: DataType, groupCount: number, valueIn: (state: Uint8Array) => Value): Column {
    const builder = new VectorBuilder(type, this.allocator);
    for (let group = 0; group < groupCount; group++) builder.appendValue(valueIn(this.stateOf(group)));
    return flatColumn(builder.view());
  }

  private stateOf(group: number): Uint8Array {
    return this.bytes.subarray(group * this.rules.size, (group + 1) * this.rules.size);
  }
}

function byteAggregate(
  declaration: Pick<AggregateFunction, 'name' | 'parameters' | 'doc' | 'examples' | 'resolve'> &
    Partial<AggregateFunction>,
  rulesFor: (call: TypedCall) => ByteState,
): AggregateFunction {
  return aggregateFunction({
    stateTypes: () => [BINARY],
    accumulator: (call, allocator) => new ByteAccumulator(rulesFor(call), call, allocator),
    ...declaration,
  });
}

const COMBINATIONS = {
  and: (a: number, b: number) => a & b,
  or: (a: number, b: number) => a | b,
  xor: (a: number, b: number) => a ^ b,
};

/**
 * `bit_and`, `bit_or` or `bit_xor`. The state cannot tell no values from the identity, so the public function wraps an
 * internal aggregate, and gives NULL where the count is 0.
 */
function bitFold(word: keyof typeof COMBINATIONS, exampleResult: number): FunctionDeclaration[] {
  const combine = COMBINATIONS[word];
  const declaration = {
    doc: `The bitwise ${word.toUpperCase()} of the integers that are not NULL.`,
    examples: { [`bit_${word}(x) FROM VALUES (6), (3) t(x)`]: String(exampleResult) },
  };
  return [
    byteAggregate(
      { ...declaration, name: `folded ${word}`, parameters: ['expr'], resolve: takes([ANY_INTEGRAL], LIKE_FIRST) },
      () => ({
        size: 8,
        fill: word === 'and' ? 0xff : 0,
        add(state, value: Exact) {
          let rest = value;
          for (let at = 0; at < 8; at++, rest = divideFloor(rest, 256))
            state[at] = combine(state[at], floorModulo(rest, 256));
        },
        combine,
        finish: (state) => toExact(asBuffer(state).readBigInt64LE()),
      }),
    ),
    rewrittenFunction({
      ...declaration,
      name: `bit_${word}`,
      parameters: ['expr'],
      isAggregate: true,
      rewrite: (make, [value]) =>
        make.call(
          'when',
          make.call('>', make.call('count', value), make.literal(BIGINT, 0)),
          make.call(`folded ${word}`, value),
        ),
    }),
  ];
}

function bitmapFold(word: 'and' | 'or', exampleResult: number): AggregateFunction {
  const combine = COMBINATIONS[word];
  return byteAggregate(
    {
      name: `bitmap_${word}_agg`,
      parameters: ['bitmap'],
      doc: `The bitwise ${word.toUpperCase()} of bitmaps.`,
      examples: { [`bitmap_count(bitmap_${word}_agg(x)) FROM VALUES (X'03'), (X'06') t(x)`]: String(exampleResult) },
      resolve: takes([only('BINARY', ({ kind }) => kind === 'binary')], BINARY),
    },
    () => ({
      size: BITMAP_BYTES,
      fill: word === 'and' ? 0xff : 0,
      add: (state, bitmap: Uint8Array) => state.set(state.map((byte, at) => combine(byte, bitmap[at] ?? 0))),
      combine,
      finish: (state) => state,
    }),
  );
}

/** The base-2 logarithm of how many HyperLogLog registers the requested relative standard deviation needs. */
function registerBits({ args }: CallSite): number {
  return Math.ceil((2 * Math.log(1.106 / Number(args[1]?.constant ?? 0.05))) / Math.LN2);
}

/**
 * HyperLogLog with the hash that Spark uses. The estimates equal Spark's, except in the range where Spark corrects them
 * by its empirical bias tables.
 */
function hyperLogLog(call: TypedCall): ByteState {
  const bits = registerBits(call);
  const size = 2 ** bits;
  const alpha = [0.673, 0.697, 0.709][bits - 4] ?? 0.7213 / (1 + 1.079 / size);
  return {
    size,
    add(registers, value: Value) {
      let hash = HASH_SEED;
      for (const input of hashInputs(call.args[0].type, value)) hash = xxHash64(input, hash);
      const digits = BigInt.asUintN(64, hash).toString(2).padStart(64, '0');
      const register = Number.parseInt(digits.slice(0, bits), 2);
      registers[register] = Math.max(registers[register], `${digits}1`.indexOf('1', bits) - bits + 1);
    },
    combine: Math.max,
    finish(registers) {
      const empty = registers.filter((rank) => rank === 0).length;
      const raw = (alpha * size * size) / registers.reduce((sum, rank) => sum + 2 ** -rank, 0);
      return Math.round(empty > 0 && raw <= 2.5 * size ? size * Math.log(size / empty) : raw);
    },
  };
}

export const BIT_AGGREGATE_FUNCTIONS = [
  ...bitFold('and', 2),
  ...bitFold('or', 7),
  ...bitFold('xor', 5),
  bitmapFold('and', 1),
  bitmapFold('or', 3),
  byteAggregate(
    {
      name: 'bitmap_construct_agg',
      parameters: ['bitPosition'],
      doc: 'A bitmap with each `bitPosition` set, as `bitmap_bit_position` gives them.',
      examples: { 'bitmap_count(bitmap_construct_agg(x)) FROM VALUES (0), (9), (9) t(x)': '2' },
      resolve: takes([BIGINT], BINARY),
    },
    () => ({
      size: BITMAP_BYTES,
      add(state, position: Exact) {
        if (position < 0 || position >= 8 * BITMAP_BYTES)
          throw sqlError('INVALID_BITMAP_POSITION', `A bitmap has no bit ${position}.`);
        state[Number(position) >> 3] |= 1 << (Number(position) & 7);
      },
      combine: COMBINATIONS.or,
      finish: (state) => state,
    }),
  ),
  byteAggregate(
    {
      name: 'approx_count_distinct',
      parameters: ['expr', 'relativeSD?'],
      doc: 'An estimate of the number of distinct values. `relativeSD` is its relative standard deviation, by default 0.05.',
      examples: { 'approx_count_distinct(x) FROM VALUES (1), (1), (2) t(x)': '2' },
      constantArguments: [1],
      display: ([value], name) => `${name}(${value})`,
      resolve: takes([ANY_TYPE, DOUBLE], BIGINT),
    },
    (call) => {
      if (!(registerBits(call) >= 4 && registerBits(call) <= MAX_REGISTER_BITS))
        throw sqlError(
          'INVALID_PARAMETER_VALUE',
          'The deviation of approx_count_distinct must be from 0.0003 to 0.39.',
        );
      return hyperLogLog(call);
    },
  ),
];
