/**
 * Spark's settings that tsql follows at some values only. Another value may still be set, but the statements that it
 * would change are then refused. A trigger is the name of a construct that a setting affects, and the code that handles
 * the construct passes that name to `checkNotRefused`:
 *
 * | Trigger                         | Used by                                                    |
 * | ------------------------------- | ---------------------------------------------------------- |
 * | `Merge`                         | A statement of that kind                                   |
 * | `word BETWEEN`                  | SQL text with that word or symbol outside quotes           |
 * | `split`, `map()`, `lpad(binary)`| A call: any, with no argument, or by its first one's type  |
 * | `date argument`                 | Any call or operator with an argument of that type         |
 * | `read csv`, `write delta`       | Files of that format                                       |
 * | `read delta void`               | The same, if a column or a part of one has that type       |
 * | `parquet INT96`                 | A Parquet file with a column that is stored so             |
 *
 * The others are plain words for one construct.
 */

/** The values that tsql follows, in lower case with `|` between them, and then the triggers. */
type Unfollowed = readonly [followed: string, ...triggers: string[]];

const CHAR_TYPES = ['word CHAR', 'word CHARACTER', 'word VARCHAR'];
const CHAR_COLUMNS = [...CHAR_TYPES, 'CHAR column'];
const DATETIME_ARGUMENTS = ['date argument', 'timestamp argument'];
const DELTA_CATALOGS =
  'org.apache.spark.sql.delta.catalog.deltacatalog|com.databricks.sql.transaction.tahoe.catalog.deltacatalog';
const DELTA_STRUCTS = 'write delta struct';
const JSON_INPUT = ['read json', 'from_json'];
const MAP_BUILDERS = ['map', 'map_from_arrays', 'map_from_entries', 'map_concat', 'transform_keys'];
const REPORTS = ['Show', 'ShowTable', 'Describe'];

function inParquet(use: 'read' | 'write', ...types: string[]): string[] {
  return types.flatMap((type) => [`${use} parquet ${type}`, `${use} delta ${type}`]);
}

const DIALECT: Record<string, Unfollowed> = {
  'analyzer.preferColumnOverLcaInArrayIndex': ['true', 'word ['],
  // It makes Spark reject more, and read a bare `user` as the function even where a column has that name.
  'ansi.enforceReservedKeywords': ['false', 'word USER'],
  'ansi.relationPrecedence': ['false', 'join after comma'],
  allowNamedFunctionArguments: ['true', 'word =>'],
  caseSensitive: ['false', 'query', 'CreateTable', 'AlterTable'],
  'lateralColumnAlias.enableImplicitResolution': ['true', 'lateral alias'],
  'legacy.consecutiveStringLiterals.enabled': ['false', 'doubled quote'],
  'legacy.ctePrecedencePolicy': ['corrected', 'shadowing CTE'],
  'legacy.duplicateBetweenInput': ['false', 'word BETWEEN'],
  'legacy.exponentLiteralAsDecimal.enabled': ['false', 'exponent'],
  'legacy.fromDayTimeString.enabled': ['false', 'word INTERVAL'],
  'legacy.inSubqueryNullability': ['false', 'in subquery'],
  'legacy.nullInEmptyListBehavior': ['false', 'in subquery'],
  'legacy.scalarSubqueryCountBugBehavior': ['false', 'correlated subquery'],
  'legacy.setopsPrecedence.enabled': ['false', 'word INTERSECT'],
  'optimizer.decorrelateExistsSubqueryLegacyIncorrectCountHandling.enabled': ['false', 'correlated subquery'],
  'optimizer.decorrelateSubqueryLegacyIncorrectCountHandling.enabled': ['false', 'correlated subquery'],
  'optimizer.decorrelateSubqueryPreventConstantHoldingForCountBug.enabled': ['true', 'correlated subquery'],
  'optimizer.decorrelateUnionOrSetOpUnderLimit.enabled': ['true', 'correlated subquery'],
  'parser.escapedStringLiterals': ['false', 'backslash', 'doubled quote'],
  'parser.quotedRegexColumnNames': ['false', 'quoted pattern'],
  retainGroupColumns: ['true', 'groupBy'],
  'scripting.enabled': ['true', 'Block'],
  selfJoinAutoResolveAmbiguity: ['true', 'self-join equality'],
  'stableDerivedColumnAlias.enabled': ['false', 'query'],
};

const TYPES_AND_FUNCTIONS: Record<string, Unfollowed> = {
  binaryOutputStyle: ['', 'binary result', 'to_csv'],
  charAsVarchar: ['false', 'word CHAR', 'word CHARACTER'],
  'chunkBase64String.enabled': ['true', 'base64'],
  'icu.caseMappings.enabled': ['true', 'upper', 'lower', 'initcap'],
  'legacy.allowNegativeScaleOfDecimal': ['false', 'exponent'],
  'legacy.castComplexTypesToString.enabled': ['false', 'nested cast to string'],
  'legacy.charVarcharAsString': ['false', ...CHAR_COLUMNS],
  'legacy.compareDateTimestampInTimestamp': ['true', ...DATETIME_ARGUMENTS],
  'legacy.createEmptyCollectionUsingStringType': ['false', 'array()', 'map()'],
  'legacy.decimal.retainFractionDigitsOnTruncate': ['false', 'decimal argument', 'decimal result'],
  'legacy.disableMapKeyNormalization': ['false', ...MAP_BUILDERS],
  'legacy.followThreeValuedLogicInArrayExists': ['true', 'exists'],
  'legacy.groupingIdWithAppendedUserGroupBy': ['false', 'grouping_id'],
  'legacy.histogramNumericPropagateInputType': ['true', 'histogram_numeric'],
  'legacy.integerGroupingId': ['false', 'grouping_id'],
  'legacy.literal.pickMinimumPrecision': ['true', 'decimal argument'],
  'legacy.lpadRpadAlwaysReturnString': ['false', 'lpad(binary)', 'rpad(binary)'],
  'legacy.negativeIndexInArrayInsert': ['false', 'array_insert'],
  'legacy.noCharPaddingInPredicate': ['false', 'CHAR column'],
  'legacy.percentileDiscCalculation': ['false', 'percentile_disc'],
  'legacy.statisticalAggregate': ['false', 'central moments', 'joint moments'],
  'legacy.truncateForEmptyRegexSplit': ['false', 'split'],
  'legacy.typeCoercion.datetimeToString.enabled': ['false', ...DATETIME_ARGUMENTS],
  mapZipWithUsesJavaCollections: ['true', 'map_zip_with'],
  preserveCharVarcharTypeInfo: ['false', ...CHAR_COLUMNS],
};

const CATALOG: Record<string, Unfollowed> = {
  'catalog.spark_catalog': [`builtin|${DELTA_CATALOGS}`, 'catalog'],
  'catalog.spark_catalog.defaultDatabase': ['default', 'catalog', 'current_database'],
  defaultCatalog: ['spark_catalog', 'catalog', 'current_catalog', 'current_database'],
  'defaultColumn.allowedProviders': ['csv,json,orc,parquet', 'word DEFAULT'],
  'defaultColumn.enabled': ['true', 'word DEFAULT', 'column list'],
  'defaultColumn.useNullsForMissingDefaultValues': ['true', 'column list'],
  globalTempDatabase: ['global_temp', 'word GLOBAL'],
  'legacy.createHiveTableByDefault': ['false', 'table without USING'],
  'legacy.extraOptionsBehavior.enabled': ['false', 'table options'],
  'legacy.keepCommandOutputSchema': ['false', ...REPORTS],
  'legacy.keepPartitionSpecAsStringLiteral': ['false', 'partition spec'],
  'legacy.parseNullPartitionSpecAsStringLiteral': ['false', 'partition spec'],
  'legacy.parseQueryWithoutEof': ['false', 'view'],
  'legacy.readFileSourceTableCacheIgnoreOptions': ['false', 'table options'],
  'legacy.storeAnalyzedPlanForView': ['false', 'CreateView', 'AlterView'],
  'legacy.useCurrentConfigsForView': ['false', 'view'],
  'legacy.useV1Command': ['false', ...REPORTS],
  'legacy.v1IdentifierNoCatalog': ['false', 'ShowTable', 'Describe'],
  'legacy.viewSchemaBindingMode': ['true', 'changed view column'],
  'legacy.viewSchemaCompensation': ['true', 'changed view column'],
  runSQLOnFiles: ['true', 'path as table'],
  timeTravelTimestampKey: ['timestampasof', 'table options'],
  timeTravelVersionKey: ['versionasof', 'table options'],
};

const FILES: Record<string, Unfollowed> = {
  'files.supportSecondOffsetFormat': ['true', 'write csv timestamp', 'write json timestamp', 'to_csv', 'to_json'],
  fromJsonForceNullableSchema: ['true', 'from_json'],
  'json.enablePartialResults': ['true', ...JSON_INPUT],
  'jsonGenerator.writeNullIfWithDefaultValue': ['true', 'write json'],
  'legacy.json.allowEmptyString.enabled': ['false', ...JSON_INPUT],
  'legacy.nullValueWrittenAsQuotedEmptyStringCsv': ['false', 'write csv', 'to_csv'],
  'legacy.parquet.nanosAsLong': ['false', 'parquet NANOS'],
  'legacy.parquet.returnNullStructIfAllFieldsMissing': ['false', ...inParquet('read', 'struct')],
  'parquet.fieldId.read.enabled': ['false', 'parquet field id'],
  'parquet.int64AsTimestampMillis': ['false', ...inParquet('write', 'timestamp')],
  'parquet.int96AsTimestamp': ['true', 'parquet INT96'],
  'parquet.int96TimestampConversion': ['false', 'parquet INT96'],
  // Both keep microseconds, so the values that are read back are the same.
  'parquet.outputTimestampType': ['int96|timestamp_micros', ...inParquet('write', 'timestamp')],
  'parquet.reader.respectUnknownTypeAnnotation.enabled': ['false', 'parquet NULL'],
  'parquet.writeLegacyFormat': ['false', ...inParquet('write', 'decimal', 'array', 'map')],
};

const DELTA: Record<string, Unfollowed> = {
  'createDataFrame.dropNullColumns': ['false', 'read delta void'],
  'dml.insert.dfByName.allowImplicitCasts': ['true', 'Save'],
  'dynamicPartitionOverwrite.enabled': ['true', 'overwrite'],
  'history.metricsEnabled': ['true', 'History'],
  'insert.byName.schemaEvolution.enabled': ['true', 'column list'],
  'insert.preserveNullSourceStructs': ['true', DELTA_STRUCTS],
  'legacy.storeOptionsAsProperties': ['false', 'Save'],
  'merge.preserveNullSourceStructs': ['true', DELTA_STRUCTS],
  'merge.preserveNullSourceStructs.updateStar': ['true', DELTA_STRUCTS],
  'replace.protocolDowngradeAllowed': ['false', 'word REPLACE'],
  'replaceWhere.dataColumns.enabled': ['true', 'overwrite'],
  'resolveMergeUpdateStructsByName.enabled': ['true', DELTA_STRUCTS],
  'schemaEvolution.merge.fixNestedStructAlignment': ['true', DELTA_STRUCTS],
  skipRecordingEmptyCommits: ['true', 'Insert', 'Save', 'Update', 'Merge'],
  'testOnly.dataFileNamePrefix': ['', 'write delta'],
  updateAndMergeCastingFollowsAnsiEnabledFlag: ['false', 'Update', 'Merge'],
  'vacuum.lite.enabled': ['false', 'Vacuum'],
  'vacuum.retentionWindowIgnore.enabled': ['true', 'Vacuum'],
  'write.dataFilesToSubdir': ['false', 'write delta'],
  'write.utcTimestampPartitionValues': ['true', 'write delta timestamp'],
};

/** The tables above, each with the prefix that its keys leave out. */
export const UNFOLLOWED_SETTINGS: readonly (readonly [prefix: string, Readonly<Record<string, Unfollowed>>])[] = [
  ['spark.sql.', DIALECT],
  ['spark.sql.', TYPES_AND_FUNCTIONS],
  ['spark.sql.', CATALOG],
  ['spark.sql.', FILES],
  ['spark.databricks.delta.', DELTA],
];

export function findUnfollowed(key: string): Unfollowed | undefined {
  for (const [prefix, settings] of UNFOLLOWED_SETTINGS) {
    const name = key.slice(prefix.length);
    if (key.startsWith(prefix) && Object.hasOwn(settings, name)) return settings[name];
  }
  return undefined;
}

/** A trigger, and the `key=value` that refuses it. */
export type Refusal = readonly [trigger: string, setting: string];

export function refusalsOf(key: string, value: string, isAnsi = true): Refusal[] {
  if (!isAnsi && key.startsWith('spark.sql.ansi.')) return [];
  const [followed, ...triggers] = findUnfollowed(key) ?? [''];
  return followed.split('|').includes(value.trim().toLowerCase())
    ? []
    : triggers.map((trigger) => [trigger, `${key}=${value}`]);
}
