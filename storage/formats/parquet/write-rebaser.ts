import { valueAt } from '../../../columnar/value-at.js';
import type { Vector } from '../../../columnar/vector.js';
import { flatColumn, makeVector } from '../../../columnar/vector.js';
import { vectorOf } from '../../../columnar/vector-builder.js';
import { notImplemented, sqlError } from '../../../core/errors.js';
import { toJulianDays } from '../../../core/hybrid-calendar.js';
import type { Settings } from '../../../core/settings.js';
import type { DataType, Field } from '../../../core/types.js';
import { childTypes, containsType } from '../../../core/types.js';
import { ANCIENT_VALUES, holdsAncient, toJulianMicros } from './julian.js';

const DATE_SETTING = 'spark.sql.parquet.datetimeRebaseModeInWrite';
const TIMESTAMP_SETTING = 'spark.sql.parquet.int96RebaseModeInWrite';

/**
 * Applies the write modes to a file's old dates and timestamps. Timestamps follow the INT96 mode, since Spark writes
 * them so by default. But they are stored as INT64, for which a footer can only name the calendar of the dates.
 */
export class WriteRebaser {
  /** The writer's zone, if the file is in the Julian calendar. */
  readonly julianZone: string | undefined;

  constructor(
    fields: readonly Field[],
    private readonly settings: Settings,
  ) {
    const hasDates = fields.some(({ type }) => containsType(type, (part) => part.kind === 'date'));
    const mode = hasDates ? settings.datetimeWriteMode : settings.int96WriteMode;
    this.julianZone = mode === 'LEGACY' ? settings.timeZone : undefined;
  }

  /** The vector as the file must have it, which is the same one if no value changes. */
  rebase(vector: Vector, type: DataType): Vector {
    if (type.kind === 'date' || type.kind === 'timestamp') return this.rebaseValues(vector, type);
    const children = childTypes(type).map((part, index) => this.rebase(vector.children[index], part));
    return children.every((child, index) => child === vector.children[index])
      ? vector
      : makeVector(vector.layout, vector.length, { ...vector, children });
  }

  private rebaseValues(vector: Vector, type: DataType): Vector {
    const { julianZone, settings } = this;
    const isDate = type.kind === 'date';
    const mode = isDate ? settings.datetimeWriteMode : settings.int96WriteMode;
    if ((mode === 'CORRECTED' && !julianZone) || !holdsAncient(flatColumn(vector), vector.length)) return vector;
    if (mode === 'EXCEPTION')
      throw sqlError(
        'INCONSISTENT_BEHAVIOR_CROSS_VERSION.WRITE_ANCIENT_DATETIME',
        `Spark 2 would misread ${ANCIENT_VALUES}. Set ${isDate ? DATE_SETTING : TIMESTAMP_SETTING} to CORRECTED to write it as it is, or to LEGACY to write it for Spark 2.`,
      );
    if (mode !== 'LEGACY' || !julianZone)
      throw notImplemented(
        `writing a timestamp before 1900 beside a date while only one of ${DATE_SETTING} and ${TIMESTAMP_SETTING} is LEGACY`,
      );
    const toJulian = isDate ? toJulianDays : toJulianMicros(julianZone);
    const values = Array.from({ length: vector.length }, (_, row) => valueAt(type, vector, row));
    return vectorOf(
      type,
      values.map((value) => (value === null ? null : toJulian(value as never))),
    );
  }
}
