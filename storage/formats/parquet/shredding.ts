/**
 * Dremel's record shredding. Parquet stores a nested field as one column for each of its leaves. Each value has a
 * definition level, which says how much of its path is not NULL, and a repetition level, which says in which list it
 * starts a new item.
 */

import type { SchemaElement } from 'hyparquet';
import type { Vector } from '../../../columnar/vector.js';
import { isNullAt } from '../../../columnar/vector.js';
import type { DataType } from '../../../core/types.js';
import { isNested } from '../../../core/types.js';
import type { StoredField } from '../format.js';
import type { Levels } from './file-columns.js';
import { flatElement } from './schema.js';

/** One step from a field towards a leaf: into the items of a list, or to a member of a struct. */
type Step = Readonly<{ isOptional: boolean; child?: number | 'items' }>;

/** A leaf column of a field. The last of its steps is the value itself. */
export type WrittenLeaf = Levels &
  Readonly<{ element: SchemaElement; type: DataType; path: string[]; steps: readonly Step[] }>;

/** The schema elements of a field in Spark's layout, and the columns that store it. */
export function layOut(
  { name, type, id: field_id }: StoredField,
  isOptional = true,
): Readonly<{ elements: SchemaElement[]; leaves: WrittenLeaf[] }> {
  const repetition_type = isOptional ? 'OPTIONAL' : 'REQUIRED';
  const own = Number(isOptional);
  if (!isNested(type)) {
    const element = { ...flatElement({ name, type }), repetition_type, field_id } as const;
    return {
      elements: [element],
      leaves: [{ element, type, path: [name], steps: [{ isOptional }], defined: own, depth: 0 }],
    };
  }
  const parts =
    type.kind === 'struct'
      ? type.fields.map((field) => layOut(field))
      : type.kind === 'array'
        ? [layOut({ name: 'element', type: type.element })]
        : [layOut({ name: 'key', type: type.key }, false), layOut({ name: 'value', type: type.value })];
  const annotation = type.kind === 'map' ? 'MAP' : 'LIST';
  const groups: SchemaElement[] =
    type.kind === 'struct'
      ? [{ name, repetition_type, field_id, num_children: parts.length }]
      : [
          {
            name,
            repetition_type,
            field_id,
            num_children: 1,
            converted_type: annotation,
            logical_type: { type: annotation },
          },
          { name: type.kind === 'map' ? 'key_value' : 'list', repetition_type: 'REPEATED', num_children: parts.length },
        ];
  const lists = groups.length - 1;
  const stepsTo = (index: number): Step[] =>
    type.kind === 'struct'
      ? [{ isOptional, child: index }]
      : [{ isOptional, child: 'items' }, ...(type.kind === 'map' ? [{ isOptional: false, child: index }] : [])];
  return {
    elements: [...groups, ...parts.flatMap((part) => part.elements)],
    leaves: parts.flatMap((part, index) =>
      part.leaves.map((leaf) => ({
        ...leaf,
        path: [...groups.map((group) => group.name), ...leaf.path],
        steps: [...stepsTo(index), ...leaf.steps],
        defined: leaf.defined + own + lists,
        depth: leaf.depth + lists,
      })),
    ),
  };
}

export function leafVector(vector: Vector, { steps }: WrittenLeaf): Vector {
  return steps.reduce(
    (outer, { child }) => (child === undefined ? outer : outer.children[child === 'items' ? 0 : child]),
    vector,
  );
}

/** The levels of each entry of a leaf column. `rows` are the positions of its non-NULL values in the leaf's vector. */
export type Shredded = Readonly<{ definitions: number[]; repetitions: number[]; rows: number[] }>;

export function shred(whole: Vector, { steps }: WrittenLeaf, start: number, end: number): Shredded {
  const shredded: Shredded = { definitions: [], repetitions: [], rows: [] };
  const emit = (definition: number, repetition: number): void => {
    shredded.definitions.push(definition);
    shredded.repetitions.push(repetition);
  };
  const visit = (vector: Vector, row: number, step: number, outer: number, repetition: number, depth: number): void => {
    const { isOptional, child } = steps[step];
    const defined = outer + Number(isOptional);
    if (isNullAt(vector.validity, row)) emit(outer, repetition);
    else if (child === undefined) {
      emit(defined, repetition);
      shredded.rows.push(row);
    } else if (child !== 'items') visit(vector.children[child], row, step + 1, defined, repetition, depth);
    else {
      const [first, last] = [vector.offsets[row], vector.offsets[row + 1]];
      if (first === last) emit(defined, repetition);
      for (let item = first; item < last; item++)
        visit(vector.children[0], item, step + 1, defined + 1, item === first ? repetition : depth + 1, depth + 1);
    }
  };
  for (let row = start; row < end; row++) visit(whole, row, 0, 0, 0, 0);
  return shredded;
}
