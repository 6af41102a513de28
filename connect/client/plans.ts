import type { RecordBatch } from 'apache-arrow';
import { scratch } from '../../columnar/memory.js';
import { toArrowTable } from '../../columnar/to-arrow.js';
import type { Chunk } from '../../columnar/vector.js';
import { internalError, notImplemented, textOf } from '../../core/errors.js';
import { quoteName, sameName } from '../../core/names.js';
import { parseBoolean } from '../../core/settings.js';
import { portableTypeSql } from '../../core/timestamp-type.js';
import type { Field } from '../../core/types.js';
import { concatenate } from '../../executor/exchange/slices.js';
import type { LocalRows, ObjectName, Relation } from '../../parser/ast.js';
import type { Insert, Save, SaveMode } from '../../parser/statements.js';
import type { Names } from '../../session/cluster-access.js';
import { DEFAULT_FILE_FORMAT } from '../../session/commands/save.js';
import type * as Connect from '../protocol/generated/messages.js';
import { sqlRelation, uniqueName, withReferences } from '../protocol/sql-relation.js';
import type { Connection } from './connection.js';
import { type Attachment, FramePrinter } from './frame-printer.js';
import type { RemoteSettings } from './settings.js';
import { singleFileError } from './statement-text.js';
import { upload } from './uploads.js';

/** Rows of up to this size travel inside each plan that reads them, and more are uploaded once. */
const INLINE_BYTES = 2 ** 16;
const UPLOAD_BYTES = 2 ** 24;
const BATCH_ROWS = 4096;
const RAW_STRINGS_SETTING = 'spark.sql.parser.escapedStringLiterals';

function schemaText(fields: readonly Field[]): string {
  return fields.map(({ name, type }) => `${quoteName(name)} ${portableTypeSql(type)}`).join(', ');
}

const SAVE_MODES: Readonly<Record<SaveMode, Connect.WriteOperation_SaveMode>> = {
  append: 'SAVE_MODE_APPEND',
  overwrite: 'SAVE_MODE_OVERWRITE',
  error: 'SAVE_MODE_ERROR_IF_EXISTS',
  ignore: 'SAVE_MODE_IGNORE',
};

export function nameText(name: ObjectName): string {
  if (name.kind !== 'Name') throw internalError("A DataFrame's table has a computed name.");
  return quoteName(name.parts);
}

/** Arrow streams of about `UPLOAD_BYTES`, each made when it is asked for. */
async function* arrowStreams(fields: readonly Field[], chunks: readonly Chunk[]): AsyncGenerator<Uint8Array> {
  const { Table, tableToIPC } = await import('apache-arrow');
  const types = fields.map(({ type }) => type);
  const batches: RecordBatch[] = [];
  const takeStream = (): Uint8Array => tableToIPC(new Table(batches.splice(0)), 'stream');
  for (const chunk of chunks)
    for (let start = 0; start < chunk.rowCount; start += BATCH_ROWS) {
      const slice = { chunk, start, end: Math.min(chunk.rowCount, start + BATCH_ROWS) };
      batches.push(...(await toArrowTable({ fields, chunks: [concatenate(types, [slice], scratch)] })).batches);
      if (batches.reduce((sum, { data }) => sum + data.byteLength, 0) >= UPLOAD_BYTES) yield takeStream();
    }
  if (batches.length > 0) yield takeStream();
}

/** Turns DataFrames into Spark's plans, and sees to it that the server has the rows and caches that they need. */
export class PlanMaker {
  private readonly sentRows = new WeakMap<readonly Chunk[], Connect.Relation>();
  private readonly persisted = new Map<string, Connect.Relation>();

  constructor(
    private readonly connection: Connection,
    private readonly settings: RemoteSettings,
  ) {}

  async relation(relation: Relation, names: Names, signal: AbortSignal): Promise<Connect.Relation> {
    if (relation.kind === 'LocalRows') return this.attachment(relation, signal);
    const printer = new FramePrinter(names, `${uniqueName()}_`);
    const text = printer.query(relation);
    if (relation.kind === 'Pinned' && relation.span) return this.attachment(relation, signal);
    if (text.includes('\\') && parseBoolean(this.settings.current.get(RAW_STRINGS_SETTING) ?? ''))
      throw notImplemented(`a DataFrame with a quote or a backslash in a string under ${RAW_STRINGS_SETTING}`);
    for (const { key, input } of printer.cached)
      if (!this.persisted.has(key)) await this.persist(key, await this.relation(input, names, signal), signal);
    const references = new Map<string, Connect.Relation>();
    for (const [name, node] of printer.attachments) references.set(name, await this.attachment(node, signal));
    return withReferences(sqlRelation(text), references);
  }

  async write(statement: Save | Insert, names: Names, signal: AbortSignal): Promise<Connect.Plan> {
    const options = Object.fromEntries(statement.options ?? []);
    if (statement.options?.some(([key, value]) => sameName(key, 'singleFile') && !sameName(value, 'false')))
      throw singleFileError();
    const input = await this.relation(statement.query, names, signal);
    if (statement.kind === 'Insert') {
      const table = { tableName: nameText(statement.name), saveMethod: 'TABLE_SAVE_METHOD_INSERT_INTO' } as const;
      const mode = statement.overwrite ? SAVE_MODES.overwrite : SAVE_MODES.append;
      return { command: { writeOperation: { input, options, table, mode } } };
    }
    const { target, format, mode, partitionBy } = statement;
    const place: Connect.WriteOperation =
      typeof target === 'string'
        ? { path: target, source: format ?? DEFAULT_FILE_FORMAT }
        : { table: { tableName: nameText(target), saveMethod: 'TABLE_SAVE_METHOD_SAVE_AS_TABLE' }, source: format };
    return {
      command: {
        writeOperation: { input, options, partitioningColumns: partitionBy, mode: SAVE_MODES[mode], ...place },
      },
    };
  }

  /** Without a key, all. The cluster's cache outlives a session. */
  async unpersist(key?: string): Promise<void> {
    const chosen = [...this.persisted].filter(([each]) => key === undefined || each === key);
    await Promise.all(
      chosen.map(([each, relation]) => {
        this.persisted.delete(each);
        return this.connection.callBestEffort('AnalyzePlan', { unpersist: { relation } });
      }),
    );
  }

  private async persist(key: string, relation: Connect.Relation, signal: AbortSignal): Promise<void> {
    await this.connection.call('AnalyzePlan', { persist: { relation } }, signal);
    this.persisted.set(key, relation);
  }

  private async attachment(node: Attachment, signal: AbortSignal): Promise<Connect.Relation> {
    if (node.kind === 'Pinned') return sqlRelation(textOf(node.span), node.parameters);
    if (node.kind === 'Files') {
      const { format, fields, options, path } = node;
      const dataSource = {
        format,
        schema: fields && schemaText(fields),
        options: Object.fromEntries(options),
        paths: [path],
      };
      return { read: { dataSource } };
    }
    const input = this.sentRows.get(node.chunks) ?? (await this.rows(node, signal));
    this.sentRows.set(node.chunks, input);
    return { toDf: { input, columnNames: node.fields.map(({ name }) => name) } };
  }

  /** The columns go by their positions, since two may share a name. */
  private async rows({ fields: named, chunks }: LocalRows, signal: AbortSignal): Promise<Connect.Relation> {
    const fields = named.map(({ type }, index) => ({ name: `c${index}`, type }));
    const schema = schemaText(fields);
    if (chunks.every(({ rowCount }) => rowCount === 0)) return { localRelation: { schema } };
    const dataHashes: string[] = [];
    for await (const arrow of arrowStreams(fields, chunks)) {
      if (dataHashes.length === 0 && arrow.length <= INLINE_BYTES) return { localRelation: { data: arrow, schema } };
      dataHashes.push(await upload(this.connection, arrow, signal));
    }
    return {
      chunkedCachedLocalRelation: {
        dataHashes,
        schemaHash: await upload(this.connection, Buffer.from(schema), signal),
      },
    };
  }
}
