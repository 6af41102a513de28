/**
 * Arithmetic on numbers. `operators.ts` picks these functions when neither operand is a date, timestamp or interval.
 *
 * Integers and decimals are exact. Their common case runs on doubles in the generated loop, and a row whose result may
 * be inexact or out of range falls back to a body that uses BigInt.
 */

import { adjustedDecimal, boundedDecimal, powerOfTen, rescale } from '../../core/decimal.js';
import {
  add,
  divideHalfUp,
  divideTruncating,
  type Exact,
  multiply,
  negate,
  remainder,
  subtract,
} from '../../core/exact.js';
import {
  BIGINT,
  type DataType,
  type DecimalType,
  DOUBLE,
  isFloating,
  isIntegral,
  isUnitInterval,
  MAX_PRECISION,
} from '../../core/types.js';
import { failOrNull, infix, inline, withShortcut } from '../bodies.js';
import { widerOfKind } from '../coercion.js';
import type { ScalarFunction } from '../declaration.js';
import { type CallSite, type Implementation, type Resolver, scalarFunction, type TypedCall } from '../declaration.js';
import { expectNumber, typesOf } from '../signatures.js';
import { decimalOperands, expectCommonOperandType, operatorMismatch } from './operand-types.js';
import { fitsResult, resultFitter } from './overflow.js';

/** Spark's result type for an operator on decimals. `toType` caps the exact precision and scale to 38 digits. */
type DecimalRule = (left: DecimalType, right: DecimalType, toType: typeof adjustedDecimal) => DataType;

const quotientType: DecimalRule = (left, right, toType) => {
  const [whole, scale] = [wholeDigits(left) + right.scale, Math.max(6, left.scale + right.precision + 1)];
  if (toType === adjustedDecimal) return toType(whole + scale, scale);
  // Without allowPrecisionLoss, Spark takes the digits beyond 38 about equally from both sides of the point.
  const excess = Math.min(whole, MAX_PRECISION) + Math.min(scale, MAX_PRECISION) - MAX_PRECISION;
  return excess > 0
    ? toType(MAX_PRECISION, Math.min(scale, MAX_PRECISION) - (excess >> 1) - 1)
    : toType(whole + scale, scale);
};

const wholeDigits = (type: DecimalType): number => type.precision - type.scale;
const scaleOf = (type: DataType): number => (type.kind === 'decimal' ? type.scale : 0);

/** A resolver for a binary operator. `otherwise` picks the type of operands that are not decimals. */
function arithmetic(
  decimalResult: DecimalRule,
  otherwise: (common: DataType, site: CallSite) => DataType = (common) => common,
): Resolver {
  return (site) => {
    const decimals = decimalOperands(site);
    if (decimals)
      return {
        args: decimals,
        returns: decimalResult(...decimals, site.settings?.allowPrecisionLoss ? adjustedDecimal : boundedDecimal),
      };
    const type = otherwise(expectCommonOperandType(site), site);
    return { args: [type, type], returns: type };
  };
}

const additiveTypes = arithmetic((left, right, toType) => {
  const scale = Math.max(left.scale, right.scale);
  return toType(Math.max(wholeDigits(left), wholeDigits(right)) + scale + 1, scale);
});

function floating(call: TypedCall, operator: string): Implementation {
  return inline((left, right) =>
    call.returns.kind === 'float' ? `Math.fround(${left} ${operator} ${right})` : `${left} ${operator} ${right}`,
  );
}

/** `combine` over operands brought to the larger of their scales. */
function atCommonScale(
  call: TypedCall,
  combine: (left: Exact, right: Exact) => Exact,
): (left: Exact, right: Exact) => Exact {
  const [first, second] = typesOf(call).map(scaleOf);
  const scale = Math.max(first, second);
  return (left, right) => combine(rescale(left, first, scale), rescale(right, second, scale));
}

function additive(
  operator: '+' | '-',
  combine: (left: Exact, right: Exact) => Exact,
): (call: TypedCall) => Implementation {
  return (call) => {
    if (isFloating(call.returns)) return floating(call, operator);
    const scales = typesOf(call).map(scaleOf);
    const scale = Math.max(...scales);
    const [toResult, exactly] = [resultFitter(call), atCommonScale(call, combine)];
    const body = (left: Exact, right: Exact): Exact | null =>
      toResult(rescale(exactly(left, right), scale, scaleOf(call.returns)));
    if (scale !== scaleOf(call.returns)) return body;
    // An operand times a power of ten is even, so a double holds it exactly up to 2^54. Beyond that the result is too
    // large to pass the shortcut's check.
    const compute = (args: readonly string[], bind: (value: unknown) => string): string =>
      args
        .map((arg, index) =>
          scales[index] === scale ? arg : `${arg} * ${bind(Number(powerOfTen(scale - scales[index])))}`,
        )
        .join(` ${operator} `);
    return withShortcut({ compute, ...fitsResult(call) }, body);
  };
}

function failDivisionByZero({ mode, name }: TypedCall): null {
  const condition = name === '%' || name === 'pmod' ? 'REMAINDER_BY_ZERO' : 'DIVIDE_BY_ZERO';
  return failOrNull(mode, condition, () => 'Division by zero. To get NULL instead, use try_divide or try_mod.');
}

const remainderTypes = arithmetic((left, right, toType) => {
  const scale = Math.max(left.scale, right.scale);
  return toType(Math.min(wholeDigits(left), wholeDigits(right)) + scale, scale);
});

/** A `cannotFail` for functions whose only error is overflow, which needs ANSI mode and an exact type. */
export const failsOnlyByOverflow: ScalarFunction['cannotFail'] = ({ mode, returns }) =>
  mode !== 'ansi' || isFloating(returns);

export const ARITHMETIC_FUNCTIONS = [
  scalarFunction({
    name: 'numeric +',
    parameters: ['left', 'right'],
    doc: 'The sum of two numbers.',
    examples: { '9007199254740992 + 1': '9007199254740993' },
    display: (args) => infix(args, '+'),
    resolve: additiveTypes,
    cannotFail: failsOnlyByOverflow,
    implement: additive('+', add),
  }),
  scalarFunction({
    name: 'numeric -',
    parameters: ['left', 'right'],
    doc: 'The difference of two numbers.',
    examples: { '1 - 0.25': '0.75' },
    display: (args) => infix(args, '-'),
    resolve: additiveTypes,
    cannotFail: failsOnlyByOverflow,
    implement: additive('-', subtract),
  }),
  scalarFunction({
    name: 'numeric *',
    parameters: ['left', 'right'],
    doc: 'The product of two numbers.',
    examples: { '1.5 * 1.5': '2.25', '4294967296 * 4194305': '18014402804449280' },
    display: (args) => infix(args, '*'),
    cannotFail: failsOnlyByOverflow,
    resolve: arithmetic((left, right, toType) =>
      toType(left.precision + right.precision + 1, left.scale + right.scale),
    ),
    implement: (call) => {
      if (isFloating(call.returns)) return floating(call, '*');
      const scale = scaleOf(call.args[0].type) + scaleOf(call.args[1].type);
      const toResult = resultFitter(call);
      const body = (left: Exact, right: Exact): Exact | null =>
        toResult(rescale(multiply(left, right), scale, scaleOf(call.returns)));
      return scale === scaleOf(call.returns)
        ? withShortcut({ compute: (args) => args.join(' * '), ...fitsResult(call) }, body)
        : body;
    },
  }),
  scalarFunction({
    name: 'numeric /',
    parameters: ['dividend', 'divisor'],
    doc: 'The quotient of two numbers.',
    examples: { '7 / 2': '3.5', '2.0 / 3': '0.666667' },
    display: (args) => infix(args, '/'),
    resolve: arithmetic(quotientType, () => DOUBLE),
    implement: (call) => {
      if (call.returns.kind !== 'decimal')
        return (left: number, right: number) => (right === 0 ? failDivisionByZero(call) : left / right);
      const shift = call.returns.scale - scaleOf(call.args[0].type) + scaleOf(call.args[1].type);
      const [up, down] = [powerOfTen(Math.max(shift, 0)), powerOfTen(Math.max(-shift, 0))];
      const toResult = resultFitter(call);
      return (left: Exact, right: Exact) =>
        right === 0 ? failDivisionByZero(call) : toResult(divideHalfUp(multiply(left, up), multiply(right, down)));
    },
  }),
  scalarFunction({
    name: '%',
    aliases: ['mod'],
    parameters: ['dividend', 'divisor'],
    doc: 'The remainder of a division, with the sign of `dividend`.',
    examples: { '-7 % 3': '-1', 'mod(5.5, 2)': '1.5' },
    display: (args, name) => (name === '%' ? infix(args, name) : `mod(${args.join(', ')})`),
    resolve: remainderTypes,
    implement: (call) => {
      if (isFloating(call.returns))
        return (left: number, right: number) => (right === 0 ? failDivisionByZero(call) : left % right);
      const exactly = atCommonScale(call, remainder);
      const body = (left: Exact, right: Exact): Exact | null =>
        right === 0 ? failDivisionByZero(call) : exactly(left, right);
      if (!isIntegral(call.returns)) return body;
      // Each step is exact for safe integers, and far quicker than the % of doubles. A zero divisor gives NaN.
      return withShortcut(
        { compute: ([left, right]) => `${left} - Math.trunc(${left} / ${right}) * ${right}`, ...fitsResult(call) },
        body,
      );
    },
  }),
  scalarFunction({
    name: 'pmod',
    parameters: ['dividend', 'divisor'],
    doc: 'The remainder of a division, which is not negative if `divisor` is positive.',
    examples: { 'pmod(-7, 3)': '2' },
    resolve: remainderTypes,
    implement: (call) => {
      const round = call.returns.kind === 'float' ? Math.fround : Number;
      if (isFloating(call.returns))
        return (left: number, right: number) =>
          right === 0
            ? failDivisionByZero(call)
            : left % right < 0
              ? round((left % right) + right) % right
              : left % right;
      const toResult = resultFitter(call);
      const exactly = atCommonScale(call, (left, right) => {
        const rest = remainder(left, right);
        return rest < 0 ? remainder(add(rest, right), right) : rest;
      });
      return (left: Exact, right: Exact) => (right === 0 ? failDivisionByZero(call) : toResult(exactly(left, right)));
    },
  }),
  scalarFunction({
    name: 'div',
    parameters: ['dividend', 'divisor'],
    doc: 'The whole part of a quotient of integers, decimals or intervals, as a BIGINT.',
    examples: { '-7 div 2': '-3', 'INTERVAL 1 DAY div INTERVAL 5 HOURS': '4' },
    display: infix,
    resolve: (site) => {
      const [left, right] = typesOf(site);
      const common = widerOfKind(left, right, site.mode);
      if (common && isUnitInterval(common)) return { args: [common, common], returns: BIGINT };
      return arithmetic(
        () => BIGINT,
        (type) => {
          if (!isIntegral(type) && common?.kind !== 'void') throw operatorMismatch(site, type);
          return BIGINT;
        },
      )(site);
    },
    implement: (call) => {
      const [toResult, exactly] = [resultFitter(call), atCommonScale(call, divideTruncating)];
      return (left: Exact, right: Exact) => (right === 0 ? failDivisionByZero(call) : toResult(exactly(left, right)));
    },
  }),
  scalarFunction({
    name: 'numeric negative',
    parameters: ['expr'],
    doc: 'A number with the opposite sign.',
    examples: { '-(1.50)': '-1.50' },
    display: ([operand]) => `(- ${operand})`,
    cannotFail: failsOnlyByOverflow,
    resolve: (site) => ({ args: [expectNumber(site, 0)], returns: expectNumber(site, 0) }),
    implement: (call) => {
      if (isFloating(call.returns)) return inline((value) => `-${value}`);
      const toResult = resultFitter(call);
      return withShortcut({ compute: ([value]) => `0 - ${value}`, ...fitsResult(call) }, (value: Exact) =>
        toResult(negate(value)),
      );
    },
  }),
];
