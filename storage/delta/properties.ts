import { microsOfDays } from '../../core/calendar.js';
import { notImplemented, sqlError } from '../../core/errors.js';
import type { CalendarInterval } from '../../core/intervals.js';
import { sameName } from '../../core/names.js';
import { parseCalendarInterval } from '../../text/interval-parser.js';

export type Properties = Readonly<Record<string, string>>;

export const MAPPING_MODE = 'delta.columnMapping.mode';
export const MAX_COLUMN_ID = 'delta.columnMapping.maxColumnId';
const RETENTION = 'delta.deletedFileRetentionDuration';
const DEFAULT_RETENTION = 'interval 1 week';

export function isEnabled(properties: Properties, name: string): boolean {
  return String(properties[`delta.${name}`]).toLowerCase() === 'true';
}

export function hasColumnMapping(properties: Properties): boolean {
  return /^(?:name|id)$/i.test(properties[MAPPING_MODE] ?? '');
}

export function countProperty(properties: Properties, name: string, fallback: number): number {
  const count = Number(properties[`delta.${name}`]);
  return Number.isInteger(count) ? count : fallback;
}

/** How long a removed file is kept, or what the property `key` retains, in milliseconds. */
export function retentionOf(properties: Properties, key = RETENTION): number {
  const text = String(properties[key] ?? DEFAULT_RETENTION);
  const [months, days, micros] = (parseCalendarInterval(text) ?? [1, 0, 0]) as CalendarInterval;
  const millis = Number(microsOfDays(days, Number(micros))) / 1000;
  if (months !== 0 || millis < 0)
    throw sqlError('INVALID_OPTIONS', `${key} must be such as 'interval 7 days', not '${text}'.`);
  return millis;
}

const SETTABLE = new Map<string, RegExp>(
  Object.entries({
    'delta.appendOnly': /^(?:true|false)$/i,
    'delta.checkpointInterval': /^[1-9]\d*$/,
    'delta.dataSkippingNumIndexedCols': /^(?:-1|\d+)$/,
    'delta.logRetentionDuration': /./,
    'delta.autoOptimize.optimizeWrite': /^(?:true|false)$/i,
    'delta.autoOptimize.autoCompact': /./,
    [RETENTION]: /./,
    [MAPPING_MODE]: /^(?:none|name|id)$/i,
  }),
);

/** Properties that a user gave, with Delta's own in their proper case. Those that need a feature are refused. */
export function checkedProperties(entries: readonly (readonly [string, string])[]): Properties {
  const properties = Object.fromEntries(
    entries.map(([key, value]) => {
      if (!/^delta\./i.test(key)) return [key, value];
      const [name, form] = [...SETTABLE].find(([each]) => sameName(each, key)) ?? [];
      if (!name) throw notImplemented(`setting the table property ${key}`);
      if (!form?.test(value)) throw sqlError('INVALID_OPTIONS', `${name} cannot be '${value}'.`);
      return [name, value];
    }),
  );
  retentionOf(properties);
  return properties;
}
