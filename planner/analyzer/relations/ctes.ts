import { notImplemented, sqlError, TsqlError, withSpan } from '../../../core/errors.js';
import { findDuplicateName, quoteName } from '../../../core/names.js';
import { checkNotRefused } from '../../../core/settings.js';
import { idsOf } from '../../../expressions/expression.js';
import type * as Ast from '../../../parser/ast.js';
import type { Plan, Share } from '../../plan.js';
import { attributesOf, hasVolatileCall, newId, planUsesAny } from '../../plan.js';
import type { Analyzed, Context } from '../context.js';
import { analyzeRecursive } from './recursion.js';
import { findCte, readSharedRows, renameRelation } from './tables.js';

/**
 * A CTE is analyzed anew at each use, which lets each use be optimized apart. One that gives other rows each time,
 * as with `rand()`, is computed once instead. `body` analyzes what follows the CTEs.
 */
export function analyzeWith(
  { ctes, isRecursive, input }: Ast.With,
  outer: Context,
  body = (context: Context): Analyzed => context.analyze(input, context),
): Analyzed {
  const duplicate = findDuplicateName(ctes.map((cte) => cte.name));
  if (duplicate !== undefined)
    throw sqlError(
      'DUPLICATED_CTE_NAMES',
      `WITH defines ${quoteName(duplicate)} twice.`,
      ctes.findLast((cte) => cte.name === duplicate)?.span,
    );
  const shares: Omit<Share, 'input'>[] = [];
  let context = outer;
  for (const cte of ctes) {
    // No policy gives a recursive CTE another meaning: Spark at most refuses it.
    if (!isRecursive && findCte([cte.name], outer.ctes)) checkNotRefused(outer.settings, 'shadowing CTE');
    const defined = { ...context, hints: undefined };
    const analyze = (): Analyzed => {
      const rows = isRecursive ? analyzeRecursive(cte, defined, analyzeWith) : defined.analyze(cte.query, defined);
      return withSpan(cte.span, () => renameRelation(rows, [cte.name], cte.columns));
    };
    // A mistake in a CTE is an error even if nothing uses it.
    let unused = analyzeEarly(analyze);
    const isCorrelated =
      unused !== undefined && planUsesAny(unused.plan, idsOf(attributesOf(defined.outer?.parameters ?? [])));
    const shared = unused && !isCorrelated && hasVolatileCall(unused.plan) ? { ...unused, id: newId() } : undefined;
    if (shared) shares.push({ kind: 'Share', id: shared.id, source: shared.plan });
    const use = (user: Context): Analyzed => {
      if (isCorrelated && user.outer !== defined.outer)
        throw notImplemented('a CTE with outer columns inside a further subquery');
      const rows = shared ? readSharedRows(shared.id, shared) : (unused ?? analyze());
      unused = undefined;
      return rows;
    };
    context = { ...context, ctes: { name: cte.name, use, outer: context.ctes } };
  }
  const result = body(context);
  return { ...result, plan: shares.reduceRight<Plan>((plan, share) => ({ ...share, input: plan }), result.plan) };
}

/**
 * Analyzes a CTE ahead of its use. Gives undefined if it names a recursive CTE around it, whose columns are not known
 * until that one's anchor has been analyzed.
 */
function analyzeEarly(analyze: () => Analyzed): Analyzed | undefined {
  try {
    return analyze();
  } catch (error) {
    if (error instanceof TsqlError && error.condition === 'INVALID_RECURSIVE_CTE') return undefined;
    throw error;
  }
}
