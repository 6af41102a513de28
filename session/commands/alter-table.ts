/** ALTER TABLE … ADD COLUMNS and SET TBLPROPERTIES. A Delta table gets a commit, and any other a new definition. */

import { declaresAny } from '../../core/declared-types.js';
import { notImplemented } from '../../core/errors.js';
import { checkDistinctNames, quoteName } from '../../core/names.js';
import type { AlterTable } from '../../parser/statements.js';
import { checkAddedColumns } from '../../planner/analyzer/writes/table-schema.js';
import { checkProperties, MAPPING_MODE } from '../../storage/delta/properties.js';
import { metadataWith } from '../../storage/delta/schema-evolution.js';
import type { FileFormatName } from '../../storage/formats/format.js';
import { checkStorable, lookUpFormat } from '../../storage/formats/registry.js';
import type { StatementContext } from '../statement-context.js';
import { locksOf, warehouseWriterOf, withLocks } from './locking.js';
import { storedColumn } from './table-clauses.js';
import { splitProperties } from './table-properties.js';
import { emptyWrite, writeDelta } from './write-delta.js';
import { deltaTarget, writableTarget } from './write-guard.js';

export async function alterTable(statement: AlterTable, context: StatementContext): Promise<void> {
  const locks = locksOf(await context.targetOf(statement.name), context);
  await withLocks(locks, context, () => alter(statement, context));
}

async function alter({ name, columns = [], properties: given }: AlterTable, context: StatementContext): Promise<void> {
  const { stored, name: own, key } = await context.fetch(writableTarget(name, 'ALTER TABLE', context));
  const { properties, comment } = splitProperties(given);
  const required = columns.find(
    (column) => declaresAny(column, ({ isRequired }) => isRequired) || column.defaultSql !== undefined,
  );
  if (required)
    throw notImplemented(`NOT NULL or a DEFAULT on a new column, such as ${quoteName(required.name)}`, name.span);
  if (own && stored?.kind === 'table' && stored.format !== 'delta') {
    const dataColumnCount = stored.columns.length - (stored.partitionBy?.length ?? 0);
    checkDistinctNames([...stored.columns, ...columns]);
    checkStorable(lookUpFormat(stored.format) as FileFormatName, columns);
    const changed = {
      ...stored,
      comment: comment ?? stored.comment,
      columns: stored.columns.toSpliced(dataColumnCount, 0, ...columns.map(storedColumn)),
      properties: [...new Map([...(stored.properties ?? []), ...properties])],
    };
    try {
      await warehouseWriterOf(context).define(own, changed, true);
    } finally {
      context.session.runtime.cache.invalidate(key);
    }
    return;
  }
  const { base } = await context.fetch(deltaTarget(name, 'ALTER TABLE', context));
  checkAddedColumns(columns, base.columns, name.span);
  const added = checkProperties(properties);
  if (MAPPING_MODE in added && added[MAPPING_MODE] !== base.metadata.configuration?.[MAPPING_MODE])
    throw notImplemented('changing the column mapping of a table', name.span);
  const wider = metadataWith(base, columns);
  const metadata = {
    ...wider,
    description: comment ?? wider.description,
    configuration: { ...wider.configuration, ...added },
  };
  await writeDelta(
    {
      ...emptyWrite(base),
      metadata,
      kind: 'append',
      operation: columns.length > 0 ? 'ADD COLUMNS' : 'SET TBLPROPERTIES',
    },
    [],
    context,
  );
}
