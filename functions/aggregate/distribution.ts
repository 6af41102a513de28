/**
 * Percentiles and histograms. They need all of a group's values, so each is rewritten to an aggregate that collects the
 * values and an internal scalar function of that array.
 */

import { decimalToDouble, fitDecimal } from '../../core/decimal.js';
import { sqlError } from '../../core/errors.js';
import type { Exact } from '../../core/exact.js';
import { LinearRandom } from '../../core/random.js';
import type { DataType } from '../../core/types.js';
import {
  arrayOf,
  BOOLEAN,
  childTypes,
  containsType,
  DAY_TO_SECOND,
  DOUBLE,
  INT,
  isDatetime,
  isUnitInterval,
  structOf,
  YEAR_TO_MONTH,
} from '../../core/types.js';
import type { Value } from '../../core/values.js';
import { compareDoubles, compareValues } from '../../core/values.js';
import { decimalOfDouble } from '../../text/numbers.js';
import { structTerm } from '../bodies.js';
import { saturate } from '../cast/numbers.js';
import type { CallSite, Clauses, Rewriter, RewrittenFunction, Term, WrittenCall } from '../declaration.js';
import { rewrittenFunction } from '../declaration.js';
import type { TypeRule } from '../signatures.js';
import {
  ANY_INTEGRAL,
  ANY_TYPE,
  constant,
  elementOf,
  numberOrInterval,
  oneOf,
  plainFunction,
  typeMismatch,
} from '../signatures.js';
import { windowSpecError } from './collect.js';

const VALUES = 'FROM VALUES (1), (2), (2), (7) t(x)';
const FRACTIONS = oneOf(DOUBLE, arrayOf(DOUBLE));
/** Spark seeds the choice between equally close bins with this. */
const HISTOGRAM_SEED = 31_183n;

function checkFractions(site: CallSite, index: number): void {
  const fractions = [site.args[index].constant].flat();
  if (fractions.includes(null)) throw typeMismatch(site, 'UNEXPECTED_NULL', 'a percentage cannot be NULL');
  if (!fractions.every((fraction) => Number(fraction) >= 0 && Number(fraction) <= 1))
    throw typeMismatch(site, 'VALUE_OUT_OF_RANGE', 'a percentage must be from 0 to 1');
}

function forFractions(fractions: number | number[], valueAtFraction: (fraction: number) => Value): Value {
  return typeof fractions === 'number' ? valueAtFraction(fractions) : fractions.map(valueAtFraction);
}

/** An array of percentages gives an array of results. */
function shapedLike(fractions: DataType, type: DataType): DataType {
  return fractions.kind === 'array' ? arrayOf(type) : type;
}

/**
 * Sorts the values, and gives access to them by rank from 0. A row that is a struct holds a value and its frequency,
 * and takes up that many ranks.
 */
function sortAsDoubles(
  rows: readonly Value[],
  type: DataType,
): Readonly<{ count: number; at: (position: number) => number }> {
  const valueType = type.kind === 'struct' ? type.fields[0].type : type;
  const toDouble = (value: Value): number =>
    valueType.kind === 'decimal' ? decimalToDouble(value as Exact, valueType.scale) : Number(value);
  if (type.kind !== 'struct') {
    const sorted = Float64Array.from(rows, toDouble).sort();
    return { count: sorted.length, at: (position) => sorted[position] };
  }
  const weighted = (rows as Value[][])
    .filter((row) => !row.includes(null))
    .map(([value, weight]) => [toDouble(value), Number(weight)]);
  if (weighted.some(([, weight]) => weight < 0))
    throw sqlError('NEGATIVE_VALUES_IN_FREQUENCY_EXPRESSION', 'A frequency cannot be negative.');
  let count = 0;
  const ends = weighted.sort(([left], [right]) => compareDoubles(left, right)).map(([, weight]) => (count += weight));
  return { count, at: (position) => weighted[ends.findIndex((end) => end > position)][0] };
}

function percentile(
  make: Rewriter,
  site: CallSite,
  [value, fractions, weight]: readonly Term[],
  isDiscrete = false,
  descending = false,
): Term {
  const number = make.cast(value, numberOrInterval({ ...site, args: [value] }, 0));
  const rows = make.call(
    'all values',
    weight ? structTerm(make, number, make.cast(weight, ANY_INTEGRAL(site, 2))) : number,
  );
  return make.call(
    'percentile of',
    rows,
    fractions,
    make.literal(BOOLEAN, isDiscrete),
    make.literal(BOOLEAN, descending),
  );
}

/** The one key of WITHIN GROUP (ORDER BY …), which an ordered-set aggregate needs. */
export function expectSoleKey({
  name,
  withinGroup,
  distinct,
}: CallSite & Clauses): NonNullable<Clauses['withinGroup']>[number] {
  if (distinct)
    throw sqlError(
      'INVALID_WITHIN_GROUP_EXPRESSION.DISTINCT_UNSUPPORTED',
      `${name} does not take DISTINCT with WITHIN GROUP.`,
    );
  if (!withinGroup)
    throw sqlError('INVALID_WITHIN_GROUP_EXPRESSION.WITHIN_GROUP_MISSING', `${name} needs WITHIN GROUP (ORDER BY …).`);
  if (withinGroup.length > 1)
    throw sqlError('INVALID_WITHIN_GROUP_EXPRESSION.WRONG_NUM_ORDERINGS', `${name} orders by one key.`);
  return withinGroup[0];
}

function checkWholePartition(site: CallSite & Clauses): void {
  if (site.over && (site.over.isOrdered || !site.over.isWholePartition)) throw windowSpecError(site);
}

export function withinGroupText({ withinGroup }: WrittenCall): string {
  return ` WITHIN GROUP (ORDER BY ${withinGroup?.[0].text}${withinGroup?.[0].descending ? ' DESC' : ''})`;
}

function orderedPercentile(name: string, isDiscrete: boolean, doc: string, exampleResult: string): RewrittenFunction {
  return rewrittenFunction({
    name,
    parameters: ['percentage'],
    doc,
    examples: { [`${name}(0.9) WITHIN GROUP (ORDER BY x) ${VALUES}`]: exampleResult },
    isAggregate: true,
    clauses: ['WITHIN GROUP'],
    display: ([fraction], _, call) => `${name}(${fraction})${withinGroupText(call)}`,
    rewrite: (make, [fractions], site) => {
      const { term, descending } = expectSoleKey(site);
      checkWholePartition(site);
      return percentile(make, site, [term, fractions], isDiscrete, descending);
    },
  });
}

/** Ben-Haim and Tom-Tov's streaming histogram: whenever there is a bin too many, the two closest become one. */
function histogram(values: readonly number[], size: number): number[][] {
  const bins: number[][] = [];
  const random = new LinearRandom(HISTOGRAM_SEED);
  for (const value of values) {
    const above = bins.findIndex(([centre]) => centre >= value);
    if (bins[above]?.[0] === value) bins[above][1]++;
    else bins.splice(above < 0 ? bins.length : above, 0, [value, 1]);
    if (bins.length <= size) continue;
    const gapAfter = (bin: number): number => bins[bin + 1][0] - bins[bin][0];
    let [closest, ties] = [0, 1];
    for (let bin = 1; bin + 1 < bins.length; bin++) {
      if (gapAfter(bin) < gapAfter(closest)) [closest, ties] = [bin, 1];
      else if (gapAfter(bin) === gapAfter(closest) && random.nextDouble() <= 1 / ++ties) closest = bin;
    }
    const [[left, leftCount], [right, rightCount]] = bins.slice(closest);
    const count = leftCount + rightCount;
    bins.splice(closest, 2, [left * (leftCount / count) + (right / count) * rightCount, count]);
  }
  return bins;
}

const NUMBER_OR_TEMPORAL: TypeRule = (site, index) =>
  isDatetime(site.args[index].type) ? site.args[index].type : numberOrInterval(site, index);

export const DISTRIBUTION_FUNCTIONS = [
  rewrittenFunction({
    name: 'percentile',
    parameters: ['expr', 'percentage', 'frequency?'],
    doc: 'The exact percentile of the values. `percentage` is from 0 to 1, or an array of such numbers. `frequency` is how many times each row counts.',
    examples: { [`percentile(x, array(0.5, 1)) ${VALUES}`]: '[2.0,7.0]' },
    isAggregate: true,
    display: ([value, fractions, weight = '1'], name, { distinct }) =>
      `${name}(${distinct ? 'DISTINCT ' : ''}${value}, ${fractions}, ${weight})`,
    rewrite: (make, args, site) => percentile(make, site, args),
  }),
  rewrittenFunction({
    name: 'median',
    parameters: ['expr'],
    doc: 'The middle value, or the mean of the middle two.',
    examples: { [`median(x) ${VALUES}`]: '2.0' },
    isAggregate: true,
    rewrite: (make, [value], site) => {
      checkWholePartition(site);
      return percentile(make, site, [value, make.literal(DOUBLE, 0.5)]);
    },
  }),
  orderedPercentile(
    'percentile_cont',
    false,
    'The value at `percentage`, from 0 to 1, of the way through the key of WITHIN GROUP (ORDER BY …), interpolated between two rows if need be.',
    '5.500000000000001',
  ),
  orderedPercentile(
    'percentile_disc',
    true,
    'The first value at or beyond `percentage`, from 0 to 1, of the way through the key of WITHIN GROUP (ORDER BY …).',
    '7.0',
  ),
  plainFunction({
    name: 'percentile of',
    parameters: ['values', 'percentage', 'isDiscrete', 'descending'],
    doc: 'Percentiles of an array.',
    examples: { [`percentile(x, 0.5, x) ${VALUES}`]: '7.0' },
    takes: [ANY_TYPE, FRACTIONS, BOOLEAN, BOOLEAN],
    constantArguments: [1],
    returns: ([rows, fractions]) => {
      const [type] = elementOf(rows).kind === 'struct' ? childTypes(elementOf(rows)) : [elementOf(rows)];
      return shapedLike(
        fractions,
        type.kind === 'year_month' ? YEAR_TO_MONTH : type.kind === 'day_time' ? DAY_TO_SECOND : DOUBLE,
      );
    },
    implement: (call) => {
      checkFractions(call, 1);
      const isWhole = containsType(call.returns, isUnitInterval);
      return (rows: Value[], fractions: number | number[], isDiscrete: boolean, descending: boolean) => {
        const { count, at } = sortAsDoubles(rows, elementOf(call.args[0].type));
        const inOrder = (position: number): number => at(descending ? count - 1 - position : position);
        const valueAtFraction = (fraction: number): number => {
          if (isDiscrete) return inOrder(Math.max(0, Math.ceil(count * fraction) - 1));
          const position = (count - 1) * fraction;
          const [lower, upper] = [Math.floor(position), Math.ceil(position)];
          return inOrder(lower) === inOrder(upper)
            ? inOrder(lower)
            : (upper - position) * inOrder(lower) + (position - lower) * inOrder(upper);
        };
        return count === 0
          ? null
          : forFractions(fractions, (fraction) =>
              isWhole ? saturate(Math.trunc(valueAtFraction(fraction)), 64) : valueAtFraction(fraction),
            );
      };
    },
  }),
  rewrittenFunction({
    name: 'percentile_approx',
    aliases: ['approx_percentile'],
    parameters: ['expr', 'percentage', 'accuracy?'],
    doc: 'The first value at or beyond `percentage` of the way through the sorted values. `percentage` is from 0 to 1, or an array of such numbers. The result is exact in tsql, whatever the `accuracy`.',
    examples: { [`percentile_approx(x, 0.5) ${VALUES}`]: '2' },
    defaults: [constant(INT, 10_000)],
    constantArguments: [2],
    isAggregate: true,
    rewrite: (make, [value, fractions], site) => {
      ANY_INTEGRAL(site, 2);
      const accuracy = Number(site.args[2].constant);
      if (accuracy < 1 || accuracy >= 2 ** 31)
        throw typeMismatch(site, 'VALUE_OUT_OF_RANGE', 'its accuracy must be a positive INT');
      return make.call(
        'ranked element',
        make.call('all values', make.cast(value, NUMBER_OR_TEMPORAL(site, 0))),
        fractions,
      );
    },
  }),
  plainFunction({
    name: 'ranked element',
    parameters: ['values', 'percentage'],
    doc: 'The element at `percentage` of the way through the sorted `values`.',
    examples: { [`approx_percentile(x, array(0, 1)) ${VALUES}`]: '[1,7]' },
    takes: [ANY_TYPE, FRACTIONS],
    constantArguments: [1],
    returns: ([values, fractions]) => shapedLike(fractions, elementOf(values)),
    implement: (call) => {
      checkFractions(call, 1);
      return (values: Value[], fractions: number | number[]) => {
        const sorted = values.toSorted((left, right) => compareValues(elementOf(call.args[0].type), left, right));
        return sorted.length === 0
          ? null
          : forFractions(fractions, (fraction) => sorted[Math.max(0, Math.ceil(sorted.length * fraction) - 1)]);
      };
    },
  }),
  rewrittenFunction({
    name: 'histogram_numeric',
    parameters: ['expr', 'numBins'],
    doc: 'An approximate histogram of `numBins` bins, each a struct of its centre, x, and its count, y.',
    examples: { [`histogram_numeric(x, 3) ${VALUES}`]: '[{"x":1,"y":1.0},{"x":2,"y":2.0},{"x":7,"y":1.0}]' },
    constantArguments: [1],
    isAggregate: true,
    rewrite: (make, [value, size], site) => {
      const scale = size.type.kind === 'decimal' ? size.type.scale : 0;
      if (!(Number(site.args[1].constant) / 10 ** scale >= 2))
        throw typeMismatch(site, 'VALUE_OUT_OF_RANGE', 'it needs at least 2 bins');
      return make.call('histogram of', make.call('collect_list', make.cast(value, NUMBER_OR_TEMPORAL(site, 0))), size);
    },
  }),
  plainFunction({
    name: 'histogram of',
    parameters: ['values', 'numBins'],
    doc: 'An approximate histogram of an array.',
    examples: { 'histogram_numeric(x, 2) FROM VALUES (1D), (2D), (9D) t(x)': '[{"x":1.5,"y":2.0},{"x":9.0,"y":1.0}]' },
    takes: [ANY_TYPE, INT],
    returns: ([values]) => arrayOf(structOf({ x: elementOf(values), y: DOUBLE })),
    implement: ({ args }) => {
      const type = elementOf(args[0].type);
      const toDouble = (value: Exact): number => decimalToDouble(value, type.kind === 'decimal' ? type.scale : 0);
      const fromDouble = (centre: number): Value => {
        if (type.kind === 'decimal') return fitDecimal(decimalOfDouble(centre), type);
        return type.kind === 'float'
          ? Math.fround(centre)
          : type.kind === 'double'
            ? centre
            : saturate(Math.trunc(centre), 64);
      };
      return (values: Exact[], size: number) =>
        values.length === 0
          ? null
          : histogram(values.map(toDouble), size).map(([centre, count]) => [fromDouble(centre), count]);
    },
  }),
];
