import type { Allocator } from '../../core/memory.js';
import { INT } from '../../core/types.js';
import { type Column, codedColumn, isNullAt, positionsOf } from '../../core/vector.js';
import { VectorBuilder } from '../../core/vector-builder.js';
import { type WindowFunction, windowFunction } from '../declaration.js';
import { expect, wrongArgument } from '../signatures.js';

/** Maps a row to the one `step` values away, not counting NULLs, or to -1. */
function stepOverNulls(column: Column, count: number, step: number, allocator: Allocator): (row: number) => number {
  const positions = positionsOf(column, count);
  const presentRows = allocator.allocate(Int32Array, count);
  const presentBefore = allocator.allocate(Int32Array, count + 1);
  presentBefore[0] = 0;
  for (let row = 0; row < count; row++) {
    presentRows[presentBefore[row]] = row;
    presentBefore[row + 1] = presentBefore[row] + Number(!isNullAt(column.vector.validity, positions[row]));
  }
  return (row) => {
    const index = step < 0 ? presentBefore[row] + step : presentBefore[row + 1] + step - 1;
    return index >= 0 && index < presentBefore[count] ? presentRows[index] : -1;
  };
}

function offsetFunction(name: string, direction: 1 | -1, ofSample: string): WindowFunction {
  return windowFunction({
    name,
    doc: `The value so many rows ${direction > 0 ? 'later' : 'earlier'} in the partition, by default one. Past its edge: the third argument, or NULL.`,
    examples: { [`${name}(x) OVER (ORDER BY x) FROM VALUES (1), (2) t(x) ORDER BY x`]: ofSample },
    arity: [1, 3],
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
    compute: (call, { rows, args: [values, , fallbacks], ignoreNulls, allocator }) => {
      const { count, partitionStart, partitionEnd } = rows;
      const step = direction * Number(call.args[1]?.constant ?? 1);
      const targetOf =
        ignoreNulls && step !== 0 ? stepOverNulls(values, count, step, allocator) : (row: number) => row + step;
      // The result picks from the values followed by the fallbacks.
      const choices = new VectorBuilder(call.returns, allocator);
      choices.appendColumn(values, 0, count);
      if (fallbacks) choices.appendColumn(fallbacks, 0, count);
      else choices.appendNull();
      const codes = allocator.allocate(Int32Array, count);
      for (let row = 0; row < count; row++) {
        const target = targetOf(row);
        codes[row] =
          target >= partitionStart[row] && target < partitionEnd[row] ? target : count + (fallbacks ? row : 0);
      }
      return codedColumn(choices.view(), codes);
    },
  });
}

export const OFFSET_FUNCTIONS = [offsetFunction('lag', -1, 'NULL\n1'), offsetFunction('lead', 1, '2\nNULL')];
