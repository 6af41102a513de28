import { describe } from '../../../expressions/describe.js';
import {
  type Expr,
  keyOf,
  mapOperands,
  replaceParts,
  type WindowCall,
  type WindowSpec,
} from '../../../expressions/expression.js';
import { type Named, named, type Plan } from '../../plan.js';
import type { Context } from '../context.js';
import { hasWindow } from '../expressions/conditions.js';

function specKey({ partitionBy, orderBy }: WindowSpec): string {
  return `${partitionBy.map(keyOf)} | ${orderBy.map((key) => `${keyOf(key.expr)} ${key.descending} ${key.nullsFirst}`)}`;
}

/** Moves window calls out of expressions, into one plan node for each way of partitioning and ordering. */
export class WindowExtraction {
  private readonly callsBySpec = new Map<string, Map<string, Named<WindowCall>>>();

  /** Takes the calls that stand inside other calls, and so must be computed first. */
  private inner: WindowExtraction | undefined;

  constructor(private readonly context: Context) {}

  rewrite(expr: Expr): Expr {
    return replaceParts(expr, (written) => {
      if (written.kind !== 'Window') return undefined;
      const part = mapOperands(written, (operand) => {
        if (!hasWindow(operand)) return operand;
        this.inner ??= new WindowExtraction(this.context);
        return this.inner.rewrite(operand);
      }) as WindowCall;
      const calls = this.callsBySpec.get(specKey(part.window)) ?? new Map<string, Named<WindowCall>>();
      const call = calls.get(keyOf(part)) ?? named(describe(part, this.context.zone), part);
      this.callsBySpec.set(specKey(part.window), calls.set(keyOf(part), call));
      return call.attribute;
    });
  }

  /** The Window nodes. To be called after every `rewrite`. */
  over(plan: Plan): Plan {
    return [...this.callsBySpec.values()].reduce<Plan>(
      (input, calls) => ({ kind: 'Window', input, calls: [...calls.values()] }),
      this.inner?.over(plan) ?? plan,
    );
  }
}
