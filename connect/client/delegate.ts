/**
 * Lets tsql's analyzer work on a cluster's DataFrames, so that `schema`, `columns` and `toSql` can be synchronous. It gives
 * the analyzer the cluster's settings, and asks Spark about whatever the analyzer cannot resolve, such as a table's columns.
 */

import { TsqlError } from '../../core/errors.js';
import type { Configuration } from '../../core/settings.js';
import type { DataFrameRelation } from '../../parser/ast.js';
import type { ColumnSchema, ResolvedStep } from '../../planner/analyzer/dataframes/summaries.js';
import type { AnalysisDelegate } from '../../session/dataframes/delegate.js';
import type { Caller } from '../../session/file-opener.js';
import type { Table } from '../../session/table.js';
import type { SparkSession } from './spark-session.js';

export class SparkDelegate implements AnalysisDelegate {
  /** Spark's answers, which a DataFrame's `schema` prefers to the analyzer's. */
  readonly schemas = new WeakMap<DataFrameRelation, readonly ColumnSchema[]>();
  isLikeLocal = true;
  private mirrored: ReadonlyMap<string, string> | undefined;

  /** `config` is that of the local session in which the analyzer runs. */
  constructor(
    private readonly spark: SparkSession,
    private readonly config: Configuration,
  ) {}

  async columnsOf(
    plan: DataFrameRelation,
    { signal }: Caller,
    resolution?: ResolvedStep,
  ): Promise<readonly ColumnSchema[]> {
    const columns = this.schemas.get(plan) ?? (await this.spark.columnsOf(plan, signal, resolution));
    this.schemas.set(plan, columns);
    return columns;
  }

  rowsOf(plan: DataFrameRelation, { signal, warn }: Caller): Promise<Table> {
    return plan.kind === 'Sql'
      ? this.spark.runText(plan.text, plan.parameters, { signal, warn })
      : this.spark.runStatement({ kind: 'Query', query: plan }, { signal, warn });
  }

  /** Copies the cluster's settings to the local session, if they have changed. Call it before the analyzer runs. */
  mirrorSettings(): void {
    const [{ current }, config] = [this.spark.settings, this.config];
    if (this.mirrored === current) return;
    let acceptsAll = true;
    config.reset();
    for (const [key, value] of current) {
      try {
        // These say how to write, which does not concern analysis, and tsql may refuse their values.
        if (!key.startsWith('spark.sql.sources.')) config.set(key, value);
      } catch (error) {
        if (!(error instanceof TsqlError)) throw error;
        acceptsAll = false;
      }
    }
    this.mirrored = current;
    this.isLikeLocal = acceptsAll && config.settings.refused.length === 0;
  }
}
