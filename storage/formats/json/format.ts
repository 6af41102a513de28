/** JSON as a `FileFormat`: a record on each line, or under `multiLine` one document in each file. */

import { scratch } from '../../../columnar/memory.js';
import { sqlError } from '../../../core/errors.js';
import type { DataType, Field } from '../../../core/types.js';
import { STRING, structOf } from '../../../core/types.js';
import { canonicalJsonType, jsonType, mergedJsonType } from '../../../text/json/inference.js';
import type { JsonOptions } from '../../../text/json/options.js';
import { checkJsonOptions, jsonOptions } from '../../../text/json/options.js';
import { readJson } from '../../../text/json/syntax.js';
import { jsonWriter } from '../../../text/json/values.js';
import type { Options } from '../../../text/options.js';
import { encodingOption, withOptions } from '../../../text/options.js';
import { type Fetch, fetchAll, forEachItem } from '../../io/fetch.js';
import { fetchEach } from '../../io/outcomes.js';
import type { DataFile, FileFormat, FileTable, MetadataContext } from '../format.js';
import type { TextSplit } from '../text/blocks.js';
import { findLine, rangesOfText, readerByOptions, splitsOf, wholeFile } from '../text/blocks.js';
import { detectFileEncoding } from '../text/detect-encoding.js';
import { isCustomSeparator } from '../text/line-separator.js';
import { createLineWriter, textExtension } from '../text/output.js';
import { openText, readSample, repairEncoding } from '../text/stream.js';
import { canStore } from '../type-support.js';
import { createJsonReader } from './reader.js';
import { objectsIn, readJsonRecords } from './records.js';

const TYPICAL_FIELD_BYTES = 20;

function* inferJsonFields(files: readonly DataFile[], given: Options, { settings }: MetadataContext): Fetch<Field[]> {
  const options = jsonOptions(given);
  const corrupt = structOf(options.mode === 'PERMISSIVE' ? { [options.corruptColumn]: STRING } : {});
  let type: DataType = structOf({});
  for (const file of files)
    yield* forEachItem(
      readJsonRecords(wholeFile(file.path), jsonOptions(file.options ?? given), scratch),
      ({ json }) => {
        for (const found of objectsIn(json)?.map((object) => jsonType(object, options, settings)) ?? [corrupt])
          type = mergedJsonType(type, found);
      },
    );
  const settled = canonicalJsonType(type, options);
  if (settled?.kind !== 'struct')
    throw sqlError(
      'UNABLE_TO_INFER_SCHEMA',
      `${files[0].path} has no JSON object with members, so it has no columns. Declare them.`,
    );
  return [...settled.fields];
}

function* splitFile(
  file: DataFile,
  { encoding, multiLine, lineSeparator }: JsonOptions,
  splitBytes: number,
): Fetch<TextSplit[]> {
  const stream = yield* openText(file.path, encoding);
  stream.close();
  return multiLine || isCustomSeparator(lineSeparator) || !stream.isSeekable
    ? [{ ...wholeFile(file.path), options: file.options }]
    : splitsOf(file, 0, splitBytes);
}

/** Sets `multiLine` for a file that is one document over several lines. Spark would take each line for a malformed record. */
function* detectMultiLine(path: string, options: Options): Fetch<Options> {
  if (options.has('multiline') || options.has('linesep')) return options;
  const { encoding, dialect } = jsonOptions(options);
  const lines = (yield* readSample(path, encoding)).text.split(/[\r\n]+/).filter((line) => line.trim() !== '');
  const isWhole = (line: string): boolean => readJson(line, dialect)?.end === line.trimEnd().length;
  const isDocument =
    lines.length > 1 &&
    /^\s*[[{]/.test(lines[0]) &&
    !isWhole(lines[0]) &&
    (/^\s*\[/.test(lines[0]) || !lines.some((line) => /^\{/.test(line) && isWhole(line)));
  return isDocument ? withOptions(options, { multiLine: 'true' }) : options;
}

export function* detectJson(table: FileTable, context: MetadataContext): Fetch<FileTable> {
  const files = yield* fetchEach(table.files, context.warn, function* (file, warn) {
    const { options } = yield* detectFileEncoding(file.path, table.options, warn);
    return { ...file, options: yield* detectMultiLine(file.path, options) };
  });
  return { ...table, files };
}

function* repairJson(table: FileTable, context: MetadataContext): Fetch<FileTable> {
  const files = yield* fetchEach(table.files, context.warn, function* (file, warn) {
    const encoded = yield* repairEncoding(file.path, table.options, warn);
    const options = yield* detectMultiLine(file.path, encoded);
    if (options !== encoded)
      warn(`${file.path} was read as one document. Spark needs the option multiLine 'true' for that.`);
    return { ...file, options };
  });
  return { ...table, files };
}

export const jsonFormat: FileFormat<TextSplit> = {
  checkOptions(options, use, warn) {
    checkJsonOptions(options, use, warn);
    const { encoding = '', multiLine, lineSeparator } = jsonOptions(options);
    if (use === 'write') textExtension(options, 'json');
    else if (!multiLine && /^utf-?(?:16|32)/i.test(encoding) && !(lineSeparator && /[lb]e$/i.test(encoding)))
      throw sqlError(
        'INVALID_OPTIONS',
        `Spark reads JSON in ${encoding} only with multiLine, or with a byte order and lineSep. Without the option encoding, tsql detects it.`,
      );
  },
  repair: repairJson,
  supportsType: (type) => canStore('json', type),
  inferFields: inferJsonFields,
  *planScan({ table: { files, fields, options } }, { settings }) {
    const bytes = files.reduce((sum, file) => sum + file.size, 0);
    const splits = yield* fetchAll(
      files.map((file) => splitFile(file, jsonOptions(file.options ?? options), settings.splitBytes)),
    );
    return { splits: splits.flat(), skippedSplits: 0, rows: Math.ceil(bytes / (TYPICAL_FIELD_BYTES * fields.length)) };
  },
  rangesOf: rangesOfText,
  createReader: (scan, context) =>
    readerByOptions(scan.table, (options) => createJsonReader(scan, jsonOptions(options), context)),
  lineOf: (options, path, offset) => findLine(path, encodingOption(options), offset),
  extension: (options) => textExtension(options, 'json'),
  createWriter: (file, fields, options, { settings }) =>
    createLineWriter(file, fields, options, jsonWriter({ kind: 'struct', fields }, jsonOptions(options), settings)),
};
