/**
 * After `agg(sum('x'))`, a filter or a sort may write `sum('x')` again and mean that column, as HAVING does. Two calls
 * are the same if they read alike once each name is replaced by the attribute that it means in the aggregation's input.
 */

import { TsqlError } from '../../../core/errors.js';
import { quoteName } from '../../../core/names.js';
import type * as Ast from '../../../parser/ast.js';
import { nodesOf } from '../../../parser/expression-tree.js';
import { QueryPrinter } from '../../../parser/printer/queries.js';
import type { Analyzed, ComputedAggregates, NameSource, ScopeColumn } from '../context.js';
import { fromColumns } from '../scopes/names.js';
import type { Scope } from '../scopes/scope.js';

class KeyPrinter extends QueryPrinter {
  private readonly names: NameSource;

  constructor(private readonly columns: readonly ScopeColumn[]) {
    super();
    this.names = fromColumns(columns);
  }

  /** Undefined for a call that has no SQL, or that has an ambiguous name. */
  keyOf(call: Ast.Call): string | undefined {
    try {
      return this.expression(call);
    } catch (error) {
      if (error instanceof TsqlError) return undefined;
      throw error;
    }
  }

  override expression(node: Ast.Expression): string {
    if (node.kind === 'ColumnAt') return `#${this.columns[node.position].attribute.id}`;
    if (node.kind !== 'Name') return super.expression(node);
    const { column, usedParts } = this.names(node.parts, node.span, node.planId) ?? {};
    return column ? `#${column.attribute.id}${quoteName(node.parts.slice(usedParts))}` : super.expression(node);
  }
}

/** `items` is the whole list of the aggregation, with `keyCount` keys at its start. */
export function computedAggregates(
  items: readonly Ast.SelectItem[],
  keyCount: number,
  input: readonly ScopeColumn[],
): ComputedAggregates {
  const printer = new KeyPrinter(input);
  const positions = new Map<string, number>();
  for (const [position, { expression }] of items.entries()) {
    const key = position >= keyCount && expression.kind === 'Call' ? printer.keyOf(expression) : undefined;
    if (key !== undefined) positions.set(key, position);
  }
  return { input, positions };
}

export function computedLookup({ aggregates, columns }: Analyzed): Scope['computed'] {
  if (!aggregates) return undefined;
  const printer = new KeyPrinter(aggregates.input);
  return (call) => {
    // A position here is among the aggregation's output, and in a key among its input.
    if (nodesOf([call]).some(({ kind }) => kind === 'ColumnAt')) return undefined;
    const position = aggregates.positions.get(printer.keyOf(call) ?? '');
    return position === undefined ? undefined : columns[position];
  };
}
