import { invalidArgument } from '../../core/errors.js';
import { BARE_TIMESTAMP } from '../../core/timestamp-type.js';
import type { Field } from '../../core/types.js';
import type { Options as AstOptions, Files } from '../../parser/ast.js';
import { ANY_FORMAT } from '../../parser/ast.js';
import { refuseExtraArguments } from '../arguments.js';
import { declaredSchema, type SchemaLike, type StructType } from '../data/schema-types.js';
import { checkedObject, checkedText } from '../options.js';
import type { AnyRow } from './actions.js';
import type { DataFrame } from './data-frame.js';
import {
  Configured,
  chosenFormat,
  mergedOptions,
  type OptionValue,
  type OptionValues,
  withoutPath,
} from './options.js';

/** As PySpark's keyword arguments. Any member but `format` and `schema` is an option of the format. */
export type ReadOptions = Readonly<Record<string, OptionValue | StructType | null | undefined>> &
  Readonly<{
    /** As the method `format`. */
    format?: string;
    /** As the method `schema`. */
    schema?: SchemaLike;
  }>;
type Paths = string | readonly string[];

/** @internal */
type Reading = Readonly<{ format: string; options: AstOptions; fields?: readonly Field[] }>;

/** Makes DataFrames of files. Unlike PySpark's, it never changes: each method gives a new one. */
export class DataFrameReader extends Configured<DataFrameReader> {
  readonly #frameOf: (node: Files) => DataFrame;
  readonly #reading: Reading;

  /** @internal */
  constructor(frameOf: (node: Files) => DataFrame, reading: Reading) {
    super();
    this.#frameOf = frameOf;
    this.#reading = reading;
  }

  /** The files' format, such as `csv` or `delta`. Without one, `load` detects everything, as `FROM 'path'` does. */
  format(name: string): DataFrameReader {
    return this.#with({ format: checkedText(name, 'A format') });
  }

  /**
   * Declares the columns, as text such as `'id INT, name STRING'` or as a StructType, so that they are not inferred.
   */
  schema(schema: SchemaLike): DataFrameReader {
    return this.#with({ fields: declaredSchema(schema, BARE_TIMESTAMP).type.fields });
  }

  /** A DataFrame of a file, a folder or a pattern. Several paths are put together by their columns' names. */
  load<Row = AnyRow>(path?: Paths, options?: ReadOptions): DataFrame<Row> {
    return this.#configured(options).#load(path);
  }

  #load<Row>(path: Paths | undefined): DataFrame<Row> {
    const [optionPath, options] = withoutPath(this.#reading.options);
    const paths = [path ?? optionPath].flat().map((each) => checkedText(each, 'A path'));
    if (paths.length === 0 || (path !== undefined && optionPath !== undefined))
      throw invalidArgument('load needs a path, given once.');
    if (this.#reading.fields && this.#reading.format === ANY_FORMAT)
      throw invalidArgument('A schema needs a format too.');
    const frames = paths.map((each) => this.#frameOf({ kind: 'Files', ...this.#reading, options, path: each }));
    return frames.reduce((all, frame) => all.unionByName(frame, true)) as DataFrame<Row>;
  }

  /** As `load`, for CSV. */
  csv<Row = AnyRow>(path: Paths, options?: ReadOptions): DataFrame<Row> {
    return this.#configured(options, 'csv').#load(path);
  }

  /** As `load`, for JSON with one record on each line, unless `multiLine` is set. */
  json<Row = AnyRow>(path: Paths, options?: ReadOptions): DataFrame<Row> {
    return this.#configured(options, 'json').#load(path);
  }

  /** As `load`, for Parquet. */
  parquet<Row = AnyRow>(path: Paths, options?: ReadOptions): DataFrame<Row> {
    return this.#configured(options, 'parquet').#load(path);
  }

  /** @internal */
  protected changed(options: AstOptions): DataFrameReader {
    return this.#with({ options: mergedOptions(this.#reading.options, options) });
  }

  #with(changes: Partial<Reading>): DataFrameReader {
    return new DataFrameReader(this.#frameOf, { ...this.#reading, ...changes });
  }

  /** `fixedFormat` is that of a method such as `csv`. */
  #configured(given: ReadOptions = {}, fixedFormat?: string): DataFrameReader {
    if (typeof given === 'string') throw invalidArgument('Options must be an object. Give several paths as an array.');
    const { format, schema, ...options } = checkedObject(given, 'The options');
    const chosen = chosenFormat(format, fixedFormat);
    const reader = schema === undefined || schema === null ? this : this.schema(schema);
    return (chosen === undefined ? reader : reader.format(chosen)).options(options as OptionValues);
  }
}

refuseExtraArguments(DataFrameReader.prototype, {});
