/**
 * Applies a function's declaration to arguments that are resolved already: checks their number, folds those that must
 * be constants, and casts them to the signature. Rewrites of functions, and the analyzer's own calls, come through
 * here too.
 */

import { type Span, sqlError, withSpan } from '../../../core/errors.js';
import { checkNotRefused } from '../../../core/settings.js';
import { containsType, type DataType, isDatetime, isNested } from '../../../core/types.js';
import { evaluateConstant } from '../../../expressions/evaluator.js';
import type { Literal } from '../../../expressions/expression.js';
import {
  argumentsOf,
  castTo,
  charLengthsOf,
  type Expr,
  isConstant,
  isVolatile,
  literal,
} from '../../../expressions/expression.js';
import { checkCast } from '../../../functions/cast/rules.js';
import type {
  AggregateFunction,
  CallSite,
  Clauses,
  FunctionDeclaration,
  Generation,
  GroupingFunction,
  Mode,
  Rewriter,
  RowFunction,
  WindowFunction,
} from '../../../functions/declaration.js';
import { arityOf } from '../../../functions/parameters.js';
import { checkArity, findFunction, lookUpFunction } from '../../../functions/registry.js';
import { inDialect, parseSchema, wholeText } from '../../../parser/parse.js';
import { checkExpressionLimits } from '../../analysis-budget.js';
import { newId } from '../../plan.js';
import type { Context } from '../context.js';
import { withCharPadding } from './char-padding.js';
import { specialDatetime } from './datetime-literals.js';
import { writtenKey } from './volatile-calls.js';

/** Makes the node of an aggregate or window function, with the clauses that were written around it. */
export type CallWrapper = (
  declaration: AggregateFunction | GroupingFunction | WindowFunction,
  call: Pick<Extract<Expr, { kind: 'Call' }>, 'name' | 'args' | 'type' | 'mode' | 'span'>,
) => Expr;

const plainAggregate: CallWrapper = (_, call) => ({ kind: 'Aggregate', distinct: false, ...call });

export function explicitCast(
  input: Expr,
  type: DataType,
  context: Context,
  span: Span | undefined,
  mode: Mode = context.mode,
): Expr {
  withSpan(span, () => checkCast(input.type, type, mode));
  if (isNested(input.type) && containsType(type, ({ kind }) => kind === 'string'))
    checkNotRefused(context.settings, 'nested cast to string');
  // A cast of a CHAR column stays even to STRING, since its result is not CHAR.
  if (charLengthsOf(input)) return { kind: 'Cast', input, type, mode, span };
  if (input.kind !== 'Literal') return checkExpressionLimits(castTo(input, type, mode, span));
  const special =
    typeof input.constant === 'string' && isDatetime(type) ? specialDatetime(input.constant, type, context) : undefined;
  // Even to its own type the cast stays, because beside a decimal a literal is typed by its digits and a cast is not.
  return special === undefined ? { kind: 'Cast', input, type, mode, span } : literal(type, special);
}

function foldConstantArguments(declaration: FunctionDeclaration, args: readonly Expr[], context: Context): Expr[] {
  return args.map((arg, index) => {
    const isWanted = declaration.foldedArguments?.includes(index) && isConstant(arg) && !isVolatile(arg);
    if (!isWanted && !declaration.constantArguments?.includes(index)) return arg;
    if (!isConstant(arg))
      throw sqlError(
        'DATATYPE_MISMATCH.NON_FOLDABLE_INPUT',
        `Argument ${index + 1} of ${declaration.name} must be a constant.`,
      );
    return literal(arg.type, evaluateConstant(arg, context.zone));
  });
}

/**
 * The clauses around a call. `failure` is the mode that decides between an error and NULL, if it is not the session's.
 */
export type CallOptions = Readonly<{ wrap?: CallWrapper; clauses?: Clauses; failure?: Mode }>;

function rewriter(context: Context, span: Span | undefined, { wrap, failure }: CallOptions): Rewriter {
  // A function sees only the types of its terms, and hands back the very objects that it was given.
  return {
    now: context.now,
    settings: context.settings,
    database: context.database,
    call: (name, ...args) => resolveCall(name, args as Expr[], context, span, { wrap, failure }),
    callIn: (mode, name, ...args) => resolveCall(name, args as Expr[], context, span, { wrap, failure: mode }),
    cast: (term, type, mode) => explicitCast(term as Expr, type, context, span, mode),
    literal,
    isSame: (left, right) => writtenKey(left as Expr) === writtenKey(right as Expr),
    timestampType: context.timestampType,
    parseSchema: (text) => parseSchema(inDialect(wholeText(text), context.settings), context.timestampType),
  };
}

/** The literals for the arguments that a call with so many leaves out. */
export function defaultArguments(declaration: FunctionDeclaration, count: number): Literal[] {
  const { defaults = [] } = declaration;
  const [, max] = arityOf(declaration);
  return count >= max
    ? []
    : defaults.slice(Math.max(0, count - max + defaults.length)).map(({ type, constant }) => literal(type, constant));
}

/** The words by which a setting that tsql cannot follow may refuse this call. See core/unfollowed-settings.ts. */
function triggersOfCall(name: string, args: readonly Expr[]): string[] {
  return [name, `${name}(${args[0]?.type.kind ?? ''})`, ...args.map(({ type }) => `${type.kind} argument`)];
}

function prepareArguments(
  declaration: FunctionDeclaration,
  given: readonly Expr[],
  context: Context,
): [Expr[], CallSite] {
  checkArity(declaration, given.length);
  checkNotRefused(context.settings, () => triggersOfCall(declaration.name, given));
  const args = foldConstantArguments(declaration, [...given, ...defaultArguments(declaration, given.length)], context);
  return [
    args,
    {
      name: declaration.name.replace(/^(?:numeric|interval) /, ''),
      args: argumentsOf(args),
      mode: context.mode,
      settings: context.settings,
    },
  ];
}

export function expandGenerator(
  declaration: RowFunction,
  given: readonly Expr[],
  context: Context,
  span: Span | undefined,
): Generation {
  return withSpan(span, () =>
    declaration.expand(rewriter(context, span, {}), ...prepareArguments(declaration, given, context)),
  );
}

/** Finds a function, checks its arguments and casts them to its signature. */
export function resolveCall(
  name: string,
  given: readonly Expr[],
  context: Context,
  span?: Span,
  options: CallOptions = {},
): Expr {
  try {
    return resolveAsGiven(name, given, context, span, options);
  } catch (error) {
    // If the call fails for want of a constant, such as a schema, a volatile argument is evaluated once and it is tried again.
    const isFoldable = (arg: Expr, index: number): boolean =>
      findFunction(name)?.foldedArguments?.includes(index) === true && isConstant(arg) && isVolatile(arg);
    if (!given.some(isFoldable)) throw error;
    const folded = given.map((arg, index) =>
      isFoldable(arg, index) ? literal(arg.type, evaluateConstant(arg, context.zone)) : arg,
    );
    return resolveAsGiven(name, folded, context, span, options);
  }
}

function resolveAsGiven(
  name: string,
  given: readonly Expr[],
  context: Context,
  span: Span | undefined,
  options: CallOptions,
): Expr {
  const { wrap = plainAggregate, clauses = { distinct: false }, failure: mode = context.mode } = options;
  return withSpan(span, () => {
    const declaration = lookUpFunction(name);
    const [args, site] = prepareArguments(declaration, withCharPadding(declaration.name, given, context), context);
    if (declaration.kind === 'rewritten')
      return declaration.rewrite(rewriter(context, span, options), args, { ...site, ...clauses }) as Expr;
    if (declaration.kind === 'generator')
      throw sqlError(
        'UNSUPPORTED_GENERATOR.NESTED_IN_EXPRESSIONS',
        `${name} gives rows, so it must be a whole item of the SELECT list, or follow FROM or LATERAL VIEW.`,
      );
    const signature = declaration.resolve(site);
    const cast = args.map((arg, index) => castTo(arg, signature.args[index], context.mode, span));
    const folded = foldConstantArguments(declaration, cast, context);
    // The type of the result may depend on the value of a constant, which its cast may have changed.
    const isRecast = declaration.constantArguments?.some((index) => cast[index] !== args[index]);
    const call = {
      name: declaration.name,
      args: folded,
      type: (isRecast ? declaration.resolve({ ...site, args: argumentsOf(folded) }) : signature).returns,
      mode,
      span,
    };
    if (declaration.kind !== 'scalar') return checkExpressionLimits(wrap(declaration, call));
    return checkExpressionLimits({
      kind: 'Call',
      ...call,
      ...(declaration.isNondeterministic && { instance: newId() }),
      ...(declaration.policySetting && { policy: String(context.settings[declaration.policySetting]) }),
    });
  });
}
