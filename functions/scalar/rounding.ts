/**
 * Rounding to a number of decimal places. Integers and decimals are rounded exactly, and doubles by their printed
 * digits.
 */

import type { Rounding } from '../../core/decimal.js';
import { boundedDecimal, decimalToDouble, dropDigits, powerOfTen, rescale } from '../../core/decimal.js';
import { sqlError } from '../../core/errors.js';
import type { Exact } from '../../core/exact.js';
import type { DataType } from '../../core/types.js';
import { BIGINT, DOUBLE, INT, isFloating, MAX_PRECISION } from '../../core/types.js';
import { decimalOfDouble } from '../../text/numbers.js';
import { displayAs } from '../bodies.js';
import { saturate } from '../cast/numbers.js';
import type { FunctionDeclaration, ScalarFunction } from '../declaration.js';
import { rewrittenFunction } from '../declaration.js';
import { constant, expect, expectDecimal, expectNumber, plainFunction } from '../signatures.js';
import { failsOnlyByOverflow } from './arithmetic.js';
import { resultFitter } from './overflow.js';

/** No double has digits further than this from the point. */
const MAX_DOUBLE_PLACES = 400;

/** Spark rounds the digits that a double prints as, so 1.005 gives 1.01 although the double is a little below it. */
function roundDouble(value: number, places: number, rounding: Rounding): number {
  if (!Number.isFinite(value)) return value;
  const factor = places >= 0 ? powerOfTen(places) : undefined;
  if (typeof factor === 'number') {
    const scaled = value * factor;
    const nearest = Math.round(scaled);
    // Away from a half, the error of the multiplication cannot change the outcome.
    if (Math.abs(scaled) < 2 ** 40 && Math.abs(scaled - nearest) < 0.499) return nearest / factor + 0;
  }
  const { unscaled, scale } = decimalOfDouble(value);
  if (scale <= places) return value + 0;
  const rounded = dropDigits(unscaled, scale - places, rounding);
  return places >= 0 ? decimalToDouble(rounded, places) : Number(`${rounded}e${-places}`);
}

function roundedType(type: DataType, places: number): DataType {
  if (type.kind !== 'decimal') return type;
  const wholeDigits = type.precision - type.scale + 1;
  if (places < 0) return boundedDecimal(Math.max(wholeDigits, 1 - places), 0);
  return boundedDecimal(wholeDigits + Math.min(type.scale, places), Math.min(type.scale, places));
}

function roundingFunction(
  name: string,
  rounding: Rounding,
  doc: string,
  examples: Record<string, string>,
): ScalarFunction {
  return plainFunction({
    name,
    parameters: ['expr', 'scale?'],
    doc,
    examples,
    takes: [rounding.startsWith('half') ? expectNumber : expectDecimal, INT],
    defaults: [constant(INT, 0)],
    constantArguments: [1],
    cannotFail: failsOnlyByOverflow,
    returns: ([type], { args }) => roundedType(type, Math.trunc(Number(args[1].constant))),
    implement: (call) => {
      const { type } = call.args[0];
      const limit = isFloating(type) ? MAX_DOUBLE_PLACES : MAX_PRECISION + 1;
      const places = Math.max(-limit, Math.min(limit, Number(call.args[1].constant)));
      if (type.kind === 'double') return (value: number) => roundDouble(value, places, rounding);
      if (type.kind === 'float') return (value: number) => Math.fround(roundDouble(value, places, rounding));
      const scale = type.kind === 'decimal' ? type.scale : 0;
      const kept = Math.min(scale, places);
      const toResult = resultFitter(type.kind === 'decimal' ? { ...call, mode: 'ansi' } : call);
      return (value: Exact) => toResult(rescale(dropDigits(value, scale - kept, rounding), kept, Math.max(kept, 0)));
    },
  });
}

function ceilOrFloor(
  [name, ...aliases]: readonly string[],
  rounding: 'up' | 'down',
  examples: Record<string, string>,
): FunctionDeclaration[] {
  const doc = `The nearest number that is not ${rounding === 'up' ? 'below' : 'above'} \`expr\``;
  const [whole, scaled] = Object.entries(examples).map((example) => Object.fromEntries([example]));
  return [
    rewrittenFunction({
      name,
      aliases,
      parameters: ['expr', 'scale?'],
      doc: `${doc}, with \`scale\` decimal places, by default none.`,
      examples,
      foldedArguments: [1],
      display: (args, written) =>
        displayAs(args.length === 1 && written !== 'ceiling' ? written.toUpperCase() : written)(args),
      rewrite: (make, args, { args: [, places] }) => {
        if (places && (places.type.kind !== 'int' || typeof places.constant !== 'number'))
          throw sqlError('NON_FOLDABLE_ARGUMENT', `The scale of ${name} must be a constant INT.`);
        return make.call(places ? `scaled ${name}` : `whole ${name}`, ...args);
      },
    }),
    roundingFunction(`scaled ${name}`, rounding, `${doc}.`, scaled),
    plainFunction({
      name: `whole ${name}`,
      parameters: ['expr'],
      doc: `${doc}.`,
      examples: whole,
      takes: [
        (site, index) =>
          ['decimal', 'bigint'].includes(site.args[index].type.kind)
            ? site.args[index].type
            : expect(site, index, DOUBLE),
      ],
      returns: ([type]) => (type.kind !== 'decimal' ? BIGINT : type.scale === 0 ? type : roundedType(type, 0)),
      cannotFail: true,
      implement: ({ args: [{ type }] }) =>
        type.kind === 'double'
          ? (value: number) => saturate(rounding === 'up' ? Math.ceil(value) : Math.floor(value), 64)
          : (value: Exact) => dropDigits(value, type.kind === 'decimal' ? type.scale : 0, rounding),
    }),
  ];
}

export const ROUNDING_FUNCTIONS = [
  roundingFunction(
    'round',
    'half up',
    '`expr` rounded to `scale` decimal places, by default none. Halves round away from zero.',
    {
      'round(2.5)': '3',
      'round(1.005D, 2)': '1.01',
      'round(-1250, -2)': '-1300',
    },
  ),
  roundingFunction('bround', 'half even', 'As `round`, but halves round to the even neighbour.', {
    'bround(2.5)': '2',
    'bround(35, -1)': '40',
  }),
  ...ceilOrFloor(['ceil', 'ceiling'], 'up', { 'ceil(-1.5)': '-1', 'ceil(1.21, 1)': '1.3' }),
  ...ceilOrFloor(['floor'], 'down', { 'floor(-1.5D)': '-2', 'floor(129, -1)': '120' }),
  plainFunction({
    name: 'rint',
    parameters: ['expr'],
    doc: 'The nearest whole DOUBLE. Halves round to the even neighbour.',
    examples: { 'rint(2.5)': '2.0' },
    takes: [DOUBLE],
    returns: DOUBLE,
    body: (value: number) => (Math.abs(value % 1) === 0.5 ? 2 * Math.round(value / 2) : Math.round(value)),
  }),
];
