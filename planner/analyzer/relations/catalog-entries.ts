/**
 * Makes a plan of what the catalog has found: a scan of files, rows in memory, or a view, whose query is analyzed anew
 * at each use.
 */

import { sqlError } from '../../../core/errors.js';
import { checkType, MAX_VIEW_DEPTH } from '../../../core/limits.js';
import { quoteName, sameName } from '../../../core/names.js';
import { checkNotRefused } from '../../../core/settings.js';
import { NULLABLE, sameType, typeSql } from '../../../core/types.js';
import { castTo } from '../../../expressions/expression.js';
import { canCast } from '../../../functions/cast/rules.js';
import type * as Ast from '../../../parser/ast.js';
import { ANY_FORMAT } from '../../../parser/ast.js';
import { named, newAttribute, newId, type Plan, passThrough, project, withExtraColumns } from '../../plan.js';
import type { CatalogEntry, ViewEntry } from '../catalog.js';
import { type Analyzed, type Context, scopeColumn, visibleColumns } from '../context.js';
import { withPadding } from '../expressions/char-padding.js';

/** Names in a view's query mean what they meant where the view was made. */
export function contextOfView({ bindings, settings }: ViewEntry, context: Context): Context {
  return {
    ...context,
    isStored: false,
    ...bindings,
    settings: { ...context.settings, ...settings },
    viewDepth: (context.viewDepth ?? 0) + 1,
    ctes: undefined,
    hints: undefined,
    outer: undefined,
    references: undefined,
  };
}

/** A view keeps the columns and types that it was made with, even if its tables have changed since. */
function analyzeView(view: ViewEntry, qualifier: readonly string[], context: Context): Analyzed {
  const { query, fields, bindings } = view;
  checkNotRefused(context.settings, 'view');
  if ((context.viewDepth ?? 0) >= MAX_VIEW_DEPTH)
    throw sqlError('VIEW_EXCEED_MAX_NESTED_DEPTH', `Views are nested more than ${MAX_VIEW_DEPTH} deep.`);
  const body = context.analyze(query, contextOfView(view, context));
  const unused = visibleColumns(body.columns);
  const items = fields.map(({ name, source, type }) => {
    const found = unused.findIndex((column) => sameName(column.name, source));
    // A column without an alias is named after its text, which may hold a variable's value.
    const position = found < 0 && !bindings.isStored && body.columns.length === fields.length ? 0 : found;
    if (position < 0)
      throw sqlError(
        'INCOMPATIBLE_VIEW_SCHEMA_CHANGE',
        `The query of ${quoteName(qualifier)} no longer has the column ${quoteName(source)}.`,
      );
    const [{ attribute }] = unused.splice(position, 1);
    if (sameType(attribute.type, type)) return passThrough(attribute);
    checkNotRefused(context.settings, 'changed view column');
    if (!canCast(attribute.type, type, 'ansi'))
      throw sqlError(
        'CANNOT_UP_CAST_DATATYPE',
        `The column ${quoteName(name)} of ${quoteName(qualifier)} is now ${typeSql(attribute.type)}, not ${typeSql(type)}.`,
      );
    return named(name, castTo(attribute, type, 'ansi'));
  });
  return {
    ...body,
    plan: withExtraColumns(
      body.plan,
      items.filter(({ attribute, expr }) => attribute !== expr),
    ),
    columns: items.map(({ attribute }, index) => ({ attribute, name: fields[index].name, qualifier })),
  };
}

/** The table or view that a name stands for. */
export function analyzeCatalogName(name: readonly string[], options: Ast.Options, context: Context): Analyzed {
  const { entry, qualifier } = context.catalog.lookUp(name, context, options);
  return analyzeEntry(entry, name[0] === ANY_FORMAT ? `'${name[1]}'` : name.join('.'), qualifier, context);
}

/**
 * Whether a CHAR column is padded by the scan. Files may hold unpadded strings, and Delta's always do. Partition
 * values are padded when the files are listed.
 */
function isPaddedOnReading(entry: CatalogEntry, position: number, { settings }: Context): boolean {
  if (entry.kind !== 'files' || !settings.readSideCharPadding) return false;
  return !entry.table.partitionColumns?.includes(position);
}

/** Gives the entry new attributes. `name` is what EXPLAIN shows. */
export function analyzeEntry(
  entry: CatalogEntry,
  name: string,
  qualifier: readonly string[],
  context: Context,
): Analyzed {
  if (entry.kind === 'view') return analyzeView(entry, qualifier, context);
  const output = (entry.kind === 'files' ? entry.table : entry).fields.map((field) =>
    newAttribute(field.name, field.type, field.charLengths),
  );
  for (const { type } of output) checkType(type);
  const leaf = { name, output, columns: [...output.keys()] };
  const plan: Plan =
    entry.kind === 'files'
      ? { kind: 'Scan', table: entry.table, pushed: [], ...leaf }
      : { kind: 'Rows', chunks: entry.chunks, nulls: entry.nulls ?? output.map(() => NULLABLE), ...leaf };
  const items = output.map((attribute, position) =>
    attribute.charLengths && isPaddedOnReading(entry, position, context)
      ? { attribute: { ...attribute, id: newId() }, expr: withPadding(attribute, attribute.charLengths) }
      : passThrough(attribute),
  );
  return {
    plan: items.every(({ attribute, expr }) => attribute === expr) ? plan : project(plan, items),
    columns: items.map(({ attribute }) => scopeColumn(attribute, qualifier)),
  };
}
