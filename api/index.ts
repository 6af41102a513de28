export { type Position, TsqlError } from '../core/errors.js';
export type { FormatName, FormatOptions } from '../output/formats.js';
export type { Parameter, Parameters } from '../session/parameters.js';
export type { Progress, QueryOptions } from '../session/query-options.js';
export {
  ArrayType,
  BinaryType,
  BooleanType,
  ByteType,
  type DataType,
  DateType,
  DayTimeIntervalType,
  DecimalType,
  DoubleType,
  FloatType,
  IntegerType,
  LongType,
  MapType,
  NullType,
  ShortType,
  StringType,
  StructField,
  StructType,
  TimestampNTZType,
  TimestampType,
  YearMonthIntervalType,
} from './data/schema-types.js';
export type { FunctionOptions } from './data/user-functions.js';
export { createEngine, type Engine } from './engine.js';
export type { Column } from './frames/column.js';
export type { DataFrame, GroupedData } from './frames/data-frame.js';
export { functions } from './frames/functions.js';
export type { DataFrameReader } from './frames/reader.js';
export { Window, type WindowSpec } from './frames/window.js';
export type { DataFrameWriter } from './frames/writer.js';
export type { EngineOptions } from './options.js';
export type { Result, RowOptions } from './results/result.js';
export type { Schema, SchemaField } from './results/schema.js';
