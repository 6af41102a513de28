/** Functions that search, replace in and compare strings, without patterns. Positions count code points. */

import { sqlError } from '../../core/errors.js';
import { editDistance } from '../../core/names.js';
import { arrayOf, BOOLEAN, INT, STRING } from '../../core/types.js';
import { asBuffer } from '../../core/utf8.js';
import type { Value } from '../../core/values.js';
import { characters } from '../../text/like.js';
import { inline, ofAllArguments } from '../bodies.js';
import type { ScalarFunction } from '../declaration.js';
import { constant, exactly, plainFunction, typeMismatch } from '../signatures.js';
import { bytesOrText } from './strings.js';

const SOUNDEX_CODES = '01230127022455012623017202';

/** The position of `part` counted from 1, or 0 if it is not there. The search skips `from` characters. */
function positionOf(text: string, part: string, from: number): number {
  const all = characters(text);
  const at = text.indexOf(part, typeof all === 'string' ? from : all.slice(0, from).join('').length);
  return at < 0 ? 0 : characters(text.slice(0, at)).length + 1;
}

export function splitLiterally(text: string, separator: string): string[] {
  return separator === '' ? [text] : text.split(separator);
}

function substringIndex(text: string, delimiter: string, count: number): string {
  if (delimiter === '' || count === 0) return '';
  let at = count > 0 ? -1 : text.length - delimiter.length + 1;
  for (let found = 0; found < Math.abs(count); found++) {
    at = count > 0 ? text.indexOf(delimiter, at + 1) : at > 0 ? text.lastIndexOf(delimiter, at - 1) : -1;
    if (at < 0) return text;
  }
  return count > 0 ? text.slice(0, at) : text.slice(at + delimiter.length);
}

function containment(
  name: string,
  method: 'includes' | 'startsWith' | 'endsWith',
  verb: string,
  part: string,
  sample: string,
): ScalarFunction {
  return plainFunction({
    name,
    parameters: ['str', part],
    doc: `Whether \`str\` ${verb} \`${part}\`. They are strings, or both BINARY.`,
    examples: { [`${name}('Spark', '${sample}')`]: 'true' },
    takes: [bytesOrText(), bytesOrText()],
    returns: BOOLEAN,
    cannotFail: true,
    implement: ({ args }) =>
      args[0].type.kind === 'string'
        ? inline((text, sought) => `${text}.${method}(${sought})`)
        : (whole: Uint8Array, sought: Uint8Array) =>
            asBuffer(whole).toString('latin1')[method](asBuffer(sought).toString('latin1')),
  });
}

function soundex(text: string): string {
  if (!/^[a-z]/i.test(text)) return text;
  const codeOf = (letter: string): string =>
    /[a-z]/i.test(letter) ? SOUNDEX_CODES[letter.toUpperCase().charCodeAt(0) - 65] : '0';
  // H and W, whose code is 7, do not separate two letters that have the same code.
  const codes = codeOf(text[0]) + Array.from(text.slice(1), codeOf).join('').replaceAll('7', '');
  return (
    text[0].toUpperCase() +
    codes
      .replace(/(.)\1+/g, '$1')
      .slice(1)
      .replaceAll('0', '')
  )
    .padEnd(4, '0')
    .slice(0, 4);
}

function passesLuhn(text: string): boolean {
  const digits = Array.from(text, Number).reverse();
  return (
    /^\d+$/.test(text) &&
    digits.reduce((sum, digit, index) => sum + (index % 2 ? ((2 * digit) % 10) + Number(digit > 4) : digit), 0) % 10 ===
      0
  );
}

const MASKED_CLASSES = [/\p{Lu}/u, /\p{Ll}/u, /\p{Nd}/u, /./su];

function sentences(text: string, language: string | null, country: string | null): Value {
  const tag = language ? [language, country].filter(Boolean).join('-') : 'en-US';
  const locale = /^[a-z]{2,3}(?:-[a-z]{2})?$/i.test(tag) ? tag : 'en-US';
  const parts = (whole: string, granularity: 'sentence' | 'word'): Intl.SegmentData[] => [
    ...new Intl.Segmenter(locale, { granularity }).segment(whole),
  ];
  return parts(text, 'sentence').map(({ segment }) =>
    parts(segment, 'word').flatMap((word) => (word.isWordLike ? [word.segment] : [])),
  );
}

export const STRING_SEARCH_FUNCTIONS = [
  containment('contains', 'includes', 'contains', 'substr', 'par'),
  containment('startswith', 'startsWith', 'starts with', 'prefix', 'Sp'),
  containment('endswith', 'endsWith', 'ends with', 'suffix', 'rk'),
  plainFunction({
    name: 'locate',
    aliases: ['position'],
    parameters: ['substr', 'str', 'pos?'],
    doc: 'The position of the first `substr` in `str`, from `pos` on. Positions count from 1, and 0 means that there is none.',
    examples: { "locate('a', 'banana', 3)": '4', "POSITION('n' IN 'banana')": '3' },
    takes: [STRING, STRING, INT],
    defaults: [constant(INT, 1)],
    returns: INT,
    body: ofAllArguments(3, ([part, text, from]: [string | null, string | null, number | null]) => {
      if (from === null) return 0;
      if (part === null || text === null) return null;
      return from < 1 ? 0 : part === '' ? 1 : positionOf(text, part, from - 1);
    }),
  }),
  plainFunction({
    name: 'instr',
    parameters: ['str', 'substr'],
    doc: 'The position of the first `substr` in `str`, from 1, or 0 if there is none.',
    examples: { "instr('banana', 'n')": '3' },
    takes: [STRING, STRING],
    returns: INT,
    cannotFail: true,
    body: (text: string, part: string) => positionOf(text, part, 0),
  }),
  plainFunction({
    name: 'find_in_set',
    parameters: ['str', 'list'],
    doc: 'The position of `str` among the comma-separated items of `list`, from 1, or 0 if it is not one of them.',
    examples: { "find_in_set('b', 'a,b,c')": '2' },
    takes: [STRING, STRING],
    returns: INT,
    body: (item: string, list: string) => list.split(',').indexOf(item) + 1,
  }),
  plainFunction({
    name: 'replace',
    parameters: ['str', 'search', 'replacement?'],
    doc: '`str` with every occurrence of `search` replaced by `replacement`, or removed.',
    examples: { "replace('$1,200', ',')": '$1200', "replace('a.b', '.', '$&')": 'a$&b' },
    takes: [STRING, STRING, STRING],
    defaults: [constant(STRING, '')],
    returns: STRING,
    cannotFail: true,
    body: (text: string, search: string, replacement: string) => splitLiterally(text, search).join(replacement),
  }),
  plainFunction({
    name: 'translate',
    parameters: ['str', 'matching', 'replacement'],
    doc: '`str` with each character of `matching` replaced by the one at the same position in `replacement`, or removed if there is none.',
    examples: { "translate('a-b.c', '-.', '_')": 'a_bc' },
    takes: [STRING, STRING, STRING],
    returns: STRING,
    body: (text: string, from: string, to: string) => {
      const [sources, targets] = [characters(from), characters(to)];
      return Array.from(text, (character) =>
        sources.includes(character) ? (targets[sources.indexOf(character)] ?? '') : character,
      ).join('');
    },
  }),
  plainFunction({
    name: 'substring_index',
    parameters: ['str', 'delimiter', 'count'],
    doc: 'The part of `str` before occurrence number `count` of `delimiter`. If `count` is negative, the part after that occurrence, counted from the end.',
    examples: { "substring_index('a.b.c', '.', -2)": 'b.c' },
    takes: [STRING, STRING, INT],
    returns: STRING,
    body: substringIndex,
  }),
  plainFunction({
    name: 'split_part',
    parameters: ['str', 'delimiter', 'partNum'],
    doc: 'Part `partNum` of `str` split at `delimiter`, counted from 1 or back from -1. Empty if there is no such part.',
    examples: { "split_part('a.b.c', '.', 2)": 'b' },
    takes: [STRING, STRING, INT],
    returns: STRING,
    body: (text: string, delimiter: string, position: number) => {
      if (position === 0) throw sqlError('INVALID_INDEX_OF_ZERO', 'Parts count from 1, or back from -1.');
      return splitLiterally(text, delimiter).at(position > 0 ? position - 1 : position) ?? '';
    },
  }),
  plainFunction({
    name: 'levenshtein',
    parameters: ['left', 'right', 'threshold?'],
    doc: 'How many characters must be added, removed or changed to make one string the other, or -1 if that is above `threshold`.',
    examples: { "levenshtein('kitten', 'sitting')": '3', "levenshtein('kitten', 'sitting', 2)": '-1' },
    takes: [STRING, STRING, INT],
    returns: INT,
    body: (left: string, right: string, threshold = Number.POSITIVE_INFINITY) => {
      const distance = editDistance(characters(left), characters(right));
      return distance > threshold ? -1 : distance;
    },
  }),
  plainFunction({
    name: 'soundex',
    parameters: ['str'],
    doc: 'The Soundex code of a name.',
    examples: { "soundex('Miller')": 'M460' },
    takes: [STRING],
    returns: STRING,
    body: soundex,
  }),
  plainFunction({
    name: 'luhn_check',
    parameters: ['str'],
    doc: 'Whether a string of digits has the right Luhn check digit.',
    examples: { "luhn_check('79927398713')": 'true' },
    takes: [STRING],
    returns: BOOLEAN,
    body: passesLuhn,
  }),
  plainFunction({
    name: 'mask',
    parameters: ['str', 'upperChar?', 'lowerChar?', 'digitChar?', 'otherChar?'],
    doc: '`str` with its capitals, small letters, digits and other characters each replaced by one character: by default X, x, n and NULL. NULL keeps that kind of character.',
    examples: { "mask('Ab-12')": 'Xx-nn', "mask('Ab-12', digitChar => '#')": 'Xx-##' },
    takes: [exactly(STRING), exactly(STRING), exactly(STRING), exactly(STRING), exactly(STRING)],
    defaults: ['X', 'x', 'n', null].map((character) => constant(STRING, character)),
    takesNamedArguments: true,
    constantArguments: [1, 2, 3, 4],
    returns: (_, site) => {
      if (site.args.slice(1).some((arg) => typeof arg.constant === 'string' && characters(arg.constant).length !== 1))
        throw typeMismatch(site, 'INPUT_SIZE_NOT_ONE', 'each replacement must be one character');
      return STRING;
    },
    body: ofAllArguments(5, ([text, ...masks]: (string | null)[]) =>
      text === null
        ? null
        : Array.from(
            text,
            (character) => masks[MASKED_CLASSES.findIndex((kind) => kind.test(character))] ?? character,
          ).join(''),
    ),
  }),
  plainFunction({
    name: 'sentences',
    parameters: ['str', 'language?', 'country?'],
    doc: 'The words of each sentence of `str`, by the rules of the locale that `language` and `country` name.',
    examples: { "sentences('Hi there! Good morning.')": '[["Hi","there"],["Good","morning"]]' },
    takes: [STRING, STRING, STRING],
    defaults: [constant(STRING, ''), constant(STRING, '')],
    returns: arrayOf(arrayOf(STRING)),
    body: ofAllArguments(3, ([text, language, country]: (string | null)[]) =>
      text === null ? null : sentences(text, language, country),
    ),
  }),
];
