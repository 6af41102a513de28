/**
 * Detects how to read CSV files that a query names with no options, as in `FROM 'file.csv'`. The dialect comes from the
 * first lines. The types come from every row, so that no later value can contradict them.
 */

import { scratch } from '../../../columnar/memory.js';
import type { Warn } from '../../../core/errors.js';
import { sqlError, TsqlError } from '../../../core/errors.js';
import { checkColumnCount } from '../../../core/limits.js';
import { quoteName, sameName } from '../../../core/names.js';
import type { Settings } from '../../../core/settings.js';
import { timestampTypeOf } from '../../../core/timestamp-type.js';
import type { DataType } from '../../../core/types.js';
import { DATE, STRING, TIMESTAMP } from '../../../core/types.js';
import type { Preference } from '../../../text/column-profile.js';
import { ColumnProfile } from '../../../text/column-profile.js';
import type { CsvOptions } from '../../../text/csv-options.js';
import { csvOptions } from '../../../text/csv-options.js';
import { CsvScanner, OPEN_QUOTE } from '../../../text/csv-scanner.js';
import { fieldProbe } from '../../../text/csv-values.js';
import type { Options } from '../../../text/options.js';
import { encodingOption, flagOption, withOptions } from '../../../text/options.js';
import type { DateOrder } from '../../../text/value-formats.js';
import { patternOf, plainNumber } from '../../../text/value-formats.js';
import { type Fetch, fetchAll, forEachItem, Request } from '../../io/fetch.js';
import { fetchEach } from '../../io/outcomes.js';
import type { FileTable, MetadataContext, StoredField } from '../format.js';
import { excerpt, RECORD_TOO_LONG, wholeFile } from '../text/blocks.js';
import { detectFileEncoding } from '../text/detect-encoding.js';
import { readSample } from '../text/stream.js';
import { csvColumnNames } from './inference.js';
import { patternOption } from './reader.js';
import { fieldsOfRecord, readFirstRecord, recordsPerScan, scanRecords } from './records.js';
import { sniffDialect } from './sniffing.js';

const SCANNED_RECORDS = 1024;

type Detected = Readonly<{ options: readonly Options[]; fields: readonly StoredField[]; warnings: readonly string[] }>;

function* hasOpenQuote(path: string, given: Options, multiLine: boolean): Fetch<boolean> {
  const options = csvOptions(withOptions(given, { multiLine: String(multiLine) }));
  const scanner = new CsvScanner(options.dialect, 1, SCANNED_RECORDS);
  try {
    for (const item of scanRecords(wholeFile(path), options, scanner, 0, scratch)) {
      if (item instanceof Request) yield item;
      else if (scanner.irregular.subarray(0, item.count).some((flags) => flags & OPEN_QUOTE)) return true;
    }
    return false;
  } catch (error) {
    // A stray quote makes one record of the rest of the file.
    if (multiLine && error instanceof TsqlError && error.condition === RECORD_TOO_LONG) return true;
    throw error;
  }
}

function* detectOptions(path: string, given: Options, warn: Warn): Fetch<Options> {
  const { options: encoded, holds } = yield* detectFileEncoding(path, given, warn, ['"', "'"]);
  const { options, skipped } = sniffDialect((yield* readSample(path, encodingOption(encoded))).text, encoded);
  if (skipped.length > 0)
    warn(
      `${skipped.length} row(s) above the header of ${path} were left out, beginning ${excerpt(skipped[0].join(' ').trim())}. The option skipRows says how many.`,
    );
  const isMultiLine =
    !options.has('multiline') &&
    holds.has(options.get('quote') as string) &&
    (yield* hasOpenQuote(path, options, false)) &&
    !(yield* hasOpenQuote(path, options, true));
  return isMultiLine ? withOptions(options, { multiLine: 'true' }) : options;
}

/**
 * Adds a file's values to the columns' profiles, and gives its last row. If some row has more fields than there are
 * profiles, `newProfile` makes the missing ones and the file is read again.
 */
export function* profileFile(
  path: string,
  options: CsvOptions,
  profiles: ColumnProfile[],
  newProfile?: () => ColumnProfile,
): Fetch<string[]> {
  let last: string[] = [];
  const known = profiles.length;
  const width = Math.max(1, known);
  const scanner = new CsvScanner(options.dialect, width, recordsPerScan(width, SCANNED_RECORDS));
  const { starts, ends, fieldCounts } = scanner;
  let widest = known;
  const skipped = options.skipRows + Number(options.header);
  yield* forEachItem(scanRecords(wholeFile(path), options, scanner, skipped, scratch), ({ block, count }) => {
    for (const [position, profile] of profiles.entries())
      for (let at = position * scanner.stride, end = profile.isText ? at : at + count; at < end; at++)
        profile.addBytes(block.bytes, starts[at], ends[at]);
    for (let record = 0; record < count; record++) widest = Math.max(widest, fieldCounts[record]);
    last = fieldsOfRecord(block.bytes, scanner, count - 1);
  });
  if (!newProfile || widest === known) return last;
  checkColumnCount(widest, path);
  while (profiles.length < widest) profiles.push(newProfile());
  return yield* profileFile(path, options, profiles);
}

function preferenceOf(
  profiles: readonly ColumnProfile[],
  { separator, decimalComma, dateFormat, timestampFormat }: CsvOptions,
): Preference & Readonly<{ settles: ReadonlySet<string> }> {
  const pattern = dateFormat ?? timestampFormat;
  const withValues = profiles.filter((profile) => profile.hasValues);
  const shownComma = decimalComma ?? withValues.find((profile) => profile.decimalComma !== undefined)?.decimalComma;
  const shownOrder = pattern
    ? /^[^M]*d/.test(pattern)
      ? 'dmy'
      : 'mdy'
    : withValues.find(({ orders }) => orders.length === 1)?.orders[0];
  const isDotted = withValues.some(
    ({ orders, ambiguousValue }) => orders.length > 0 && /^\d+\./.test(ambiguousValue ?? ''),
  );
  return {
    decimalComma: shownComma ?? separator === ';',
    order: shownOrder ?? (separator === ';' || isDotted ? 'dmy' : 'mdy'),
    settles: new Set([...(shownComma === undefined ? [] : ['number']), ...(pattern ? ['date'] : [])]),
  };
}

export function dateOrderWarning(name: string, type: DataType, value: string, order: DateOrder): string {
  const other = patternOf(value, order === 'dmy' ? 'mdy' : 'dmy');
  return `In ${quoteName(name)}, day and month could be either way round, and ${excerpt(value)} was read with the ${order === 'dmy' ? 'day' : 'month'} first. For the other way, set the option ${patternOption(type)} '${other}'.`;
}

function* detect(paths: readonly string[], given: Options, settings: Settings): Fetch<Detected> {
  const warnings: string[] = [];
  const all = yield* fetchEach(
    paths,
    (message) => warnings.push(message),
    (path, warn) => detectOptions(path, given, warn),
  );
  const firsts = yield* fetchAll(paths.map((path, index) => readFirstRecord(path, csvOptions(all[index]))));
  const withRows = paths.flatMap((path, index) => {
    const options = csvOptions(all[index]);
    const first = firsts[index]?.fields.map((cell) => cell.trim());
    return first ? [{ path, options, first }] : [];
  });
  if (withRows.length === 0) throw sqlError('UNABLE_TO_INFER_SCHEMA', `${paths[0]} is empty, so it has no columns.`);
  const lead = withRows.find(({ options }) => options.header) ?? withRows[0];
  const odd = withRows.find(
    ({ options, first }) => options.header && !sameName(first.join('\n').trim(), lead.first.join('\n').trim()),
  );
  if (odd)
    throw sqlError(
      'UNABLE_TO_INFER_SCHEMA',
      `${lead.path} and ${odd.path} have different headers. Read them one by one.`,
    );
  const patterns = [DATE, TIMESTAMP].flatMap((type) =>
    given.has(patternOption(type).toLowerCase()) ? [{ type, parse: fieldProbe(type, lead.options, settings) }] : [],
  );
  const newProfile = (): ColumnProfile => new ColumnProfile(lead.options.nullValue, patterns);
  const profiles = lead.first.map(newProfile);
  for (const { path, options } of withRows) {
    const label = (yield* profileFile(path, options, profiles, newProfile)).find((cell) => cell !== '') ?? '';
    if (/^\s*(?:(?:grand )?totals?|sum|summe|gesamt):?\s*$/i.test(label))
      warnings.push(
        `The last row of ${path} begins ${excerpt(label)}, and was read as data. If it adds up the others, leave it out with WHERE.`,
      );
  }
  // An empty, unnamed last column comes only from a separator at the end of each line.
  const last = profiles.length - 1;
  if (last > 0 && !profiles[last].hasValues && lead.options.header && !lead.first[last]) profiles.pop();
  const preference = preferenceOf(profiles, lead.options);
  const fields = csvColumnNames(
    profiles.map((_, position) => lead.first[position] ?? ''),
    lead.options,
  ).map((name, position) => {
    const { type, valueFormat, ambiguity } = profiles[position].decide(preference, timestampTypeOf(settings));
    const value = profiles[position].ambiguousValue as string;
    const { outlier } = profiles[position];
    if (outlier !== undefined)
      warnings.push(
        `The column ${quoteName(name)} was read as STRING, because of the value ${excerpt(outlier)}. If that means NULL, set the option nullValue.`,
      );
    if (ambiguity === 'date' && !preference.settles.has(ambiguity))
      warnings.push(dateOrderWarning(name, type, value, preference.order));
    if (ambiguity === 'number' && !preference.settles.has(ambiguity))
      warnings.push(
        `In ${quoteName(name)}, ${excerpt(value)} could have decimals or thousands, and was read as ${plainNumber(value, preference.decimalComma)}. For the other way, set the option locale '${preference.decimalComma ? 'en-US' : 'de-DE'}'.`,
      );
    return flagOption(given, 'inferSchema', true) ? { name, type, valueFormat } : { name, type: STRING };
  });
  return { options: all, fields, warnings };
}

export function* detectCsv(table: FileTable, { settings, warn }: MetadataContext): Fetch<FileTable> {
  const paths = table.files.map((file) => file.path);
  const found = yield* detect(paths, table.options, settings);
  for (const message of found.warnings) warn(message);
  return {
    ...table,
    fields: found.fields,
    files: table.files.map((file, index) => ({ ...file, options: found.options[index] })),
  };
}
