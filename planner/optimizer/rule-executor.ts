/** Applies rules and whole-plan passes to one query. It records which fired, and under test validates what each made. */

import type { TimeZone } from '../../core/time-zone.js';
import type { Attribute } from '../../expressions/expression.js';
import { mapChildren, type Plan } from '../plan.js';
import { isValidationOn, PlanValidator } from '../validation.js';
import type { Rule } from './rule.js';

/** Stopping before the fixed point costs only speed, because the plan is correct after every rule. */
const MAX_ITERATIONS = 50;

export class RuleExecutor {
  private readonly validates = isValidationOn();

  /** `output` has the query's columns. The names of the rules that change the plan are added to `firedRules`. */
  constructor(
    private readonly rules: readonly Rule[],
    private readonly output: readonly Attribute[],
    private readonly zone: TimeZone,
    private readonly firedRules: Set<string>,
  ) {}

  /** Applies the rules to every node, again and again until none changes the plan. */
  runToFixedPoint(start: Plan): Plan {
    // From the top down, so that a filter sinks all the way in one iteration.
    const iterate = (node: Plan): Plan => mapChildren(this.applyRules(node), iterate);
    let [previous, current] = [start, iterate(start)];
    for (let iterations = 1; current !== previous && iterations < MAX_ITERATIONS; iterations++)
      [previous, current] = [current, iterate(current)];
    return current;
  }

  /** Runs a pass over the whole plan. Unlike a rule, a pass may drop any column that the query does not return. */
  runPass(name: string, pass: (plan: Plan) => Plan, start: Plan): Plan {
    const plan = pass(start);
    if (this.validates) new PlanValidator(`the pass ${name}`).checkQuery({ plan, output: this.output });
    return plan;
  }

  private applyRules(node: Plan): Plan {
    let current = node;
    for (const rule of this.rules) {
      const next = rule.rewrite(current, this.zone);
      if (next === current) continue;
      this.firedRules.add(rule.name);
      if (this.validates) new PlanValidator(`the rule ${rule.name}`).checkRewrite(current, next);
      current = next;
    }
    return current;
  }
}
