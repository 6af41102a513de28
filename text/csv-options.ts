/** The options of CSV, for files and for `from_csv` and `to_csv`, with Spark's defaults. */

import type { Warn } from '../core/errors.js';
import { notImplemented } from '../core/errors.js';
import { MAX_COLUMNS } from '../core/limits.js';
import { encodeUtf8 } from '../core/utf8.js';
import type { CsvDialect } from './csv-scanner.js';
import { NO_BYTE } from './csv-scanner.js';
import { checkPatternForAnyPolicy } from './date-policy.js';
import { checkOptions, FILE_OPTIONS, type OptionClasses, type Use } from './option-classes.js';
import type { DatetimeOptions, Options, PARSE_MODES } from './options.js';
import {
  CORRUPT_COLUMN,
  checkPatternsNeedNoLocale,
  countOption,
  datetimeOptions,
  encodingOption,
  flagOption,
  invalidOption,
  lineSeparatorOption,
  parseMode,
} from './options.js';

export interface CsvOptions extends DatetimeOptions, NumberOptions {
  readonly dialect: CsvDialect;
  readonly separator: string;
  readonly header: boolean;
  readonly inferSchema: boolean;
  readonly encoding: string | undefined;
  readonly mode: (typeof PARSE_MODES)[number];
  readonly nullValue: string;
  readonly quoteAll: boolean;
  /** For writing, where Spark trims values unless told not to. */
  readonly trimStart: boolean;
  readonly trimEnd: boolean;
  readonly escapeQuotes: boolean;
  readonly emptyValue: string | undefined;
  readonly lineSeparator: string | undefined;
  readonly corruptColumn: string;
  readonly enforceSchema: boolean;
  /** Whether only the columns that a query uses can make a record malformed. */
  readonly columnPruning: boolean;
  readonly preferDate: boolean;
  readonly maxColumns: number;
  readonly maxCharacters: number;
  /** How many records come before the header or the first row. */
  readonly skipRows: number;
  readonly skipEmptyRows: boolean;
}

/** How numbers are written. `decimalComma` is absent unless a locale was given. */
export type NumberOptions = Readonly<{ specialNumbers?: ReadonlyMap<string, number>; decimalComma?: boolean }>;

export const CSV_OPTIONS: OptionClasses = {
  both: `sep delimiter quote escape lineSep comment header nullValue emptyValue encoding charset locale dateFormat
    timestampFormat timestampNTZFormat timeZone ignoreLeadingWhiteSpace ignoreTrailingWhiteSpace`,
  read: `inferSchema preferDate mode columnNameOfCorruptRecord multiLine enforceSchema columnPruning maxColumns
    maxCharsPerColumn nanValue positiveInf negativeInf enableDateTimeParsingFallback skipRows skipEmptyRows`,
  write: 'quoteAll escapeQuotes compression codec extension',
  // Inference reads every row, which is one of the samples that Spark might take.
  harmless: 'inputBufferSize samplingRatio',
  refused: {
    read: {
      charToEscapeQuoteEscaping: null,
      unescapedQuoteHandling: 'stop_at_delimiter',
      singleVariantColumn: null,
    },
    write: { charToEscapeQuoteEscaping: null, singleVariantColumn: null },
  },
};

function hasDecimalComma(locale: string): boolean {
  try {
    return (1.5).toLocaleString(locale).includes(',');
  } catch {
    throw invalidOption('locale', locale, "a language tag such as 'de-DE'");
  }
}

function characterOption(options: Options, name: string, fallback: string): number {
  const text = options.get(name) ?? fallback;
  if (text === '' || text === '\0') return NO_BYTE;
  if (text.length > 1) throw invalidOption(name, text, 'one character');
  // The scanner relies on the line break after the last record to end a quoted field.
  if (name === 'quote' && /[\r\n]/.test(text)) throw invalidOption(name, text, 'one character, and no line break');
  if (text.charCodeAt(0) > 0x7f) throw notImplemented(`the option ${name} '${text}': it must be an ASCII character`);
  return text.charCodeAt(0);
}

export function csvOptions(options: Options): CsvOptions {
  const written = options.get('sep') ?? options.get('delimiter') ?? ',';
  const separator = written.replace(/\\([t\\])/g, (_, escaped: string) => (escaped === 't' ? '\t' : '\\'));
  if (!/^[^\r\n]+$/.test(separator)) throw invalidOption('sep', written, 'at least one character, and no line break');

  const locale = options.get('locale');
  const maxCharacters = countOption(options, 'maxCharsPerColumn', -1);
  return {
    dialect: {
      separator: encodeUtf8(separator),
      quote: characterOption(options, 'quote', '"'),
      escape: characterOption(options, 'escape', '\\'),
      comment: characterOption(options, 'comment', ''),
      multiLine: flagOption(options, 'multiLine', false),
      trimsStart: flagOption(options, 'ignoreLeadingWhiteSpace', false),
      trimsEnd: flagOption(options, 'ignoreTrailingWhiteSpace', false),
    },
    separator,
    header: flagOption(options, 'header', false),
    inferSchema: flagOption(options, 'inferSchema', false),
    encoding: encodingOption(options),
    mode: parseMode(options),
    escapeQuotes: flagOption(options, 'escapeQuotes', true),
    emptyValue: options.get('emptyvalue'),
    lineSeparator: lineSeparatorOption(options, 2),
    corruptColumn: options.get('columnnameofcorruptrecord') ?? CORRUPT_COLUMN,
    enforceSchema: flagOption(options, 'enforceSchema', true),
    columnPruning: flagOption(options, 'columnPruning', true),
    preferDate: flagOption(options, 'preferDate', true),
    maxColumns: countOption(options, 'maxColumns', MAX_COLUMNS),
    maxCharacters: maxCharacters < 0 ? Number.POSITIVE_INFINITY : maxCharacters,
    skipRows: countOption(options, 'skipRows', 0),
    skipEmptyRows: flagOption(options, 'skipEmptyRows', false),
    decimalComma: locale === undefined ? undefined : hasDecimalComma(locale),
    specialNumbers: new Map([
      [options.get('nanvalue') ?? 'NaN', Number.NaN],
      [options.get('positiveinf') ?? 'Inf', 1 / 0],
      [options.get('negativeinf') ?? '-Inf', -1 / 0],
    ]),
    nullValue: options.get('nullvalue') ?? '',
    ...datetimeOptions(options, 'csv'),
    quoteAll: flagOption(options, 'quoteAll', false),
    trimStart: flagOption(options, 'ignoreLeadingWhiteSpace', true),
    trimEnd: flagOption(options, 'ignoreTrailingWhiteSpace', true),
  };
}

export function checkCsvOptions(options: Options, use: Use, warn: Warn): void {
  checkOptions(options, [CSV_OPTIONS, FILE_OPTIONS], use, warn);
  checkPatternsNeedNoLocale(options);
  parseMode(options, warn);
  const { dateFormat, timestampFormat, timestampNtzFormat } = csvOptions(options);
  for (const pattern of [dateFormat, timestampFormat, timestampNtzFormat]) checkPatternForAnyPolicy(pattern ?? '');
}
