import { nameIndex } from '../../core/names.js';
import type { DataType, Field } from '../../core/types.js';
import { arrayOf, mapOf, sameType } from '../../core/types.js';

type OnConflict = (name: string, left: DataType, right: DataType) => Error | undefined;

function mergeTypes(name: string, left: DataType, right: DataType, onConflict: OnConflict): DataType {
  if (left.kind === 'struct' && right.kind === 'struct')
    return { kind: 'struct', fields: mergeFields(left.fields, right.fields, onConflict) };
  if (left.kind === 'array' && right.kind === 'array')
    return arrayOf(mergeTypes(name, left.element, right.element, onConflict));
  if (left.kind === 'map' && right.kind === 'map')
    return mapOf(
      mergeTypes(name, left.key, right.key, onConflict),
      mergeTypes(name, left.value, right.value, onConflict),
    );
  if (left.kind === 'void') return right;
  const error = sameType(left, right) ? undefined : onConflict(name, left, right);
  if (error) throw error;
  return left;
}

/**
 * The left fields and then those that only the right has, merged within structs too. Where two types differ, `onConflict`
 * may give an error to throw. If it gives none, the left type is kept.
 */
export function mergeFields<F extends Field>(left: readonly F[], right: readonly F[], onConflict: OnConflict): F[] {
  const [inLeft, inRight] = [nameIndex(left), nameIndex(right)];
  return [
    ...left.map((field) => ({
      ...field,
      type: mergeTypes(field.name, field.type, (inRight(field.name)[0] ?? field).type, onConflict),
    })),
    ...right.filter((field) => inLeft(field.name).length === 0),
  ];
}
