/**
 * URL functions. Spark parses with `java.net.URI`, which follows RFC 2396 and refuses much that JavaScript's `URL`
 * would repair, so that grammar is checked here.
 */

import { STRING } from '../../core/types.js';
import { JavaRegex } from '../../text/regex/regex.js';
import { failOrNull, rememberLast, tryVariant } from '../bodies.js';
import { plainFunction } from '../signatures.js';

const escapedOr = (allowed: string): string => `(?:[\\w\\-!.~'()*${allowed}]|%[\\da-fA-F]{2}|[^\\x00-\\x9f\\p{Z}])`;
const URIC = escapedOr(';/?:@&=+$,\\[\\]');
const PATH = `${escapedOr(':@&=+$,;/')}*`;
const VALID = {
  scheme: /^[a-zA-Z][a-zA-Z\d+.-]*$/,
  authority: new RegExp(
    `^(?:${escapedOr('$,;:@&=+')}*|(?:${escapedOr(';:&=+$,')}*@)?\\[[\\da-fA-F:.]+\\](?::\\d*)?)$`,
    'u',
  ),
  path: new RegExp(`^${PATH}$`, 'u'),
  rest: new RegExp(`^${URIC}*$`, 'u'),
};
const LABEL = /^[a-z\d](?:[a-z\d-]*[a-z\d])?$/i;

function isHost(host: string): boolean {
  const labels = host.replace(/\.$/, '').split('.');
  const isAddress = /^\d+(?:\.\d+){3}$/.test(host) && labels.every((label) => Number(label) < 256);
  return (
    host.startsWith('[') ||
    isAddress ||
    (labels.every((label) => LABEL.test(label)) && (labels.length === 1 || /^\D/.test(labels[labels.length - 1])))
  );
}

/** The parts of a URI by Spark's names for them, or null if it is malformed. */
function partsOf(url: string): ReadonlyMap<string, string | undefined> | null {
  const [, scheme, authority, path, query, fragment] =
    /^(?:([^:/?#]*):)?(?:\/\/([^/?#]*))?([^?#]*)(?:\?([^#]*))?(?:#(.*))?$/s.exec(url) as (string | undefined)[];
  const isOpaque = scheme !== undefined && authority === undefined && !path?.startsWith('/');
  const isEmpty = path === '' && query === undefined && (isOpaque || (authority === '' && fragment === undefined));
  const checks = [
    [scheme, VALID.scheme],
    [authority, VALID.authority],
    [path, isOpaque ? VALID.rest : VALID.path],
    [query, VALID.rest],
    [fragment, VALID.rest],
  ] as const;
  if (isEmpty || checks.some(([part, valid]) => part !== undefined && !valid.test(part))) return null;
  const [, user, host] = /^(?:([^@]*)@)?(\[.*\]|[^:@]*)(?::\d*)?$/.exec(authority ?? '') ?? [];
  const server = host && isHost(host) ? { HOST: host, USERINFO: user } : {};
  const hierarchy = isOpaque
    ? {}
    : {
        PATH: path,
        QUERY: query,
        FILE: query === undefined ? path : `${path}?${query}`,
        AUTHORITY: authority || undefined,
      };
  return new Map(Object.entries({ PROTOCOL: scheme, REF: fragment, ...server, ...hierarchy }));
}

const parseUrl = plainFunction({
  name: 'parse_url',
  parameters: ['url', 'partToExtract', 'key?'],
  doc: 'A part of `url`: its HOST, PATH, QUERY, REF, PROTOCOL, FILE, AUTHORITY or USERINFO. With QUERY, `key` picks one value.',
  examples: { "parse_url('https://example.com/a?q=1', 'QUERY', 'q')": '1' },
  takes: [STRING, STRING, STRING],
  returns: STRING,
  implement: ({ mode }) => {
    const keyPattern = rememberLast((key) => new JavaRegex(`(&|^)${key}=([^&]*)`));
    return (url: string, name: string, key?: string) => {
      if (key !== undefined && name !== 'QUERY') return null;
      const part = (partsOf(url) ?? failOrNull(mode, 'INVALID_URL', () => `'${url}' is not a valid URL.`))?.get(name);
      return (part !== undefined && key !== undefined ? keyPattern(key).find(part)?.groups[2] : part) ?? null;
    };
  },
});

const urlDecode = plainFunction({
  name: 'url_decode',
  parameters: ['str'],
  doc: 'Text decoded from the form that HTML forms send.',
  examples: { "url_decode('a+b%26c')": 'a b&c' },
  takes: [STRING],
  returns: STRING,
  implement:
    ({ mode }) =>
    (text: string) =>
      /%(?![\da-f]{2})/i.test(text)
        ? failOrNull(
            mode === 'try' ? mode : 'ansi',
            'CANNOT_DECODE_URL',
            () => `'${text}' has a % without two hexadecimal digits.`,
          )
        : text
            .replaceAll('+', ' ')
            .replace(/(?:%..)+/g, (run) => Buffer.from(run.replaceAll('%', ''), 'hex').toString()),
});

export const URL_FUNCTIONS = [
  parseUrl,
  tryVariant(parseUrl, { "try_parse_url('not a url', 'HOST')": 'NULL' }),
  plainFunction({
    name: 'url_encode',
    parameters: ['str'],
    doc: 'Text encoded as HTML forms send it.',
    examples: { "url_encode('a b&c')": 'a+b%26c' },
    takes: [STRING],
    returns: STRING,
    body: (text: string) => new URLSearchParams({ '': text }).toString().slice(1),
  }),
  urlDecode,
  tryVariant(urlDecode, { "try_url_decode('100%')": 'NULL' }),
];
