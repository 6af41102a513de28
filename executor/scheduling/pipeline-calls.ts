/** Finds the function calls that restrict which threads may run a pipeline. */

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

/** A user's JavaScript function cannot be posted to a worker, so its pipeline stays on the calling thread. */
export function callsUserFunction(pipeline: Pipeline): boolean {
  return hasCall(pipeline, ({ user }) => user !== undefined);
}

/** Whether a regular expression could take minutes on a few rows. Only a worker can be cancelled within a batch. */
export function mayBlockThread(pipeline: Pipeline): boolean {
  return hasCall(pipeline, ({ name, args }) => hasRunawayPattern(name, argumentsOf(args)));
}
