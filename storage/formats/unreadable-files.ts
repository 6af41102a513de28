/** The options `ignoreMissingFiles` and `ignoreCorruptFiles`. Files are left out only whole, when the table is opened. */

import type { Warn } from '../../core/errors.js';
import { notImplemented, TsqlError } from '../../core/errors.js';
import { flagOption, type Options } from '../../text/options.js';
import { type Fetch, Request, readRange } from '../io/fetch.js';
import { fetchEach } from '../io/outcomes.js';
import type { DataFile, FileTable, MetadataContext, ScanBatch, SplitReader } from './format.js';
import { readFooter } from './parquet/footer.js';

/** The option that asks for a file with this error to be passed over, if it is set. */
function optionThatIgnores(error: unknown, options: Options): string | undefined {
  if (!(error instanceof TsqlError && error.condition.startsWith('FAILED_READ_FILE'))) return undefined;
  const name = error.condition.endsWith('FILE_NOT_EXIST') ? 'ignoreMissingFiles' : 'ignoreCorruptFiles';
  return flagOption(options, name, false) ? name : undefined;
}

function ignoresAny(options: Options): boolean {
  return flagOption(options, 'ignoreMissingFiles', false) || flagOption(options, 'ignoreCorruptFiles', false);
}

/** Leaves out the files that are gone, and the Parquet files without a whole footer, where the options ask for that. */
export function* dropUnreadableFiles(table: FileTable, context: MetadataContext): Fetch<FileTable> {
  if (!ignoresAny(table.options)) return table;
  const checksFooters = table.format === 'parquet' && flagOption(table.options, 'ignoreCorruptFiles', false);
  function* isReadable(file: DataFile, warn: Warn): Fetch<boolean> {
    try {
      yield* checksFooters ? readFooter(file, context.footers) : readRange(file.path, 0, 1);
      return true;
    } catch (error) {
      const option = optionThatIgnores(error, table.options);
      if (option) warn(`${file.path} cannot be read, and was left out under ${option}.`);
      return !option;
    }
  }
  const readable = yield* fetchEach(table.files, context.warn, isReadable);
  return { ...table, files: table.files.filter((_, index) => readable[index]) };
}

/**
 * When Spark meets damage inside a file that it may ignore, it keeps the rows that it has read so far. Which those are
 * depends on its buffers, so tsql cannot give the same answer, and refuses the query instead.
 */
function refusalOfPartialFile(error: unknown, options: Options): unknown {
  const option = optionThatIgnores(error, options);
  return option
    ? notImplemented(`${option} for a file that fails while it is read (${(error as Error).message})`)
    : error;
}

export function* refusePartialFiles<T>(options: Options, fetch: Fetch<T>): Fetch<T> {
  try {
    return yield* fetch;
  } catch (error) {
    throw refusalOfPartialFile(error, options);
  }
}

/** A reader that refuses partial files, both as it reads and as its columns are decoded. */
export function readerRefusingPartialFiles(reader: SplitReader, options: Options): SplitReader {
  if (!ignoresAny(options)) return reader;
  const guard = (batch: ScanBatch): ScanBatch => ({
    ...batch,
    column(index, wanted) {
      try {
        return batch.column(index, wanted);
      } catch (error) {
        throw refusalOfPartialFile(error, options);
      }
    },
  });
  return {
    *read(split) {
      try {
        for (const item of reader.read(split)) yield item instanceof Request ? item : guard(item);
      } catch (error) {
        throw refusalOfPartialFile(error, options);
      }
    },
  };
}
