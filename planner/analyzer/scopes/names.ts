/**
 * How a name finds its column. Each `NameSource` looks in one place: the input's columns, the items of a SELECT list, or
 * the variables. A clause chains the sources that it can see, in Spark's order.
 */

import { type Span, sqlError } from '../../../core/errors.js';
import { nameIndex, quoteName, sameName, suggestNames } from '../../../core/names.js';
import { isNested } from '../../../core/types.js';
import type { Expr } from '../../../expressions/expression.js';
import { literalSql } from '../../../text/value-text.js';
import type { Context, Match, NameSource, Origin } from '../context.js';
import { type ScopeColumn, visibleColumns } from '../context.js';
import { writtenKey } from '../expressions/volatile-calls.js';

/** Whether a qualified name ends in these parts, as `db.t` ends in `t`. */
export function endsWithParts(name: readonly string[], suffix: readonly string[]): boolean {
  return (
    suffix.length <= name.length &&
    suffix.every((part, index) => sameName(part, name[name.length - suffix.length + index]))
  );
}

function ambiguous(
  parts: readonly string[],
  candidates: readonly (readonly string[])[],
  span: Span | undefined,
): Error {
  return sqlError(
    'AMBIGUOUS_REFERENCE',
    `${quoteName(parts)} could be any of ${candidates.map(quoteName).join(', ')}.`,
    span,
  );
}

/** A column that comes from a DataFrame, as it was there, and how many steps lie between. */
export type Descendant = Readonly<{ column: ScopeColumn; origin: Origin; distance: number }>;

export function descendantsOf(planId: number, columns: readonly ScopeColumn[]): Descendant[] {
  return columns.flatMap((column) => {
    let [origin, distance] = [column.origin, 0];
    for (; origin && origin.planId !== planId; distance++) origin = origin.column.origin;
    return origin ? [{ column, origin, distance }] : [];
  });
}

/** Of a DataFrame that stands on both sides of a join, the side that is fewer steps away from it is meant. */
export function nearestOf(descendants: readonly Descendant[]): Descendant[] {
  const least = descendants.reduce((distance, each) => Math.min(distance, each.distance), Number.POSITIVE_INFINITY);
  return descendants.filter(({ distance }) => distance === least);
}

export function ambiguousInSelfJoin(name: string): Error {
  return sqlError(
    'AMBIGUOUS_COLUMN_REFERENCE',
    `${name} is on both sides of a join of a DataFrame with itself. Give each side an alias, and name it as col('alias.name').`,
  );
}

export function notFromDataFrame(name: string): Error {
  return sqlError('CANNOT_RESOLVE_DATAFRAME_COLUMN', `${name} of that DataFrame is not among the columns here.`);
}

function answersTo(column: ScopeColumn, qualifier: readonly string[]): boolean {
  return qualifier.length === 0 ? !column.isHidden : endsWithParts(column.qualifier, qualifier);
}

/** A hidden column counts only if no other does. */
function preferVisible(columns: ScopeColumn[]): ScopeColumn[] {
  return columns.every(({ isHidden }) => isHidden) ? columns : visibleColumns(columns);
}

/** Which of the columns of one name are meant under a qualifier. */
function candidatesOf(columns: readonly ScopeColumn[], qualifier: readonly string[], planId?: number): ScopeColumn[] {
  if (planId === undefined) return preferVisible(columns.filter((column) => answersTo(column, qualifier)));
  const nearest = nearestOf(descendantsOf(planId, columns).filter(({ origin }) => answersTo(origin.column, qualifier)));
  const found = nearest.map(({ column }) => column);
  // Two columns that shared the name in that DataFrame stay ambiguous, even if a join has hidden one of them since.
  const positions = new Set(nearest.flatMap(({ origin }) => (origin.column.isHidden ? [] : origin.position)));
  return positions.size > 1 ? found : preferVisible(found);
}

/** The longest qualifier wins: `a.b` is column b of table a before it is field b of column a. */
export function fromColumns(columns: readonly ScopeColumn[]): NameSource {
  const named = nameIndex(columns);
  return (parts, span, planId) => {
    for (let at = parts.length - 1; at >= 0; at--) {
      const found = candidatesOf(named(parts[at]), parts.slice(0, at), planId);
      if (found.some((column) => column.attribute.id !== found[0].attribute.id)) {
        const names = found.map((column) => [...column.qualifier, column.name]);
        throw planId === undefined ? ambiguous(parts, names, span) : ambiguousInSelfJoin(quoteName(parts));
      }
      if (found.length > 0) return { expr: found[0].attribute, usedParts: at + 1, column: found[0] };
    }
    return undefined;
  };
}

/** An item of a SELECT list. `column` is the input column that it merely passes on. */
export type OutputItem = Readonly<{ expr: Expr; name: string; column?: ScopeColumn; isAliased: boolean }>;

export function itemOfColumn(column: ScopeColumn): OutputItem {
  return { expr: column.attribute, name: column.name, column, isAliased: false };
}

function qualifierOf({ column }: Pick<OutputItem, 'column'>): readonly string[] {
  return column?.qualifier ?? [];
}

/** A name in the SELECT list stands for its expression. */
export function fromItems(items: readonly OutputItem[]): NameSource {
  const named = nameIndex(items);
  return (parts, span, planId) => {
    if (planId !== undefined) return undefined;
    for (let at = parts.length - 1; at >= 0; at--) {
      const found = named(parts[at]).filter((item) => endsWithParts(qualifierOf(item), parts.slice(0, at)));
      if (found.some((item) => item !== found[0] && writtenKey(item.expr) !== writtenKey(found[0].expr)))
        throw ambiguous(
          parts,
          found.map((item) => [...qualifierOf(item), item.name]),
          span,
        );
      if (found.length > 0 && (at === parts.length - 1 || isNested(found[0].expr.type)))
        return { expr: found[0].expr, usedParts: at + 1 };
    }
    return undefined;
  };
}

/** An alias may be used by the items after it. */
export function fromLateralAliases(items: readonly OutputItem[]): NameSource {
  const named = nameIndex(items);
  return (parts, span, planId) => {
    if (planId !== undefined) return undefined;
    const found = named(parts[0]).filter((item) => item.isAliased);
    if (found.length > 1)
      throw sqlError('AMBIGUOUS_LATERAL_COLUMN_ALIAS', `${found.length} items are named ${quoteName(parts[0])}.`, span);
    return found[0] && { expr: found[0].expr, usedParts: 1, text: (name) => `lateralAliasReference(${name})` };
  };
}

/** The first of the sources that knows the name. */
export function firstOf(...sources: readonly NameSource[]): NameSource {
  return (parts, span, planId) =>
    sources.reduce<Match | undefined>((found, source) => found ?? source(parts, span, planId), undefined);
}

export function fromVariables({ variables, mode, zone }: Context): NameSource {
  return (parts) => {
    for (let at = parts.length - 1; at >= 0; at--) {
      for (const scope of variables.filter(({ qualifier }) => endsWithParts(qualifier, parts.slice(0, at)))) {
        const found = scope.values.find(({ name }) => sameName(name, parts[at]));
        if (!found) continue;
        const { name, value } = found;
        const text = (): string =>
          `variablereference(${[...scope.qualifier, name].join('.')}=${literalSql(value.type, value.constant, zone)})`;
        // The cast keeps the value from being typed by its digits, as only a literal is.
        return { expr: { kind: 'Cast', input: value, type: value.type, mode }, usedParts: at + 1, text };
      }
    }
    return undefined;
  };
}

export function unresolvedColumn(
  parts: readonly string[],
  candidates: readonly (Pick<ScopeColumn, 'name' | 'qualifier'> | OutputItem)[],
  span: Span | undefined,
): Error {
  const names = candidates.map((each) => {
    const qualifier = 'qualifier' in each ? each.qualifier : qualifierOf(each);
    return parts.length > 1 ? [...qualifier.slice(-1), each.name] : [each.name];
  });
  const suggestion = suggestNames(parts[parts.length - 1], names);
  return sqlError(
    `UNRESOLVED_COLUMN.${suggestion ? 'WITH' : 'WITHOUT'}_SUGGESTION`,
    `There is no column ${quoteName(parts)} here.${suggestion}`,
    span,
  );
}

/** The positions of the visible columns that have a whole name, dots and all. Throws if there is none. */
export function requireColumnsNamed(columns: readonly ScopeColumn[]): (name: string) => number[] {
  const visible = columns.flatMap(({ name, isHidden }, position) => (isHidden ? [] : [{ name, position }]));
  const named = nameIndex(visible);
  return (wanted) => {
    const found = named(wanted).length > 0 ? named(wanted) : visible.filter(({ name }) => quoteName(name) === wanted);
    if (found.length === 0) throw unresolvedColumn([wanted], visibleColumns(columns), undefined);
    return found.map(({ position }) => position);
  };
}
