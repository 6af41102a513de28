/** Delta's table properties. Each one is obeyed, or is harmless and only stored, or is refused by name. */

import { microsOfDays } from '../../core/calendar.js';
import { notImplemented, sqlError } from '../../core/errors.js';
import type { CalendarInterval } from '../../core/intervals.js';
import { sameName } from '../../core/names.js';
import { DEFAULT_PROPERTY_PREFIX } from '../../core/settings.js';
import { parseCalendarInterval } from '../../text/interval-parser.js';

export type Properties = Readonly<Record<string, string>>;

export const MAPPING_MODE = 'delta.columnMapping.mode';
export const MAX_COLUMN_ID = 'delta.columnMapping.maxColumnId';
const RETENTION = 'delta.deletedFileRetentionDuration';
export const TRANSACTION_RETENTION = 'delta.setTransactionRetentionDuration';
const DEFAULT_RETENTION = 'interval 1 week';

export function isEnabled(properties: Properties, name: string, fallback = false): boolean {
  return String(properties[`delta.${name}`] ?? fallback).toLowerCase() === 'true';
}

export function hasColumnMapping(properties: Properties): boolean {
  return /^(?:name|id)$/i.test(properties[MAPPING_MODE] ?? '');
}

export function countProperty(properties: Properties, name: string, fallback: number): number {
  const count = Number(properties[`delta.${name}`]);
  return Number.isInteger(count) ? count : fallback;
}

/** A retention period in milliseconds: by default, how long a removed file is kept. It throws if the property is malformed. */
export function retentionOf(properties: Properties, key = RETENTION): number {
  const text = String(properties[key] ?? DEFAULT_RETENTION);
  const [months, days, micros] = (parseCalendarInterval(text) ?? [1, 0, 0]) as CalendarInterval;
  const millis = Number(microsOfDays(days, Number(micros))) / 1000;
  if (months !== 0 || millis < 0)
    throw sqlError('INVALID_OPTIONS', `${key} must be such as 'interval 7 days', not '${text}'.`);
  return millis;
}

const FLAG = /^(?:true|false)$/i;
const COUNT = /^\d+$/;
const ANY = /^/;

/** Names without `delta.`, each with the form of its values. tsql follows these. */
export const OBEYED_PROPERTIES: Readonly<Record<string, RegExp>> = {
  appendOnly: FLAG,
  'checkpoint.writeStatsAsJson': FLAG,
  'checkpoint.writeStatsAsStruct': FLAG,
  checkpointInterval: /^[1-9]\d*$/,
  'columnMapping.mode': /^(?:none|name|id)$/i,
  dataSkippingNumIndexedCols: /^(?:-1|\d+)$/,
  deletedFileRetentionDuration: /./,
  setTransactionRetentionDuration: /./,
};

/** These are stored for other writers. They tune the layout of files, their statistics, or the cleaning of the log. */
export const HARMLESS_PROPERTIES: Readonly<Record<string, RegExp>> = {
  autoOptimize: FLAG,
  'autoOptimize.autoCompact': /./,
  'autoOptimize.optimizeWrite': FLAG,
  checkpointRetentionDuration: /./,
  dataSkippingStatsColumns: ANY,
  dataSkippingStringPrefixLength: COUNT,
  'dropFeatureTruncateHistory.retentionDuration': /./,
  enableExpiredLogCleanup: FLAG,
  enableFullRetentionRollback: FLAG,
  logRetentionDuration: /./,
  randomizeFilePrefixes: FLAG,
  randomPrefixLength: COUNT,
  sampleRetentionDuration: /./,
};

/** These are refused, except at the value given here, in lower case, at which they change nothing. Null allows no value. */
export const REFUSED_PROPERTIES: Readonly<Record<string, string | null>> = {
  castIcebergTimeType: 'false',
  checkpointPolicy: 'classic',
  'columnMapping.maxColumnId': null,
  'compatibility.symlinkFormatManifest.enabled': 'false',
  'coordinatedCommits.commitCoordinator-preview': null,
  'coordinatedCommits.commitCoordinatorConf-preview': null,
  'coordinatedCommits.tableConf-preview': null,
  enableChangeDataCapture: 'false',
  enableChangeDataFeed: 'false',
  enableDeletionVectors: 'false',
  enableIcebergCompatV1: 'false',
  enableIcebergCompatV2: 'false',
  enableIcebergCompatV3: 'false',
  enableInCommitTimestamps: 'false',
  enableMaterializePartitionColumnsFeature: 'false',
  enableRowTracking: 'false',
  enableTypeWidening: 'false',
  enableVariantShredding: 'false',
  ignoreIcebergBucketPartition: 'false',
  ignoreProtocolDefaults: 'false',
  inCommitTimestampEnablementTimestamp: null,
  inCommitTimestampEnablementVersion: null,
  isolationLevel: 'serializable',
  minReaderVersion: '1',
  minWriterVersion: '2',
  'parquet.format.version': '1.0.0',
  'redirectReaderWriter-preview': null,
  'redirectWriterOnly-preview': null,
  requireCheckpointProtectionBeforeVersion: '0',
  rowTrackingSuspended: 'false',
  'universalFormat.enabledFormats': '',
  'universalFormat.iceberg.atomicConversion.supported': 'false',
  writePartitionColumnsToParquet: 'false',
};

/** All properties with these prefixes are refused. */
const REFUSED_FAMILIES = /^delta\.(?:feature|constraints)\./i;
/** These are accepted but not stored, since the log's protocol action holds them. */
const PROTOCOL_VERSIONS = /^delta\.min(?:Reader|Writer)Version$/i;

function findProperty<T>(table: Readonly<Record<string, T>>, key: string): [name: string, T] | undefined {
  const found = Object.entries(table).find(([name]) => sameName(`delta.${name}`, key));
  return found && [`delta.${found[0]}`, found[1]];
}

export function isDeltaProperty(key: string): boolean {
  const tables: Readonly<Record<string, unknown>>[] = [OBEYED_PROPERTIES, HARMLESS_PROPERTIES, REFUSED_PROPERTIES];
  return REFUSED_FAMILIES.test(key) || tables.some((table) => findProperty(table, key));
}

/** Checks one property, and gives its name in Delta's case. `origin` tells an error where the property came from. */
function checkProperty(key: string, value: string, origin = ''): string {
  if (!/^delta\./i.test(key)) return key;
  const accepted = findProperty(OBEYED_PROPERTIES, key) ?? findProperty(HARMLESS_PROPERTIES, key);
  if (accepted && !accepted[1].test(value))
    throw sqlError('INVALID_OPTIONS', `${accepted[0]} cannot be '${value}'${origin}.`);
  if (accepted) return accepted[0];
  if (!isDeltaProperty(key)) throw sqlError('DELTA_UNKNOWN_CONFIGURATION', `Delta has no table property ${key}.`);
  const refused = findProperty(REFUSED_PROPERTIES, key);
  if (refused?.[1] !== value.toLowerCase()) throw notImplemented(`the table property ${key} '${value}'${origin}`);
  return refused[0];
}

/** Properties that a user gave, over the session's `defaults` for a new table. Those that need a feature are refused. */
export function checkProperties(
  entries: readonly (readonly [string, string])[],
  defaults: readonly (readonly [string, string])[] = [],
): Properties {
  const inherited = defaults
    .filter(([key]) => isDeltaProperty(key) && !entries.some(([own]) => sameName(own, key)))
    .map(([key, value]) => {
      const setting = key.replace('delta.', DEFAULT_PROPERTY_PREFIX);
      return [checkProperty(key, value, `, as ${setting} has it`), value];
    });
  const own = entries.map(([key, value]) => [checkProperty(key, value), value]);
  const properties = Object.fromEntries([...inherited, ...own].filter(([name]) => !PROTOCOL_VERSIONS.test(name)));
  retentionOf(properties);
  retentionOf(properties, TRANSACTION_RETENTION);
  return properties;
}

/** Refuses to write a table whose every commit must also update a Hive manifest or Iceberg metadata, which would go stale. */
export function checkNoMirrors(properties: Properties, table: string): void {
  for (const name of ['compatibility.symlinkFormatManifest.enabled', 'universalFormat.enabledFormats']) {
    const value = properties[`delta.${name}`];
    if (value !== undefined && String(value).toLowerCase() !== REFUSED_PROPERTIES[name])
      throw notImplemented(`writing to ${table}, which has the table property delta.${name} '${value}'`);
  }
}
