/**
 * WITH RECURSIVE. The last branch of the UNION ALL is the step, in which the CTE's name stands for the rows of the
 * iteration before. The other branches are the anchor, which settles the columns' types.
 */

import { sqlError } from '../../../core/errors.js';
import { quoteName } from '../../../core/names.js';
import { typeSql } from '../../../core/types.js';
import { sameShape, widerType } from '../../../functions/coercion.js';
import type * as Ast from '../../../parser/ast.js';
import type { Plan } from '../../plan.js';
import { newAttribute, newId, nodesOf } from '../../plan.js';
import type { Analyzed, Context, CteScope } from '../context.js';
import { queryOf, scopeColumn } from '../context.js';
import { alignColumns, checkSameWidth } from './set-operations.js';
import { readSharedRows, renameRelation } from './tables.js';

/** Thrown where a CTE names itself before its anchor is known. */
function misplacedReference({ name }: Ast.Cte): Error {
  return sqlError(
    'INVALID_RECURSIVE_CTE',
    `${quoteName(name)} may name itself only on the right of a UNION ALL that is its whole body.`,
  );
}

/**
 * The step sees only one iteration's rows at a time, so Spark allows no self-reference under an operator that needs
 * all of them.
 */
function checkStep(step: Plan, id: number, { span }: Ast.Cte): void {
  const reads = (plan: Plan): boolean => nodesOf(plan).some((node) => node.kind === 'Shared' && node.id === id);
  const isMisplaced = nodesOf(step).some((node) => {
    if (node.kind === 'Aggregate') return node.aggregates.length > 0 && reads(node);
    if (node.kind === 'Window' || node.kind === 'Sort') return reads(node);
    if (node.kind !== 'Join' || node.type === 'inner') return false;
    return (
      (node.type !== 'right' && reads(node.right)) ||
      ((node.type === 'right' || node.type === 'full') && reads(node.left))
    );
  });
  if (isMisplaced)
    throw sqlError(
      'INVALID_RECURSIVE_REFERENCE.PLACE',
      'A recursive CTE cannot name itself under an aggregate, a window or a sort, or on the optional side of a join.',
      span,
    );
}

function limitOf(setting: number): number {
  return setting < 0 ? Number.POSITIVE_INFINITY : setting;
}

function analyzeUnion(
  cte: Ast.Cte,
  union: Ast.SetOperation,
  context: Context,
  self: { use: CteScope['use'] },
): Analyzed {
  const { inputs, distinct, span } = union;
  const anchorNode = inputs.length === 2 ? inputs[0] : { ...union, inputs: inputs.slice(0, -1) };
  const anchor = queryOf(renameRelation(context.analyze(anchorNode, context), [cte.name], cte.columns));
  const [output, previous] = [0, 1].map(() => anchor.output.map(({ name, type }) => newAttribute(name, type)));
  const id = newId();
  let uses = 0;
  self.use = () => {
    uses++;
    return readSharedRows(id, { columns: previous.map((attribute) => scopeColumn(attribute, [cte.name])) });
  };
  const step = queryOf(context.analyze(inputs[inputs.length - 1], context));
  if (uses === 0) return context.analyze(union, context);
  if (distinct) throw sqlError('UNION_NOT_SUPPORTED_IN_RECURSIVE_CTE', 'A recursive CTE needs UNION ALL.', span);
  checkSameWidth([anchor, step], 'UNION', span);
  checkStep(step.plan, id, cte);
  for (const [index, { type }] of step.output.entries()) {
    const wider = widerType(output[index].type, type, context.mode);
    if (!wider || !sameShape(wider, output[index].type))
      throw sqlError(
        'CANNOT_MERGE_INCOMPATIBLE_DATA_TYPE',
        `Column ${index + 1} starts as ${typeSql(output[index].type)} and goes on as ${typeSql(type)}.`,
        span,
      );
  }
  const { recursionLevelLimit, recursionRowLimit } = context.settings;
  return {
    plan: {
      kind: 'Recursion',
      id,
      anchor: alignColumns(output, anchor, context, span),
      step: alignColumns(output, step, context, span),
      output,
      previous,
      maxLevel: limitOf(cte.maxLevel ?? recursionLevelLimit),
      maxRows: limitOf(recursionRowLimit),
      keep: Number.POSITIVE_INFINITY,
    },
    columns: output.map((attribute) => scopeColumn(attribute)),
  };
}

/** The body of a CTE under WITH RECURSIVE, which may or may not name itself. `analyzeWith` handles a WITH around its union. */
export function analyzeRecursive(
  cte: Ast.Cte,
  outer: Context,
  analyzeWith: (node: Ast.With, context: Context, body: (inner: Context) => Analyzed) => Analyzed,
): Analyzed {
  const self: { use: CteScope['use'] } = {
    use() {
      throw misplacedReference(cte);
    },
  };
  const body = (node: Ast.Relation, context: Context): Analyzed => {
    if (node.kind === 'With') return analyzeWith(node, context, (inner) => body(node.input, inner));
    return node.kind === 'SetOperation' && node.operator === 'UNION'
      ? analyzeUnion(cte, node, context, self)
      : context.analyze(node, context);
  };
  return body(cte.query, {
    ...outer,
    ctes: { name: cte.name, use: (context) => self.use(context), outer: outer.ctes },
  });
}
