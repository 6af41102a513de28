/** Reads a Delta checkpoint, in any of its forms, as the actions that JSON commits would give. */

import { scratch } from '../../columnar/memory.js';
import { valueAt } from '../../columnar/value-at.js';
import { positionsOf } from '../../columnar/vector.js';
import { limitExceeded, MAX_DELTA_ACTIONS } from '../../core/limits.js';
import type { Settings } from '../../core/settings.js';
import type { DataType, Field } from '../../core/types.js';
import { STRING, structOf } from '../../core/types.js';
import type { Value } from '../../core/values.js';
import { withOptions } from '../../text/options.js';
import type { DataFile } from '../formats/format.js';
import { columnsOf, typeOfColumn } from '../formats/parquet/file-columns.js';
import { readFooter } from '../formats/parquet/footer.js';
import { createParquetReader } from '../formats/parquet/reader.js';
import { planParquetScan } from '../formats/parquet/splits.js';
import { type Fetch, fetchAll, forEachItem, head } from '../io/fetch.js';
import { join } from '../io/store-paths.js';
import type { Action } from './actions.js';
import { damagedLog, isAction, resolveUri } from './actions.js';
import { checkpointFields, JSON_STATISTICS, STRUCT_STATISTICS } from './checkpoint-schema.js';
import type { Checkpoint } from './log.js';
import { logFolder, readJsonActions } from './log.js';
import { structToJson } from './struct-statistics.js';

const READ_FIELDS = [...checkpointFields([JSON_STATISTICS]), { name: 'sidecar', type: structOf({ path: STRING }) }];

/** The rebase settings describe data files. A checkpoint that names no calendar is not from Spark, so it is Gregorian. */
const GREGORIAN = withOptions(new Map(), { datetimeRebaseMode: 'CORRECTED', int96RebaseMode: 'CORRECTED' });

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

function* readRows<T>(
  file: DataFile,
  fields: readonly Field[],
  settings: Settings,
  convert: (row: Value[]) => T,
): Fetch<T[]> {
  const scan = {
    table: { format: 'parquet', fields, options: GREGORIAN, files: [file] } as const,
    columns: [...fields.keys()],
    predicates: [],
  };
  const reader = createParquetReader(scan, { settings, allocator: scratch, report() {} });
  const { splits, rows } = yield* planParquetScan(scan, { settings });
  if (rows > MAX_DELTA_ACTIONS)
    throw limitExceeded('DELTA_LOG_SIZE', `${file.path} has more than # actions.`, MAX_DELTA_ACTIONS);
  const converted: T[] = [];
  for (const split of splits)
    yield* forEachItem(reader.read(split), ({ rowCount, present, column: read }) => {
      const columns = scan.columns.map((index) => read(index, present));
      const positions = columns.map((column) => positionsOf(column, rowCount));
      for (let row = 0; row < rowCount; row++)
        converted.push(
          convert(fields.map(({ type }, index) => valueAt(type, columns[index].vector, positions[index][row]))),
        );
    });
  return converted;
}

/** Each row's struct of statistics as JSON, or no rows if the file has no such column. */
function* readStructStatistics(file: DataFile, settings: Settings): Fetch<(string | undefined)[]> {
  const add = columnsOf(yield* readFooter(file)).find(({ name }) => name === 'add')?.column;
  const member = add?.kind === 'struct' ? add.members.find(({ name }) => name === STRUCT_STATISTICS) : undefined;
  if (!member) return [];
  const type = typeOfColumn(member.column, file.path);
  const { fields } = structOf({ add: structOf({ [STRUCT_STATISTICS]: type }) });
  return yield* readRows(file, fields, settings, ([value]) =>
    structToJson(type, (value as Value[] | null)?.[0] ?? null),
  );
}

function* readParquetActions(path: string, settings: Settings): Fetch<Action[]> {
  const file = { path, size: (yield* head(path))?.size ?? 0 };
  const actions = yield* readRows(file, READ_FIELDS, settings, (row) => {
    const action = toPlain({ kind: 'struct', fields: READ_FIELDS }, row);
    if (!isAction(action)) throw damagedLog(path, 'a row is not an action');
    return action;
  });
  // Most checkpoints that have the structs have the JSON too, which is quicker to read.
  if (actions.every(({ add }) => !add || add.stats !== undefined)) return actions;
  const statistics = yield* readStructStatistics(file, settings);
  return actions.map((action, row) =>
    action.add ? { ...action, add: { ...action.add, stats: action.add.stats ?? statistics[row] } } : action,
  );
}

export function* readCheckpoint(table: string, { paths }: Checkpoint, settings: Settings): Fetch<Action[]> {
  const parts = yield* fetchAll(
    paths.map((path) => (path.endsWith('.json') ? readJsonActions(path) : readParquetActions(path, settings))),
  );
  const sidecarFolder = join(logFolder(table), '_sidecars');
  const sidecars = yield* fetchAll(
    parts
      .flat()
      .flatMap(({ sidecar }) =>
        sidecar ? [readParquetActions(resolveUri(sidecarFolder, sidecar.path), settings)] : [],
      ),
  );
  return [...parts, ...sidecars].flat();
}
