import { join } from 'node:path';
import { limitExceeded, MAX_DELTA_ACTIONS } from '../../core/limits.js';
import { scratch } from '../../core/memory.js';
import type { Settings } from '../../core/settings.js';
import type { DataType } from '../../core/types.js';
import { STRING, structOf } from '../../core/types.js';
import type { Value } from '../../core/values.js';
import { valueAt } from '../../core/values.js';
import { positionsOf } from '../../core/vector.js';
import { files } from '../file-system.js';
import type { FileTable } from '../format.js';
import { createParquetReader } from '../parquet/reader.js';
import { planParquetScan } from '../parquet/splits.js';
import type { Action } from './actions.js';
import { damagedLog, isAction, resolveUri } from './actions.js';
import { ACTION_FIELDS } from './checkpoint-schema.js';
import type { Checkpoint } from './log.js';
import { logFolder, readJsonActions } from './log.js';

const READ_FIELDS = [...ACTION_FIELDS, { name: 'sidecar', type: structOf({ path: STRING }) }];

/** A value as its JSON would have been parsed. */
function toPlain(type: DataType, value: Value): unknown {
  if (value === null) return undefined;
  if (type.kind === 'map') return Object.fromEntries(value as [string, Value][]);
  return type.kind === 'struct'
    ? Object.fromEntries(
        type.fields.map((field, index) => [field.name, toPlain(field.type, (value as Value[])[index])]),
      )
    : value;
}

function readParquetActions(path: string, settings: Settings): Action[] {
  const table: FileTable = {
    format: 'parquet',
    fields: READ_FIELDS,
    options: new Map(),
    files: [{ path, size: files.status(path)?.size ?? 0 }],
  };
  const scan = { table, columns: [...READ_FIELDS.keys()], predicates: [] };
  const reader = createParquetReader(scan, { settings, allocator: scratch, report() {} });
  const actions: Action[] = [];
  const { splits, rows } = planParquetScan(scan, settings);
  if (rows > MAX_DELTA_ACTIONS)
    throw limitExceeded('DELTA_LOG_SIZE', `${path} has more than # actions.`, MAX_DELTA_ACTIONS);
  for (const split of splits)
    for (const { rowCount, present, column: read } of reader.read(split)) {
      const columns = scan.columns.map((index) => read(index, present));
      const positions = columns.map((column) => positionsOf(column, rowCount));
      for (let row = 0; row < rowCount; row++) {
        const action = toPlain(
          { kind: 'struct', fields: READ_FIELDS },
          READ_FIELDS.map(({ type }, index) => valueAt(type, columns[index].vector, positions[index][row])),
        );
        if (!isAction(action)) throw damagedLog(path, 'a row is not an action');
        actions.push(action);
      }
    }
  return actions;
}

export function readCheckpoint(table: string, { paths }: Checkpoint, settings: Settings): Action[] {
  const own = paths.flatMap((path) =>
    path.endsWith('.json') ? readJsonActions(path) : readParquetActions(path, settings),
  );
  const sidecars = own.flatMap(({ sidecar }) =>
    sidecar ? readParquetActions(resolveUri(join(logFolder(table), '_sidecars'), sidecar.path), settings) : [],
  );
  return [...own, ...sidecars];
}
