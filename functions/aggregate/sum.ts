/** `sum` and `avg`, with Spark's result types. */

import { boundedDecimal, powerOfTen } from '../../core/decimal.js';
import { divideHalfUp, type Exact, fitsBits, multiply } from '../../core/exact.js';
import { intervalBits } from '../../core/intervals.js';
import { BIGINT, type DecimalType, DOUBLE, INT, isFloating, isUnitInterval } from '../../core/types.js';
import { tryVariant } from '../bodies.js';
import type { RewrittenFunction, TypedCall } from '../declaration.js';
import { aggregateFunction, rewrittenFunction, scalarFunction } from '../declaration.js';
import { fitInterval } from '../scalar/intervals.js';
import { resultFitter } from '../scalar/overflow.js';
import type { TypeRule } from '../signatures.js';
import { numberOrInterval, typesOf } from '../signatures.js';
import { DoubleSum, EXACT_SUM_STATE, ExactSum } from './sum-accumulators.js';

const SUM_EXTRA_DIGITS = 10;
const AVERAGE_EXTRA_DIGITS = 4;

const SUMMED: TypeRule = (site, index) =>
  site.args[index].type.kind === 'timestamp' ? DOUBLE : numberOrInterval(site, index);

function totalFitter(call: TypedCall): (total: Exact) => Exact | null {
  const { returns, mode } = call;
  if (isUnitInterval(returns))
    return (total) => (mode === 'try' && !fitsBits(total, intervalBits(returns)) ? null : fitInterval(returns, total));
  return resultFitter(call);
}

function tryAggregate(name: string, examples: Record<string, string>): RewrittenFunction {
  return { ...tryVariant({ name, parameters: ['expr'] }, examples), isAggregate: true };
}

export const SUM_FUNCTIONS = [
  tryAggregate('sum', { 'try_sum(x) FROM VALUES (9223372036854775807), (1) t(x)': 'NULL' }),
  tryAggregate('avg', { 'try_avg(x) FROM VALUES (INTERVAL 2147483647 MONTHS), (INTERVAL 1 MONTH) t(x)': 'NULL' }),
  aggregateFunction({
    name: 'sum',
    parameters: ['expr'],
    doc: 'The sum of the values that are not NULL, or NULL if there are none. Exact for integers and decimals.',
    examples: {
      'sum(x) FROM VALUES (9007199254740991), (2), (NULL) t(x)': '9007199254740993',
      'sum(x) FROM VALUES (0.1), (0.2) t(x)': '0.3',
    },
    resolve: (site) => {
      const type = SUMMED(site, 0);
      if (isUnitInterval(type)) return { args: [type], returns: type };
      if (isFloating(type)) return { args: [DOUBLE], returns: DOUBLE };
      return {
        args: [type],
        returns: type.kind === 'decimal' ? boundedDecimal(type.precision + SUM_EXTRA_DIGITS, type.scale) : BIGINT,
      };
    },
    stateTypes: (returns) => (isFloating(returns) ? [DOUBLE] : EXACT_SUM_STATE),
    accumulator: (call, allocator) =>
      isFloating(call.returns) ? new DoubleSum(allocator) : new ExactSum(allocator, call.returns, totalFitter(call)),
  }),
  // As a sum over a count, an average shares its work with any sum or count of the same values.
  rewrittenFunction({
    name: 'avg',
    aliases: ['mean'],
    parameters: ['expr'],
    isAggregate: true,
    doc: 'The mean of the values that are not NULL, or NULL if there are none.',
    examples: {
      'avg(x) FROM VALUES (1), (2), (NULL) t(x)': '1.5',
      'avg(x) FROM VALUES (1.0), (1.0), (2.0) t(x)': '1.33333',
    },
    rewrite: (make, [argument], site) => {
      const type = SUMMED(site, 0);
      // Spark averages integers as DOUBLE. The narrow ones are summed exactly here, but a sum of BIGINTs could overflow.
      const value = make.cast(argument, type.kind === 'bigint' ? DOUBLE : type);
      const [sum, count] = [make.call('sum', value), make.call('count', value)];
      return type.kind === 'decimal'
        ? make.call('decimal mean', sum, count, make.literal(INT, type.precision))
        : make.call('/', sum, count);
    },
  }),
  scalarFunction({
    name: 'decimal mean',
    parameters: ['sum', 'count', 'precision'],
    doc: 'A `sum` of decimals divided by their `count`. `precision` is that of the summed values.',
    examples: { 'avg(x) FROM VALUES (0.01), (0.02) t(x)': '0.015000' },
    resolve: (site) => {
      const { scale } = site.args[0].type as DecimalType;
      return {
        args: typesOf(site),
        returns: boundedDecimal(Number(site.args[2].constant) + AVERAGE_EXTRA_DIGITS, scale + AVERAGE_EXTRA_DIGITS),
      };
    },
    implement: (call) => {
      const factor = powerOfTen((call.returns as DecimalType).scale - (call.args[0].type as DecimalType).scale);
      const toResult = resultFitter(call);
      return (sum: Exact, count: Exact) => toResult(divideHalfUp(multiply(sum, factor), count));
    },
  }),
];
