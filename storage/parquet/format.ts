import { sqlError } from '../../core/errors.js';
import { quoteName } from '../../core/names.js';
import { checkNotRefused } from '../../core/settings.js';
import type { Field } from '../../core/types.js';
import { containsType, typeSql } from '../../core/types.js';
import { checkOptions, flagOption } from '../../text/options.js';
import type { DataFile, FileFormat } from '../format.js';
import { mergeFields } from '../merge-schemas.js';
import { fieldsOf } from './file-columns.js';
import { readFooter } from './footer.js';
import { createParquetReader } from './reader.js';
import { checkRebaseOptions } from './rebase-modes.js';
import { type ParquetSplit, planParquetScan } from './splits.js';
import { WriteRebaser } from './write-rebaser.js';
import { codecOf, ParquetWriter } from './writer.js';

const KNOWN_OPTIONS = ['compression', 'mergeSchema', 'datetimeRebaseMode', 'int96RebaseMode'];

/** How a file's columns are stored, as `core/unfollowed-settings.ts` names it. */
function triggersOfFile(file: DataFile): string[] {
  return readFooter(file).schema.map(
    ({ type, logical_type: logical }) =>
      `parquet ${logical?.type === 'TIMESTAMP' ? logical.unit : (logical?.type ?? type)}`,
  );
}

export const parquetFormat: FileFormat<ParquetSplit> = {
  checkOptions(options, use, warn) {
    checkOptions(options, KNOWN_OPTIONS, {}, warn);
    if (use === 'write') codecOf(options);
    else checkRebaseOptions(options);
  },
  supportsType: (type) =>
    !containsType(
      type,
      (part) =>
        part.kind === 'void' || part.kind === 'interval' || (part.kind === 'struct' && part.fields.length === 0),
    ),
  inferFields: (files, options, settings) =>
    (flagOption(options, 'mergeSchema', settings.mergeParquetSchemas) ? files : files.slice(0, 1)).reduce<Field[]>(
      (merged, file) =>
        mergeFields(merged, fieldsOf(readFooter(file), file.path), (name, left, right) =>
          sqlError(
            'CANNOT_MERGE_SCHEMAS',
            `The column ${quoteName(name)} is ${typeSql(right)} in ${file.path}, and ${typeSql(left)} in the files before it.`,
          ),
        ),
      [],
    ),
  planScan(scan, settings) {
    checkNotRefused(settings, () => scan.table.files.flatMap(triggersOfFile));
    return planParquetScan(scan, settings);
  },
  createReader: createParquetReader,
  extension: (options) => `${codecOf(options).suffix}.parquet`,
  createWriter: (file, fields, options, { allocator, settings }) =>
    new ParquetWriter(file, fields, codecOf(options), allocator, new WriteRebaser(fields, settings)),
};
