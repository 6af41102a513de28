/** Aggregates that gather a group's values into an array, and `listagg`, which joins such an array. */

import type { Allocator } from '../../columnar/memory.js';
import { grow } from '../../columnar/memory.js';
import { atLeast } from '../../columnar/selection.js';
import type { Column } from '../../columnar/vector.js';
import { flatColumn, isNullAt, makeVector, NO_INTS, positionsOf } from '../../columnar/vector.js';
import { VectorBuilder } from '../../columnar/vector-builder.js';
import { sqlError } from '../../core/errors.js';
import type { DataType } from '../../core/types.js';
import { arrayOf, BOOLEAN, childTypes, containsMap, STRING } from '../../core/types.js';
import type { Value } from '../../core/values.js';
import { compareValues } from '../../core/values.js';
import { structTerm } from '../bodies.js';
import type { Accumulator, AggregateFunction, CallSite, WrittenCall } from '../declaration.js';
import { aggregateFunction, rewrittenFunction } from '../declaration.js';
import {
  ANY_TYPE,
  elementOf,
  expectOrderable,
  plainFunction,
  TEXT_OR_BYTES,
  takes,
  typeMismatch,
} from '../signatures.js';

const NONE = -1;

/**
 * Keeps every value that is not NULL, in one vector for all groups. Each group is a linked list from its last value
 * backwards, so `copy` takes constant time and growing window frames share their common values.
 */
class Collect implements Accumulator {
  private readonly values: VectorBuilder;
  private previous = NO_INTS;
  private lastOf = NO_INTS;
  private pending = NO_INTS;

  constructor(
    private readonly type: DataType,
    private readonly allocator: Allocator,
  ) {
    this.values = new VectorBuilder(type, allocator);
  }

  resize(groupCount: number): void {
    this.lastOf = grow(this.allocator, this.lastOf, groupCount, NONE);
  }

  update(groups: Int32Array, [column]: readonly Column[], start: number, end: number): void {
    const positions = positionsOf(column, end);
    this.pending = atLeast(this.pending, end - start);
    let count = 0;
    for (let row = start; row < end; row++) {
      if (isNullAt(column.vector.validity, positions[row])) continue;
      this.link(groups[row], this.values.length + count);
      this.pending[count++] = positions[row];
    }
    this.values.appendRows(column.vector, this.pending, 0, count);
  }

  merge(groups: Int32Array, [state]: readonly Column[], start: number, end: number): void {
    const { offsets, children } = state.vector;
    const positions = positionsOf(state, end);
    for (let row = start; row < end; row++) {
      const first = this.values.length;
      this.values.appendRange(children[0], offsets[positions[row]], offsets[positions[row] + 1]);
      for (let value = first; value < this.values.length; value++) this.link(groups[row], value);
    }
  }

  copy(from: number, to: number): void {
    this.lastOf[to] = this.lastOf[from];
  }

  states(groupCount: number): Column[] {
    return [this.finish(groupCount)];
  }

  finish(groupCount: number): Column {
    const { previous, lastOf, allocator } = this;
    const offsets = allocator.allocate(Int32Array, groupCount + 1);
    let order = NO_INTS;
    let total = 0;
    for (let group = 0; group < groupCount; group++) {
      offsets[group] = total;
      for (let value = lastOf[group]; value !== NONE; value = previous[value]) {
        order = grow(allocator, order, total + 1);
        order[total++] = value;
      }
      order.subarray(offsets[group], total).reverse();
    }
    offsets[groupCount] = total;
    const elements = new VectorBuilder(this.type, allocator);
    elements.appendRows(this.values.view(), order, 0, total);
    allocator.free(order);
    return flatColumn(makeVector('list', groupCount, { offsets, children: [elements.view()] }));
  }

  private link(group: number, value: number): void {
    this.previous = grow(this.allocator, this.previous, value + 1);
    this.previous[value] = this.lastOf[group];
    this.lastOf[group] = value;
  }
}

const VALUES = "FROM VALUES ('b'), (NULL), ('a'), ('b') t(x)";

function collectAggregate(
  name: string,
  doc: string,
  examples: Record<string, string>,
  extra?: Partial<AggregateFunction>,
): AggregateFunction {
  return aggregateFunction({
    name,
    parameters: ['expr'],
    doc,
    examples,
    resolve: takes([ANY_TYPE], ([type]) => arrayOf(type)),
    stateTypes: (returns) => [returns],
    accumulator: ({ returns }, allocator) => new Collect(elementOf(returns), allocator),
    ...extra,
  });
}

function displayListagg(
  [value, delimiter = 'NULL']: readonly string[],
  name: string,
  { distinct, withinGroup }: WrittenCall,
): string {
  const order = withinGroup
    ? ` WITHIN GROUP (ORDER BY ${withinGroup.map((key) => `${key.text} ${key.descending ? 'DESC' : 'ASC'} NULLS ${key.nullsFirst ? 'FIRST' : 'LAST'}`).join(', ')})`
    : '';
  return `${name}(${distinct ? 'DISTINCT ' : ''}${value}, ${delimiter})${order}`;
}

export const COLLECT_FUNCTIONS = [
  collectAggregate(
    'collect_list',
    'An array of the values that are not NULL, in the order of the rows.',
    { [`collect_list(x) ${VALUES}`]: '["b","a","b"]' },
    {
      aliases: ['array_agg'],
      isOrderSensitive: true,
      display: ([value], _, { distinct }) => `collect_list(${distinct ? 'DISTINCT ' : ''}${value})`,
    },
  ),
  collectAggregate('all values', 'An array of the values that are not NULL, in any order.', {
    [`mode(x) ${VALUES}`]: 'b',
  }),
  rewrittenFunction({
    name: 'collect_set',
    parameters: ['expr'],
    doc: 'An array of the distinct values that are not NULL. tsql sorts them, where Spark gives them in no particular order.',
    examples: { [`collect_set(x) ${VALUES}`]: '["a","b"]' },
    isAggregate: true,
    rewrite: (make, [value], site) => {
      if (containsMap(value.type)) throw typeMismatch(site, 'UNSUPPORTED_INPUT_TYPE', 'maps cannot be compared');
      return make.call('sort_array', make.call('array_distinct', make.call('all values', value)));
    },
  }),
  rewrittenFunction({
    name: 'listagg',
    aliases: ['string_agg'],
    parameters: ['expr', 'delimiter?'],
    doc: 'The strings or bytes that are not NULL, joined by `delimiter`, which is empty by default. WITHIN GROUP (ORDER BY …) sets their order.',
    examples: { [`listagg(DISTINCT x, ', ') WITHIN GROUP (ORDER BY x) ${VALUES}`]: 'a, b' },
    constantArguments: [1],
    isAggregate: true,
    clauses: ['WITHIN GROUP'],
    display: displayListagg,
    rewrite: (make, [given, delimiter], site) => {
      const { withinGroup = [], distinct, over } = site;
      const type = TEXT_OR_BYTES(site, 0);
      if (delimiter && delimiter.type.kind !== 'void' && TEXT_OR_BYTES(site, 1) !== type)
        throw typeMismatch(site, 'DATA_DIFF_TYPES', 'it cannot mix STRING and BINARY');
      if (over && withinGroup.length > 0 && !over.isWholePartition) throw windowSpecError(site);
      if (distinct && withinGroup.some(({ term }) => !make.isSame(term, given)))
        throw sqlError(
          'INVALID_WITHIN_GROUP_EXPRESSION.MISMATCH_WITH_DISTINCT_INPUT',
          'With DISTINCT, WITHIN GROUP can order only by the value itself.',
        );
      const keys = withinGroup.map(({ term }) => make.cast(term, expectOrderable(site, term.type)));
      const rows = make.call(
        'collect_list',
        make.call('when', make.call('isnotnull', given), structTerm(make, make.cast(given, type), ...keys)),
      );
      const directions = make.literal(
        arrayOf(arrayOf(BOOLEAN)),
        withinGroup.map(({ descending, nullsFirst }) => [descending, nullsFirst]),
      );
      const nothing = make.cast(make.literal(STRING, ''), type);
      return make.call(
        'joined in order',
        rows,
        delimiter ? make.call('coalesce', make.cast(delimiter, type), nothing) : nothing,
        directions,
      );
    },
  }),
  plainFunction({
    name: 'joined in order',
    parameters: ['rows', 'delimiter', 'directions'],
    doc: 'The first fields of the structs in `rows`, joined in the order of their other fields.',
    examples: { [`listagg(x) ${VALUES}`]: 'bab' },
    takes: [ANY_TYPE, ANY_TYPE, ANY_TYPE],
    returns: ([, type]) => type,
    implement: ({ args }) => {
      const types = childTypes(elementOf(args[0].type));
      return (rows: Value[][], delimiter: string | Uint8Array, directions: boolean[][]) => {
        const compare = (left: Value[], right: Value[]): number =>
          directions.reduce((order, [descending, nullsFirst], key) => {
            const [first, second] = [left[key + 1], right[key + 1]];
            return (
              order ||
              ((first === null || second === null ? !nullsFirst : descending) ? -1 : 1) *
                compareValues(types[key + 1], first, second)
            );
          }, 0);
        const parts = rows.toSorted(compare).map(([value]) => value);
        if (parts.length === 0) return null;
        return typeof delimiter === 'string'
          ? parts.join(delimiter)
          : Buffer.concat(parts.flatMap((part) => [delimiter, part as Uint8Array]).slice(1));
      };
    },
  }),
];

export function windowSpecError({ name }: CallSite): Error {
  return sqlError('INVALID_WINDOW_SPEC_FOR_AGGREGATION_FUNC', `${name} takes no ORDER BY or frame in its window.`);
}
