import type { Exact } from '../../core/exact.js';
import { abs, add, MAX_BIGINT, multiply } from '../../core/exact.js';
import { BIGINT, DOUBLE, INT, isFloating, isUnitInterval } from '../../core/types.js';
import type { Value } from '../../core/values.js';
import { displayAs, displayUpperCase, inline } from '../bodies.js';
import { saturate } from '../cast/numbers.js';
import type { RewrittenFunction, ScalarFunction } from '../declaration.js';
import { rewrittenFunction } from '../declaration.js';
import type { ParameterType } from '../signatures.js';
import { expect, LIKE_FIRST, numberOrInterval, plainFunction, typeMismatch } from '../signatures.js';
import { fitInterval } from './intervals.js';
import { resultFitter } from './overflow.js';

/** A function from DOUBLE to DOUBLE. `example` is an argument and its result, separated by a space. */
function ofDouble(
  name: string,
  doc: string,
  example: string,
  body: (value: number) => number | null,
  extra?: Partial<ScalarFunction>,
): ScalarFunction {
  const [argument, result] = example.split(' ');
  const examples = { [`${name}(${argument})`]: result };
  return plainFunction({
    name,
    parameters: ['expr'],
    doc,
    examples,
    takes: [DOUBLE],
    returns: DOUBLE,
    display: displayUpperCase,
    cannotFail: true,
    body,
    ...extra,
  });
}

/** Outside its domain a logarithm is NULL in Spark, and not NaN or minus infinity. */
function logarithm(body: (value: number) => number, limit = 0): (value: number) => number | null {
  return (value) => (value <= limit ? null : body(value));
}

function widthBucket(...args: Exact[]): Value {
  const [value, start, end, buckets] = args.map(Number);
  if (
    buckets <= 0 ||
    args[3] === MAX_BIGINT ||
    Number.isNaN(value) ||
    start === end ||
    !Number.isFinite(start) ||
    !Number.isFinite(end)
  )
    return null;
  if (start < end ? value < start : value > start) return 0;
  if (start < end ? value >= end : value <= end) return add(args[3], 1);
  return add(saturate(Math.trunc((buckets * Math.abs(value - start)) / Math.abs(end - start)), 64), 1);
}

const DOUBLE_OR_INTERVAL: ParameterType = (site, index) =>
  isUnitInterval(site.args[index].type) ? site.args[index].type : expect(site, index, DOUBLE);

function mathConstant(name: string, value: number): RewrittenFunction {
  return rewrittenFunction({
    name,
    parameters: [],
    doc: `The number ${name}.`,
    examples: { [`${name}()`]: String(value) },
    display: displayUpperCase,
    rewrite: (make) => make.literal(DOUBLE, value),
  });
}

export const MATH_FUNCTIONS = [
  plainFunction({
    name: 'abs',
    parameters: ['expr'],
    doc: 'A number or interval without its sign.',
    examples: { 'abs(-1.50)': '1.50' },
    takes: [numberOrInterval],
    returns: LIKE_FIRST,
    cannotFail: (call) => isFloating(call.returns) || call.returns.kind === 'decimal',
    implement: (call) => {
      if (isFloating(call.returns)) return inline((value) => `Math.abs(${value})`);
      const toResult = isUnitInterval(call.returns)
        ? (value: Exact) => fitInterval(call.returns, value)
        : resultFitter(call);
      return (value: Exact) => toResult(abs(value));
    },
  }),
  rewrittenFunction({
    name: 'signum',
    aliases: ['sign'],
    parameters: ['expr'],
    doc: '-1.0, 0.0 or 1.0, by the sign of a number or interval.',
    examples: { 'signum(-7)': '-1.0' },
    display: (args, name) => displayAs(name === 'sign' ? name : 'SIGNUM')(args),
    rewrite: (make, args) => make.call('sign of', ...args),
  }),
  plainFunction({
    name: 'sign of',
    parameters: ['expr'],
    doc: 'The sign of a number or interval.',
    examples: { 'sign(INTERVAL 3 DAYS)': '1.0' },
    takes: [DOUBLE_OR_INTERVAL],
    returns: DOUBLE,
    body: (value: Exact) => Math.sign(Number(value)),
  }),
  mathConstant('e', Math.E),
  mathConstant('pi', Math.PI),
  ofDouble('sqrt', 'The square root, which is NaN for a negative number.', '6.25 2.5', Math.sqrt),
  ofDouble('cbrt', 'The cube root.', '27 3.0', Math.cbrt),
  ofDouble('exp', 'e to the power of `expr`.', '0 1.0', Math.exp),
  ofDouble('expm1', 'e to the power of `expr`, less 1.', '0 0.0', Math.expm1),
  ofDouble('ln', 'The natural logarithm, or NULL for 0 and below.', '1 0.0', logarithm(Math.log), {
    display: undefined,
  }),
  ofDouble('log10', 'The logarithm to base 10.', '1000 3.0', logarithm(Math.log10)),
  ofDouble(
    'log2',
    'The logarithm to base 2.',
    '8 3.0',
    logarithm((value) => Math.log(value) / Math.LN2),
  ),
  ofDouble('log1p', 'The natural logarithm of 1 + `expr`.', '-1 NULL', logarithm(Math.log1p, -1)),
  ofDouble('sin', 'The sine.', '0 0.0', Math.sin),
  ofDouble('cos', 'The cosine.', '0 1.0', Math.cos),
  ofDouble('tan', 'The tangent.', '0 0.0', Math.tan),
  ofDouble('cot', 'The cotangent.', '0 Infinity', (value) => 1 / Math.tan(value)),
  ofDouble('sec', 'The secant.', '0 1.0', (value) => 1 / Math.cos(value)),
  ofDouble('csc', 'The cosecant.', '0 Infinity', (value) => 1 / Math.sin(value)),
  ofDouble('asin', 'The inverse sine.', '2 NaN', Math.asin),
  ofDouble('acos', 'The inverse cosine.', '1 0.0', Math.acos),
  ofDouble('atan', 'The inverse tangent.', '0 0.0', Math.atan),
  ofDouble('sinh', 'The hyperbolic sine.', '0 0.0', Math.sinh),
  ofDouble('cosh', 'The hyperbolic cosine.', '0 1.0', Math.cosh),
  ofDouble('tanh', 'The hyperbolic tangent.', '0 0.0', Math.tanh),
  // Spark uses the textbook formulas, whose last digits differ from those of Math.asinh and its kin.
  ofDouble('asinh', 'The inverse hyperbolic sine.', '0 0.0', (value) =>
    value === Number.NEGATIVE_INFINITY ? value : Math.log(value + Math.sqrt(value * value + 1)),
  ),
  ofDouble('acosh', 'The inverse hyperbolic cosine.', '1 0.0', (value) =>
    Math.log(value + Math.sqrt(value * value - 1)),
  ),
  ofDouble(
    'atanh',
    'The inverse hyperbolic tangent.',
    '0 0.0',
    (value) => 0.5 * (Math.log1p(value) - Math.log1p(-value)),
  ),
  ofDouble('degrees', 'Radians as degrees.', 'pi() 180.0', (value) => value * (180 / Math.PI)),
  ofDouble('radians', 'Degrees as radians.', '180 3.141592653589793', (value) => value * (Math.PI / 180)),
  plainFunction({
    name: 'log',
    parameters: ['base', 'expr'],
    otherForms: [['expr']],
    doc: 'The logarithm of `expr` to `base`, or without one the natural logarithm.',
    examples: { 'log(2, 8)': '3.0', 'log(1)': '0.0' },
    takes: [DOUBLE, DOUBLE],
    returns: DOUBLE,
    display: (args) => `LOG(${args.length === 1 ? 'E(), ' : ''}${args.join(', ')})`,
    body: (...args: number[]) =>
      args.some((arg) => arg <= 0)
        ? null
        : args.length === 1
          ? Math.log(args[0])
          : Math.log(args[1]) / Math.log(args[0]),
  }),
  plainFunction({
    name: 'power',
    aliases: ['pow'],
    parameters: ['base', 'exponent'],
    doc: '`base` to the power of `exponent`.',
    examples: { 'power(2, 10)': '1024.0' },
    takes: [DOUBLE, DOUBLE],
    returns: DOUBLE,
    display: (args, name) => displayAs(name === 'pow' ? name : 'POWER')(args),
    cannotFail: true,
    body: (base: number, exponent: number) => base ** exponent,
  }),
  plainFunction({
    name: 'atan2',
    parameters: ['y', 'x'],
    doc: 'The angle of the point (`x`, `y`) from the positive x-axis, in radians.',
    examples: { 'atan2(0, -1)': '3.141592653589793' },
    takes: [DOUBLE, DOUBLE],
    returns: DOUBLE,
    display: displayUpperCase,
    body: (y: number, x: number) => Math.atan2(y + 0, x + 0),
  }),
  plainFunction({
    name: 'hypot',
    parameters: ['x', 'y'],
    doc: 'The length of the hypotenuse of a right triangle whose other sides are `x` and `y`.',
    examples: { 'hypot(3, 4)': '5.0' },
    takes: [DOUBLE, DOUBLE],
    returns: DOUBLE,
    display: displayUpperCase,
    body: (x: number, y: number) =>
      x * x + y * y > 1e-290 && x * x + y * y < 1e290 ? Math.sqrt(x * x + y * y) : Math.hypot(x, y),
  }),
  plainFunction({
    name: 'factorial',
    parameters: ['n'],
    doc: 'The factorial of 0 to 20, and NULL for other numbers.',
    examples: { 'factorial(20)': '2432902008176640000' },
    takes: [INT],
    returns: BIGINT,
    body: (count: number) =>
      count < 0 || count > 20
        ? null
        : Array.from({ length: count }, (_, index): Exact => index + 1).reduce(multiply, 1),
  }),
  plainFunction({
    name: 'width_bucket',
    parameters: ['value', 'min', 'max', 'numBuckets'],
    doc: 'Which of `numBuckets` equal buckets from `min` to `max` holds `value`, from 1. It is 0 before the first, and `numBuckets` + 1 after the last.',
    examples: { 'width_bucket(5.3, 0, 10, 5)': '3' },
    takes: [DOUBLE_OR_INTERVAL, DOUBLE_OR_INTERVAL, DOUBLE_OR_INTERVAL, BIGINT],
    returns: (types, site) => {
      if (types.slice(1, 3).some(({ kind }) => kind !== types[0].kind))
        throw typeMismatch(site, 'DATA_DIFF_TYPES', 'its first three arguments must be of one kind');
      return BIGINT;
    },
    body: widthBucket,
  }),
];
