/** Turns the text of literals into typed values, by Spark's rules for number suffixes, escapes and type prefixes. */

import { digitCount, rescale } from '../core/decimal.js';
import { notImplemented, type Span, sqlError } from '../core/errors.js';
import { fitsBits } from '../core/exact.js';
import { BARE_TIMESTAMP } from '../core/timestamp-type.js';
import {
  BIGINT,
  BINARY,
  DATE,
  type DataType,
  DOUBLE,
  decimalType,
  FLOAT,
  INT,
  MAX_PRECISION,
  SMALLINT,
  STRING,
  TIMESTAMP,
  TIMESTAMP_NTZ,
  TINYINT,
} from '../core/types.js';
import type { Value } from '../core/values.js';
import { parseUnitList } from '../text/interval-parser.js';
import { floatOfText, parseDecimal, parseInteger } from '../text/numbers.js';
import type { Expression } from './ast.js';

export function literal(type: DataType, value: Value, span?: Span): Expression {
  return { kind: 'Literal', type, value, span };
}

const INTEGER_SUFFIXES: Readonly<Record<string, readonly [DataType, number]>> = {
  Y: [TINYINT, 8],
  S: [SMALLINT, 16],
  L: [BIGINT, 64],
};

function decimalLiteral(digits: string, span: Span): Expression {
  const decimal = parseDecimal(digits);
  const scale = Math.max(decimal?.scale ?? 0, 0);
  const precision = decimal
    ? Math.max(digitCount(decimal.unscaled) + scale - decimal.scale, scale)
    : Number.POSITIVE_INFINITY;
  if (!decimal || precision > MAX_PRECISION) {
    throw sqlError('DECIMAL_PRECISION_EXCEEDS_MAX_PRECISION', `${digits} has more than ${MAX_PRECISION} digits.`, span);
  }
  return literal(decimalType(precision, scale), rescale(decimal.unscaled, decimal.scale, scale), span);
}

/** `text` includes any minus sign, so that -2147483648 is an INT and not a negated BIGINT. */
export function numberLiteral(text: string, span: Span): Expression {
  const suffix = /(?:BD|[YSLFD])?$/.exec(text.toUpperCase())?.[0] ?? '';
  const digits = text.slice(0, text.length - suffix.length);
  const outOfRange = (type: DataType): Error =>
    sqlError('INVALID_NUMERIC_LITERAL_RANGE', `${digits} does not fit the type ${type.kind.toUpperCase()}.`, span);
  if (suffix === 'F' || suffix === 'D' || (suffix === '' && /e/i.test(digits))) {
    const [type, value] = suffix === 'F' ? [FLOAT, floatOfText(digits, Number(digits))] : [DOUBLE, Number(digits)];
    if (!Number.isFinite(value)) throw outOfRange(type);
    return literal(type, value, span);
  }
  const integer = suffix === 'BD' ? null : parseInteger(digits);
  if (integer === null) return decimalLiteral(digits, span);
  if (suffix === '')
    return fitsBits(integer, 64)
      ? literal(fitsBits(integer, 32) ? INT : BIGINT, integer, span)
      : decimalLiteral(digits, span);
  const [type, bits] = INTEGER_SUFFIXES[suffix];
  if (!fitsBits(integer, bits)) throw outOfRange(type);
  return literal(type, integer, span);
}

/** `\%` and `\_` keep their backslash, for LIKE. */
const ESCAPES = new Map(
  Object.entries({ 0: '\0', b: '\b', n: '\n', r: '\r', t: '\t', Z: '\x1a', '%': '\\%', _: '\\_' }),
);

function decodeEscape(sequence: string): string {
  if (sequence.length === 1) return ESCAPES.get(sequence) ?? sequence;
  const isHex = /^u/i.test(sequence);
  const codePoint = isHex ? Number.parseInt(sequence.slice(1), 16) : Number.parseInt(sequence, 8);
  return String.fromCodePoint(codePoint > 0x10ffff ? 0xfffd : codePoint);
}

export function unquoteString(image: string): string {
  if (image[0] === 'r' || image[0] === 'R') return image.slice(2, -1);
  const quote = image[0];
  return image
    .slice(1, -1)
    .replace(/\\(u[\da-fA-F]{4}|U[\da-fA-F]{8}|[01][0-7]{2}|.)|''|""/gs, (match, sequence?: string) => {
      if (sequence !== undefined) return decodeEscape(sequence);
      return match[0] === quote ? quote : match;
    });
}

export function unquoteName(image: string): string {
  return image[0] === '`' ? image.slice(1, -1).replaceAll('``', '`') : image;
}

export function stringLiteral(text: string, span?: Span): Expression {
  return literal(STRING, text, span);
}

const DATETIME_PREFIXES = new Map(
  Object.entries({ DATE, TIMESTAMP: BARE_TIMESTAMP, TIMESTAMP_LTZ: TIMESTAMP, TIMESTAMP_NTZ }),
);

export function typedLiteral(prefix: string, text: string, span: Span): Expression {
  const type = DATETIME_PREFIXES.get(prefix);
  if (type) return { kind: 'TypedLiteral', type, text, span };
  if (prefix === 'INTERVAL') {
    const parsed = parseUnitList(text);
    if (typeof parsed === 'string') throw sqlError('INVALID_TYPED_LITERAL', `'${text}' is not a valid INTERVAL.`, span);
    return { kind: 'Interval', ...parsed, span };
  }
  if (prefix === 'TIME') throw notImplemented('the TIME type', span);
  if (prefix !== 'X') throw sqlError('UNSUPPORTED_TYPED_LITERAL', `There are no literals of the type ${prefix}.`, span);
  if (!/^[\da-f]*$/i.test(text)) throw sqlError('INVALID_TYPED_LITERAL', `'${text}' is not hexadecimal.`, span);
  return literal(BINARY, new Uint8Array(Buffer.from(text.length % 2 ? `0${text}` : text, 'hex')), span);
}
