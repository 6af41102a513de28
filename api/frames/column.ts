/**
 * A Column wraps a node of the unresolved plan. It belongs to no engine, and nothing in it is looked up until it is
 * used in a DataFrame.
 */

import { invalidArgument, sqlError } from '../../core/errors.js';
import { BARE_TIMESTAMP } from '../../core/timestamp-type.js';
import type { WindowSpec as AstWindow } from '../../parser/ast.js';
import {
  call,
  type Expression,
  FALSE_EXPRESSION,
  type LiteralNode,
  type SelectItem,
  type SortItem,
} from '../../parser/ast.js';
import { parseColumnName } from '../../parser/column-name.js';
import { expressionSql } from '../../parser/printer/queries.js';
import { literalOf, type Parameter } from '../../session/parameters.js';
import { refuseExtraArguments } from '../arguments.js';
import { type TypeLike, typeOfDeclared } from '../data/schema-types.js';
import { checkedText } from '../options.js';

/** What stands for a constant. */
export type Constant = Parameter;
/** Beside an operator, a string is a constant. */
export type ColumnOrConstant = Column | Constant;
/** Where a column is expected, a string is its name. */
export type ColumnOrName = Column | string;

/** @internal */
export type ColumnParts = SelectItem & Readonly<{ direction?: Omit<SortItem, 'expression'> }>;

/** @internal */
export function literalNode(value: unknown): LiteralNode {
  const { type, constant } = literalOf(value, 'a constant');
  return { kind: 'Literal', type, value: constant };
}

/** @internal */
export function columnOf(expression: Expression): Column {
  return new Column({ expression });
}

/** @internal */
export function columnNamed(name: string, planId?: number): Column {
  const parts = parseColumnName(checkedText(name, "A column's name"));
  if (name === '*') return columnOf({ kind: 'Star', qualifier: [], planId });
  return columnOf(
    name.endsWith('.*') ? { kind: 'Star', qualifier: parts.slice(0, -1) } : { kind: 'Name', parts, planId },
  );
}

/** @internal */
export function partsOfColumn(column: ColumnOrName): ColumnParts {
  if (typeof column !== 'string' && !(column instanceof Column))
    throw invalidArgument(
      `A Column or a column's name is needed, not ${String(column)}. Compare with methods such as col('a').gt(1), and use lit() for a constant.`,
    );
  return (typeof column === 'string' ? columnNamed(column) : column).parts;
}

/** @internal */
export function operandOf(value: ColumnOrConstant): Expression {
  if (!(value instanceof Column)) return literalNode(value);
  if (value.parts.direction) throw invalidArgument('asc and desc belong only in orderBy.');
  return value.parts.expression;
}

/** @internal */
export function sortItemOf(column: ColumnOrName): SortItem {
  const { expression, direction = { descending: false, nullsFirst: true } } = partsOfColumn(column);
  return { expression, ...direction };
}

/** An expression. Its operators are methods, since JavaScript's own cannot be given another meaning. */
export class Column {
  /** @internal */
  readonly parts: ColumnParts;

  /** @internal */
  constructor(parts: ColumnParts) {
    this.parts = parts;
  }

  /** `this + other`. */
  plus(other: ColumnOrConstant): Column {
    return this.#call('+', other);
  }

  /** `this - other`. */
  minus(other: ColumnOrConstant): Column {
    return this.#call('-', other);
  }

  /** `this * other`. */
  multiply(other: ColumnOrConstant): Column {
    return this.#call('*', other);
  }

  /** `this / other`. Whole numbers give a DOUBLE. */
  divide(other: ColumnOrConstant): Column {
    return this.#call('/', other);
  }

  /** `this % other`, which has the sign of `this`. */
  mod(other: ColumnOrConstant): Column {
    return this.#call('%', other);
  }

  /** `-this`. */
  negate(): Column {
    return this.#call('negative');
  }

  /** `this = other`. NULL if either is NULL. */
  eq(other: ColumnOrConstant): Column {
    return this.#call('=', other);
  }

  /** `this != other`. */
  ne(other: ColumnOrConstant): Column {
    return this.eq(other).not();
  }

  /** `this < other`. */
  lt(other: ColumnOrConstant): Column {
    return this.#call('<', other);
  }

  /** `this <= other`. */
  le(other: ColumnOrConstant): Column {
    return this.#call('<=', other);
  }

  /** `this > other`. */
  gt(other: ColumnOrConstant): Column {
    return this.#call('>', other);
  }

  /** `this >= other`. */
  ge(other: ColumnOrConstant): Column {
    return this.#call('>=', other);
  }

  /** `eq`, by its name in Spark's Java API. */
  equalTo(other: ColumnOrConstant): Column {
    return this.eq(other);
  }

  /** `ne`, by its name in Spark's Java API. */
  notEqual(other: ColumnOrConstant): Column {
    return this.ne(other);
  }

  /** `le`, by its name in Spark's Java API. */
  leq(other: ColumnOrConstant): Column {
    return this.le(other);
  }

  /** `ge`, by its name in Spark's Java API. */
  geq(other: ColumnOrConstant): Column {
    return this.ge(other);
  }

  /** `this <=> other`: as `eq`, but NULL equals NULL, and the result is never NULL. */
  eqNullSafe(other: ColumnOrConstant): Column {
    return this.#call('<=>', other);
  }

  /** `this AND other`. */
  and(other: ColumnOrConstant): Column {
    return this.#call('and', other);
  }

  /** `this OR other`. */
  or(other: ColumnOrConstant): Column {
    return this.#call('or', other);
  }

  /** `NOT this`. */
  not(): Column {
    return this.#call('not');
  }

  /** `this & other`. */
  bitwiseAND(other: ColumnOrConstant): Column {
    return this.#call('&', other);
  }

  /** `this | other`. */
  bitwiseOR(other: ColumnOrConstant): Column {
    return this.#call('|', other);
  }

  /** `this ^ other`. */
  bitwiseXOR(other: ColumnOrConstant): Column {
    return this.#call('^', other);
  }

  /** Whether the value is NULL. */
  isNull(): Column {
    return this.#call('isnull');
  }

  /** Whether the value is not NULL. */
  isNotNull(): Column {
    return this.#call('isnotnull');
  }

  /** Whether the value is NaN. */
  isNaN(): Column {
    return this.#call('isnan');
  }

  /** Whether the value is from `low` to `high`, both included. */
  between(low: ColumnOrConstant, high: ColumnOrConstant): Column {
    return this.ge(low).and(this.le(high));
  }

  /** Whether the value is one of these, given one by one or in an array. */
  isin(...values: (ColumnOrConstant | readonly ColumnOrConstant[])[]): Column {
    const items = (values.flat() as ColumnOrConstant[]).map(operandOf);
    return columnOf(items.length === 0 ? FALSE_EXPRESSION : call('in', [operandOf(this), ...items]));
  }

  /** Whether the text matches a pattern in which `%` is any text and `_` is one character. */
  like(pattern: string): Column {
    return this.#call('like', pattern);
  }

  /** As `like`, whatever the case. */
  ilike(pattern: string): Column {
    return this.#call('ilike', pattern);
  }

  /** Whether a Java regular expression matches any part of the text. */
  rlike(pattern: string): Column {
    return this.#call('rlike', pattern);
  }

  /** Whether `other` is a part of the text. */
  contains(other: ColumnOrConstant): Column {
    return this.#call('contains', other);
  }

  /** Whether the text begins with `other`. */
  startswith(other: ColumnOrConstant): Column {
    return this.#call('startswith', other);
  }

  /** Whether the text ends in `other`. */
  endswith(other: ColumnOrConstant): Column {
    return this.#call('endswith', other);
  }

  /** `length` characters of the text from `start`, which counts from 1. */
  substr(start: Column | number, length: Column | number): Column {
    return this.#call('substr', start, length);
  }

  /** A field of a struct. */
  getField(name: string): Column {
    return columnOf({ kind: 'Field', input: operandOf(this), name: checkedText(name, "A field's name") });
  }

  /** An element of an array, counted from 0, or the value of a key in a map. */
  getItem(key: ColumnOrConstant): Column {
    return columnOf({ kind: 'Subscript', input: operandOf(this), index: operandOf(key) });
  }

  /** The value as another type, such as `'decimal(10,2)'`. In ANSI mode, a value that does not fit is an error. */
  cast(type: TypeLike): Column {
    return this.#cast(type, false);
  }

  /** As `cast`, with NULL for a value that does not fit. */
  try_cast(type: TypeLike): Column {
    return this.#cast(type, true);
  }

  /** Names the column. Several names are for a generator that gives several columns. */
  alias(...names: [string, ...string[]]): Column {
    const checked = (names.length > 0 ? names : [undefined]).map((name) => checkedText(name, 'An alias'));
    return new Column({
      expression: operandOf(this),
      ...(checked.length > 1 ? { aliases: checked } : { alias: checked[0] }),
    });
  }

  /** An ascending sort key, with NULLs first. */
  asc(): Column {
    return this.#sorted(false, true);
  }

  /** The same as `asc`. */
  asc_nulls_first(): Column {
    return this.#sorted(false, true);
  }

  /** An ascending sort key, with NULLs last. */
  asc_nulls_last(): Column {
    return this.#sorted(false, false);
  }

  /** A descending sort key, with NULLs last. */
  desc(): Column {
    return this.#sorted(true, false);
  }

  /** A descending sort key, with NULLs first. */
  desc_nulls_first(): Column {
    return this.#sorted(true, true);
  }

  /** The same as `desc`. */
  desc_nulls_last(): Column {
    return this.#sorted(true, false);
  }

  /** One more branch, after `functions.when`. The first whose condition is true gives the value. */
  when(condition: Column, value: ColumnOrConstant): Column {
    return this.#withCases('when', partsOfColumn(condition).expression, operandOf(value));
  }

  /** The value if no condition of `when` is true. Without it, that is NULL. */
  otherwise(value: ColumnOrConstant): Column {
    return this.#withCases('otherwise', operandOf(value));
  }

  /** Computes an aggregate or window function over a window, such as `Window.partitionBy('region')`. */
  over(window: WindowLike): Column {
    const { expression } = this.parts;
    if (expression.kind !== 'Call' || expression.over)
      throw sqlError('UNSUPPORTED_EXPR_FOR_WINDOW', 'over must follow the call of an aggregate or window function.');
    if (window?.node?.kind !== 'WindowSpec')
      throw invalidArgument('over takes what Window.partitionBy or Window.orderBy gives.');
    return columnOf({ ...expression, over: window.node });
  }

  /** The expression as SQL, for debugging. */
  toString(): string {
    return `Column<'${expressionSql(this.parts.expression) ?? 'a JavaScript function'}'>`;
  }

  /** Always throws. Otherwise `column > 1` would silently be false. */
  valueOf(): never {
    throw invalidArgument("JavaScript's operators do not work on a Column. Use its methods, such as plus and gt.");
  }

  #call(name: string, ...others: ColumnOrConstant[]): Column {
    return columnOf(call(name, [this, ...others].map(operandOf)));
  }

  #cast(type: TypeLike, isTry: boolean): Column {
    return new Column({
      alias: this.parts.alias,
      expression: { kind: 'Cast', input: operandOf(this), type: typeOfDeclared(type, BARE_TIMESTAMP).type, isTry },
    });
  }

  #sorted(descending: boolean, nullsFirst: boolean): Column {
    return new Column({ expression: this.parts.expression, direction: { descending, nullsFirst } });
  }

  #withCases(method: string, ...more: Expression[]): Column {
    const { expression } = this.parts;
    if (expression.kind !== 'Call' || expression.name !== 'when' || expression.args.length % 2 === 1)
      throw invalidArgument(`${method} must follow when.`);
    return columnOf(call('when', [...expression.args, ...more]));
  }
}

refuseExtraArguments(Column.prototype, {}, ['isin', 'alias']);

/** A `WindowSpec`, which `Window` gives. */
export interface WindowLike {
  /** @internal */
  readonly node: AstWindow;
  /** See `WindowSpec`. */
  rowsBetween(start: number, end: number): WindowLike;
}
