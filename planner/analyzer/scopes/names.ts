import { type Span, sqlError } from '../../../core/errors.js';
import { nameIndex, quoteName, sameName, suggestNames } from '../../../core/names.js';
import { isNested } from '../../../core/types.js';
import type { Expr } from '../../../expressions/expression.js';
import { literalSql } from '../../../text/value-text.js';
import type { Context, Match, NameSource } from '../context.js';
import { type ScopeColumn, visibleColumns } from '../context.js';
import { writtenKey } from '../expressions/volatile-calls.js';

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

/** The longest qualifier wins: `a.b` is column b of table a before it is field b of column a. */
export function fromColumns(columns: readonly ScopeColumn[]): NameSource {
  const named = nameIndex(columns);
  return (parts, span) => {
    for (let at = parts.length - 1; at >= 0; at--) {
      const qualifier = parts.slice(0, at);
      const all = named(parts[at]).filter((column) => endsWithParts(column.qualifier, qualifier));
      const found = at === 0 ? visibleColumns(all) : all;
      if (found.some((column) => column.attribute.id !== found[0].attribute.id)) {
        throw ambiguous(
          parts,
          found.map((column) => [...column.qualifier, column.name]),
          span,
        );
      }
      if (found.length > 0) return { expr: found[0].attribute, usedParts: at + 1, qualifier: found[0].qualifier };
    }
    return undefined;
  };
}

/** An item of a SELECT list. `qualifier` is kept for a bare column. */
export type OutputItem = Readonly<{ expr: Expr; name: string; qualifier: readonly string[]; isAliased: boolean }>;

/** A name in the SELECT list stands for its expression. */
export function fromItems(items: readonly OutputItem[]): NameSource {
  const named = nameIndex(items);
  return (parts, span) => {
    for (let at = parts.length - 1; at >= 0; at--) {
      const found = named(parts[at]).filter((item) => endsWithParts(item.qualifier, parts.slice(0, at)));
      if (found.some((item) => item !== found[0] && writtenKey(item.expr) !== writtenKey(found[0].expr)))
        throw ambiguous(
          parts,
          found.map((item) => [...item.qualifier, item.name]),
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
  return (parts, span) => {
    const found = named(parts[0]).filter((item) => item.isAliased);
    if (found.length > 1)
      throw sqlError('AMBIGUOUS_LATERAL_COLUMN_ALIAS', `${found.length} items are named ${quoteName(parts[0])}.`, span);
    return found[0] && { expr: found[0].expr, usedParts: 1, text: (name) => `lateralAliasReference(${name})` };
  };
}

/** The first of the sources that knows the name. */
export function firstOf(...sources: readonly NameSource[]): NameSource {
  return (parts, span) => sources.reduce<Match | undefined>((found, source) => found ?? source(parts, span), undefined);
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
  candidates: readonly Pick<ScopeColumn, 'name' | 'qualifier'>[],
  span: Span | undefined,
): Error {
  const names = candidates.map(({ name, qualifier }) => (parts.length > 1 ? [...qualifier.slice(-1), name] : [name]));
  const suggestion = suggestNames(parts[parts.length - 1], names);
  return sqlError(
    `UNRESOLVED_COLUMN.${suggestion ? 'WITH' : 'WITHOUT'}_SUGGESTION`,
    `There is no column ${quoteName(parts)} here.${suggestion}`,
    span,
  );
}
