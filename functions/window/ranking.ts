/**
 * Window functions that depend only on a row's position in its partition and among its peers, the rows that tie with
 * it.
 */

import { flatColumn } from '../../columnar/vector.js';
import { VectorBuilder } from '../../columnar/vector-builder.js';
import { sqlError } from '../../core/errors.js';
import { type DataType, DOUBLE, INT } from '../../core/types.js';
import { type TypedCall, type WindowFunction, type WindowRows, windowFunction } from '../declaration.js';
import { takes, takesAnything, wrongArgument } from '../signatures.js';

/** Computes one row's result. It is called for the rows in order, and `previous` is the result for the row before. */
type RowRule = (rows: WindowRows, row: number, previous: number, call: TypedCall) => number;

function ranking(
  name: string,
  returns: DataType,
  doc: string,
  exampleResult: string,
  rule: RowRule,
  extra: Partial<WindowFunction> = {},
): WindowFunction {
  const call = `${name}(${extra.constantArguments ? 2 : ''})`;
  return windowFunction({
    name,
    parameters: [],
    doc,
    examples: {
      [`${call} OVER (ORDER BY x) AS r FROM VALUES (5), (5), (7) t(x) ORDER BY r`]: exampleResult.replaceAll(' ', '\n'),
    },
    resolve: takes([], returns),
    frameText: () => 'ROWS BETWEEN UNBOUNDED PRECEDING AND CURRENT ROW',
    start: (typedCall) => {
      let previous = 0;
      return ({ rows, allocator }) => {
        const results = new VectorBuilder(returns, allocator);
        results.extend(rows.count);
        const values = returns === INT ? results.ints : results.doubles;
        for (let row = 0; row < rows.count; row++)
          values[row] = rule(rows, row, row === 0 ? previous : values[row - 1], typedCall);
        previous = values[rows.count - 1];
        return flatColumn(results.view());
      };
    },
    ...extra,
  });
}

const sizeOf = (rows: WindowRows, row: number): number => rows.partitionEnd[row] - rows.partitionStart[row];
const rowsAbove = (rows: WindowRows, row: number): number => rows.peerStart[row] - rows.partitionStart[row];

/** Spark lets a rank repeat the keys of its ORDER BY as arguments, and ignores them. */
function ignoringKeys(name: string, returns: DataType): Partial<WindowFunction> {
  return { parameters: ['...keys'], resolve: takesAnything(returns), display: () => `${name}()` };
}

export const RANKING_FUNCTIONS = [
  ranking(
    'row_number',
    INT,
    "The row's position in its partition, from 1.",
    '1 2 3',
    (rows, row) => row - rows.partitionStart[row] + 1,
  ),
  ranking(
    'rank',
    INT,
    "One more than the number of rows that come strictly before. `keys` are ignored: the window's ORDER BY decides.",
    '1 1 3',
    (rows, row) => rowsAbove(rows, row) + 1,
    ignoringKeys('RANK', INT),
  ),
  ranking(
    'dense_rank',
    INT,
    'The rank, without gaps after ties.',
    '1 1 2',
    (rows, row, previous) => (row === rows.partitionStart[row] ? 1 : previous + Number(row === rows.peerStart[row])),
    ignoringKeys('DENSE_RANK', INT),
  ),
  ranking(
    'percent_rank',
    DOUBLE,
    'The rank, scaled to run from 0 to 1.',
    '0.0 0.0 1.0',
    (rows, row) => rowsAbove(rows, row) / Math.max(1, sizeOf(rows, row) - 1),
    ignoringKeys('PERCENT_RANK', DOUBLE),
  ),
  ranking(
    'cume_dist',
    DOUBLE,
    'The share of the partition that comes before the row or ties with it.',
    '0.6666666666666666 0.6666666666666666 1.0',
    (rows, row) => (rows.peerEnd[row] - rows.partitionStart[row]) / sizeOf(rows, row),
    { frameText: () => 'RANGE BETWEEN UNBOUNDED PRECEDING AND CURRENT ROW' },
  ),
  ranking(
    'ntile',
    INT,
    'Which of `n` nearly equal buckets the row falls in, from 1. The larger buckets come first.',
    '1 1 2',
    (rows, row, _, { args }) => {
      const buckets = Number(args[0]?.constant ?? 1);
      const smallSize = Math.floor(sizeOf(rows, row) / buckets);
      const largeBuckets = sizeOf(rows, row) % buckets;
      const position = row - rows.partitionStart[row];
      return (
        1 +
        Math.floor(
          position < largeBuckets * (smallSize + 1)
            ? position / (smallSize + 1)
            : (position - largeBuckets) / smallSize,
        )
      );
    },
    {
      parameters: ['n?'],
      constantArguments: [0],
      resolve: (site) => {
        const [buckets] = site.args;
        if (buckets && buckets.type.kind !== 'int') throw wrongArgument(site, 0, 'INT');
        if (buckets && !(Number(buckets.constant) > 0))
          throw sqlError('DATATYPE_MISMATCH.VALUE_OUT_OF_RANGE', 'ntile needs at least one bucket.');
        return takes([INT], INT)(site);
      },
    },
  ),
];
