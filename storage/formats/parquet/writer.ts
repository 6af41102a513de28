/**
 * Writes a Parquet file. Rows are buffered until they fill a row group. Each of its columns is then encoded as pages,
 * with a dictionary if that is smaller, and the pages go to the sink one by one. The footer comes last.
 */

import { brotliCompressSync, constants, gzipSync } from 'node:zlib';
import type { ColumnChunk, CompressionCodec, PageHeader, RowGroup } from 'hyparquet';
import { ByteWriter } from 'hyparquet-writer/src/bytewriter.js';
import { writePageHeader } from 'hyparquet-writer/src/datapage.js';
import { writeMetadata } from 'hyparquet-writer/src/metadata.js';
import { ChunkBuilder } from '../../../columnar/chunk-builder.js';
import type { Allocator } from '../../../columnar/memory.js';
import type { Batch, Vector } from '../../../columnar/vector.js';
import { identityRows } from '../../../columnar/vector.js';
import { notImplemented } from '../../../core/errors.js';
import { crc32 } from '../../../core/hashes.js';
import type { Field } from '../../../core/types.js';
import { encodeUtf8 } from '../../../core/utf8.js';
import type { Options } from '../../../text/options.js';
import { typeToJson } from '../../../text/type-json.js';
import type { Bounds } from '../bounds.js';
import type { ByteSink, FormatWriter } from '../format.js';
import { dictionaryOf } from './dictionary.js';
import { SPARK_SCHEMA_KEY } from './file-columns.js';
import { MAGIC } from './footer.js';
import { encodePage, encodeValues } from './page-encoder.js';
import { CREATED_BY, calendarEntries } from './rebase-modes.js';
import type { WrittenLeaf } from './shredding.js';
import { layOut, leafVector } from './shredding.js';
import { snappyCompressor } from './snappy.js';
import { boundsOfVector, mergedBounds, statisticsOf } from './statistics.js';
import type { WriteRebaser } from './write-rebaser.js';

const GROUP_ROWS = 1 << 17;
const GROUP_TEXT_BYTES = 1 << 26;
const PAGE_ROWS = 1 << 14;

type Compress = (bytes: Uint8Array) => Uint8Array;
type Codec = Readonly<{ name: CompressionCodec; suffix: string; compressor: (allocator: Allocator) => Compress }>;

const UNCOMPRESSED: Codec = { name: 'UNCOMPRESSED', suffix: '', compressor: () => (bytes) => bytes };
const CODECS = new Map<string, Codec>([
  ['snappy', { name: 'SNAPPY', suffix: '.snappy', compressor: snappyCompressor }],
  ['gzip', { name: 'GZIP', suffix: '.gz', compressor: () => (bytes) => gzipSync(bytes) }],
  [
    'brotli',
    {
      name: 'BROTLI',
      suffix: '.br',
      compressor: () => (bytes) => brotliCompressSync(bytes, { params: { [constants.BROTLI_PARAM_QUALITY]: 4 } }),
    },
  ],
  ['none', UNCOMPRESSED],
  ['uncompressed', UNCOMPRESSED],
]);

export function codecOf(options: Options): Codec {
  const name = options.get('compression') ?? options.get('parquet.compression') ?? 'snappy';
  const codec = CODECS.get(name.toLowerCase());
  if (!codec)
    throw notImplemented(
      `writing Parquet with the compression ${name} (the option compression, or spark.sql.parquet.compression.codec)`,
    );
  return codec;
}

export class ParquetWriter implements FormatWriter {
  private readonly layouts: ReturnType<typeof layOut>[];
  private readonly groups: RowGroup[] = [];
  private readonly bounds: (Bounds | undefined)[] = [];
  private readonly rebasedFields = new Set<number>();
  private pending: ChunkBuilder | undefined;
  private compress: Compress | undefined;
  private position = 0;
  private uncompressedBytes = 0;

  constructor(
    private readonly file: ByteSink,
    private readonly fields: readonly Field[],
    private readonly codec: Codec,
    private readonly allocator: Allocator,
    private readonly rebaser?: WriteRebaser,
  ) {
    this.layouts = fields.map((field) => layOut(field));
    this.append(encodeUtf8(MAGIC));
  }

  write(batch: Batch): void {
    this.pending ??= new ChunkBuilder(
      this.fields.map((field) => field.type),
      this.allocator,
    );
    this.pending.append(batch);
    if (this.pending.rowCount >= GROUP_ROWS || this.pending.textBytes >= GROUP_TEXT_BYTES)
      this.writeGroup(this.pending);
  }

  finish(): readonly (Bounds | undefined)[] {
    this.flush();
    const footer = new ByteWriter();
    writeMetadata(footer, {
      version: 1,
      created_by: CREATED_BY,
      schema: [
        { name: 'spark_schema', num_children: this.fields.length },
        ...this.layouts.flatMap((layout) => layout.elements),
      ],
      key_value_metadata: [
        ...calendarEntries(this.rebaser?.julianZone),
        { key: SPARK_SCHEMA_KEY, value: JSON.stringify(typeToJson({ kind: 'struct', fields: this.fields })) },
      ],
      num_rows: this.groups.reduce((sum, group) => sum + group.num_rows, 0n),
      row_groups: this.groups,
      metadata_length: 0,
    });
    footer.appendBytes(encodeUtf8(MAGIC));
    this.append(footer.getBytes());
    // The bounds of a rebased field are in the file's calendar, and so differ from the values that a reader will see.
    return this.bounds.map((bounds, field) => (this.rebasedFields.has(field) ? undefined : bounds));
  }

  private append(bytes: Uint8Array): void {
    this.file.write(bytes);
    this.position += bytes.length;
  }

  flush(): void {
    if (this.pending) this.writeGroup(this.pending);
    this.pending = this.compress = undefined;
  }

  private writeGroup(pending: ChunkBuilder): void {
    const { rowCount, vectors } = pending.view();
    if (rowCount === 0) return;
    const columns = vectors.flatMap((vector, index) => {
      const stored = this.rebaser?.rebase(vector, this.fields[index].type) ?? vector;
      if (stored !== vector) this.rebasedFields.add(index);
      return this.layouts[index].leaves.map((leaf) => this.writeChunk(stored, leaf, index));
    });
    const size = columns.reduce((sum, column) => sum + (column.meta_data?.total_uncompressed_size ?? 0n), 0n);
    this.groups.push({ columns, num_rows: BigInt(rowCount), total_byte_size: size });
    pending.clear();
  }

  private writePage(
    body: Uint8Array,
    header: Omit<PageHeader, 'uncompressed_page_size' | 'compressed_page_size'>,
  ): void {
    this.compress ??= this.codec.compressor(this.allocator);
    const compressed = this.compress(body);
    const page = new ByteWriter(compressed.length + 64);
    writePageHeader(page, {
      ...header,
      uncompressed_page_size: body.length,
      compressed_page_size: compressed.length,
      crc: crc32(compressed) | 0,
    });
    this.uncompressedBytes += page.index + body.length;
    page.appendBytes(compressed);
    this.append(page.getBytes());
  }

  private writeChunk(vector: Vector, leaf: WrittenLeaf, field: number): ColumnChunk {
    const [offset, uncompressedBefore] = [this.position, this.uncompressedBytes];
    const dictionary = dictionaryOf(leafVector(vector, leaf), leaf.type);
    const encoding = dictionary ? 'PLAIN_DICTIONARY' : 'PLAIN';
    if (dictionary) {
      const { length } = dictionary.entries;
      this.writePage(encodeValues(dictionary.entries, identityRows(length).subarray(0, length), leaf.element), {
        type: 'DICTIONARY_PAGE',
        dictionary_page_header: { num_values: length, encoding },
      });
    }
    const dataOffset = this.position;
    let entries = 0;
    for (let start = 0; start < vector.length; start += PAGE_ROWS) {
      const { body, count } = encodePage(vector, leaf, start, Math.min(vector.length, start + PAGE_ROWS), dictionary);
      entries += count;
      this.writePage(body, {
        type: 'DATA_PAGE',
        data_page_header: {
          num_values: count,
          encoding,
          definition_level_encoding: 'RLE',
          repetition_level_encoding: 'RLE',
        },
      });
    }
    const bounds = leaf.steps.length === 1 ? boundsOfVector(vector, leaf.type, dictionary?.entries) : undefined;
    this.bounds[field] = bounds && mergedBounds(this.bounds[field], bounds, leaf.type);
    return {
      file_offset: 0n,
      meta_data: {
        type: leaf.element.type ?? 'BYTE_ARRAY',
        encodings: [encoding, 'RLE'],
        path_in_schema: leaf.path,
        codec: this.codec.name,
        num_values: BigInt(entries),
        total_uncompressed_size: BigInt(this.uncompressedBytes - uncompressedBefore),
        total_compressed_size: BigInt(this.position - offset),
        dictionary_page_offset: dictionary && BigInt(offset),
        data_page_offset: BigInt(dataOffset),
        statistics: bounds && statisticsOf(bounds, leaf.type),
      },
    };
  }
}
