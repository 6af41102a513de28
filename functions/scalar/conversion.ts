/** Casts written as functions, such as `int(x)`. */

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
  SMALLINT,
  STRING,
  TIMESTAMP,
  TINYINT,
  typeName,
} from '../../core/types.js';
import { type RewrittenFunction, rewrittenFunction } from '../declaration.js';

function castFunction(type: DataType, input: string, output: string): RewrittenFunction {
  return rewrittenFunction({
    name: type.kind,
    parameters: ['expr'],
    doc: `The same as a cast to ${typeName(type).toUpperCase()}.`,
    examples: { [`${type.kind}('${input}')`]: output },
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
