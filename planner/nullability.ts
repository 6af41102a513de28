/**
 * Infers whether each column, and each field or element inside it, can be NULL, by Spark's rules. It is only reported,
 * by `printSchema` and `schema`: execution never relies on it.
 */

import { isInMemory } from '../columnar/stored-chunk.js';
import {
  childTypes,
  type DataType,
  isDatetime,
  isIntegral,
  isNested,
  NOT_NULL,
  NULLABLE,
  type Nullability,
  sameType,
} from '../core/types.js';
import type { Value } from '../core/values.js';
import type { AggregateCall, Attribute, Call, Cast, Expr, LambdaExpr, WindowCall } from '../expressions/expression.js';
import { isLosslessWidening } from '../functions/coercion.js';
import { attributesOf, childrenOf, type Named, outputOf, type Plan, type Query } from './plan.js';

/** Functions that never return NULL. */
const NEVER_NULL = new Set([
  ...'count row_number rank dense_rank percent_rank cume_dist ntile approx_count_distinct regr_count grouping grouping_id'.split(
    ' ',
  ),
  ...'isnull isnotnull isnan <=> hash xxhash64 rand randn uuid monotonically_increasing_id'.split(' '),
  'null count',
]);

/** Functions that return NULL only if an argument is NULL. */
const NULL_IF_AN_ARGUMENT_IS = new Set([
  ...['numeric +', 'numeric -', 'numeric *', 'unary -', 'unary +'],
  ...`= < <= > >= and or not in like rlike & | ^ ~ abs concat upper lower length substring trim ltrim rtrim lpad rpad initcap replace
    reverse repeat translate startswith endswith contains instr regexp_replace regexp_extract md5 year month day dayofweek dayofyear
    quarter weekofyear hour minute second date_add date_sub datediff add_months last_day date_format size array_contains nanvl`.split(
    /\s+/,
  ),
]);

/** The nullability of a value that may come from any of `branches`. */
function mergeBranches(branches: readonly Nullability[]): Nullability {
  const parts = branches.every((branch) => branch.parts)
    ? branches[0]?.parts?.map((_, index) => mergeBranches(branches.map((branch) => branch.parts?.[index] ?? NULLABLE)))
    : undefined;
  return { isNullable: branches.some((branch) => branch.isNullable), parts };
}

function ofConstants(type: DataType, values: readonly Value[]): Nullability {
  const present = values.filter((value) => value !== null) as (readonly Value[])[];
  const parts = isNested(type)
    ? childTypes(type).map((child, index) =>
        ofConstants(child, type.kind === 'struct' ? present.map((value) => value[index]) : present.flat()),
      )
    : undefined;
  return { isNullable: present.length < values.length, parts };
}

function castAddsNulls({ input: { type: from }, type: to, mode }: Cast): boolean {
  if (mode === 'try' || from.kind === 'void') return true;
  if (sameType(from, to) || to.kind === 'string' || isLosslessWidening(from, to)) return false;
  if (from.kind === 'string') return to.kind !== 'binary';
  return to.kind === 'decimal' || (isIntegral(to) && !isIntegral(from)) || (from.kind === 'date' && !isDatetime(to));
}

class NullabilityFinder {
  private readonly known = new Map<number, Nullability>();

  of(expr: Expr): Nullability {
    switch (expr.kind) {
      case 'Column':
      case 'Variable':
        return this.known.get(expr.id) ?? NULLABLE;
      case 'Literal':
        return ofConstants(expr.type, [expr.constant]);
      case 'Cast':
        return { isNullable: castAddsNulls(expr) || this.of(expr.input).isNullable };
      case 'Call':
      case 'Aggregate':
      case 'Window':
        return expr.name === 'operator chain' ? this.chain(expr) : this.call(expr);
      default:
        return NULLABLE;
    }
  }

  private chain({ args: [first, ...steps] }: Pick<Call, 'args'>): Nullability {
    return (steps as LambdaExpr[]).reduce((soFar, { parameters, body }) => {
      this.known.set(parameters[0].id, soFar);
      return this.of(body);
    }, this.of(first));
  }

  visit(plan: Plan): void {
    if (plan.kind === 'Union') {
      const branches = plan.inputs.map((input) => {
        this.visit(input);
        return plan.output.map((column) => this.of(column));
      });
      this.set(plan.output, (index) => mergeBranches(branches.map((branch) => branch[index])));
      return;
    }
    for (const child of childrenOf(plan)) this.visit(child);
    if (plan.kind === 'Range') this.set(plan.output, () => NOT_NULL);
    else if (plan.kind === 'Rows')
      this.set(
        plan.output,
        (index) =>
          plan.nulls?.[index] ?? {
            isNullable: plan.chunks.some((chunk) => !isInMemory(chunk) || chunk.vectors[index].validity),
          },
      );
    else if (plan.kind === 'Project') this.define(plan.items);
    else if (plan.kind === 'Aggregate') this.define([...plan.keys, ...plan.aggregates]);
    else if (plan.kind === 'Window') this.define(plan.calls);
    else if (plan.kind === 'Generate' && !plan.isOuter) {
      const element = this.of(plan.collection).parts?.[0] ?? NULLABLE;
      const isMap = plan.collection.type.kind === 'map';
      this.set(plan.position ? [plan.position] : [], () => NOT_NULL);
      this.set(plan.columns, (index) =>
        !plan.spreadsFields ? element : isMap ? (index === 0 ? NOT_NULL : (element.parts?.[1] ?? NULLABLE)) : NULLABLE,
      );
    } else if (plan.kind === 'Join') {
      const padded = [
        ...(['right', 'full'].includes(plan.type) ? outputOf(plan.left) : []),
        ...(['left', 'full'].includes(plan.type) ? outputOf(plan.right) : []),
      ];
      this.set(padded, (index) => ({ ...this.of(padded[index]), isNullable: true }));
    }
  }

  private set(columns: readonly Attribute[], find: (index: number) => Nullability): void {
    for (const [index, { id }] of columns.entries()) this.known.set(id, find(index));
  }

  private define(items: readonly Named[]): void {
    this.set(attributesOf(items), (index) => this.of(items[index].expr));
  }

  private call({ name, args: exprs, mode }: Call | AggregateCall | WindowCall): Nullability {
    if (NEVER_NULL.has(name)) return NOT_NULL;
    const args = exprs.map((arg) => this.of(arg));
    const isNullable = args.some((arg) => arg.isNullable);
    const odd = args.filter((_, index) => index % 2 === 1);
    switch (name) {
      case 'coalesce':
      case 'greatest':
      case 'least':
        return { ...mergeBranches(args), isNullable: args.every((arg) => arg.isNullable) };
      case 'when':
        return mergeBranches([...odd, args.length % 2 === 1 ? args[args.length - 1] : { ...odd[0], isNullable: true }]);
      case 'parse timestamp':
        return { isNullable: isNullable || mode !== 'ansi' };
      case 'format_string':
      case 'concat_ws':
        return { isNullable: args[0].isNullable };
      case 'array':
        return { isNullable: false, parts: [mergeBranches(args)] };
      case 'struct':
      case 'named_struct':
        return { isNullable: false, parts: odd };
      case 'map':
        return { isNullable: false, parts: [{ isNullable: false, parts: [NOT_NULL, mergeBranches(odd)] }] };
      case 'sort_array':
      case 'array_distinct':
        return args[0];
      case 'all values':
      case 'collect_list':
        return { isNullable: false, parts: [{ ...args[0], isNullable: false }] };
      case 'split':
      case 'sequence':
        return { isNullable, parts: [NOT_NULL] };
      default:
        return { isNullable: isNullable || mode === 'try' || !NULL_IF_AN_ARGUMENT_IS.has(name) };
    }
  }
}

/** Takes the analyzed plan, since optimizing would change what is inferred. */
export function nullabilityOf({ plan, output }: Query): Nullability[] {
  const finder = new NullabilityFinder();
  finder.visit(plan);
  return output.map((column) => finder.of(column));
}
