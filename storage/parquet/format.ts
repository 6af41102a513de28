import { messageOf, notImplemented, TsqlError } from '../../core/errors.js';
import { isNested, typeSql } from '../../core/types.js';
import type { DataFile, FileFormat } from '../format.js';
import { checkOptions } from '../options.js';
import { footerError, readFooter } from './footer.js';
import { createParquetReader } from './reader.js';
import { fieldsOf } from './schema.js';
import { type ParquetSplit, planParquetScan } from './splits.js';
import { codecOf, ParquetWriter } from './writer.js';

const UNIMPLEMENTED = {
  mergeSchema: 'false',
  datetimeRebaseMode: 'corrected',
  int96RebaseMode: 'corrected',
  maxRecordsPerFile: '0',
};

function inferFields([first]: readonly DataFile[]): ReturnType<typeof fieldsOf> {
  try {
    return fieldsOf(readFooter(first), first.path);
  } catch (error) {
    throw error instanceof TsqlError ? error : footerError(first.path, messageOf(error));
  }
}

export const parquetFormat: FileFormat<ParquetSplit> = {
  checkOptions(options, use, warn) {
    checkOptions(options, ['compression'], UNIMPLEMENTED, warn);
    if (use === 'write') codecOf(options);
  },
  supportsType(type) {
    if (isNested(type)) throw notImplemented(`writing columns of type ${typeSql(type)} to Parquet or Delta`);
    return type.kind !== 'void';
  },
  inferFields,
  estimateRows: ({ files }) => files.reduce((sum, file) => sum + Number(readFooter(file).num_rows), 0),
  planScan: planParquetScan,
  createReader: createParquetReader,
  extension: (options) => `${codecOf(options).suffix}.parquet`,
  createWriter: (file, fields, options, { allocator }) => new ParquetWriter(file, fields, codecOf(options), allocator),
};
