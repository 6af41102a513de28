/** UPDATE and DELETE. A DELETE is an update without assignments, and does not rewrite a file if all of its rows go. */

import { textOf } from '../../core/errors.js';
import { TRUE_EXPRESSION } from '../../parser/ast.js';
import type { Update } from '../../parser/statements.js';
import { checkNotAppendOnly } from '../../storage/delta/transaction.js';
import { NO_OPTIONS } from '../../text/options.js';
import type { StatementContext } from '../statement-context.js';
import type { Table } from '../table.js';
import { ChangingTable, COUNT_ALL, countsTable, totalOf } from './changing-table.js';
import { skipIfApplied } from './idempotence.js';
import { emptyWrite, writeDelta } from './write-delta.js';
import { deltaTarget } from './write-guard.js';

const COUNTS = ['num_affected_rows'];

export async function update(
  { table: { name, alias }, assignments, where = TRUE_EXPRESSION }: Update,
  context: StatementContext,
): Promise<Table> {
  const { base, qualifier } = await context.fetch(deltaTarget(name, assignments ? 'UPDATE' : 'DELETE', context));
  if (skipIfApplied(base, NO_OPTIONS, context)) return countsTable(COUNTS);
  const table = new ChangingTable(base, base.metadata, alias === undefined ? qualifier : [alias], context);
  const changes = [{ condition: where, assignments }];
  await context.fetch(context.prefetch(changes));
  // Analyzing the change over no files reports its errors before any row is read.
  table.rewrite(table.rowsIn([]), changes);
  checkNotAppendOnly(base);
  const common = {
    ...emptyWrite(base),
    parameters: { predicate: JSON.stringify(where.span ? [textOf(where.span)] : []) },
  };
  if (!assignments) {
    const { touched, count, keptRows } = await table.findRowsToDelete(where);
    if (count > 0)
      await writeDelta(
        { ...common, removed: touched, kind: keptRows.length > 0 ? 'rewrite' : 'replace', operation: 'DELETE' },
        keptRows,
        context,
      );
    return countsTable(COUNTS, [count]);
  }
  const matches = await table.aggregateByFile(table.rowsIn(), where, [COUNT_ALL]);
  const removed = [...matches.keys()];
  const rows = table.rewrite(table.rowsIn(removed), changes);
  if (removed.length > 0)
    await writeDelta({ ...common, removed, kind: 'rewrite', operation: 'UPDATE' }, [rows], context);
  return countsTable(COUNTS, [totalOf(matches, 0)]);
}
