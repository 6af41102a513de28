import { notImplemented, sqlError } from '../../core/errors.js';
import { checkDistinctNames, quoteName } from '../../core/names.js';
import { type Field, typeSql } from '../../core/types.js';
import { csvFormat } from './csv/format.js';
import type { FileFormat, FileFormatName } from './format.js';
import { jsonFormat } from './json/format.js';
import { parquetFormat } from './parquet/format.js';

export const FORMATS: Readonly<Record<FileFormatName, FileFormat>> = {
  csv: csvFormat,
  json: jsonFormat,
  parquet: parquetFormat,
};

export type SourceFormat = FileFormatName | 'delta';

const UNIMPLEMENTED_FORMATS = ['orc', 'text', 'avro', 'xml', 'jdbc', 'binaryfile', 'hive'];

/** The format that a name stands for, or undefined if Spark has none of that name either. */
export function findFormat(name: string): SourceFormat | undefined {
  const lower = name.toLowerCase();
  if (UNIMPLEMENTED_FORMATS.includes(lower)) throw notImplemented(`the format ${lower}`);
  return lower === 'csv' || lower === 'json' || lower === 'parquet' || lower === 'delta' ? lower : undefined;
}

export function lookUpFormat(name: string): SourceFormat {
  const format = findFormat(name);
  if (!format)
    throw sqlError('DATA_SOURCE_NOT_FOUND', `There is no format named ${name}. Use csv, json, parquet or delta.`);
  return format;
}

export function checkStorable(format: FileFormatName, fields: readonly Field[]): void {
  checkDistinctNames(fields);
  const refused = fields.find((field) => !FORMATS[format].supportsType(field.type));
  if (refused) {
    throw sqlError(
      'UNSUPPORTED_DATA_TYPE_FOR_DATASOURCE',
      `The format ${format} cannot hold the column ${quoteName(refused.name)} of type ${typeSql(refused.type)}.`,
    );
  }
}
