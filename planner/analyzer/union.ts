import { sqlError } from '../../core/errors.js';
import { castTo } from '../../expressions/expression.js';
import { widestType } from '../../functions/coercion.js';
import { listTypes } from '../../functions/signatures.js';
import type * as Ast from '../../parser/ast.js';
import { newAttribute, type Plan, project } from '../plan.js';
import { distinctRows } from './aggregation.js';
import { type Analyzed, type Context, scopeColumn, visibleColumns } from './context.js';

export function analyzeUnion(
  { inputs, distinct, span }: Extract<Ast.Relation, { kind: 'Union' }>,
  context: Context,
): Analyzed {
  const branches = inputs
    .map((input) => context.analyze(input, context))
    .map(({ plan, columns }) => ({ plan, columns: visibleColumns(columns) }));
  const [first] = branches;
  const odd = branches.find((branch) => branch.columns.length !== first.columns.length);
  if (odd)
    throw sqlError(
      'NUM_COLUMNS_MISMATCH',
      `One side of UNION has ${first.columns.length} columns, and another has ${odd.columns.length}.`,
      span,
    );
  const output = first.columns.map(({ name }, index) => {
    const types = branches.map((branch) => branch.columns[index].attribute.type);
    const type = widestType(types, context.mode);
    if (!type)
      throw sqlError(
        'INCOMPATIBLE_COLUMN_TYPE',
        `Column ${index + 1} of UNION mixes ${listTypes([...new Set(types)])}.`,
        span,
      );
    return newAttribute(name, type);
  });
  const aligned = branches.map(({ plan, columns }) =>
    project(
      plan,
      output.map((attribute, index) => ({
        attribute,
        expr: castTo(columns[index].attribute, attribute.type, context.mode, span),
      })),
    ),
  );
  const union: Plan = { kind: 'Union', inputs: aligned, output };
  return {
    plan: distinct ? distinctRows(union, output, span) : union,
    columns: output.map((attribute) => scopeColumn(attribute)),
  };
}
