import { childTypes, type DataType } from '../core/types.js';
import { decodeUtf8 } from '../core/utf8.js';
import type { Value } from '../core/values.js';
import { exactAt, isNullAt, type Vector } from './vector.js';

/** One value as JavaScript: a struct is an array of its fields, and a map an array of key and value pairs. */
export function valueAt(type: DataType, vector: Vector, index: number): Value {
  if (isNullAt(vector.validity, index)) return null;
  const { offsets, children } = vector;
  // The cases are tested in turn for each value, so the commonest come first.
  switch (type.kind) {
    case 'string':
      return decodeUtf8(vector.bytes, offsets[index], offsets[index + 1]);
    case 'int':
    case 'bigint':
    case 'double':
    case 'decimal':
    case 'date':
    case 'timestamp':
      return numberAt(vector, index);
    case 'boolean':
      return vector.ints[index] !== 0;
    case 'binary':
      return vector.bytes.slice(offsets[index], offsets[index + 1]);
    case 'struct':
      return type.fields.map((field, position) => valueAt(field.type, children[position], index));
    case 'interval':
      return childTypes(type).map((part, position) => valueAt(part, children[position], index));
    case 'array':
      return mapRange(offsets, index, (at) => valueAt(type.element, children[0], at));
    case 'map': {
      const [keys, values] = children[0].children;
      return mapRange(offsets, index, (at) => [valueAt(type.key, keys, at), valueAt(type.value, values, at)]);
    }
    case 'timestamp_ntz':
    case 'float':
    case 'smallint':
    case 'tinyint':
    case 'year_month':
    case 'day_time':
      return numberAt(vector, index);
    case 'void':
      return null;
  }
}

function numberAt(vector: Vector, index: number): Value {
  return vector.layout === 'int32' ? vector.ints[index] : exactAt(vector, index);
}

function mapRange(offsets: Int32Array, index: number, read: (at: number) => Value): Value[] {
  const values: Value[] = [];
  for (let at = offsets[index]; at < offsets[index + 1]; at++) values.push(read(at));
  return values;
}
