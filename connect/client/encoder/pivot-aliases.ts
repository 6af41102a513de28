/**
 * Names the columns of a pivot that only Spark can analyze, and whose values have aliases. The message has no place for
 * those, so Spark is asked what it would call the columns, and each alias takes the place of its value in these names.
 */

import type * as Connect from '../../protocol/generated/messages.js';

/** An aggregate whose column's name is the value's and a known suffix, which shows how Spark writes each value. */
const MARKER: Connect.Expression = {
  alias: {
    expr: { unresolvedFunction: { functionName: 'count', arguments: [{ literal: { integer: 1 } }] } },
    name: ['n'],
  },
};
const MARKER_SUFFIX = '_n';

/** `aliases` has an entry for each value. `namesOf` asks Spark for the names of a relation's columns. */
export async function withPivotAliases(
  pivoted: Connect.Relation,
  aliases: readonly (string | undefined)[],
  namesOf: (relation: Connect.Relation) => Promise<readonly string[]>,
): Promise<Connect.Relation> {
  const aggregates = pivoted.aggregate?.aggregateExpressions ?? [];
  const names = await namesOf({ aggregate: { ...pivoted.aggregate, aggregateExpressions: [...aggregates, MARKER] } });
  const width = aggregates.length + 1;
  const keyCount = names.length - aliases.length * width;
  const renamed = aliases.flatMap((alias, index) => {
    const group = names.slice(keyCount + index * width, keyCount + (index + 1) * width);
    const value = group[aggregates.length].slice(0, -MARKER_SUFFIX.length);
    // The column of a lone aggregate is named by the value alone.
    return group.slice(0, -1).map((name) => (alias ?? value) + (aggregates.length > 1 ? name.slice(value.length) : ''));
  });
  return { toDf: { input: pivoted, columnNames: [...names.slice(0, keyCount), ...renamed] } };
}
