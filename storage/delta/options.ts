import type { OptionClasses } from '../../text/option-classes.js';

export const DELTA_OPTIONS: OptionClasses = {
  both: 'path',
  read: 'versionAsOf timestampAsOf ignoreMissingFiles ignoreCorruptFiles',
  write: `mergeSchema overwriteSchema replaceWhere partitionOverwriteMode txnAppId txnVersion userMetadata maxRecordsPerFile
    compression parquet.compression`,
  // Delta takes the rebase modes from the settings, and ignores these options. The next two tune how Spark writes.
  // The others apply only to streams and to the change data feed.
  harmless: `datetimeRebaseMode int96RebaseMode
    optimizeWrite __v1_save_as_table_overwrite queryName checkpointLocation maxFilesPerTrigger excludeRegex
    ignoreChanges ignoreDeletes ignoreFileDeletion failOnDataLoss startingVersion startingTimestamp endingVersion
    endingTimestamp schemaLocation schemaTrackingLocation streamingSourceTrackingId`,
  refused: {
    read: { readChangeFeed: 'false', readChangeData: 'false' },
    write: {
      dataChange: 'true',
      replaceOn: null,
      replaceUsing: null,
      targetAlias: null,
      useNullIntolerantEqualityWithDPO: 'false',
      writePartitionColumns: 'false',
      'parquet.writer.version': 'v1',
      'spark.sql.parquet.outputTimestampType': 'timestamp_micros',
    },
  },
};
