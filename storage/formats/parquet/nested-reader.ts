/**
 * Assembles arrays, maps and structs from their stored leaf columns, by Dremel's scheme: each entry's definition level says
 * how deep the value is present, and its repetition level says in which list it continues.
 */

import type { Allocator } from '../../../columnar/memory.js';
import type { Column } from '../../../columnar/vector.js';
import { flatColumn, makeVector } from '../../../columnar/vector.js';
import { VectorBuilder } from '../../../columnar/vector-builder.js';
import { checkBatchElements } from '../../../core/limits.js';
import type { DataType } from '../../../core/types.js';
import { type Fetch, finishAtOnce } from '../../io/fetch.js';
import type { ReadableFile } from '../../io/readable-file.js';
import { ColumnReader } from './column-reader.js';
import { adapterFor } from './conversions.js';
import type { ChunkLocation, Reading } from './splits.js';

/** Steps through the entries of one stored column: a value, or the level at which something above it is NULL or empty. */
class Entries {
  private column = flatColumn(makeVector('int32', 0, {}));
  private count = 0;
  private at = 0;
  /** Counted against a limit, because a few bytes of levels can claim billions of entries. */
  readInBatch = 0;

  constructor(
    private readonly reader: ColumnReader,
    private readonly adapt: (column: Column, count: number) => Column,
  ) {}

  get definition(): number {
    this.fill();
    return this.reader.levels[this.at];
  }

  /** At the end it is 0, as for a new row. */
  get repetition(): number {
    if (this.at === this.count && this.reader.isExhausted) return 0;
    this.fill();
    return this.reader.repetitions[this.at];
  }

  skip(): void {
    this.fill();
    this.at++;
  }

  appendTo(target: VectorBuilder): void {
    this.fill();
    target.appendColumn(this.column, this.at, ++this.at);
  }

  private fill(): void {
    if (this.at < this.count) return;
    if (this.reader.available === 0) finishAtOnce(this.reader.readPage());
    this.count = Math.min(this.reader.available, this.reader.levels.length);
    this.reader.advance(this.count);
    this.readInBatch += this.count;
    checkBatchElements(this.readInBatch);
    this.column = this.adapt(this.reader.decode(), this.count);
    this.at = 0;
  }
}

/** `append` adds one value to the part's builder, from the entries of its `leaves`. */
type Part = Readonly<{ leaves: readonly Entries[]; append(): void }>;

const ENTRIES_PER_READ = 1024;

export class NestedReader {
  private readonly target: VectorBuilder;
  private readonly readers: ColumnReader[] = [];
  private root!: Part;

  constructor(
    type: DataType,
    private readonly allocator: Allocator,
  ) {
    this.target = new VectorBuilder(type);
  }

  *open(file: ReadableFile, reading: Reading): Fetch<void> {
    let used = 0;
    this.root = partOf(reading, this.target, (chunk, wanted) => {
      this.readers[used] ??= new ColumnReader(ENTRIES_PER_READ, this.allocator, true);
      this.readers[used].open(file, chunk, 0);
      return new Entries(this.readers[used++], adapterFor(chunk, wanted));
    });
    // A value can span any number of pages, and its assembly cannot stop midway to wait for one.
    if (file.waits) for (const reader of this.readers.slice(0, used)) yield* reader.readWholeChunk();
  }

  /** Reads the next rows into `column`. */
  advance(count: number): void {
    this.target.clear();
    for (const leaf of this.root.leaves) leaf.readInBatch = 0;
    for (let row = 0; row < count; row++) this.root.append();
  }

  get column(): Column {
    return flatColumn(this.target.view());
  }
}

function partOf(
  reading: Reading | null,
  target: VectorBuilder,
  open: (chunk: ChunkLocation, wanted: DataType) => Entries,
): Part {
  if (!reading) return { leaves: [], append: () => target.appendNull() };
  if (reading.kind === 'leaf') {
    const entries = open(reading.chunk, target.type);
    return { leaves: [entries], append: () => entries.appendTo(target) };
  }
  const { defined, depth } = reading;
  const parts = (reading.kind === 'list' ? [reading.item] : reading.members).map((each, index) =>
    partOf(each, target.children[index], open),
  );
  const witness = reading.kind === 'struct' && reading.witness && open(reading.witness, reading.witness.stored.type);
  const leaves = witness ? [witness] : parts.flatMap((part) => part.leaves);
  const [first] = leaves;
  const skip = (): void => {
    for (const leaf of leaves) leaf.skip();
  };
  const appendStruct = (): void => {
    target.extend(1);
    for (const part of parts) part.append();
    if (!witness) return;
    do skip();
    while (first.repetition > depth);
  };
  const appendList = (): void => {
    if (first.definition === defined) skip();
    else
      do parts[0].append();
      while (first.repetition > depth);
    const index = target.extend(1);
    target.offsets[index + 1] = target.children[0].length;
  };
  const appendPresent = reading.kind === 'list' ? appendList : appendStruct;
  return {
    leaves,
    append() {
      if (first.definition >= defined) return appendPresent();
      target.appendNull();
      skip();
    },
  };
}
