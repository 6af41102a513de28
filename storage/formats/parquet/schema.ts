/** Maps Parquet's physical types and annotations to SQL types, and back for writing. */

import type { ParquetType, SchemaElement } from 'hyparquet';
import { internalError, sqlError } from '../../../core/errors.js';
import {
  BIGINT,
  BINARY,
  BOOLEAN,
  DATE,
  type DataType,
  DOUBLE,
  decimalType,
  type Field,
  FLOAT,
  INT,
  MAX_PRECISION,
  SMALLINT,
  STRING,
  TIMESTAMP,
  TIMESTAMP_NTZ,
  TINYINT,
  typeSql,
} from '../../../core/types.js';

export type TimeUnit = 'MILLIS' | 'MICROS' | 'NANOS';

/** How a flat column is stored, and the SQL type that it has. */
export interface StoredType {
  readonly physical: ParquetType;
  readonly type: DataType;

  readonly byteLength?: number;
  readonly isUnsigned?: boolean;
  readonly unit?: TimeUnit;
  /** Set for a Parquet type that SQL lacks: FLOAT16, UUID or TIME. It is decoded as `type`, and then converted. */
  readonly convertedFrom?: 'float' | 'uuid' | 'time';
}

/** An unsigned integer needs the next larger type. */
const INTEGER_TYPES = new Map<string, DataType>(
  Object.entries({
    INT_8: TINYINT,
    INT_16: SMALLINT,
    INT_32: INT,
    INT_64: BIGINT,
    UINT_8: SMALLINT,
    UINT_16: INT,
    UINT_32: BIGINT,
    UINT_64: decimalType(20, 0),
  }),
);
const PLAIN_TYPES: Readonly<Record<ParquetType, DataType>> = {
  BOOLEAN,
  INT32: INT,
  INT64: BIGINT,
  INT96: TIMESTAMP,
  FLOAT,
  DOUBLE,
  BYTE_ARRAY: BINARY,
  FIXED_LEN_BYTE_ARRAY: BINARY,
};

/** One name for a column's annotation, whether the file has it in the new form or the old. */
export function annotationOf({ logical_type: logical, converted_type: converted }: SchemaElement): string | undefined {
  if (logical?.type === 'INTEGER') return `${logical.isSigned ? '' : 'U'}INT_${logical.bitWidth}`;
  if (logical?.type === 'TIMESTAMP') return `TIMESTAMP_${logical.unit}`;
  if (logical?.type === 'TIME') return `TIME_${logical.unit}`;
  return logical?.type === 'NULL' ? undefined : (logical?.type ?? converted);
}

function annotatedType(element: SchemaElement, physical: ParquetType): Partial<StoredType> | undefined {
  const { logical_type: logical } = element;
  const annotation = annotationOf(element);
  if (typeof annotation !== 'string') return {};
  const integer = INTEGER_TYPES.get(annotation);
  if (integer && physical === (annotation.endsWith('64') ? 'INT64' : 'INT32'))
    return { type: integer, isUnsigned: annotation.startsWith('U') };
  if (annotation.startsWith('TIMESTAMP_') && physical === 'INT64') {
    return {
      type: logical?.type === 'TIMESTAMP' && !logical.isAdjustedToUTC ? TIMESTAMP_NTZ : TIMESTAMP,
      unit: annotation.slice('TIMESTAMP_'.length) as TimeUnit,
    };
  }
  if (annotation === 'DATE' && physical === 'INT32') return { type: DATE };
  if (['STRING', 'UTF8', 'ENUM', 'JSON'].includes(annotation) && physical === 'BYTE_ARRAY') return { type: STRING };
  if (annotation.startsWith('TIME_') && /^INT(?:32|64)/.test(physical))
    return { type: BIGINT, convertedFrom: 'time', unit: annotation.slice('TIME_'.length) as TimeUnit };
  if (annotation === 'FLOAT16' && element.type_length === 2) return { convertedFrom: 'float' };
  if (annotation === 'UUID' && element.type_length === 16) return { convertedFrom: 'uuid' };
  // The format requires a reader to ignore an annotation that it does not know.
  if (annotation !== 'DECIMAL') return physical.includes('BYTE_ARRAY') ? {} : undefined;
  if (!/^INT(?:32|64)|BYTE_ARRAY/.test(physical)) return undefined;
  const { precision = 0, scale = 0 } = logical?.type === 'DECIMAL' ? logical : element;
  return precision >= 1 && precision <= MAX_PRECISION && scale >= 0 && scale <= precision
    ? { type: decimalType(precision, scale) }
    : undefined;
}

export function storedType(element: SchemaElement, path: string): StoredType {
  const physical = element.type as ParquetType;
  const annotated = physical in PLAIN_TYPES && annotatedType(element, physical);
  if (!annotated) {
    const type = `${physical} (${annotationOf(element)})`;
    throw sqlError(
      'PARQUET_TYPE_ILLEGAL',
      `The column ${element.name} of ${path} has the type ${type}, which has no SQL type. Declare the other columns to read those.`,
    );
  }
  return {
    physical,
    type: PLAIN_TYPES[physical],

    byteLength: element.type_length,
    ...annotated,
  };
}

export function sqlTypeOf({ type, convertedFrom }: StoredType): DataType {
  return convertedFrom === undefined ? type : convertedFrom === 'float' ? FLOAT : STRING;
}

/** The element that Spark would write for a field that is not nested, except that timestamps are INT64 and not the deprecated INT96. */
export function flatElement({ name, type }: Field): SchemaElement {
  const element = (physical: ParquetType, rest: Partial<SchemaElement> = {}): SchemaElement => ({
    name,
    type: physical,
    repetition_type: 'OPTIONAL',
    ...rest,
  });
  switch (type.kind) {
    case 'boolean':
      return element('BOOLEAN');
    // hyparquet-writer gives the newer annotation's bit width the wrong Thrift type, which other readers refuse.
    case 'tinyint':
      return element('INT32', { converted_type: 'INT_8' });
    case 'smallint':
      return element('INT32', {
        converted_type: 'INT_16',
      });
    case 'int':
    case 'year_month':
      return element('INT32');
    case 'day_time':
    case 'bigint':
      return element('INT64');
    case 'float':
      return element('FLOAT');
    case 'double':
      return element('DOUBLE');
    case 'string':
      return element('BYTE_ARRAY', { converted_type: 'UTF8', logical_type: { type: 'STRING' } });
    case 'binary':
      return element('BYTE_ARRAY');
    case 'date':
      return element('INT32', { converted_type: 'DATE', logical_type: { type: 'DATE' } });
    case 'timestamp':
      return element('INT64', {
        converted_type: 'TIMESTAMP_MICROS',
        logical_type: { type: 'TIMESTAMP', unit: 'MICROS', isAdjustedToUTC: true },
      });
    case 'timestamp_ntz':
      return element('INT64', { logical_type: { type: 'TIMESTAMP', unit: 'MICROS', isAdjustedToUTC: false } });
    case 'decimal': {
      const { precision, scale } = type;
      const annotation = {
        converted_type: 'DECIMAL',
        logical_type: { type: 'DECIMAL', precision, scale },
        precision,
        scale,
      } as const;
      if (precision <= 18) return element(precision <= 9 ? 'INT32' : 'INT64', annotation);
      return element('FIXED_LEN_BYTE_ARRAY', {
        ...annotation,
        type_length: Math.ceil((precision * Math.log2(10) + 1) / 8),
      });
    }
    case 'void':
    case 'interval':
    case 'array':
    case 'map':
    case 'struct':
      throw internalError(`Parquet cannot hold ${typeSql(type)}.`);
  }
}
