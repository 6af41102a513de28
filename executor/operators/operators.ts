/** Creates the streaming operators of a pipeline: those that turn each batch into others and need no more of the input. */

import { RowSelector } from '../../columnar/selection.js';
import type { Batch } from '../../columnar/vector.js';
import { internalError } from '../../core/errors.js';
import { CompiledExpression, createProjection } from '../../expressions/evaluator.js';
import type { Operator, StageId } from '../../planner/physical/stages.js';
import type { BatchOperator, JoinTable, ThreadContext } from '../contracts.js';
import { generateOperator } from './generate.js';
import { JoinProbe } from './join/probe.js';

type Of<Kind> = Extract<Operator, { kind: Kind }>;

/** Each condition sees only the rows that passed those before it. */
function filterOperator({ conjuncts, schema }: Of<'filter'>, { zone, settings }: ThreadContext): BatchOperator {
  const steps = conjuncts.map((conjunct) => ({
    test: new CompiledExpression(conjunct, schema, zone),
    rows: new Int32Array(settings.batchRows),
    selector: new RowSelector(),
  }));
  return (input) => {
    let batch: Batch = input;
    for (const { test, rows, selector } of steps) {
      const rowCount = test.select(batch, rows);
      if (rowCount === 0) return [];
      if (rowCount < batch.rowCount) batch = { rowCount, columns: selector.select(batch.columns, rows, rowCount) };
    }
    return [batch];
  };
}

function projectOperator({ exprs, schema }: Of<'project'>, { zone }: ThreadContext): BatchOperator {
  const columnsOf = createProjection(exprs, schema, zone);
  return (batch) => [{ rowCount: batch.rowCount, columns: columnsOf(batch) }];
}

export function createOperator(
  operator: Operator,
  tables: ReadonlyMap<StageId, JoinTable>,
  context: ThreadContext,
): BatchOperator {
  if (operator.kind === 'filter') return filterOperator(operator, context);
  if (operator.kind === 'project') return projectOperator(operator, context);
  if (operator.kind === 'generate') return generateOperator(operator, context);
  const table = tables.get(operator.buildFrom);
  if (!table) throw internalError('A join ran before its table was built.');
  const probe = new JoinProbe(operator.spec, table, context, context.memory.newArena());
  return (batch) => probe.probe(batch);
}
