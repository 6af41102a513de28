/**
 * The settings that tsql obeys. A `Configuration` holds a session's keys and values as text, and parses them into the
 * typed `Settings` that the engine reads. Spark's other settings are in unfollowed-settings.ts and harmless-settings.ts.
 */

import { readlinkSync } from 'node:fs';
import { notImplemented, sqlError } from './errors.js';
import { findTimeZone } from './time-zone.js';
import { type Refusal, refusalsOf } from './unfollowed-settings.js';

/** How Parquet's old dates are taken: as Gregorian, as Julian, or as an error. */
export const REBASE_MODES = ['CORRECTED', 'LEGACY', 'EXCEPTION'] as const;
export type RebaseMode = (typeof REBASE_MODES)[number];

/** The settings that have an effect, parsed. Plain data, so that it crosses to workers. */
export interface Settings {
  readonly ansi: boolean;
  /** It takes effect only in ANSI mode. */
  readonly doubleQuotedIdentifiers: boolean;
  readonly substituteVariables: boolean;
  readonly timeZone: string;
  /** In bytes; negative turns automatic broadcasting off. */
  readonly broadcastThreshold: number;
  /** Whether a join may switch strategy at run time, once the size of its build side is known. */
  readonly isAdaptive: boolean;
  /** The same threshold for a side whose real size is known. */
  readonly adaptiveBroadcastThreshold: number;
  readonly maxPartitions: number;
  readonly splitBytes: number;
  readonly batchRows: number;
  /** A stage that reads fewer rows stays on the calling thread. */
  readonly parallelRows: number;
  /** Operators spill as they would under a memory limit of this many bytes, if that is below the real one. */
  readonly spillBytes: number;
  readonly optimize: boolean;
  /** Whether files are decoded and encoded by the WebAssembly kernels, and not by their JavaScript forms. */
  readonly useKernels: boolean;
  /** Whether interval literals and differences of datetimes have the one INTERVAL type of Spark 3.1. */
  readonly legacyIntervals: boolean;
  readonly recursionLevelLimit: number;
  /** Negative for no limit. */
  readonly recursionRowLimit: number;
  /** Whether decimal arithmetic gives up digits after the point to make room for those before it. */
  readonly allowPrecisionLoss: boolean;
  readonly groupByOrdinal: boolean;
  readonly orderByOrdinal: boolean;
  readonly groupByAliases: boolean;
  readonly havingAsWhere: boolean;
  readonly readSideCharPadding: boolean;
  readonly concatBinaryAsString: boolean;
  readonly eltOutputAsString: boolean;
  /** Whether the size of NULL is -1 without ANSI mode. */
  readonly legacySizeOfNull: boolean;
  readonly mapKeyDedupPolicy: 'EXCEPTION' | 'LAST_WIN';
  readonly timeParserPolicy: 'CORRECTED' | 'LEGACY' | 'EXCEPTION';
  readonly timestampType: 'TIMESTAMP_LTZ' | 'TIMESTAMP_NTZ';
  /** Whether an option that is unset is detected, where Spark's default would garble a file. */
  readonly repairFiles: boolean;
  /** Whether a value of a JSON file that is read as STRING keeps its text as written. */
  readonly exactJsonStrings: boolean;
  readonly mergeParquetSchemas: boolean;
  readonly datetimeRebaseMode: RebaseMode;
  readonly int96RebaseMode: RebaseMode;
  readonly datetimeWriteMode: RebaseMode;
  readonly int96WriteMode: RebaseMode;
  readonly mergeDeltaSchemas: boolean;
  readonly storeAssignmentPolicy: 'ANSI' | 'LEGACY' | 'STRICT';
  readonly partitionOverwriteMode: 'STATIC' | 'DYNAMIC';
  /** These two make a write to Delta idempotent: it is skipped if the table has that version from that application. */
  readonly txnAppId: string | undefined;
  readonly txnVersion: bigint | undefined;
  readonly resetsTxnVersion: boolean;
  readonly checkVacuumRetention: boolean;
  /** A Java regular expression for the options and properties whose values are not shown. */
  readonly redactionPattern: string;
  /** The format of a new table, and of a DataFrame's files, if it is set. */
  readonly defaultFormat: string | undefined;
  readonly infersPartitionTypes: boolean;
  readonly parquetBinaryAsString: boolean;
  readonly parquetInfersNtz: boolean;
  /** The session's defaults for the options of data sources, as names and values. */
  readonly defaultOptions: readonly (readonly [string, string])[];
  /** The session's defaults for the properties of new Delta tables. */
  readonly defaultProperties: readonly (readonly [string, string])[];
  /** The constructs to refuse, because a setting that tsql does not follow would change them. Usually empty. */
  readonly refused: readonly Refusal[];
}

/** Throws if a setting that tsql does not follow would change this statement. `triggers` names the constructs that it uses
 * (see unfollowed-settings.ts), and is a function if they take work to find. */
export function checkNotRefused({ refused }: Settings, triggers: string | (() => Iterable<string>)): void {
  if (refused.length === 0) return;
  for (const trigger of typeof triggers === 'string' ? [triggers] : triggers()) {
    const refusal = refused.find(([each]) => each === trigger);
    if (refusal) throw notImplemented(`this statement under ${refusal[1]}`);
  }
}

interface Definition<T> {
  readonly key: string;
  readonly fallback: () => string | undefined;
  readonly parse: (text: string) => T | undefined;
  readonly expected: string;
}

/** Reads a size as Spark does: `512`, `64k`, `128mb`, `4g`. */
export function parseByteSize(text: string): number | undefined {
  const match = /^(-?\d+)(?:([kmgtp])b?|b)?$/.exec(text.trim().toLowerCase());
  return match ? Number(match[1]) * 1024 ** (match[2] ? 'kmgtp'.indexOf(match[2]) + 1 : 0) : undefined;
}

export function parseBoolean(text: string): boolean | undefined {
  const word = text.trim().toLowerCase();
  return word === 'true' || word === 'false' ? word === 'true' : undefined;
}

export function parseLong(text: string): bigint | undefined {
  const value = /^[+-]?\d+$/.test(text.trim()) ? BigInt(text) : undefined;
  return value !== undefined && BigInt.asIntN(64, value) === value ? value : undefined;
}

function flag(key: string, fallback: boolean | undefined): Definition<boolean> {
  return { key, fallback: () => fallback?.toString(), parse: parseBoolean, expected: 'true or false' };
}

function word<Word extends string>(key: string, words: readonly Word[]): Definition<Word> {
  return {
    key,
    fallback: () => words[0],
    parse: (text) => words.find((each) => each === text.trim().toUpperCase()),
    expected: words.join(' or '),
  };
}

function anyText(key: string, fallback?: string): Definition<string> {
  return { key, fallback: () => fallback, parse: (text) => text, expected: 'text' };
}

function size(key: string, fallback: string, min: number): Definition<number> {
  const parse = (text: string): number | undefined => {
    const bytes = parseByteSize(text);
    return bytes !== undefined && bytes >= min ? bytes : undefined;
  };
  return { key, fallback: () => fallback, parse, expected: 'a size such as 128mb' };
}

function count(key: string, fallback: number, min: number, max: number): Definition<number> {
  const parse = (text: string): number | undefined =>
    /^-?\d+$/.test(text.trim()) && Number(text) >= min && Number(text) <= max ? Number(text) : undefined;
  return { key, fallback: () => String(fallback), parse, expected: `a whole number from ${min} to ${max}` };
}

/** Most servers are in UTC, and finding that out here avoids `Intl`, which is slow to start. */
function isSystemInUtc(): boolean {
  try {
    return /(?:^|\/)UTC$/.test(process.env.TZ ?? readlinkSync('/etc/localtime'));
  } catch {
    return false;
  }
}

let systemZone: string | undefined;
export function systemTimeZone(): string {
  systemZone ??= isSystemInUtc() ? 'UTC' : (Intl.DateTimeFormat().resolvedOptions().timeZone ?? 'UTC');
  return findTimeZone(systemZone) ? systemZone : 'UTC';
}

export const SUBSTITUTION_SETTING = 'spark.sql.variable.substitute';

/** The members of `Settings` that are collected from many keys each, and so have no one definition. */
type MultiKeySetting = 'defaultOptions' | 'defaultProperties' | 'refused';

export const TXN_VERSION_KEY = 'spark.databricks.delta.write.txnVersion';

const DEFINITIONS: { readonly [Name in Exclude<keyof Settings, MultiKeySetting>]: Definition<Settings[Name]> } = {
  ansi: flag('spark.sql.ansi.enabled', true),
  doubleQuotedIdentifiers: flag('spark.sql.ansi.doubleQuotedIdentifiers', false),
  substituteVariables: flag(SUBSTITUTION_SETTING, true),
  timeZone: {
    key: 'spark.sql.session.timeZone',
    fallback: systemTimeZone,
    parse: (id) => findTimeZone(id) && id,
    expected: "a region such as 'Europe/Paris' or an offset such as '+01:00'",
  },
  broadcastThreshold: size('spark.sql.autoBroadcastJoinThreshold', '10485760b', Number.NEGATIVE_INFINITY),
  adaptiveBroadcastThreshold: size(
    'spark.sql.adaptive.autoBroadcastJoinThreshold',
    '268435456b',
    Number.NEGATIVE_INFINITY,
  ),
  maxPartitions: count('spark.sql.shuffle.partitions', 200, 1, 2 ** 31 - 1),
  isAdaptive: flag('spark.sql.adaptive.enabled', true),
  splitBytes: size('spark.sql.files.maxPartitionBytes', '4194304b', 1),
  batchRows: count('tsql.batchRows', 4096, 1, 65_536),
  parallelRows: count('tsql.parallelRows', 600_000, 0, Number.MAX_SAFE_INTEGER),
  spillBytes: size('tsql.spillThreshold', '1p', 1),
  optimize: flag('tsql.optimizer.enabled', true),
  useKernels: flag('tsql.kernels.enabled', true),
  legacyIntervals: flag('spark.sql.legacy.interval.enabled', false),
  recursionLevelLimit: count('spark.sql.cteRecursionLevelLimit', 100, -1, 2 ** 31 - 1),
  recursionRowLimit: count('spark.sql.cteRecursionRowLimit', 1_000_000, -1, 2 ** 31 - 1),
  allowPrecisionLoss: flag('spark.sql.decimalOperations.allowPrecisionLoss', true),
  groupByOrdinal: flag('spark.sql.groupByOrdinal', true),
  orderByOrdinal: flag('spark.sql.orderByOrdinal', true),
  groupByAliases: flag('spark.sql.groupByAliases', true),
  havingAsWhere: flag('spark.sql.legacy.parser.havingWithoutGroupByAsWhere', false),
  readSideCharPadding: flag('spark.sql.readSideCharPadding', true),
  concatBinaryAsString: flag('spark.sql.function.concatBinaryAsString', false),
  defaultFormat: anyText('spark.sql.sources.default'),
  infersPartitionTypes: flag('spark.sql.sources.partitionColumnTypeInference.enabled', true),
  parquetBinaryAsString: flag('spark.sql.parquet.binaryAsString', false),
  parquetInfersNtz: flag('spark.sql.parquet.inferTimestampNTZ.enabled', true),
  repairFiles: flag('tsql.repairFiles.enabled', true),
  exactJsonStrings: flag('spark.sql.json.enableExactStringParsing', true),
  legacySizeOfNull: flag('spark.sql.legacy.sizeOfNull', true),
  mergeParquetSchemas: flag('spark.sql.parquet.mergeSchema', false),
  datetimeRebaseMode: word('spark.sql.parquet.datetimeRebaseModeInRead', REBASE_MODES),
  int96RebaseMode: word('spark.sql.parquet.int96RebaseModeInRead', REBASE_MODES),
  datetimeWriteMode: word('spark.sql.parquet.datetimeRebaseModeInWrite', REBASE_MODES),
  int96WriteMode: word('spark.sql.parquet.int96RebaseModeInWrite', REBASE_MODES),
  mergeDeltaSchemas: flag('spark.databricks.delta.schema.autoMerge.enabled', false),
  storeAssignmentPolicy: word('spark.sql.storeAssignmentPolicy', ['ANSI', 'LEGACY', 'STRICT']),
  partitionOverwriteMode: word('spark.sql.sources.partitionOverwriteMode', ['STATIC', 'DYNAMIC']),
  txnAppId: anyText('spark.databricks.delta.write.txnAppId'),
  txnVersion: { key: TXN_VERSION_KEY, fallback: () => undefined, parse: parseLong, expected: 'a whole number' },
  resetsTxnVersion: flag(`${TXN_VERSION_KEY}.autoReset.enabled`, false),
  checkVacuumRetention: flag('spark.databricks.delta.retentionDurationCheck.enabled', true),
  redactionPattern: anyText('spark.sql.redaction.options.regex', '(?i)url'),
  mapKeyDedupPolicy: word('spark.sql.mapKeyDedupPolicy', ['EXCEPTION', 'LAST_WIN']),
  timeParserPolicy: word('spark.sql.legacy.timeParserPolicy', ['CORRECTED', 'LEGACY', 'EXCEPTION']),
  timestampType: word('spark.sql.timestampType', ['TIMESTAMP_LTZ', 'TIMESTAMP_NTZ']),
  eltOutputAsString: flag('spark.sql.function.eltOutputAsString', false),
};

/** The settings that a view captures when it is created, as in Spark. ANSI mode and the timestamp type are stored apart. */
const VIEW_SETTINGS = [
  'allowPrecisionLoss',
  'concatBinaryAsString',
  'doubleQuotedIdentifiers',
  'eltOutputAsString',
  'groupByAliases',
  'groupByOrdinal',
  'havingAsWhere',
  'legacyIntervals',
  'legacySizeOfNull',
  'orderByOrdinal',
  'readSideCharPadding',
] as const;

type Entries = readonly (readonly [key: string, value: string])[];

/** The keys and values that a view keeps from when it was made. */
export function entriesForView(settings: Settings): Entries {
  return VIEW_SETTINGS.map((name) => [DEFINITIONS[name].key, String(settings[name])]);
}

/** The settings for a view's query. Those that it did not keep are the session's. */
export function settingsOfView(kept: Entries, session: Settings): Partial<Settings> {
  const texts = new Map(kept);
  return Object.fromEntries(
    VIEW_SETTINGS.map((name) => [name, parseBoolean(texts.get(DEFINITIONS[name].key) ?? '') ?? session[name]]),
  );
}

/** Settings that only give a data source's option its default. Each is under the option's name, or `format.name`. */
const OPTION_DEFINITIONS: Readonly<Record<string, Definition<unknown>>> = {
  columnNameOfCorruptRecord: anyText('spark.sql.columnNameOfCorruptRecord', '_corrupt_record'),
  columnPruning: flag('spark.sql.csv.parser.columnPruning.enabled', true),
  'csv.enableDateTimeParsingFallback': flag('spark.sql.legacy.csv.enableDateTimeParsingFallback', undefined),
  'json.enableDateTimeParsingFallback': flag('spark.sql.legacy.json.enableDateTimeParsingFallback', undefined),
  ignoreCorruptFiles: flag('spark.sql.files.ignoreCorruptFiles', false),
  ignoreMissingFiles: flag('spark.sql.files.ignoreMissingFiles', false),
  ignoreNullFields: flag('spark.sql.jsonGenerator.ignoreNullFields', true),
  maxRecordsPerFile: count('spark.sql.files.maxRecordsPerFile', 0, Number.MIN_SAFE_INTEGER, Number.MAX_SAFE_INTEGER),
  'parquet.compression': anyText('spark.sql.parquet.compression.codec', 'snappy'),
  userMetadata: anyText('spark.databricks.delta.commitInfo.userMetadata'),
};

/** What follows it in a key is the name of a table property, without `delta.`. */
export const DEFAULT_PROPERTY_PREFIX = 'spark.databricks.delta.properties.defaults.';

/** Spark 3.0 had `legacy` in the keys of the rebase modes, and jobs still set those. */
const FORMER_KEYS = (['datetimeRebaseMode', 'int96RebaseMode', 'datetimeWriteMode', 'int96WriteMode'] as const).map(
  (name) => [DEFINITIONS[name].key.replace('sql.', 'sql.legacy.'), DEFINITIONS[name]] as const,
);

/** As in Spark, each key here, if it is not set, takes the value of the key beside it. */
const INHERITED_KEYS = new Map([
  [DEFINITIONS.adaptiveBroadcastThreshold.key, DEFINITIONS.broadcastThreshold.key],
  ...FORMER_KEYS.map(([former, { key }]) => [key, former] as const),
]);

const DEFINITIONS_BY_KEY = new Map<string, Definition<unknown>>([
  ...[...Object.values(DEFINITIONS), ...Object.values(OPTION_DEFINITIONS)].map((each) => [each.key, each] as const),
  ...FORMER_KEYS,
]);

export function obeyedKeys(): string[] {
  return [...DEFINITIONS_BY_KEY.keys()];
}

/** A session's settings as text. Any key may be set, as in Spark; known ones are checked. */
export class Configuration {
  private entries = new Map<string, string>();
  private defaults: ReadonlyMap<string, string> = new Map();
  private parsed: Settings | undefined;

  set(key: string, value: string): void {
    const definition = DEFINITIONS_BY_KEY.get(key);
    if (definition && definition.parse(value) === undefined) {
      const reason = definition === DEFINITIONS.timeZone ? 'TIME_ZONE' : 'TYPE_MISMATCH';
      throw sqlError(`INVALID_CONF_VALUE.${reason}`, `${key} must be ${definition.expected}, not '${value}'.`);
    }
    this.entries.set(key, value);
    this.parsed = undefined;
  }

  unset(key: string): void {
    this.entries.delete(key);
    this.parsed = undefined;
  }

  /** Makes the current values those that `reset` goes back to. */
  keepAsDefaults(): void {
    this.defaults = new Map(this.entries);
  }

  /** Without a key, resets everything. */
  reset(key?: string): void {
    if (key === undefined) this.entries = new Map(this.defaults);
    else if (this.defaults.has(key)) this.entries.set(key, this.defaults.get(key) as string);
    else this.entries.delete(key);
    this.parsed = undefined;
  }

  get(key: string): string | undefined {
    const inherited = this.entries.get(INHERITED_KEYS.get(key) ?? key);
    return this.entries.get(key) ?? inherited ?? DEFINITIONS_BY_KEY.get(key)?.fallback();
  }

  /** Whether a key was set, and does not merely have a default. */
  has(key: string): boolean {
    return this.entries.has(key);
  }

  list(): [string, string][] {
    return [...this.entries].sort(([left], [right]) => (left < right ? -1 : 1));
  }

  get settings(): Settings {
    this.parsed ??= {
      ...Object.fromEntries(
        Object.entries(DEFINITIONS).map(([name, { key, parse }]) => {
          const text = this.get(key);
          return [name, text === undefined ? undefined : parse(text)];
        }),
      ),
      defaultOptions: Object.entries(OPTION_DEFINITIONS).flatMap(([name, { key, parse }]) => {
        const text = this.entries.get(key);
        return text === undefined ? [] : [[name, String(parse(text))]];
      }),
      defaultProperties: [...this.entries].flatMap(([key, value]) =>
        key.startsWith(DEFAULT_PROPERTY_PREFIX) ? [[`delta.${key.slice(DEFAULT_PROPERTY_PREFIX.length)}`, value]] : [],
      ),
      refused: [...this.entries].flatMap(([key, value]) =>
        refusalsOf(key, value, parseBoolean(this.get(DEFINITIONS.ansi.key) ?? '')),
      ),
    } as unknown as Settings;
    return this.parsed;
  }
}
