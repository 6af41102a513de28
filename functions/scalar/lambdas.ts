/**
 * Higher-order functions. `lambdas` in a declaration types the parameters of each lambda, and the body gets it as a
 * JavaScript function.
 */

import type { DataType, MapType } from '../../core/types.js';
import { arrayOf, BOOLEAN, childTypes, INT, mapOf, typeSql } from '../../core/types.js';
import type { Value } from '../../core/values.js';
import { compareValues, identityOf } from '../../core/values.js';
import { displayAs, failOrNull, ofAllArguments } from '../bodies.js';
import { mayGiveNull, sameShape, widerType } from '../coercion.js';
import type { CallSite, Lambda, Lambdas, ScalarFunction } from '../declaration.js';
import type { TypeRule } from '../signatures.js';
import {
  ANY_ARRAY,
  ANY_MAP,
  ANY_TYPE,
  elementOf,
  exactly,
  LIKE_FIRST,
  listTypes,
  only,
  plainFunction,
  typeMismatch,
} from '../signatures.js';
import { distinctValues, ORDERED_ARRAY } from './arrays.js';
import type { Entries } from './maps.js';
import { buildMap, resolveMapType } from './maps.js';
import { mapWithinLimit } from './value-sizes.js';

type Elements = readonly Value[];

const TEST = exactly(BOOLEAN);

const OVER_ELEMENTS: Lambdas = { positions: [1], parameters: (site) => [elementOf(ANY_ARRAY(site, 0))] };
const OVER_INDEXED_ELEMENTS: Lambdas = {
  positions: [1],
  parameters: (site, _, count) => [elementOf(ANY_ARRAY(site, 0)), ...(count === 2 ? [INT] : [])],
};
const OVER_ENTRIES: Lambdas = { positions: [1], parameters: (site) => childTypes(childTypes(ANY_MAP(site, 0))[0]) };

/** `exists` or `forall`. `decisive` is the outcome for one element that decides the result. */
function quantifier(name: string, decisive: boolean, doc: string, exampleResult: string): ScalarFunction {
  return plainFunction({
    name,
    parameters: ['array', 'predicate'],
    doc: `${doc} NULL if it is never ${decisive}, but is NULL for some element.`,
    examples: { [`${name}(array(1, 2), x -> x > 1)`]: exampleResult },
    takes: [ANY_ARRAY, TEST],
    lambdas: OVER_ELEMENTS,
    returns: BOOLEAN,
    body: (elements: Elements, test: Lambda) => {
      let result: boolean | null = !decisive;
      for (const element of elements) {
        const outcome = test(element);
        if (outcome === decisive) return decisive;
        if (outcome === null) result = null;
      }
      return result;
    },
  });
}

function expectCommonKeyType(site: CallSite): DataType {
  const [left, right] = [0, 1].map((index) => (ANY_MAP(site, index) as MapType).key);
  const key = widerType(left, right, site.mode);
  if (!key || mayGiveNull(left, key) || mayGiveNull(right, key))
    throw typeMismatch(site, 'MAP_ZIP_WITH_DIFF_TYPES', `the keys, ${listTypes([left, right])}, do not go together`);
  return key;
}

const ZIPPED_MAP: TypeRule = (site, index) => mapOf(expectCommonKeyType(site), (ANY_MAP(site, index) as MapType).value);

const VARIABLE = 'namedlambdavariable()';
/** How Spark shows the default comparator of `array_sort` in a column's name. */
const DEFAULT_ORDER = `lambdafunction((IF(((${VARIABLE} IS NULL) AND (${VARIABLE} IS NULL)), 0, (IF((${VARIABLE} IS NULL), 1, (IF((${VARIABLE} IS NULL), -1, (IF((${VARIABLE} < ${VARIABLE}), -1, (IF((${VARIABLE} > ${VARIABLE}), 1, 0)))))))))), ${VARIABLE}, ${VARIABLE})`;

export const LAMBDA_FUNCTIONS = [
  plainFunction({
    name: 'transform',
    parameters: ['array', 'func'],
    doc: 'The result of the lambda `func` for each element. If it has a second parameter, that gets the index, from 0.',
    examples: { 'transform(array(1, 2), (x, i) -> x * 10 + i)': '[10,21]' },
    takes: [ANY_ARRAY, ANY_TYPE],
    lambdas: OVER_INDEXED_ELEMENTS,
    returns: ([, result]) => arrayOf(result),
    body: (elements: Elements, change: Lambda) => mapWithinLimit(elements, change),
  }),
  plainFunction({
    name: 'filter',
    parameters: ['array', 'predicate'],
    doc: 'The elements for which the lambda `predicate` is true. If it has a second parameter, that gets the index, from 0.',
    examples: { 'filter(array(1, 2, 3), x -> x % 2 = 1)': '[1,3]' },
    takes: [ANY_ARRAY, TEST],
    lambdas: OVER_INDEXED_ELEMENTS,
    returns: LIKE_FIRST,
    body: (elements: Elements, test: Lambda) => elements.filter((element, index) => test(element, index)),
  }),
  quantifier('exists', true, 'Whether the lambda `predicate` is true for any element.', 'true'),
  quantifier('forall', false, 'Whether the lambda `predicate` is true for every element.', 'false'),
  plainFunction({
    name: 'aggregate',
    aliases: ['reduce'],
    parameters: ['array', 'initialValue', 'merge', 'finish?'],
    doc: 'Folds the elements into `initialValue` with the lambda `merge`, and passes the result through the lambda `finish`.',
    examples: { 'aggregate(array(1, 2, 3), 0, (sum, x) -> sum + x, sum -> sum * 10)': '60' },
    takes: [
      ANY_ARRAY,
      ANY_TYPE,
      (site, index) => only(typeSql(site.args[1].type), (type) => sameShape(type, site.args[1].type))(site, index),
      ANY_TYPE,
    ],
    lambdas: {
      positions: [2, 3],
      parameters: (site, position) => [site.args[1].type, ...(position === 2 ? [elementOf(ANY_ARRAY(site, 0))] : [])],
    },
    returns: (types) => types[3] ?? types[1],
    display: (args, name) =>
      displayAs(name)(args.length === 3 ? [...args, `lambdafunction(${VARIABLE}, ${VARIABLE})`] : args),
    implement: ({ args }) =>
      ofAllArguments(
        args.length,
        ([elements, start, merge, finish = (value) => value]: [Elements | null, Value, Lambda, Lambda?]) =>
          elements === null ? null : finish(elements.reduce((state, element) => merge(state, element), start)),
      ),
  }),
  plainFunction({
    name: 'array_sort',
    parameters: ['array', 'comparator?'],
    doc: '`array` in ascending order with NULLs last, or in the order of the lambda `comparator`, which gives -1, 0 or 1 for two elements.',
    examples: { 'array_sort(array(2, NULL, 1))': '[1,2,null]', 'array_sort(array(1, 2), (a, b) -> b - a)': '[2,1]' },
    takes: [
      (site, index) => (site.args.length === 1 ? ORDERED_ARRAY : ANY_ARRAY)(site, index),
      only('a lambda that gives INT', ({ kind }) => kind === 'int'),
    ],
    lambdas: { positions: [1], parameters: (site) => [0, 1].map(() => elementOf(ANY_ARRAY(site, 0))) },
    returns: LIKE_FIRST,
    display: ([array, order = DEFAULT_ORDER]) => `array_sort(${array}, ${order})`,
    implement:
      ({ returns }) =>
      (elements: Elements, compare?: Lambda) =>
        elements.toSorted((left, right) => {
          if (!compare)
            return (left === null || right === null ? -1 : 1) * compareValues(elementOf(returns), left, right);
          return Number(
            compare(left, right) ??
              failOrNull('ansi', 'COMPARATOR_RETURNS_NULL', () => "array_sort's lambda gave NULL."),
          );
        }),
  }),
  plainFunction({
    name: 'zip_with',
    parameters: ['left', 'right', 'func'],
    doc: 'The result of the lambda `func` for the elements at each position of two arrays. NULLs fill the shorter one.',
    examples: { 'zip_with(array(1, 2), array(10, 20), (a, b) -> a + b)': '[11,22]' },
    takes: [ANY_ARRAY, ANY_ARRAY, ANY_TYPE],
    lambdas: { positions: [2], parameters: (site) => [0, 1].map((index) => elementOf(ANY_ARRAY(site, index))) },
    returns: (types) => arrayOf(types[2]),
    body: (left: Elements, right: Elements, combine: Lambda) =>
      Array.from({ length: Math.max(left.length, right.length) }, (_, index) =>
        combine(left[index] ?? null, right[index] ?? null),
      ),
  }),
  plainFunction({
    name: 'map_filter',
    parameters: ['map', 'predicate'],
    doc: 'The entries for whose key and value the lambda `predicate` is true.',
    examples: { 'map_filter(map(1, 0, 2, 5), (k, v) -> v > k)': '{2:5}' },
    takes: [ANY_MAP, TEST],
    lambdas: OVER_ENTRIES,
    returns: LIKE_FIRST,
    body: (entries: Entries, test: Lambda) => entries.filter((entry) => test(...entry)),
  }),
  plainFunction({
    name: 'transform_keys',
    parameters: ['map', 'func'],
    doc: '`map` with each key replaced by the result of the lambda `func` for the key and its value.',
    examples: { 'transform_keys(map(1, 2), (k, v) -> k + v)': '{3:2}' },
    takes: [ANY_MAP, ANY_TYPE],
    lambdas: OVER_ENTRIES,
    returns: ([type, key], site) => resolveMapType(site, key, (type as MapType).value),
    policySetting: 'mapKeyDedupPolicy',
    implement: (call) => (entries: Entries, change: Lambda) =>
      buildMap(
        call,
        entries.map((entry) => [change(...entry), entry[1]]),
      ),
  }),
  plainFunction({
    name: 'transform_values',
    parameters: ['map', 'func'],
    doc: '`map` with each value replaced by the result of the lambda `func` for the key and the value.',
    examples: { 'transform_values(map(1, 2), (k, v) -> k + v)': '{1:3}' },
    takes: [ANY_MAP, ANY_TYPE],
    lambdas: OVER_ENTRIES,
    returns: ([type, value]) => mapOf((type as MapType).key, value),
    body: (entries: Entries, change: Lambda) => mapWithinLimit(entries, (entry) => [entry[0], change(...entry)]),
  }),
  plainFunction({
    name: 'map_zip_with',
    parameters: ['left', 'right', 'func'],
    doc: 'A map with the keys of two maps, and the result of the lambda `func` for each key and its two values.',
    examples: { 'map_zip_with(map(1, 10), map(1, 5, 2, 7), (k, a, b) -> nvl(a, 0) + b)': '{1:15,2:7}' },
    takes: [ZIPPED_MAP, ZIPPED_MAP, ANY_TYPE],
    lambdas: {
      positions: [2],
      parameters: (site) => [
        expectCommonKeyType(site),
        ...[0, 1].map((index) => (ANY_MAP(site, index) as MapType).value),
      ],
    },
    returns: ([type, , value]) => mapOf((type as MapType).key, value),
    body: (left: Entries, right: Entries, combine: Lambda) => {
      const [first, second] = [left, right].map(
        (entries) => new Map(entries.map(([key, value]) => [identityOf(key), value])),
      );
      const keys = distinctValues([...left, ...right].map(([key]) => key));
      return keys.map((key) => [
        key,
        combine(key, first.get(identityOf(key)) ?? null, second.get(identityOf(key)) ?? null),
      ]);
    },
  }),
];
