import { invalidArgument, sqlError } from '../../core/errors.js';
import { type Options as AstOptions, nameOf, type Relation } from '../../parser/ast.js';
import type { Save, SaveMode, Statement } from '../../parser/statements.js';
import type { QueryOptions } from '../../session/query-options.js';
import { refuseExtraArguments } from '../arguments.js';
import { QUERY_OPTIONS } from '../client.js';
import { checkedObject, checkedText } from '../options.js';
import { tableNameParts } from './leaves.js';
import {
  Configured,
  chosenFormat,
  mergedOptions,
  type OptionValue,
  type OptionValues,
  withoutPath,
} from './options.js';

/** What a write does if its table or path exists. */
export type WriteMode = 'error' | 'errorifexists' | 'ignore' | 'append' | 'overwrite';
/** As PySpark's keyword arguments, with those of a query. Any other member is an option of the format. */
export type WriteOptions = Readonly<
  Record<string, OptionValue | readonly string[] | QueryOptions[keyof QueryOptions] | null>
> &
  Readonly<{
    /** As the method `format`. */
    format?: string;
    /** As the method `mode`. */
    mode?: WriteMode;
    /** As the method `partitionBy`. */
    partitionBy?: string | readonly string[];
  }> &
  QueryOptions;

/** @internal */
type Writing = Pick<Save, 'format' | 'mode' | 'options' | 'partitionBy'>;
/** @internal */
export type Writes = (make: (query: Relation) => Statement, options: QueryOptions | undefined) => Promise<void>;

const MODES = new Map<string, SaveMode>([
  ['error', 'error'],
  ['errorifexists', 'error'],
  ['default', 'error'],
  ['ignore', 'ignore'],
  ['append', 'append'],
  ['overwrite', 'overwrite'],
]);

/** Saves a DataFrame. Unlike PySpark's, it never changes: each method gives a new one. */
export class DataFrameWriter extends Configured<DataFrameWriter> {
  readonly #run: Writes;
  readonly #writing: Writing;

  /** @internal */
  constructor(run: Writes, writing: Writing = { mode: 'error', options: [], partitionBy: [] }) {
    super();
    this.#run = run;
    this.#writing = writing;
  }

  /** The format to write. By default Delta for a table, and Parquet for a path. */
  format(name: string): DataFrameWriter {
    return this.#with({ format: checkedText(name, 'A format') });
  }

  /** What to do if the table or path exists. By default that is an error. */
  mode(name: WriteMode): DataFrameWriter {
    const mode = MODES.get(String(name).toLowerCase());
    if (!mode)
      throw sqlError('INVALID_SAVE_MODE', `There is no mode '${name}'. Use append, overwrite, ignore or error.`);
    return this.#with({ mode });
  }

  /** Puts the rows in a folder for each value of these columns. */
  partitionBy(...columns: (string | readonly string[])[]): DataFrameWriter {
    return this.#with({ partitionBy: columns.flat().map((name) => checkedText(name, "A partition column's name")) });
  }

  /** Writes files under `path`, or else under the option `path`. */
  async save(path?: string, options?: WriteOptions | QueryOptions): Promise<void> {
    await this.#save(path, options);
  }

  /** Writes a table of the warehouse. In one that exists, columns are matched by name. */
  async saveAsTable(name: string, options?: WriteOptions | QueryOptions): Promise<void> {
    const [target, writing] = [nameOf(...tableNameParts(name)), this.#configured(options)];
    await this.#run((query) => ({ kind: 'Save', ...writing, target, query }), queryOptionsIn(options));
  }

  /**
   * Writes into a table that exists, matching columns by position. Without `overwrite`, the mode decides whether its
   * rows stay.
   */
  insertInto(name: string, overwrite?: boolean, options?: WriteOptions | QueryOptions): Promise<void>;
  /** The same, with `overwrite` among the options. */
  insertInto(name: string, options: WriteOptions & Readonly<{ overwrite?: boolean }>): Promise<void>;
  async insertInto(
    name: string,
    second?: boolean | WriteOptions,
    third: WriteOptions | QueryOptions = {},
  ): Promise<void> {
    const { overwrite: asked, ...given }: WriteOptions = {
      ...(typeof second === 'object' ? checkedObject(second, 'The options') : { overwrite: second }),
      ...checkedObject(third, 'The options'),
    };
    const { mode, options, partitionBy } = this.#configured(given);
    const overwrite = asked ?? mode === 'overwrite';
    if (partitionBy.length > 0) throw invalidArgument('insertInto takes no partitionBy: the table has its own.');
    if (typeof overwrite !== 'boolean') throw invalidArgument('overwrite must be true or false.');
    const target = nameOf(...tableNameParts(name));
    await this.#run((query) => ({ kind: 'Insert', name: target, overwrite, options, query }), queryOptionsIn(given));
  }

  /** As `save`, in CSV. */
  async csv(path: string, options?: WriteOptions): Promise<void> {
    await this.#save(path, options, 'csv');
  }

  /** As `save`, in JSON with one record on each line. */
  async json(path: string, options?: WriteOptions): Promise<void> {
    await this.#save(path, options, 'json');
  }

  /** As `save`, in Parquet. */
  async parquet(path: string, options?: WriteOptions): Promise<void> {
    await this.#save(path, options, 'parquet');
  }

  /** @internal */
  protected changed(options: AstOptions): DataFrameWriter {
    return this.#with({ options: mergedOptions(this.#writing.options, options) });
  }

  #with(changes: Partial<Writing>): DataFrameWriter {
    return new DataFrameWriter(this.#run, { ...this.#writing, ...changes });
  }

  async #save(
    path: string | undefined,
    given: WriteOptions | QueryOptions | undefined,
    format?: string,
  ): Promise<void> {
    const writing = this.#configured(given, format);
    const [optionPath, options] = withoutPath(writing.options);
    if (path !== undefined && optionPath !== undefined) throw invalidArgument('The path is given twice.');
    const target = checkedText(path ?? optionPath, 'A path');
    await this.#run((query) => ({ kind: 'Save', ...writing, options, target, query }), queryOptionsIn(given));
  }

  /** `fixedFormat` is that of a method such as `csv`. */
  #configured(given: WriteOptions | QueryOptions = {}, fixedFormat?: string): Writing {
    const { format, mode, partitionBy, ...others } = checkedObject(given as WriteOptions, 'The options');
    const options = Object.entries(others).filter(([name]) => !QUERY_OPTIONS.includes(name));
    const chosen = chosenFormat(format, fixedFormat);
    let writer = this.options(Object.fromEntries(options) as OptionValues);
    if (chosen !== undefined) writer = writer.format(chosen);
    if (mode !== undefined && mode !== null) writer = writer.mode(mode);
    if (partitionBy !== undefined && partitionBy !== null) writer = writer.partitionBy(partitionBy);
    return writer.#writing;
  }
}

refuseExtraArguments(DataFrameWriter.prototype, { insertInto: 3 }, ['partitionBy']);

function queryOptionsIn({ signal, onProgress }: QueryOptions = {}): QueryOptions {
  return { signal, onProgress };
}
