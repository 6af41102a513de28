import { microsOfDays } from '../../core/calendar.js';
import type { Exact } from '../../core/exact.js';
import type { Settings } from '../../core/settings.js';
import { timeZone } from '../../core/time-zone.js';
import type { DataType, Field } from '../../core/types.js';
import { valueAt } from '../../core/values.js';
import { positionsOf } from '../../core/vector.js';
import { NO_BYTE } from '../../text/csv-scanner.js';
import { dateFormatter } from '../../text/date-formatter.js';
import { formatDecimalAsJava } from '../../text/numbers.js';
import { type ValueFormatter, valueFormatter } from '../../text/value-text.js';
import type { WritableFile } from '../file-system.js';
import type { FormatWriter } from '../format.js';
import type { CsvOptions } from './options.js';

function fieldFormatter(type: DataType, options: CsvOptions, settings: Settings): ValueFormatter {
  const zone = timeZone(options.timeZone ?? settings.timeZone);
  if (type.kind === 'decimal') return (value) => formatDecimalAsJava(value as Exact, type.scale);
  if (type.kind === 'date' && options.dateFormat !== undefined) {
    const format = dateFormatter(options.dateFormat);
    return (value) => format(microsOfDays(value as number));
  }
  if (type.kind === 'timestamp') {
    const format = dateFormatter(options.timestampFormat ?? "yyyy-MM-dd'T'HH:mm:ss.SSSXXX");
    return (value) => format(zone.toLocal(value as Exact), zone.offsetAt(value as Exact));
  }
  if (type.kind === 'timestamp_ntz') {
    const format = dateFormatter(options.timestampNtzFormat ?? "yyyy-MM-dd'T'HH:mm:ss.SSS");
    return (value) => format(value as Exact);
  }
  return valueFormatter(type, zone, 'cast');
}

function fieldEncoder({
  dialect,
  separator,
  quoteAll,
  trimStart,
  trimEnd,
}: CsvOptions): (text: string, column: number) => string {
  const [quote, escapeCharacter] = [dialect.quote, dialect.escape].map((byte) =>
    byte === NO_BYTE ? '' : String.fromCharCode(byte),
  );
  return (whole, column) => {
    let start = 0;
    let end = whole.length;
    while (trimStart && start < end && whole[start] <= ' ') start++;
    while (trimEnd && end > start && whole[end - 1] <= ' ') end--;
    const text = whole.slice(start, end);
    const looksLikeComment = column === 0 && text[0] === '#';
    const isAmbiguous =
      text === '' || looksLikeComment || text.includes(separator) || text.includes(quote) || /[\r\n]/.test(text);
    if (quote === '' || !(quoteAll || isAmbiguous)) return text;
    const mark = escapeCharacter || quote;
    return (
      quote +
      Array.from(text, (character) => (character === quote || character === mark ? mark + character : character)).join(
        '',
      ) +
      quote
    );
  };
}

export function createCsvWriter(
  file: WritableFile,
  fields: readonly Field[],
  options: CsvOptions,
  settings: Settings,
): FormatWriter {
  const encode = fieldEncoder(options);
  const formatters = fields.map((field) => fieldFormatter(field.type, options, settings));
  const nullTexts = fields.map((_, column) =>
    options.nullValue === '' && !options.quoteAll ? '' : encode(options.nullValue, column),
  );
  if (options.header)
    file.write(Buffer.from(`${fields.map((field, column) => encode(field.name, column)).join(options.separator)}\n`));
  return {
    write({ columns, rowCount }) {
      const positions = columns.map((column) => positionsOf(column, rowCount));
      let text = '';
      for (let row = 0; row < rowCount; row++) {
        for (let index = 0; index < fields.length; index++) {
          const value = valueAt(fields[index].type, columns[index].vector, positions[index][row]);
          text +=
            (index > 0 ? options.separator : '') +
            (value === null ? nullTexts[index] : encode(formatters[index](value), index));
        }
        text += '\n';
      }
      file.write(Buffer.from(text));
    },
    finish() {},
  };
}
