/**
 * Writes an unresolved plan as Spark SQL. A DataFrame's own relations are printed by planner/dataframe-sql/, which
 * builds on this.
 */

import { createHash } from 'node:crypto';
import { valueAt } from '../../columnar/value-at.js';
import { internalError } from '../../core/errors.js';
import { portableTypeSql } from '../../core/timestamp-type.js';
import type * as Ast from '../ast.js';
import { ANY_FORMAT, nameOf, ONE_ROW } from '../ast.js';
import { isDataFrameRelation } from '../dataframe-plans.js';
import { UNNAMED_SUBQUERY } from '../grammar/relation.js';
import { ExpressionPrinter, identifierSql, identifiersSql } from './expressions.js';
import { stringSql, valueSql } from './literals.js';

const JOINS: Readonly<Record<Ast.JoinType, string>> = {
  inner: 'JOIN',
  left: 'LEFT JOIN',
  right: 'RIGHT JOIN',
  full: 'FULL JOIN',
  semi: 'LEFT SEMI JOIN',
  anti: 'LEFT ANTI JOIN',
};

function optionsSql(options: Ast.Options): string {
  return `(${options.map(([key, value]) => `${stringSql(key)} = ${stringSql(value)}`).join(', ')})`;
}

function namesSql(names: readonly string[] | undefined): string {
  return names ? ` (${identifiersSql(names)})` : '';
}

export class QueryPrinter extends ExpressionPrinter {
  /** Statements that must run first, for files with a declared schema, which a query alone cannot name. */
  private readonly setUp: string[] = [];
  protected indent = '';

  /** One statement for a query that this has printed: the query itself, or a script that ends in it. */
  statement(query: string): string {
    if (this.setUp.length === 0) return query;
    return ['BEGIN', ...[...this.setUp, query].map((each) => `${each};`), 'END'].join('\n');
  }

  query(relation: Ast.Relation): string {
    if (isDataFrameRelation(relation)) throw internalError('A DataFrame has SQL only once it has been analyzed.');
    switch (relation.kind) {
      case 'Select':
        return this.select(relation);
      case 'Sort': {
        const { input, items, distributeBy, windows } = relation;
        return this.lines([
          input.kind === 'Select' || input.kind === 'SetOperation' ? this.query(input) : this.term(input),
          distributeBy.length > 0 && `DISTRIBUTE BY ${this.list(distributeBy)}`,
          items.length > 0 && `${distributeBy.length > 0 ? 'SORT' : 'ORDER'} BY ${this.sortItems(items)}`,
          this.windows(windows),
        ]);
      }
      case 'Limit': {
        const { input, limit, offset } = relation;
        return this.lines([
          input.kind === 'Limit' || input.kind === 'With' ? this.parenthesized(input) : this.query(input),
          (limit || !offset) && `LIMIT ${limit ? this.expression(limit) : 'ALL'}`,
          offset && `OFFSET ${this.expression(offset)}`,
        ]);
      }
      case 'SetOperation':
        return relation.inputs
          .map((input) => this.term(input))
          .join(this.lines([' ', `${relation.operator}${relation.distinct ? '' : ' ALL'}`, ' ']).slice(1, -1));
      case 'With': {
        const ctes = relation.ctes.map(
          ({ name, columns, maxLevel, query }) =>
            `${identifierSql(name)}${namesSql(columns)}${maxLevel === undefined ? '' : ` MAX RECURSION LEVEL ${maxLevel}`} AS ${this.parenthesized(query)}`,
        );
        const { input } = relation;
        return this.lines([
          `WITH ${relation.isRecursive ? 'RECURSIVE ' : ''}${ctes.join(', ')}`,
          input.kind === 'With' ? this.parenthesized(input) : this.query(input),
        ]);
      }
      case 'LocalRows':
        return this.localRows(relation);
      default:
        return `SELECT * FROM ${this.from(relation)}`;
    }
  }

  protected override parenthesized(query: Ast.Relation): string {
    const outer = this.indent;
    this.indent += '  ';
    const text = `(\n${this.indent}${this.query(query)}\n${outer})`;
    this.indent = outer;
    return text;
  }

  protected localRows({ fields, chunks }: Ast.LocalRows): string {
    const rows = chunks.flatMap(({ rowCount, vectors }) =>
      Array.from({ length: rowCount }, (_, row) =>
        fields.map(({ type }, column) => valueSql(type, valueAt(type, vectors[column], row))),
      ),
    );
    const values = (rows.length > 0 ? rows : [fields.map(({ type }) => valueSql(type, null))]).map(
      (cells) => `(${cells.join(', ')})`,
    );
    return `SELECT * FROM VALUES ${values.join(', ')} AS t${namesSql(fields.map(({ name }) => name))}${rows.length > 0 ? '' : ' WHERE false'}`;
  }

  private lines(lines: readonly (string | false | undefined)[]): string {
    return lines.filter(Boolean).join(`\n${this.indent}`);
  }

  /** Whether a query ends in a clause that would otherwise apply to the whole set operation around it. */
  protected needsParentheses({ kind }: Ast.Relation): boolean {
    return ['Sort', 'Limit', 'SetOperation', 'With'].includes(kind);
  }

  private term(relation: Ast.Relation): string {
    return this.needsParentheses(relation) ? this.parenthesized(relation) : this.query(relation);
  }

  private items(items: readonly Ast.SelectItem[]): string {
    return items
      .map(
        ({ expression, alias, aliases }) =>
          this.expression(expression) +
          (aliases ? ` AS${namesSql(aliases)}` : alias === undefined ? '' : ` AS ${identifierSql(alias)}`),
      )
      .join(', ');
  }

  private windows(windows: readonly Ast.NamedWindow[]): string | false {
    return (
      windows.length > 0 &&
      `WINDOW ${windows.map(({ name, window }) => `${identifierSql(name)} AS ${this.window(window)}`).join(', ')}`
    );
  }

  private select({ hints, distinct, items, from, where, groupBy, having, windows }: Ast.Select): string {
    const hinted = hints.map(
      ({ name, targets }) =>
        `${identifierSql(name)}${targets.length > 0 ? `(${targets.map((each) => identifiersSql(each, '.')).join(', ')})` : ''}`,
    );
    const sets = groupBy?.sets && `GROUPING SETS (${groupBy.sets.map((keys) => `(${this.list(keys)})`).join(', ')})`;
    return this.lines([
      `SELECT ${hinted.length > 0 ? `/*+ ${hinted.join(', ')} */ ` : ''}${distinct ? 'DISTINCT ' : ''}${this.items(items)}`,
      from && `FROM ${this.from(from)}`,
      where && `WHERE ${this.expression(where)}`,
      groupBy && `GROUP BY ${[this.list(groupBy.keys), sets].filter(Boolean).join(' ')}`,
      having && `HAVING ${this.expression(having)}`,
      this.windows(windows),
    ]);
  }

  protected table({ name, version, timestamp, options = [] }: Ast.TableNode): string {
    return [
      name.kind === 'Name' && name.parts[0] === ANY_FORMAT ? stringSql(name.parts[1]) : this.expression(name),
      version && `VERSION AS OF ${this.expression(version)}`,
      timestamp && `TIMESTAMP AS OF ${this.expression(timestamp)}`,
      options.length > 0 && `WITH ${optionsSql(options)}`,
    ]
      .filter(Boolean)
      .join(' ');
  }

  protected files({ format, path, options, fields, isInferred }: Ast.Files): string {
    if (!fields || isInferred) return this.table({ kind: 'Table', name: nameOf(format, path), options });
    const columns = fields.map(({ name, type }) => `${identifierSql(name)} ${portableTypeSql(type)}`);
    const definition = `(${columns.join(', ')}) USING ${identifierSql(format)} OPTIONS ${optionsSql([['path', path], ...options])}`;
    // Named after its definition, so that it can replace only an equal view.
    const view = `files_${createHash('sha256').update(definition).digest('hex').slice(0, 12)}`;
    const statement = `CREATE OR REPLACE TEMPORARY VIEW ${view} ${definition}`;
    if (!this.setUp.includes(statement)) this.setUp.push(statement);
    return view;
  }

  private join({ left, right, type, on, using, isLateral }: Ast.Join): string {
    const second = right.kind === 'Join' ? `(${this.from(right)})` : this.from(right);
    const condition = on
      ? ` ON ${this.expression(on)}`
      : using && using !== 'natural'
        ? ` USING${namesSql(using)}`
        : '';
    return this.lines([
      this.from(left),
      `${using === 'natural' ? 'NATURAL ' : ''}${JOINS[type]} ${isLateral ? 'LATERAL ' : ''}${second}${condition}`,
    ]);
  }

  private from(relation: Ast.Relation): string {
    switch (relation.kind) {
      case 'Table':
        return this.table(relation);
      case 'Files':
        return this.files(relation);
      case 'TableFunction':
        return this.call(relation.call);
      case 'Values':
        return relation === ONE_ROW
          ? '(SELECT 1)'
          : `VALUES ${relation.rows.map((row) => `(${this.list(row)})`).join(', ')}`;
      case 'Alias': {
        const { input, name, columns } = relation;
        const text =
          input.kind === 'Join'
            ? `(${this.from(input)})`
            : input.kind === 'Alias' && input.name !== UNNAMED_SUBQUERY
              ? this.parenthesized(input)
              : this.from(input);
        return name === UNNAMED_SUBQUERY && !columns ? text : `${text} AS ${identifierSql(name)}${namesSql(columns)}`;
      }
      case 'Sample':
        return `${this.from(relation.input)} TABLESAMPLE (${100 * relation.fraction} PERCENT)${relation.seed ? ` REPEATABLE (${this.expression(relation.seed)})` : ''}`;
      case 'Join':
        return this.join(relation);
      case 'LateralView': {
        const { input, isOuter, call: generator, name, columns } = relation;
        return `${this.from(input)} LATERAL VIEW ${isOuter ? 'OUTER ' : ''}${this.call(generator)} ${identifierSql(name)}${columns ? ` AS ${identifiersSql(columns)}` : ''}`;
      }
      case 'Pivot': {
        const { input, aggregates, columns, values } = relation;
        return `${this.from(input)} PIVOT (${this.items(aggregates)} FOR (${this.list(columns)}) IN (${this.items(values)}))`;
      }
      case 'Unpivot': {
        const { input, includesNulls, valueColumns, nameColumn, groups } = relation;
        const group = (text: string): string => (valueColumns.length > 1 ? `(${text})` : text);
        const listed = groups.map(
          ({ columns, alias }) =>
            group(this.list(columns)) + (alias === undefined ? '' : ` AS ${identifierSql(alias)}`),
        );
        return `${this.from(input)} UNPIVOT ${includesNulls ? 'INCLUDE NULLS ' : ''}(${group(identifiersSql(valueColumns))} FOR ${identifierSql(nameColumn)} IN (${listed.join(', ')}))`;
      }
      default:
        return this.parenthesized(relation);
    }
  }
}

export function querySql(relation: Ast.Relation): string {
  const printer = new QueryPrinter();
  return printer.statement(printer.query(relation));
}

/** An expression's SQL, unless it calls a JavaScript function, which has none. */
export function expressionSql(node: Ast.Expression): string | undefined {
  try {
    return new QueryPrinter().expression(node);
  } catch {
    return undefined;
  }
}
