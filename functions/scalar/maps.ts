/** Functions of maps. A body gets a map as an array of [key, value] entries, in the order of insertion. */

import { sqlError } from '../../core/errors.js';
import type { DataType, MapType } from '../../core/types.js';
import { arrayOf, childTypes, containsMap, mapOf, STRING, typeSql } from '../../core/types.js';
import type { Value } from '../../core/values.js';
import { compareValues, identityOf } from '../../core/values.js';
import { literalText } from '../../text/value-text.js';
import { inline, ofAllArguments } from '../bodies.js';
import { widerOfKind } from '../coercion.js';
import type { CallSite, ScalarFunction, TypedCall } from '../declaration.js';
import { rewrittenFunction, scalarFunction } from '../declaration.js';
import {
  ANY_ARRAY,
  ANY_MAP,
  ANY_TYPE,
  elementOf,
  LIKE_FIRST,
  only,
  plainFunction,
  takesCommonType,
  typeMismatch,
} from '../signatures.js';
import { expectCommonTypeOrVoid, expectPairs, pairs } from './nested.js';

export type Entries = readonly (readonly Value[])[];

/**
 * Checks the entries of a new map for NULL and repeated keys. Under LAST_WIN a repeated key keeps its first position
 * and takes its last value.
 */
export function buildMap({ returns, zone, policy }: TypedCall, entries: Entries): Entries {
  const byKey = new Map<unknown, Value[]>();
  for (const [key, value] of entries) {
    if (key === null) throw sqlError('NULL_MAP_KEY', 'A map key cannot be NULL.');
    const identity = identityOf(key);
    const earlier = byKey.get(identity);
    if (!earlier) byKey.set(identity, [key === 0 ? 0 : key, value]);
    else if (policy === 'LAST_WIN') earlier[1] = value;
    else
      throw sqlError(
        'DUPLICATED_MAP_KEY',
        `The map has the key ${literalText((returns as MapType).key, key, zone)} twice. To keep the last value, set spark.sql.mapKeyDedupPolicy=LAST_WIN.`,
      );
  }
  return [...byKey.values()];
}

export function resolveMapType(site: CallSite, key: DataType, value: DataType): MapType {
  if (containsMap(key)) throw typeMismatch(site, 'INVALID_MAP_KEY_TYPE', 'a key cannot hold a map');
  return mapOf(key, value);
}

/** Sorts every map inside a value by key, so that equal maps compare and hash alike. */
function withSortedMaps(type: DataType, value: Value): Value {
  if (value === null || !containsMap(type)) return value;
  const types = childTypes(type);
  const parts = (value as Value[]).map((part, index) =>
    withSortedMaps(types[type.kind === 'struct' ? index : 0], part),
  );
  return type.kind === 'map'
    ? (parts as Value[][]).sort(([left], [right]) => compareValues(type.key, left, right))
    : parts;
}

function keysOrValues(name: string, part: 'key' | 'value', exampleResult: string): ScalarFunction {
  return plainFunction({
    name,
    parameters: ['map'],
    doc: `An array of the ${part}s.`,
    examples: { [`${name}(map(1, 2))`]: exampleResult },
    takes: [ANY_MAP],
    returns: ([type]) => arrayOf((type as MapType)[part]),
    body: (entries: Entries) => entries.map((entry) => entry[part === 'key' ? 0 : 1]),
  });
}

export const MAP_FUNCTIONS = [
  scalarFunction({
    name: 'map',
    parameters: ['...keysAndValues'],
    doc: 'A map of alternating keys and values.',
    examples: { "map('a', 1, 'b', NULL)": '{"a":1,"b":null}' },
    resolve: (site) => {
      const entries = expectPairs(site);
      const [key, value] = ['KEY', 'VALUE'].map((part, index) =>
        expectCommonTypeOrVoid(
          site,
          entries.map((entry) => entry[index]),
          `CREATE_MAP_${part}_DIFF_TYPES`,
        ),
      );
      return { args: entries.flatMap(() => [key, value]), returns: resolveMapType(site, key, value) };
    },
    policySetting: 'mapKeyDedupPolicy',
    implement: (call) => ofAllArguments(call.args.length, (values: Value[]) => buildMap(call, pairs(values))),
  }),
  keysOrValues('map_keys', 'key', '[1]'),
  keysOrValues('map_values', 'value', '[2]'),
  plainFunction({
    name: 'map_entries',
    parameters: ['map'],
    doc: 'An array of structs of a key and a value.',
    examples: { 'map_entries(map(1, 2))': '[{"key":1,"value":2}]' },
    takes: [ANY_MAP],
    returns: ([type]) => arrayOf(childTypes(type)[0]),
    body: inline((entries) => entries),
  }),
  plainFunction({
    name: 'map_from_entries',
    parameters: ['entries'],
    doc: 'A map from an array of structs of a key and a value.',
    examples: { 'map_from_entries(array((1, 2)))': '{1:2}' },
    takes: [
      only(
        'an ARRAY of pairs',
        (type) => elementOf(type).kind === 'struct' && childTypes(elementOf(type)).length === 2,
      ),
    ],
    returns: ([type], site) => resolveMapType(site, ...(childTypes(elementOf(type)) as [DataType, DataType])),
    policySetting: 'mapKeyDedupPolicy',
    implement: (call) => (entries: Value[]) => (entries.includes(null) ? null : buildMap(call, entries as Entries)),
  }),
  plainFunction({
    name: 'map_from_arrays',
    parameters: ['keys', 'values'],
    doc: 'A map from an array of keys and an array of values.',
    examples: { 'map_from_arrays(array(1), array(2))': '{1:2}' },
    takes: [ANY_ARRAY, ANY_ARRAY],
    returns: ([keys, values], site) => resolveMapType(site, elementOf(keys), elementOf(values)),
    policySetting: 'mapKeyDedupPolicy',
    implement: (call) => (keys: Value[], values: Value[]) => {
      if (keys.length !== values.length)
        throw sqlError('INVALID_PARAMETER_VALUE', `There are ${keys.length} keys, and ${values.length} values.`);
      return buildMap(
        call,
        keys.map((key, index) => [key, values[index]]),
      );
    },
  }),
  scalarFunction({
    name: 'map_concat',
    parameters: ['...maps'],
    doc: 'The entries of all the `maps`. A key may be in only one, unless `spark.sql.mapKeyDedupPolicy` is LAST_WIN.',
    examples: { 'map_concat(map(1, 2), map(3, 4))': '{1:2,3:4}' },
    resolve: (site) => {
      if (site.args.some(({ type }) => type.kind !== 'map'))
        throw typeMismatch(site, 'MAP_CONCAT_DIFF_TYPES', 'it takes only maps');
      return site.args.length === 0 ? { args: [], returns: mapOf(STRING, STRING) } : takesCommonType(site);
    },
    policySetting: 'mapKeyDedupPolicy',
    implement:
      (call) =>
      (...maps: Entries[]) =>
        buildMap(call, maps.flat()),
  }),
  rewrittenFunction({
    name: 'map_contains_key',
    parameters: ['map', 'key'],
    doc: 'Whether `map` has `key`.',
    examples: { 'map_contains_key(map(1, 2), 1)': 'true' },
    rewrite: (make, [map, key], site) => {
      if (map.type.kind === 'map' && key.type.kind !== 'void' && !widerOfKind(map.type.key, key.type, site.mode))
        throw typeMismatch(
          site,
          'MAP_FUNCTION_DIFF_TYPES',
          `${typeSql(key.type)} cannot be a key of ${typeSql(map.type)}`,
        );
      return make.call('array_contains', make.call('map_keys', map), key);
    },
  }),
  plainFunction({
    name: 'sorted maps',
    parameters: ['value'],
    doc: 'A value with the entries of its maps in order.',
    examples: { 'count(*) FROM VALUES (map(1, 2, 3, 4)), (map(3, 4, 1, 2)) t(m) GROUP BY m': '2' },
    takes: [ANY_TYPE],
    returns: LIKE_FIRST,
    implement:
      ({ returns }) =>
      (value: Value) =>
        withSortedMaps(returns, value),
  }),
];
