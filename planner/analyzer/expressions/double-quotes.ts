import { textOf } from '../../../core/errors.js';
import { quoteName, sameName } from '../../../core/names.js';
import type * as Ast from '../../../parser/ast.js';
import type { Context } from '../context.js';
import type { Scope } from '../scopes/scope.js';

/** In most other dialects `"Customer Name"` is a column, so a query brought from there would silently compare two strings. */
export function warnIfNamesColumn(
  { value, span }: Extract<Ast.Expression, { kind: 'Literal' }>,
  { columns, items = [] }: Scope,
  { outer, settings, warn }: Context,
): void {
  if (typeof value !== 'string' || !span || span.source.text[span.start] !== '"') return;
  const inScope = [...columns, ...items.filter(({ isAliased }) => isAliased), ...(outer?.columns ?? [])];
  if (!inScope.some(({ name }) => sameName(name, value))) return;
  warn(
    `${textOf(span)} is a string, and not the column of that name. For the column, write ${quoteName(value)} in backticks, ` +
      `or set spark.sql.ansi.doubleQuotedIdentifiers=true${settings.ansi ? '' : ' and spark.sql.ansi.enabled=true'}.`,
  );
}
