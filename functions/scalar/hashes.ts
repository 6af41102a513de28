/** Hashes and digests. `hash` and `xxhash64` must equal Spark's, so a value is hashed as the same bytes as in Spark. */

import { createHash } from 'node:crypto';
import type { Exact } from '../../core/exact.js';
import { toExact } from '../../core/exact.js';
import { crc32, murmur3, xxHash64 } from '../../core/hashes.js';
import type { CalendarInterval } from '../../core/intervals.js';
import type { DataType } from '../../core/types.js';
import { BIGINT, BINARY, childTypes, containsMap, INT, STRING } from '../../core/types.js';
import { asBuffer } from '../../core/utf8.js';
import type { Value } from '../../core/values.js';
import { ofAllArguments } from '../bodies.js';
import type { ScalarFunction } from '../declaration.js';
import { plainFunction, type TypeRule, typeMismatch } from '../signatures.js';

const SEED = 42;
const MAX_LONG_DIGITS = 18;

function makeBytes(length: number, write: (bytes: Buffer) => void): Buffer {
  const bytes = Buffer.alloc(length);
  write(bytes);
  return bytes;
}

/** Java's `BigInteger.toByteArray`: as few bytes as hold the number and its sign. */
function twosComplement(value: bigint): Buffer {
  const length = ((value < 0n ? ~value : value).toString(2).replace(/^0$/, '').length >> 3) + 1;
  return Buffer.from(
    BigInt.asUintN(8 * length, value)
      .toString(16)
      .padStart(2 * length, '0'),
    'hex',
  );
}

/**
 * The byte strings that Spark hashes for a value, in order. Each one's hash is the seed for the next, and NULL adds
 * none.
 */
export function hashInputs(type: DataType, value: Value): Iterable<Buffer> {
  if (value === null) return [];
  switch (type.kind) {
    case 'string':
      return [Buffer.from(value as string)];
    case 'int':
    case 'date':
    case 'boolean':
    case 'tinyint':
    case 'smallint':
    case 'year_month':
      return [makeBytes(4, (bytes) => bytes.writeInt32LE(Number(value)))];
    case 'bigint':
    case 'timestamp':
    case 'timestamp_ntz':
    case 'day_time':
      return [longBytes(value as Exact)];
    case 'decimal':
      return [type.precision > MAX_LONG_DIGITS ? twosComplement(BigInt(value as Exact)) : longBytes(value as Exact)];
    case 'float':
      return [makeBytes(4, (bytes) => bytes.writeFloatLE(Number(value) + 0))];
    case 'double':
      return [makeBytes(8, (bytes) => bytes.writeDoubleLE(Number(value) + 0))];
    case 'binary':
      return [asBuffer(value as Uint8Array)];
    case 'interval': {
      const [months, , micros] = value as CalendarInterval;
      return [...hashInputs(BIGINT, micros), ...hashInputs(INT, months)];
    }
    case 'array':
    case 'map':
    case 'struct':
      return hashInputsOfChildren(type, value as readonly Value[]);
    case 'void':
      return [];
  }
}

function longBytes(value: Exact): Buffer {
  return makeBytes(8, (bytes) => bytes.writeBigInt64LE(BigInt(value)));
}

function* hashInputsOfChildren(type: DataType, values: readonly Value[]): Generator<Buffer> {
  const parts = childTypes(type);
  for (const [index, value] of values.entries()) yield* hashInputs(parts[type.kind === 'struct' ? index : 0], value);
}

const HASHABLE: TypeRule = (site, index) => {
  if (containsMap(site.args[index].type)) throw typeMismatch(site, 'HASH_MAP_TYPE', 'equal maps may hash differently');
  return site.args[index].type;
};

function valueHash<T extends Exact>(
  name: string,
  returns: DataType,
  exampleResult: string,
  seed: T,
  hash: (bytes: Buffer, seed: T) => T,
): ScalarFunction {
  return plainFunction({
    name,
    parameters: ['expr', '...exprs'],
    doc: `Spark's ${name === 'hash' ? '32-bit Murmur3' : '64-bit xxHash'} hash of the arguments.`,
    examples: { [`${name}('Spark', array(123), 2)`]: exampleResult },
    takes: [HASHABLE, HASHABLE],
    returns,
    implement: ({ args }) =>
      ofAllArguments(args.length, (values: Value[]) => {
        let result = seed;
        for (const [index, value] of values.entries())
          for (const input of hashInputs(args[index].type, value)) result = hash(input, result);
        return typeof result === 'bigint' ? toExact(result) : result;
      }),
  });
}

function digest(algorithm: string, bytes: Uint8Array): string {
  return createHash(algorithm).update(bytes).digest('hex');
}

export const HASH_FUNCTIONS = [
  valueHash<number>('hash', INT, '-1321691492', SEED, murmur3),
  valueHash<bigint>('xxhash64', BIGINT, '5602566077635097486', BigInt(SEED), xxHash64),
  plainFunction({
    name: 'crc32',
    parameters: ['expr'],
    doc: 'The CRC-32 checksum.',
    examples: { "crc32('abc')": '891568578' },
    takes: [BINARY],
    returns: BIGINT,
    body: crc32,
  }),
  plainFunction({
    name: 'md5',
    parameters: ['expr'],
    doc: 'The MD5 digest, in hexadecimal.',
    examples: { "md5('abc')": '900150983cd24fb0d6963f7d28e17f72' },
    takes: [BINARY],
    returns: STRING,
    body: (bytes: Uint8Array) => digest('md5', bytes),
  }),
  plainFunction({
    name: 'sha1',
    aliases: ['sha'],
    parameters: ['expr'],
    doc: 'The SHA-1 digest, in hexadecimal.',
    examples: { "sha1('abc')": 'a9993e364706816aba3e25717850c26c9cd0d89d' },
    takes: [BINARY],
    returns: STRING,
    body: (bytes: Uint8Array) => digest('sha1', bytes),
  }),
  plainFunction({
    name: 'sha2',
    parameters: ['expr', 'numBits'],
    doc: 'The SHA-2 digest, in hexadecimal. `numBits` is 224, 256, 384 or 512, or 0 for 256. Any other number gives NULL.',
    examples: { "left(sha2('abc', 256), 16)": 'ba7816bf8f01cfea' },
    takes: [BINARY, INT],
    returns: STRING,
    body: (bytes: Uint8Array, bits: number) =>
      [0, 224, 256, 384, 512].includes(bits) ? digest(`sha${bits || 256}`, bytes) : null,
  }),
];
