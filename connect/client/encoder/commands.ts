/** What a DataFrame's writer and `createTempView` ask for, as Spark Connect's commands. */

import { internalError } from '../../../core/errors.js';
import { quoteName, sameName } from '../../../core/names.js';
import type { ObjectName } from '../../../parser/ast.js';
import type { Insert, Save, SaveMode } from '../../../parser/statements.js';
import { DEFAULT_FILE_FORMAT } from '../../../session/commands/save.js';
import type * as Connect from '../../protocol/generated/messages.js';
import { singleFileError } from '../statement-text.js';

const SAVE_MODES: Readonly<Record<SaveMode, Connect.WriteOperation_SaveMode>> = {
  append: 'SAVE_MODE_APPEND',
  overwrite: 'SAVE_MODE_OVERWRITE',
  error: 'SAVE_MODE_ERROR_IF_EXISTS',
  ignore: 'SAVE_MODE_IGNORE',
};

function nameText(name: ObjectName): string {
  if (name.kind !== 'Name') throw internalError("A DataFrame's table has a computed name.");
  return quoteName(name.parts);
}

export function encodeCreateView(name: ObjectName, input: Connect.Relation, replace: boolean): Connect.Command {
  return { createDataframeView: { name: nameText(name), input, replace } };
}

/** A write without its input, so that it can be refused before any rows are uploaded. */
export function encodeWrite(statement: Save | Insert): Connect.WriteOperation {
  if (statement.options?.some(([key, value]) => sameName(key, 'singleFile') && !sameName(value, 'false')))
    throw singleFileError();
  const options = Object.fromEntries(statement.options ?? []);
  if (statement.kind === 'Insert') {
    const table = { tableName: nameText(statement.name), saveMethod: 'TABLE_SAVE_METHOD_INSERT_INTO' } as const;
    return { options, table, mode: statement.overwrite ? SAVE_MODES.overwrite : SAVE_MODES.append };
  }
  const { target, format, mode, partitionBy } = statement;
  const write = { options, partitioningColumns: partitionBy, mode: SAVE_MODES[mode] };
  if (typeof target === 'string') return { ...write, path: target, source: format ?? DEFAULT_FILE_FORMAT };
  return {
    ...write,
    table: { tableName: nameText(target), saveMethod: 'TABLE_SAVE_METHOD_SAVE_AS_TABLE' },
    source: format,
  };
}
