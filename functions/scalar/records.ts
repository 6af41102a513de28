/**
 * What the JSON and CSV functions share: reading their schema and options arguments, and handling malformed records.
 */

import { sqlError, TsqlError } from '../../core/errors.js';
import type { DataType } from '../../core/types.js';
import { mapOf, STRING, sameType } from '../../core/types.js';
import type { Value } from '../../core/values.js';
import type { DatetimeSettings } from '../../text/date-fields.js';
import { malformedRecordKeeper } from '../../text/json/values.js';
import type { Options } from '../../text/options.js';
import { optionsOf } from '../../text/options.js';
import { typeFromJson } from '../../text/type-json.js';
import type { CallSite, Rewriter, Term, TypedCall } from '../declaration.js';
import { typeMismatch } from '../signatures.js';

const NO_OPTIONS = mapOf(STRING, STRING);

/** A call's options as one map literal. The session's defaults come first, so that the call's own override them. */
export function resolveOptions(make: Rewriter, term: Term | undefined, { args }: CallSite): Term {
  const defaults = make.settings.defaultOptions as readonly Value[];
  if (!term) return make.literal(NO_OPTIONS, [...defaults]);
  const given = args[args.length - 1];
  if (given.type.kind !== 'map' || !given.constant)
    throw sqlError('INVALID_OPTIONS.NON_MAP_FUNCTION', 'Options must be a constant map(…).');
  if (!sameType(given.type, NO_OPTIONS) && (given.constant as Value[]).length > 0)
    throw sqlError('INVALID_OPTIONS.NON_STRING_TYPE', 'Options must be strings.');
  return make.literal(NO_OPTIONS, [...defaults, ...(given.constant as Value[])]);
}

/** Reads the literal that `resolveOptions` made, which is the last argument of the internal call. */
export function optionsIn({ args }: CallSite): Options {
  return optionsOf(
    (args[args.length - 1].constant as [string, string | null][]).filter(
      (entry): entry is [string, string] => entry[1] !== null,
    ),
  );
}

/** For a function whose `policySetting` is `timeParserPolicy`. */
export function datetimeSettingsOf({ zone, policy }: TypedCall): DatetimeSettings {
  return { timeZone: zone.id, timeParserPolicy: policy as DatetimeSettings['timeParserPolicy'] };
}

/** Parses a call's second argument: a schema in SQL, or in Spark's JSON form. */
export function expectSchema(make: Rewriter, { args: [, { constant: text }] }: CallSite): DataType {
  if (typeof text !== 'string')
    throw sqlError('INVALID_SCHEMA.NON_STRING_LITERAL', 'A schema must be a constant string.');
  if (!text.trimStart().startsWith('{')) return make.parseSchema(text);
  try {
    return typeFromJson(JSON.parse(text));
  } catch (error) {
    throw error instanceof TsqlError
      ? error
      : sqlError('INVALID_SCHEMA.PARSE_ERROR', `The schema is not Spark's JSON form of a type.`);
  }
}

/** The constant text from which `schema_of_json` or `schema_of_csv` infers a type. */
export function expectSample(site: CallSite): string {
  const { constant: text } = site.args[0];
  if (typeof text !== 'string')
    throw typeMismatch(
      site,
      text === undefined ? 'NON_FOLDABLE_INPUT' : 'UNEXPECTED_NULL',
      'its sample must be a constant string',
    );
  return text;
}

/** Applies the parse mode to a malformed record: fails, or gives the fields that could be read. */
export function malformedRecordHandler(
  type: DataType,
  mode: string,
  corruptColumn: string,
): (text: string, partial: Value) => Value {
  if (mode === 'DROPMALFORMED')
    throw sqlError('PARSE_MODE_UNSUPPORTED', 'A function cannot drop rows. Use PERMISSIVE or FAILFAST.');
  const keep = type.kind === 'struct' ? malformedRecordKeeper(type.fields, corruptColumn) : undefined;
  return (text, partial) => {
    if (mode === 'FAILFAST')
      throw sqlError(
        'MALFORMED_RECORD_IN_PARSING.WITHOUT_SUGGESTION',
        `The record '${text.slice(0, 200)}' is malformed.`,
      );
    return keep ? keep(text, partial as Value[] | null) : partial;
  };
}

export function displayFirstArgument([first]: readonly string[], name: string): string {
  return `${name}(${first})`;
}
