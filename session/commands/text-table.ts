import { chunkOfRows } from '../../columnar/chunk-builder.js';
import type { DataType } from '../../core/types.js';
import { STRING, structOf } from '../../core/types.js';
import type { Value } from '../../core/values.js';
import type { Table } from '../table.js';

export const NO_RESULT: Table = { fields: [], chunks: [] };

export function tableOf(columns: Readonly<Record<string, DataType>>, rows: readonly (readonly Value[])[]): Table {
  return { fields: structOf(columns).fields, chunks: [chunkOfRows(Object.values(columns), rows)] };
}

/** The result of a command that answers in text. */
export function textTable(names: readonly string[], rows: readonly (readonly (string | null)[])[]): Table {
  return tableOf(Object.fromEntries(names.map((name) => [name, STRING])), rows);
}
