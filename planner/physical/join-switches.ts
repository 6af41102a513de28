/**
 * Adaptive join selection. When a build side's real size is known, the scheduler may switch its join between
 * partitioned and broadcast. These functions rewrite the stages for that, and every stage keeps its id.
 */

import { internalError } from '../../core/errors.js';
import type { Operator, Pipeline, Source, Stage, StageId } from './stages.js';
import { typesIn } from './stream.js';

/**
 * Makes a partitioned join a broadcast one. The stage `buildFrom` builds a table. The probe side's pipelines continue
 * through a probe into the operators that followed the join, which leaves the stage that partitioned them empty.
 */
export function withBroadcast(stages: readonly Stage[], buildFrom: StageId): Stage[] {
  const isJoin = (source: Source): source is Extract<Source, { kind: 'join' }> =>
    source.kind === 'join' && source.buildFrom === buildFrom;
  const joined = stages.flatMap(({ pipelines }) => pipelines.map(({ source }) => source)).find(isJoin);
  if (!joined) throw internalError('A build side has no join.');
  const { from, spec, metricsTag } = joined;
  const probe: Operator = { kind: 'probe', buildFrom, spec, metricsTag };
  return stages.map((stage, id) => {
    if (id === buildFrom)
      return {
        pipelines: stage.pipelines,
        sink: { kind: 'build', side: spec.build, metricsTag: stage.sink.metricsTag },
        isSingleThreaded: true,
      };
    if (id === from) return { ...stage, pipelines: [] };
    if (!stage.pipelines.some(({ source }) => source === joined)) return stage;
    const pipelines = stage.pipelines.flatMap((after) =>
      after.source === joined
        ? stages[from].pipelines.map(({ source, operators }) => ({
            source,
            operators: [...operators, probe, ...after.operators],
          }))
        : [after],
    );
    return { ...stage, pipelines, isSingleThreaded: stage.isSingleThreaded || stages[from].isSingleThreaded };
  });
}

/**
 * Makes a broadcast join a partitioned one. The steps before the probe move to the fallback stage, which partitions
 * their rows, and the steps after it read from a partitioned join. This relies on all pipelines with that probe being
 * in one stage, and having the same operators after it.
 */
export function withPartitions(stages: readonly Stage[], buildFrom: StageId): Stage[] {
  const isProbe = (operator: Operator): operator is Extract<Operator, { kind: 'probe' }> =>
    operator.kind === 'probe' && operator.buildFrom === buildFrom;
  const probes = ({ operators }: Pipeline): boolean => operators.some(isProbe);
  const probingId = stages.findIndex(({ pipelines }) => pipelines.some(probes));
  const { fallbackStage: from, ...build } = stages[buildFrom];
  const fallbackSink = from === undefined ? undefined : stages[from].sink;
  if (probingId < 0 || from === undefined || fallbackSink?.kind !== 'partition')
    throw internalError('A broadcast table has no join.');
  const probing = stages[probingId];
  const cut = probing.pipelines.filter(probes);
  const [{ operators }] = cut;
  const at = operators.findIndex(isProbe);
  const { spec, metricsTag } = operators[at] as Extract<Operator, { kind: 'probe' }>;
  const joined: Pipeline = {
    source: { kind: 'join', from, buildFrom, spec, metricsTag },
    operators: operators.slice(at + 1),
  };
  const switched = [...stages];
  switched[buildFrom] = {
    ...build,
    sink: { ...fallbackSink, types: typesIn(spec.build.schema), keys: spec.build.keys },
    isSingleThreaded: false,
  };
  switched[from] = {
    ...stages[from],
    pipelines: cut.map((each) => ({ ...each, operators: each.operators.slice(0, each.operators.findIndex(isProbe)) })),
  };
  switched[probingId] = {
    ...probing,
    pipelines: probing.pipelines.flatMap((each) => (each === cut[0] ? joined : probes(each) ? [] : each)),
  };
  return switched;
}
