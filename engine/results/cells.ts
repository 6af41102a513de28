import type { DataType } from '../../core/types.js';
import { type Value, valueAt } from '../../core/values.js';
import type { Table } from '../statement-context.js';

/** Each row's cells, converted by a function that is made once for each column and sees no NULL. */
export function* mapCells<T>(
  { fields, chunks }: Table,
  converterFor: (type: DataType) => (value: Value) => T,
  ifNull: T,
): Generator<T[]> {
  const converters = fields.map((field) => converterFor(field.type));
  for (const { rowCount, vectors } of chunks) {
    for (let row = 0; row < rowCount; row++) {
      yield fields.map(({ type }, column) => {
        const value = valueAt(type, vectors[column], row);
        return value === null ? ifNull : converters[column](value);
      });
    }
  }
}
