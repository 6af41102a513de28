/** Checks Thrift's compact protocol before hyparquet reads it, since that trusts every length and depth. */

import { groupDigits } from '../../../core/decimal.js';
import { MAX_THRIFT_DEPTH, MAX_THRIFT_VALUES } from '../../../core/limits.js';

const STOP = 0;
const TRUE = 1;
const FALSE = 2;
const BYTE = 3;
const I16 = 4;
const I64 = 6;
const DOUBLE = 7;
const BINARY = 8;
const LIST = 9;
const STRUCT = 12;
/** In a list's header, this size means that the true one follows as a varint. */
const LONG_LIST = 15;
const MAX_VARINT_BYTES = 10;

/** Steps over Thrift values without decoding them. Past the end it reads zeros, which end every number and struct. */
class Skipper {
  private values = 0;

  constructor(
    private readonly bytes: Uint8Array,
    public at: number,
  ) {}

  struct(depth: number): void {
    for (let header = this.byte(); (header & 15) !== STOP; header = this.byte()) {
      if (header >> 4 === 0) this.varint();
      this.value(header & 15, depth + 1);
    }
  }

  private byte(): number {
    return this.bytes[this.at++] ?? 0;
  }

  private varint(): number {
    for (let value = 0, scale = 1, count = 0; count < MAX_VARINT_BYTES; count++, scale *= 128) {
      const byte = this.byte();
      value += (byte & 127) * scale;
      if (byte < 128) return value;
    }
    throw new Error('a number in its metadata never ends');
  }

  private value(type: number, depth: number): void {
    if (depth > MAX_THRIFT_DEPTH) throw new Error(`its metadata is nested more than ${MAX_THRIFT_DEPTH} deep`);
    if (++this.values > MAX_THRIFT_VALUES)
      throw new Error(`its metadata has more than ${groupDigits(MAX_THRIFT_VALUES)} values`);
    if (type >= I16 && type <= I64) this.varint();
    else if (type === STRUCT) this.struct(depth);
    else if (type === LIST) this.list(depth);
    else if (type === BINARY) {
      const length = this.varint();
      this.at += length;
    } else if (type === BYTE || type === DOUBLE) this.at += type === BYTE ? 1 : 8;
    else if (type !== TRUE && type !== FALSE) throw new Error(`its metadata has a value of the unknown type ${type}`);
  }

  private list(depth: number): void {
    const header = this.byte();
    const size = header >> 4 === LONG_LIST ? this.varint() : header >> 4;
    const type = header & 15;
    for (let done = 0; done < size && this.at <= this.bytes.length; done++)
      this.value(type === TRUE || type === FALSE ? BYTE : type, depth + 1);
  }
}

/** Whether the struct at `start` ends within the bytes. It throws if the struct is malformed, or past a limit. */
export function holdsStruct(bytes: Uint8Array, start: number): boolean {
  const skipper = new Skipper(bytes, start);
  skipper.struct(0);
  return skipper.at <= bytes.length;
}
