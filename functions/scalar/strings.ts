import { notImplemented, sqlError } from '../../core/errors.js';
import { BOOLEAN, type DataType, INT, STRING } from '../../core/types.js';
import { inline, rememberLast } from '../bodies.js';
import {
  ANY_NUMBER,
  type CallSite,
  type Resolver,
  rewrittenFunction,
  type ScalarFunction,
  scalarFunction,
} from '../declaration.js';
import { takes } from '../signatures.js';

const SURROGATE = /[\ud800-\udfff]/;

/** Spark counts characters by code point, where JavaScript counts an emoji twice. */
function characters(text: string): string | string[] {
  return SURROGATE.test(text) ? Array.from(text) : text;
}

function joined(part: string | string[]): string {
  return typeof part === 'string' ? part : part.join('');
}

/** For functions that Spark also defines on bytes or arrays, with another meaning. */
function onlyForText(parameters: readonly DataType[], returns: DataType): Resolver {
  return (site: CallSite) => {
    const other = site.args.find(({ type }) => type.kind === 'binary' || type.kind === 'array');
    if (other) throw notImplemented(`${site.name} of ${other.type.kind.toUpperCase()} values`);
    return takes(parameters, returns)(site);
  };
}

function trimmer(name: string, fromStart: boolean, fromEnd: boolean, examples: Record<string, string>): ScalarFunction {
  return scalarFunction({
    name,
    doc: `The text without spaces at ${fromStart && fromEnd ? 'either end' : fromStart ? 'its start' : 'its end'}.`,
    examples,
    arity: [1, 1],
    resolve: takes([STRING], STRING),
    implement: () => (text: string) => {
      let start = 0;
      let end = text.length;
      while (fromStart && start < end && text[start] === ' ') start++;
      while (fromEnd && end > start && text[end - 1] === ' ') end--;
      return text.slice(start, end);
    },
  });
}

const ANY_RUN = Symbol('%');
const ANY_ONE = Symbol('_');
type LikePattern = readonly (string | typeof ANY_RUN | typeof ANY_ONE)[];

function parseLikePattern(pattern: string, escapeCharacter: string): LikePattern {
  const parts: LikePattern[number][] = [];
  const all = Array.from(pattern);
  for (let at = 0; at < all.length; at++) {
    if (all[at] !== escapeCharacter) parts.push(all[at] === '%' ? ANY_RUN : all[at] === '_' ? ANY_ONE : all[at]);
    else if (['%', '_', escapeCharacter].includes(all[++at])) parts.push(all[at]);
    else {
      const reason = at === all.length ? 'ESC_AT_THE_END' : 'ESC_IN_THE_MIDDLE';
      throw sqlError(
        `INVALID_FORMAT.${reason}`,
        `In the pattern '${pattern}', ${escapeCharacter} must come before %, _ or itself.`,
      );
    }
  }
  return parts;
}

/** Only the last % is ever retried, so the time is at most the product of the two lengths. */
function matchesLike(text: string | string[], pattern: LikePattern): boolean {
  let part = 0;
  let retryPart = -1;
  let retryAt = 0;
  for (let at = 0; at < text.length; ) {
    if (pattern[part] === ANY_RUN) {
      retryPart = ++part;
      retryAt = at;
    } else if (pattern[part] === ANY_ONE || pattern[part] === text[at]) {
      part++;
      at++;
    } else if (retryPart < 0) return false;
    else {
      part = retryPart;
      at = ++retryAt;
    }
  }
  while (pattern[part] === ANY_RUN) part++;
  return part === pattern.length;
}

export const STRING_FUNCTIONS = [
  scalarFunction({
    name: 'concat',
    doc: 'The arguments joined as text. NULL if any is NULL.',
    examples: { "concat('Nissan', '-', 2003)": 'Nissan-2003', "'a' || NULL": 'NULL' },
    arity: [0, ANY_NUMBER],
    resolve: onlyForText([STRING], STRING),
    implement: () => inline((...parts) => parts.join(' + ') || "''"),
  }),
  scalarFunction({
    name: 'concat_ws',
    doc: 'The other arguments joined by the first. Those that are NULL are left out.',
    examples: { "concat_ws('-', 'a', NULL, 1)": 'a-1' },
    arity: [1, ANY_NUMBER],
    resolve: onlyForText([STRING], STRING),
    implement: ({ args }) => ({
      generate(emitter) {
        const [separator, ...parts] = args.map((_, index) => emitter.argument(index));
        const present = emitter.code.variable('[]');
        for (const part of parts) emitter.code.line(`if (!${part.isNull}) ${present}.push(${part.value});`);
        emitter.code.line(`if (!${separator.isNull}) ${emitter.give(`${present}.join(${separator.value})`)}`);
      },
    }),
  }),
  scalarFunction({
    name: 'upper',
    aliases: ['ucase'],
    doc: 'The text in capitals.',
    examples: { "upper('Straße')": 'STRASSE' },
    arity: [1, 1],
    resolve: takes([STRING], STRING),
    implement: () => inline((text) => `${text}.toUpperCase()`),
  }),
  scalarFunction({
    name: 'lower',
    aliases: ['lcase'],
    doc: 'The text in small letters.',
    examples: { "lower('ÉCOLE')": 'école' },
    arity: [1, 1],
    resolve: takes([STRING], STRING),
    implement: () => inline((text) => `${text}.toLowerCase()`),
  }),
  scalarFunction({
    name: 'length',
    aliases: ['len', 'char_length', 'character_length'],
    doc: 'The number of characters.',
    examples: { "length('a😀 ')": '3' },
    arity: [1, 1],
    resolve: onlyForText([STRING], INT),
    implement: () => (text: string) => characters(text).length,
  }),
  scalarFunction({
    name: 'substring',
    aliases: ['substr'],
    doc: 'The characters from a position on, or only so many of them. Positions count from 1, or back from the end if negative.',
    examples: { "substring('$12.50', 2)": '12.50', "substr('report', -4, 2)": 'po' },
    arity: [2, 3],
    display: ([text, position, length = '2147483647'], name) => `${name}(${text}, ${position}, ${length})`,
    resolve: onlyForText([STRING, INT], STRING),
    implement:
      () =>
      (text: string, position: number, length: number = 2 ** 31 - 1) => {
        const all = characters(text);
        const start = position > 0 ? position - 1 : position < 0 ? all.length + position : 0;
        return joined(all.slice(Math.max(start, 0), Math.max(start + length, 0)));
      },
  }),
  trimmer('trim', true, true, { "concat('[', trim(' a '), ']')": '[a]' }),
  trimmer('ltrim', true, false, { "concat('[', ltrim(' a '), ']')": '[a ]' }),
  trimmer('rtrim', false, true, { "concat('[', rtrim(' a '), ']')": '[ a]' }),
  scalarFunction({
    name: 'replace',
    doc: 'The text with every occurrence of the second argument replaced by the third, or removed.',
    examples: { "replace('$1,200', ',')": '$1200', "replace('a.b', '.', '$&')": 'a$&b' },
    arity: [2, 3],
    display: ([text, search, replacement = '']) => `replace(${text}, ${search}, ${replacement})`,
    resolve: takes([STRING], STRING),
    implement:
      () =>
      (text: string, search: string, replacement: string = '') =>
        search === '' ? text : text.split(search).join(replacement),
  }),
  scalarFunction({
    name: 'like',
    doc: 'Whether the text matches a pattern, in which % is any run of characters and _ is any one.',
    examples: { "'Mercedes' LIKE 'M_r%s'": 'true', "'5%' LIKE '_!%' ESCAPE '!'": 'true' },
    arity: [2, 3],
    constantArguments: [2],
    display: ([text, pattern, escapeCharacter]) =>
      `${text} LIKE ${pattern}${escapeCharacter ? ` ESCAPE '${escapeCharacter}'` : ''}`,
    resolve: (site) => {
      if (site.args.length === 3 && String(site.args[2].constant).length !== 1)
        throw sqlError('INVALID_ESC', 'ESCAPE takes exactly one character.');
      return takes([STRING], BOOLEAN)(site);
    },
    implement: ({ args }) => {
      const parse = rememberLast((pattern) => parseLikePattern(pattern, String(args[2]?.constant ?? '\\')));
      return (text: string, pattern: string) => matchesLike(characters(text), parse(pattern));
    },
  }),
  rewrittenFunction({
    name: 'ilike',
    doc: 'LIKE, whatever the case.',
    examples: { "'Nissan' ILIKE 'NIS%'": 'true' },
    arity: [2, 3],
    display: ([text, pattern]) => `ilike(${text}, ${pattern})`,
    rewrite: (make, [text, pattern, ...rest]) =>
      make.call('like', make.call('lower', text), make.call('lower', pattern), ...rest),
  }),
];
