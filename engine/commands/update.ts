import { textOf } from '../../core/errors.js';
import { TRUE_EXPRESSION } from '../../parser/ast.js';
import type { Update } from '../../parser/statements.js';
import type { StatementContext, Table } from '../statement-context.js';
import { ChangingTable, COUNT_ALL, countsTable, firstCase, totalOf } from './changing-table.js';
import { deltaTarget } from './write-guard.js';
import { unchanged, writeDelta } from './writing.js';

/** UPDATE and DELETE. */
export async function update(
  { table: { name, alias }, assignments, where = TRUE_EXPRESSION }: Update,
  context: StatementContext,
): Promise<Table> {
  const { base, qualifier } = deltaTarget(name, assignments ? 'UPDATE' : 'DELETE', context);
  const table = new ChangingTable(base, base.metadata, alias === undefined ? qualifier : [alias], context);
  const common = {
    ...unchanged(base),
    parameters: { predicate: JSON.stringify(where.span ? [textOf(where.span)] : []) },
  };
  if (!assignments) {
    const { touched, count, keptRows } = await table.without(where);
    if (count > 0)
      await writeDelta(
        { ...common, removed: touched, kind: keptRows.length > 0 ? 'rewrite' : 'replace', operation: 'DELETE' },
        keptRows,
        context,
      );
    return countsTable({ num_affected_rows: count });
  }
  const newValue = table.assigning(assignments, (column) => table.own(column));
  const matches = await table.byFile(table.rowsIn(), where, [COUNT_ALL]);
  const removed = [...matches.keys()];
  const rows = table.select(table.rowsIn(removed), undefined, (column) =>
    firstCase([[where, newValue(column)]], table.own(column)),
  );
  if (removed.length > 0)
    await writeDelta({ ...common, removed, kind: 'rewrite', operation: 'UPDATE' }, [rows], context);
  return countsTable({ num_affected_rows: totalOf(matches, 0) });
}
