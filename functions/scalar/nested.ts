/** Making structs, and `part of`, which is what `a.b` and `a[b]` resolve to for structs, arrays and maps. */

import { sqlError } from '../../core/errors.js';
import { sameName, suggestNames } from '../../core/names.js';
import type { MapType } from '../../core/types.js';
import { arrayOf, childTypes, type DataType, INT, type StructType, typeSql, VOID } from '../../core/types.js';
import { compareValues, type Value } from '../../core/values.js';
import { failOrNull, ofAllArguments } from '../bodies.js';
import { type CallSite, rewrittenFunction, scalarFunction } from '../declaration.js';
import { ANY_INTEGRAL, elementOf, expect, expectCommonType, typeMismatch, typesOf } from '../signatures.js';

export function pairs<T>(items: readonly T[]): [T, T][] {
  return Array.from({ length: items.length / 2 }, (_, index) => [items[2 * index], items[2 * index + 1]]);
}

export function expectPairs(site: CallSite): [DataType, DataType][] {
  if (site.args.length % 2 !== 0)
    throw sqlError('WRONG_NUM_ARGS.WITHOUT_SUGGESTION', `${site.name} takes an even number of arguments.`);
  return pairs(typesOf(site));
}

export function expectCommonTypeOrVoid(site: CallSite, types: readonly DataType[], reason?: string): DataType {
  return types.length === 0 ? VOID : expectCommonType(site, types, reason);
}

function findField({ fields }: StructType, name: string): number {
  const matches = fields.flatMap((field, index) => (sameName(field.name, name) ? [index] : []));
  if (matches.length > 1)
    throw sqlError('AMBIGUOUS_REFERENCE_TO_FIELDS', `The struct has ${matches.length} fields named \`${name}\`.`);
  if (matches.length === 0)
    throw sqlError(
      'FIELD_NOT_FOUND',
      `The struct has no field \`${name}\`.${suggestNames(
        name,
        fields.map((field) => [field.name]),
      )}`,
    );
  return matches[0];
}

function resolveField(type: DataType, site: CallSite): number {
  const { constant: name } = site.args[1];
  if (typeof name !== 'string')
    throw sqlError('INVALID_EXTRACT_FIELD_TYPE', "A struct's field is chosen by a constant string.");
  return findField(type as StructType, name);
}

/** Whether the call is `array.field` on an array of structs, which gives that field of every element. */
function isFieldOfElements({ args: [{ type }, part] }: CallSite): boolean {
  return elementOf(type).kind === 'struct' && typeof part.constant === 'string';
}

export function lookUpKey(type: MapType, entries: readonly Value[][], key: Value): Value {
  return entries.find((entry) => compareValues(type.key, entry[0], key) === 0)?.[1] ?? null;
}

const namedStruct = scalarFunction({
  name: 'named_struct',
  parameters: ['...namesAndValues'],
  doc: 'A struct of alternating field names and values.',
  examples: { "named_struct('id', 1, 'name', 'x')": '{"id":1,"name":"x"}' },
  cannotFail: true,

  resolve: (site) => {
    const fields = expectPairs(site).map(([, type], index) => {
      const name = site.args[2 * index].constant;
      if (typeof name !== 'string')
        throw typeMismatch(site, 'CREATE_NAMED_STRUCT_WITHOUT_FOLDABLE_STRING', 'field names must be constant strings');
      return { name, type };
    });
    return { args: typesOf(site), returns: { kind: 'struct', fields } };
  },
  implement: ({ args }) =>
    ofAllArguments(args.length, (values: Value[]) => values.filter((_, index) => index % 2 === 1)),
});

export const STRUCT_FUNCTIONS = [
  namedStruct,
  rewrittenFunction({
    unnamedField: (position) => `col${position + 1}`,
    name: 'struct',
    parameters: ['...fields'],
    doc: 'A struct of `fields`, which are named after their columns or aliases.',
    examples: { "struct(1 AS id, 'x')": '{"id":1,"col2":"x"}' },
    rewrite: (make, args) => make.call('named_struct', ...args),
  }),
  scalarFunction({
    name: 'part of',
    parameters: ['whole', 'part'],
    doc: 'An element of an array counted from 0, the value of a key in a map, or a field of a struct or of each in an array.',
    examples: {
      'array(5, 6)[1]': '6',
      "map('a', 1)['b']": 'NULL',
      "named_struct('x', 1).x": '1',
      "array(named_struct('x', 1)).x": '[1]',
    },
    display: ([whole, part]) => `${whole}[${part}]`,
    cannotFail: ({ args: [{ type }] }) => type.kind !== 'array',
    resolve: (site) => {
      const [{ type }] = site.args;
      if (type.kind === 'map') return { args: [type, expect(site, 1, type.key)], returns: type.value };
      if (type.kind === 'struct') return { args: typesOf(site), returns: type.fields[resolveField(type, site)].type };
      if (type.kind !== 'array')
        throw sqlError('INVALID_EXTRACT_BASE_FIELD_TYPE', `A value of ${typeSql(type)} has no fields or elements.`);
      if (isFieldOfElements(site))
        return { args: typesOf(site), returns: arrayOf(childTypes(type.element)[resolveField(type.element, site)]) };
      ANY_INTEGRAL(site, 1);
      return { args: [type, INT], returns: type.element };
    },
    implement: (call) => {
      const [{ type }] = call.args;
      if (type.kind === 'map') return (entries: Value[][], key: Value) => lookUpKey(type, entries, key);
      if (type.kind === 'struct' || isFieldOfElements(call)) {
        const index = resolveField(type.kind === 'array' ? type.element : type, call);
        return type.kind === 'struct'
          ? (fields: Value[]) => fields[index]
          : (structs: (Value[] | null)[]) => structs.map((fields) => fields?.[index] ?? null);
      }
      return (elements: Value[], index: number) =>
        index >= 0 && index < elements.length
          ? elements[index]
          : failOrNull(
              call.mode,
              'INVALID_ARRAY_INDEX',
              () => `There is no index ${index} in an array of ${elements.length} elements. get gives NULL instead.`,
            );
    },
  }),
];
