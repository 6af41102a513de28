/** Opens what a query names as files, be it a file, a folder, a pattern or a Delta table: finds its files and its schema. */

import { charFieldOf, type DeclaredField } from '../core/declared-types.js';
import type { Warn } from '../core/errors.js';
import { sqlError } from '../core/errors.js';
import { checkDistinctNames, sameName } from '../core/names.js';
import { timestampTypeOf } from '../core/timestamp-type.js';
import { type Field, STRING } from '../core/types.js';
import { charPadder } from '../text/char-padding.js';
import { checkOptions, type Use } from '../text/option-classes.js';
import type { Options } from '../text/options.js';
import { flagOption, withDefaultOptions, zoneOption } from '../text/options.js';
import { readSnapshotAsOf } from './delta/history.js';
import { isDeltaTable } from './delta/log.js';
import { DELTA_OPTIONS } from './delta/options.js';
import { tableOfSnapshot } from './delta/snapshot.js';
import { detectCsv } from './formats/csv/detection.js';
import type { DataFile, FileFormatName, FileTable, MetadataContext } from './formats/format.js';
import { detectJson } from './formats/json/format.js';
import { MAGIC } from './formats/parquet/footer.js';
import { inferPartitionType, partitionValue } from './formats/partitions.js';
import type { SourceFormat } from './formats/registry.js';
import { checkStorable, FORMATS } from './formats/registry.js';
import { readSample } from './formats/text/stream.js';
import { dropUnreadableFiles, refusePartialFiles } from './formats/unreadable-files.js';
import type { Fetch } from './io/fetch.js';
import { readRange } from './io/fetch.js';
import type { ListedFile } from './io/listing.js';
import { listFiles } from './io/listing.js';

/** Files that a query names, with what was declared of them. The format `detect` is found from the files. */
export type FileSource = Readonly<{
  format: SourceFormat | 'detect';
  path: string;
  options: Options;
  fields?: readonly DeclaredField[];
  partitionBy?: readonly string[];
}>;

export function checkSourceOptions({ format, options }: FileSource, use: Use, warn: Warn): void {
  if (format === 'delta') checkOptions(options, [DELTA_OPTIONS], use, warn);
  else if (format !== 'detect') FORMATS[format].checkOptions(options, use, warn);
}

export function checkSource(source: FileSource, warn: Warn): void {
  const { format, fields } = source;
  checkSourceOptions(source, 'read', warn);
  if (fields && format === 'delta')
    throw sqlError(
      'DELTA_UNSUPPORTED_SCHEMA_DURING_READ',
      'A Delta table has its own schema, so none can be declared.',
    );
  if (fields && format === 'csv') checkStorable(format, fields);
}

function* detectFormat({ path }: ListedFile): Fetch<FileFormatName> {
  const signature = String.fromCharCode(...(yield* readRange(path, 0, MAGIC.length)));
  if (signature === MAGIC || /\.parq(?:uet)?$/i.test(path)) return 'parquet';
  if (/\.(?:[ct]sv|psv)(?:\.gz)?$/i.test(path)) return 'csv';
  if (/\.(?:json|jsonl|ndjson)(?:\.gz)?$/i.test(path)) return 'json';
  return /^\s*(?:\[\s*)?\{\s*"/.test((yield* readSample(path, undefined)).text) ? 'json' : 'csv';
}

/** Settles the files' options and the fields that are in them, which are inferred if none are `declared`. */
function* openData(
  { source, format }: ListedSource,
  files: readonly DataFile[],
  declared: readonly Field[] | undefined,
  context: MetadataContext,
): Fetch<FileTable> {
  const options = withDefaultOptions(source.options, context.settings);
  const { checkOptions, repair, inferFields } = FORMATS[format];
  let table = yield* dropUnreadableFiles({ format, options, files, fields: declared ?? [] }, context);
  if (!declared && table.files.length === 0)
    throw sqlError('UNABLE_TO_INFER_SCHEMA', `${source.path} holds no files to take a schema from.`);
  if (source.format === 'detect') {
    checkOptions(source.options, 'read', context.warn);
    if (format === 'csv') return yield* detectCsv(table, context);
    if (format === 'json') table = yield* detectJson(table, context);
  } else if (context.settings.repairFiles && repair) table = yield* repair(table, context);
  return declared ? table : { ...table, fields: yield* inferFields(table.files, options, context) };
}

function checkNoTimeTravel({ path, options }: FileSource): void {
  if (options.has('versionasof') || options.has('timestampasof'))
    throw sqlError('UNSUPPORTED_FEATURE.TIME_TRAVEL', `${path} is no Delta table, so it has no older versions.`);
}

/** Whether finding the schema reads all of the text, if the files prove to be text. */
export function infersSchema({ format, options, fields }: FileSource): boolean {
  if (format === 'detect') return true;
  return !fields && (format === 'json' || (format === 'csv' && flagOption(options, 'inferSchema', false)));
}

function* openDelta({ format, path, options }: FileSource, context: MetadataContext): Fetch<FileTable> {
  const { settings, warn } = context;
  if (format === 'detect') checkOptions(options, [DELTA_OPTIONS], 'read', warn);
  const table = tableOfSnapshot(yield* readSnapshotAsOf(path, options, settings), settings);
  const followed = new Map([...options].filter(([name]) => !name.endsWith('rebasemode')));
  return yield* dropUnreadableFiles({ ...table, options: withDefaultOptions(followed, settings) }, context);
}

/** Finds a source's files and their schema. `open` does the part after the listing, which for text can take long. */
export function* openFiles(
  source: FileSource,
  context: MetadataContext,
  open = (listing: ListedSource): Fetch<FileTable> => openListed(listing, context),
): Fetch<FileTable> {
  const { path, options } = source;
  if (source.format === 'delta' || (source.format === 'detect' && (yield* isDeltaTable(path))))
    return yield* openDelta(source, context);
  // Where the files have to say what they are, their absence is the more useful error.
  if (!infersSchema(source)) checkNoTimeTravel(source);
  const listed = yield* listFiles(path, options, context.settings, context.warn);
  const format =
    source.format !== 'detect' ? source.format : listed.length > 0 ? yield* detectFormat(listed[0]) : 'csv';
  checkNoTimeTravel(source);
  return yield* open({ source, listed, format });
}

/** A source with its files. The first of them decides the `format` of all, if none was declared. */
export type ListedSource = Readonly<{ source: FileSource; listed: readonly ListedFile[]; format: FileFormatName }>;

/** Makes a table of listed files: the fields that are in them, and then the partition columns that their folders name. */
export function* openListed(listing: ListedSource, context: MetadataContext): Fetch<FileTable> {
  const { source, listed, format } = listing;
  const { options, fields } = source;
  const { settings } = context;
  const names = listed[0]?.keys.map(([name]) => name) ?? source.partitionBy ?? [];
  const isKey = (field: Field): boolean => names.some((name) => sameName(name, field.name));
  const keys = names.map(
    (name, index) =>
      fields?.find((field) => sameName(field.name, name)) ?? {
        name,
        type: settings.infersPartitionTypes
          ? inferPartitionType(
              listed.map((file) => file.keys[index][1]),
              timestampTypeOf(settings),
            )
          : STRING,
      },
  );
  const zone = zoneOption(options, settings);
  const padders = keys.map((key) => charPadder(settings.readSideCharPadding ? key : { type: key.type }));
  const dataFiles = listed.map(({ path: own, size, version, keys: found }) => ({
    path: own,
    size,
    version,
    partition: keys.map((key, index) => padders[index](partitionValue(key, found[index][1], zone, own))),
  }));
  const dataFields = fields?.filter((field) => !isKey(field));
  const table = yield* refusePartialFiles(
    withDefaultOptions(options, settings),
    openData(listing, dataFiles, dataFields, context),
  );
  // Only Parquet and JSON find columns by name, so only there can one be left unread.
  const data = format === 'csv' ? table.fields : table.fields.filter((field) => !isKey(field));
  checkDistinctNames([...data, ...keys]);
  const declared = new Map(fields?.map((field) => [field.name, charFieldOf(field).charLengths]));
  const all = [...data, ...keys].map((field) =>
    declared.get(field.name) ? { ...field, charLengths: declared.get(field.name) } : field,
  );
  return { ...table, fields: all, partitionColumns: keys.map((_, index) => data.length + index) };
}
