/** Writes rows to a folder in a format other than Delta. */

import { sqlError } from '../../core/errors.js';
import { STRING } from '../../core/types.js';
import type { Value } from '../../core/values.js';
import type { ColumnDefinition } from '../../parser/statements.js';
import { partitionPositions, startsWithPartitionColumns } from '../../planner/analyzer/writes/partition-columns.js';
import type { Query } from '../../planner/plan.js';
import type { TableName } from '../../storage/catalog/warehouse.js';
import type { FileFormatName } from '../../storage/formats/format.js';
import { partitionIdentity, partitionIdentityOfTexts } from '../../storage/formats/partitions.js';
import { checkStorable } from '../../storage/formats/registry.js';
import type { Output } from '../../storage/io/commit/committer.js';
import type { Creation, PartitionChoice } from '../../storage/io/commit/output-folder.js';
import {
  appendToFolder,
  createFolder,
  overwriteFolder,
  overwritePartitions,
  writeSingleFile,
} from '../../storage/io/commit/output-folder.js';
import type { PendingWrite } from '../../storage/io/commit/pending-write.js';
import type { Fetch } from '../../storage/io/fetch.js';
import type { FileSource } from '../../storage/sources.js';
import { checkSourceOptions } from '../../storage/sources.js';
import { charPadder } from '../../text/char-padding.js';
import { flagOption } from '../../text/options.js';
import type { Target } from '../catalog.js';
import type { StatementContext } from '../statement-context.js';
import { commitContextOf } from './locking.js';
import { checkFolderReadIsCurrent } from './stale-reads.js';
import { rowsForFiles } from './table-rows.js';
import { checkOutputPath, checkOverwritable, checkSameDefinition } from './write-guard.js';
import { write } from './writing.js';

export type FileTarget = FileSource &
  Readonly<{
    format: FileFormatName;
    fields: readonly ColumnDefinition[];
    /** Whether existing partition folders are compared by the types of `fields`, so that `p=01` equals `p=1`, and not as text. */
    hasFolderTypes?: boolean;
    /** The table that the folder belongs to, which must still be the same at the commit. */
    table?: Target;
  }>;

export type FileWriteMode =
  | Readonly<{ kind: 'append' }>
  | (Readonly<{ kind: 'create'; newName?: TableName }> & Creation)
  /** `fixed` are the values of the first partition columns. A dynamic overwrite spares the partitions that get no rows. */
  | Readonly<{ kind: 'overwrite'; fixed?: readonly Value[]; isDynamic?: boolean }>;

async function beginWrite(
  target: FileTarget,
  output: Output,
  mode: FileWriteMode,
  context: StatementContext,
): Promise<PendingWrite> {
  const { path, format, options, fields } = target;
  await checkOutputPath(path, format, context);
  const commitContext = commitContextOf(context);
  const isSingleFile = flagOption(options, 'singleFile', false);
  if (mode.kind === 'append') {
    if (isSingleFile)
      throw sqlError('INVALID_OPTIONS', 'Rows cannot be added to a file, so singleFile needs an overwrite.');
    return appendToFolder(path, output, commitContext);
  }
  if (mode.kind === 'create') return (isSingleFile ? writeSingleFile : createFolder)(path, output, mode, commitContext);
  await context.fetch(checkOverwritable(target, context));
  if (isSingleFile) return writeSingleFile(path, output, undefined, commitContext);
  const { fixed = [], isDynamic } = mode;
  if (!isDynamic && fixed.length === 0) return overwriteFolder(path, output, commitContext);
  const { zone } = context.analyzer;
  const keys = (output.partitionColumns ?? [])
    .map((position) => (target.hasFolderTypes ? fields[position] : { name: fields[position].name, type: STRING }))
    .slice(0, isDynamic ? undefined : fixed.length);
  const identityOf = (texts: readonly (string | null)[]): string => partitionIdentityOfTexts(keys, texts, zone, path);
  const choose: PartitionChoice = (written) => {
    const replaced = new Set(written.map((file) => identityOf(file.partition)));
    if (!isDynamic)
      replaced.add(
        partitionIdentity(
          keys,
          fixed.map((value, index) => charPadder(keys[index])(value)),
          zone,
        ),
      );
    return (found) =>
      startsWithPartitionColumns(
        found.map(([name]) => name),
        keys,
      ) && replaced.has(identityOf(found.map(([, text]) => text)));
  };
  return overwritePartitions(path, output, choose, commitContext);
}

/** The rows have the target's fields. */
export async function writeFiles(
  target: FileTarget,
  mode: FileWriteMode,
  rows: Query,
  context: StatementContext,
): Promise<void> {
  const { path, format, fields, options, partitionBy = [] } = target;
  checkSourceOptions(target, 'write', context.request.warn);
  checkStorable(format, fields);
  const output = {
    format,
    options,
    fields: fields.map(({ name, type }) => ({ name, type })),
    partitionColumns: partitionPositions(fields, partitionBy),
  };
  const stored = rowsForFiles(rows, fields, context.analyzer);
  function* check(): Fetch<void> {
    if (target.table) yield* checkSameDefinition(target.table, context);
    if (mode.kind === 'overwrite') yield* checkFolderReadIsCurrent(path, context);
  }
  const newName = mode.kind === 'create' ? mode.newName : undefined;
  const begin = (): Promise<PendingWrite> => beginWrite(target, output, mode, context);
  await write({ location: path, newName, begin, check }, [stored], context);
}
