/** Walks the plan of a DataFrame, which may be thousands of relations deep and may hold one relation many times. */

import type { DataFrameRelation } from './ast.js';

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
