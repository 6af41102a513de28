/** Walks the plan of a DataFrame, which may be thousands of relations deep and may hold one relation many times. */

import type { DataFrameRelation, DataFrameRelationOf, Relation } from './ast.js';

/** Where a DataFrame begins. */
export type DataFrameLeaf = DataFrameRelationOf<'LocalRows' | 'Files' | 'ReadTable' | 'Sql' | 'Range'>;
/** A transformation of one or two DataFrames. */
export type DataFrameStep = Exclude<DataFrameRelation, DataFrameLeaf>;

let lastPlanId = 0;

export function newPlanId(): number {
  return ++lastPlanId;
}

export function isDataFrameRelation(relation: Relation): relation is DataFrameRelation {
  return 'planId' in relation;
}

export function isLeaf(relation: DataFrameRelation): relation is DataFrameLeaf {
  return !('input' in relation || 'left' in relation);
}

/** The members of a step without its inputs, for a walk that should see only its own expressions. */
export function ownPartsOf(step: DataFrameStep): object {
  return Object.entries(step).flatMap(([key, part]) => (['input', 'left', 'right'].includes(key) ? [] : [part]));
}

export function inputsOf(relation: DataFrameRelation): DataFrameRelation[] {
  if ('input' in relation) return [relation.input];
  return 'left' in relation ? [relation.left, relation.right] : [];
}

/** Each relation once, after its inputs. Those for which `skips` holds are left out, with all that is below them. */
export function relationsBottomUp(
  root: DataFrameRelation,
  skips: (relation: DataFrameRelation) => boolean = () => false,
): DataFrameRelation[] {
  const ordered: DataFrameRelation[] = [];
  const seen = new Set<number>();
  const stack = [{ relation: root, isExpanded: false }];
  for (let top = stack.pop(); top; top = stack.pop()) {
    const { relation, isExpanded } = top;
    if (isExpanded) ordered.push(relation);
    else if (!seen.has(relation.planId) && !skips(relation)) {
      seen.add(relation.planId);
      stack.push({ relation, isExpanded: true });
      for (const input of inputsOf(relation).reverse()) stack.push({ relation: input, isExpanded: false });
    }
  }
  return ordered;
}
