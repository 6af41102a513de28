/**
 * Lets columns that share a name be told apart above a relation that Spark cannot follow them through, such as a union.
 *
 * The protocol names no column by its position, but for ToDF. So ToDF gives each column a unique name, and lateral joins
 * with one-row projections give the names back, under generated qualifiers. These end in the columns' own qualifiers, so
 * every other reference, in SQL text too, means what it did. Spark's optimizer turns such a join into a projection.
 */

import { quoteName, sameName } from '../../../core/names.js';
import type { ScopeColumn } from '../../../planner/analyzer/context.js';
import type * as Connect from '../../protocol/generated/messages.js';

/** A start for generated names that none of the user's has. */
function unusedPrefix(columns: readonly ScopeColumn[]): string {
  const taken = columns.flatMap(({ name, qualifier }) => [name, ...qualifier]);
  let prefix = 'tsql_';
  while (taken.some((name) => name.toLowerCase().startsWith(prefix))) prefix += '_';
  return prefix;
}

/** For each column, a qualifier under which it alone has its name. Columns share one where they can, to save joins. */
export function uniqueQualifiers(columns: readonly ScopeColumn[]): (readonly string[])[] {
  const prefix = unusedPrefix(columns);
  return columns.map(({ name, qualifier }, position) => {
    const namesakes = columns.filter((other, at) => at < position && sameName(other.name, name));
    return [`${prefix}copy${namesakes.length}`, ...qualifier];
  });
}

function attribute(...parts: string[]): Connect.Expression {
  return { unresolvedAttribute: { unparsedIdentifier: quoteName(parts) } };
}

/** The same rows and columns as `input`, under their `uniqueQualifiers`. */
export function withUniqueQualifiers(input: Connect.Relation, columns: readonly ScopeColumn[]): Connect.Relation {
  const [prefix, qualifiers] = [unusedPrefix(columns), uniqueQualifiers(columns)];
  const columnNames = columns.map((_, position) => `${prefix}${position}`);
  const groups = new Map<string, { qualifier: readonly string[]; expressions: Connect.Expression[] }>();
  for (const [position, qualifier] of qualifiers.entries()) {
    const group = groups.get(quoteName(qualifier)) ?? { qualifier, expressions: [] };
    group.expressions.push({ alias: { expr: attribute(columnNames[position]), name: [columns[position].name] } });
    groups.set(quoteName(qualifier), group);
  }
  let joined: Connect.Relation = { toDf: { input, columnNames } };
  for (const { qualifier, expressions } of groups.values()) {
    const subqueryAlias = {
      input: { project: { expressions } },
      alias: qualifier.at(-1),
      qualifier: qualifier.slice(0, -1),
    };
    joined = { lateralJoin: { left: joined, right: { subqueryAlias }, joinType: 'JOIN_TYPE_INNER' } };
  }
  const expressions = columns.map(({ name }, position) => attribute(...qualifiers[position], name));
  return { project: { input: joined, expressions } };
}
