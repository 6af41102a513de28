import { sqlError } from '../../core/errors.js';
import type { DataSource } from '../../parser/statements.js';
import type { SourceFormat } from '../../storage/formats/registry.js';
import { lookUpFormat } from '../../storage/formats/registry.js';
import { resolvePath } from '../../storage/io/paths.js';
import type { FileSource } from '../../storage/sources.js';
import { optionsOf } from '../../text/options.js';
import type { StatementContext } from '../statement-context.js';

/** A USING clause with its path, which is `givenPath` or else the option `path`. */
export function fileSourceOf(
  { format, options: entries, span }: DataSource,
  { session }: StatementContext,
  givenPath?: string,
): FileSource & Readonly<{ format: SourceFormat }> {
  const options = optionsOf(entries);
  const path = givenPath ?? options.get('path');
  if (path === undefined) throw sqlError('INVALID_OPTIONS', "Name the files, as in OPTIONS (path 'sales.csv').", span);
  if (givenPath !== undefined && options.has('path'))
    throw sqlError('INVALID_OPTIONS', 'The path is given twice.', span);
  return { format: lookUpFormat(format), path: resolvePath(path, session.runtime.stores), options };
}
