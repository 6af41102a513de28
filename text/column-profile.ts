/**
 * Type detection for one CSV column, for `FROM 'file'`. A profile starts with every candidate (boolean, number with a
 * decimal point or comma, date with the day or the month first), and each value rules out those that cannot read it.
 */

import type { DataType } from '../core/types.js';
import { BIGINT, BOOLEAN, DATE, DOUBLE, decimalType, INT, MAX_PRECISION, STRING, TIMESTAMP } from '../core/types.js';
import { decodeUtf8 } from '../core/utf8.js';
import type { FieldParser } from './csv-values.js';
import type { DateOrder, ValueFormat } from './value-formats.js';
import { currencyOf, isoDatetime, namesZone, plainNumber } from './value-formats.js';

/** In a column of text, only these are taken for NULL: `NA` may be Namibia. */
const UNAMBIGUOUS_NULLS = ['NULL', 'null', '\\N', '#N/A'];
const NULLS = new Set([...UNAMBIGUOUS_NULLS, '', 'Null', 'NA', 'N/A', 'n/a', 'na', 'None', '-', '--', '?', '#NULL!']);
const MANY_VALUES = 100;
const MAX_REMEMBERED = 50_000;
/** More decimals than this are a measurement, and not money. */
const MAX_MONEY_SCALE = 6;
const ORDERS: readonly DateOrder[] = ['dmy', 'mdy'];

type Digits = { whole: number; scale: number; isFloating: boolean };
type Pattern = Readonly<{ type: DataType; parse: FieldParser }>;

/** The tie-breakers for a column whose values fit both number styles or both date orders. */
export type Preference = Readonly<{ decimalComma: boolean; order: DateOrder }>;

function numberType({ whole, scale, isFloating }: Digits): DataType {
  if (isFloating || scale > MAX_MONEY_SCALE) return DOUBLE;
  if (scale === 0 && whole <= 18) return whole <= 9 ? INT : BIGINT;
  return whole + scale > MAX_PRECISION ? STRING : decimalType(whole + scale <= 18 ? 18 : MAX_PRECISION, scale);
}

/** The candidate types that can read all of a column's values so far. */
export class ColumnProfile {
  hasValues = false;
  /** The value that made the column text after many others had another type. */
  outlier: string | undefined;
  private valueCount = 0;
  /** A value that the remaining candidates read differently, such as `1,234` or `03/04/2024`. */
  ambiguousValue: string | undefined;
  orders = ORDERS;
  /** The most digits seen if numbers have a decimal point, and if they have a decimal comma. Undefined once ruled out. */
  private point: Digits | undefined = { whole: 0, scale: 0, isFloating: false };
  private comma: Digits | undefined = { whole: 0, scale: 0, isFloating: false };
  private isBoolean = true;
  private hasTime = false;
  private hasZone = false;
  private isIso = true;
  private currency: string | undefined;
  private readonly nulls = new Set<string>();
  private readonly seen = new Set<string>();

  /** `patterns` are the date and timestamp patterns that the user gave as options. */
  constructor(
    private readonly nullValue = '',
    private patterns: readonly Pattern[] = [],
  ) {}

  get isText(): boolean {
    return !this.point && !this.comma && !this.isBoolean && this.orders.length === 0 && this.patterns.length === 0;
  }

  /** Whether its numbers have a decimal comma, if only one way is left. */
  get decimalComma(): boolean | undefined {
    return Boolean(this.point) === Boolean(this.comma) ? undefined : !this.point;
  }

  /** As `add`, with a fast path for a plain number in a column that is already known to be numeric. */
  addBytes(bytes: Uint8Array, start: number, end: number): void {
    if (start === end || this.isText) return;
    this.valueCount++;
    const { point, comma } = this;
    const first = bytes[start] === 45 ? start + 1 : start;
    let dot = end;
    let at = first;
    for (; at < end; at++) {
      if (bytes[at] === 46 && dot === end) dot = at;
      else if (bytes[at] < 48 || bytes[at] > 57) break;
    }
    const isPlain = at === end && dot > first && dot !== end - 1 && (bytes[first] !== 48 || dot === first + 1);
    if (
      !isPlain ||
      !this.hasValues ||
      this.orders.length > 0 ||
      this.patterns.length > 0 ||
      this.isBoolean ||
      (dot < end && comma) ||
      this.nullValue !== ''
    ) {
      this.add(decodeUtf8(bytes, start, end));
      return;
    }
    if (point && dot - first > point.whole) point.whole = dot - first;
    if (point && end - dot - 1 > point.scale) point.scale = end - dot - 1;
    if (comma && dot - first > comma.whole) comma.whole = dot - first;
  }

  add(written: string): void {
    if (this.isText || this.seen.has(written)) return;
    if (this.seen.size < MAX_REMEMBERED) this.seen.add(written);
    const text = written.trim();
    if (NULLS.has(text) || written === this.nullValue) {
      this.nulls.add(written);
      return;
    }
    this.hasValues = true;
    this.isBoolean &&= /^(?:true|false)$/i.test(text);
    this.patterns = this.patterns.filter(({ parse }) => parse(text) !== null);
    if (this.point || this.comma) this.addNumber(text);
    const dates = this.orders.map((order) => isoDatetime(text, order));
    this.orders = this.orders.filter((_, index) => dates[index] !== undefined);
    if (this.isText && this.valueCount > MANY_VALUES) this.outlier = written;
    if (this.orders.length === 0) return;
    this.hasTime ||= text.includes(':');
    this.hasZone ||= namesZone(text);
    this.isIso &&= /^\d{4}-\d\d-\d\d(?:[T ]\d\d:\d\d:\d\d(?:\.\d+)?Z?)?$/.test(written);
    if (this.orders.length === 2 && dates[0] !== dates[1]) this.ambiguousValue ??= text;
  }

  private addNumber(text: string): void {
    const currency = currencyOf(text);
    this.currency ??= currency;
    const [byPoint, byComma] = [false, true].map((isComma) =>
      currency && currency !== this.currency ? undefined : plainNumber(text, isComma),
    );
    const widened = (digits: Digits | undefined, plain: string | undefined): Digits | undefined => {
      if (!digits || plain === undefined) return undefined;
      const [, whole, fraction = ''] = /^-?(\d*)(?:\.(\d+))?$/.exec(plain) ?? [];
      return whole === undefined
        ? { ...digits, isFloating: true }
        : { ...digits, whole: Math.max(digits.whole, whole.length), scale: Math.max(digits.scale, fraction.length) };
    };
    [this.point, this.comma] = [widened(this.point, byPoint), widened(this.comma, byComma)];
    if (this.point && this.comma && byPoint !== byComma) this.ambiguousValue ??= text;
  }

  /** `ambiguity` is set if `preference` had to break a tie. `timestampType` is for times that name no zone. */
  decide(
    preference: Preference,
    timestampType = TIMESTAMP,
  ): Readonly<{ type: DataType; valueFormat: ValueFormat; ambiguity?: 'number' | 'date' }> {
    const nulls = [...this.nulls];
    const asText = { type: STRING, valueFormat: { nulls: UNAMBIGUOUS_NULLS } };
    if (!this.hasValues || this.isText) return asText;
    if (this.patterns.length > 0) return { type: this.patterns[0].type, valueFormat: { nulls } };
    if (this.isBoolean) return { type: BOOLEAN, valueFormat: { nulls } };
    const isAmbiguous = this.ambiguousValue !== undefined;
    if (this.orders.length > 0) {
      const order = this.orders.length === 1 ? this.orders[0] : preference.order;
      return {
        type: this.hasTime ? (this.hasZone ? TIMESTAMP : timestampType) : DATE,
        valueFormat: { nulls, order: this.isIso && this.nullValue === '' ? undefined : order },
        ambiguity: isAmbiguous && this.orders.length > 1 ? 'date' : undefined,
      };
    }
    const decimalComma = this.decimalComma ?? preference.decimalComma;
    const type = numberType((decimalComma ? this.comma : this.point) as Digits);
    return type === STRING
      ? asText
      : {
          type,
          valueFormat: { nulls, decimalComma },
          ambiguity: isAmbiguous && this.decimalComma === undefined ? 'number' : undefined,
        };
  }
}
