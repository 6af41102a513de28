/** The options `ignoreMissingFiles` and `ignoreCorruptFiles`. */

import { notImplemented, TsqlError } from '../../core/errors.js';
import { flagOption, type Options } from '../../text/options.js';
import { files } from '../io/file-system.js';
import type { DataFile, FileTable, SplitReader, Warn } from './format.js';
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
export function withoutUnreadableFiles(table: FileTable, warn: Warn): FileTable {
  if (!ignoresAny(table.options)) return table;
  const checksFooters = table.format === 'parquet' && flagOption(table.options, 'ignoreCorruptFiles', false);
  const isReadable = (file: DataFile): boolean => {
    try {
      if (checksFooters) readFooter(file);
      else files.open(file.path).close();
      return true;
    } catch (error) {
      const option = optionThatIgnores(error, table.options);
      if (option) warn(`${file.path} cannot be read, and was left out under ${option}.`);
      return !option;
    }
  };
  return { ...table, files: table.files.filter(isReadable) };
}

/** Spark keeps the rows that it had read before it met damage within a file. Which those are depends on its buffers. */
export function refusingPartialFiles<T>(options: Options, read: () => T): T {
  try {
    return read();
  } catch (error) {
    const option = optionThatIgnores(error, options);
    if (!option) throw error;
    throw notImplemented(`${option} for a file that fails while it is read (${(error as Error).message})`);
  }
}

/** A reader with `refusingPartialFiles` around all that it decodes. */
export function readerRefusingPartialFiles(reader: SplitReader, options: Options): SplitReader {
  if (!ignoresAny(options)) return reader;
  return {
    *read(split) {
      const batches = refusingPartialFiles(options, () => reader.read(split)[Symbol.iterator]());
      try {
        for (;;) {
          const { done, value: batch } = refusingPartialFiles(options, () => batches.next());
          if (done) return;
          const { rowCount, present } = batch;
          yield { rowCount, present, column: (...args) => refusingPartialFiles(options, () => batch.column(...args)) };
        }
      } finally {
        batches.return?.();
      }
    },
  };
}
