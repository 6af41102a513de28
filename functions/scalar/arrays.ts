/** Functions of arrays. A body gets an array as a JavaScript array. Those that take a lambda are in `lambdas.ts`. */

import { sqlError } from '../../core/errors.js';
import type { Exact } from '../../core/exact.js';
import { checkElementCount } from '../../core/limits.js';
import type { DataType } from '../../core/types.js';
import { arrayOf, BIGINT, BOOLEAN, INT, isIntegral, mapOf, STRING, typeSql, VOID } from '../../core/types.js';
import type { Value } from '../../core/values.js';
import { compareValues, identityOf } from '../../core/values.js';
import { failOrNull, ofAllArguments, tryVariant } from '../bodies.js';
import { tightestType, widerOfKind } from '../coercion.js';
import type { Resolver, ScalarFunction } from '../declaration.js';
import { scalarFunction } from '../declaration.js';
import type { TypeRule } from '../signatures.js';
import {
  ANY_ARRAY,
  ANY_TYPE,
  constant,
  elementOf,
  exactly,
  expect,
  expectOrderable,
  LIKE_FIRST,
  listTypes,
  only,
  plainFunction,
  typeMismatch,
  typesOf,
  wrongArgument,
} from '../signatures.js';
import { expectCommonTypeOrVoid, lookUpKey, pairs } from './nested.js';
import { flattenWithinLimit, weightOf } from './value-sizes.js';

type Elements = readonly Value[];

/**
 * A resolver for an array and, at `position`, a value that is widened together with its elements. With `searches`, the
 * type must be comparable. Without `returns`, the result is the widened array.
 */
function arrayAndElement(position: number, returns: DataType | undefined, searches: boolean): Resolver {
  return (site) => {
    const [array, value] = [site.args[0].type, site.args[position].type];
    if (site.name === 'array_contains' && (array.kind === 'void' || value.kind === 'void'))
      throw typeMismatch(site, 'NULL_TYPE', 'it takes no untyped NULL');
    if (array.kind !== 'array') throw wrongArgument(site, 0, 'an ARRAY');
    const element =
      site.name === 'array_contains'
        ? widerOfKind(array.element, value, site.mode)
        : tightestType(array.element, value, 'legacy');
    if (!element)
      throw typeMismatch(
        site,
        'ARRAY_FUNCTION_DIFF_TYPES',
        `${typeSql(value)} cannot be an element of ${typeSql(array)}`,
      );
    if (searches) expectOrderable(site, element);
    return {
      args: site.args.map((_, index) =>
        index === 0 ? arrayOf(element) : index === position ? element : expect(site, index, INT),
      ),
      returns: returns ?? arrayOf(element),
    };
  };
}

function searchFunction(
  name: string,
  returns: DataType | undefined,
  doc: string,
  examples: Record<string, string>,
  body: (elements: Elements, isEqual: (element: Value) => boolean) => Value,
): ScalarFunction {
  return scalarFunction({
    name,
    parameters: ['array', 'value'],
    doc,
    examples,
    resolve: arrayAndElement(1, returns, true),
    implement:
      ({ args }) =>
      (elements: Elements, value: Value) =>
        body(elements, (element) => compareValues(args[1].type, element, value) === 0),
  });
}

/** The first of each set of equal elements. -0.0 equals 0.0, and keeps its sign. */
export function distinctValues(elements: Elements): Value[] {
  const seen = new Set<unknown>();
  return elements.filter((element) => seen.size < seen.add(identityOf(element)).size);
}

function withPositiveZeros(value: Value): Value {
  return value === 0 ? 0 : Array.isArray(value) ? value.map(withPositiveZeros) : value;
}

/** What the set functions give: the distinct elements, with -0.0 made 0.0 at any depth. */
function setOf(elements: Elements): Value[] {
  return distinctValues(elements).map(withPositiveZeros);
}

function setOperation(
  name: string,
  doc: string,
  exampleResult: string,
  body: (left: Elements, right: Elements, isInRight: (element: Value) => boolean) => Value,
): ScalarFunction {
  return scalarFunction({
    name,
    parameters: ['left', 'right'],
    doc,
    examples: { [`${name}(array(1, 2, 2), array(2, 3))`]: exampleResult },
    resolve: (site) => {
      const [left, right] = typesOf(site);
      const type = left.kind === 'array' && right.kind === 'array' ? tightestType(left, right, site.mode) : undefined;
      if (!type)
        throw typeMismatch(
          site,
          'BINARY_ARRAY_DIFF_TYPES',
          `it needs two arrays of one type, not ${listTypes([left, right])}`,
        );
      return { args: [expectOrderable(site, type), type], returns: name === 'arrays_overlap' ? BOOLEAN : type };
    },
    implement: () => (left: Elements, right: Elements) => {
      const members = new Set(right.map(identityOf));
      return body(left, right, (element) => members.has(identityOf(element)));
    },
  });
}

export const ORDERED_ARRAY: TypeRule = (site, index) => expectOrderable(site, ANY_ARRAY(site, index));

function minOrMax(name: string, sign: 1 | -1, exampleResult: string): ScalarFunction {
  return plainFunction({
    name,
    parameters: ['array'],
    doc: `The ${sign > 0 ? 'highest' : 'lowest'} element that is not NULL.`,
    examples: { [`${name}(array(1, NULL, 3))`]: exampleResult },
    takes: [ORDERED_ARRAY],
    returns: ([type]) => elementOf(type),
    implement:
      ({ returns }) =>
      (elements: Elements) =>
        elements.reduce(
          (best, element) =>
            best === null || (element !== null && sign * compareValues(returns, element, best) > 0) ? element : best,
          null,
        ),
  });
}

function appendOrPrepend(
  name: string,
  doc: string,
  exampleResult: string,
  body: (elements: Elements, value: Value) => Value,
): ScalarFunction {
  return scalarFunction({
    name,
    parameters: ['array', 'value'],
    doc,
    examples: { [`${name}(array(1, 2), 3)`]: exampleResult },
    resolve: arrayAndElement(1, undefined, false),
    implement: () =>
      ofAllArguments(2, ([elements, value]: [Elements | null, Value]) => elements && body(elements, value)),
  });
}

function allocateNulls(count: number): null[] {
  return new Array(Math.max(0, checkElementCount(count))).fill(null);
}

function indexOfZero(): Error {
  return sqlError('INVALID_INDEX_OF_ZERO', 'Positions count from 1, or back from -1.');
}

function insertAt(elements: Elements, position: number, value: Value): Value {
  if (position === 0) throw indexOfZero();
  const gap = allocateNulls(Math.abs(position) - 1 - elements.length);
  const padded = position > 0 ? elements.concat(gap) : (gap as Value[]).concat(elements);
  return padded.toSpliced(position > 0 ? position - 1 : padded.length + position + 1, 0, value);
}

const elementAt = scalarFunction({
  name: 'element_at',
  parameters: ['collection', 'indexOrKey'],
  doc: 'An element of an array, counted from 1 or back from -1, or the value of a key in a map.',
  examples: { 'element_at(array(5, 6), -1)': '6', "element_at(map('a', 1), 'b')": 'NULL' },
  resolve: (site) => {
    const [type, part] = typesOf(site);
    if (type.kind === 'map') {
      const key = tightestType(type.key, part, site.mode);
      if (!key)
        throw typeMismatch(site, 'MAP_FUNCTION_DIFF_TYPES', `${typeSql(part)} cannot be a key of ${typeSql(type)}`);
      return { args: [mapOf(key, type.value), key], returns: type.value };
    }
    if (type.kind !== 'array') throw wrongArgument(site, 0, 'an ARRAY or MAP');
    if (!isIntegral(part) || part.kind === 'bigint') throw wrongArgument(site, 1, 'INT');
    return { args: [type, INT], returns: type.element };
  },
  implement: ({ args: [{ type }], mode }) => {
    if (type.kind === 'map') return (entries: Value[][], key: Value) => lookUpKey(type, entries, key);
    return (elements: Elements, position: number) => {
      if (position === 0) throw indexOfZero();
      if (Math.abs(position) <= elements.length) return elements.at(position > 0 ? position - 1 : position) as Value;
      return failOrNull(
        mode,
        'INVALID_ARRAY_INDEX_IN_ELEMENT_AT',
        () => `There is no position ${position} in an array of ${elements.length} elements.`,
      );
    };
  },
});

export const ARRAY_FUNCTIONS = [
  scalarFunction({
    name: 'array',
    parameters: ['...elements'],
    doc: 'An array of `elements`.',
    examples: { 'array(1, NULL, 2.5)': '[1.0,null,2.5]' },
    cannotFail: true,
    resolve: (site) => {
      const element = expectCommonTypeOrVoid(site, typesOf(site));
      return { args: site.args.map(() => element), returns: arrayOf(element) };
    },
    implement: ({ args }) => ofAllArguments(args.length, (values: Value[]) => values),
  }),
  plainFunction({
    name: 'size',
    aliases: ['cardinality'],
    parameters: ['collection'],
    doc: 'The number of elements of an array or entries of a map. For NULL: NULL, or -1 without ANSI mode.',
    examples: { 'size(array(1, 2))': '2' },
    takes: [only('an ARRAY or MAP', ({ kind }) => kind === 'array' || kind === 'map', arrayOf(VOID))],
    returns: INT,
    cannotFail: true,
    policySetting: 'legacySizeOfNull',
    implement: ({ mode, policy }) => {
      const sizeOfNull = mode === 'legacy' && policy === 'true' ? -1 : null;
      return ofAllArguments(1, ([elements]: (Elements | null)[]) => elements?.length ?? sizeOfNull);
    },
  }),
  plainFunction({
    name: 'array_size',
    parameters: ['array'],
    doc: 'The number of elements.',
    examples: { 'array_size(array(1, NULL))': '2' },
    takes: [ANY_ARRAY],
    returns: INT,
    body: (elements: Elements) => elements.length,
  }),
  elementAt,
  tryVariant(elementAt, { 'try_element_at(array(1), 2)': 'NULL' }),
  plainFunction({
    name: 'get',
    parameters: ['array', 'index'],
    doc: 'The element at `index`, counted from 0, or NULL if there is none.',
    examples: { 'get(array(5, 6), 2)': 'NULL' },
    takes: [
      only('an ARRAY', ({ kind }) => kind === 'array'),
      (site, index) => (isIntegral(site.args[index].type) ? site.args[index].type : expect(site, index, INT)),
    ],
    returns: ([type]) => elementOf(type),
    body: (elements: Elements, index: Exact) => elements[Number(index)] ?? null,
  }),
  searchFunction(
    'array_contains',
    BOOLEAN,
    'Whether `array` has `value`. NULL if it has not, but has a NULL.',
    { 'array_contains(array(1, 2), 2)': 'true' },
    (elements, isEqual) => (elements.some(isEqual) ? true : elements.includes(null) ? null : false),
  ),
  searchFunction(
    'array_position',
    BIGINT,
    'The position of the first `value` in `array`, from 1, or 0 if there is none.',
    { 'array_position(array(5, 6), 6)': '2' },
    (elements, isEqual) => elements.findIndex(isEqual) + 1,
  ),
  searchFunction(
    'array_remove',
    undefined,
    '`array` without the elements that equal `value`.',
    { 'array_remove(array(1, 2, 1), 1)': '[2]' },
    (elements, isEqual) => elements.filter((element) => !isEqual(element)),
  ),
  appendOrPrepend('array_append', '`array` with `value` added at its end.', '[1,2,3]', (elements, value) => [
    ...elements,
    value,
  ]),
  appendOrPrepend('array_prepend', '`array` with `value` added at its start.', '[3,1,2]', (elements, value) => [
    value,
    ...elements,
  ]),
  scalarFunction({
    name: 'array_insert',
    parameters: ['array', 'pos', 'value'],
    doc: '`array` with `value` inserted at `pos`, counted from 1 or back from -1. NULLs fill any gap.',
    examples: { 'array_insert(array(1), 3, 9)': '[1,null,9]' },
    resolve: (site) => {
      if (!['tinyint', 'smallint', 'int'].includes(site.args[1].type.kind)) throw wrongArgument(site, 1, 'INT');
      return arrayAndElement(2, undefined, false)(site);
    },
    implement: () =>
      ofAllArguments(3, ([elements, position, value]: [Elements | null, number | null, Value]) =>
        elements && position !== null ? insertAt(elements, position, value) : null,
      ),
  }),
  setOperation('array_union', 'The distinct elements of two arrays.', '[1,2,3]', (left, right) =>
    setOf([...left, ...right]),
  ),
  setOperation('array_intersect', 'The distinct elements that are in both arrays.', '[2]', (left, _, isInRight) =>
    setOf(left.filter(isInRight)),
  ),
  setOperation(
    'array_except',
    'The distinct elements of `left` that are not in `right`.',
    '[1]',
    (left, _, isInRight) => setOf(left.filter((element) => !isInRight(element))),
  ),
  setOperation(
    'arrays_overlap',
    'Whether two arrays share an element. NULL if they share none, neither is empty and either has a NULL.',
    'true',
    (left, right, isInRight) => {
      if (left.some((element) => element !== null && isInRight(element))) return true;
      return left.length > 0 && right.length > 0 && (left.includes(null) || right.includes(null)) ? null : false;
    },
  ),
  plainFunction({
    name: 'array_distinct',
    parameters: ['array'],
    doc: '`array` without duplicates.',
    examples: { 'array_distinct(array(2, 1, 2))': '[2,1]' },
    takes: [ORDERED_ARRAY],
    returns: LIKE_FIRST,
    body: setOf,
  }),
  plainFunction({
    name: 'array_compact',
    parameters: ['array'],
    doc: '`array` without NULLs.',
    examples: { 'array_compact(array(1, NULL))': '[1]' },
    takes: [ANY_ARRAY],
    returns: LIKE_FIRST,
    body: (elements: Elements) => elements.filter((element) => element !== null),
  }),
  minOrMax('array_max', 1, '3'),
  minOrMax('array_min', -1, '1'),
  plainFunction({
    name: 'sort_array',
    parameters: ['array', 'ascending?'],
    doc: '`array` in ascending order with NULLs first, or in the reverse order if `ascending` is false.',
    examples: { 'sort_array(array(2, NULL, 1), false)': '[2,1,null]' },
    takes: [ORDERED_ARRAY, exactly(BOOLEAN)],
    defaults: [constant(BOOLEAN, true)],
    returns: LIKE_FIRST,
    implement:
      ({ returns }) =>
      (elements: Elements, ascends: boolean) =>
        elements.toSorted((left, right) => (ascends ? 1 : -1) * compareValues(elementOf(returns), left, right)),
  }),
  plainFunction({
    name: 'slice',
    parameters: ['array', 'start', 'length'],
    doc: '`length` elements of `array` from `start` on, counted from 1 or back from -1.',
    examples: { 'slice(array(1, 2, 3, 4), -3, 2)': '[2,3]' },
    takes: [ANY_ARRAY, INT, INT],
    returns: LIKE_FIRST,
    body: (elements: Elements, position: number, length: number) => {
      if (position === 0) throw sqlError('INVALID_PARAMETER_VALUE.START', 'Positions count from 1, or back from -1.');
      if (length < 0) throw sqlError('INVALID_PARAMETER_VALUE.LENGTH', 'The length of a slice cannot be negative.');
      const start = position > 0 ? position - 1 : elements.length + position;
      return start < 0 ? [] : elements.slice(start, start + length);
    },
  }),
  plainFunction({
    name: 'flatten',
    parameters: ['arrayOfArrays'],
    doc: 'The elements of an array of arrays, in one array. NULL if any of the inner arrays is NULL.',
    examples: { 'flatten(array(array(1), array(2, 3)))': '[1,2,3]' },
    takes: [only('an ARRAY of arrays', (type) => elementOf(type).kind === 'array')],
    returns: ([type]) => elementOf(type),
    body: (arrays: Elements) => (arrays.includes(null) ? null : flattenWithinLimit(arrays as Elements[])),
  }),
  plainFunction({
    name: 'array_repeat',
    parameters: ['element', 'count'],
    doc: 'An array that holds `element` `count` times.',
    examples: { "array_repeat('a', 2)": '["a","a"]' },
    takes: [ANY_TYPE, INT],
    returns: ([type]) => arrayOf(type),
    body: ofAllArguments(2, ([value, count]: [Value, number | null]) => {
      if (count === null) return null;
      checkElementCount(count * weightOf(value));
      return (allocateNulls(count) as Value[]).fill(value);
    }),
  }),
  plainFunction({
    name: 'array_join',
    parameters: ['array', 'delimiter', 'nullReplacement?'],
    doc: 'The elements as text, joined by `delimiter`. NULLs are left out, unless `nullReplacement` is given.',
    examples: { "array_join(array(1, NULL, 3), '-', '?')": '1-?-3' },
    takes: [arrayOf(STRING), STRING, STRING],
    returns: STRING,
    body: (elements: Elements, separator: string, ofNull?: string) =>
      elements.flatMap((element) => element ?? ofNull ?? []).join(separator),
  }),
  scalarFunction({
    unnamedField: String,
    name: 'arrays_zip',
    parameters: ['...arrays'],
    doc: "An array of structs, each with the elements of one position. The fields are named after the arrays' columns, or numbered.",
    examples: { "arrays_zip(array(1, 2), array('a'))": '[{"0":1,"1":"a"},{"0":2,"1":null}]' },
    resolve: (site) => {
      const args = typesOf(site).map((type, index) => (index % 2 ? ANY_ARRAY(site, index) : type));
      const fields = pairs(args).map(([, type], index) => ({
        name: String(site.args[2 * index].constant),
        type: elementOf(type),
      }));
      return { args, returns: arrayOf({ kind: 'struct', fields }) };
    },
    implement:
      () =>
      (...args: Value[]) => {
        const arrays = pairs(args).map(([, elements]) => elements as Elements);
        return Array.from({ length: Math.max(0, ...arrays.map(({ length }) => length)) }, (_, index) =>
          arrays.map((elements) => elements[index] ?? null),
        );
      },
  }),
];
