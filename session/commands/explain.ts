import { notImplemented } from '../../core/errors.js';
import { closeStageOutput } from '../../executor/exchange/stage-output.js';
import type { OperatorMetrics } from '../../executor/metrics.js';
import type { Statement } from '../../parser/statements.js';
import { explainPlan } from '../../planner/explain.js';
import { planStages } from '../../planner/physical/stage-planner.js';
import type { Plan, Query } from '../../planner/plan.js';
import type { StatementContext } from '../statement-context.js';
import type { Table } from '../table.js';
import { textTable } from './text-table.js';

function describeMetrics(
  plan: Plan,
  {
    rows,
    milliseconds,
    peakBytes,
    spilledBytes,
    runtimeFilteredRows,
    runtimeFilteredSplits,
    switched,
  }: OperatorMetrics,
): string {
  const megabytes = (bytes: number): string => `${(bytes / 2 ** 20).toFixed(1)} MB`;
  const parts = [`rows=${rows}`, `time=${milliseconds.toFixed(1)} ms`, `memory=${megabytes(peakBytes)}`];
  if (spilledBytes > 0) parts.push(`spilled=${megabytes(spilledBytes)}`);
  if (runtimeFilteredRows > 0) parts.push(`rowsSkippedByJoinKeys=${runtimeFilteredRows}`);
  if (runtimeFilteredSplits > 0)
    parts.push(
      `${plan.kind === 'Scan' && plan.table.format === 'parquet' ? 'rowGroups' : 'splits'}SkippedByJoinKeys=${runtimeFilteredSplits}`,
    );
  if (switched)
    parts.push(
      `switched to ${switched.to === 'broadcast' ? 'Broadcast' : 'Partitioned'}HashJoin at ${megabytes(switched.bytes)}`,
    );
  return ` (${parts.join(', ')})`;
}

/** Runs a query, drops its rows, and gives its plan with what each node did. */
async function measuredPlan(query: Query, context: StatementContext): Promise<string[]> {
  const nodes: Plan[] = [];
  const start = performance.now();
  const { stageOutput, planMetrics } = await context.run(planStages(query, context.estimator, 'store', nodes));
  await closeStageOutput(stageOutput);
  const total = `Total time: ${(performance.now() - start).toFixed(1)} ms`;
  const numbers = new Map(nodes.map((node, number) => [node, number]));
  return [
    ...explainPlan(query.plan, context.estimator, (node) =>
      describeMetrics(node, planMetrics.of(numbers.get(node) as number)),
    ),
    total,
  ];
}

/** For a statement that writes, this is the plan of its query, and nothing is written. */
export async function explain(
  { statement, extended, analyze }: Extract<Statement, { kind: 'Explain' }>,
  context: StatementContext,
): Promise<Table> {
  if (!('query' in statement) || !statement.query)
    throw notImplemented('EXPLAIN of a statement that runs no query', statement.span);
  const analyzed = await context.analyze(statement.query);
  const firedRules = new Set<string>();
  const optimized = await context.optimize(analyzed, firedRules);
  if (extended) await context.fetch(context.estimator.scans.fetch(analyzed.plan));
  const physical = [
    '== Physical Plan ==',
    ...(analyze ? await measuredPlan(optimized, context) : explainPlan(optimized.plan, context.estimator)),
  ];
  const before = extended
    ? [
        '== Analyzed Plan ==',
        ...explainPlan(analyzed.plan, context.estimator),
        '',
        '== Rules Applied ==',
        [...firedRules].join(', '),
        '',
      ]
    : [];
  return textTable(['plan'], [[[...before, ...physical].join('\n')]]);
}
