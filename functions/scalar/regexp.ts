/** Functions of Java regular expressions, which `text/regex/` implements. Each call keeps its last pattern compiled. */

import { sqlError } from '../../core/errors.js';
import { arrayOf, BOOLEAN, INT, mapOf, STRING } from '../../core/types.js';
import type { Value } from '../../core/values.js';
import type { RegexMatch } from '../../text/regex/regex.js';
import { JavaRegex, mayRunAway } from '../../text/regex/regex.js';
import { displayUpperCase, rememberLast } from '../bodies.js';
import type { Argument, Body } from '../declaration.js';
import { constant, exactly, plainFunction, typeMismatch } from '../signatures.js';
import { buildMap } from './maps.js';

const FIRST_GROUP = constant(INT, 1);

/** Adapts a body that takes a compiled pattern to a function whose arguments start with the text and the pattern. */
function withRegex(body: (regex: JavaRegex, text: string, ...rest: never[]) => Value): () => Body {
  return () => {
    const compiled = rememberLast((pattern) => new JavaRegex(pattern));
    return (text: string, pattern: string, ...rest: never[]) => body(compiled(pattern), text, ...rest);
  };
}

function extractGroup({ groups }: RegexMatch, index: number): string {
  if (index < 0 || index >= groups.length)
    throw sqlError(
      'INVALID_PARAMETER_VALUE.REGEX_GROUP_INDEX',
      `The pattern has groups 0 to ${groups.length - 1}, and no group ${index}.`,
    );
  return groups[index] ?? '';
}

/** Java's replacement text: `$1` or `${name}` is a group, and a backslash takes the next character as it is. */
function expand(replacement: string, { groups }: RegexMatch, { parsed }: JavaRegex): string {
  return replacement.replace(
    /\\(.?)|\$(?:(\d+)|\{(\w+)\})?/gs,
    (part, escaped?: string, digits = '', name?: string) => {
      let used = 1;
      while (used < digits.length && Number(digits.slice(0, used + 1)) < groups.length) used++;
      const index = digits ? Number(digits.slice(0, used)) : parsed.groupNames.get(name ?? '');
      if (escaped) return escaped;
      if (index === undefined || index >= groups.length)
        throw sqlError('INVALID_REGEXP_REPLACE', `${part} in the replacement '${replacement}' names no group.`);
      return (groups[index] ?? '') + digits.slice(used);
    },
  );
}

function replaceAll(regex: JavaRegex, whole: string, replacement: string, position: number): string {
  if (position > 1 && position > whole.length) return whole;
  const text = whole.slice(position - 1);
  let [result, from] = [whole.slice(0, position - 1), 0];
  for (const match of regex.findAll(text)) {
    result += text.slice(from, match.start) + expand(replacement, match, regex);
    from = match.end;
  }
  return result + text.slice(from);
}

export const REGEXP_FUNCTIONS = [
  plainFunction({
    name: 'rlike',
    aliases: ['regexp', 'regexp_like'],
    parameters: ['str', 'regexp'],
    doc: 'Whether any part of `str` matches `regexp`, a Java regular expression.',
    examples: { "'Order 66' RLIKE '[0-9]+$'": 'true', "regexp_like('Spark', '(?i)^s')": 'true' },
    takes: [STRING, STRING],
    returns: BOOLEAN,
    display: displayUpperCase,
    implement: withRegex((regex, text) => regex.find(text) !== null),
  }),
  plainFunction({
    name: 'regexp_extract',
    parameters: ['str', 'regexp', 'idx?'],
    doc: 'Group `idx` of the first match of `regexp` in `str`, by default group 1. Empty if nothing matches.',
    examples: { "regexp_extract('100-200', '([0-9]+)-([0-9]+)', 2)": '200' },
    takes: [STRING, STRING, INT],
    defaults: [FIRST_GROUP],
    returns: STRING,
    implement: withRegex((regex, text, index: number) => {
      const match = regex.find(text);
      return match ? extractGroup(match, index) : '';
    }),
  }),
  plainFunction({
    name: 'regexp_extract_all',
    parameters: ['str', 'regexp', 'idx?'],
    doc: 'Group `idx` of every match of `regexp` in `str`, by default group 1.',
    examples: { "regexp_extract_all('a1 b22', '([0-9]+)')": '["1","22"]' },
    takes: [STRING, STRING, INT],
    defaults: [FIRST_GROUP],
    returns: arrayOf(STRING),
    implement: withRegex((regex, text, index: number) =>
      Array.from(regex.findAll(text), (match) => extractGroup(match, index)),
    ),
  }),
  plainFunction({
    name: 'regexp_substr',
    parameters: ['str', 'regexp'],
    doc: 'The first match of `regexp` in `str`, or NULL if there is none or it is empty.',
    examples: { "regexp_substr('a1 b22', '[0-9]{2}')": '22' },
    takes: [STRING, STRING],
    returns: STRING,
    implement: withRegex((regex, text) => regex.find(text)?.groups[0] || null),
  }),
  plainFunction({
    name: 'regexp_count',
    parameters: ['str', 'regexp'],
    doc: 'The number of matches of `regexp` in `str`.',
    examples: { "regexp_count('banana', 'an')": '2' },
    takes: [STRING, STRING],
    returns: INT,
    implement: withRegex((regex, text) => {
      let count = 0;
      for (const _ of regex.findAll(text)) count++;
      return count;
    }),
  }),
  plainFunction({
    name: 'regexp_instr',
    parameters: ['str', 'regexp', 'idx?'],
    doc: 'Where the first match of `regexp` starts in `str`, from 1, or 0 if there is none. `idx` does not change the position.',
    examples: { "regexp_instr('banana', 'n.n')": '3' },
    takes: [STRING, STRING, INT],
    defaults: [constant(INT, 0)],
    returns: INT,
    implement: withRegex((regex, text) => (regex.find(text)?.start ?? -1) + 1),
  }),
  plainFunction({
    name: 'regexp_replace',
    parameters: ['str', 'regexp', 'replacement', 'pos?'],
    doc: '`str` with every match of `regexp` replaced, from the position `pos` on. `$1` in `replacement` is the first group.',
    examples: { "regexp_replace('100-200', '([0-9]+)', '<$1>')": '<100>-<200>' },
    takes: [STRING, STRING, STRING, INT],
    defaults: [constant(INT, 1)],
    constantArguments: [3],
    returns: (_, site) => {
      if (site.args[3].constant !== null && Number(site.args[3].constant) < 1)
        throw typeMismatch(site, 'VALUE_OUT_OF_RANGE', 'its position must be at least 1');
      return STRING;
    },
    implement: withRegex(replaceAll),
  }),
  plainFunction({
    name: 'split',
    parameters: ['str', 'regexp', 'limit?'],
    doc: 'The parts of `str` between the matches of `regexp`: at most `limit` of them, if that is positive.',
    examples: { "split('a1b22c', '[0-9]+')": '["a","b","c"]', "split('a,b,c', ',', 2)": '["a","b,c"]' },
    takes: [STRING, STRING, INT],
    defaults: [constant(INT, -1)],
    returns: arrayOf(STRING),
    implement: () => {
      const compiled = rememberLast((pattern) => new JavaRegex(pattern));
      return (text: string, pattern: string, limit: number) => {
        const parts = compiled(pattern).split(text, limit);
        // The empty pattern gives characters, with no empty part at the end.
        return pattern === '' && text !== '' && parts[parts.length - 1] === '' ? parts.slice(0, -1) : parts;
      };
    },
  }),
  plainFunction({
    name: 'str_to_map',
    parameters: ['str', 'pairDelim?', 'keyValueDelim?'],
    doc: "A map read from `str`. The regular expression `pairDelim` separates the entries, and `keyValueDelim` each key from its value. They are ',' and ':' by default.",
    examples: { "str_to_map('a:1,b:2')": '{"a":"1","b":"2"}' },
    takes: [exactly(STRING), exactly(STRING), exactly(STRING)],
    defaults: [constant(STRING, ','), constant(STRING, ':')],
    returns: mapOf(STRING, STRING),
    policySetting: 'mapKeyDedupPolicy',
    implement: (call) => {
      const [entries, pairs] = [0, 1].map(() => rememberLast((pattern) => new JavaRegex(pattern)));
      return (text: string, entryPattern: string, pairPattern: string) =>
        buildMap(
          call,
          entries(entryPattern)
            .split(text, -1)
            .map((entry) => [...pairs(pairPattern).split(entry, 2), null].slice(0, 2)),
        );
    },
  }),
];

/**
 * Whether a call's pattern could backtrack for a very long time, so that it must run where it can be cancelled. A
 * pattern that is not a constant is assumed to.
 */
export function hasRunawayPattern(name: string, args: readonly Argument[]): boolean {
  if (!REGEXP_FUNCTIONS.some((each) => each.name === name)) return false;
  return args
    .slice(1, name === 'str_to_map' ? 3 : 2)
    .some(({ constant: pattern }) => pattern === undefined || (typeof pattern === 'string' && mayRunAway(pattern)));
}
