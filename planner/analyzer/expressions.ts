import { notImplemented, type Span, sqlError, textOf, withSpan } from '../../core/errors.js';
import { quoteName, sameName } from '../../core/names.js';
import { INT, isOrderable, STRING, typeSql } from '../../core/types.js';
import { evaluateConstant } from '../../expressions/evaluator.js';
import { type Expr, isConstant, literal, type SortKey } from '../../expressions/expression.js';
import { findFunction, lookUpFunction } from '../../functions/registry.js';
import type * as Ast from '../../parser/ast.js';
import { parseQualifiedName } from '../../parser/parse.js';
import { parseDate, parseTimestamp } from '../../text/datetimes.js';
import { type CallWrapper, explicitCast, resolveCall } from './calls.js';
import { hasAggregate, hasWindow } from './conditions.js';
import { type Context, type ScopeColumn, visibleColumns } from './context.js';
import { specialDatetime } from './datetime-literals.js';
import { resolveFrame } from './frames.js';
import {
  endsWithParts,
  fromColumns,
  fromVariables,
  type Match,
  type NameSource,
  type OutputItem,
  unresolvedColumn,
} from './names.js';

/** Functions that may be called without parentheses. */
const BARE_FUNCTIONS = ['current_date', 'current_timestamp'];

function isAggregateName(name: string): boolean {
  const declaration = findFunction(name);
  return declaration?.kind === 'aggregate' || (declaration?.kind === 'rewritten' && declaration.isAggregate === true);
}

export function checkOrderable(expr: Expr, span: Span | undefined): Expr {
  if (!isOrderable(expr.type))
    throw sqlError('DATATYPE_MISMATCH.INVALID_ORDERING_TYPE', `Values of ${typeSql(expr.type)} have no order.`, span);
  return expr;
}

export interface Scope {
  /** The input's columns, which `*` stands for. */
  readonly columns: readonly ScopeColumn[];
  /** Where names are looked up, in order. The default is the input's columns. */
  readonly sources?: readonly NameSource[];
  /** The same, inside the arguments of an aggregate. */
  readonly aggregateSources?: readonly NameSource[];
  readonly windows?: readonly Ast.NamedWindow[];
  /** Further names to offer when one is misspelt. */
  readonly items?: readonly OutputItem[];
}

/** Gives the expressions of one clause their columns, functions and types. */
export class ExpressionResolver {
  private sources: readonly NameSource[];

  constructor(
    readonly context: Context,
    private readonly scope: Scope = { columns: [] },
  ) {
    this.sources = scope.sources ?? [fromColumns(scope.columns)];
  }

  resolve(node: Ast.Expression): Expr {
    const { context } = this;
    switch (node.kind) {
      case 'Literal':
        return literal(node.type, node.value);
      case 'TypedLiteral': {
        const zone = node.type.kind === 'timestamp' ? context.zone : undefined;
        const value =
          specialDatetime(node.text, node.type, context) ??
          (node.type.kind === 'date' ? parseDate(node.text) : parseTimestamp(node.text, zone));
        if (value === null)
          throw sqlError('INVALID_TYPED_LITERAL', `'${node.text}' is not a valid ${typeSql(node.type)}.`, node.span);
        return literal(node.type, value);
      }
      case 'Parameter': {
        const value = context.parameters.get(node.key);
        if (!value)
          throw sqlError(
            'UNBOUND_SQL_PARAMETER',
            `No value was given for the parameter ${textOf(node.span)}.`,
            node.span,
          );
        return value;
      }
      case 'Name':
      case 'ComputedName':
        return this.name(this.partsOf(node), node.span);
      case 'Star':
        throw sqlError('INVALID_USAGE_OF_STAR_OR_REGEX', 'A * cannot stand here.', node.span);
      case 'Cast':
        return explicitCast(this.resolve(node.input), node.type, context, node.span, node.isTry ? 'try' : context.mode);
      case 'Field':
        return this.field(this.resolve(node.input), node.name, node.span);
      case 'Subscript':
        return resolveCall('part of', [this.resolve(node.input), this.resolve(node.index)], context, node.span);
      case 'Call':
        return this.call(node);
    }
  }

  partsOf(name: Ast.ObjectName): readonly string[] {
    if (name.kind === 'Name') return name.parts;
    const text = new ExpressionResolver(this.context).resolve(name.text);
    const problem = (reason: string, what: string): Error =>
      sqlError(`NOT_A_CONSTANT_STRING.${reason}`, `The argument of IDENTIFIER ${what}.`, name.span);
    if (!isConstant(text)) throw problem('NOT_CONSTANT', 'must be a constant');
    if (text.type.kind !== 'string') throw problem('WRONG_TYPE', 'must be a string');
    const value = evaluateConstant(text, this.context.zone);
    if (value === null) throw problem('NULL', 'is NULL');
    return parseQualifiedName(value as string, name.span);
  }

  match(parts: readonly string[], span: Span | undefined): Match | undefined {
    for (const source of this.sources) {
      const found = source(parts, span);
      if (found) return found;
    }
    return fromVariables(this.context)(parts, span);
  }

  expandStar({ qualifier, span }: Ast.Star): OutputItem[] {
    const { columns } = this.scope;
    const chosen =
      qualifier.length === 0
        ? visibleColumns(columns)
        : columns.filter((column) => endsWithParts(column.qualifier, qualifier));
    if (chosen.length > 0)
      return chosen.map(({ attribute, name, qualifier: own }) => ({
        expr: attribute,
        name,
        qualifier: own,
        isAliased: false,
      }));
    if (qualifier.length === 0)
      throw sqlError('INVALID_USAGE_OF_STAR_OR_REGEX', 'There are no columns for * to stand for.', span);
    const struct = this.match(qualifier, span) && this.name(qualifier, span);
    if (struct?.type.kind !== 'struct')
      throw sqlError('CANNOT_RESOLVE_STAR_EXPAND', `There is no table or struct ${quoteName(qualifier)} here.`, span);
    return struct.type.fields.map(({ name }) => ({
      expr: this.field(struct, name, span),
      name,
      qualifier: [],
      isAliased: false,
    }));
  }

  sortKey({ expression, descending, nullsFirst }: Ast.SortItem): SortKey {
    return { expr: checkOrderable(this.resolve(expression), expression.span), descending, nullsFirst };
  }

  windowSpec(window: Ast.Window, seen: readonly Ast.Window[] = []): Ast.WindowSpec {
    if (window.kind === 'WindowSpec') return window;
    const found = this.scope.windows?.find(({ name }) => sameName(name, window.name));
    if (!found || seen.includes(window))
      throw sqlError(
        'MISSING_WINDOW_SPECIFICATION',
        `No WINDOW clause defines ${quoteName(window.name)}.`,
        window.span,
      );
    return this.windowSpec(found.window, [...seen, window]);
  }

  private name(parts: readonly string[], span: Span | undefined): Expr {
    const found = this.match(parts, span);
    if (found) return parts.slice(found.usedParts).reduce((struct, name) => this.field(struct, name, span), found.expr);
    if (parts.length === 1 && BARE_FUNCTIONS.includes(parts[0].toLowerCase()))
      return resolveCall(parts[0], [], this.context, span);
    throw unresolvedColumn(parts, [...visibleColumns(this.scope.columns), ...(this.scope.items ?? [])], span);
  }

  private field(struct: Expr, name: string, span: Span | undefined): Expr {
    if (struct.type.kind === 'array') throw notImplemented('a field of every element of an array', span);
    return resolveCall('part of', [struct, literal(STRING, name)], this.context, span);
  }

  private arguments({ name, args, distinct }: Ast.Call): Expr[] {
    const lowerName = name.toLowerCase();
    if (lowerName === 'count' && !distinct && isBareStar(args)) return [literal(INT, 1)];
    if (lowerName === 'struct') {
      const fields = args.flatMap((arg) =>
        arg.kind === 'Star'
          ? this.expandStar(arg)
          : [{ expr: this.resolve(arg), name: arg.kind === 'Name' ? arg.parts.at(-1) : undefined }],
      );
      return fields.flatMap((field, index) => [literal(STRING, field.name ?? `col${index + 1}`), field.expr]);
    }
    const expandsStar = /^\w+$/.test(name) && lowerName !== 'when';
    return args.flatMap((arg) =>
      arg.kind === 'Star' && expandsStar ? this.expandStar(arg).map((item) => item.expr) : [this.resolve(arg)],
    );
  }

  private call(node: Ast.Call): Expr {
    const { name, span, over } = node;
    const functionName = name.toLowerCase() === 'struct' ? 'named_struct' : name;
    // What tsql lacks is reported before its arguments, which may be words such as the MONTH of timestampadd.
    if (!node.args.some((arg) => arg.kind === 'Star'))
      withSpan(span, () => lookUpFunction(functionName, node.args.length));
    const isAggregate = isAggregateName(name);
    const outerSources = this.sources;
    if (isAggregate && !over) this.sources = this.scope.aggregateSources ?? outerSources;
    const args = this.arguments(node);
    const filter = node.filter && this.resolve(node.filter);
    this.sources = outerSources;
    withSpan(span, () => checkModifiers(node, isAggregate, filter));
    const wrap: CallWrapper = over ? this.windowWrapper(node, over) : aggregateWrapper(node.distinct === true, filter);
    return resolveCall(functionName, args, this.context, span, wrap);
  }

  private windowWrapper({ ignoreNulls = false, span }: Ast.Call, over: Ast.Window): CallWrapper {
    const spec = this.windowSpec(over);
    const partitionBy = spec.partitionBy.map((key) => checkOrderable(this.resolve(key), key.span));
    const keys = { partitionBy, orderBy: spec.orderBy.map((item) => this.sortKey(item)) };
    const { frame, window } = resolveFrame(spec, keys, (offset) => this.resolve(offset), this.context);
    return (declaration, call) => {
      if (declaration.kind === 'window') {
        if (spec.orderBy.length === 0)
          throw sqlError('WINDOW_FUNCTION_FRAME_NOT_ORDERED', `${call.name} needs an ORDER BY in its window.`);
        const isRunningRows =
          spec.frame?.unit === 'rows' && spec.frame.start.kind === 'unbounded' && spec.frame.end.kind === 'current';
        if (spec.frame && (declaration.canIgnoreNulls || !isRunningRows))
          throw sqlError('WINDOW_FUNCTION_AND_FRAME_MISMATCH', `${call.name} takes no window frame.`);
      }
      if ([...call.args, ...partitionBy, ...keys.orderBy.map((key) => key.expr)].some(hasWindow)) {
        throw notImplemented('a window function inside another: move the inner one to a subquery', span);
      }
      return { kind: 'Window', ...call, window, frame, ignoreNulls };
    };
  }
}

export function isBareStar(args: readonly Ast.Expression[]): boolean {
  return args.length === 1 && args[0].kind === 'Star' && args[0].qualifier.length === 0;
}

function aggregateWrapper(distinct: boolean, filter: Expr | undefined): CallWrapper {
  return (declaration, call) => {
    if (declaration.kind === 'window')
      throw sqlError('WINDOW_FUNCTION_WITHOUT_OVER_CLAUSE', `${call.name} needs an OVER clause.`);
    for (const operand of filter ? [...call.args, filter] : call.args) {
      if (hasAggregate(operand))
        throw sqlError(
          'NESTED_AGGREGATE_FUNCTION',
          'An aggregate cannot stand inside another. Move the inner one to a subquery.',
        );
      if (hasWindow(operand))
        throw sqlError(
          'NESTED_AGGREGATE_FUNCTION',
          'A window function cannot stand inside an aggregate. Move it to a subquery.',
        );
    }
    return { kind: 'Aggregate', ...call, distinct, filter };
  };
}

function checkModifiers(
  { name, distinct, over, ignoreNulls }: Ast.Call,
  isAggregate: boolean,
  filter: Expr | undefined,
): void {
  const declaration = findFunction(name);
  if (!declaration) return;
  const unsupported = (syntax: string): Error =>
    sqlError('INVALID_SQL_SYNTAX.FUNCTION_WITH_UNSUPPORTED_SYNTAX', `${name} does not take ${syntax}.`);
  if (!isAggregate && (distinct || filter)) throw unsupported(distinct ? 'DISTINCT' : 'FILTER');
  if (ignoreNulls && !(declaration.kind === 'window' && declaration.canIgnoreNulls)) throw unsupported('IGNORE NULLS');
  if (filter && filter.type.kind !== 'boolean')
    throw sqlError('INVALID_AGGREGATE_FILTER.NOT_BOOLEAN', 'A FILTER must be a BOOLEAN.');
  if (!over) return;
  if (!isAggregate && declaration.kind !== 'window')
    throw sqlError(
      'UNSUPPORTED_EXPR_FOR_WINDOW',
      `${name} is not an aggregate or window function, so it takes no OVER.`,
    );
  if (distinct) throw sqlError('DISTINCT_WINDOW_FUNCTION_UNSUPPORTED', 'A window function cannot take DISTINCT.');
  if (filter) throw sqlError('UNSUPPORTED_EXPR_FOR_WINDOW', 'A window function cannot take a FILTER.');
}
