/**
 * Decodes one stored column, chunk after chunk. A batch never crosses a page, so it is all dictionary indices or all plain
 * values. Pages are decompressed only when a batch of theirs is decoded, so those that a filter skips cost little.
 */

import { type Allocator, scratch } from '../../../columnar/memory.js';
import { PAGE_BYTES } from '../../../columnar/page-heap.js';
import {
  type Column,
  type Dictionary,
  flatColumn,
  indexedColumn,
  NO_INTS,
  type Vector,
} from '../../../columnar/vector.js';
import { VectorBuilder } from '../../../columnar/vector-builder.js';
import { sameType } from '../../../core/types.js';
import type { Fetch } from '../../io/fetch.js';
import type { ReadableFile } from '../../io/readable-file.js';
import { ChunkWindow } from './chunk-window.js';
import { PageDecompressor } from './codecs.js';
import { Cursor } from './cursor.js';
import { bitWidth, HybridDecoder } from './hybrid.js';
import type { Page, StoredPage } from './pages.js';
import { nextPage } from './pages.js';
import { plainDecoder, type ValueDecoder } from './plain-decoder.js';
import { checkPageValues, toPlain } from './rare-encodings.js';
import type { ChunkLocation } from './splits.js';

/** Operators cache their results by dictionary entry only if an entry is used about this often or more. */
const MIN_ROWS_PER_ENTRY = 4;

type Entries = Readonly<{ builder: VectorBuilder; plain: Vector; withNull: Vector; dictionary: Dictionary | null }>;

export class ColumnReader {
  private readonly chunk: ChunkWindow;
  private location!: ChunkLocation;
  private rowCount = 0;
  private values!: VectorBuilder;
  private entries: Entries | undefined;
  private rowsInPage = 0;
  private unloadedDictionary: StoredPage | undefined;
  private unloadedPage: StoredPage | undefined;
  /** How many rows the decoders lag behind the end of the current batch, since skipped batches are not decoded. */
  private rowsBehind = 0;
  private rowsInBatch = 0;
  private levelDecoder: HybridDecoder | undefined;
  private decoder!: HybridDecoder | ValueDecoder;
  private readonly decompressor: PageDecompressor;
  private repetitionDecoder: HybridDecoder | undefined;
  /** The definition and repetition levels of what was last read, if the column is part of a nested one. */
  readonly levels: Int32Array;
  readonly repetitions: Int32Array;
  private readonly indices: Int32Array;

  constructor(
    batchRows: number,
    private readonly allocator: Allocator,
    private readonly isNested = false,
  ) {
    this.repetitions = isNested ? new Int32Array(batchRows) : NO_INTS;
    this.chunk = new ChunkWindow(allocator, () => this.loadDictionary());
    this.decompressor = new PageDecompressor(allocator);
    this.levels = allocator.allocate(Int32Array, batchRows);
    this.indices = allocator.allocate(Int32Array, batchRows);
  }

  open(file: ReadableFile, location: ChunkLocation, rowCount: number): void {
    this.chunk.open(file, location.offset, location.length);
    if (!this.values || !sameType(location.stored.type, this.values.type)) {
      this.values?.free();
      this.values = new VectorBuilder(location.stored.type, this.allocator);
    }
    this.location = location;
    this.rowCount = rowCount;
    this.rowsInPage = 0;
    this.entries?.builder.free();
    this.entries = this.unloadedDictionary = undefined;
  }

  get isExhausted(): boolean {
    return this.rowsInPage === 0 && this.chunk.remaining === 0;
  }

  /** How many rows the next `advance` may ask for. If none, it is time for `readPage`. */
  get available(): number {
    return this.rowsInPage;
  }

  /** Brings all of the chunk into memory, so that `readPage` makes no request. */
  readWholeChunk(): Fetch<void> {
    return this.chunk.need(this.chunk.remaining);
  }

  /** Moves on to the next page that has rows. */
  *readPage(): Fetch<void> {
    while (this.rowsInPage === 0) {
      const { codec } = this.location;
      const page = yield* nextPage(
        this.chunk,
        (input, length) => this.decompressor.decompress(codec, input, length),
        this.location,
      );
      if (page.isDictionary) this.unloadedDictionary = page;
      else [this.unloadedPage, this.rowsInPage, this.rowsBehind] = [page, page.count, 0];
    }
  }

  /** Makes the next rows the current batch. */
  advance(count: number): void {
    this.rowsInPage -= count;
    this.rowsBehind += count;
    this.rowsInBatch = count;
  }

  /** To be called at most once for a batch. */
  decode(): Column {
    this.loadDictionary();
    if (this.unloadedPage) this.startPage(this.unloadedPage.load());
    this.unloadedPage = undefined;
    for (let left = this.rowsBehind - this.rowsInBatch; left > 0; left -= this.indices.length)
      this.read(Math.min(left, this.indices.length));
    this.rowsBehind = 0;
    return this.read(this.rowsInBatch);
  }

  private read(count: number): Column {
    const present = this.readLevels(count);
    const { decoder, indices, values } = this;
    if (decoder instanceof HybridDecoder) {
      if (!this.entries) throw new Error('a column lacks its dictionary');
      const { plain, withNull, dictionary } = this.entries;
      if (decoder.read(indices, present) >= plain.length) throw missingValue();
      if (present < count) this.spreadIndices(count, present, plain.length);
      return indexedColumn(present < count ? withNull : plain, indices, dictionary);
    }
    values.clear();
    decoder(present, values);
    if (present === count) return flatColumn(values.view());
    values.appendNull();
    for (let i = 0; i < present; i++) indices[i] = i;
    this.spreadIndices(count, present, present);
    return indexedColumn(values.view(), indices);
  }

  /** Returns how many of the rows are not NULL. If that is not all, `levels` says which. */
  private readLevels(count: number): number {
    const { levelDecoder, levels } = this;
    const { defined } = this.location;
    if (this.repetitionDecoder) this.repetitionDecoder.read(this.repetitions, count);
    else this.repetitions.fill(0);
    if (!levelDecoder || levelDecoder.skipIfAll(defined, count)) {
      if (this.isNested) levels.fill(defined, 0, count);
      return count;
    }
    if (levelDecoder.read(levels, count) > defined) throw missingValue();
    let present = 0;
    for (let row = 0; row < count; row++) present += (defined - 1 - levels[row]) >>> 31;
    return present;
  }

  private spreadIndices(count: number, present: number, nullIndex: number): void {
    const { indices, levels } = this;
    const { defined } = this.location;
    for (let row = count - 1, from = present; row >= 0; row--)
      indices[row] = levels[row] < defined ? nullIndex : indices[--from];
  }

  private loadDictionary(): void {
    if (!this.unloadedDictionary) return;
    const { count, values } = this.unloadedDictionary.load();
    this.unloadedDictionary = undefined;
    checkPageValues(count);
    // An arena keeps small arrays until the scan ends, and there is a dictionary for every row group.
    const builder = new VectorBuilder(this.location.stored.type, values.length > PAGE_BYTES ? this.allocator : scratch);
    if (count > 8 * values.length + 1) throw new Error('a dictionary is shorter than its header says');
    builder.reserve(count + 1);
    plainDecoder(new Cursor(values), this.location.stored)(count, builder);
    const dictionary = count * MIN_ROWS_PER_ENTRY <= this.rowCount ? { size: count + 1 } : null;
    this.entries?.builder.free();
    this.entries = { builder, ...builder.finishWithNull(), dictionary };
  }

  private startPage({ count, encoding, levels, repetitions, values }: Page): void {
    const { stored, defined, depth } = this.location;
    this.levelDecoder = levels && new HybridDecoder(levels, bitWidth(defined));
    this.repetitionDecoder = repetitions && new HybridDecoder(repetitions, bitWidth(depth));
    if (encoding === 'RLE_DICTIONARY' || encoding === 'PLAIN_DICTIONARY')
      this.decoder = new HybridDecoder(values.subarray(1), values[0] ?? 0);
    else if (encoding === 'RLE' && stored.physical === 'BOOLEAN') this.decoder = runLengthBooleans(values);
    else
      this.decoder = plainDecoder(
        new Cursor(encoding === 'PLAIN' ? values : toPlain(values, encoding, count, stored)),
        stored,
      );
  }
}

function missingValue(): Error {
  return new Error('a page refers to a value that does not exist');
}

function runLengthBooleans(bytes: Uint8Array): ValueDecoder {
  const runs = new HybridDecoder(bytes.subarray(4), 1);
  return (count, target) => {
    target.extend(count);
    runs.read(target.ints, count);
  };
}
