/** Resolves the items of a SELECT list, from left to right, since an item may use the alias of an earlier one. */

import type { Span } from '../../../core/errors.js';
import { sqlError } from '../../../core/errors.js';
import { checkColumnCount } from '../../../core/limits.js';
import { quoteName } from '../../../core/names.js';
import { checkNotRefused } from '../../../core/settings.js';
import type * as Ast from '../../../parser/ast.js';
import type { Context, NameSource } from '../context.js';
import { columnName } from '../expressions/column-names.js';
import { ExpressionResolver } from '../expressions/expressions.js';
import type { OutputItem } from '../scopes/names.js';
import { firstOf, fromColumns, fromLateralAliases } from '../scopes/names.js';
import type { Scope } from '../scopes/scope.js';
import { expandStar } from '../scopes/stars.js';
import type { RowGenerator } from './generators.js';
import { generatedColumns, generatorOf, resolveGenerator } from './generators.js';

/** `spans` says where each item was written. A generator's columns are among the items. */
export type SelectList = Readonly<{
  items: readonly OutputItem[];
  spans: readonly (Span | undefined)[];
  generators: readonly RowGenerator[];
}>;

export function resolveSelectList(nodes: readonly Ast.SelectItem[], scope: Scope, context: Context): SelectList {
  const items: OutputItem[] = [];
  const spans: (Span | undefined)[] = [];
  const generators: RowGenerator[] = [];
  const inputs = fromColumns(scope.columns);
  const earlierItems = fromLateralAliases(items);
  const aliases: NameSource = (parts, span, planId) => {
    const found = earlierItems(parts, span, planId);
    if (found) checkNotRefused(context.settings, 'lateral alias');
    return found;
  };
  const aggregateNames: NameSource = (parts, span, planId) => {
    const input = inputs(parts, span, planId);
    if (input || !aliases(parts, span, planId)) return input;
    throw sqlError(
      'UNSUPPORTED_FEATURE.LATERAL_COLUMN_ALIAS_IN_AGGREGATE_FUNC',
      `The alias ${quoteName(parts[0])} cannot be used inside an aggregate.`,
      span,
    );
  };
  const resolver = new ExpressionResolver(context, {
    ...scope,
    names: firstOf(inputs, aliases),
    aggregateNames,
    subqueryNames: inputs,
    items,
  });
  for (const { expression, alias, aliases: names } of nodes) {
    const declaration = generatorOf(expression, resolver);
    if (declaration) {
      generators.push(
        resolveGenerator(expression as Ast.Call, declaration, resolver, alias === undefined ? names : [alias]),
      );
      for (const expr of generatedColumns(generators[generators.length - 1]))
        items.push({ expr, name: expr.name, isAliased: false });
    } else if (names)
      throw sqlError(
        'MULTI_ALIAS_WITHOUT_GENERATOR',
        'Only a generator such as explode takes several aliases.',
        expression.span,
      );
    else if (expression.kind === 'Star' && alias === undefined) items.push(...expandStar(expression, resolver));
    else {
      const written = resolver.resolveWithText(expression);
      items.push({
        expr: written.expr,
        name: alias ?? columnName(expression, written, resolver),
        column: alias === undefined && expression.kind !== 'ComputedName' ? written.column : undefined,
        isAliased:
          alias !== undefined ||
          (expression.kind === 'Name' && expression.parts.length > 1 && written.expr.kind === 'Call'),
      });
    }
    checkColumnCount(items.length, 'The query');
    while (spans.length < items.length) spans.push(expression.span);
  }
  return { items, spans, generators };
}
