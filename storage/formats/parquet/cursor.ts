import { asDataView } from '../../../core/utf8.js';

/** A place in a page's bytes. It has the shape of hyparquet's reader, and reading past its end throws. */
export class Cursor {
  readonly view: DataView;
  offset = 0;

  constructor(readonly bytes: Uint8Array) {
    this.view = asDataView(bytes);
  }

  get remaining(): number {
    return this.bytes.length - this.offset;
  }

  /** Moves past `length` bytes, and returns where they start. */
  skip(length: number): number {
    if (!(length >= 0 && length <= this.remaining)) throw new Error('a page ends too early');
    this.offset += length;
    return this.offset - length;
  }

  take(length: number): Uint8Array {
    const start = this.skip(length);
    return this.bytes.subarray(start, start + length);
  }

  /** Bytes that follow their own four-byte length. */
  takePrefixed(): Uint8Array {
    return this.take(this.view.getUint32(this.skip(4), true));
  }
}
