import { sqlError } from '../../core/errors.js';
import { sameName, suggestNames } from '../../core/names.js';
import { type DataType, INT, isIntegral, type StructType, typeSql, VOID } from '../../core/types.js';
import { compareValues, type Value } from '../../core/values.js';
import { literalText } from '../../text/value-text.js';
import { failOrNull } from '../bodies.js';
import { ANY_NUMBER, type CallSite, type Implementation, scalarFunction } from '../declaration.js';
import { expect, expectCommonType, expectOrderable, typeMismatch, typesOf, wrongArgument } from '../signatures.js';

/** A body that takes its arguments as one list, NULLs included. */
function ofAllArguments(count: number, body: (values: Value[]) => Value): Implementation {
  return {
    generate(emitter) {
      const values = Array.from({ length: count }, (_, index) => emitter.argument(index)).map(
        (arg) => `${arg.isNull} ? null : ${arg.value}`,
      );
      emitter.code.line(emitter.give(`${emitter.code.bind(body)}([${values.join(', ')}])`));
    },
  };
}

function pairs<T>(items: readonly T[]): [T, T][] {
  return Array.from({ length: items.length / 2 }, (_, index) => [items[2 * index], items[2 * index + 1]]);
}

function expectPairs(site: CallSite): [DataType, DataType][] {
  if (site.args.length % 2 !== 0)
    throw sqlError('WRONG_NUM_ARGS.WITHOUT_SUGGESTION', `${site.name} takes an even number of arguments.`);
  return pairs(typesOf(site));
}

function commonOrVoid(site: CallSite, types: readonly DataType[], reason?: string): DataType {
  return types.length === 0 ? VOID : expectCommonType(site, types, reason);
}

function fieldIndex({ fields }: StructType, name: string): number {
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

export const NESTED_FUNCTIONS = [
  scalarFunction({
    name: 'array',
    doc: 'An array of the arguments.',
    examples: { 'array(1, NULL, 2.5)': '[1.0,null,2.5]' },
    arity: [0, ANY_NUMBER],
    resolve: (site) => {
      const element = commonOrVoid(site, typesOf(site));
      return { args: site.args.map(() => element), returns: { kind: 'array', element } };
    },
    implement: ({ args }) => ofAllArguments(args.length, (values) => values),
  }),
  scalarFunction({
    name: 'map',
    doc: 'A map of alternating keys and values.',
    examples: { "map('a', 1, 'b', NULL)": '{"a":1,"b":null}' },
    arity: [0, ANY_NUMBER],
    resolve: (site) => {
      const entries = expectPairs(site);
      const key = expectOrderable(
        site,
        commonOrVoid(
          site,
          entries.map((entry) => entry[0]),
          'CREATE_MAP_KEY_DIFF_TYPES',
        ),
      );
      const value = commonOrVoid(
        site,
        entries.map((entry) => entry[1]),
        'CREATE_MAP_VALUE_DIFF_TYPES',
      );
      return { args: entries.flatMap(() => [key, value]), returns: { kind: 'map', key, value } };
    },
    implement: ({ args, zone }) =>
      ofAllArguments(args.length, (values) => {
        const entries = pairs(values);
        for (const [index, [key]] of entries.entries()) {
          if (key === null) throw sqlError('NULL_MAP_KEY', 'A map key cannot be NULL.');
          if (entries.findIndex((entry) => compareValues(args[0].type, entry[0], key) === 0) < index) {
            throw sqlError('DUPLICATED_MAP_KEY', `The map has the key ${literalText(args[0].type, key, zone)} twice.`);
          }
        }
        return entries;
      }),
  }),
  scalarFunction({
    name: 'named_struct',
    doc: 'A struct of alternating field names and values. `struct(a, b)` names the fields after its columns.',
    examples: {
      "named_struct('id', 1, 'name', 'x')": '{"id":1,"name":"x"}',
      "struct(1, 'x')": '{"col1":1,"col2":"x"}',
    },
    arity: [0, ANY_NUMBER],
    resolve: (site) => {
      const fields = expectPairs(site).map(([, type], index) => {
        const name = site.args[2 * index].constant;
        if (typeof name !== 'string')
          throw typeMismatch(
            site,
            'CREATE_NAMED_STRUCT_WITHOUT_FOLDABLE_STRING',
            'field names must be string literals',
          );
        return { name, type };
      });
      return { args: typesOf(site), returns: { kind: 'struct', fields } };
    },
    implement: ({ args }) => ofAllArguments(args.length, (values) => values.filter((_, index) => index % 2 === 1)),
  }),
  scalarFunction({
    name: 'part of',
    doc: 'An element of an array counted from 0, the value of a key in a map, or a field of a struct.',
    examples: { 'array(5, 6)[1]': '6', "map('a', 1)['b']": 'NULL', "named_struct('x', 1).x": '1' },
    arity: [2, 2],
    display: ([whole, part]) => `${whole}[${part}]`,
    resolve: (site) => {
      const [{ type }, part] = site.args;
      if (type.kind === 'map') return { args: [type, expect(site, 1, type.key)], returns: type.value };
      if (type.kind === 'array') {
        if (!isIntegral(part.type) && part.type.kind !== 'void') throw wrongArgument(site, 1, 'an integer');
        return { args: [type, INT], returns: type.element };
      }
      if (type.kind !== 'struct')
        throw sqlError('INVALID_EXTRACT_BASE_FIELD_TYPE', `A value of ${typeSql(type)} has no fields or elements.`);
      if (typeof part.constant !== 'string')
        throw sqlError('INVALID_EXTRACT_FIELD_TYPE', "A struct's field is chosen by a string literal.");
      return { args: typesOf(site), returns: type.fields[fieldIndex(type, part.constant)].type };
    },
    implement: ({ args: [{ type }, part], mode }) => {
      if (type.kind === 'map')
        return (entries: Value[][], key: Value) =>
          entries.find((entry) => compareValues(type.key, entry[0], key) === 0)?.[1] ?? null;
      if (type.kind === 'struct') {
        const index = fieldIndex(type, part.constant as string);
        return (fields: Value[]) => fields[index];
      }
      return (elements: Value[], index: number) =>
        index >= 0 && index < elements.length
          ? elements[index]
          : failOrNull(
              mode,
              'INVALID_ARRAY_INDEX',
              () => `There is no index ${index} in an array of ${elements.length} elements.`,
            );
    },
  }),
];
