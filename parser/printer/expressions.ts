/** Writes unresolved expressions as SQL that parses back to the same meaning. Every operator gets parentheses. */

import { internalError, notImplemented, textOf } from '../../core/errors.js';
import { quoteName } from '../../core/names.js';
import { portableTypeSql } from '../../core/timestamp-type.js';
import type * as Ast from '../ast.js';
import { KEYWORDS } from '../keywords.js';
import { longChainOf, type OperatorChain } from '../operator-chains.js';
import { castSql, stringSql, valueSql } from './literals.js';

const INFIX = new Set('+ - * / % div = < <= > >= <=> & | ^ << >> >>> and or'.split(' '));
/** The operators of a long chain by precedence, from the loosest to the tightest. */
const CHAINED = [['|'], ['^'], ['&'], ['+', '-', 'concat'], ['*', '/', '%', 'div']];
const PREFIX = new Map(Object.entries({ 'unary -': '-', 'unary +': '+', '~': '~', not: 'NOT ' }));
const KEYWORD_NAMES = new Set<string>([...KEYWORDS, 'NULL', 'TRUE', 'FALSE']);

export function identifierSql(name: string): string {
  return /^[a-z_]\w*$/i.test(name) && !KEYWORD_NAMES.has(name.toUpperCase()) ? name : quoteName(name);
}

export function identifiersSql(names: readonly string[], separator = ', '): string {
  return names.map(identifierSql).join(separator);
}

/** Leaves subqueries to its subclass, which can print relations. */
export abstract class ExpressionPrinter {
  protected parameters: Ast.BoundParameters = new Map();

  protected abstract parenthesized(query: Ast.Relation): string;

  list(nodes: readonly Ast.Expression[]): string {
    return nodes.map((node) => this.expression(node)).join(', ');
  }

  expression(node: Ast.Expression): string {
    switch (node.kind) {
      case 'Literal':
        return valueSql(node.type, node.value);
      case 'TypedLiteral':
        return `${portableTypeSql(node.type)} ${stringSql(node.text)}`;
      case 'Interval':
        return textOf(node.span);
      case 'Parameter': {
        const value = this.parameters.get(node.key);
        return value ? valueSql(value.type, value.constant) : textOf(node.span);
      }
      case 'Name':
        return identifiersSql(node.parts, '.');
      case 'ColumnAt':
        throw internalError('A column that is known by its position has no SQL.');
      case 'ComputedName':
        return `IDENTIFIER(${this.expression(node.text)})`;
      case 'Star': {
        const except = node.except
          ? ` EXCEPT (${node.except.map((path) => identifiersSql(path, '.')).join(', ')})`
          : '';
        return [...node.qualifier.map(identifierSql), '*'].join('.') + except;
      }
      case 'Lambda':
        // Spark takes no parentheses around one parameter.
        return `${node.parameters.length > 1 ? `(${identifiersSql(node.parameters)})` : identifierSql(node.parameters[0])} -> ${this.expression(node.body)}`;
      case 'Subquery': {
        const query = this.parenthesized(node.query);
        return node.test === 'in'
          ? `((${this.list(node.values)}) IN ${query})`
          : node.test === 'exists'
            ? `EXISTS ${query}`
            : query;
      }
      case 'LikeList': {
        const operator = `${node.isNegated ? 'NOT ' : ''}${node.ignoresCase ? 'ILIKE' : 'LIKE'} ${node.needsAll ? 'ALL' : 'ANY'}`;
        return `(${this.expression(node.subject)} ${operator} (${this.list(node.patterns)}))`;
      }
      case 'NamedArgument':
        return `${identifierSql(node.name)} => ${this.expression(node.value)}`;
      case 'Aliased':
        return `${this.expression(node.input)} AS ${identifierSql(node.name)}`;
      case 'Cast':
        return (node.isTry ? 'TRY_' : '') + castSql(this.expression(node.input), node.type);
      case 'Field':
        return `(${this.expression(node.input)}).${identifierSql(node.name)}`;
      case 'Subscript':
        return `${this.expression(node.input)}[${this.expression(node.index)}]`;
      case 'Call': {
        const chain = longChainOf(node);
        return chain ? this.chain(chain) : (this.operator(node) ?? this.call(node));
      }
    }
  }

  protected sortItems(items: readonly Ast.SortItem[]): string {
    return items
      .map(({ expression, descending, nullsFirst }) => {
        const nulls = descending === nullsFirst ? ` NULLS ${nullsFirst ? 'FIRST' : 'LAST'}` : '';
        return `${this.expression(expression)}${descending ? ' DESC' : ''}${nulls}`;
      })
      .join(', ');
  }

  protected window(window: Ast.Window): string {
    if (window.kind === 'WindowName') return identifierSql(window.name);
    const { partitionBy, orderBy, frame } = window;
    const bound = (end: Ast.FrameBound): string =>
      end.kind === 'current'
        ? 'CURRENT ROW'
        : `${end.offset ? this.expression(end.offset) : 'UNBOUNDED'} ${end.side.toUpperCase()}`;
    const clauses = [
      partitionBy.length > 0 && `PARTITION BY ${this.list(partitionBy)}`,
      orderBy.length > 0 && `ORDER BY ${this.sortItems(orderBy)}`,
      frame && `${frame.unit.toUpperCase()} BETWEEN ${bound(frame.start)} AND ${bound(frame.end)}`,
    ];
    return `(${clauses.filter(Boolean).join(' ')})`;
  }

  /** Parentheses around each link would be nested too deeply for any parser, so it has them only where they matter. */
  private chain({ first, links }: OperatorChain): string {
    const levelOf = ({ name }: Ast.Call): number => CHAINED.findIndex((names) => names.includes(name));
    const text = links.reduce((left, link, index) => {
      const bindsTighter = index > 0 && levelOf(link) > levelOf(links[index - 1]);
      const symbol = link.name === 'concat' ? '||' : link.name.toUpperCase();
      return `${bindsTighter ? `(${left})` : left} ${symbol} ${this.expression(link.args[1])}`;
    }, this.expression(first));
    return `(${text})`;
  }

  /** The calls that have a syntax of their own. */
  private operator({ name, args: nodes, user }: Ast.Call): string | undefined {
    const isSpecial = ['in', 'between', 'when', 'extract', 'like', 'ilike'].includes(name) || name.startsWith('unit ');
    if (user || !(isSpecial || INFIX.has(name) || PREFIX.has(name))) return undefined;
    const args = nodes.map((node) => this.expression(node));
    const [first, ...rest] = args;
    if (INFIX.has(name)) return `(${args.join(` ${name.toUpperCase()} `)})`;
    if (PREFIX.has(name)) return `(${PREFIX.get(name)}(${first}))`;
    if (name === 'in') return `(${first} IN (${rest.join(', ')}))`;
    if (name === 'between') return `(${first} BETWEEN ${rest.join(' AND ')})`;
    if (name === 'when')
      return `CASE ${args.map((arg, index) => `${index % 2 ? 'THEN' : index === args.length - 1 ? 'ELSE' : 'WHEN'} ${arg}`).join(' ')} END`;
    if (name === 'extract') return nodes[0].kind === 'Literal' ? `extract(${first} FROM ${rest[0]})` : undefined;
    if (name.startsWith('unit ')) return `${name.slice('unit '.length)}(${[first.slice(1, -1), ...rest].join(', ')})`;
    return `(${first} ${name.toUpperCase()} ${rest.join(' ESCAPE ')})`;
  }

  protected call({ name, nameFrom, user, args, distinct, withinGroup, filter, ignoreNulls, over }: Ast.Call): string {
    if (user) throw notImplemented(`SQL for the JavaScript function ${user.name}: register it, and call it by name`);
    return [
      `${nameFrom ? this.expression(nameFrom) : /^\w+$/.test(name) ? name : quoteName(name)}(${distinct ? 'DISTINCT ' : ''}${this.list(args)})`,
      withinGroup && `WITHIN GROUP (ORDER BY ${this.sortItems(withinGroup)})`,
      filter && `FILTER (WHERE ${this.expression(filter)})`,
      ignoreNulls !== undefined && `${ignoreNulls ? 'IGNORE' : 'RESPECT'} NULLS`,
      over && `OVER ${this.window(over)}`,
    ]
      .filter(Boolean)
      .join(' ');
  }
}
