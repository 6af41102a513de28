/** Records on each column which DataFrames it has passed through, so that `df.col('a')` finds it after joins and the like. */

import type { ScopeColumn } from '../context.js';

/** The columns as those of the DataFrame with this plan id. */
export function withOrigin(columns: readonly ScopeColumn[], planId: number): ScopeColumn[] {
  return columns.map((column, position) => ({ ...column, origin: { planId, position, column } }));
}

/** For columns that have attributes of their own, and yet count as the `sources` in the same positions. */
export function inheritOrigins(columns: readonly ScopeColumn[], sources: readonly ScopeColumn[]): ScopeColumn[] {
  return columns.map(({ attribute }, position) => ({ ...sources[position], attribute }));
}
