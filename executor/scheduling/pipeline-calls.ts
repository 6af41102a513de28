import { argumentsOf, type Call, findPart } from '../../expressions/expression.js';
import { hasRunawayPattern } from '../../functions/scalar/regexp.js';
import type { Pipeline } from '../../planner/physical/stages.js';

function hasCall({ source, operators }: Pipeline, test: (call: Call) => boolean): boolean {
  return [source, ...operators]
    .flatMap((step) =>
      'conjuncts' in step
        ? step.conjuncts
        : 'exprs' in step
          ? step.exprs
          : step.kind === 'probe' || step.kind === 'join'
            ? (step.spec.residual ?? [])
            : [],
    )
    .some((expr) => findPart(expr, (part) => part.kind === 'Call' && test(part)));
}

export function callsUserFunction(pipeline: Pipeline): boolean {
  return hasCall(pipeline, ({ user }) => user !== undefined);
}

/** Whether a few rows could take minutes. Only another thread can be stopped within a batch. */
export function mayBlockThread(pipeline: Pipeline): boolean {
  return hasCall(pipeline, ({ name, args }) => hasRunawayPattern(name, argumentsOf(args)));
}
