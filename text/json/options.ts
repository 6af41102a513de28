/** The options of JSON, for files and for `from_json` and `to_json`, with Spark's defaults. */

import type { Warn } from '../../core/errors.js';
import { checkOptions, FILE_OPTIONS, type OptionClasses, type Use } from '../option-classes.js';
import type { DatetimeOptions, Options, PARSE_MODES } from '../options.js';
import {
  CORRUPT_COLUMN,
  checkPatternsNeedNoLocale,
  datetimeOptions,
  encodingOption,
  flagOption,
  lineSeparatorOption,
  parseMode,
} from '../options.js';
import type { JsonDialect } from './syntax.js';

export type JsonOptions = DatetimeOptions &
  Readonly<{
    dialect: JsonDialect;
    mode: (typeof PARSE_MODES)[number];
    corruptColumn: string;
    primitivesAsString: boolean;
    prefersDecimal: boolean;
    inferTimestamp: boolean;
    dropFieldIfAllNull: boolean;
    ignoreNullFields: boolean;
    pretty: boolean;
    multiLine: boolean;
    encoding: string | undefined;
    lineSeparator: string | undefined;
    /** Whether a number, object or array that is read as STRING is its text as written, and not rewritten compactly. */
    keepsSourceText?: boolean;
  }>;

const DIALECT: Required<JsonDialect> = {
  allowSingleQuotes: true,
  allowNonNumericNumbers: true,
  allowComments: false,
  allowUnquotedFieldNames: false,
  allowNumericLeadingZeros: false,
  allowBackslashEscapingAnyCharacter: false,
  allowUnquotedControlChars: false,
};

export const JSON_OPTIONS: OptionClasses = {
  both: 'encoding charset lineSep dateFormat timestampFormat timestampNTZFormat timeZone',
  read: `${Object.keys(DIALECT).join(' ')} mode columnNameOfCorruptRecord multiLine primitivesAsString prefersDecimal
    inferTimestamp dropFieldIfAllNull enableDateTimeParsingFallback`,
  write: 'ignoreNullFields pretty locale compression codec extension',
  harmless: 'samplingRatio useUnsafeRow',
  refused: {
    read: { locale: 'en-us', singleVariantColumn: null },
    write: { writeNonAsciiCharacterAsCodePoint: 'false', singleVariantColumn: null },
  },
};

export function checkJsonOptions(options: Options, use: Use, warn: Warn): void {
  checkOptions(options, [JSON_OPTIONS, FILE_OPTIONS], use, warn);
  checkPatternsNeedNoLocale(options);
  parseMode(options, warn);
}

export function jsonOptions(options: Options): JsonOptions {
  return {
    encoding: encodingOption(options),
    lineSeparator: lineSeparatorOption(options, 100),
    multiLine: flagOption(options, 'multiLine', false),
    ...datetimeOptions(options, 'json'),
    dialect: Object.fromEntries(
      Object.entries(DIALECT).map(([name, fallback]) => [name, flagOption(options, name, fallback)]),
    ),
    mode: parseMode(options),
    corruptColumn: options.get('columnnameofcorruptrecord') ?? CORRUPT_COLUMN,
    primitivesAsString: flagOption(options, 'primitivesAsString', false),
    prefersDecimal: flagOption(options, 'prefersDecimal', false),
    inferTimestamp: flagOption(options, 'inferTimestamp', false),
    dropFieldIfAllNull: flagOption(options, 'dropFieldIfAllNull', false),
    ignoreNullFields: flagOption(options, 'ignoreNullFields', true),
    pretty: flagOption(options, 'pretty', false),
  };
}
