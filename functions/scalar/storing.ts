/**
 * Internal functions that statements which write to tables wrap around each value: matching struct fields by name, and
 * checking ranges, lengths and constraints.
 */

import type { Condition } from '../../core/conditions.js';
import { type Declaration, type DeclaredType, declaredParts, hasLength } from '../../core/declared-types.js';
import { sqlError, TsqlError } from '../../core/errors.js';
import { quoteName, sameName } from '../../core/names.js';
import type { DataType } from '../../core/types.js';
import { arrayOf, BOOLEAN, childTypes, mapOf, STRING, typeSql } from '../../core/types.js';
import type { Value } from '../../core/values.js';
import { characters } from '../../text/like.js';
import { valueFormatter } from '../../text/value-text.js';
import { ofAllArguments } from '../bodies.js';
import { converter } from '../cast/cast.js';
import type { Body, Implementation } from '../declaration.js';
import { ANY_TYPE, plainFunction } from '../signatures.js';

type Change = (value: Value) => Value;

function unlessNull(change: (parts: Value[]) => Value): Change {
  return (value) => (value === null ? null : change(value as Value[]));
}

/** Passes a body only the first argument. The others are constants, which `implement` has already read. */
function ofFirstArgument(body: Body): Implementation {
  return ofAllArguments(1, ([value]: Value[]) => (value === null ? null : body(value as never)));
}

/**
 * Reorders struct fields by name, at any depth, to match `wanted`. Gives the new type, whose leaves keep the types of
 * `given`, and the function that converts a value.
 */
function fieldArranger(given: DataType, wanted: DataType): [DataType, Change] {
  if (given.kind === 'array' && wanted.kind === 'array') {
    const [type, arrange] = fieldArranger(given.element, wanted.element);
    return [arrayOf(type), unlessNull((elements) => elements.map(arrange))];
  }
  if (given.kind === 'map' && wanted.kind === 'map') {
    const [type, arrange] = fieldArranger(childTypes(given)[0], childTypes(wanted)[0]);
    return [mapOf(childTypes(type)[0], childTypes(type)[1]), unlessNull((entries) => entries.map(arrange))];
  }
  if (given.kind !== 'struct' || wanted.kind !== 'struct') return [given, (value) => value];
  const parts = wanted.fields.map(({ name, type: own }) => {
    const position = given.fields.findIndex((field) => sameName(field.name, name));
    const [type, arrange] = fieldArranger(given.fields[position]?.type ?? own, own);
    return { name, type, position, arrange };
  });
  return [
    { kind: 'struct', fields: parts.map(({ name, type }) => ({ name, type })) },
    unlessNull((fields) => parts.map(({ position, arrange }) => arrange(fields[position] ?? null))),
  ];
}

/**
 * Checks a string against a CHAR or VARCHAR length. Spark trims excess trailing spaces for a plain table, but not for a
 * Delta table, which is told apart by its error condition.
 */
function fitText(text: string, { maxLength = 0 }: Declaration, condition: Condition): string {
  const excess = characters(text).length - maxLength;
  if (excess <= 0) return text;
  if (condition === 'EXCEED_LIMIT_LENGTH' && /^ +$/.test(text.slice(-excess))) return text.slice(0, -excess);
  throw sqlError(condition, `'${text}' is longer than its column's ${maxLength} characters.`);
}

function lengthFitter(declared: DeclaredType, condition: Condition): Change {
  if (!hasLength(declared)) return (value) => value;
  if (declared.type.kind === 'string')
    return (text) => (text === null ? null : fitText(text as string, declared, condition));
  const fitters = declaredParts(declared).map((part) => lengthFitter(part, condition));
  const fitEach = unlessNull((parts) => parts.map((part, index) => fitters[index](part)));
  if (declared.type.kind === 'struct') return fitEach;
  return unlessNull((items) => items.map(declared.type.kind === 'map' ? fitEach : fitters[0]));
}

export const STORING_FUNCTIONS = [
  plainFunction({
    name: 'fields by name',
    parameters: ['value', 'prototype'],
    doc: '`value` with the fields of its structs in the order that they have in the type of `prototype`. Missing ones are NULL.',
    examples: { 'size.w FROM boxes': '2' },
    exampleSetup: [
      'CREATE TABLE boxes (size STRUCT<w: INT, h: INT>)',
      "INSERT INTO boxes BY NAME SELECT named_struct('h', 1, 'w', 2) AS size",
    ],
    takes: [ANY_TYPE, ANY_TYPE],
    returns: ([given, wanted]) => fieldArranger(given, wanted)[0],
    implement: ({ args, returns }) => ofFirstArgument(fieldArranger(args[0].type, returns)[1]),
  }),
  plainFunction({
    name: 'narrow for column',
    parameters: ['value', 'prototype', 'condition', 'column'],
    doc: '`value` cast to the type of `prototype`. Overflow fails with the error `condition`, and names `column`.',
    examples: { 'n FROM narrow': '1' },
    exampleSetup: ['CREATE TABLE narrow (n INT)', 'INSERT INTO narrow VALUES (1.7)'],
    takes: [ANY_TYPE, ANY_TYPE, STRING, STRING],
    returns: ([, wanted]) => wanted,
    implement: ({ args: [{ type: from }, , condition, column], returns: to, zone }) => {
      const convert = converter({ from, to, mode: 'ansi', zone });
      return ofFirstArgument((value: never) => {
        try {
          return convert(value);
        } catch (error) {
          if (!(error instanceof TsqlError) || error.sqlState !== '22003') throw error;
          throw sqlError(
            condition.constant as Condition,
            `${valueFormatter(from, zone, 'cast')(value)} does not fit the column ${quoteName(column.constant as string)}, which is ${typeSql(to)}.`,
          );
        }
      });
    },
  }),
  plainFunction({
    name: 'fit length',
    parameters: ['value', 'lengths', 'condition'],
    doc: '`value`, if its CHAR and VARCHAR strings fit `lengths`, which is JSON. Otherwise it fails with the error `condition`.',
    examples: { 'length(code) FROM codes': '3' },
    exampleSetup: ['CREATE TABLE codes (code CHAR(3)) USING parquet', "INSERT INTO codes VALUES ('ab')"],
    takes: [ANY_TYPE, STRING, STRING],
    returns: ([given]) => given,
    implement: ({ args: [{ type }, lengths, condition] }) =>
      ofFirstArgument(
        lengthFitter({ ...JSON.parse(lengths.constant as string), type }, condition.constant as Condition),
      ),
  }),
  plainFunction({
    name: 'must hold',
    parameters: ['test', 'condition', 'message'],
    doc: 'True if `test` is. Otherwise it fails with the error `condition` and `message`.',
    examples: { 'n FROM counts': '1' },
    exampleSetup: ['CREATE TABLE counts (n INT NOT NULL)', 'INSERT INTO counts VALUES (1)'],
    takes: [BOOLEAN, STRING, STRING],
    returns: BOOLEAN,
    implement: ({ args: [, condition, message] }) =>
      ofAllArguments(1, ([holds]: Value[]) => {
        if (holds) return true;
        throw sqlError(condition.constant as Condition, message.constant as string);
      }),
  }),
];
