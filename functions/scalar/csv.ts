/**
 * Functions that read and write one CSV record. The public ones turn the schema and the options into literals during
 * analysis, and call an internal function with those.
 */

import { sqlError } from '../../core/errors.js';
import type { StructType } from '../../core/types.js';
import { childTypes, isNested, STRING, structOf, typeSql } from '../../core/types.js';
import { decodeUtf8 } from '../../core/utf8.js';
import type { Value } from '../../core/values.js';
import type { CsvOptions } from '../../text/csv-options.js';
import { checkCsvOptions, csvOptions } from '../../text/csv-options.js';
import { CsvScanner } from '../../text/csv-scanner.js';
import { fieldEncoder, fieldFormatter, fieldParser, typeDetector } from '../../text/csv-values.js';
import type { Use } from '../../text/option-classes.js';
import { CORRUPT_COLUMN } from '../../text/options.js';
import { valueFormatter } from '../../text/value-text.js';
import { ofAllArguments } from '../bodies.js';
import type { CallSite } from '../declaration.js';
import { rewrittenFunction } from '../declaration.js';
import { ANY_TYPE, exactly, only, plainFunction } from '../signatures.js';
import {
  datetimeSettingsOf,
  displayFirstArgument,
  expectSample,
  expectSchema,
  malformedRecordHandler,
  optionsIn,
  resolveOptions,
} from './records.js';

/** The first `width` fields of one line. An empty one is `nullValue`, and a pair of quotes is `emptyValue`. */
function lineSplitter(options: CsvOptions, width: number): (text: string) => string[] {
  const { dialect, nullValue, emptyValue = '', maxColumns, maxCharacters } = options;
  const scanner = new CsvScanner({ ...dialect, multiLine: true }, width, 1);
  const tooLarge = (option: string): Error =>
    sqlError('MALFORMED_CSV_RECORD', `A record is larger than the option ${option} allows.`);
  return (text) => {
    const bytes = Buffer.from(`${text}\n`);
    scanner.position = 0;
    const count = scanner.scan(bytes, bytes.length) === 0 ? 0 : scanner.fieldCounts[0];
    if (count > maxColumns) throw tooLarge('maxColumns');
    return Array.from({ length: Math.min(width, count) }, (_, field) => {
      const start = scanner.starts[field];
      const value = decodeUtf8(bytes, start, scanner.ends[field]);
      if (value.length > maxCharacters) throw tooLarge('maxCharsPerColumn');
      return value || (bytes[start] === dialect.quote ? emptyValue : nullValue);
    });
  };
}

/** Spark ignores the options that it does not know. */
function parseCsvOptions(site: CallSite, use: Use): CsvOptions {
  const options = new Map(optionsIn(site));
  options.delete('columnnameofcorruptrecord');
  checkCsvOptions(options, use, () => {});
  return csvOptions(options);
}

export const CSV_FUNCTIONS = [
  rewrittenFunction({
    name: 'from_csv',
    parameters: ['csv', 'schema', 'options?'],
    doc: "A line of CSV read as a struct of the type `schema`. `options` is a map of the CSV reader's options.",
    examples: { "from_csv('1,0.8', 'a INT, b DOUBLE')": '{"a":1,"b":0.8}' },
    foldedArguments: [1, 2],
    display: displayFirstArgument,
    rewrite: (make, [text, , options], site) => {
      const type = expectSchema(make, site);
      if (type.kind !== 'struct')
        throw sqlError('INVALID_SCHEMA.NON_STRUCT_TYPE', 'The schema of CSV must be a list of columns.');
      const given = resolveOptions(make, options, site);
      if (childTypes(type).some(isNested))
        throw sqlError('UNSUPPORTED_DATATYPE', 'A field of CSV cannot be a STRUCT, ARRAY or MAP.');
      return make.call('parse csv', text, make.literal(type, null), given);
    },
  }),
  plainFunction({
    name: 'parse csv',
    parameters: ['csv', 'prototype', 'options'],
    doc: 'A line of CSV read as the type of `prototype`.',
    examples: { "from_csv('x;2', 'a INT, b INT', map('sep', ';'))": '{"a":null,"b":2}' },
    takes: [exactly(STRING), ANY_TYPE, ANY_TYPE],
    returns: ([, type]) => type,
    policySetting: 'timeParserPolicy',
    implement: (call) => {
      const { fields } = call.returns as StructType;
      const options = parseCsvOptions(call, 'read');
      const corruptColumn = optionsIn(call).get('columnnameofcorruptrecord') ?? CORRUPT_COLUMN;
      const onMalformed = malformedRecordHandler(call.returns, options.mode, corruptColumn);
      const read = fields.filter(({ name }) => name !== corruptColumn);
      const parsers = read.map(({ type }) => fieldParser(type, options, datetimeSettingsOf(call)));
      const split = lineSplitter(options, read.length + 1);
      return ofAllArguments(1, ([line]: (string | null)[]) => {
        if (line === null) return null;
        const texts = split(line);
        let isMalformed = texts.length !== read.length;
        const values = fields.map((field) => {
          const text = texts[read.indexOf(field)] ?? options.nullValue;
          if (text === options.nullValue || (text === '' && field.type.kind !== 'string')) return null;
          const value = parsers[read.indexOf(field)](text);
          isMalformed ||= value === null;
          return value;
        });
        return isMalformed ? onMalformed(line, values) : values;
      });
    },
  }),
  rewrittenFunction({
    name: 'to_csv',
    parameters: ['struct', 'options?'],
    doc: "`struct` as a line of CSV. `options` is a map of the CSV writer's options.",
    examples: { "to_csv(named_struct('a', 1, 'b', 'x,y'))": '1,"x,y"' },
    foldedArguments: [1],
    display: displayFirstArgument,
    rewrite: (make, [value, options], site) => make.call('csv text', value, resolveOptions(make, options, site)),
  }),
  plainFunction({
    name: 'csv text',
    parameters: ['struct', 'options'],
    doc: 'A struct as a line of CSV.',
    examples: { "to_csv((1, NULL, 'a'))": '1,,a' },
    takes: [only('a STRUCT', ({ kind }) => kind === 'struct', structOf({})), ANY_TYPE],
    returns: STRING,
    policySetting: 'timeParserPolicy',
    implement: (call) => {
      const options = parseCsvOptions(call, 'write');
      const encode = fieldEncoder(options);
      const formatters = childTypes(call.args[0].type).map((type) =>
        isNested(type) || type.kind === 'binary'
          ? valueFormatter(type, call.zone, 'show')
          : fieldFormatter(type, options, datetimeSettingsOf(call)),
      );
      return (values: Value[]) =>
        values
          .map((value, index) => (value === null ? options.nullValue : encode(formatters[index](value), index)))
          .join(options.separator);
    },
  }),
  rewrittenFunction({
    name: 'schema_of_csv',
    parameters: ['csv', 'options?'],
    doc: "The type inferred for a constant line of CSV, as SQL. `options` is a map of the CSV reader's options.",
    examples: { "schema_of_csv('1,abc')": 'STRUCT<_c0: INT, _c1: STRING>' },
    foldedArguments: [0, 1],
    display: displayFirstArgument,
    rewrite: (make, [, given], site) => {
      const options = parseCsvOptions({ ...site, args: [resolveOptions(make, given, site)] }, 'read');
      const [line, detect] = [expectSample(site), typeDetector(options, make.settings)];
      const fields = lineSplitter(
        options,
        line.length + 1,
      )(line).map((text, index) => ({ name: `_c${index}`, type: text === options.nullValue ? STRING : detect(text) }));
      return make.literal(STRING, typeSql({ kind: 'struct', fields }));
    },
  }),
];
