/**
 * Converts CSV fields, given their start and end offsets, to numbers, dates and strings. It parses only the plainest
 * formats, and lists the other rows for the JavaScript parsers.
 */

import { copyLoosely } from './copy';

const MINUS: u8 = 45;
const POINT: i8 = 46;
/** Up to this many digits are exact in a double. */
const EXACT_DIGITS: u32 = 15;
const EVERY_BYTE: u64 = u64.MAX_VALUE / 255;
const POWERS_OF_TEN: usize = memory.data<f64>([
  1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15,
]);
const DAYS_BEFORE_MONTH: usize = memory.data<u16>([0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334, 365]);
const DAYS_FROM_YEAR_1_TO_1970: u32 = 719162;

function powerOfTen(exponent: u32): f64 {
  return load<f64>(POWERS_OF_TEN + 8 * exponent);
}

/** Parses up to eight digits at once within a 64-bit word (SWAR). NaN if a byte is not a digit. */
function fewDigits(at: usize, count: u32): f64 {
  // Shifts out the bytes past the digits. It takes two steps, because a shift by 64 would do nothing.
  const half = <u64>(32 - 4 * count);
  const digits = ((load<u64>(at) ^ (0x30 * EVERY_BYTE)) << half) << half;
  if ((((digits + 0x76 * EVERY_BYTE) | digits) & (0x80 * EVERY_BYTE)) !== 0) return f64.NaN;
  const pairs = (digits * 10 + (digits >> 8)) & (0xff * (u64.MAX_VALUE / 0xffff));
  const fours = (pairs * 100 + (pairs >> 16)) & (0xffff * (u64.MAX_VALUE / 0xffffffff));
  return <f64>(<i32>fours * 10000 + <i32>(fours >> 32));
}

function digitsAt(at: usize, count: u32): f64 {
  if (count <= 8) return fewDigits(at, count);
  return fewDigits(at, count - 8) * 1e8 + fewDigits(at + count - 8, 8);
}

/** As `quickInteger` and `quickFraction` in text/field-parsers.ts. */
function numberAt(start: usize, end: usize, allowsPoint: bool, scale: i32): f64 {
  const isNegative = load<u8>(start) === MINUS;
  const first = start + <u32>isNegative;
  const length = <u32>(end - first);
  const points = allowsPoint ? i8x16.bitmask(i8x16.eq(v128.load(first), i8x16.splat(POINT))) : 0;
  const whole = min<u32>(ctz(points), length);
  const decimals = length - whole - <u32>(whole < length);
  if (length > EXACT_DIGITS + 1 || whole + decimals - 1 >= EXACT_DIGITS) return f64.NaN;
  let value = inline.always(digitsAt(first, whole));
  if (decimals > 0) value = value * powerOfTen(decimals) + inline.always(digitsAt(first + whole + 1, decimals));
  if (scale < 0) return (isNegative ? -value : value) / powerOfTen(decimals);
  if (decimals > <u32>scale || whole + scale > EXACT_DIGITS) return f64.NaN;
  return (isNegative ? 0 - value : value) * powerOfTen(scale - decimals);
}

export function readNumbers(
  bytes: usize,
  starts: usize,
  ends: usize,
  rows: usize,
  count: u32,
  output: usize,
  leftovers: usize,
  isInt32: bool,
  allowsPoint: bool,
  scale: i32,
  limit: f64,
): u32 {
  let leftoverCount: u32 = 0;
  for (let index: u32 = 0; index < count; index++) {
    const row = rows ? load<u32>(rows + 4 * index) : index;
    const start = bytes + load<u32>(starts + 4 * row);
    const value = inline.always(numberAt(start, bytes + load<u32>(ends + 4 * row), allowsPoint, scale));
    if (!(abs(value) < limit)) store<u32>(leftovers + 4 * leftoverCount++, row);
    else if (isInt32) store<i32>(output + 4 * row, <i32>value);
    else store<f64>(output + 8 * row, value);
  }
  return leftoverCount;
}

/** As `quickDate` in text/field-parsers.ts, for the ten bytes of a date. `i32.MIN_VALUE` if they are not one. */
function daysAt(at: usize): i32 {
  const parts = fewDigits(at, 4) * 1e4 + fewDigits(at + 5, 2) * 100 + fewDigits(at + 8, 2);
  if (!(parts >= 1e4) || load<u8>(at, 4) !== MINUS || load<u8>(at, 7) !== MINUS) return i32.MIN_VALUE;
  const year = <u32>parts / 10000;
  const month = (<u32>parts / 100) % 100;
  const day = <u32>parts % 100;
  if (month - 1 >= 12) return i32.MIN_VALUE;
  const leapDay = <u32>(year % 4 === 0) & (<u32>(year % 100 !== 0) | <u32>(year % 400 === 0));
  const before = <u32>load<u16>(DAYS_BEFORE_MONTH + 2 * month - 2) + (leapDay & <u32>(month > 2));
  const through = <u32>load<u16>(DAYS_BEFORE_MONTH + 2 * month) + (leapDay & <u32>(month >= 2));
  if (day - 1 >= through - before) return i32.MIN_VALUE;
  const years = year - 1;
  return 365 * years + years / 4 - years / 100 + years / 400 + before + day - 1 - DAYS_FROM_YEAR_1_TO_1970;
}

export function readDates(
  bytes: usize,
  starts: usize,
  ends: usize,
  rows: usize,
  count: u32,
  output: usize,
  leftovers: usize,
): u32 {
  let leftoverCount: u32 = 0;
  // Neighbouring rows often have the same date, so the last one parsed is kept.
  let lastHead: u64 = 0;
  let lastTail: u16 = 0;
  let days = i32.MIN_VALUE;
  for (let index: u32 = 0; index < count; index++) {
    const row = rows ? load<u32>(rows + 4 * index) : index;
    const start = load<u32>(starts + 4 * row);
    const length = load<u32>(ends + 4 * row) - start;
    const at = bytes + start;
    if (load<u64>(at) !== lastHead || load<u16>(at, 8) !== lastTail) {
      lastHead = load<u64>(at);
      lastTail = load<u16>(at, 8);
      days = inline.always(daysAt(at));
    }
    // A time may follow the date, after a space or a T.
    const isWhole = length === 10 || (length > 10 && (load<u8>(at, 10) === 32 || load<u8>(at, 10) === 84));
    if (isWhole && days !== i32.MIN_VALUE) store<i32>(output + 4 * row, days);
    else store<u32>(leftovers + 4 * leftoverCount++, row);
  }
  return leftoverCount;
}

export function measureFields(starts: usize, ends: usize, rows: usize, count: u32, rowCount: u32, offsets: usize): u32 {
  let total: u32 = 0;
  let index: u32 = 0;
  for (let row: u32 = 0; row < rowCount; row++) {
    const isWanted = rows ? <u32>(index < count) & <u32>(load<u32>(rows + 4 * index) === row) : 1;
    index += isWanted;
    total += isWanted * (load<u32>(ends + 4 * row) - load<u32>(starts + 4 * row));
    store<u32>(offsets + 4 * row, total, 4);
  }
  return total;
}

export function copyFields(bytes: usize, starts: usize, rowCount: u32, offsets: usize, output: usize): void {
  for (let at: usize = 0; at < 4 * rowCount; at += 4) {
    const offset = load<u32>(offsets + at);
    inline.always(copyLoosely(output + offset, bytes + load<u32>(starts + at), load<u32>(offsets + at, 4) - offset));
  }
}
