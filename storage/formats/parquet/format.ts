import type { FileMetaData, SchemaElement } from 'hyparquet';
import { sqlError } from '../../../core/errors.js';
import { quoteName } from '../../../core/names.js';
import { checkNotRefused, type Settings } from '../../../core/settings.js';
import type { Field } from '../../../core/types.js';
import { containsType, typeSql } from '../../../core/types.js';
import { checkOptions, FILE_OPTIONS } from '../../../text/option-classes.js';
import { flagOption } from '../../../text/options.js';
import { canStore } from '../../type-support.js';
import type { DataFile, FileFormat } from '../format.js';
import { mergeFields } from '../merge-schemas.js';
import { fieldsOf, SPARK_SCHEMA_KEY } from './file-columns.js';
import { readFooter } from './footer.js';
import { PARQUET_OPTIONS } from './options.js';
import { createParquetReader } from './reader.js';
import { checkRebaseOptions } from './rebase-modes.js';
import { annotationOf } from './schema.js';
import { type ParquetSplit, planParquetScan } from './splits.js';
import { WriteRebaser } from './write-rebaser.js';
import { codecOf, ParquetWriter } from './writer.js';

/** The footer with the annotations that the settings imply. They apply only where Spark has not noted its own schema. */
function annotatedFooter(footer: FileMetaData, { parquetBinaryAsString, parquetInfersNtz }: Settings): FileMetaData {
  if (footer.key_value_metadata?.some(({ key }) => key === SPARK_SCHEMA_KEY)) return footer;
  const schema = footer.schema.map((element): SchemaElement => {
    const { type, logical_type: logical } = element;
    if (parquetBinaryAsString && type === 'BYTE_ARRAY' && annotationOf(element) === undefined)
      return { ...element, converted_type: 'UTF8' };
    return !parquetInfersNtz && logical?.type === 'TIMESTAMP'
      ? { ...element, logical_type: { ...logical, isAdjustedToUTC: true } }
      : element;
  });
  return { ...footer, schema };
}

/** How a file's columns are stored, as `core/unfollowed-settings.ts` names it. */
function triggersOfFile(file: DataFile): string[] {
  return readFooter(file).schema.map(
    ({ type, logical_type: logical }) =>
      `parquet ${logical?.type === 'TIMESTAMP' ? logical.unit : (logical?.type ?? type)}`,
  );
}

function hasFieldIds(file: DataFile): boolean {
  return readFooter(file).schema.some((element) => element.field_id !== undefined);
}

export const parquetFormat: FileFormat<ParquetSplit> = {
  checkOptions(options, use, warn) {
    checkOptions(options, [PARQUET_OPTIONS, FILE_OPTIONS], use, warn);
    if (use === 'write') codecOf(options);
    else checkRebaseOptions(options);
  },
  supportsType: (type) =>
    canStore('parquet', type) && !containsType(type, (part) => part.kind === 'struct' && part.fields.length === 0),
  inferFields: (files, options, settings) =>
    (flagOption(options, 'mergeSchema', settings.mergeParquetSchemas) ? files : files.slice(0, 1)).reduce<Field[]>(
      (merged, file) =>
        mergeFields(merged, fieldsOf(annotatedFooter(readFooter(file), settings), file.path), (name, left, right) =>
          sqlError(
            'CANNOT_MERGE_SCHEMAS',
            `The column ${quoteName(name)} is ${typeSql(right)} in ${file.path}, and ${typeSql(left)} in the files before it.`,
          ),
        ),
      [],
    ),
  planScan(scan, settings) {
    checkNotRefused(settings, () => scan.table.files.flatMap(triggersOfFile));
    // Delta goes by its own column mapping.
    if (scan.table.version === undefined)
      checkNotRefused(settings, () => (scan.table.files.some(hasFieldIds) ? ['parquet field id'] : []));
    return planParquetScan(scan, settings);
  },
  createReader: createParquetReader,
  extension: (options) => `${codecOf(options).suffix}.parquet`,
  createWriter: (file, fields, options, { allocator, settings }) =>
    new ParquetWriter(file, fields, codecOf(options), allocator, new WriteRebaser(fields, settings)),
};
