import { digitCount } from '../core/decimal.js';
import { sqlError } from '../core/errors.js';
import { fitsBits, multiply, toExact } from '../core/exact.js';
import { timeZone } from '../core/time-zone.js';
import {
  BIGINT,
  BINARY,
  BOOLEAN,
  DOUBLE,
  decimalType,
  INT,
  isNumeric,
  MAX_PRECISION,
  STRING,
  TIMESTAMP,
  VOID,
} from '../core/types.js';
import { evaluateConstant } from '../expressions/evaluator.js';
import { castTo, type Literal, literal } from '../expressions/expression.js';
import { widestType } from '../functions/coercion.js';
import type { StringParameters } from '../parser/identifier-clause.js';

/** The value for a parameter marker. It reaches the query as a literal, and never as SQL text. */
export type Parameter = null | boolean | number | bigint | string | Date | Uint8Array | readonly Parameter[];

/** An object for `:name` markers, or an array for `?` markers. */
export type Parameters = Readonly<Record<string, Parameter>> | readonly Parameter[];

function arrayLiteral(values: readonly unknown[], key: string | number): Literal | undefined {
  const elements = values.map((value) => literalOf(value, key));
  const kinds = new Set(
    elements.filter(({ type }) => type !== VOID).map(({ type }) => (isNumeric(type) ? 'number' : type.kind)),
  );
  const element = kinds.size <= 1 && widestType([VOID, ...elements.map(({ type }) => type)], 'ansi');
  return element
    ? literal(
        { kind: 'array', element },
        elements.map((each) => evaluateConstant(castTo(each, element, 'ansi'), timeZone('UTC'))),
      )
    : undefined;
}

function convert(value: unknown, key: string | number): Literal | undefined {
  if (value === null) return literal(VOID, null);
  if (typeof value === 'boolean') return literal(BOOLEAN, value);
  if (typeof value === 'string') return literal(STRING, value.toWellFormed());
  if (typeof value === 'number')
    return Number.isSafeInteger(value)
      ? literal(fitsBits(value, 32) ? INT : BIGINT, value + 0)
      : literal(DOUBLE, value);
  if (typeof value === 'bigint') {
    const exact = toExact(value);
    return digitCount(exact) > MAX_PRECISION
      ? undefined
      : literal(fitsBits(exact, 64) ? BIGINT : decimalType(digitCount(exact), 0), exact);
  }
  if (value instanceof Date)
    return Number.isNaN(value.getTime()) ? undefined : literal(TIMESTAMP, multiply(value.getTime(), 1000));
  if (value instanceof Uint8Array) return literal(BINARY, new Uint8Array(value));
  return Array.isArray(value) ? arrayLiteral(value, key) : undefined;
}

export function literalOf(value: unknown, key: string | number): Literal {
  const converted = convert(value, key);
  if (converted) return converted;
  throw sqlError(
    'INVALID_SQL_ARG',
    `The value for ${key} is not null, a boolean, number, bigint, string, valid Date or Buffer, or an array of one of those.`,
  );
}

/** Parameters become typed values here, and never pass through SQL text. */
export function bindParameters(parameters: Parameters | undefined | null): Map<string | number, Literal> {
  if (parameters !== undefined && typeof parameters !== 'object')
    throw sqlError('INVALID_SQL_ARG', 'Parameters must be an object or an array.');
  const entries: [string | number, unknown][] = Array.isArray(parameters)
    ? [...parameters.entries()]
    : Object.entries(parameters ?? {});
  return new Map(
    entries.filter(([, value]) => value !== undefined).map(([key, value]) => [key, literalOf(value, key)]),
  );
}

/** @internal */
export function stringsOf(parameters: ReadonlyMap<string | number, Literal>): StringParameters {
  return (key) => {
    const value = parameters.get(key)?.constant;
    return typeof value === 'string' ? value : undefined;
  };
}
