/**
 * Finds the fields of CSV records. SIMD comparisons make a bitmask of the special bytes in each block of 64, and a
 * state machine visits only those.
 */

const LF: i32 = 10;
const CR: i32 = 13;
/** As in text/csv-scanner.ts. */
const ONLY_SEPARATORS: u8 = 4;

/** A bit for each of 16 bytes that is a line break or one of the others given. */
function specialBytesOf(at: usize, separators: v128, quotes: v128, escapes: v128): u64 {
  const bytes = v128.load(at);
  const breaks = v128.or(i8x16.eq(bytes, i8x16.splat(<i8>LF)), i8x16.eq(bytes, i8x16.splat(<i8>CR)));
  const quoting = v128.or(i8x16.eq(bytes, quotes), i8x16.eq(bytes, escapes));
  return <u32>i8x16.bitmask(v128.or(v128.or(breaks, quoting), i8x16.eq(bytes, separators)));
}

/**
 * Does what `CsvScanner.scan` does, for simple records: a quoted field has no escape or line break, and ends at its
 * closing quote. It stops before any other record, or one that starts with white space or a comment, and leaves that to
 * JavaScript.
 */
export function scanRecords(
  bytes: usize,
  position: u32,
  end: u32,
  firstRecord: u32,
  limit: u32,
  separator: i32,
  quote: i32,
  escapeByte: i32,
  comment: i32,
  width: u32,
  stride: u32,
  starts: usize,
  ends: usize,
  recordStarts: usize,
  fieldCounts: usize,
  irregular: usize,
): u32 {
  const separators = i8x16.splat(<i8>separator);
  const quotes = i8x16.splat(<i8>(quote < 0 ? LF : quote));
  const escapes = i8x16.splat(<i8>(escapeByte < 0 ? LF : escapeByte));
  const tableBytes = 4 * width * stride;
  let record = firstRecord;
  let recordStart = position;
  let fieldStart = position;
  let fields: u32 = 0;
  let fieldEntry = 4 * record;
  let isInQuotes = false;
  let quoteWidth: u32 = 0;
  let isStopped = false;
  for (let block = position; !isStopped; block += 64) {
    const at = bytes + block;
    let specials =
      specialBytesOf(at, separators, quotes, escapes) |
      (specialBytesOf(at + 16, separators, quotes, escapes) << 16) |
      (specialBytesOf(at + 32, separators, quotes, escapes) << 32) |
      (specialBytesOf(at + 48, separators, quotes, escapes) << 48);
    for (; specials !== 0; specials &= specials - 1) {
      const special = block + <u32>ctz(specials);
      const byte = <i32>load<u8>(bytes + special);
      if (isInQuotes) {
        if (byte === separator) continue;
        const next = <i32>load<u8>(bytes + special, 1);
        isInQuotes = false;
        isStopped = byte !== quote || (next !== separator && next !== LF && next !== CR);
        if (isStopped) break;
        continue;
      }
      if (byte !== separator && byte !== LF && byte !== CR) {
        if (byte === quote && special === fieldStart) {
          isInQuotes = true;
          quoteWidth = 1;
        }
        continue;
      }
      if (fieldEntry < tableBytes) {
        store<u32>(starts + fieldEntry, fieldStart + quoteWidth);
        store<u32>(ends + fieldEntry, special - quoteWidth);
        fieldEntry += 4 * stride;
      }
      quoteWidth = 0;
      fieldStart = special + 1;
      fields++;
      if (byte === separator) continue;
      if (special > recordStart) {
        const first = <i32>load<u8>(bytes + recordStart);
        isStopped = first <= 32 || first === comment;
        if (isStopped) break;
        for (; fieldEntry < tableBytes; fieldEntry += 4 * stride) {
          store<u32>(starts + fieldEntry, 0);
          store<u32>(ends + fieldEntry, 0);
        }
        store<u32>(recordStarts + 4 * record, recordStart);
        store<u32>(fieldCounts + 4 * record, fields);
        store<u8>(irregular + record, fieldStart - recordStart === fields ? ONLY_SEPARATORS : 0);
        record++;
      }
      recordStart = fieldStart;
      fields = 0;
      fieldEntry = 4 * record;
      isStopped = record === limit || recordStart >= end;
      if (isStopped) break;
    }
  }
  store<u32>(recordStarts + 4 * record, recordStart);
  return record;
}
