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

  plus(other: ColumnOrConstant): Column {
    return this.#call('+', other);
  }
  minus(other: ColumnOrConstant): Column {
    return this.#call('-', other);
  }
  multiply(other: ColumnOrConstant): Column {
    return this.#call('*', other);
  }
  divide(other: ColumnOrConstant): Column {
    return this.#call('/', other);
  }
  mod(other: ColumnOrConstant): Column {
    return this.#call('%', other);
  }
  negate(): Column {
    return this.#call('negative');
  }
  eq(other: ColumnOrConstant): Column {
    return this.#call('=', other);
  }
  ne(other: ColumnOrConstant): Column {
    return this.eq(other).not();
  }
  lt(other: ColumnOrConstant): Column {
    return this.#call('<', other);
  }
  le(other: ColumnOrConstant): Column {
    return this.#call('<=', other);
  }
  gt(other: ColumnOrConstant): Column {
    return this.#call('>', other);
  }
  ge(other: ColumnOrConstant): Column {
    return this.#call('>=', other);
  }
  /** The names in Spark's Java API. */
  equalTo(other: ColumnOrConstant): Column {
    return this.eq(other);
  }
  notEqual(other: ColumnOrConstant): Column {
    return this.ne(other);
  }
  leq(other: ColumnOrConstant): Column {
    return this.le(other);
  }
  geq(other: ColumnOrConstant): Column {
    return this.ge(other);
  }
  eqNullSafe(other: ColumnOrConstant): Column {
    return this.#call('<=>', other);
  }
  and(other: ColumnOrConstant): Column {
    return this.#call('and', other);
  }
  or(other: ColumnOrConstant): Column {
    return this.#call('or', other);
  }
  not(): Column {
    return this.#call('not');
  }
  bitwiseAND(other: ColumnOrConstant): Column {
    return this.#call('&', other);
  }
  bitwiseOR(other: ColumnOrConstant): Column {
    return this.#call('|', other);
  }
  bitwiseXOR(other: ColumnOrConstant): Column {
    return this.#call('^', other);
  }
  isNull(): Column {
    return this.#call('isnull');
  }
  isNotNull(): Column {
    return this.#call('isnotnull');
  }
  isNaN(): Column {
    return this.#call('isnan');
  }
  between(low: ColumnOrConstant, high: ColumnOrConstant): Column {
    return this.ge(low).and(this.le(high));
  }

  isin(...values: (ColumnOrConstant | readonly ColumnOrConstant[])[]): Column {
    const items = (values.flat() as ColumnOrConstant[]).map(operandOf);
    return columnOf(items.length === 0 ? FALSE_EXPRESSION : call('in', [operandOf(this), ...items]));
  }

  like(pattern: string): Column {
    return this.#call('like', pattern);
  }
  ilike(pattern: string): Column {
    return this.#call('ilike', pattern);
  }
  rlike(pattern: string): Column {
    return this.#call('rlike', pattern);
  }
  contains(other: ColumnOrConstant): Column {
    return this.#call('contains', other);
  }
  startswith(other: ColumnOrConstant): Column {
    return this.#call('startswith', other);
  }
  endswith(other: ColumnOrConstant): Column {
    return this.#call('endswith', other);
  }
  substr(start: Column | number, length: Column | number): Column {
    return this.#call('substr', start, length);
  }
  getField(name: string): Column {
    return columnOf({ kind: 'Field', input: operandOf(this), name: checkedText(name, "A field's name") });
  }
  getItem(key: ColumnOrConstant): Column {
    return columnOf({ kind: 'Subscript', input: operandOf(this), index: operandOf(key) });
  }
  cast(type: TypeLike): Column {
    return this.#cast(type, false);
  }
  try_cast(type: TypeLike): Column {
    return this.#cast(type, true);
  }

  /** Several names are for a generator that gives several columns. */
  alias(...names: [string, ...string[]]): Column {
    const checked = (names.length > 0 ? names : [undefined]).map((name) => checkedText(name, 'An alias'));
    return new Column({
      expression: operandOf(this),
      ...(checked.length > 1 ? { aliases: checked } : { alias: checked[0] }),
    });
  }

  asc(): Column {
    return this.#sorted(false, true);
  }
  asc_nulls_first(): Column {
    return this.#sorted(false, true);
  }
  asc_nulls_last(): Column {
    return this.#sorted(false, false);
  }
  desc(): Column {
    return this.#sorted(true, false);
  }
  desc_nulls_first(): Column {
    return this.#sorted(true, true);
  }
  desc_nulls_last(): Column {
    return this.#sorted(true, false);
  }

  when(condition: Column, value: ColumnOrConstant): Column {
    return this.#withCases('when', partsOfColumn(condition).expression, operandOf(value));
  }
  otherwise(value: ColumnOrConstant): Column {
    return this.#withCases('otherwise', operandOf(value));
  }

  over(window: WindowLike): Column {
    const { expression } = this.parts;
    if (expression.kind !== 'Call' || expression.over)
      throw sqlError('UNSUPPORTED_EXPR_FOR_WINDOW', 'over must follow the call of an aggregate or window function.');
    if (window?.node?.kind !== 'WindowSpec')
      throw invalidArgument('over takes what Window.partitionBy or Window.orderBy gives.');
    return columnOf({ ...expression, over: window.node });
  }

  toString(): string {
    return `Column<'${expressionSql(this.parts.expression) ?? 'a JavaScript function'}'>`;
  }

  /** `column > 1` would otherwise be false without a word. */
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

/** What `Window` gives. */
export interface WindowLike {
  /** @internal */
  readonly node: AstWindow;
  rowsBetween(start: number, end: number): WindowLike;
}
