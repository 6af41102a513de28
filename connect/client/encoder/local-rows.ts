/** Rows from the program's memory as a relation. A few travel inside each plan that reads them, and more are uploaded once. */

import type * as Arrow from 'apache-arrow';
import { scratch } from '../../../columnar/memory.js';
import { toArrowTable } from '../../../columnar/to-arrow.js';
import type { Chunk } from '../../../columnar/vector.js';
import { type Field, NULLABLE, type Nullability } from '../../../core/types.js';
import { concatenate } from '../../../executor/exchange/slices.js';
import type { LocalRows } from '../../../parser/ast.js';
import { type JsonType, typeToJson } from '../../../text/type-json.js';
import type * as Connect from '../../protocol/generated/messages.js';
import type { Connection } from '../connection.js';
import { upload } from '../uploads.js';

const INLINE_BYTES = 2 ** 16;
const UPLOAD_BYTES = 2 ** 24;
const BATCH_ROWS = 4096;

/** Marks the parts of a type that are never NULL. */
function withNullability(json: JsonType, { parts }: Nullability): JsonType {
  if (!parts || typeof json === 'string') return json;
  if (json.type === 'struct') {
    const fields = json.fields.map((field, index) => ({
      ...field,
      type: withNullability(field.type, parts[index]),
      nullable: parts[index].isNullable,
    }));
    return { ...json, fields };
  }
  if (json.type === 'array')
    return { ...json, elementType: withNullability(json.elementType, parts[0]), containsNull: parts[0].isNullable };
  const value = parts[0].parts?.[1] ?? NULLABLE;
  return { ...json, valueType: withNullability(json.valueType, value), valueContainsNull: value.isNullable };
}

/** The same for Arrow's schema. Spark refuses data that may hold NULL for a column that may not. */
function markRequiredFields(fields: readonly Arrow.Field[] | null, parts: readonly Nullability[] = []): void {
  for (const [index, field] of (fields ?? []).entries()) {
    const { isNullable, parts: inner } = parts[index] ?? NULLABLE;
    if (!isNullable) Object.assign(field, { nullable: false });
    if (inner) markRequiredFields(field.type.children, inner);
  }
}

/** Arrow streams of about `UPLOAD_BYTES`, each made when it is asked for. */
async function* arrowStreams(
  fields: readonly Field[],
  chunks: readonly Chunk[],
  nulls: LocalRows['nulls'],
): AsyncGenerator<Uint8Array> {
  const { Table, tableToIPC } = await import('apache-arrow');
  const types = fields.map(({ type }) => type);
  const batches: Arrow.RecordBatch[] = [];
  const takeStream = (): Uint8Array => tableToIPC(new Table(batches.splice(0)), 'stream');
  for (const chunk of chunks)
    for (let start = 0; start < chunk.rowCount; start += BATCH_ROWS) {
      const slice = { chunk, start, end: Math.min(chunk.rowCount, start + BATCH_ROWS) };
      const [batch] = (await toArrowTable({ fields, chunks: [concatenate(types, [slice], scratch)] })).batches;
      markRequiredFields(batch.schema.fields, nulls);
      batches.push(batch);
      if (batches.reduce((sum, { data }) => sum + data.byteLength, 0) >= UPLOAD_BYTES) yield takeStream();
    }
  if (batches.length > 0) yield takeStream();
}

export class LocalRowsEncoder {
  private readonly encoded = new WeakMap<readonly Chunk[], Connect.Relation>();

  constructor(private readonly connection: Connection) {}

  /** The columns are sent under numbered names and renamed on the server, since two may share a name. */
  async encode(rows: LocalRows, signal: AbortSignal): Promise<Connect.Relation> {
    const input = this.encoded.get(rows.chunks) ?? (await this.send(rows, signal));
    this.encoded.set(rows.chunks, input);
    return { toDf: { input, columnNames: rows.fields.map(({ name }) => name) } };
  }

  private async send({ fields: named, chunks, nulls }: LocalRows, signal: AbortSignal): Promise<Connect.Relation> {
    const fields = named.map(({ type }, index) => ({ name: `c${index}`, type }));
    const schema = JSON.stringify(
      withNullability(typeToJson({ kind: 'struct', fields }), { isNullable: false, parts: nulls }),
    );
    if (chunks.every(({ rowCount }) => rowCount === 0)) return { localRelation: { schema } };
    const dataHashes: string[] = [];
    for await (const data of arrowStreams(fields, chunks, nulls)) {
      if (dataHashes.length === 0 && data.length <= INLINE_BYTES) return { localRelation: { data, schema } };
      dataHashes.push(await upload(this.connection, data, signal));
    }
    const schemaHash = await upload(this.connection, Buffer.from(schema), signal);
    return { chunkedCachedLocalRelation: { dataHashes, schemaHash } };
  }
}
