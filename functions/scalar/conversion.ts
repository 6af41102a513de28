import type { Exact } from '../../core/exact.js';
import {
  BIGINT,
  BINARY,
  BOOLEAN,
  DATE,
  type DataType,
  DOUBLE,
  decimalType,
  FLOAT,
  INT,
  isDatetime,
  SMALLINT,
  STRING,
  TIMESTAMP,
  TINYINT,
  typeName,
} from '../../core/types.js';
import { dateFormatter } from '../../text/date-formatter.js';
import { dateParser } from '../../text/date-parser.js';
import { timestampOf } from '../../text/datetimes.js';
import { failOrNull, rememberLast } from '../bodies.js';
import { type RewrittenFunction, rewrittenFunction, scalarFunction } from '../declaration.js';
import { takes } from '../signatures.js';

function castFunction(type: DataType, input: string, output: string): RewrittenFunction {
  return rewrittenFunction({
    name: type.kind,
    doc: `The same as a cast to ${typeName(type).toUpperCase()}.`,
    examples: { [`${type.kind}('${input}')`]: output },
    arity: [1, 1],
    rewrite: (make, [value]) => make.cast(value, type),
  });
}

export const CAST_FUNCTIONS = [
  ...[TINYINT, SMALLINT, INT, BIGINT].map((type) => castFunction(type, ' 12 ', '12')),
  ...[FLOAT, DOUBLE].map((type) => castFunction(type, '1e7', '1.0E7')),
  ...[STRING, BINARY].map((type) => castFunction(type, 'é', 'é')),
  castFunction(decimalType(10, 0), '2.5', '3'),
  castFunction(BOOLEAN, 'yes', 'true'),
  castFunction(DATE, '2024-3-9', '2024-03-09'),
  castFunction(TIMESTAMP, '2024-03-09T10:00', '2024-03-09 10:00:00'),
];

function datetimeReader(type: DataType, examples: Record<string, string>): RewrittenFunction {
  return rewrittenFunction({
    name: `to_${type.kind}`,
    doc: `Reads a ${type.kind} by a Java date pattern, or with none as a cast does.`,
    examples,
    arity: [1, 2],
    rewrite: (make, [value, pattern]) =>
      make.cast(pattern && !isDatetime(value.type) ? make.call('parse timestamp', value, pattern) : value, type),
  });
}

export const CONVERSION_FUNCTIONS = [
  ...CAST_FUNCTIONS,
  datetimeReader(DATE, { "to_date('01-07-2011 00:00', 'dd-MM-yyyy HH:mm')": '2011-07-01' }),
  datetimeReader(TIMESTAMP, { "to_timestamp('3/9/24 2:05 PM', 'M/d/yy h:mm a')": '2024-03-09 14:05:00' }),
  scalarFunction({
    name: 'parse timestamp',
    doc: 'Reads text by a Java date pattern.',
    examples: { "to_timestamp('9 Mar 2024', 'd MMM yyyy')": '2024-03-09 00:00:00' },
    arity: [2, 2],
    resolve: takes([STRING], TIMESTAMP),
    implement: ({ mode, zone }) => {
      const parser = rememberLast(dateParser);
      return (text: string, pattern: string) =>
        timestampOf(parser(pattern)(text), zone) ??
        failOrNull(mode, 'CANNOT_PARSE_TIMESTAMP', () => `'${text}' does not match the pattern '${pattern}'.`);
    },
  }),
  scalarFunction({
    name: 'date_format',
    doc: 'Writes a timestamp or date by a Java date pattern.',
    examples: { "date_format('2024-03-09', 'EEE, d MMMM yyyy')": 'Sat, 9 March 2024' },
    arity: [2, 2],
    resolve: takes([TIMESTAMP, STRING], STRING),
    implement: ({ zone }) => {
      const formatter = rememberLast(dateFormatter);
      return (instant: Exact, pattern: string) => formatter(pattern)(zone.toLocal(instant), zone.offsetAt(instant));
    },
  }),
  rewrittenFunction({
    name: 'typeof',
    doc: "The name of the argument's type.",
    examples: { 'typeof(1.50)': 'decimal(3,2)' },
    arity: [1, 1],
    rewrite: (make, [value]) => make.literal(STRING, typeName(value.type)),
  }),
];
