/** Functions that cut, join and pad. Most work on the characters of a STRING and on the bytes of a BINARY. */

import { checkStringLength } from '../../core/limits.js';
import { arrayOf, BINARY, INT, STRING } from '../../core/types.js';
import { asBuffer, decodeUtf8 } from '../../core/utf8.js';
import type { Value } from '../../core/values.js';
import { characters, codePoints } from '../../text/like.js';
import { failOrNull, inline, ofAllArguments, withBytesForm } from '../bodies.js';
import type { Body, ScalarFunction } from '../declaration.js';
import { rewrittenFunction, scalarFunction } from '../declaration.js';
import type { TypeRule } from '../signatures.js';
import {
  constant,
  expect,
  LIKE_FIRST,
  oneOf,
  plainFunction,
  TEXT_OR_BYTES,
  takes,
  takesCommonType,
  typeMismatch,
} from '../signatures.js';
import { flattenWithinLimit } from './value-sizes.js';

const MAX_INT = 2 ** 31 - 1;

type Sequence = string | Uint8Array;

/**
 * Lets a body for strings serve BINARY too, by passing bytes as Latin-1 text, which has one character for each byte.
 */
function overSequences(body: (...args: never[]) => string): Body {
  return (...args: Value[]) => {
    if (typeof args[0] === 'string') return body(...(args as never[]));
    const texts = args.map((arg) => (arg instanceof Uint8Array ? asBuffer(arg).toString('latin1') : arg));
    return new Uint8Array(Buffer.from(body(...(texts as never[])), 'latin1'));
  };
}

function slice(text: string, start: number, end?: number): string {
  const part = characters(text).slice(start, end);
  return typeof part === 'string' ? part : part.join('');
}

function substring(text: string, position: number, length: number): string {
  const start = position > 0 ? position - 1 : position < 0 ? characters(text).length + position : 0;
  return slice(text, Math.max(start, 0), Math.max(start + length, 0));
}

/** Where the text is ASCII up to the end of the part, bytes are characters and only the part is decoded. */
function substringOfBytes(bytes: Uint8Array, start: number, end: number, position: number, length: number): string {
  const from = Math.min(end, start + Math.max(0, position - 1));
  const to = Math.min(end, from + Math.max(0, length));
  let at = start;
  while (at < to && bytes[at] < 0x80) at++;
  return position >= 0 && at === to
    ? decodeUtf8(bytes, from, to)
    : substring(decodeUtf8(bytes, start, end), position, length);
}

/** BINARY if all the arguments from `first` on are, unless the setting `forcesText` is on, and otherwise STRING. */
export function bytesOrText(first = 0, forcesText?: 'concatBinaryAsString' | 'eltOutputAsString'): TypeRule {
  return (site, index) =>
    site.args.every(({ type }, at) => at < first || type.kind === 'binary') &&
    !(forcesText && site.settings?.[forcesText])
      ? BINARY
      : expect(site, index, STRING);
}

function trimmed(text: string, unwanted: string, fromStart: boolean, fromEnd: boolean): string {
  const [all, set] = [characters(text), characters(unwanted)];
  let start = 0;
  let end = all.length;
  while (fromStart && start < end && set.includes(all[start])) start++;
  while (fromEnd && end > start && set.includes(all[end - 1])) end--;
  return slice(text, start, end);
}

function trimmer(name: string, side: 'BOTH' | 'LEADING' | 'TRAILING', exampleResult: string): ScalarFunction {
  const [fromStart, fromEnd] = [side !== 'TRAILING', side !== 'LEADING'];
  return plainFunction({
    name,
    parameters: ['trimStr', 'str'],
    otherForms: [['str']],
    doc: `\`str\` without spaces, or without the characters of \`trimStr\`, at ${side === 'BOTH' ? 'either end' : fromStart ? 'its start' : 'its end'}. SQL also spells it \`TRIM(${side} trimStr FROM str)\`.`,
    examples: {
      [`concat('[', ${name}(' a '), ']')`]: `[${exampleResult.replaceAll('x', ' ')}]`,
      [`TRIM(${side} 'x' FROM 'xax')`]: exampleResult,
    },
    takes: [STRING, STRING],
    returns: STRING,
    cannotFail: true,
    display: (args) => (args.length === 1 ? `${name}(${args[0]})` : `TRIM(${side} ${args[0]} FROM ${args[1]})`),
    body: (first: string, second?: string) =>
      second === undefined ? trimmed(first, ' ', fromStart, fromEnd) : trimmed(second, first, fromStart, fromEnd),
  });
}

function padder(name: string, atStart: boolean, exampleResult: string): ScalarFunction {
  const padded = overSequences((text: string, length: number, padding: string) => {
    const missing = checkStringLength(length) - characters(text).length;
    if (missing <= 0 || padding === '') return slice(text, 0, Math.max(length, 0));
    const fill = slice(padding.repeat(Math.ceil(missing / characters(padding).length)), 0, missing);
    return atStart ? fill + text : text + fill;
  });
  const TEXT: TypeRule = (site, index) =>
    site.args.every(({ type }, at) => at === 1 || type.kind === 'binary') ? BINARY : expect(site, index, STRING);
  return plainFunction({
    name,
    parameters: ['str', 'len', 'pad?'],
    doc: `\`str\` cut to \`len\` characters, or filled to that length on the ${atStart ? 'left' : 'right'} with \`pad\`, by default spaces.`,
    examples: { [`${name}('7', 3, '0')`]: exampleResult },
    takes: [TEXT, INT, TEXT],
    returns: LIKE_FIRST,
    display: ([text, length, padding], _, { types }) =>
      `${name}(${text}, ${length}, ${padding ?? (types[0].kind === 'binary' ? "X'00'" : ' ')})`,
    body: (text: Sequence, length: number, padding = typeof text === 'string' ? ' ' : '\0') =>
      padded(text as never, length as never, padding as never),
  });
}

function caseChanger(
  names: readonly string[],
  method: string,
  doc: string,
  examples: Record<string, string>,
): ScalarFunction {
  const [name, ...aliases] = names;
  return plainFunction({
    name,
    aliases,
    parameters: ['str'],
    doc,
    examples,
    takes: [STRING],
    returns: STRING,
    cannotFail: true,
    body: inline((text) => `${text}.${method}()`),
  });
}

const IOTA_SUBSCRIPT = '\u0345';

/** The capital that begins a word, which for a few letters is not their upper case. */
function titleCase(letter: string): string {
  if (letter < '\x80') return letter.toUpperCase();
  if (!/\p{Changes_When_Titlecased}/u.test(letter)) return letter;
  const digraph = ['ǅ', 'ǈ', 'ǋ', 'ǲ'].find((each) => each.toLowerCase() === letter.toLowerCase());
  if (digraph) return digraph;
  const upper = letter.toUpperCase();
  // In upper case a Greek subscript becomes a letter of its own. In title case it stays below its capital.
  if (letter.normalize('NFD').lastIndexOf(IOTA_SUBSCRIPT) > 0) {
    const marked = upper.slice(0, -1) + IOTA_SUBSCRIPT;
    return marked.normalize().length === 1 ? marked.normalize() : marked;
  }
  return upper.replace(/(?<=\p{Lu}).+/u, (rest) => rest.toLowerCase());
}

/**
 * Lower-cases the whole word and not only its rest, because the form of a Greek sigma depends on the letter before it.
 */
function capitalized(word: string, first: string): string {
  return titleCase(first) + word.toLowerCase().slice(first.toLowerCase().length);
}

function byteLength(value: Sequence): number {
  return typeof value === 'string' ? Buffer.byteLength(value) : value.length;
}

export const STRING_FUNCTIONS = [
  scalarFunction({
    name: 'concat',
    parameters: ['...exprs'],
    doc: 'Strings, bytes or arrays joined end to end, as `||` does. NULL if any is NULL.',
    examples: {
      "concat('Nissan', '-', 2003)": 'Nissan-2003',
      "'a' || NULL": 'NULL',
      'concat(array(1), array(2, 3))': '[1,2,3]',
    },
    cannotFail: true,
    resolve: (site) =>
      site.args.length > 0 && site.args.every(({ type }) => type.kind === 'array')
        ? takesCommonType(site)
        : takes([bytesOrText(0, 'concatBinaryAsString')], ([first = STRING]) => first)(site),
    implement: ({ returns }) => {
      if (returns.kind === 'string') return inline((...parts) => parts.join(' + ') || "''");
      return returns.kind === 'array'
        ? (...arrays: Value[][]) => flattenWithinLimit(arrays)
        : (...parts: Uint8Array[]) =>
            new Uint8Array(Buffer.concat(parts, checkStringLength(parts.reduce((sum, part) => sum + part.length, 0))));
    },
  }),
  plainFunction({
    name: 'concat_ws',
    parameters: ['sep', '...strs'],
    doc: '`strs`, and the elements of those that are arrays, joined by `sep`. NULLs are left out.',
    examples: { "concat_ws('-', 'a', NULL, array('b', 'c'))": 'a-b-c' },
    takes: [STRING, oneOf(STRING, arrayOf(STRING))],
    returns: STRING,
    implement: ({ args }) =>
      ofAllArguments(args.length, ([separator, ...parts]: Value[]) =>
        separator === null
          ? null
          : parts
              .flat()
              .filter((part) => part !== null)
              .join(separator as string),
      ),
  }),
  plainFunction({
    name: 'elt',
    parameters: ['n', 'input', '...inputs'],
    doc: 'Input number `n`, counted from 1.',
    examples: { "elt(2, 'a', 'b')": 'b' },
    takes: [INT, bytesOrText(1, 'eltOutputAsString'), bytesOrText(1, 'eltOutputAsString')],
    returns: ([, type]) => type,
    implement: ({ args, mode }) =>
      ofAllArguments(args.length, (values: Value[]) => {
        const position = values[0] as number | null;
        if (position === null) return null;
        return position >= 1 && position < values.length
          ? values[position]
          : failOrNull(mode, 'INVALID_ARRAY_INDEX', () => `elt has no argument ${position}.`);
      }),
  }),
  caseChanger(['upper', 'ucase'], 'toUpperCase', '`str` in upper case.', { "upper('Straße')": 'STRASSE' }),
  caseChanger(['lower', 'lcase'], 'toLowerCase', '`str` in lower case.', { "lower('ÉCOLE')": 'école' }),
  plainFunction({
    name: 'initcap',
    parameters: ['str'],
    doc: '`str` in lower case, with a capital at its start and after each space.',
    examples: { "initcap('sPark sql')": 'Spark Sql' },
    takes: [STRING],
    returns: STRING,
    body: (text: string) => text.replace(/([^ ])[^ ]*/gu, capitalized),
  }),
  plainFunction({
    name: 'length',
    aliases: ['len', 'char_length', 'character_length'],
    parameters: ['str'],
    doc: 'The number of characters, or of bytes in a BINARY.',
    examples: { "length('a😀 ')": '3' },
    takes: [TEXT_OR_BYTES],
    returns: INT,
    cannotFail: true,
    body: (value: Sequence) => (typeof value === 'string' ? characters(value) : value).length,
  }),
  plainFunction({
    name: 'octet_length',
    parameters: ['str'],
    doc: 'The number of bytes.',
    examples: { "octet_length('é')": '2' },
    takes: [TEXT_OR_BYTES],
    returns: INT,
    body: byteLength,
  }),
  plainFunction({
    name: 'bit_length',
    parameters: ['str'],
    doc: 'The number of bits.',
    examples: { "bit_length('é')": '16' },
    takes: [TEXT_OR_BYTES],
    returns: INT,
    body: (value: Sequence) => (8 * byteLength(value)) | 0,
  }),
  plainFunction({
    name: 'substring',
    aliases: ['substr'],
    parameters: ['str', 'pos', 'len?'],
    doc: 'The characters of `str` from `pos` on, or only `len` of them. Positions count from 1, or back from the end if negative.',
    examples: {
      "substring('$12.50', 2)": '12.50',
      "substr('report', -4, 2)": 'po',
      "SUBSTRING('report' FROM 2 FOR 3)": 'epo',
    },
    takes: [TEXT_OR_BYTES, INT, INT],
    defaults: [constant(INT, MAX_INT)],
    returns: LIKE_FIRST,
    cannotFail: true,
    implement: ({ returns }) =>
      returns.kind === 'string' ? withBytesForm(substringOfBytes, substring) : overSequences(substring),
  }),
  rewrittenFunction({
    name: 'left',
    parameters: ['str', 'len'],
    doc: 'The first `len` characters of `str`.',
    examples: { "left('report', 3)": 'rep' },
    rewrite: (make, [text, length]) => make.call('substring', text, make.literal(INT, 1), length),
  }),
  plainFunction({
    name: 'right',
    parameters: ['str', 'len'],
    doc: 'The last `len` characters of `str`.',
    examples: { "right('report', 3)": 'ort' },
    takes: [STRING, INT],
    returns: STRING,
    cannotFail: true,
    body: (text: string, length: number) => (length <= 0 ? '' : slice(text, -length)),
  }),
  plainFunction({
    name: 'overlay',
    parameters: ['str', 'replacement', 'pos', 'len?'],
    doc: '`str` with `replacement` in place of the `len` characters at `pos`. By default `len` is the length of `replacement`.',
    examples: { "OVERLAY('Spark SQL' PLACING '_' FROM 6)": 'Spark_SQL' },
    takes: [TEXT_OR_BYTES, TEXT_OR_BYTES, INT, INT],
    defaults: [constant(INT, -1)],
    returns: ([type, other], site) => {
      if (type.kind !== other.kind) throw typeMismatch(site, 'DATA_DIFF_TYPES', 'it cannot mix STRING and BINARY');
      return type;
    },
    body: overSequences(
      (text: string, part: string, position: number, length: number) =>
        substring(text, 1, position - 1) +
        part +
        substring(text, position + (length < 0 ? characters(part).length : length), MAX_INT),
    ),
  }),
  trimmer('trim', 'BOTH', 'a'),
  trimmer('ltrim', 'LEADING', 'ax'),
  trimmer('rtrim', 'TRAILING', 'xa'),
  rewrittenFunction({
    name: 'btrim',
    parameters: ['str', 'trimStr?'],
    doc: '`str` without spaces, or without the characters of `trimStr`, at either end.',
    examples: { "btrim('xxaxx', 'x')": 'a' },
    rewrite: (make, args) => make.call('trim', ...args.toReversed()),
  }),
  padder('lpad', true, '007'),
  padder('rpad', false, '700'),
  plainFunction({
    name: 'repeat',
    parameters: ['str', 'n'],
    doc: '`str` repeated `n` times.',
    examples: { "repeat('ab', 2)": 'abab' },
    takes: [STRING, INT],
    returns: STRING,
    body: (text: string, times: number) => text.repeat(checkStringLength(times * text.length) > 0 ? times : 0),
  }),
  rewrittenFunction({
    name: 'space',
    parameters: ['n'],
    doc: 'A string of `n` spaces.',
    examples: { "concat('[', space(2), ']')": '[  ]' },
    rewrite: (make, [count]) => make.call('repeat', make.literal(STRING, ' '), count),
  }),
  plainFunction({
    name: 'reverse',
    parameters: ['expr'],
    doc: 'A string or array backwards.',
    examples: { "reverse('abc')": 'cba', 'reverse(array(1, 2))': '[2,1]' },
    takes: [
      (site, index) => (site.args[index].type.kind === 'array' ? site.args[index].type : expect(site, index, STRING)),
    ],
    returns: LIKE_FIRST,
    body: (value: string | Value[]) =>
      typeof value === 'string' ? codePoints(value).reverse().join('') : value.toReversed(),
  }),
  plainFunction({
    name: 'quote',
    parameters: ['str'],
    doc: '`str` in single quotes, with a backslash before each quote in it.',
    examples: { 'quote("it\'s")': "'it\\'s'" },
    takes: [STRING],
    returns: STRING,
    body: (text: string) => `'${text.replaceAll("'", "\\'")}'`,
  }),
];
