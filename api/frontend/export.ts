/** The shell's `.export`: saves a result to a file on this machine. */

import { randomUUID } from 'node:crypto';
import { rename } from 'node:fs/promises';
import { basename, dirname, extname, join } from 'node:path';
import type { Warn } from '../../core/errors.js';
import { invalidArgument } from '../../core/errors.js';
import type { Field } from '../../core/types.js';
import type { Formatter } from '../../output/cells.js';
import { FORMATTERS, type FormatName, type FormatOptions, formatStream } from '../../output/formats.js';
import { htmlFormatter, REPORT_END, reportStart } from '../../output/html.js';
import type { Relation } from '../../parser/ast.js';
import type { Save } from '../../parser/statements.js';
import type { QueryOptions } from '../../session/query-options.js';
import { localStore } from '../../storage/io/local-store.js';
import { attempt } from '../../storage/io/store-errors.js';
import { Client } from '../client.js';
import { planOfShown, type ShownResult } from './shown-result.js';

const FORMATS_BY_EXTENSION = new Map<string, FormatName | 'html' | 'parquet'>(
  Object.entries({
    '.csv': 'csv',
    '.json': 'json',
    '.jsonl': 'jsonl',
    '.md': 'markdown',
    '.txt': 'table',
    '.html': 'html',
    '.parquet': 'parquet',
  } as const),
);

async function exportParquet(
  path: string,
  query: Relation,
  client: Client,
  warn: Warn,
  options: QueryOptions,
): Promise<void> {
  if (client.remote) {
    // The file is wanted on this machine.
    const { fields, chunks } = await client.backend.execute({ statement: { kind: 'Query', query } }, warn, options);
    const local = new Client({});
    return exportParquet(path, { kind: 'LocalRows', fields, chunks }, local, warn, options).finally(() =>
      local.close(),
    );
  }
  const save: Save = {
    kind: 'Save',
    target: path,
    format: 'parquet',
    mode: 'overwrite',
    options: [['singleFile', 'true']],
    partitionBy: [],
    query,
  };
  await client.backend.execute({ statement: save }, warn, options);
}

/** Writes a query's rows in the format that the file's name asks for. The file appears whole or not at all. */
export async function exportRows(
  path: string,
  shown: ShownResult,
  client: Client,
  warn: Warn,
  options: QueryOptions & FormatOptions,
): Promise<void> {
  const query = planOfShown(shown, client.backend);
  const format = FORMATS_BY_EXTENSION.get(extname(path).toLowerCase());
  if (!format)
    throw invalidArgument(`The file's name must end in one of ${[...FORMATS_BY_EXTENSION.keys()].join(', ')}.`);
  if (format === 'parquet') return exportParquet(path, query, client, warn, options);
  const make = (fields: readonly Field[]): Formatter =>
    format === 'html'
      ? htmlFormatter(fields, client.backend.zone, { comment: '', sql: shown.sql })
      : FORMATTERS[format](fields, client.backend.zone, options);
  const parts = client.backend.stream({ statement: { kind: 'Query', query } }, warn, options);
  const draft = join(dirname(path), `.${randomUUID()}.tmp`);
  const upload = await localStore.startUpload(draft);
  const write = (lines: Iterable<string>): Promise<void> =>
    upload.write(Buffer.from(Array.from(lines, (line) => `${line}\n`).join('')));
  try {
    if (format === 'html') await write(reportStart(basename(path, '.html')));
    for await (const lines of formatStream(parts, make)) await write(lines);
    if (format === 'html') await write([REPORT_END]);
    await upload.complete();
    await attempt('write', path, () => rename(draft, path));
  } catch (error) {
    await upload.abort();
    throw error;
  }
}
