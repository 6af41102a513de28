/** The text formats of a result by name, for a whole result or for one that is streamed. */

import { invalidArgument } from '../core/errors.js';
import type { TimeZone } from '../core/time-zone.js';
import type { DataType, Field } from '../core/types.js';
import type { Table } from '../session/table.js';
import { type ValueFormatter, valueFormatter } from '../text/value-text.js';
import { type Formatter, mapCells } from './cells.js';
import { markdownFormatter, tableFormatter } from './grids.js';
import { jsonArrayFormatter, jsonRecords } from './json.js';
import { showFormatter } from './show.js';

/** A format in which a result can be written as text. `show` and `spark-sql` print as those do in Spark. */
export type FormatName = 'table' | 'spark-sql' | 'show' | 'csv' | 'json' | 'jsonl' | 'markdown';

/** The options of a result's `format`. */
export interface FormatOptions {
  /** In CSV, text that a spreadsheet would run as a formula gets a `'` before it, unless this is false. */
  readonly formulaGuard?: boolean;
}

function* sparkSqlLines(table: Table, zone: TimeZone): Generator<string> {
  const { sparkSqlLayout: layout } = table;
  for (const cells of mapCells(table, (type) => valueFormatter(type, zone, 'spark-sql'), layout ? '' : 'NULL')) {
    if (layout === 'names') yield cells[1];
    else yield (layout === 'padded' ? cells.map((cell) => cell.padEnd(20)) : cells).join('\t');
  }
}

/** RFC 4180. NULL is an empty field, and an empty string is a pair of quotes. */
function csvFormatter(fields: readonly Field[], zone: TimeZone, { formulaGuard = true }: FormatOptions): Formatter {
  const quoted = (text: string): string =>
    text === '' || /[",\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
  const guarded = (text: string): string => quoted(formulaGuard && /^[=+\-@\t\r]/.test(text) ? `'${text}` : text);
  const formatter = (type: DataType): ValueFormatter => {
    const format = valueFormatter(type, zone, 'show');
    return (value) => (type.kind === 'string' ? guarded : quoted)(format(value));
  };
  return {
    start: [fields.map((field) => guarded(field.name)).join(',')],
    *rows(part) {
      for (const cells of mapCells(part, formatter, '')) yield cells.join(',');
    },
  };
}

export const FORMATTERS: Readonly<
  Record<FormatName, (fields: readonly Field[], zone: TimeZone, options: FormatOptions) => Formatter>
> = {
  table: tableFormatter,
  'spark-sql': (_, zone) => ({ rows: (part) => sparkSqlLines(part, zone) }),
  show: showFormatter,
  csv: csvFormatter,
  json: (_, zone) => jsonArrayFormatter(zone),
  jsonl: (_, zone) => ({ rows: (part) => jsonRecords(part, zone) }),
  markdown: markdownFormatter,
};

export function requireFormat(name: string): FormatName {
  if (!Object.hasOwn(FORMATTERS, name))
    throw invalidArgument(`There is no format ${name}. Use ${Object.keys(FORMATTERS).join(', ')}.`);
  return name as FormatName;
}

export function formatTable(table: Table, name: FormatName, zone: TimeZone, options: FormatOptions = {}): string[] {
  const make = FORMATTERS[requireFormat(name)];
  if (table.fields.length === 0) return [];
  const { start = [], rows, end } = make(table.fields, zone, options);
  return [...start, ...rows(table), ...(end?.() ?? [])];
}

/** The lines of a result that comes in parts, a part's at a time. A statement without columns has none. */
export async function* formatStream(
  parts: AsyncIterable<Table>,
  make: (fields: readonly Field[]) => Formatter,
): AsyncGenerator<Iterable<string>> {
  let formatter: Formatter | undefined;
  for await (const part of parts) {
    if (part.fields.length === 0) continue;
    if (!formatter) {
      formatter = make(part.fields);
      yield formatter.start ?? [];
    }
    yield formatter.rows(part);
  }
  yield formatter?.end?.() ?? [];
}
