/**
 * Compiles an expression tree into one JavaScript loop over a batch, so that no intermediate value is stored.
 *
 * Each node becomes an `Operand`: source text for its value and for whether it is NULL. A function either writes its
 * own code through an `Emitter`, or is a plain function that the loop calls. Literals and functions are passed in as
 * bound values, so no user's text becomes code. A loop is specialized on the shape of its input, and `evaluator.ts`
 * caches one for each shape.
 */

import { valueAt } from '../columnar/value-at.js';
import { type Column, layoutOf, wideAt } from '../columnar/vector.js';
import type { VectorBuilder } from '../columnar/vector-builder.js';
import { internalError, locate, type Span } from '../core/errors.js';
import { MAX_NARROW } from '../core/exact.js';
import { CodeWriter, unrolledLoop } from '../core/generated-code.js';
import type { TimeZone } from '../core/time-zone.js';
import type { DataType } from '../core/types.js';
import { decodeUtf8, encodeUtf8 } from '../core/utf8.js';
import type { Value } from '../core/values.js';
import { ofAllArguments } from '../functions/bodies.js';
import { implementCast } from '../functions/cast/cast.js';
import type { Emitter, Implementation, Operand } from '../functions/declaration.js';
import { requireFunction } from '../functions/registry.js';
import type { LambdaExpr } from './expression.js';
import {
  type Attribute,
  argumentsOf,
  type Call,
  type Cast,
  type Expr,
  instancesIn,
  isInstance,
  type Literal,
  operandsOf,
  positionsById,
} from './expression.js';

/** Appends the expression's value for each of `count` rows. */
export type ValueLoop = (columns: readonly Column[], count: number, results: VectorBuilder) => void;
/** Lists the rows for which the expression is true, and returns their number. */
export type FilterLoop = (columns: readonly Column[], count: number, selected: Int32Array) => number;

/** What a loop is specialized on besides types: whether each input has indices, NULLs and values beyond 2^53. */
export function shapeOf(columns: readonly Column[]): string {
  let shape = '';
  for (const { indices, vector } of columns)
    shape += (indices ? 1 : 0) + (vector.validity ? 2 : 0) + (vector.wide ? 4 : 0);
  return shape;
}

/** By volatile call's instance, the values computed so far for the batch's rows. A projection's expressions share these. */
export type InstanceValues = ReadonlyMap<number, (Value | undefined)[]>;

/** What all the loops of one expression share. `bodies` keeps each volatile call's state, such as `rand`'s generator. */
export type Compilation = Readonly<{
  expr: Expr;
  inputs: readonly Attribute[];
  zone: TimeZone;
  bodies: Map<number, Implementation>;
  shared?: InstanceValues;
}>;

/** In characters. A longer loop body gains little from unrolling, and V8 would stop inlining its calls. */
const MAX_UNROLLED_LENGTH = 900;
/** V8 cannot parse a call with more arguments. */
const MAX_WRITTEN_ARGUMENTS = 65_000;

class LoopWriter {
  readonly code = new CodeWriter();
  /** The position in the query of each call. The loop keeps the running call's index in `site`, to locate an error. */
  private readonly spans: (Span | undefined)[] = [undefined];
  /** Names the functions called, so that loops with equal text but other callees are optimized apart. */
  private variant = '';

  /** The generated names that hold lambdas' parameters, by id, and the values of volatile calls, by instance. */
  private variables = new Map<number, string>();
  private memos = new Map<number, string>();

  constructor(
    private readonly compilation: Compilation,
    private readonly columns: readonly Column[],
    private readonly isForManyRows: boolean,
  ) {}

  /** Writes the whole expression or a lambda's body. Each volatile call in it runs at most once each time that it does. */
  root(expr: Expr, shared?: InstanceValues): Operand {
    const { code, memos: outer } = this;
    const memoOf = (instance: number): string =>
      shared?.has(instance) ? `${code.bind(shared.get(instance))}[row]` : code.variable('undefined');
    this.memos = new Map(instancesIn(expr).map((instance) => [instance, memoOf(instance)]));
    const result = this.operand(expr);
    this.memos = outer;
    return result;
  }

  private operand(expr: Expr): Operand {
    const { zone } = this.compilation;
    switch (expr.kind) {
      case 'Variable': {
        const value = this.variables.get(expr.id) as string;
        return { value, isNull: `(${value} === null)` };
      }
      case 'Lambda':
        return this.lambda(expr);
      case 'Column':
        return this.column(expr);
      case 'Literal':
        return this.literal(expr);
      case 'Cast':
        return this.apply(expr, implementCast({ from: expr.input.type, to: expr.type, mode: expr.mode, zone }));
      case 'Call': {
        const { name, mode, policy } = expr;
        const call = { name, args: argumentsOf(expr.args), mode, returns: expr.type, zone, policy };
        const types = expr.args.map(({ type }) => type);
        const implement = (): Implementation =>
          expr.user
            ? ofAllArguments(types.length, expr.user.bodyFor(types, zone))
            : requireFunction('scalar', expr.name).implement(call);
        return isInstance(expr) ? this.instance(expr, expr.instance, implement) : this.apply(expr, implement());
      }
      default:
        throw internalError(`A node of the kind ${expr.kind} was left inside a scalar expression.`);
    }
  }

  private lambda({ parameters, body, runsOnce }: LambdaExpr): Operand {
    const { code, variables: outer } = this;
    const [value, ...names] = [code.newName(), ...parameters.map(() => code.newName())];
    this.variables = new Map([...outer, ...parameters.map(({ id }, index) => [id, names[index]] as const)]);
    code.line(`const ${value} = (${names.join(', ')}) => {`);
    const result = runsOnce ? this.operand(body) : this.root(body);
    code.line(`return ${result.isNull} ? null : ${result.value}; };`);
    this.variables = outer;
    return { value, isNull: 'false' };
  }

  private instance(expr: Call, instance: number, implement: () => Implementation): Operand {
    const { bodies } = this.compilation;
    const body = bodies.get(instance) ?? implement();
    bodies.set(instance, body);
    const memo = this.memos.get(instance) as string;
    this.code.line(`if (${memo} === undefined) {`);
    const { isNull, value } = this.apply(expr, body);
    this.code.line(`${memo} = ${isNull} ? null : ${value}; }`);
    return { value: memo, isNull: `(${memo} === null)` };
  }

  /** Wraps what has been written for one row in the loop over all of them. */
  finish<T>(output: string, before: string, after: string): T {
    const fail = this.code.bind((error: unknown, site: number) => locate(error, this.spans[site]));
    const inputs = this.compilation.inputs.map(
      (_, n) =>
        `const indices${n} = columns[${n}].indices, vector${n} = columns[${n}].vector;
         const { validity: validity${n}, ints: ints${n}, doubles: doubles${n}, offsets: offsets${n}, bytes: bytes${n} } = vector${n};`,
    );
    const step = this.code.takeLines();
    const loop =
      this.isForManyRows && step.length <= MAX_UNROLLED_LENGTH
        ? unrolledLoop('0', 'count', step)
        : `for (let row = 0; row < count; row++) { ${step} }`;
    this.code.line(`try { ${loop} } catch (error) { throw ${fail}(error, site); } ${after}`);
    return this.code.compile(
      `columns, count, ${output}`,
      `${inputs.join('\n')}\n${before}\nlet site = 0;`,
      this.variant,
    );
  }

  private column({ id, type }: Attribute): Operand {
    const { code } = this;
    const n = positionsById(this.compilation.inputs).get(id) as number;
    const { indices, vector } = this.columns[n];
    const at = indices ? code.variable(`indices${n}[row]`) : 'row';
    const isNull = vector.validity ? code.variable(`(validity${n}[${at} >> 3] & (1 << (${at} & 7))) === 0`) : 'false';
    switch (layoutOf(type)) {
      case 'int32':
        return { isNull, value: code.variable(`ints${n}[${at}]${type.kind === 'boolean' ? ' !== 0' : ''}`) };
      case 'float64':
      case 'exact': {
        const value = code.variable(`doubles${n}[${at}]`);
        if (vector.wide)
          code.line(`if (Math.abs(${value}) > ${MAX_NARROW}) ${value} = ${code.bind(wideAt)}(vector${n}.wide, ${at});`);
        return { isNull, value };
      }
      default: {
        // These values are not put in a variable, so they are decoded only if a function reads them.
        if (type.kind !== 'string')
          return { isNull, value: `${code.bind(valueAt)}(${code.bind(type)}, vector${n}, ${at})` };
        const bytes = `bytes${n}, offsets${n}[${at}], offsets${n}[${at} + 1]`;
        return { isNull, bytes, value: `${code.bind(decodeUtf8)}(${bytes})` };
      }
    }
  }

  private literal({ type, constant }: Literal): Operand {
    if (constant === null) return { isNull: 'true', value: this.code.variable(placeholder(type)) };
    const operand = { isNull: 'false', value: this.code.bind(constant) };
    if (typeof constant !== 'string') return operand;
    const bytes = this.code.bind(encodeUtf8(constant));
    return { ...operand, bytes: `${bytes}, 0, ${bytes}.length` };
  }

  /** Writes a call as a labelled block. Its result starts as NULL, and the body sets it and breaks out, or only breaks. */
  private apply(expr: Call | Cast, implementation: Implementation): Operand {
    const { code } = this;
    const operands = operandsOf(expr);
    const [value, isNull, label] = [code.variable(placeholder(expr.type)), code.variable('true'), code.newName()];
    const site = this.spans.push(expr.span) - 1;
    this.variant += `${expr.kind === 'Call' ? expr.name : expr.input.type.kind} ${expr.type.kind};`;
    const give = (result: string): string =>
      `{ site = ${site}; ${value} = ${result}; ${isNull} = false; break ${label}; }`;
    const emitter: Emitter = {
      code,
      argument: (index) => this.operand(operands[index]),
      strictArguments: () =>
        operands.map((each) => {
          const operand = this.operand(each);
          if (operand.isNull !== 'false') code.line(`if (${operand.isNull}) break ${label};`);
          return operand;
        }),
      give,
      giveNullable: (result) =>
        `{ site = ${site}; const result = ${result}; if (result === null) break ${label}; ${give('result')} }`,
    };
    code.line(`${label}: {`);
    if (typeof implementation === 'function') {
      const args = emitter.strictArguments().map((operand) => operand.value);
      const list = args.length > MAX_WRITTEN_ARGUMENTS ? `...[${args}]` : args.join(', ');
      code.line(emitter.giveNullable(`${code.bind(implementation)}(${list})`));
    } else implementation.generate(emitter);
    code.line('}');
    return { value, isNull };
  }
}

/** A value of the same JavaScript kind as the type's own, so that V8 keeps numbers unboxed. */
function placeholder(type: DataType): string {
  if (type.kind === 'boolean') return 'false';
  return ['int32', 'float64', 'exact'].includes(layoutOf(type)) ? '0' : "''";
}

/** `columns` holds the values of `inputs`. The loop serves any columns of the same shape. */
export function compileValues(compilation: Compilation, columns: readonly Column[], isForManyRows: boolean): ValueLoop {
  const { expr } = compilation;
  const writer = new LoopWriter(compilation, columns, isForManyRows);
  const { value, isNull } = writer.root(expr, compilation.shared);
  const layout = layoutOf(expr.type);
  if (layout !== 'int32' && layout !== 'float64' && layout !== 'exact') {
    writer.code.line(`if (${isNull}) results.appendNull(); else results.appendValue(${value});`);
    return writer.finish('results', 'results.reserve(count);', '');
  }
  const store = `values[first + row] = ${value}${expr.type.kind === 'boolean' ? ' ? 1 : 0' : ''};`;
  const wide =
    layout === 'exact' ? `if (typeof ${value} !== 'number') results.setWide(first + row, ${value}); else` : '';
  writer.code.line(`if (${isNull}) results.setNull(first + row); else ${wide} ${store}`);
  return writer.finish(
    'results',
    `const first = results.extend(count), values = results.${layout === 'int32' ? 'ints' : 'doubles'};`,
    '',
  );
}

export function compileFilter(
  compilation: Compilation,
  columns: readonly Column[],
  isForManyRows: boolean,
): FilterLoop {
  const writer = new LoopWriter(compilation, columns, isForManyRows);
  const { value, isNull } = writer.root(compilation.expr);
  writer.code.line(`selected[selectedCount] = row; selectedCount = (selectedCount + (!${isNull} && ${value})) | 0;`);
  return writer.finish('selected', 'let selectedCount = 0;', 'return selectedCount;');
}
