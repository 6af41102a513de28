/** What a function's declaration holds. Type checking, execution, constant folding and its tests all come from it. */

import type { Allocator } from '../columnar/memory.js';
import type { Direction } from '../columnar/row-order.js';
import type { Column } from '../columnar/vector.js';
import type { VectorBuilder } from '../columnar/vector-builder.js';
import type { CodeWriter } from '../core/generated-code.js';
import type { Settings } from '../core/settings.js';
import type { TimeZone } from '../core/time-zone.js';
import type { DataType } from '../core/types.js';
import type { Value } from '../core/values.js';

/** What overflow and malformed input give: an error, Spark 3's wrapped or NULL result, or always NULL. */
export type Mode = 'ansi' | 'legacy' | 'try';

/** `constant` is present when the argument is a literal. A lambda has the type of its body. */
export type Argument = Readonly<{ type: DataType; constant?: Value }>;

/** `settings` is present while the call is being resolved. */
export type CallSite = Readonly<{ name: string; args: readonly Argument[]; mode: Mode; settings?: Settings }>;

/** The types that the arguments are cast to, and that of the result. */
export type Signature = Readonly<{ args: readonly DataType[]; returns: DataType }>;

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

/** Where a function writes its part of a row's code. Reaching the end of that part gives NULL. */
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

/** A function's one body. It is called with no NULL argument, and the `never` lets it name its arguments' types. */
export type Body = (...args: never[]) => Value;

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
  /** Positions of arguments that must be constant. They arrive as literals. */
  readonly constantArguments?: readonly number[];
  /** Positions of arguments that arrive as literals if they are constant, and need not be. */
  readonly foldedArguments?: readonly number[];
  /** The values of the last arguments, where a call leaves them out. */
  readonly defaults?: readonly Required<Argument>[];
  /** If present, each argument arrives after a literal with its column's name, or with this name if it has none. */
  readonly unnamedField?: (position: number) => string;
  /** Spark's name for a column that holds the call, where that is not `name(a, b)`. */
  readonly display?: (args: readonly string[], name: string, call: WrittenCall) => string;
}

/** What a column's name may depend on besides the text of the arguments. `withinGroup` has each key's text. */
export type WrittenCall = Readonly<{
  types: readonly DataType[];
  returns?: DataType;
  distinct?: boolean;
  ignoreNulls?: boolean;
  withinGroup?: readonly (Direction & Readonly<{ text: string }>)[];
}>;

/** A body gets a lambda as a JavaScript function, which takes and gives NULLs too. */
export type Lambda = (...args: Value[]) => Value;

export interface Lambdas {
  readonly positions: readonly number[];
  /**
   * The types of the parameters of the lambda at `position`, which was written with `count` of them. In `site`, the
   * lambdas from that position on are still VOID.
   */
  readonly parameters: (site: CallSite, position: number, count: number) => readonly DataType[];
}

export interface ScalarFunction extends Declaration {
  readonly kind: 'scalar';
  readonly resolve: Resolver;
  readonly implement: (call: TypedCall) => Implementation;
  readonly lambdas?: Lambdas;
  /** A setting that the body depends on. Its value is kept in the call, and so reaches workers and constant folding. */
  readonly policySetting?: 'legacySizeOfNull' | 'mapKeyDedupPolicy' | 'timeParserPolicy';
  /** Such a call is never folded, remembered, copied or moved. */
  readonly isNondeterministic?: boolean;
  /** Lets the optimizer show the call rows that the query as written would have kept from it. */
  readonly cannotFail?: boolean | ((call: CallSite & Readonly<{ returns: DataType }>) => boolean);
}

/** An expression under construction. */
export type Term = Argument;

export interface Rewriter {
  /** When the query began, in microseconds. */
  readonly now: number;
  readonly settings: Settings;
  readonly database: string;
  /** What the word TIMESTAMP means here. Inside a view, that may not be what `settings` says. */
  readonly timestampType: DataType;
  /** An aggregate called here takes on the DISTINCT, FILTER and OVER of the call that is being rewritten. */
  call(name: string, ...args: Term[]): Term;
  /** As `call`, but failing as `mode` says. The arguments are still cast as the session says. */
  callIn(mode: Mode, name: string, ...args: Term[]): Term;
  cast(term: Term, type: DataType, mode?: Mode): Term;
  literal(type: DataType, value: Value): Term;
  /** Whether two terms compute the same. */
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

export type Clauses = Readonly<{
  distinct: boolean;
  /** Absent if neither IGNORE NULLS nor RESPECT NULLS was written. */
  ignoreNulls?: boolean;
  withinGroup?: readonly (Direction & Readonly<{ term: Term }>)[];
  /** Present under OVER. */
  over?: Readonly<{ isOrdered: boolean; isWholePartition: boolean }>;
}>;

/** An ARRAY or MAP whose every element becomes a row. */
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

/** A function that gives rows. It may stand in a SELECT list, after LATERAL VIEW, or as a table. */
export interface RowFunction extends Declaration {
  readonly kind: 'generator';
  readonly expand: (make: Rewriter, args: readonly Term[], site: CallSite) => Generation;
}

/** One aggregate's state for many groups, in columns. `groups[row]` is the group of each row from `start` to `end`. */
export interface Accumulator {
  /** Makes room for this many groups. New ones are empty. */
  resize(groupCount: number): void;
  update(groups: Int32Array, args: readonly Column[], start: number, end: number): void;
  /** Takes in what `states` gave, perhaps on another thread. */
  merge(groups: Int32Array, states: readonly Column[], start: number, end: number): void;
  /** Makes an empty group equal to another. */
  copy(from: number, to: number): void;
  states(groupCount: number): Column[];
  finish(groupCount: number): Column;
}

export interface AggregateFunction extends Declaration {
  readonly kind: 'aggregate';
  readonly resolve: Resolver;
  readonly stateTypes: (returns: DataType, args: readonly Argument[]) => DataType[];
  readonly accumulator: (call: TypedCall, allocator: Allocator) => Accumulator;
  /** Whether the result depends on the order of the rows, which are then given in order by one thread. */
  readonly isOrderSensitive?: boolean;
}

/** A question about the grouping set that a row of the result belongs to, which the planner answers. */
export interface GroupingFunction extends Declaration {
  readonly kind: 'grouping';
  readonly resolve: Resolver;
}

/**
 * A stretch of rows in window order. For each one, where its partition and its peers start and end; ends are exclusive.
 * Those rows may lie outside the stretch, and so be negative or beyond `count`.
 */
export interface WindowRows {
  readonly count: number;
  readonly partitionStart: Int32Array;
  readonly partitionEnd: Int32Array;
  readonly peerStart: Int32Array;
  readonly peerEnd: Int32Array;
}

export type WindowInput = Readonly<{
  rows: WindowRows;
  args: readonly Column[];
  ignoreNulls: boolean;
  allocator: Allocator;
  /** Each row's frame, as a range of rows. */
  frames(): Readonly<{ starts: Int32Array; ends: Int32Array; frameOf: Int32Array }>;
  /** The row that is `step` values of the first argument away, not counting NULLs, or NaN. */
  stepOverNulls(row: number, step: number): number;
  /** Appends the first argument at these rows, which may lie outside the stretch. Uses up `rows`. */
  appendValues(builder: VectorBuilder, rows: Int32Array): void;
}>;

/** A function of a row's place in its partition or frame. */
export interface WindowFunction extends Declaration {
  readonly kind: 'window';
  readonly resolve: Resolver;
  /** The frame that Spark shows in the column's name. Without it, the function takes a frame as an aggregate does. */
  readonly frameText?: (args: readonly string[]) => string;
  readonly canIgnoreNulls?: boolean;
  /** What it gives is called for each stretch in turn. */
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
