/** Conversions between strings and bytes: character sets, Base64, hexadecimal, number bases and UTF-8 validation. */

import { isUtf8 } from 'node:buffer';
import { sqlError } from '../../core/errors.js';
import type { Exact } from '../../core/exact.js';
import { floorModulo, MAX_BIGINT } from '../../core/exact.js';
import type { DataType } from '../../core/types.js';
import { BIGINT, BINARY, BOOLEAN, INT, STRING } from '../../core/types.js';
import { asBuffer, encodeUtf8 } from '../../core/utf8.js';
import type { Value } from '../../core/values.js';
import type { Charset } from '../../text/charsets.js';
import { CHARSETS } from '../../text/charsets.js';
import { hexOf } from '../../text/value-text.js';
import { failOrNull, tryVariant } from '../bodies.js';
import type { Mode, ScalarFunction } from '../declaration.js';
import { oneOf, plainFunction, TEXT_OR_BYTES, typeMismatch } from '../signatures.js';

function convertWithCharset<T>(name: string, convert: (charset: Charset) => T | null): T {
  const charset = CHARSETS.get(name.toUpperCase());
  if (!charset)
    throw sqlError(
      'INVALID_PARAMETER_VALUE.CHARSET',
      `The character set must be one of ${[...CHARSETS.keys()].join(', ')}, not '${name}'.`,
    );
  const result = convert(charset);
  if (result === null) throw sqlError('MALFORMED_CHARACTER_CODING', `The value cannot be converted with ${name}.`);
  return result;
}

export function toBase64(bytes: Uint8Array): string {
  return asBuffer(bytes)
    .toString('base64')
    .replace(/.{76}(?!$)/g, '$&\r\n');
}

/** Skips characters outside the Base64 alphabet, as MIME does. With `isStrict` it skips only white space. */
function fromBase64(text: string, isStrict: boolean): Uint8Array | null {
  const letters = text.replace(isStrict ? /(?<!=)\s/g : /[^A-Za-z\d+/=]/g, '');
  const [, body, padding] = /^([A-Za-z\d+/]*)(={0,2})$/.exec(letters) ?? [];
  const isValid =
    body !== undefined && body.length % 4 !== 1 && (padding === '' || (body.length + padding.length) % 4 === 0);
  return isValid ? Buffer.from(body, 'base64') : null;
}

export function fromHex(text: string): Uint8Array | null {
  return /^[\da-f]*$/i.test(text) ? Buffer.from(text.length % 2 ? `0${text}` : text, 'hex') : null;
}

const BINARY_FORMATS = new Map<string, (text: string) => Uint8Array | null>([
  ['hex', fromHex],
  ['base64', (text) => fromBase64(text, true)],
  ['utf-8', encodeUtf8],
  ['utf8', encodeUtf8],
]);

function unsigned(value: Exact): bigint {
  return BigInt.asUintN(64, BigInt(value));
}

/** The digits are read as far as they are valid, as an unsigned 64-bit number. A negative target base makes it signed. */
function convertBase(text: string, from: number, to: number, mode: Mode): string | null {
  const number = text.replace(/^ +| +$/g, '');
  if (number === '' || [from, Math.abs(to)].some((base) => base < 2 || base > 36)) return null;
  const isNegative = number.startsWith('-');
  const all = unsigned(-1);
  let value = 0n;
  for (const character of number.slice(Number(isNegative))) {
    const digit = Number.parseInt(character, from);
    if (Number.isNaN(digit)) break;
    value = value * BigInt(from) + BigInt(digit);
    if (value <= all) continue;
    value = failOrNull(mode, 'ARITHMETIC_OVERFLOW', () => `${number} does not fit 64 bits.`) ?? all;
    break;
  }
  const isHigh = value > MAX_BIGINT;
  if (to > 0) return (isNegative ? (isHigh ? all : unsigned(-value)) : value).toString(to).toUpperCase();
  return (isNegative || isHigh ? '-' : '') + (isHigh ? unsigned(-value) : value).toString(-to).toUpperCase();
}

/** A STRING in tsql is always valid UTF-8, so these functions take a BINARY as it is, without casting it first. */
function utf8Check(
  name: string,
  doc: string,
  exampleResult: string,
  returns: DataType,
  body: (bytes: Uint8Array) => Value,
): ScalarFunction {
  const sample = name === 'validate_utf8' ? "X'61'" : "X'6180'";
  return plainFunction({
    name,
    parameters: ['str'],
    doc,
    examples: { [`${name}(${sample})`]: exampleResult },
    takes: [TEXT_OR_BYTES],
    returns,
    body: (value: string | Uint8Array) => body(typeof value === 'string' ? encodeUtf8(value) : value),
  });
}

const asText = (bytes: Uint8Array): string => asBuffer(bytes).toString();

const toBinary = plainFunction({
  name: 'to_binary',
  parameters: ['str', 'format?'],
  doc: "The bytes that `str` encodes in `format`: 'hex', which is the default, 'base64' or 'utf-8'.",
  examples: { "to_binary('4869')": 'Hi' },
  takes: [STRING, STRING],
  constantArguments: [1],
  returns: BINARY,
  implement: (call) => {
    const format = String(call.args[1]?.constant ?? 'hex');
    const read = BINARY_FORMATS.get(format.toLowerCase());
    if (!read && call.mode !== 'try')
      throw typeMismatch(call, 'INVALID_ARG_VALUE', "the format must be 'hex', 'base64' or 'utf-8'");
    return (text: string) =>
      read?.(text) ??
      failOrNull(call.mode === 'try' ? 'try' : 'ansi', 'CONVERSION_INVALID_INPUT', () => `'${text}' is not ${format}.`);
  },
});

export const STRING_CODING_FUNCTIONS = [
  plainFunction({
    name: 'ascii',
    parameters: ['str'],
    doc: 'The code point of the first character, or 0 for an empty string.',
    examples: { "ascii('A')": '65' },
    takes: [STRING],
    returns: INT,
    body: (text: string) => text.codePointAt(0) ?? 0,
  }),
  plainFunction({
    name: 'chr',
    aliases: ['char'],
    parameters: ['n'],
    doc: 'The character whose code point is `n` modulo 256.',
    examples: { 'chr(65)': 'A' },
    takes: [BIGINT],
    returns: STRING,
    body: (code: Exact) => (code < 0 ? '' : String.fromCharCode(floorModulo(code, 256))),
  }),
  plainFunction({
    name: 'encode',
    parameters: ['str', 'charset'],
    doc: 'The bytes of `str` in the character set `charset`.',
    examples: { "hex(encode('é', 'UTF-16BE'))": '00E9' },
    takes: [STRING, STRING],
    returns: BINARY,
    body: (text: string, name: string) => convertWithCharset(name, (charset) => charset.encode(text)),
  }),
  plainFunction({
    name: 'decode bytes',
    parameters: ['bin', 'charset'],
    doc: 'Bytes read as text in a character set.',
    examples: { "decode(X'00E9', 'UTF-16BE')": 'é' },
    takes: [BINARY, STRING],
    returns: STRING,
    body: (bytes: Uint8Array, name: string) => convertWithCharset(name, (charset) => charset.decode(bytes)),
  }),
  plainFunction({
    name: 'base64',
    parameters: ['bin'],
    doc: 'Bytes as Base64, in lines of 76 characters.',
    examples: { "base64('Hi')": 'SGk=' },
    takes: [BINARY],
    returns: STRING,
    body: toBase64,
  }),
  plainFunction({
    name: 'unbase64',
    parameters: ['str'],
    doc: 'The bytes that the Base64 text `str` encodes.',
    examples: { "unbase64('SGk=')": 'Hi' },
    takes: [STRING],
    returns: BINARY,
    body: (text: string) =>
      fromBase64(text, false) ?? failOrNull('ansi', 'CONVERSION_INVALID_INPUT', () => `'${text}' is not Base64.`),
  }),
  plainFunction({
    name: 'hex',
    parameters: ['expr'],
    doc: 'A BIGINT, some bytes or a string in hexadecimal.',
    examples: { 'hex(255)': 'FF', "hex('Hi')": '4869' },
    takes: [oneOf(BIGINT, BINARY, STRING)],
    returns: STRING,
    body: (value: Exact | string | Uint8Array) =>
      typeof value === 'string'
        ? hexOf(encodeUtf8(value))
        : typeof value === 'object'
          ? hexOf(value)
          : unsigned(value).toString(16).toUpperCase(),
  }),
  plainFunction({
    name: 'unhex',
    parameters: ['str'],
    doc: 'The bytes that the hexadecimal digits in `str` encode, or NULL if it has other characters.',
    examples: { "unhex('4869')": 'Hi' },
    takes: [STRING],
    returns: BINARY,
    body: fromHex,
  }),
  plainFunction({
    name: 'bin',
    parameters: ['expr'],
    doc: 'A BIGINT in binary.',
    examples: { 'bin(5)': '101' },
    takes: [BIGINT],
    returns: STRING,
    body: (value: Exact) => unsigned(value).toString(2),
  }),
  plainFunction({
    name: 'conv',
    parameters: ['num', 'fromBase', 'toBase'],
    doc: '`num`, a number of up to 64 bits, converted from `fromBase` to `toBase`. It is unsigned unless `toBase` is negative.',
    examples: { "conv('ff', 16, 2)": '11111111' },
    takes: [STRING, INT, INT],
    returns: STRING,
    implement:
      ({ mode }) =>
      (text: string, from: number, to: number) =>
        convertBase(text, from, to, mode),
  }),
  toBinary,
  tryVariant(toBinary, { "try_to_binary('xyz')": 'NULL' }),
  utf8Check('is_valid_utf8', 'Whether some bytes are valid UTF-8.', 'false', BOOLEAN, isUtf8),
  utf8Check('make_valid_utf8', 'Bytes as text, with U+FFFD for what is not valid UTF-8.', 'a\ufffd', STRING, asText),
  utf8Check('try_validate_utf8', 'Bytes as text, or NULL if they are not valid UTF-8.', 'NULL', STRING, (bytes) =>
    isUtf8(bytes) ? asText(bytes) : null,
  ),
  utf8Check('validate_utf8', 'Bytes as text. It fails if they are not valid UTF-8.', 'a', STRING, (bytes) =>
    isUtf8(bytes)
      ? asText(bytes)
      : failOrNull('ansi', 'INVALID_UTF8_STRING', () => `X'${hexOf(bytes)}' is not valid UTF-8.`),
  ),
];
