import { randomUUID } from 'node:crypto';
import { basename, dirname, extname, join } from 'node:path';
import { createRunner } from '../api/create-runner.js';
import type { JobRunner, QueryOptions } from '../api/runner.js';
import { invalidArgument } from '../core/errors.js';
import type { Field } from '../core/types.js';
import type { Formatter } from '../output/cells.js';
import { FORMATTERS, type FormatName, type FormatOptions, formattedParts } from '../output/formats.js';
import { htmlFormatter, REPORT_END, reportStart } from '../output/html.js';
import type { Relation } from '../parser/ast.js';
import type { Save } from '../parser/statements.js';
import type { Warn } from '../storage/formats/format.js';
import { files } from '../storage/io/file-system.js';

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
  runner: JobRunner,
  warn: Warn,
  options: QueryOptions,
): Promise<void> {
  if (runner.options.remote) {
    // The file is wanted on this machine.
    const { fields, chunks } = await runner.table({ statement: () => ({ kind: 'Query', query }) }, warn, options);
    const local = createRunner({});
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
  await runner.table({ statement: () => save }, warn, options);
}

/** Writes a query's rows in the format that the file's name asks for. The file appears whole or not at all. */
export async function exportRows(
  path: string,
  query: Relation,
  sql: string,
  runner: JobRunner,
  warn: Warn,
  options: QueryOptions & FormatOptions,
): Promise<void> {
  const format = FORMATS_BY_EXTENSION.get(extname(path).toLowerCase());
  if (!format)
    throw invalidArgument(`The file's name must end in one of ${[...FORMATS_BY_EXTENSION.keys()].join(', ')}.`);
  if (format === 'parquet') return exportParquet(path, query, runner, warn, options);
  const draft = join(dirname(path), `.${randomUUID()}.tmp`);
  const file = files.create(draft);
  const write = (lines: Iterable<string>): void =>
    file.write(Buffer.from(Array.from(lines, (line) => `${line}\n`).join('')));
  const make = (fields: readonly Field[]): Formatter =>
    format === 'html'
      ? htmlFormatter(fields, runner.zone, { comment: '', sql })
      : FORMATTERS[format](fields, runner.zone, options);
  try {
    if (format === 'html') write(reportStart(basename(path, '.html')));
    for await (const lines of formattedParts(
      runner.parts({ statement: () => ({ kind: 'Query', query }) }, warn, options),
      make,
    ))
      write(lines);
    if (format === 'html') write([REPORT_END]);
    file.sync();
    file.close();
    files.rename(draft, path);
  } finally {
    file.close();
    files.remove(draft);
  }
}
