/** Formatting and parsing numbers by SQL templates and Java patterns, which `text/` implements. */

import { sqlError } from '../../core/errors.js';
import type { Exact } from '../../core/exact.js';
import type { DecimalType } from '../../core/types.js';
import { DOUBLE, decimalType, INT, isDatetime, isNumeric, STRING } from '../../core/types.js';
import type { Value } from '../../core/values.js';
import { formatByPattern, parseDecimalPattern } from '../../text/decimal-format.js';
import type { NumberTemplate } from '../../text/number-template.js';
import { formatByTemplate, parseNumberTemplate, templateParser } from '../../text/number-template.js';
import { printf } from '../../text/printf.js';
import { displayAs, failOrNull, ofAllArguments, rememberLast, tryVariant } from '../bodies.js';
import type { CallSite } from '../declaration.js';
import { rewrittenFunction } from '../declaration.js';
import { ANY_TYPE, exactly, expectDecimal, only, plainFunction } from '../signatures.js';

/** The most decimal places that Java's DecimalFormat shows for a double or an integer. */
const MAX_PLACES = 340;

function patternOfPlaces(count: number): string {
  return count === 0 ? '#,##0' : `#,##0.${'0'.repeat(Math.min(count, MAX_PLACES))}`;
}

function parseFormatArgument({ args: [, format] }: CallSite): NumberTemplate | undefined {
  return format.constant === null ? undefined : parseNumberTemplate(String(format.constant));
}

const toNumber = plainFunction({
  name: 'to_number',
  parameters: ['str', 'format'],
  doc: 'Reads a DECIMAL from `str` by `format`, which is made of 0, 9, commas, a point, $, and S, MI or PR for the sign.',
  examples: { "to_number('$1,234.50-', '$9,999.99MI')": '-1234.50' },
  takes: [STRING, STRING],
  constantArguments: [1],
  returns: (_, site) => {
    const { precision, scale } = parseFormatArgument(site) ?? { precision: 10, scale: 0 };
    return decimalType(precision, scale);
  },
  implement: (call) => {
    const template = parseFormatArgument(call);
    const parse = template && templateParser(template);
    return (text: string) =>
      parse?.(text) ??
      failOrNull(
        call.mode === 'try' ? 'try' : 'ansi',
        'INVALID_FORMAT.MISMATCH_INPUT',
        () => `'${text}' does not match the format '${template?.text}'.`,
      );
  },
});

export const FORMATTING_FUNCTIONS = [
  toNumber,
  tryVariant(toNumber, { "try_to_number('12a', '999')": 'NULL' }),
  rewrittenFunction({
    name: 'to_char',
    aliases: ['to_varchar'],
    parameters: ['expr', 'format'],
    doc: "`expr` as text. For a number, `format` is as in `to_number`; for a date or timestamp, a Java date pattern; for bytes, 'hex', 'base64' or 'utf-8'.",
    examples: { "to_char(1234.5, '$9,999.00')": '$1,234.50', "to_char(DATE '2024-03-09', 'yyyy')": '2024' },
    foldedArguments: [1],
    display: (args, _, { types: [type] }) => {
      if (type.kind !== 'binary') return displayAs(isDatetime(type) ? 'date_format' : 'to_char')(args);
      return args[1].toLowerCase() === 'utf-8' ? `decode(${args[0]}, UTF-8)` : `${args[1].toLowerCase()}(${args[0]})`;
    },
    rewrite: (make, [value, format], { args: [, { constant: written }] }) => {
      if (isDatetime(value.type)) return make.call('date_format', value, format);
      if (value.type.kind !== 'binary') return make.call('number text', value, format);
      if (written === undefined) throw sqlError('NON_FOLDABLE_ARGUMENT', 'The format of bytes must be a constant.');
      const name = String(written).trim().toLowerCase();
      if (name === 'hex' || name === 'base64') return make.call(name, value);
      if (name === 'utf-8') return make.call('decode', value, format);
      throw sqlError(
        'INVALID_PARAMETER_VALUE.BINARY_FORMAT',
        "The format of bytes must be 'hex', 'base64' or 'utf-8'.",
      );
    },
  }),
  plainFunction({
    name: 'number text',
    parameters: ['number', 'format'],
    doc: 'Writes a number by a format.',
    examples: { "to_char(-5, '000MI')": '005-' },
    takes: [expectDecimal, STRING],
    constantArguments: [1],
    returns: STRING,
    implement: (call) => {
      const template = parseFormatArgument(call) as NumberTemplate;
      return (unscaled: Exact) =>
        formatByTemplate(template, { unscaled, scale: (call.args[0].type as DecimalType).scale });
    },
  }),
  plainFunction({
    name: 'format_number',
    parameters: ['number', 'format'],
    doc: "`number` as text with commas. `format` is the number of decimal places, or a pattern of Java's DecimalFormat such as '#,##0.00;(#,##0.00)'. Halves round to the even neighbour.",
    examples: { 'format_number(1234567.125, 2)': '1,234,567.12' },
    takes: [only('a number', isNumeric, DOUBLE), exactly(INT, STRING)],
    returns: STRING,
    implement: ({ args: [{ type }] }) => {
      const patternOf = rememberLast(parseDecimalPattern);
      return (value: Exact, format: number | string) => {
        if (typeof format === 'number' && format < 0) return null;
        const pattern = typeof format === 'string' ? format || '#,##0' : patternOfPlaces(format);
        return formatByPattern(patternOf(pattern), type, value);
      };
    },
  }),
  plainFunction({
    name: 'format_string',
    aliases: ['printf'],
    parameters: ['format', '...args'],
    doc: "`args` as text, by `format`, a printf-style pattern of Java's Formatter.",
    examples: { "format_string('%s sold %,d for %.2f', 'Ann', 1200, 9.5D)": 'Ann sold 1,200 for 9.50' },
    takes: [STRING, ANY_TYPE],
    returns: STRING,
    implement: ({ args, zone }) =>
      ofAllArguments(args.length, ([format, ...values]: Value[]) =>
        format === null
          ? null
          : printf(
              format as string,
              values.map((value, index) => ({ type: args[index + 1].type, value })),
              zone,
            ),
      ),
  }),
];
