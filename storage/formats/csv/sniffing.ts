/** Guesses a CSV file's dialect from its first lines: the separator, the quotes, title rows and the header. */

import { ColumnProfile } from '../../../text/column-profile.js';
import { csvOptions } from '../../../text/csv-options.js';
import type { Options } from '../../../text/options.js';
import { countOption, withOptions } from '../../../text/options.js';
import { sampleRecords } from './records.js';

/** In order of preference. The comma is last, because it also occurs inside numbers. */
export const SEPARATORS = ['\t', ';', '|', ','];
const NO_SEPARATOR = '\x1f';
const MAX_TITLE_ROWS = 30;

type Records = readonly (readonly string[])[];

function filledCount(record: readonly string[]): number {
  return record.filter((cell) => cell.trim() !== '').length;
}

/** The commonest number of fields, and the share of the records that have it. */
export function commonWidth(records: Records): Readonly<{ width: number; share: number }> {
  const counts = new Map<number, number>();
  for (const { length } of records) counts.set(length, (counts.get(length) ?? 0) + 1);
  const [width, count] = [...counts].sort((left, right) => right[1] - left[1] || right[0] - left[0])[0] ?? [0, 0];
  return { width, share: count / Math.max(1, records.length) };
}

/** The separator that splits the most lines into the same number of fields. Undefined if the file has one column. */
export function sniffSeparator(text: string, options: Options): string | undefined {
  const lines = text.split(/[\r\n]+/).filter(Boolean);
  if (lines.length > 1 && !lines[0].includes(',') && lines.slice(1).every((line) => /^-?[\d.]+(?:,\d+)?$/.test(line)))
    return undefined;
  const scored = SEPARATORS.map((sep) => {
    const records = sampleRecords(text, csvOptions(withOptions(options, { sep, multiLine: 'true' })));
    const { width, share } = commonWidth(records);
    const cutShare = records.filter((record) => record.length > 1).length / records.length;
    // Splitting at a character that only occurs inside quoted values leaves stray quotes in the fields.
    const strayShare =
      records.filter((record) => record.some((cell) => /^".+"|[^"]"$/.test(cell))).length / records.length;
    return {
      sep,
      score:
        cutShare > 0.5 || (width > 1 && share >= 0.4)
          ? share + cutShare - strayShare + Number(records[0].length === width) / 4
          : 0,
    };
  });
  const [best] = scored.toSorted((left, right) => right.score - left.score);
  return best.score > 0 ? best.sep : undefined;
}

function profileOf(records: Records, position: number): ColumnProfile {
  const profile = new ColumnProfile();
  for (const record of records) profile.add(record[position] ?? '');
  return profile;
}

/**
 * Whether the first row is a header. It is `typed` if it is text and the rows below hold numbers or dates, or if it has a
 * run of years. In an all-text file it is `likely` if its values appear nowhere else in their columns. Otherwise it is data.
 */
export function headerEvidence([first, ...rest]: Records): 'typed' | 'likely' | undefined {
  if (!first) return undefined;
  const own = first.map((_, position) => profileOf([first], position));
  const below = first.map((_, position) => profileOf(rest, position));
  const values = first.filter((_, position) => own[position].hasValues && !own[position].isText);
  const areYears =
    values.length > 1 &&
    values.every((cell, index) => /^(?:19|20)\d\d$/.test(cell) && Number(cell) === Number(values[0]) + index);
  const hasWordAboveValues = own.some(
    (profile, position) =>
      profile.isText && /\p{L}/u.test(first[position]) && below[position].hasValues && !below[position].isText,
  );
  if (hasWordAboveValues || (areYears && own.some((profile) => profile.isText))) return 'typed';
  const recurs = first.some((cell, position) => cell !== '' && rest.some((record) => record[position] === cell));
  const isWordy = first.every((cell) => cell.trim() === '' || /\p{L}/u.test(cell));
  return values.length === 0 && isWordy && (!recurs || rest.some((record) => record.join() === first.join()))
    ? 'likely'
    : undefined;
}

/** The number of records above the header, such as a title or notes. */
function titleRowCount(records: Records): number {
  const { width } = commonWidth(records);
  const blank = Math.max(
    0,
    records.findIndex((record) => filledCount(record) > 0),
  );
  const most = Math.max(...records.map(filledCount));
  const at = records.findIndex((record) => filledCount(record) > Math.max(1, most / 2));
  if (at <= blank || at > MAX_TITLE_ROWS) return blank;
  const evidence = headerEvidence(records.slice(at));
  return evidence === 'typed' || (evidence && records[blank].length < width) ? at : blank;
}

function sniffQuoting(text: string): Record<string, string> {
  const isSingle =
    !text.includes('"') &&
    /^(?:'[^'\r\n]*'(?:[,;\t|]|$)|[^'\r\n,;\t|]*[,;\t|])*'[^'\r\n]*'(?:[,;\t|]|$)/m.test(text.slice(0, 2000)) &&
    text.split("'").length % 2 === 1;
  const quote = isSingle ? "'" : '"';
  return { quote, escape: /\\"[^",;\t|\r\n]/.test(text) ? '\\' : quote };
}

/** Fills in the dialect's options that were not given. `skipped` has the rows above the header, for a warning. */
export function sniffDialect(text: string, given: Options): Readonly<{ options: Options; skipped: Records }> {
  const orElse = (options: Options, more: Record<string, string>): Options =>
    new Map([...withOptions(new Map(), more), ...options]);
  // Excel reads the separator from such a first line.
  const declared = /^"?sep=(.)"?\r?\n/i.exec(text)?.[1];
  let options = orElse(given, sniffQuoting(text));
  const sep = given.get('sep') ?? given.get('delimiter') ?? declared ?? sniffSeparator(text, options) ?? NO_SEPARATOR;
  const starts = text
    .replace(/"[^"]*"/g, '"')
    .split(sep)
    .slice(1)
    .filter((field) => /^[^\r\n]/.test(field));
  const isPadded = starts.filter((field) => field[0] === ' ').length > starts.length / 2;
  options = orElse(options, { sep, ignoreLeadingWhiteSpace: String(isPadded), skipEmptyRows: 'true' });
  const records = sampleRecords(text, csvOptions(withOptions(options, { multiLine: 'true' })));
  const start = Number(declared !== undefined);
  const skipRows = countOption(given, 'skipRows', start + titleRowCount(records.slice(start)));
  options = orElse(options, {
    skipRows: String(skipRows),
    header: String(headerEvidence(records.slice(skipRows)) !== undefined),
  });
  return {
    options,
    skipped: given.has('skiprows') ? [] : records.slice(start, skipRows).filter((record) => filledCount(record) > 0),
  };
}
