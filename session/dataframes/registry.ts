/**
 * What a session knows about its DataFrames beside their plans, which are plain data and never change. It is found by
 * plan id, and goes when no plan has the relation any more.
 */

import { internalError } from '../../core/errors.js';
import { WeakRegistry } from '../../core/weak-registry.js';
import type { DataFrameRelation } from '../../parser/ast.js';
import type { Statement } from '../../parser/statements.js';
import type { DataFrameNotes } from '../../planner/analyzer/context.js';
import type { Summary } from '../../planner/analyzer/dataframes/summaries.js';
import type { TableCache } from '../table-cache.js';

export interface Notes {
  source?: DataFrameNotes['source'];
  pivotValues?: DataFrameNotes['pivotValues'];
  summary?: Summary;
  isCached?: boolean;
  /** Marks SQL such as SHOW TABLES, whose rows become the leaf's `source`. A delegate needs no `statement` to run it. */
  report?: Readonly<{ statement?: Statement }>;
}

export class DataFrameRegistry {
  private readonly notes: WeakRegistry<Notes>;

  /** The keys of cached rows begin with `keyPrefix`. */
  constructor(
    private readonly cache: TableCache,
    private readonly keyPrefix: string,
  ) {
    this.notes = new WeakRegistry((planId) => cache.remove(this.cacheKey(planId)));
  }

  notesOf(relation: DataFrameRelation): Notes {
    const known = this.notes.find(relation, relation.planId);
    if (known) return known;
    const notes = {};
    this.notes.keep(relation, relation.planId, notes);
    return notes;
  }

  requireSummary(relation: DataFrameRelation): Summary {
    const { summary } = this.notesOf(relation);
    if (!summary) throw internalError('A DataFrame was used ahead of its first analysis.');
    return summary;
  }

  cacheKey(planId: number): string {
    return `${this.keyPrefix}/DataFrame ${planId}`;
  }

  uncache(relation: DataFrameRelation): void {
    this.notesOf(relation).isCached = false;
    this.cache.remove(this.cacheKey(relation.planId));
  }
}
