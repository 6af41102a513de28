/**
 * Functions that query, read and write JSON text. `from_json` and `to_json` turn the schema and the options into
 * literals during analysis, and call an internal function with those.
 */

import { sqlError } from '../../core/errors.js';
import { arrayOf, containsType, INT, isNested, STRING, structOf, typeDefinition } from '../../core/types.js';
import type { Value } from '../../core/values.js';
import { canonicalJsonType, jsonType } from '../../text/json/inference.js';
import { checkJsonOptions, type JsonOptions, jsonOptions } from '../../text/json/options.js';
import { followJsonPath, parseJsonPath } from '../../text/json/paths.js';
import type { Json, JsonDialect } from '../../text/json/syntax.js';
import { JsonObject, jsonText, readJson } from '../../text/json/syntax.js';
import { jsonConverter, jsonWriter } from '../../text/json/values.js';
import type { Use } from '../../text/option-classes.js';
import { ofAllArguments, rememberLast } from '../bodies.js';
import type { CallSite } from '../declaration.js';
import { generatorFunction, rewrittenFunction } from '../declaration.js';
import { ANY_TYPE, elementOf, exactly, only, plainFunction, typeMismatch } from '../signatures.js';
import {
  datetimeSettingsOf,
  displayFirstArgument,
  expectSample,
  expectSchema,
  malformedRecordHandler,
  optionsIn,
  resolveOptions,
} from './records.js';

/** What Spark's functions that take no options accept beyond standard JSON. */
const LAX: JsonDialect = { allowSingleQuotes: true, allowUnquotedControlChars: true };
const ONLY_STRING = only('STRING', ({ kind }) => kind === 'string');

function laxJson(text: string): Json | undefined {
  return readJson(text, LAX)?.value;
}

function memberText(json: Json | undefined, key: Value): Value {
  const member =
    json instanceof JsonObject
      ? json.members.findLast(([name, value]) => name === key && value !== null)?.[1]
      : undefined;
  return member === undefined ? null : typeof member === 'string' ? member : jsonText(member);
}

/** Spark ignores the options that it does not know. */
function parseJsonOptions(site: CallSite, use: Use): JsonOptions {
  const options = optionsIn(site);
  checkJsonOptions(options, use, () => {});
  return jsonOptions(options);
}

export const JSON_FUNCTIONS = [
  plainFunction({
    name: 'get_json_object',
    parameters: ['json', 'path'],
    doc: 'What `path`, such as `$.a[0].b`, finds in the text `json`, as text.',
    examples: { 'get_json_object(\'{"a": [{"b": 1}, {"b": 2}]}\', \'$.a[*].b\')': '[1,2]' },
    takes: [exactly(STRING), exactly(STRING)],
    returns: STRING,
    implement: () => {
      const pathOf = rememberLast(parseJsonPath);
      return (text: string, written: string) => {
        const [json, path] = [laxJson(text), pathOf(written)];
        return json === undefined || !path ? null : followJsonPath(json, path);
      };
    },
  }),
  plainFunction({
    name: 'json_array_length',
    parameters: ['json'],
    doc: 'The length of the outermost JSON array, or NULL if the text is not one.',
    examples: { "json_array_length('[1, [2, 3]]')": '2' },
    takes: [exactly(STRING)],
    returns: INT,
    body: (text: string) => {
      const json = laxJson(text);
      return Array.isArray(json) ? json.length : null;
    },
  }),
  plainFunction({
    name: 'json_object_keys',
    parameters: ['json'],
    doc: 'The keys of the outermost JSON object, or NULL if the text is not one.',
    examples: { 'json_object_keys(\'{"a": 1, "b": {"c": 2}}\')': '["a","b"]' },
    takes: [exactly(STRING)],
    returns: arrayOf(STRING),
    body: (text: string) => {
      const json = laxJson(text);
      return json instanceof JsonObject ? json.members.map(([key]) => key) : null;
    },
  }),
  generatorFunction({
    name: 'json_tuple',
    parameters: ['json', 'field', '...fields'],
    doc: 'One row with a column for each `field` of the object in `json`, as text.',
    examples: { 'json_tuple(\'{"a": 1, "b": "x"}\', \'b\', \'c\')': 'x\tNULL' },
    expand: (make, args) => ({
      collection: make.call('json members', ...args),
      columns: args.slice(1).map((_, index) => `c${index}`),
      spreadsFields: true,
    }),
  }),
  plainFunction({
    name: 'json members',
    parameters: ['json', 'field', '...fields'],
    doc: 'An array of one struct with the named members of a JSON object.',
    examples: { "json_tuple('{\"a\": [1]}', 'a')": '[1]' },
    takes: [ONLY_STRING, ONLY_STRING, ONLY_STRING],
    returns: (types) =>
      arrayOf({ kind: 'struct', fields: types.slice(1).map((type, index) => ({ name: `c${index}`, type })) }),
    implement: ({ args }) =>
      ofAllArguments(args.length, ([text, ...keys]: (string | null)[]) => {
        const json = text === null ? undefined : laxJson(text);
        return [keys.map((key) => memberText(json, key))];
      }),
  }),
  rewrittenFunction({
    name: 'from_json',
    parameters: ['json', 'schema', 'options?'],
    doc: "JSON text read as a struct, array or map of the type `schema`. `options` is a map of the JSON reader's options.",
    examples: { 'from_json(\'{"a": 1, "b": 0.8}\', \'a INT, b DOUBLE\')': '{"a":1,"b":0.8}' },
    foldedArguments: [1, 2],
    display: (args, name, { returns }) => (returns?.kind === 'map' ? 'entries' : displayFirstArgument(args, name)),
    rewrite: (make, [text, , options], site) => {
      const [type, given] = [expectSchema(make, site), resolveOptions(make, options, site)];
      if (!isNested(type)) throw typeMismatch(site, 'INVALID_JSON_SCHEMA', 'its schema must be a STRUCT, ARRAY or MAP');
      if (containsType(type, (part) => part.kind === 'map' && part.key.kind !== 'string'))
        throw typeMismatch(site, 'INVALID_JSON_MAP_KEY_TYPE', 'the keys of JSON are strings');
      return make.call('parse json', text, make.literal(type, null), given);
    },
  }),
  plainFunction({
    name: 'parse json',
    parameters: ['json', 'prototype', 'options'],
    doc: 'JSON text read as the type of `prototype`.',
    examples: { "from_json('[1, 2]', 'ARRAY<INT>')": '[1,2]' },
    takes: [exactly(STRING), ANY_TYPE, ANY_TYPE],
    returns: ([, type]) => type,
    policySetting: 'timeParserPolicy',
    implement: (call) => {
      const { returns } = call;
      const options = parseJsonOptions(call, 'read');
      const convert = jsonConverter(returns, options, datetimeSettingsOf(call));
      const onMalformed = malformedRecordHandler(returns, options.mode, options.corruptColumn);
      return ofAllArguments(1, ([text]: (string | null)[]) => {
        if (text === null || text.trim() === '') return null;
        const json = readJson(text, options.dialect)?.value ?? undefined;
        let isMalformed = false;
        const onMismatch = (): void => {
          isMalformed = true;
        };
        const value =
          json === undefined
            ? json
            : convert(json instanceof JsonObject && elementOf(returns).kind === 'struct' ? [json] : json, onMismatch);
        return value === undefined || isMalformed ? onMalformed(text, value ?? null) : value;
      });
    },
  }),
  rewrittenFunction({
    name: 'to_json',
    parameters: ['expr', 'options?'],
    doc: "A struct, array or map as JSON text. `options` is a map of the JSON writer's options.",
    examples: { "to_json(named_struct('a', 1, 'b', array('x')))": '{"a":1,"b":["x"]}' },
    foldedArguments: [1],
    display: displayFirstArgument,
    rewrite: (make, [value, options], site) => make.call('json text', value, resolveOptions(make, options, site)),
  }),
  plainFunction({
    name: 'json text',
    parameters: ['expr', 'options'],
    doc: 'A value as JSON text.',
    examples: { "to_json(map('a', NULL))": '{"a":null}' },
    takes: [only('a STRUCT, ARRAY or MAP', isNested, structOf({})), ANY_TYPE],
    returns: STRING,
    policySetting: 'timeParserPolicy',
    implement: (call) => jsonWriter(call.args[0].type, parseJsonOptions(call, 'write'), datetimeSettingsOf(call)),
  }),
  rewrittenFunction({
    name: 'schema_of_json',
    parameters: ['json', 'options?'],
    doc: "The type inferred for constant JSON text, as SQL. `options` is a map of the JSON reader's options.",
    examples: { 'schema_of_json(\'[{"a": 1}]\')': 'ARRAY<STRUCT<a: BIGINT>>' },
    foldedArguments: [0, 1],
    display: displayFirstArgument,
    rewrite: (make, [, given], site) => {
      const options = parseJsonOptions({ ...site, args: [resolveOptions(make, given, site)] }, 'read');
      const text = expectSample(site);
      const parsed = text.trim() === '' ? { value: null } : readJson(text, options.dialect);
      if (!parsed)
        throw sqlError('MALFORMED_RECORD_IN_PARSING.WITHOUT_SUGGESTION', `'${text.slice(0, 200)}' is not JSON.`);
      const type = jsonType(parsed.value, options, make.settings);
      const empty = type.kind === 'array' ? arrayOf(structOf({})) : type.kind === 'struct' ? structOf({}) : STRING;
      return make.literal(STRING, typeDefinition(canonicalJsonType(type, options) ?? empty));
    },
  }),
];
