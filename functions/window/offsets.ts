/**
 * Window functions that give the value of another row: `lag`, `lead`, `nth_value`, and `first` and `last` under OVER.
 */

import { type Column, indexedColumn } from '../../columnar/vector.js';
import { VectorBuilder } from '../../columnar/vector-builder.js';
import { INT } from '../../core/types.js';
import type { TypedCall, WindowInput } from '../declaration.js';
import { type WindowFunction, windowFunction } from '../declaration.js';
import { ANY_TYPE, expect, LIKE_FIRST, takes, typeMismatch, wrongArgument } from '../signatures.js';

/**
 * For each row, the first argument's value in the row that `targetOf` gives. Where that is NaN, the row's fallback or
 * NULL.
 */
function valuesAt(
  { returns }: TypedCall,
  { rows: { count }, allocator, appendValues }: WindowInput,
  targetOf: (row: number) => number,
  fallbacks?: Column,
): Column {
  // The result is indices into one vector, which holds the fallbacks and then the values that were found.
  const choices = new VectorBuilder(returns, allocator);
  if (fallbacks) choices.appendColumn(fallbacks, 0, count);
  else choices.appendNull();
  const [indices, targets] = [0, 1].map(() => allocator.allocate(Int32Array, count));
  let found = 0;
  for (let row = 0; row < count; row++) {
    const target = targetOf(row);
    if (Number.isNaN(target)) indices[row] = fallbacks ? row : 0;
    else {
      if (found === 0 || targets[found - 1] !== target) targets[found++] = target;
      indices[row] = choices.length + found - 1;
    }
  }
  appendValues(choices, targets.subarray(0, found));
  return indexedColumn(choices.view(), indices);
}

function within(row: number, start: number, end: number): number {
  return row >= start && row < end ? row : Number.NaN;
}

function offsetFunction(name: string, direction: 1 | -1, exampleResult: string): WindowFunction {
  return windowFunction({
    name,
    parameters: ['expr', 'offset?', 'defaultValue?'],
    doc: `The value of \`expr\` in the row that is \`offset\` rows ${direction > 0 ? 'later' : 'earlier'} in the partition, by default one. Where there is no such row: \`defaultValue\`, or NULL.`,
    examples: { [`${name}(x) OVER (ORDER BY x) FROM VALUES (1), (2) t(x) ORDER BY x`]: exampleResult },
    constantArguments: [1],
    canIgnoreNulls: true,
    display: ([value, offset = '1', fallback = 'NULL']) => `${name}(${value}, ${offset}, ${fallback})`,
    frameText: ([, offset = '1']) =>
      `ROWS BETWEEN ${direction * Number(offset)} FOLLOWING AND ${direction * Number(offset)} FOLLOWING`,
    resolve: (site) => {
      if (site.args[1]?.constant === null) throw wrongArgument(site, 1, 'an INT that is not NULL');
      const returns = site.args[0].type;
      return { args: site.args.map((_, index) => expect(site, index, index === 1 ? INT : returns)), returns };
    },
    start: (call) => (input) => {
      const { partitionStart, partitionEnd } = input.rows;
      const step = direction * Number(call.args[1]?.constant ?? 1);
      const skipsNulls = input.ignoreNulls && step !== 0;
      const targetOf = (row: number): number =>
        within(skipsNulls ? input.stepOverNulls(row, step) : row + step, partitionStart[row], partitionEnd[row]);
      return valuesAt(call, input, targetOf, input.args[2]);
    },
  });
}

/** The value at a position in each row's window frame. The second argument counts it from 1, or back from -1. */
function valueInFrame(call: TypedCall, input: WindowInput, skipsNulls: boolean): Column {
  const { starts, ends, frameOf } = input.frames();
  const position = Number(call.args[1].constant);
  return valuesAt(call, input, (row) => {
    const [start, end] = [starts[frameOf[row]], ends[frameOf[row]]];
    const outside = position > 0 ? start - 1 : end;
    return within(skipsNulls ? input.stepOverNulls(outside, position) : outside + position, start, end);
  });
}

export const OFFSET_FUNCTIONS = [
  windowFunction({
    name: 'nth_value',
    parameters: ['expr', 'offset'],
    doc: 'The value of `expr` in row number `offset` of the window frame, counted from 1.',
    examples: { 'nth_value(x, 2) OVER (ORDER BY x) FROM VALUES (1), (2) t(x) ORDER BY x': 'NULL\n2' },
    constantArguments: [1],
    canIgnoreNulls: true,
    resolve: (site) => {
      const signature = takes([ANY_TYPE, INT], LIKE_FIRST)(site);
      if (!(Number(site.args[1].constant) > 0))
        throw typeMismatch(site, 'VALUE_OUT_OF_RANGE', 'its position counts from 1');
      return signature;
    },
    display: (args, name, { ignoreNulls }) => `${name}(${args.join(', ')})${ignoreNulls ? ' ignore nulls' : ''}`,
    start: (call) => (input) => valueInFrame(call, input, input.ignoreNulls),
  }),
  windowFunction({
    name: 'frame edge',
    parameters: ['expr', 'position', 'ignoreNulls'],
    doc: 'The value at the start of the window frame if `position` is 1, or at its end if that is -1.',
    examples: { 'last(x) OVER () FROM VALUES (1) t(x)': '1' },
    resolve: takes([ANY_TYPE], LIKE_FIRST),
    start: (call) => (input) => valueInFrame(call, input, call.args[2].constant === true),
  }),
  offsetFunction('lag', -1, 'NULL\n1'),
  offsetFunction('lead', 1, '2\nNULL'),
];
