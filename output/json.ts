/** Results as JSON or JSON Lines, for other programs to read. `to_json` and JSON files use text/json/values.ts. */

import type { Exact } from '../core/exact.js';
import type { TimeZone } from '../core/time-zone.js';
import type { DataType, Field } from '../core/types.js';
import { asBuffer } from '../core/utf8.js';
import type { Value } from '../core/values.js';
import type { Table } from '../session/table.js';
import { formatLocalTimestamp } from '../text/datetimes.js';
import { type ValueFormatter, valueFormatter } from '../text/value-text.js';
import { type Formatter, mapCells } from './cells.js';

function objectText(fields: readonly Field[], members: readonly string[]): string {
  return `{${members.map((member, index) => `${JSON.stringify(fields[index].name)}:${member}`).join(',')}}`;
}

/** Numbers keep all their digits. NaN and the infinities, which JSON lacks, are strings, as Spark writes them. */
function jsonFormatter(type: DataType, zone: TimeZone): ValueFormatter {
  const part = (inner: DataType): ValueFormatter => {
    const format = jsonFormatter(inner, zone);
    return (value) => (value === null ? 'null' : format(value));
  };
  const text = valueFormatter(type, zone, 'cast');
  switch (type.kind) {
    case 'timestamp':
      return (value) => `"${formatLocalTimestamp(value as Exact, 'T')}Z"`;
    case 'timestamp_ntz':
      return (value) => `"${formatLocalTimestamp(value as Exact, 'T')}"`;
    case 'binary':
      return (value) => `"${asBuffer(value as Uint8Array).toString('base64')}"`;
    case 'array': {
      const element = part(type.element);
      return (value) => `[${(value as Value[]).map(element).join(',')}]`;
    }
    case 'map': {
      const [key, item] = [valueFormatter(type.key, zone, 'cast'), part(type.value)];
      return (value) =>
        `{${(value as Value[][]).map((entry) => `${JSON.stringify(key(entry[0]))}:${item(entry[1])}`).join(',')}}`;
    }
    case 'struct': {
      const members = type.fields.map((field) => part(field.type));
      return (value) =>
        objectText(
          type.fields,
          (value as Value[]).map((each, index) => members[index](each)),
        );
    }
    case 'float':
    case 'double':
      return (value) => (Number.isFinite(value) ? text(value) : `"${text(value)}"`);
    case 'boolean':
    case 'tinyint':
    case 'smallint':
    case 'int':
    case 'bigint':
    case 'decimal':
      return text;
    case 'void':
    case 'string':
    case 'date':
    case 'year_month':
    case 'day_time':
    case 'interval':
      return (value) => JSON.stringify(text(value));
  }
}

export function* jsonRecords(table: Table, zone: TimeZone): Generator<string> {
  for (const members of mapCells(table, (type) => jsonFormatter(type, zone), 'null'))
    yield objectText(table.fields, members);
}

export function jsonArrayFormatter(zone: TimeZone): Formatter {
  let previous: string | undefined;
  return {
    start: ['['],
    *rows(part) {
      for (const record of jsonRecords(part, zone)) {
        if (previous !== undefined) yield `  ${previous},`;
        previous = record;
      }
    },
    end: () => [...(previous === undefined ? [] : [`  ${previous}`]), ']'],
  };
}
