import { chunkOfRows } from '../../core/chunk-builder.js';
import { STRING } from '../../core/types.js';
import type { Table } from '../statement-context.js';

export const NO_RESULT: Table = { fields: [], chunks: [] };

/** The result of a command that answers in text. */
export function textTable(names: readonly string[], rows: readonly (readonly string[])[]): Table {
  return {
    fields: names.map((name) => ({ name, type: STRING })),
    chunks: [
      chunkOfRows(
        names.map(() => STRING),
        rows,
      ),
    ],
  };
}
