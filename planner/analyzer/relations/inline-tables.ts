/** VALUES and `range`, whose rows are known at analysis. */

import { sqlError } from '../../../core/errors.js';
import { add, divideTruncating, type Exact, subtract } from '../../../core/exact.js';
import { BIGINT, type DataType, isNumeric } from '../../../core/types.js';
import type { Value } from '../../../core/values.js';
import { evaluateConstant } from '../../../expressions/evaluator.js';
import { castTo, type Expr, hasPart, isConstant } from '../../../expressions/expression.js';
import { widestOfKind } from '../../../functions/coercion.js';
import { listTypes } from '../../../functions/signatures.js';
import type * as Ast from '../../../parser/ast.js';
import { newAttribute, rowsOf } from '../../plan.js';
import { type Analyzed, type Context, scopeColumn } from '../context.js';
import { ExpressionResolver } from '../expressions/expressions.js';

type Of<Kind> = Extract<Ast.Relation, { kind: Kind }>;

function valueAs(expr: Expr, type: DataType, context: Context): Value {
  return evaluateConstant(castTo(expr, type, context.mode), context.zone);
}

export function analyzeValues({ rows, span }: Of<'Values'>, context: Context): Analyzed {
  const resolver = new ExpressionResolver(context);
  const odd = rows.find((row) => row.length !== rows[0].length);
  if (odd)
    throw sqlError(
      'INVALID_INLINE_TABLE.NUM_COLUMNS_MISMATCH',
      `Every row needs ${rows[0].length} values, as the first has.`,
      odd[0]?.span ?? span,
    );
  const cells = rows.map((row) =>
    row.map((node) => {
      const expr = resolver.resolve(node);
      if (hasPart(expr, 'Subquery'))
        throw sqlError(
          'UNSUPPORTED_SUBQUERY_EXPRESSION_CATEGORY.SCALAR_SUBQUERY_IN_VALUES',
          'VALUES takes no subquery.',
          node.span,
        );
      if (!isConstant(expr))
        throw sqlError(
          'INVALID_INLINE_TABLE.CANNOT_EVALUATE_EXPRESSION_IN_INLINE_TABLE',
          'VALUES takes only constants.',
          node.span,
        );
      return expr;
    }),
  );
  const types = cells[0].map((_, column) => {
    const found = cells.map((row) => row[column].type).filter((type) => type.kind !== 'void');
    // Unlike CASE or UNION, VALUES never mixes strings with other types.
    const type = widestOfKind(found, context.mode);
    if (!type)
      throw sqlError(
        'INVALID_INLINE_TABLE.INCOMPATIBLE_TYPES_IN_INLINE_TABLE',
        `Column ${column + 1} mixes ${listTypes([...new Set(found)].slice(0, 5))}.`,
        span,
      );
    return type;
  });
  const output = types.map((type, column) => newAttribute(`col${column + 1}`, type));
  return {
    plan: rowsOf(
      'VALUES',
      output,
      cells.map((row) => row.map((expr, column) => valueAs(expr, types[column], context))),
    ),
    columns: output.map((attribute) => scopeColumn(attribute)),
  };
}

/** `range(end)` or `range(start, end [, step [, partitions]])`. */
export function analyzeRange({ args, span }: Ast.Call, context: Context): Analyzed {
  if (args.length < 1 || args.length > 4)
    throw sqlError('WRONG_NUM_ARGS.WITHOUT_SUGGESTION', 'range takes 1 to 4 arguments.', span);
  const numbers = args.map((node) => {
    const expr = new ExpressionResolver(context).resolve(node);
    if (!isConstant(expr)) throw sqlError('NON_FOLDABLE_ARGUMENT', 'range takes only constants.', node.span);
    const value = isNumeric(expr.type) || expr.type.kind === 'string' ? valueAs(expr, BIGINT, context) : null;
    if (value === null) throw sqlError('UNEXPECTED_INPUT_TYPE', 'range takes constant numbers.', node.span);
    return value as Exact;
  });
  const [start, end, step = 1] = numbers.length === 1 ? [0, numbers[0]] : numbers;
  if (step === 0) throw sqlError('FAILED_FUNCTION_CALL', 'The step of range cannot be 0.', span);
  const count = Math.max(
    0,
    Number(divideTruncating(add(subtract(end, start), subtract(step, step > 0 ? 1 : -1)), step)),
  );
  const id = newAttribute('id', BIGINT);
  return { plan: { kind: 'Range', start, step, count, output: [id] }, columns: [scopeColumn(id)] };
}
