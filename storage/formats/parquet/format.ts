/** Parquet as a `FileFormat`. The schema is the first file's, or under `mergeSchema` that of all files together. */

import type { FileMetaData, SchemaElement } from 'hyparquet';
import { sqlError } from '../../../core/errors.js';
import { quoteName } from '../../../core/names.js';
import { checkNotRefused, type Settings } from '../../../core/settings.js';
import type { Field } from '../../../core/types.js';
import { containsType, typeSql } from '../../../core/types.js';
import { checkOptions, FILE_OPTIONS } from '../../../text/option-classes.js';
import { flagOption, type Options } from '../../../text/options.js';
import { type Fetch, fetchAll } from '../../io/fetch.js';
import { record, replay } from '../../io/outcomes.js';
import type { DataFile, FileFormat, MetadataContext, Scan } from '../format.js';
import { mergeFields } from '../merge-schemas.js';
import { canStore } from '../type-support.js';
import { fieldsOf, SPARK_SCHEMA_KEY } from './file-columns.js';
import { readFooter } from './footer.js';
import { PARQUET_OPTIONS } from './options.js';
import { createParquetReader } from './reader.js';
import { checkRebaseOptions } from './rebase-modes.js';
import { annotationOf } from './schema.js';
import { type ParquetSplit, planParquetScan, rangesOfSplit } from './splits.js';
import { WriteRebaser } from './write-rebaser.js';
import { codecOf, ParquetWriter } from './writer.js';

/** Applies the settings that change what a stored type is read as. They do not apply to files that carry Spark's own schema. */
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

/** How a file's columns are stored, in the words of the triggers in `core/unfollowed-settings.ts`. */
function triggersOfFile({ schema }: FileMetaData): string[] {
  return schema.map(
    ({ type, logical_type: logical }) =>
      `parquet ${logical?.type === 'TIMESTAMP' ? logical.unit : (logical?.type ?? type)}`,
  );
}

function hasFieldIds({ schema }: FileMetaData): boolean {
  return schema.some((element) => element.field_id !== undefined);
}

function* inferParquetFields(files: readonly DataFile[], options: Options, context: MetadataContext): Fetch<Field[]> {
  const { settings, warn, footers } = context;
  const read = flagOption(options, 'mergeSchema', settings.mergeParquetSchemas) ? files : files.slice(0, 1);
  const outcomes = yield* fetchAll(read.map((file) => record(() => readFooter(file, footers))));
  return read.reduce<Field[]>((merged, { path }, index) => {
    const fields = fieldsOf(annotatedFooter(replay(outcomes[index], warn), settings), path);
    return mergeFields(merged, fields, (name, left, right) =>
      sqlError(
        'CANNOT_MERGE_SCHEMAS',
        `The column ${quoteName(name)} is ${typeSql(right)} in ${path}, and ${typeSql(left)} in the files before it.`,
      ),
    );
  }, []);
}

/** Refuses files that a setting which tsql does not follow would have Spark read differently. */
function* checkFootersNotRefused({ table }: Scan, { settings, footers }: MetadataContext): Fetch<void> {
  const all = yield* fetchAll(table.files.map((file) => readFooter(file, footers)));
  checkNotRefused(settings, () => all.flatMap(triggersOfFile));
  // Delta goes by its own column mapping.
  if (table.version === undefined && all.some(hasFieldIds)) checkNotRefused(settings, 'parquet field id');
}

export const parquetFormat: FileFormat<ParquetSplit> = {
  checkOptions(options, use, warn) {
    checkOptions(options, [PARQUET_OPTIONS, FILE_OPTIONS], use, warn);
    if (use === 'write') codecOf(options);
    else checkRebaseOptions(options);
  },
  supportsType: (type) =>
    canStore('parquet', type) && !containsType(type, (part) => part.kind === 'struct' && part.fields.length === 0),
  inferFields: inferParquetFields,
  *planScan(scan, context) {
    if (context.settings.refused.length > 0) yield* checkFootersNotRefused(scan, context);
    return yield* planParquetScan(scan, context);
  },
  rangesOf: rangesOfSplit,
  createReader: createParquetReader,
  extension: (options) => `${codecOf(options).suffix}.parquet`,
  createWriter: (file, fields, options, { allocator, settings }) =>
    new ParquetWriter(file, fields, codecOf(options), allocator, new WriteRebaser(fields, settings)),
};
