import type { Settings } from '../../../core/settings.js';
import type { Field } from '../../../core/types.js';
import type { Value } from '../../../core/values.js';
import { csvOptions } from '../../../text/csv-options.js';
import { fieldEncoder, fieldFormatter } from '../../../text/csv-values.js';
import type { Options } from '../../../text/options.js';
import type { ByteSink, FormatWriter } from '../format.js';
import { createLineWriter } from '../text/output.js';

export function createCsvWriter(
  file: ByteSink,
  fields: readonly Field[],
  given: Options,
  settings: Settings,
): FormatWriter {
  const options = csvOptions(given);
  const encode = fieldEncoder(options);
  const formatters = fields.map((field) => fieldFormatter(field.type, options, settings));
  const nullTexts = fields.map((_, column) =>
    options.nullValue === '' && !options.quoteAll ? '' : encode(options.nullValue, column),
  );
  const lineOf = (row: readonly Value[]): string =>
    row
      .map((value, column) => (value === null ? nullTexts[column] : encode(formatters[column](value), column)))
      .join(options.separator);
  return createLineWriter(
    file,
    fields,
    given,
    lineOf,
    options.header ? fields.map((field, column) => encode(field.name, column)).join(options.separator) : undefined,
  );
}
