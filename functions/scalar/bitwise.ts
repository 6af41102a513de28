import { sqlError } from '../../core/errors.js';
import type { Exact } from '../../core/exact.js';
import { add, divideTruncating, negate, remainder, subtract, toExact } from '../../core/exact.js';
import type { DataType } from '../../core/types.js';
import { BIGINT, INT, INTEGRAL_BITS, isIntegral, TINYINT, typeSql } from '../../core/types.js';
import { hexOf } from '../../text/value-text.js';
import { displayAs, infix, inline } from '../bodies.js';
import { widerType } from '../coercion.js';
import type { ScalarFunction } from '../declaration.js';
import { scalarFunction } from '../declaration.js';
import { ANY_INTEGRAL, LIKE_FIRST, oneOf, only, plainFunction } from '../signatures.js';
import { operatorMismatch } from './operand-types.js';

const BITMAP_BITS = 32_768;

function bitsOf(type: DataType): number {
  return isIntegral(type) ? INTEGRAL_BITS[type.kind] : 1;
}

/** JavaScript's bitwise operators on numbers have 32 bits, so larger operands go through BigInt. */
const BIT_OPERATIONS = {
  '&': (left: Exact, right: Exact): Exact =>
    areSmall(left, right) ? Number(left) & Number(right) : toExact(BigInt(left) & BigInt(right)),
  '|': (left: Exact, right: Exact): Exact =>
    areSmall(left, right) ? Number(left) | Number(right) : toExact(BigInt(left) | BigInt(right)),
  '^': (left: Exact, right: Exact): Exact =>
    areSmall(left, right) ? Number(left) ^ Number(right) : toExact(BigInt(left) ^ BigInt(right)),
};

function areSmall(left: Exact, right: Exact): boolean {
  return typeof left === 'number' && typeof right === 'number' && (left | 0) === left && (right | 0) === right;
}

function combination(name: keyof typeof BIT_OPERATIONS, word: string, exampleResult: number): ScalarFunction {
  return scalarFunction({
    name,
    parameters: ['left', 'right'],
    doc: `The bitwise ${word} of two integers.`,
    examples: { [`6 ${name} 3`]: String(exampleResult) },
    display: infix,
    cannotFail: true,
    resolve: (site) => {
      const common = widerType(site.args[0].type, site.args[1].type, site.mode);
      const type = common?.kind === 'void' ? INT : common;
      if (!type || !isIntegral(type)) throw operatorMismatch(site, type);
      return { args: [type, type], returns: type };
    },
    implement: () => BIT_OPERATIONS[name],
  });
}

function shift(
  name: string,
  symbol: string,
  doc: string,
  exampleResult: string,
  move: (value: bigint, by: bigint, bits: number) => bigint,
): ScalarFunction {
  return plainFunction({
    name,
    aliases: [symbol],
    parameters: ['expr', 'numBits'],
    doc: `${doc} \`numBits\` is taken modulo the width of the type.`,
    examples: { [`-8 ${symbol} 1`]: exampleResult },
    takes: [oneOf(INT, BIGINT), INT],
    returns: LIKE_FIRST,
    display: (args, written) => (written === symbol ? infix(args, symbol) : displayAs(name)(args)),
    implement: ({ returns }) => {
      if (returns.kind === 'int') return inline((value, by) => `(${value} ${symbol} ${by}) | 0`);
      return (value: Exact, by: number) => toExact(BigInt.asIntN(64, move(BigInt(value), BigInt(by & 63), 64)));
    },
  });
}

function countOnes(value: bigint): number {
  return value.toString(2).replaceAll('0', '').length;
}

export const BITWISE_FUNCTIONS = [
  combination('&', 'AND', 2),
  combination('|', 'OR', 7),
  combination('^', 'exclusive OR', 5),
  plainFunction({
    name: '~',
    parameters: ['expr'],
    doc: 'An integer with every bit flipped.',
    examples: { '~5': '-6' },
    takes: [ANY_INTEGRAL],
    returns: LIKE_FIRST,
    display: ([value]) => `~${value}`,
    body: (value: Exact) => subtract(-1, value),
  }),
  shift('shiftleft', '<<', 'An integer with its bits moved left.', '-16', (value, by) => value << by),
  shift(
    'shiftright',
    '>>',
    'An integer with its bits moved right, keeping its sign.',
    '-4',
    (value, by) => value >> by,
  ),
  shift(
    'shiftrightunsigned',
    '>>>',
    'An integer with its bits moved right, and zeros moved in.',
    '2147483644',
    (value, by, bits) => BigInt.asUintN(bits, value) >> by,
  ),
  plainFunction({
    name: 'bit_count',
    parameters: ['expr'],
    doc: 'How many bits are set in an integer, taken as a BIGINT.',
    examples: { 'bit_count(7)': '3' },
    takes: [only('an integer or BOOLEAN', (type) => isIntegral(type) || type.kind === 'boolean', INT)],
    returns: INT,
    body: (value: Exact) => countOnes(BigInt.asUintN(64, BigInt(value))),
  }),
  plainFunction({
    name: 'bit_get',
    aliases: ['getbit'],
    parameters: ['expr', 'pos'],
    doc: 'The bit of an integer at `pos`, counted from 0 at the right.',
    examples: { 'bit_get(4, 2)': '1' },
    takes: [ANY_INTEGRAL, INT],
    returns: TINYINT,
    implement:
      ({ args: [{ type }] }) =>
      (value: Exact, position: number) => {
        if (position < 0 || position >= bitsOf(type))
          throw sqlError('INVALID_PARAMETER_VALUE.BIT_POSITION_RANGE', `${typeSql(type)} has no bit ${position}.`);
        return Number((BigInt(value) >> BigInt(position)) & 1n);
      },
  }),
  plainFunction({
    name: 'bitmap_bucket_number',
    parameters: ['expr'],
    doc: 'Which bitmap holds a number, for `bitmap_construct_agg`.',
    examples: { 'bitmap_bucket_number(32769)': '2' },
    takes: [BIGINT],
    returns: BIGINT,
    body: (value: Exact) =>
      value > 0 ? add(divideTruncating(subtract(value, 1), BITMAP_BITS), 1) : divideTruncating(value, BITMAP_BITS),
  }),
  plainFunction({
    name: 'bitmap_bit_position',
    parameters: ['expr'],
    doc: 'Which bit of its bitmap stands for a number.',
    examples: { 'bitmap_bit_position(32769)': '0' },
    takes: [BIGINT],
    returns: BIGINT,
    body: (value: Exact) => remainder(value > 0 ? subtract(value, 1) : negate(value), BITMAP_BITS),
  }),
  plainFunction({
    name: 'bitmap_count',
    parameters: ['bitmap'],
    doc: 'How many bits are set in `bitmap`, a BINARY.',
    examples: { "bitmap_count(X'0F01')": '5' },
    takes: [only('BINARY', (type) => type.kind === 'binary')],
    returns: BIGINT,
    body: (bytes: Uint8Array) => countOnes(BigInt(`0x0${hexOf(bytes)}`)),
  }),
];
