/** A stream is a stage under construction: pipelines that have their sources and some operators, but no sink yet. */

import type { DataType } from '../../core/types.js';
import { type Attribute, type Expr, isDeterministic, keyOf } from '../../expressions/expression.js';
import { newAttribute } from '../plan.js';
import type { Operator, Pipeline, Source } from './stages.js';

/** There are several pipelines after a UNION. All of them give the same columns. */
export type Stream = Readonly<{
  pipelines: readonly Pipeline[];
  schema: readonly Attribute[];
  isOrdered: boolean;
  /** Whether an operator keeps state from row to row, as `rand` does, so that one thread must see the rows in order. */
  isSequential?: boolean;
}>;

export function streamFrom(source: Source, schema: readonly Attribute[], isOrdered = false): Stream {
  return { pipelines: [{ source, operators: [] }], schema, isOrdered };
}

export function withOperator(stream: Stream, operator: Operator, schema: readonly Attribute[]): Stream {
  const exprs = operator.kind === 'filter' ? operator.conjuncts : operator.kind === 'project' ? operator.exprs : [];
  return {
    ...stream,
    isSequential: stream.isSequential || !exprs.every(isDeterministic),
    schema,
    pipelines: stream.pipelines.map(({ source, operators }) => ({ source, operators: [...operators, operator] })),
  };
}

/** A stream whose columns are the values of `exprs`, known from there on as `schema`. */
export function withProjection(stream: Stream, exprs: readonly Expr[], schema: readonly Attribute[]): Stream {
  const isUnchanged =
    exprs.length === stream.schema.length &&
    exprs.every((expr, index) => expr.kind === 'Column' && expr.id === stream.schema[index].id);
  return isUnchanged
    ? { ...stream, schema }
    : withOperator(stream, { kind: 'project', schema: stream.schema, exprs }, schema);
}

/** A stream of just these of its columns, in this order. */
export function withOnlyColumns(stream: Stream, columns: readonly Attribute[]): Stream {
  return withProjection(stream, columns, columns);
}

export function typesIn(schema: readonly Attribute[]): DataType[] {
  return schema.map((attribute) => attribute.type);
}

/**
 * Collects the expressions that an operator needs as input columns, so that one projection computes each distinct one
 * once.
 */
export class InputColumns {
  private readonly exprs: Expr[];
  private readonly positions: Map<string, number>;

  /** `passed` are the first columns. */
  constructor(
    private readonly stream: Stream,
    passed: readonly Attribute[] = stream.schema,
  ) {
    this.exprs = [...passed];
    this.positions = new Map(passed.map((attribute, position) => [keyOf(attribute), position]));
  }

  positionOf(expr: Expr): number {
    const position = this.positions.get(keyOf(expr)) ?? this.exprs.push(expr) - 1;
    this.positions.set(keyOf(expr), position);
    return position;
  }

  /** The stream with those columns computed. Call it after the last `positionOf`. */
  finish(): Stream {
    return withProjection(
      this.stream,
      this.exprs,
      this.exprs.map((expr) => (expr.kind === 'Column' ? expr : newAttribute('', expr.type))),
    );
  }
}
