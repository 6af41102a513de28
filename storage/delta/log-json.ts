/** The JSON of a Delta log, whose 64-bit integers `JSON.parse` would round and `JSON.stringify` would refuse. */

import { toExact } from '../../core/exact.js';
import type { Json } from '../../text/json/syntax.js';
import { JsonNumber, JsonObject, readJson } from '../../text/json/syntax.js';

/** Matches a number that may be beyond 2^53. The statistics, which are JSON inside a string, have escaped quotes and do not. */
const LONG_NUMBER = /(?:[^\\]"\s*:|[[,])\s*-?\d{16}/;

function toPlain(json: Json): unknown {
  if (json instanceof JsonNumber) return json.isInteger ? toExact(BigInt(json.text)) : Number(json.text);
  if (json instanceof JsonObject) return Object.fromEntries(json.members.map(([key, value]) => [key, toPlain(value)]));
  return Array.isArray(json) ? json.map(toPlain) : json;
}

/** As `JSON.parse`, but an integer too large for a double is a bigint. */
export function parseLogJson(text: string): unknown {
  const parsed: unknown = JSON.parse(text);
  const exact = LONG_NUMBER.test(text) ? readJson(text, {}) : undefined;
  return exact ? toPlain(exact.value) : parsed;
}

/** As `JSON.stringify`, with bigints as numbers. */
export function logJsonText(value: unknown): string {
  if (typeof value === 'bigint') return String(value);
  if (typeof value !== 'object' || value === null) return JSON.stringify(value ?? null);
  if (Array.isArray(value)) return `[${value.map(logJsonText)}]`;
  const members = Object.entries(value).filter(([, member]) => member !== undefined);
  return `{${members.map(([key, member]) => `${JSON.stringify(key)}:${logJsonText(member)}`)}}`;
}
