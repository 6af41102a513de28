/** Decides whether a file's old dates are Julian or Gregorian: by its footer, or else by the options and settings. */

import type { FileMetaData, KeyValue, SchemaElement } from 'hyparquet';
import type { RebaseMode, Settings } from '../../../core/settings.js';
import { REBASE_MODES } from '../../../core/settings.js';
import { SPARK_VERSION } from '../../../functions/scalar/session.js';
import type { Options } from '../../../text/options.js';
import { invalidOption } from '../../../text/options.js';

/** parquet-java ignores the string statistics of a writer whose name it cannot parse. */
export const CREATED_BY = 'tsql version 1 (build 1)';

const VERSION_KEY = 'org.apache.spark.version';
const ZONE_KEY = 'org.apache.spark.timeZone';

/** Spark treats INT96 timestamps apart from dates and other timestamps. `firstGregorian` is a version of Spark. */
const RULES = {
  datetime: {
    option: 'datetimeRebaseMode',
    firstGregorian: '3.0.0',
    legacyKey: 'org.apache.spark.legacyDateTime',
  },
  int96: { option: 'int96RebaseMode', firstGregorian: '3.1.0', legacyKey: 'org.apache.spark.legacyINT96' },
} as const;

/**
 * How a column's old values are read, if not as stored. LEGACY rebases them from the Julian calendar in the writer's
 * `zone`. EXCEPTION refuses them, and names the `option` that would allow them.
 */
export type Rebase = Readonly<{ mode: 'LEGACY'; zone: string } | { mode: 'EXCEPTION'; option: string; path: string }>;

function modeOption(options: Options, name: string): RebaseMode | undefined {
  const text = options.get(name.toLowerCase());
  const mode = REBASE_MODES.find((each) => each === text?.toUpperCase());
  if (text !== undefined && !mode) throw invalidOption(name, text, REBASE_MODES.join(' or '));
  return mode;
}

export function checkRebaseOptions(options: Options): void {
  for (const { option } of Object.values(RULES)) modeOption(options, option);
}

export function rebaseOf(
  footer: FileMetaData,
  { type, converted_type: converted, logical_type: logical }: SchemaElement,
  path: string,
  options: Options,
  settings: Settings,
): Rebase | undefined {
  if (type !== 'INT96' && !/^(?:DATE|TIMESTAMP)/.test(converted ?? logical?.type ?? '')) return undefined;
  const { option, firstGregorian, legacyKey } = RULES[type === 'INT96' ? 'int96' : 'datetime'];
  const entry = (key: string): KeyValue | undefined => footer.key_value_metadata?.find((each) => each.key === key);
  // If the writer noted no zone, Spark takes its JVM's. The session's stands in for that, since a user can set it.
  const legacy = (): Rebase => ({ mode: 'LEGACY', zone: entry(ZONE_KEY)?.value || settings.timeZone });
  const version = entry(VERSION_KEY)?.value;
  if (version !== undefined) return version < firstGregorian || entry(legacyKey) ? legacy() : undefined;
  // Earlier releases of tsql noted no version, and wrote only Gregorian dates.
  if (footer.created_by === CREATED_BY) return undefined;
  const mode = modeOption(options, option) ?? settings[option];
  if (mode === 'EXCEPTION') return { mode, option, path };
  return mode === 'LEGACY' ? legacy() : undefined;
}

/** The footer entries by which Spark knows a file's calendar. `julianZone` is absent for the Gregorian one. */
export function calendarEntries(julianZone: string | undefined): KeyValue[] {
  const legacy = [
    { key: RULES.datetime.legacyKey, value: '' },
    { key: ZONE_KEY, value: julianZone },
  ];
  return [{ key: VERSION_KEY, value: SPARK_VERSION }, ...(julianZone === undefined ? [] : legacy)];
}
