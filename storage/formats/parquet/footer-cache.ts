import type { FileMetaData } from 'hyparquet';

/** About how much of the JavaScript heap a parsed footer takes: so much for each byte in the file, and so much more. */
const [HEAP_BYTES_PER_BYTE, HEAP_BYTES_PER_FOOTER] = [10, 1024];

type Entry = Readonly<{ version: string; footer: FileMetaData; heapBytes: number }>;

/** Parsed Parquet footers, kept between queries while their files do not change. The least recently used go first. */
export class FooterCache {
  /** By path, in order of use. */
  private readonly entries = new Map<string, Entry>();
  private heapBytes = 0;

  constructor(private readonly maxHeapBytes: number) {}

  get(path: string, version: string): FileMetaData | undefined {
    const entry = this.remove(path);
    if (entry?.version !== version) return undefined;
    this.add(path, entry);
    return entry.footer;
  }

  /** `storedBytes` is the footer's length in the file. */
  set(path: string, version: string, footer: FileMetaData, storedBytes: number): void {
    const heapBytes = HEAP_BYTES_PER_BYTE * storedBytes + HEAP_BYTES_PER_FOOTER;
    this.remove(path);
    if (heapBytes > this.maxHeapBytes) return;
    this.add(path, { version, footer, heapBytes });
    for (const oldest of this.entries.keys()) {
      if (this.heapBytes <= this.maxHeapBytes) break;
      this.remove(oldest);
    }
  }

  private add(path: string, entry: Entry): void {
    this.entries.set(path, entry);
    this.heapBytes += entry.heapBytes;
  }

  private remove(path: string): Entry | undefined {
    const entry = this.entries.get(path);
    this.entries.delete(path);
    this.heapBytes -= entry?.heapBytes ?? 0;
    return entry;
  }
}
