import type { DatetimeOptions, Options, PARSE_MODES } from '../options.js';
import {
  CORRUPT_COLUMN,
  checkOptions,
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

const KNOWN = [
  ...Object.keys(DIALECT),
  ...`mode columnNameOfCorruptRecord primitivesAsString prefersDecimal inferTimestamp dropFieldIfAllNull ignoreNullFields pretty
  dateFormat timestampFormat timestampNTZFormat timeZone multiLine encoding charset samplingRatio lineSep compression`.split(
    /\s+/,
  ),
];
const UNIMPLEMENTED = {
  locale: 'en-us',
  writeNonAsciiCharacterAsCodePoint: 'false',
  singleVariantColumn: null,
};

export function jsonOptions(options: Options, warn: (message: string) => void = () => {}): JsonOptions {
  checkOptions(options, KNOWN, UNIMPLEMENTED, warn);
  return {
    encoding: encodingOption(options),
    lineSeparator: lineSeparatorOption(options, 100),
    multiLine: flagOption(options, 'multiLine', false),
    ...datetimeOptions(options),
    dialect: Object.fromEntries(
      Object.entries(DIALECT).map(([name, fallback]) => [name, flagOption(options, name, fallback)]),
    ),
    mode: parseMode(options, warn),
    corruptColumn: options.get('columnnameofcorruptrecord') ?? CORRUPT_COLUMN,
    primitivesAsString: flagOption(options, 'primitivesAsString', false),
    prefersDecimal: flagOption(options, 'prefersDecimal', false),
    inferTimestamp: flagOption(options, 'inferTimestamp', false),
    dropFieldIfAllNull: flagOption(options, 'dropFieldIfAllNull', false),
    ignoreNullFields: flagOption(options, 'ignoreNullFields', true),
    pretty: flagOption(options, 'pretty', false),
  };
}
