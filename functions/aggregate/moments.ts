/**
 * Variance, covariance, correlation and regression. Each is rewritten to a scalar formula over one of two internal
 * aggregates of central moments, so statistics of the same columns share one accumulator.
 *
 * The moments are updated by Welford's method, which keeps its precision where plain sums of squares would cancel.
 */

import type { Allocator } from '../../columnar/memory.js';
import { grow } from '../../columnar/memory.js';
import type { Column } from '../../columnar/vector.js';
import { flatColumn, isNullAt, makeVector, NO_DOUBLES, positionsOf } from '../../columnar/vector.js';
import type { DataType } from '../../core/types.js';
import { DOUBLE } from '../../core/types.js';
import { failOrNull } from '../bodies.js';
import type {
  Accumulator,
  AggregateFunction,
  FunctionDeclaration,
  Mode,
  ParameterList,
  RewrittenFunction,
} from '../declaration.js';
import { aggregateFunction, rewrittenFunction } from '../declaration.js';
import { ANY_TYPE, expect, expectNumber, plainFunction, takes } from '../signatures.js';

/** How moments are updated. A group's state is `width` doubles from index `at`, the first of which counts the rows. */
type Recurrence = Readonly<{
  width: number;
  add(state: Float64Array, at: number, x: number, y: number): void;
  /** Merges another state, which must not be empty. */
  merge(state: Float64Array, at: number, other: readonly number[]): void;
}>;

/** The count, the mean, and the second, third and fourth central sums. */
const ONE_VARIABLE: Recurrence = {
  width: 5,
  add(state, at, x) {
    const delta = x - state[at + 1];
    const share = delta / ++state[at];
    state[at + 1] += share;
    state[at + 2] += delta * (delta - share);
    state[at + 3] = state[at + 3] - 3 * share * state[at + 2] + delta * (delta * delta - share * share);
    state[at + 4] =
      state[at + 4] -
      4 * share * state[at + 3] -
      6 * (share * share) * state[at + 2] +
      delta * (delta * (delta * delta) - share * (share * share));
  },
  merge(state, at, [n, mean, second, third, fourth]) {
    const [m, ownMean, ownSecond, ownThird] = state.subarray(at, at + 4);
    const delta = mean - ownMean;
    const share = delta / (m + n);
    state[at] += n;
    state[at + 1] += share * n;
    state[at + 2] = ownSecond + second + delta * share * m * n;
    state[at + 3] =
      ownThird + third + share * share * delta * m * n * (m - n) + 3 * share * (m * second - n * ownSecond);
    state[at + 4] +=
      fourth +
      share * share * share * delta * m * n * (m * m - m * n + n * n) +
      6 * share * share * (m * m * second + n * n * ownSecond) +
      4 * share * (m * third - n * ownThird);
  },
};

/** The count, both means, the central sum of products, and both central sums of squares. */
const TWO_VARIABLES: Recurrence = {
  width: 6,
  add(state, at, x, y) {
    const count = ++state[at];
    const dx = x - state[at + 1];
    const dy = y - state[at + 2];
    state[at + 1] += dx / count;
    state[at + 2] += dy / count;
    state[at + 3] += dx * (y - state[at + 2]);
    state[at + 4] += dx * (x - state[at + 1]);
    state[at + 5] += dy * (y - state[at + 2]);
  },
  merge(state, at, [n, meanX, meanY, products, squaresX, squaresY]) {
    const m = state[at];
    const [dx, dy] = [meanX - state[at + 1], meanY - state[at + 2]];
    const [shareX, shareY] = [dx / (m + n), dy / (m + n)];
    state[at] += n;
    state[at + 1] += shareX * n;
    state[at + 2] += shareY * n;
    state[at + 3] += products + dx * shareY * m * n;
    state[at + 4] += squaresX + dx * shareX * m * n;
    state[at + 5] += squaresY + dy * shareY * m * n;
  },
};

class Moments implements Accumulator {
  private state = NO_DOUBLES;

  constructor(
    private readonly recurrence: Recurrence,
    private readonly allocator: Allocator,
  ) {}

  resize(groupCount: number): void {
    this.state = grow(this.allocator, this.state, groupCount * this.recurrence.width, 0);
  }

  update(groups: Int32Array, [first, second = first]: readonly Column[], start: number, end: number): void {
    const { state, recurrence } = this;
    const [xs, ys] = [positionsOf(first, end), positionsOf(second, end)];
    for (let row = start; row < end; row++) {
      if (isNullAt(first.vector.validity, xs[row]) || isNullAt(second.vector.validity, ys[row])) continue;
      recurrence.add(
        state,
        groups[row] * recurrence.width,
        first.vector.doubles[xs[row]],
        second.vector.doubles[ys[row]],
      );
    }
  }

  merge(groups: Int32Array, [states]: readonly Column[], start: number, end: number): void {
    const positions = positionsOf(states, end);
    for (let row = start; row < end; row++) {
      const other = states.vector.children.map(({ doubles }) => doubles[positions[row]]);
      if (other[0] > 0) this.recurrence.merge(this.state, groups[row] * this.recurrence.width, other);
    }
  }

  copy(from: number, to: number): void {
    const { width } = this.recurrence;
    this.state.copyWithin(to * width, from * width, (from + 1) * width);
  }

  states(groupCount: number): Column[] {
    return [this.finish(groupCount)];
  }

  finish(groupCount: number): Column {
    const { width } = this.recurrence;
    const children = Array.from({ length: width }, (_, part) => {
      const doubles = this.allocator.allocate(Float64Array, groupCount);
      for (let group = 0; group < groupCount; group++) doubles[group] = this.state[group * width + part];
      return makeVector('float64', groupCount, { doubles });
    });
    return flatColumn(makeVector('struct', groupCount, { children }));
  }
}

const PAIRS = 'FROM VALUES (1, 2), (2, 4), (6, 12) t(x, y)';

function momentsAggregate(
  name: string,
  recurrence: Recurrence,
  parameters: ParameterList,
  examples: Record<string, string>,
): AggregateFunction {
  const returns: DataType = {
    kind: 'struct',
    fields: Array.from({ length: recurrence.width }, (_, part) => ({ name: String(part), type: DOUBLE })),
  };
  return aggregateFunction({
    name,
    parameters,
    doc: 'The sums that statistics are computed from, which several of them can share.',
    examples,
    resolve: takes([DOUBLE], returns),
    stateTypes: () => [returns],
    accumulator: (_, allocator) => new Moments(recurrence, allocator),
  });
}

/** An aggregate that is a formula over the moments, and NULL for no rows. */
function statistic(
  names: string,
  arity: 1 | 2,
  doc: string,
  exampleResult: string,
  formula: (moments: readonly number[], mode: Mode) => number | null,
): FunctionDeclaration[] {
  const [name, ...aliases] = names.split(' ');
  const examples = { [`${name}(${arity === 1 ? 'x' : 'y, x'}) ${PAIRS}`]: exampleResult };
  const isRegression = name.startsWith('regr_');
  const parameters = arity === 1 ? ['expr'] : isRegression ? ['y', 'x'] : ['x', 'y'];
  return [
    rewrittenFunction({
      name,
      aliases,
      parameters,
      doc,
      examples,
      isAggregate: true,
      rewrite: (make, args, site) => {
        for (const index of args.keys()) expect(site, index, DOUBLE);
        return make.call(
          `${name} formula`,
          make.call(arity === 1 ? 'central moments' : 'joint moments', ...(isRegression ? args.toReversed() : args)),
        );
      },
    }),
    plainFunction({
      name: `${name} formula`,
      parameters: ['moments'],
      doc: `The result of \`${name}\`, computed from \`moments\`.`,
      examples,
      takes: [ANY_TYPE],
      returns: DOUBLE,
      implement:
        ({ mode }) =>
        (moments: number[]) =>
          moments[0] === 0 ? null : formula(moments, mode),
    }),
  ];
}

function ratio(dividend: number, divisor: number): number | null {
  return divisor === 0 ? null : dividend / divisor;
}

function root(value: number | null): number | null {
  return value === null ? null : Math.sqrt(value);
}

/** An aggregate of one of the arguments, over the rows in which neither is NULL. */
function pairAggregate(
  name: string,
  inner: string,
  position: number,
  doc: string,
  exampleResult: string,
): RewrittenFunction {
  return rewrittenFunction({
    name,
    parameters: ['y', 'x'],
    doc,
    examples: { [`${name}(y, x) ${PAIRS}`]: exampleResult },
    isAggregate: true,
    rewrite: (make, args, site) => {
      const numbers = args.map((arg, index) => make.cast(arg, expectNumber(site, index)));
      if (inner === 'count') return make.call(inner, ...numbers);
      return make.call(inner, make.call('when', make.call('isnotnull', numbers[1 - position]), numbers[position]));
    },
  });
}

export const MOMENT_FUNCTIONS = [
  momentsAggregate('central moments', ONE_VARIABLE, ['x'], { [`variance(x) ${PAIRS}`]: '7.0' }),
  momentsAggregate('joint moments', TWO_VARIABLES, ['x', 'y'], { [`covar_samp(x, y) ${PAIRS}`]: '14.0' }),
  ...statistic('var_samp variance', 1, 'The sample variance.', '7.0', ([n, , squares]) => ratio(squares, n - 1)),
  ...statistic('var_pop', 1, 'The population variance.', '4.666666666666667', ([n, , squares]) => squares / n),
  ...statistic('stddev_samp stddev std', 1, 'The sample standard deviation.', '2.6457513110645907', ([n, , squares]) =>
    root(ratio(squares, n - 1)),
  ),
  ...statistic('stddev_pop', 1, 'The population standard deviation.', '2.160246899469287', ([n, , squares]) =>
    root(squares / n),
  ),
  ...statistic('skewness', 1, 'The skewness.', '0.5951700641394974', ([n, , second, third]) =>
    ratio(Math.sqrt(n) * third, Math.sqrt(second * second * second)),
  ),
  ...statistic('kurtosis', 1, 'The excess kurtosis.', '-1.5', ([n, , second, , fourth]) =>
    second === 0 ? null : (n * fourth) / (second * second) - 3,
  ),
  ...statistic('covar_samp', 2, 'The sample covariance.', '14.0', ([n, , , products]) => ratio(products, n - 1)),
  ...statistic('covar_pop', 2, 'The population covariance.', '9.333333333333334', ([n, , , products]) => products / n),
  ...statistic('corr', 2, "Pearson's correlation.", '1.0', ([n, , , products, xs, ys], mode) =>
    n === 1
      ? null
      : (ratio(products, Math.sqrt(xs * ys)) ??
        failOrNull(mode, 'DIVIDE_BY_ZERO', () => 'corr divides by zero when an argument never varies.')),
  ),
  ...statistic('regr_slope', 2, 'The slope of the least-squares line of `y` on `x`.', '2.0', ([, , , products, xs]) =>
    ratio(products, xs),
  ),
  ...statistic(
    'regr_intercept',
    2,
    'Where the least-squares line of `y` on `x` meets `x` = 0.',
    '0.0',
    ([, meanX, meanY, products, xs]) => (xs === 0 ? null : meanY - (products / xs) * meanX),
  ),
  ...statistic('regr_r2', 2, 'The coefficient of determination of `y` on `x`.', '1.0', ([, , , products, xs, ys]) => {
    const correlation = products / Math.sqrt(xs * ys);
    return xs === 0 ? null : ys === 0 ? 1 : correlation * correlation;
  }),
  ...statistic('regr_sxx', 2, 'The sum of squares of `x` about its mean.', '14.0', (moments) => moments[4]),
  ...statistic('regr_syy', 2, 'The sum of squares of `y` about its mean.', '56.0', (moments) => moments[5]),
  ...statistic('regr_sxy', 2, 'The sum of products of `x` and `y` about their means.', '28.0', (moments) => moments[3]),
  pairAggregate('regr_count', 'count', 0, 'The number of rows in which neither `y` nor `x` is NULL.', '3'),
  pairAggregate('regr_avgx', 'avg', 1, 'The mean of `x` where `y` is not NULL.', '3.0'),
  pairAggregate('regr_avgy', 'avg', 0, 'The mean of `y` where `x` is not NULL.', '6.0'),
];
