/**
 * Sets the CSV options that a query leaves unset where Spark's default would plainly garble the file: the encoding, the
 * separator, the header and the pattern of dates. Each repair warns of the option that Spark would need.
 */

import { layoutOf } from '../../../columnar/vector.js';
import type { Warn } from '../../../core/errors.js';
import { quoteName, sameName } from '../../../core/names.js';
import type { Settings } from '../../../core/settings.js';
import type { Field } from '../../../core/types.js';
import { isDatetime } from '../../../core/types.js';
import { ColumnProfile } from '../../../text/column-profile.js';
import type { CsvOptions } from '../../../text/csv-options.js';
import { csvOptions } from '../../../text/csv-options.js';
import { fieldParser } from '../../../text/csv-values.js';
import { withoutUpgradeErrors } from '../../../text/date-fields.js';
import type { Options } from '../../../text/options.js';
import { encodingOption, withOptions } from '../../../text/options.js';
import { patternOf } from '../../../text/value-formats.js';
import type { Fetch } from '../../io/fetch.js';
import { fetchEach } from '../../io/outcomes.js';
import type { DataFile, FileTable, MetadataContext, StoredField } from '../format.js';
import { isCustomSeparator } from '../text/line-separator.js';
import { readSample, repairEncoding } from '../text/stream.js';
import { dateOrderWarning, profileFile } from './detection.js';
import { patternOption, recordFields } from './reader.js';
import { sampleRecords } from './records.js';
import { commonWidth, headerEvidence, sniffSeparator } from './sniffing.js';

function repairSeparator(path: string, text: string, given: Options, declaredWidth: number, warn: Warn): Options {
  if (given.has('sep') || given.has('delimiter') || declaredWidth === 1) return given;
  const widthUnder = (options: Options): ReturnType<typeof commonWidth> =>
    commonWidth(sampleRecords(text, csvOptions(options)));
  const byComma = sampleRecords(text, csvOptions(given));
  if (declaredWidth > 0 ? commonWidth(byComma).width === declaredWidth : byComma[0]?.length !== 1) return given;
  const sep = sniffSeparator(text, given) ?? ',';
  const repaired = withOptions(given, { sep });
  const { width, share } = widthUnder(repaired);
  if (sep === ',' || share < 0.5 || (declaredWidth > 0 && width !== declaredWidth)) return given;
  warn(`${path} was read with the separator ${JSON.stringify(sep)}. Spark needs the option sep for that.`);
  return repaired;
}

function hasHeader(
  [first, ...rest]: readonly string[][],
  fields: readonly Field[],
  options: CsvOptions,
  settings: Settings,
): boolean {
  if (!first) return false;
  if (fields.length === 0) return options.inferSchema && headerEvidence([first, ...rest]) === 'typed';
  const typed = [...fields.entries()]
    .filter(([, { type }]) => layoutOf(type) !== 'bytes')
    .map(([position, { type }]) => ({ position, parse: fieldParser(type, options, withoutUpgradeErrors(settings)) }));
  const isWord = ({ position, parse }: (typeof typed)[number]): boolean => {
    const cell = first[position] ?? '';
    return (
      /^\W*\p{L}/u.test(cell) &&
      cell !== options.nullValue &&
      parse(cell) === null &&
      !rest.some((record) => record[position] === cell)
    );
  };
  const isNamed = first.every((cell, position) => sameName(cell.trim(), fields[position]?.name ?? ''));
  return typed.length > 0 && typed.every(isWord) && (isNamed || headerEvidence([first, ...rest]) === 'typed');
}

/** Finds a pattern for a date or timestamp column in which Spark's default pattern would match no value. */
function* repairDates(
  field: Field,
  position: number,
  rows: readonly string[][],
  table: FileTable,
  settings: Settings,
  warn: Warn,
): Fetch<StoredField> {
  const options = csvOptions(table.options);
  if (!isDatetime(field.type) || table.options.has(patternOption(field.type).toLowerCase())) return field;
  const values = rows.map((row) => row[position] ?? '').filter((text) => text !== '' && text !== options.nullValue);
  const parse = fieldParser(field.type, options, withoutUpgradeErrors(settings));
  if (values.length === 0 || values.some((text) => parse(text) !== null)) return field;
  const profile = new ColumnProfile(options.nullValue);
  for (const text of values) profile.add(text);
  // The first rows of a sorted file often fit both day-first and month-first, so then all rows are looked at.
  const profiles = Array.from({ length: position + 1 }, (_, index) =>
    index === position ? profile : new ColumnProfile(),
  );
  for (const file of table.files)
    if (profile.orders.length > 1) yield* profileFile(file.path, csvOptions(file.options ?? table.options), profiles);
  if (!profile.hasValues || profile.orders.length === 0) return field;
  const order = profile.orders.length === 1 ? profile.orders[0] : values[0].includes('.') ? 'dmy' : 'mdy';
  if (profile.orders.length > 1 && profile.ambiguousValue)
    warn(dateOrderWarning(field.name, field.type, profile.ambiguousValue, order));
  warn(
    `The column ${quoteName(field.name)} was read with the pattern '${patternOf(values[0], order)}'. Spark needs the option ${patternOption(field.type)} for that.`,
  );
  return { ...field, valueFormat: { nulls: [], order } };
}

export function* repairCsv(table: FileTable, { settings, warn }: MetadataContext): Fetch<FileTable> {
  const declared = recordFields(table.fields, csvOptions(table.options));
  const hasDates = declared.some(({ type }) => isDatetime(type));
  /** The first rows of the first file that has any. Files are sampled side by side, so a later one may answer first. */
  let sample = { position: Number.POSITIVE_INFINITY, rows: [] as string[][] };

  function* repairFile([position, file]: [number, DataFile], warn: Warn): Fetch<DataFile> {
    let options = yield* repairEncoding(file.path, table.options, warn);
    if (isCustomSeparator(options.get('linesep'))) return { ...file, options };
    const { text } = yield* readSample(file.path, encodingOption(options));
    options = repairSeparator(file.path, text, options, declared.length, warn);
    const needsRecords = !options.has('header') || (hasDates && position < sample.position);
    const records = needsRecords ? sampleRecords(text, csvOptions(options)).slice(csvOptions(options).skipRows) : [];
    if (!options.has('header') && hasHeader(records, declared, csvOptions(options), settings)) {
      warn(`The first line of ${file.path} was read as a header. Spark needs the option header 'true' for that.`);
      options = withOptions(options, { header: 'true' });
    }
    const rows = records.slice(Number(csvOptions(options).header));
    if (rows.length > 0 && position < sample.position) sample = { position, rows };
    return { ...file, options };
  }

  const repaired = { ...table, files: yield* fetchEach([...table.files.entries()], warn, repairFile) };
  const fields: StoredField[] = [];
  for (const field of table.fields)
    fields.push(
      isDatetime(field.type) && declared.includes(field)
        ? yield* repairDates(field, declared.indexOf(field), sample.rows, repaired, settings, warn)
        : field,
    );
  return { ...repaired, fields };
}
