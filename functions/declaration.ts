/**
 * What a function's declaration holds. Type checking, execution, constant folding, the reference and a test for each
 * example all come from it.
 *
 * A declaration is of one of six kinds. A scalar, aggregate or window function has `resolve`, which the analyzer calls
 * to get the types of a call, and a factory that the executor calls to get the code for those types. A rewritten
 * function or a generator has no code of its own: the analyzer replaces it by calls of others. A grouping function is
 * answered by the planner.
 */

import type { Allocator } from '../columnar/memory.js';
import type { Direction } from '../columnar/row-order.js';
import type { Column } from '../columnar/vector.js';
import type { VectorBuilder } from '../columnar/vector-builder.js';
import type { CodeWriter } from '../core/generated-code.js';
import type { Settings } from '../core/settings.js';
import type { TimeZone } from '../core/time-zone.js';
import type { DataType } from '../core/types.js';
import type { Value } from '../core/values.js';

/**
 * What overflow and malformed input give. `ansi`: an error. `legacy`: a wrapped or NULL result, as in Spark with ANSI
 * mode off. `try`: always NULL.
 */
export type Mode = 'ansi' | 'legacy' | 'try';

/**
 * What a function knows of an argument before it runs. `constant` is present for a literal. A lambda has the type of
 * its body.
 */
export type Argument = Readonly<{ type: DataType; constant?: Value }>;

/** A call before its arguments are cast. `settings` is present only during analysis. */
export type CallSite = Readonly<{ name: string; args: readonly Argument[]; mode: Mode; settings?: Settings }>;

/** The types that the arguments are cast to, and that of the result. */
export type Signature = Readonly<{ args: readonly DataType[]; returns: DataType }>;

/** Picks the signature for a call, or throws if the function does not take arguments of those types. */
export type Resolver = (site: CallSite) => Signature;

/** A call whose arguments have the types of its signature. `policy` is the value of the function's `policySetting`. */
export type TypedCall = CallSite & Readonly<{ returns: DataType; zone: TimeZone; policy?: string }>;

/** A value in generated code. Each member is JavaScript text. */
export interface Operand {
  /** To be read only when `isNull` is false. */
  readonly value: string;
  readonly isNull: string;
  /** For a string that is still in its vector: the arguments `bytes, start, end`. */
  readonly bytes?: string;
}

/**
 * Writes one call's code into the loop that is generated for an expression. If that code ends without giving a result,
 * the call's result is NULL.
 */
export interface Emitter {
  readonly code: CodeWriter;
  /** Writes the code of an argument here, so an argument that is never reached is never evaluated. */
  argument(index: number): Operand;
  /** Writes the code of every argument, and gives NULL if any is NULL. */
  strictArguments(): Operand[];
  /** A statement that ends the call with a result that is not NULL. */
  give(value: string): string;
  /** Statements that end the call with a result that may be NULL. */
  giveNullable(value: string): string;
}

/**
 * Computes a function for one row. It is never called with a NULL argument: the result is then NULL. `never` lets each
 * body declare its own parameter types.
 */
export type Body = (...args: never[]) => Value;

/** A body for the generated loop to call, or a writer of code that goes in the loop itself. */
export type Implementation = Body | Readonly<{ generate(emitter: Emitter): void }>;

/** The names of a function's parameters. `name?` is optional, and `...name` stands for any number of arguments. */
export type ParameterList = readonly string[];

interface Declaration {
  readonly name: string;
  readonly aliases?: readonly string[];
  /** Decides how many arguments a call may have, and names them in the reference, the help and the TypeScript API. */
  readonly parameters: ParameterList;
  /** Shorter calls whose arguments mean something else, as in `log(expr)` beside `log(base, expr)`. */
  readonly otherForms?: readonly ParameterList[];
  /** Lets arguments be given as `name => value`. Spark allows that for few functions, whose names must then be its own. */
  readonly takesNamedArguments?: boolean;
  /** A sentence or two for users, with parameters in backticks. */
  readonly doc: string;
  /** SQL expressions, each with its result as `spark-sql` prints it. */
  readonly examples: Readonly<Record<string, string>>;
  /** Statements to run before the examples. */
  readonly exampleSetup?: readonly string[];
  /** Positions of arguments that must be constant. They are folded, and arrive as literals. */
  readonly constantArguments?: readonly number[];
  /** Positions of arguments that may vary, but are folded to literals if they are constant. */
  readonly foldedArguments?: readonly number[];
  /** The values of the last arguments, where a call leaves them out. */
  readonly defaults?: readonly Required<Argument>[];
  /**
   * For functions that make structs. Each argument then arrives after a literal with its field name: the name of its
   * column, or else the one that this gives.
   */
  readonly unnamedField?: (position: number) => string;
  /** Spark's name for a column that holds the call, where that is not `name(a, b)`. */
  readonly display?: (args: readonly string[], name: string, call: WrittenCall) => string;
}

/** What a column's default name may depend on besides the text of the arguments. */
export type WrittenCall = Readonly<{
  types: readonly DataType[];
  returns?: DataType;
  distinct?: boolean;
  ignoreNulls?: boolean;
  withinGroup?: readonly (Direction & Readonly<{ text: string }>)[];
}>;

/** A SQL lambda as a body receives it. Unlike a body, it takes NULL arguments. */
export type Lambda = (...args: Value[]) => Value;

/** Which arguments of a higher-order function are lambdas, and how their parameters are typed. */
export interface Lambdas {
  readonly positions: readonly number[];
  /**
   * The types of the parameters of the lambda at `position`, which was written with `count` of them. In `site`, the
   * lambdas from that position on are still VOID.
   */
  readonly parameters: (site: CallSite, position: number, count: number) => readonly DataType[];
}

/** A function that gives one value for each row. */
export interface ScalarFunction extends Declaration {
  readonly kind: 'scalar';
  readonly resolve: Resolver;
  /** Called once for each compiled call, so work that depends only on types and constants belongs here. */
  readonly implement: (call: TypedCall) => Implementation;
  readonly lambdas?: Lambdas;
  /** A setting that the body depends on. Its value is kept in the call, and so reaches workers and constant folding. */
  readonly policySetting?: 'legacySizeOfNull' | 'mapKeyDedupPolicy' | 'timeParserPolicy';
  /** Such a call is never folded, cached for equal arguments, duplicated or moved. */
  readonly isNondeterministic?: boolean;
  /**
   * Promises that a call raises no error, so that the optimizer may evaluate it on rows that the query as written would
   * have filtered out first.
   */
  readonly cannotFail?: boolean | ((call: CallSite & Readonly<{ returns: DataType }>) => boolean);
}

/** A resolved expression as a rewrite sees it: only its type, and its value if it is a literal. */
export type Term = Argument;

/** What the analyzer offers a rewritten function or a generator for building expressions. */
export interface Rewriter {
  /** When the query began, in microseconds. */
  readonly now: number;
  readonly settings: Settings;
  readonly database: string;
  /** What the word TIMESTAMP means here. Inside a view, that may not be what `settings` says. */
  readonly timestampType: DataType;
  /** Calls a function. An aggregate called here inherits the DISTINCT, FILTER and OVER of the call being rewritten. */
  call(name: string, ...args: Term[]): Term;
  /**
   * As `call`, but with this error mode in place of the session's. Implicit casts of the arguments keep the session's.
   */
  callIn(mode: Mode, name: string, ...args: Term[]): Term;
  cast(term: Term, type: DataType, mode?: Mode): Term;
  literal(type: DataType, value: Value): Term;
  /** Whether two terms are the same expression. */
  isSame(left: Term, right: Term): boolean;
  /** Reads a type, or a list of columns as a struct. */
  parseSchema(text: string): DataType;
}

/** A function that is defined by others, and so has no body of its own. */
export interface RewrittenFunction extends Declaration {
  readonly kind: 'rewritten';
  readonly isAggregate?: boolean;
  /** The clauses that may follow the arguments. Any other is an error. */
  readonly clauses?: readonly ('WITHIN GROUP' | 'IGNORE NULLS')[];
  readonly rewrite: (make: Rewriter, args: readonly Term[], site: CallSite & Clauses) => Term;
}

/** The clauses written in or after the call of an aggregate or window function. */
export type Clauses = Readonly<{
  distinct: boolean;
  /** Absent if neither IGNORE NULLS nor RESPECT NULLS was written. */
  ignoreNulls?: boolean;
  withinGroup?: readonly (Direction & Readonly<{ term: Term }>)[];
  /** Present under OVER. */
  over?: Readonly<{ isOrdered: boolean; isWholePartition: boolean }>;
}>;

/** What a generator expands to: an ARRAY or MAP, each element of which becomes a row. */
export type Generation = Readonly<{
  collection: Term;
  /** The names of the columns, without that of the position. */
  columns: readonly string[];
  /** Whether each field of an element is a column, as it always is for the entries of a map. */
  spreadsFields: boolean;
  hasPosition?: boolean;
  /** Whether a NULL or empty collection gives one row of NULLs. */
  isOuter?: boolean;
}>;

/** A generator: a function that gives rows. It may stand in a SELECT list, after LATERAL VIEW, or as a table. */
export interface RowFunction extends Declaration {
  readonly kind: 'generator';
  readonly expand: (make: Rewriter, args: readonly Term[], site: CallSite) => Generation;
}

/** One aggregate's state for many groups, in columns. `groups[row]` is the group of each row from `start` to `end`. */
export interface Accumulator {
  /** Makes room for this many groups. New ones are empty. */
  resize(groupCount: number): void;
  /** Adds input rows to their groups. */
  update(groups: Int32Array, args: readonly Column[], start: number, end: number): void;
  /** Merges partial states, which another accumulator's `states` gave, perhaps on another thread. */
  merge(groups: Int32Array, states: readonly Column[], start: number, end: number): void;
  /** Gives an empty group the state of another, so that a growing window frame can continue from the one before it. */
  copy(from: number, to: number): void;
  /** The partial states, with a row for each group and a column for each of `stateTypes`. */
  states(groupCount: number): Column[];
  /** The results, with a row for each group. */
  finish(groupCount: number): Column;
}

/** A function that gives one value for each group, or for each window frame. */
export interface AggregateFunction extends Declaration {
  readonly kind: 'aggregate';
  readonly resolve: Resolver;
  /** The types of the partial state, as which it is shuffled and spilled. */
  readonly stateTypes: (returns: DataType, args: readonly Argument[]) => DataType[];
  readonly accumulator: (call: TypedCall, allocator: Allocator) => Accumulator;
  /** Whether the result depends on the order of the rows, which are then given in order by one thread. */
  readonly isOrderSensitive?: boolean;
}

/** `grouping` or `grouping_id`. The planner computes them from the row's grouping set, so they have no body. */
export interface GroupingFunction extends Declaration {
  readonly kind: 'grouping';
  readonly resolve: Resolver;
}

/**
 * A range of consecutive rows in window order. For each row it has the bounds of its partition and of its peers, the
 * rows that tie with it. Ends are exclusive. Bounds are relative to the range, so they can be negative or beyond
 * `count`.
 */
export interface WindowRows {
  readonly count: number;
  readonly partitionStart: Int32Array;
  readonly partitionEnd: Int32Array;
  readonly peerStart: Int32Array;
  readonly peerEnd: Int32Array;
}

/** What a window function is given to compute its results for one range of rows. */
export type WindowInput = Readonly<{
  rows: WindowRows;
  args: readonly Column[];
  ignoreNulls: boolean;
  allocator: Allocator;
  /** The distinct window frames as ranges of rows, and for each row the index of its frame. */
  frames(): Readonly<{ starts: Int32Array; ends: Int32Array; frameOf: Int32Array }>;
  /** The row that is `step` values of the first argument away, not counting NULLs, or NaN. */
  stepOverNulls(row: number, step: number): number;
  /** Appends the first argument's values at these rows, which may lie outside the range. May overwrite `rows`. */
  appendValues(builder: VectorBuilder, rows: Int32Array): void;
}>;

/** A function of a row's position in its partition or window frame. */
export interface WindowFunction extends Declaration {
  readonly kind: 'window';
  readonly resolve: Resolver;
  /**
   * For a function with a fixed window frame: that frame, as Spark shows it in the column's name. Without this, the
   * function accepts any frame, as an aggregate does.
   */
  readonly frameText?: (args: readonly string[]) => string;
  readonly canIgnoreNulls?: boolean;
  /** Gives a function that is called for each range of rows in order, and may keep state between them. */
  readonly start: (call: TypedCall) => (input: WindowInput) => Column;
}

export type FunctionDeclaration =
  ScalarFunction | RewrittenFunction | RowFunction | AggregateFunction | GroupingFunction | WindowFunction;

/** Functions under the headings that they have in the reference. */
export type FunctionGroups = Readonly<Record<string, readonly FunctionDeclaration[]>>;

export function scalarFunction(declaration: Omit<ScalarFunction, 'kind'>): ScalarFunction {
  return { kind: 'scalar', ...declaration };
}

export function rewrittenFunction(declaration: Omit<RewrittenFunction, 'kind'>): RewrittenFunction {
  return { kind: 'rewritten', ...declaration };
}

export function generatorFunction(declaration: Omit<RowFunction, 'kind'>): RowFunction {
  return { kind: 'generator', ...declaration };
}

export function aggregateFunction(declaration: Omit<AggregateFunction, 'kind'>): AggregateFunction {
  return { kind: 'aggregate', ...declaration };
}

export function windowFunction(declaration: Omit<WindowFunction, 'kind'>): WindowFunction {
  return { kind: 'window', ...declaration };
}
