/**
 * Random values. They use the same generators as Spark, so a seed gives the values that Spark gives with one partition.
 */

import { sqlError } from '../../core/errors.js';
import type { Exact } from '../../core/exact.js';
import { checkStringLength } from '../../core/limits.js';
import { MersenneTwister, randomSeed, XorShiftRandom } from '../../core/random.js';
import type { DataType } from '../../core/types.js';
import { BIGINT, DOUBLE, INT, isFloating, isIntegral, isNumeric, STRING } from '../../core/types.js';
import type { Value } from '../../core/values.js';
import { displayAs, ofAllArguments } from '../bodies.js';
import { widestOfKind } from '../coercion.js';
import type { ScalarFunction } from '../declaration.js';
import { rewrittenFunction } from '../declaration.js';
import type { ParameterType, Returns } from '../signatures.js';
import { ANY_ARRAY, LIKE_FIRST, only, plainFunction } from '../signatures.js';

const LETTERS = '0123456789abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ';

const SEED: ParameterType = (site, index) => {
  if (site.args[index].constant === undefined)
    throw sqlError('SEED_EXPRESSION_IS_UNFOLDABLE', `The seed of ${site.name} must be a constant.`);
  return only('INT or BIGINT', ({ kind }) => kind === 'int' || kind === 'bigint', INT)(site, index);
};

/** Adds an optional last parameter, the seed, to `declaration`. A NULL seed is 0. */
function seededFunction(
  declaration: Pick<
    ScalarFunction,
    'name' | 'aliases' | 'parameters' | 'doc' | 'examples' | 'constantArguments' | 'display'
  > &
    Readonly<{ takes: readonly ParameterType[]; returns: Returns }>,
  start: (seed: bigint) => (value: never) => Value,
): ScalarFunction {
  const count = declaration.takes.length;
  return plainFunction({
    ...declaration,
    parameters: [...declaration.parameters, 'seed?'],
    doc: `${declaration.doc} \`seed\` makes it repeatable.`,
    takes: [...declaration.takes, SEED],
    foldedArguments: [count],
    isNondeterministic: true,
    implement: ({ args }) => {
      const next = start(args.length > count ? BigInt((args[count].constant as Exact | null) ?? 0) : randomSeed());
      return ofAllArguments(count, ([value]: never[]) => next(value));
    },
  });
}

function shuffle(elements: readonly Value[], random: MersenneTwister): Value[] {
  const result: Value[] = [];
  for (const [index, element] of elements.entries()) {
    const place = random.nextBelow(index + 1);
    result[index] = result[place];
    result[place] = element;
  }
  return result;
}

export const RANDOM_FUNCTIONS = [
  seededFunction(
    {
      name: 'rand',
      aliases: ['random'],
      parameters: [],
      doc: 'A random number from 0 up to 1.',
      examples: { 'rand(0)': '0.7604953758285915' },
      takes: [],
      returns: DOUBLE,
      display: (args, name) => displayAs(name === 'random' ? 'rand' : name)(args),
    },
    (seed) => {
      const random = new XorShiftRandom(seed);
      return () => random.nextDouble();
    },
  ),
  seededFunction(
    {
      name: 'randn',
      parameters: [],
      doc: 'A random number from the standard normal distribution.',
      examples: { 'randn(0)': '1.6034991609278433' },
      takes: [],
      returns: DOUBLE,
    },
    (seed) => {
      const random = new XorShiftRandom(seed);
      return () => random.nextGaussian();
    },
  ),
  seededFunction(
    {
      name: 'randstr',
      parameters: ['length'],
      doc: 'A string of `length` random letters and digits.',
      examples: { 'randstr(3, 0)': 'ceV' },
      takes: [INT],
      constantArguments: [0],
      returns: STRING,
    },
    (seed) => {
      const random = new XorShiftRandom(seed);
      return (length: number | null) => {
        if (Number(length) < 0)
          throw sqlError('INVALID_PARAMETER_VALUE.LENGTH', 'The length of randstr cannot be negative.');
        const draw = (): number => LETTERS.charCodeAt(Math.abs(random.next(32) % LETTERS.length));
        return Buffer.from(new Uint8Array(checkStringLength(length ?? 0)).map(draw)).toString('latin1');
      };
    },
  ),
  seededFunction(
    {
      name: 'uuid',
      parameters: [],
      doc: 'A random UUID.',
      examples: { 'length(uuid())': '36' },
      takes: [],
      returns: STRING,
    },
    (seed) => {
      const random = new MersenneTwister(seed);
      return () => {
        const words = [
          random.next(),
          (random.next() & ~0xf000) | 0x4000,
          (random.next() & ~(1 << 30)) | (1 << 31),
          random.next(),
        ];
        return words
          .map((word) => (word >>> 0).toString(16).padStart(8, '0'))
          .join('')
          .replace(/(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-');
      };
    },
  ),
  seededFunction(
    {
      name: 'shuffle',
      parameters: ['array'],
      doc: '`array` in random order.',
      examples: { 'array_sort(shuffle(array(1, 2, 3)))': '[1,2,3]' },
      takes: [ANY_ARRAY],
      returns: LIKE_FIRST,
      display: ([array]) => `shuffle(${array})`,
    },
    (seed) => {
      const random = new MersenneTwister(seed);
      return (elements: Value[] | null) => elements && shuffle(elements, random);
    },
  ),
  rewrittenFunction({
    name: 'uniform',
    parameters: ['min', 'max', 'seed?'],
    doc: 'A random number from `min` to `max`, which are constants, and of their type. `seed` makes it repeatable.',
    examples: { 'uniform(10, 20, 0)': '17' },
    constantArguments: [0, 1, 2],
    rewrite: (make, [min, max, ...seed], site) => {
      const types = [0, 1].map((index) => only('a number', isNumeric, DOUBLE)(site, index));
      const type =
        types.find(({ kind }) => kind === 'double') ??
        types.find(isFloating) ??
        types.find(({ kind }, index) => kind === 'decimal' && isIntegral(types[1 - index]));
      const [low, high] = [min, max].map((term) => make.cast(term, DOUBLE));
      return make.cast(
        make.call('+', low, make.call('*', make.call('-', high, low), make.call('rand', ...seed))),
        type ?? (widestOfKind(types, site.mode) as DataType),
      );
    },
  }),
  plainFunction({
    name: 'monotonically_increasing_id',
    parameters: [],
    doc: 'A number that is higher for each row, from 0.',
    examples: { 'monotonically_increasing_id() FROM range(2)': '0\n1' },
    takes: [],
    returns: BIGINT,
    isNondeterministic: true,
    implement: () => {
      let next = 0;
      return () => next++;
    },
  }),
];
