/** JSON as Spark's parser reads it: numbers keep their digits, keys may repeat, and some laxness is allowed. */

import { limitExceeded, MAX_JSON_DEPTH, MAX_JSON_VALUES } from '../../core/limits.js';
import { formatDouble } from '../numbers.js';

export class JsonNumber {
  constructor(
    readonly text: string,
    readonly source = text,
  ) {}

  get isInteger(): boolean {
    return /^-?\d+$/.test(this.text);
  }
}

export class JsonObject {
  constructor(
    readonly members: readonly (readonly [string, Json])[],
    readonly source: string,
  ) {}
}

type JsonArray = readonly Json[] & { source?: string };

/** `source` is a value's text as it was written. */
export type Json = null | boolean | string | JsonNumber | JsonObject | JsonArray;

export type JsonDialect = Readonly<
  Partial<
    Record<
      | 'allowSingleQuotes'
      | 'allowComments'
      | 'allowUnquotedFieldNames'
      | 'allowNumericLeadingZeros'
      | 'allowNonNumericNumbers'
      | 'allowBackslashEscapingAnyCharacter'
      | 'allowUnquotedControlChars',
      boolean
    >
  >
>;

const ESCAPES = new Map(
  Object.entries({ b: '\b', f: '\f', n: '\n', r: '\r', t: '\t', '"': '"', '\\': '\\', '/': '/' }),
);
/** Thrown and caught within this file. One object serves, since a stack trace for each bad record would be slow. */
const MALFORMED = new Error('malformed JSON');

class JsonReader {
  at = 0;
  private valueCount = 0;

  constructor(
    private readonly text: string,
    private readonly dialect: JsonDialect,
  ) {}

  private take(expression: RegExp): string | undefined {
    expression.lastIndex = this.at;
    const match = expression.exec(this.text);
    if (match) this.at = expression.lastIndex;
    return match?.[0];
  }

  /** The next character that is not white space. */
  peek(): string | undefined {
    if (this.dialect.allowComments) this.take(/(?:[ \t\r\n]+|\/\/.*|\/\*[\s\S]*?\*\/)*/y);
    else if (this.text.charCodeAt(this.at) <= 0x20) this.take(/[ \t\r\n]*/y);
    return this.text[this.at];
  }

  private accepts(character: string): boolean {
    const isNext = this.peek() === character;
    if (isNext) this.at++;
    return isNext;
  }

  private list<T>(close: string, item: () => T): T[] {
    const items: T[] = [];
    if (this.accepts(close)) return items;
    do items.push(item());
    while (this.accepts(','));
    if (!this.accepts(close)) throw MALFORMED;
    return items;
  }

  value(depth: number): Json {
    if (depth > MAX_JSON_DEPTH) throw MALFORMED;
    if (++this.valueCount > MAX_JSON_VALUES)
      throw limitExceeded(
        'RECORD_SIZE',
        'A JSON record has more than # values. Put a record on each line.',
        MAX_JSON_VALUES,
      );
    if (this.accepts('[')) {
      const start = this.at - 1;
      const elements: JsonArray = this.list(']', () => this.value(depth + 1));
      elements.source = this.text.slice(start, this.at);
      return elements;
    }
    if (this.accepts('{')) {
      const start = this.at - 1;
      const members = this.list('}', () => [this.key(), this.value(depth + 1)] as const);
      return new JsonObject(members, this.text.slice(start, this.at));
    }
    return this.string() ?? this.scalar();
  }

  private key(): string {
    const key = this.string() ?? (this.dialect.allowUnquotedFieldNames ? this.take(/[\p{L}\d_$@#*+-]+/uy) : undefined);
    if (key === undefined || !this.accepts(':')) throw MALFORMED;
    return key;
  }

  private string(): string | undefined {
    const { text, dialect } = this;
    const quote = this.peek();
    if (quote !== '"' && !(quote === "'" && dialect.allowSingleQuotes)) return undefined;
    const start = ++this.at;
    for (; text[this.at] !== quote; this.at += text[this.at] === '\\' ? 2 : 1)
      if (this.at >= text.length || (text.charCodeAt(this.at) < 0x20 && !dialect.allowUnquotedControlChars))
        throw MALFORMED;
    const raw = text.slice(start, this.at++);
    if (!raw.includes('\\')) return raw;
    const unescaped = raw.replace(/\\(?:u([\da-fA-F]{4})|(.))/gs, (_, hex: string | undefined, character: string) => {
      if (hex) return String.fromCharCode(Number.parseInt(hex, 16));
      const isAllowed =
        character === "'" ? dialect.allowSingleQuotes : character !== 'u' && dialect.allowBackslashEscapingAnyCharacter;
      if (!ESCAPES.has(character) && !isAllowed) throw MALFORMED;
      return ESCAPES.get(character) ?? character;
    });
    return unescaped.toWellFormed();
  }

  private scalar(): Json {
    const word = this.take(/[\w.+-]+/y) ?? '';
    if (word === 'null' || word === 'true' || word === 'false') return word === 'null' ? null : word === 'true';
    if (this.dialect.allowNonNumericNumbers && /^(?:NaN|[+-]?Infinity|[+-]INF)$/.test(word))
      return new JsonNumber(word.replace('INF', 'Infinity'), word);
    const number = this.dialect.allowNumericLeadingZeros ? word.replace(/^(-?)0+(?=\d)/, '$1') : word;
    if (!/^-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?$/.test(number)) throw MALFORMED;
    return new JsonNumber(number, word);
  }
}

/** The first value of a text, and where it ends. Undefined if that value is malformed or absent. */
export function readJson(
  text: string,
  dialect: JsonDialect,
  start = 0,
): Readonly<{ value: Json; end: number }> | undefined {
  const reader = new JsonReader(text, dialect);
  reader.at = start;
  try {
    return { value: reader.value(0), end: reader.at };
  } catch (error) {
    if (error === MALFORMED) return undefined;
    throw error;
  }
}

export function quoteJson(text: string): string {
  return JSON.stringify(text).replace(/\\(?:u00..|.)/g, (sequence) =>
    sequence[1] === 'u' ? `\\u${sequence.slice(2).toUpperCase()}` : sequence,
  );
}

/** Compact text, with fractions as Java prints a double. */
export function jsonText(value: Json): string {
  if (value instanceof JsonNumber) {
    if (value.isInteger) return value.text === '-0' ? '0' : value.text;
    return Number.isFinite(Number(value.text)) ? formatDouble(Number(value.text)) : `"${Number(value.text)}"`;
  }
  if (value instanceof JsonObject)
    return `{${value.members.map(([key, member]) => `${quoteJson(key)}:${jsonText(member)}`).join(',')}}`;
  if (Array.isArray(value)) return `[${value.map(jsonText).join(',')}]`;
  return typeof value === 'string' ? quoteJson(value) : String(value);
}
