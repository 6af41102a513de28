import { boundedDecimal, decimalToDouble, powerOfTen, rescale } from '../../core/decimal.js';
import { abs, divideFloor, type Exact, negate } from '../../core/exact.js';
import { BIGINT, type DataType, DOUBLE, INT, isFloating, MAX_PRECISION } from '../../core/types.js';
import { decimalOfDouble } from '../../text/numbers.js';
import { displayAs, inline } from '../bodies.js';
import { saturate } from '../cast/numbers.js';
import { type ScalarFunction, scalarFunction } from '../declaration.js';
import { expect, expectNumber, takes } from '../signatures.js';
import { resultFitter } from './overflow.js';

/** No double has digits further than this from the point. */
const MAX_DOUBLE_PLACES = 400;

/** Spark rounds the digits that a double prints as, so 1.005 gives 1.01 although the double is a little below it. */
function roundDouble(value: number, places: number): number {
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
  const rounded = rescale(unscaled, scale, places);
  return places >= 0 ? decimalToDouble(rounded, places) : Number(`${rounded}e${-places}`);
}

function roundedType(type: DataType, places: number): DataType {
  if (type.kind !== 'decimal') return type;
  const wholeDigits = type.precision - type.scale + 1;
  if (places < 0) return boundedDecimal(Math.max(wholeDigits, 1 - places), 0);
  return boundedDecimal(wholeDigits + Math.min(type.scale, places), Math.min(type.scale, places));
}

function wholeNumber(names: readonly string[], up: boolean, examples: Record<string, string>): ScalarFunction {
  return scalarFunction({
    name: names[0],
    aliases: names.slice(1),
    doc: `The nearest whole number that is not ${up ? 'below' : 'above'} the argument.`,
    examples,
    arity: [1, 1],
    display: (args, name) => displayAs(name === 'ceiling' ? name : name.toUpperCase())(args),
    resolve: (site) => {
      const type = expectNumber(site, 0);
      if (type.kind === 'decimal') return { args: [type], returns: type.scale === 0 ? type : roundedType(type, 0) };
      return { args: [type.kind === 'bigint' ? BIGINT : DOUBLE], returns: BIGINT };
    },
    implement: ({ args: [{ type }] }) => {
      if (type.kind === 'double') return (value: number) => saturate(up ? Math.ceil(value) : Math.floor(value), 64);
      const unit = powerOfTen(type.kind === 'decimal' ? type.scale : 0);
      return (value: Exact) => (up ? negate(divideFloor(negate(value), unit)) : divideFloor(value, unit));
    },
  });
}

export const MATH_FUNCTIONS = [
  scalarFunction({
    name: 'abs',
    doc: 'A number without its sign.',
    examples: { 'abs(-1.50)': '1.50' },
    arity: [1, 1],
    resolve: (site) => ({ args: [expectNumber(site, 0)], returns: expectNumber(site, 0) }),
    implement: (call) => {
      if (isFloating(call.returns)) return inline((value) => `Math.abs(${value})`);
      const toResult = resultFitter(call);
      return (value: Exact) => toResult(abs(value));
    },
  }),
  scalarFunction({
    name: 'round',
    doc: 'A number rounded to some decimal places, by default none. Halves round away from zero.',
    examples: { 'round(2.5)': '3', 'round(1.005D, 2)': '1.01', 'round(-1250, -2)': '-1300' },
    arity: [1, 2],
    constantArguments: [1],
    display: ([value, places = '0']) => `round(${value}, ${places})`,
    resolve: (site) => {
      const type = expectNumber(site, 0);
      const args = site.args.length === 1 ? [type] : [type, expect(site, 1, INT)];
      return { args, returns: roundedType(type, Math.trunc(Number(site.args[1]?.constant ?? 0))) };
    },
    implement: (call) => {
      const { type } = call.args[0];
      const limit = isFloating(type) ? MAX_DOUBLE_PLACES : MAX_PRECISION + 1;
      const places = Math.max(-limit, Math.min(limit, Number(call.args[1]?.constant ?? 0)));
      if (type.kind === 'double') return (value: number) => roundDouble(value, places);
      if (type.kind === 'float') return (value: number) => Math.fround(roundDouble(value, places));
      const scale = type.kind === 'decimal' ? type.scale : 0;
      const kept = Math.min(scale, places);
      const toResult = resultFitter(call);
      return (value: Exact) => toResult(rescale(rescale(value, scale, kept), kept, Math.max(kept, 0)));
    },
  }),
  wholeNumber(['ceil', 'ceiling'], true, { 'ceil(-1.5)': '-1', 'ceil(1.2D)': '2' }),
  wholeNumber(['floor'], false, { 'floor(-1.5)': '-2' }),
  scalarFunction({
    name: 'sqrt',
    doc: 'The square root, which is NaN for a negative number.',
    examples: { 'sqrt(6.25)': '2.5' },
    arity: [1, 1],
    display: displayAs('SQRT'),
    resolve: takes([DOUBLE], DOUBLE),
    implement: () => inline((value) => `Math.sqrt(${value})`),
  }),
];
