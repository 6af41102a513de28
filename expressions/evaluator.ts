/**
 * Evaluates expressions over batches, with the loops that `compiler.ts` generates.
 *
 * If an expression's only input is a dictionary-encoded column, it runs once for each dictionary entry that a row uses.
 * The results are cached while the dictionary stays the same, and the output is dictionary-encoded too.
 */

import { gatherWithin } from '../columnar/scatter.js';
import { atLeast } from '../columnar/selection.js';
import { valueAt } from '../columnar/value-at.js';
import {
  type Batch,
  type Column,
  type Dictionary,
  flatColumn,
  indexedColumn,
  isNullAt,
  NO_INTS,
  zeroRows,
} from '../columnar/vector.js';
import { VectorBuilder, vectorOf } from '../columnar/vector-builder.js';
import { internalError } from '../core/errors.js';
import { loopFunction } from '../core/generated-code.js';
import type { TimeZone } from '../core/time-zone.js';
import type { Value } from '../core/values.js';
import type { Compilation, InstanceValues } from './compiler.js';
import { compileFilter, compileValues, type FilterLoop, shapeOf, type ValueLoop } from './compiler.js';
import { type Attribute, columnUses, type Expr, isVolatile, positionsById, sharedInstances } from './expression.js';

/** The entries of a larger dictionary are unlikely to repeat enough to be worth caching. */
const MAX_CACHED_ENTRIES = 1 << 17;
/** For fewer rows, an unrolled loop takes more time to compile than it saves. */
const MIN_UNROLLED_ROWS = 128;
const UNSEEN = -1;

/** Gives an expression's value for each row of a batch. What it returns is valid until its next call. */
export type Evaluator = (batch: Batch) => Column;

export function positionIn(schema: readonly Attribute[], attribute: Attribute): number {
  const position = positionsById(schema).get(attribute.id);
  if (position === undefined)
    throw internalError(`The column ${attribute.name}#${attribute.id} is not in its operator's input.`);
  return position;
}

/** One expression on one thread. It compiles a loop when it first meets each shape of input. */
export class CompiledExpression {
  private readonly compilation: Compilation;
  private readonly isVolatile: boolean;
  private readonly positions: readonly number[];
  private readonly valueLoops = new Map<string, ValueLoop>();
  private readonly filterLoops = new Map<string, FilterLoop>();
  private readonly results: VectorBuilder;
  /** The results so far for entries of `cachedDictionary`. `resultOf` has each entry's position in them, or `UNSEEN`. */
  private readonly entryResults: VectorBuilder;
  private cachedDictionary: Dictionary | null = null;
  private resultDictionary: Dictionary | null = null;
  private resultOf = NO_INTS;
  /** For a condition, by dictionary entry: 1, 0 or `UNSEEN`. */
  private entryPasses = NO_INTS;
  /** The dictionary indices that the latest batch was the first to use. */
  private unseenIndices = NO_INTS;
  private unseenCount = 0;
  private resultIndices = NO_INTS;

  /** `schema` names the columns of the batches that will come. */
  constructor(expr: Expr, schema: readonly Attribute[], zone: TimeZone, shared?: InstanceValues) {
    const inputs = [...new Map(columnUses([expr]).map((column) => [column.id, column])).values()];
    this.compilation = { expr, inputs, zone, bodies: new Map(), shared };
    this.isVolatile = isVolatile(expr);
    this.positions = inputs.map((input) => positionIn(schema, input));
    this.results = new VectorBuilder(expr.type);
    this.entryResults = new VectorBuilder(expr.type);
  }

  evaluate(batch: Batch): Column {
    const columns = this.inputsOf(batch);
    if (!this.isVolatile && isSmallDictionary(columns)) return this.evaluateEntries(columns[0], batch.rowCount);
    this.results.clear();
    this.run(columns, batch.rowCount, this.results);
    return flatColumn(this.results.view());
  }

  /** Lists in `selected` the rows for which the expression is true, and returns their number. */
  select(batch: Batch, selected: Int32Array): number {
    const columns = this.inputsOf(batch);
    if (this.isVolatile || !isSmallDictionary(columns))
      return this.loopFor(this.filterLoops, compileFilter, columns, batch.rowCount)(columns, batch.rowCount, selected);
    const [{ indices, dictionary }] = columns;
    if (dictionary !== this.cachedDictionary) this.resetCache(dictionary as Dictionary);
    const count = selectByEntry(this.entryPasses, indices as Int32Array, batch.rowCount, selected);
    if (count >= 0) return count;
    const { vector } = this.evaluateEntries(columns[0], batch.rowCount);
    const { entryPasses, unseenIndices, resultOf } = this;
    for (let index = 0; index < this.unseenCount; index++) {
      const result = resultOf[unseenIndices[index]];
      entryPasses[unseenIndices[index]] = isNullAt(vector.validity, result) ? 0 : vector.ints[result];
    }
    return selectByEntry(entryPasses, indices as Int32Array, batch.rowCount, selected);
  }

  private inputsOf(batch: Batch): Column[] {
    return this.positions.map((position) => batch.columns[position]);
  }

  private loopFor<T>(
    loops: Map<string, T>,
    compile: (...args: Parameters<typeof compileValues>) => T,
    columns: readonly Column[],
    count: number,
  ): T {
    const isForManyRows = count >= MIN_UNROLLED_ROWS;
    const shape = `${shapeOf(columns)}${isForManyRows ? '+' : ''}`;
    const loop = loops.get(shape) ?? compile(this.compilation, columns, isForManyRows);
    loops.set(shape, loop);
    return loop;
  }

  private run(columns: readonly Column[], count: number, results: VectorBuilder): void {
    this.loopFor(this.valueLoops, compileValues, columns, count)(columns, count, results);
  }

  /** Evaluates only the dictionary entries that rows use, since one that was filtered out must not raise an error. */
  private evaluateEntries(column: Column, rowCount: number): Column {
    const { vector, dictionary } = column;
    const indices = column.indices as Int32Array;
    if (dictionary !== this.cachedDictionary) this.resetCache(dictionary as Dictionary);
    this.resultIndices = atLeast(this.resultIndices, rowCount);
    this.unseenIndices = atLeast(this.unseenIndices, rowCount);
    const { resultOf, resultIndices, unseenIndices, entryResults } = this;
    const isAllSeen = (gatherWithin(resultOf, 0, resultOf.length, indices, rowCount, resultIndices) ?? UNSEEN) >= 0;
    let unseen = 0;
    for (let row = 0; !isAllSeen && row < rowCount; row++) {
      const entry = indices[row];
      if (resultOf[entry] === UNSEEN) {
        resultOf[entry] = entryResults.length + unseen;
        unseenIndices[unseen++] = entry;
      }
      resultIndices[row] = resultOf[entry];
    }
    this.unseenCount = unseen;
    if (unseen > 0) this.run([indexedColumn(vector, unseenIndices)], unseen, entryResults);
    return indexedColumn(entryResults.view(), resultIndices, this.resultDictionary);
  }

  private resetCache(dictionary: Dictionary): void {
    this.cachedDictionary = dictionary;
    this.resultDictionary = { size: dictionary.size };
    this.resultOf = atLeast(this.resultOf, dictionary.size).fill(UNSEEN, 0, dictionary.size);
    this.entryPasses = atLeast(this.entryPasses, dictionary.size).fill(UNSEEN, 0, dictionary.size);
    this.entryResults.clear();
  }
}

/** Lists the rows whose entry passes, without a branch to mispredict. Gives their number, or -1 if some entry is unseen. */
const selectByEntry = loopFunction<
  (entryPasses: Int32Array, indices: Int32Array, count: number, selected: Int32Array) => number
>('entryPasses, indices, count, selected', {
  before: 'let kept = 0, all = 0;',
  step: 'const passes = entryPasses[indices[row]]; selected[kept] = row; kept = (kept + (passes & 1)) | 0; all |= passes;',
  after: 'return all < 0 ? -1 : kept;',
});

function isSmallDictionary(columns: readonly Column[]): boolean {
  return columns.length === 1 && columns[0].dictionary !== null && columns[0].dictionary.size <= MAX_CACHED_ENTRIES;
}

export function createEvaluator(
  expr: Expr,
  schema: readonly Attribute[],
  zone: TimeZone,
  shared?: InstanceValues,
): Evaluator {
  if (expr.kind === 'Column') {
    const position = positionIn(schema, expr);
    return (batch) => batch.columns[position];
  }
  if (expr.kind === 'Literal') {
    const [vector, dictionary] = [vectorOf(expr.type, [expr.constant]), { size: 1 }];
    return (batch) => indexedColumn(vector, zeroRows(batch.rowCount), dictionary);
  }
  const compiled = new CompiledExpression(expr, schema, zone, shared);
  return (batch) => compiled.evaluate(batch);
}

/** Evaluates a list of expressions. A volatile call that several share, as `avg`'s sum and count do, runs once a row. */
export function createProjection(
  exprs: readonly Expr[],
  schema: readonly Attribute[],
  zone: TimeZone,
): (batch: Batch) => Column[] {
  const shared: InstanceValues = new Map([...sharedInstances(exprs)].map((instance) => [instance, []]));
  const evaluators = exprs.map((expr) => createEvaluator(expr, schema, zone, shared));
  return (batch) => {
    for (const values of shared.values()) {
      values.length = batch.rowCount;
      values.fill(undefined);
    }
    return evaluators.map((evaluate) => evaluate(batch));
  };
}

/** Runs the same loop as execution does, over one row. */
export function evaluateConstant(expr: Expr, zone: TimeZone): Value {
  if (expr.kind === 'Literal') return expr.constant;
  const results = new VectorBuilder(expr.type);
  compileValues({ expr, inputs: [], zone, bodies: new Map() }, [], false)([], 1, results);
  return valueAt(expr.type, results.view(), 0);
}
