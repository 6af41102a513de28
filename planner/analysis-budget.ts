/**
 * Enforces the limits on a statement's size and depth during analysis. Views, CTEs and aliases are expanded at each
 * use, so a short statement can grow exponentially, and every later pass recurses over the result.
 */

import {
  checkType,
  MAX_EXPRESSION_DEPTH,
  MAX_EXPRESSION_PARTS,
  MAX_PLAN_DEPTH,
  MAX_RELATIONS,
  MAX_STATEMENT_TOKENS,
  tooComplex,
  treeMeasurer,
} from '../core/limits.js';
import { type Expr, extentOf } from '../expressions/expression.js';
import { childrenOf, type Plan } from './plan.js';

const extentOfPlan = treeMeasurer(childrenOf);

function checkExpressionDepth(depth: number): void {
  if (depth > MAX_EXPRESSION_DEPTH) throw tooComplex('An expression is nested more than # deep.', MAX_EXPRESSION_DEPTH);
}

function checkPlanDepth(depth: number): void {
  if (depth > MAX_PLAN_DEPTH) throw tooComplex('The query has more than # steps on top of each other.', MAX_PLAN_DEPTH);
}

/** Returns `expr`, or throws if it or its type is too deep or too large. */
export function checkExpressionLimits(expr: Expr): Expr {
  const { depth, parts } = extentOf(expr);
  checkExpressionDepth(depth);
  if (parts > MAX_EXPRESSION_PARTS) throw tooComplex('An expression has more than # parts.', MAX_EXPRESSION_PARTS);
  checkType(expr.type);
  return expr;
}

export function checkPlanLimits(plan: Plan): void {
  checkPlanDepth(extentOfPlan(plan).depth);
}

/** Tracks the analyzer's depth and its total work for one statement, and throws when either passes its limit. */
export class AnalysisBudget {
  private expressionDepth = 0;
  private relationDepth = 0;
  private expressions = 0;
  private relations = 0;

  enterExpression(): void {
    checkExpressionDepth(this.expressionDepth);
    if (++this.expressions > MAX_STATEMENT_TOKENS)
      throw tooComplex('With its views and CTEs written out, the query has more than # terms.', MAX_STATEMENT_TOKENS);
    this.expressionDepth++;
  }

  leaveExpression(): void {
    this.expressionDepth--;
  }

  enterRelation(): void {
    checkPlanDepth(this.relationDepth);
    if (++this.relations > MAX_RELATIONS)
      throw tooComplex('With its views and CTEs written out, the query has more than # relations.', MAX_RELATIONS);
    this.relationDepth++;
  }

  leaveRelation(): void {
    this.relationDepth--;
  }
}
