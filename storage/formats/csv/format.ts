/** CSV as a `FileFormat`. Planning reads each file's first record, to check the header and to see whether it can be split. */

import type { Warn } from '../../../core/errors.js';
import { sqlError } from '../../../core/errors.js';
import { nameIndex } from '../../../core/names.js';
import type { Field } from '../../../core/types.js';
import type { CsvOptions } from '../../../text/csv-options.js';
import { checkCsvOptions, csvOptions } from '../../../text/csv-options.js';
import { encodingOption } from '../../../text/options.js';
import type { Fetch } from '../../io/fetch.js';
import { fetchEach } from '../../io/outcomes.js';
import type { DataFile, FileFormat, FileTable } from '../format.js';
import { excerpt, findLine, rangesOfText, readerByOptions, splitsOf, wholeFile } from '../text/blocks.js';
import { textExtension } from '../text/output.js';
import { canStore } from '../type-support.js';
import { inferCsvFields } from './inference.js';
import { CsvReader, recordFields } from './reader.js';
import type { CsvSplit } from './records.js';
import { readFirstRecord } from './records.js';
import { repairCsv } from './repair.js';
import { createCsvWriter } from './writer.js';

const TYPICAL_FIELD_BYTES = 8;

/** Columns are matched by position, as in Spark, so a header in another order means values under the wrong names. */
function checkHeader(
  fields: readonly Field[],
  path: string,
  first: readonly string[],
  options: CsvOptions,
  warn: Warn,
): void {
  const named = nameIndex(fields.map(({ name }, position) => ({ name, position })));
  const positionOf = (name: string): number => named(name.trim())[0]?.position ?? -1;
  if (!options.header) {
    if (first.every((name, position) => positionOf(name) === position))
      warn(`The first line of ${path} was read as data, but looks like a header. Set the option header.`);
    return;
  }
  const differing = first.find((name, position) => positionOf(name) !== position);
  if (!options.enforceSchema && (differing !== undefined || first.length !== fields.length))
    throw sqlError(
      'FAILED_READ_FILE.NO_HINT',
      `The header of ${path} does not match the schema${differing === undefined ? '' : `, at ${excerpt(differing)}`}.`,
    );
  const misplaced = first.find((name, position) => ![-1, position].includes(positionOf(name)));
  if (misplaced !== undefined)
    warn(
      `Columns are read by position, and the header of ${path} has ${JSON.stringify(misplaced)} in another place than the schema.`,
    );
}

/** Without `multiLine` every line break ends a record, so a thread can start anywhere in the file. */
function* splitFile(table: FileTable, file: DataFile, splitBytes: number, warn: Warn): Fetch<CsvSplit[]> {
  const { path } = file;
  const options = csvOptions(file.options ?? table.options);
  const first = yield* readFirstRecord(path, options);
  if (!first) return [];
  checkHeader(recordFields(table.fields, options), path, first.fields, options, warn);
  if (first.next === undefined || options.dialect.multiLine || (options.skipRows > 0 && !options.header))
    return [{ ...wholeFile(file.path), skipsStart: true, options: file.options }];
  return splitsOf(file, options.header ? first.next : 0, splitBytes);
}

function estimateRows({ files, fields }: FileTable): number {
  return Math.ceil(
    files.reduce((sum, file) => sum + file.size, 0) / (TYPICAL_FIELD_BYTES * Math.max(1, fields.length)),
  );
}

export const csvFormat: FileFormat<CsvSplit> = {
  checkOptions(options, use, warn) {
    checkCsvOptions(options, use, warn);
    if (use === 'write') textExtension(options, 'csv');
  },
  repair: repairCsv,
  supportsType: (type) => canStore('csv', type),
  inferFields: inferCsvFields,
  *planScan({ table }, { settings, warn }) {
    const splits = yield* fetchEach(table.files, warn, (file, own) => splitFile(table, file, settings.splitBytes, own));
    return { splits: splits.flat(), skippedSplits: 0, rows: estimateRows(table) };
  },
  rangesOf: rangesOfText,
  createReader: (scan, context) =>
    readerByOptions(scan.table, (options) => new CsvReader(scan, csvOptions(options), context)),
  lineOf: (options, path, offset) => findLine(path, encodingOption(options), offset),
  extension: (options) => textExtension(options, 'csv'),
  createWriter: (file, fields, options, { settings }) => createCsvWriter(file, fields, options, settings),
};
