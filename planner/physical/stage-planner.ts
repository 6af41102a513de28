/**
 * Turns a logical plan into stages. Each node becomes a stream. Filters, projections and broadcast probes extend their
 * input's stream. An operator that must see all of its input first, such as an aggregate or a sort, ends that stream in
 * a sink and starts a new one that reads the sink's output.
 */

import { withColumns } from '../../columnar/stored-chunk.js';
import { childTypes, INT } from '../../core/types.js';
import {
  type AggregateCall,
  argumentsOf,
  choose,
  conjunctsOf,
  type FrameBound,
  isDeterministic,
  isVolatile,
  keyOf,
  type SortKey,
  type WindowCall,
} from '../../expressions/expression.js';
import { requireFunction } from '../../functions/registry.js';
import type { WriteJob } from '../../storage/io/commit/pending-write.js';
import { cannotFail } from '../optimizer/rule.js';
import type { Filter, Generate, Recursion } from '../plan.js';
import {
  type Aggregate,
  attributesOf,
  expressionsOf,
  type Limit,
  newAttribute,
  outputOf,
  type Plan,
  type Query,
  type Sort,
  type Window,
} from '../plan.js';
import type { Estimator } from '../statistics/estimates.js';
import { validateAnalyzed } from '../validation.js';
import { joinStream } from './join-stages.js';
import type { PendingFilter } from './runtime-filters.js';
import { filtersForInput } from './runtime-filters.js';
import { NO_LIMIT, StageList, streamOfCollected } from './stage-list.js';
import type { BoundSpec, FunctionSpec, SortColumn, Stage } from './stages.js';
import {
  InputColumns,
  type Stream,
  streamFrom,
  typesIn,
  withOnlyColumns,
  withOperator,
  withProjection,
} from './stream.js';

function functionSpec({ name, args, type, mode }: AggregateCall | WindowCall, inputs: InputColumns): FunctionSpec {
  return { name, args: argumentsOf(args), columns: args.map((arg) => inputs.positionOf(arg)), returns: type, mode };
}

function sortColumns(keys: readonly SortKey[], inputs: InputColumns): SortColumn[] {
  return keys.map(({ expr, descending, nullsFirst }) => ({ column: inputs.positionOf(expr), descending, nullsFirst }));
}

/**
 * An aggregate's arguments are computed before its FILTER is applied, so they must not fail on a row that it rejects.
 */
function withGuardedArguments(call: AggregateCall): AggregateCall {
  const { args, filter } = call;
  return filter ? { ...call, args: args.map((arg) => (cannotFail(arg) ? arg : choose(filter, arg))) } : call;
}

class StagePlanner extends StageList {
  private readonly shared = new Map<number, Stream>();

  /** Plans a whole query, up to the stream of its result. */
  resultOf(query: Query): Stream {
    // With the optimizer off, nothing has checked the plan yet.
    validateAnalyzed(query);
    // Estimating from the root visits each Share before the nodes that read it.
    this.estimator.rowsOf(query.plan);
    return withOnlyColumns(this.stream(query.plan), query.output);
  }

  /**
   * The stream of a node's input. If the node calls `rand` or the like, several pipelines are first merged into one,
   * because each would start the same random sequence again.
   */
  private inputOf(plan: Extract<Plan, { input: Plan }>, filters: readonly PendingFilter[] = []): Stream {
    const input = this.stream(plan.input, filtersForInput(plan, filters));
    // A join that switches to a broadcast takes on the pipelines of its probe side.
    const mayBeSeveral = input.pipelines.length > 1 || input.pipelines[0].source.kind === 'join';
    return mayBeSeveral && !expressionsOf(plan).every(isDeterministic) ? this.materialize(input) : input;
  }

  /** The stream of a node's rows. It may omit those that the runtime `filters` reject. */
  stream(plan: Plan, filters: readonly PendingFilter[] = []): Stream {
    return this.instrument(plan, () => this.streamOfNode(plan, filters));
  }

  private streamOfNode(plan: Plan, filters: readonly PendingFilter[]): Stream {
    switch (plan.kind) {
      case 'Share':
        this.shared.set(plan.id, this.materialize(this.stream(plan.source)));
        return this.stream(plan.input, filters);
      case 'Shared':
        return withOnlyColumns(this.shared.get(plan.id) as Stream, plan.output);
      case 'Recursion':
        return this.recursion(plan);
      case 'Generate':
        return this.generate(plan);
      case 'Scan': {
        const schema = plan.output;
        const runtimeFilterSpecs = filters.map(({ id, ...keys }) => ({
          ...keys,
          position: schema.findIndex((column) => column.id === id),
        }));
        return streamFrom(
          { kind: 'scan', planned: this.estimator.scans.plan(plan), schema, conjuncts: [], runtimeFilterSpecs },
          schema,
        );
      }
      case 'Rows': {
        const chunks = plan.chunks.map((chunk) => withColumns(chunk, plan.columns));
        return streamFrom({ kind: 'rows', types: typesIn(plan.output), chunks }, plan.output);
      }
      case 'Range':
        return streamFrom({ kind: 'range', start: plan.start, step: plan.step, count: plan.count }, plan.output);
      case 'Filter':
        return this.filter(plan, this.inputOf(plan, filters));
      case 'Project':
        return withProjection(
          this.inputOf(plan, filters),
          plan.items.map((item) => item.expr),
          attributesOf(plan.items),
        );
      case 'Union': {
        const inputs = plan.inputs.map((input) =>
          withOnlyColumns(this.stream(input, filtersForInput(plan, filters)), plan.output),
        );
        const isSequential = inputs.some((input) => input.isSequential);
        return {
          pipelines: inputs.flatMap((input) => input.pipelines),
          schema: plan.output,
          isOrdered: false,
          isSequential,
        };
      }
      case 'Aggregate':
        return this.aggregate(plan, filters);
      case 'Window':
        return this.window(plan);
      case 'Join':
        return joinStream(plan, filters, this, (side, passed) => this.stream(side, passed));
      case 'Sort':
        return this.sort(plan);
      case 'Limit':
        return this.limit(plan);
    }
  }

  private filter({ input, condition }: Filter, stream: Stream): Stream {
    const [{ source }] = stream.pipelines;
    const conjuncts = conjunctsOf(condition);
    if (
      input.kind === 'Scan' &&
      source.kind === 'scan' &&
      !isVolatile(condition) &&
      this.estimator.scans.settings.optimize
    )
      return streamFrom({ ...source, conjuncts }, stream.schema);
    return withOperator(stream, { kind: 'filter', schema: stream.schema, conjuncts }, stream.schema);
  }

  private recursion({ id, anchor, step, output, previous, maxLevel, maxRows, keep }: Recursion): Stream {
    const seed = this.collect(withOnlyColumns(this.stream(anchor), output));
    this.shared.set(id, streamOfCollected(seed, previous));
    const last = this.collect(withOnlyColumns(this.stream(step), output));
    this.update(last, { loop: { seed, maxLevel, maxRows, keep } });
    return streamOfCollected(last, output);
  }

  private generate(plan: Generate): Stream {
    const { collection, spreadsFields, isOuter, position = newAttribute('', INT) } = plan;
    const inputs = new InputColumns(this.inputOf(plan));
    const operator = {
      kind: 'generate',
      collection: inputs.positionOf(collection),
      element: childTypes(collection.type)[0],
      spreadsFields,
      isOuter,
    } as const;
    const input = inputs.finish();
    return withOnlyColumns(withOperator(input, operator, [...input.schema, position, ...plan.columns]), outputOf(plan));
  }

  private aggregate(plan: Aggregate, filters: readonly PendingFilter[]): Stream {
    const inputs = new InputColumns(this.inputOf(plan, filters), []);
    const spec = {
      keys: plan.keys.map(({ expr }) => inputs.positionOf(expr)),
      keyTypes: typesIn(attributesOf(plan.keys)),
      functions: plan.aggregates.map(({ expr }) => ({
        ...functionSpec(withGuardedArguments(expr), inputs),
        distinct: expr.distinct,
        filter: expr.filter && inputs.positionOf(expr.filter),
      })),
    };
    const partitionBits = this.partitionBits(spec.keys.length, plan.input);
    // Two threads may see the same value, so DISTINCT needs all of a group's rows in one place.
    const needsRows = spec.functions.some((each) => each.distinct);
    const isSequential = spec.functions.some(({ name }) => requireFunction('aggregate', name).isOrderSensitive);
    const rows = { ...inputs.finish(), ...(isSequential && { isSequential }) };
    const from = needsRows
      ? this.partition(rows, spec.keys, partitionBits, 'aggregate')
      : this.end(rows, { kind: 'aggregate', spec, partitionBits });
    return streamFrom(
      { kind: 'aggregate', from, spec, ...(needsRows && { rowTypes: typesIn(rows.schema) }) },
      outputOf(plan),
    );
  }

  private window(plan: Window): Stream {
    const passed = outputOf(plan.input);
    const inputs = new InputColumns(this.stream(plan.input), passed);
    const bound = (end: FrameBound): BoundSpec =>
      end.kind === 'value' ? { kind: 'value', column: inputs.positionOf(end.value) } : end;
    const { window } = plan.calls[0].expr;
    const partitionBy = window.partitionBy.map((key) => inputs.positionOf(key));
    // Sorting by a partition key is needless, as all its rows tie, unless a RANGE frame takes its offsets from that
    // key.
    const hasValueBound = plan.calls.some(
      ({ expr }) => expr.frame.start.kind === 'value' || expr.frame.end.kind === 'value',
    );
    const orderBy = sortColumns(
      window.orderBy.filter(({ expr }) => hasValueBound || !window.partitionBy.map(keyOf).includes(keyOf(expr))),
      inputs,
    );
    const functions = plan.calls.map(({ expr }) => ({
      ...functionSpec(expr, inputs),
      start: bound(expr.frame.start),
      end: bound(expr.frame.end),
      ignoreNulls: expr.ignoreNulls,
    }));
    const input = inputs.finish();
    const from = this.partition(input, partitionBy, this.partitionBits(partitionBy.length, plan.input), 'window');
    return streamFrom(
      {
        kind: 'window',
        from,
        spec: { types: typesIn(input.schema), passedColumns: passed.length, partitionBy, orderBy, functions },
      },
      outputOf(plan),
    );
  }

  private sort(plan: Sort): Stream {
    const inputs = new InputColumns(this.inputOf(plan));
    const keys = sortColumns(plan.keys, inputs);
    const input = inputs.finish();
    const types = typesIn(input.schema);
    const from = this.end(input, { kind: 'sort', types, keys, keep: plan.keep ?? NO_LIMIT });
    return withOnlyColumns(streamFrom({ kind: 'merge', from, types, keys }, input.schema, true), outputOf(plan));
  }

  private limit({ input, offset, count }: Limit): Stream {
    const stream = this.stream(input);
    return streamFrom(
      { kind: 'collected', from: this.collect(stream, offset + count), offset, count },
      stream.schema,
      stream.isOrdered,
    );
  }
}

/**
 * As `planStages`, for a streamed result, whose last stage runs on the calling thread. A final window or aggregate is
 * materialized first, so that the workers compute it. Not if a join or a generator follows, which could multiply the
 * rows to store.
 */
export function planStreamedStages(query: Query, estimator: Estimator): Stage[] {
  const planner = new StagePlanner(estimator);
  const result = planner.resultOf(query);
  const endsInBlockingOperator = result.pipelines.every(
    ({ source, operators }) =>
      (source.kind === 'window' || source.kind === 'aggregate') &&
      operators.every(({ kind }) => kind === 'filter' || kind === 'project'),
  );
  planner.collect(endsInBlockingOperator ? planner.materialize(result) : result);
  return planner.stages;
}

/** Where a query's rows go: to files, to a result in memory, or to a store that may spill to disk. */
export type Destination = WriteJob | 'result' | 'store';

/** Stages in the order in which they run. See `StageList` for `nodes`. */
export function planStages(query: Query, estimator: Estimator, to: Destination, nodes?: Plan[]): Stage[] {
  const planner = new StagePlanner(estimator, nodes);
  const result = planner.resultOf(query);
  // Each thread writes a file of its own, so sorted rows stay in order only on one.
  if (typeof to === 'object') planner.end(result, { kind: 'write', job: to }, result.isOrdered || to.isSingleFile);
  else
    planner.end(result, { kind: 'collect', types: typesIn(query.output), limit: NO_LIMIT, isResult: to === 'result' });
  return planner.stages;
}
