/**
 * The settings of Spark and Delta that change nothing which tsql returns or stores. Each is one of these:
 *
 * - It tunes how Spark plans, runs, logs or lays out files.
 * - It belongs to a feature that tsql refuses anyway, such as streaming, Hive, ORC or Python.
 * - It only makes Spark accept what it would otherwise fail on, and there tsql still fails.
 * - It only makes Spark give up sooner, as a limit on its resources or on its planner does.
 *
 * Every name is listed, so that one which a later Spark adds is not taken for harmless. The lists are plain text,
 * which is searched only when a key is set.
 */
export const HARMLESS_SETTINGS: Readonly<Record<string, string>> = {
  'spark.sql.': `
    addPartitionInBatch.size alwaysInlineCommonExpr ansi.strictIndexOperator
    artifact.copyFromLocalToFs.allowDestLocal artifact.isolation.alwaysApplyClassloader artifact.isolation.enabled
    assumeAnsiFalseIfNotPersisted.enabled broadcastExchange.maxThreadThreshold broadcastTimeout
    bucketing.coalesceBucketsInJoin.enabled bucketing.coalesceBucketsInJoin.maxBucketRatio cache.serializer
    cartesianProductExec.buffer.in.memory.threshold cartesianProductExec.buffer.spill.size.threshold
    cartesianProductExec.buffer.spill.threshold catalogImplementation classic.shuffleDependency.fileCleanup.enabled
    columnVector.offheap.enabled connect.shuffleDependency.fileCleanup.enabled constraintPropagation.enabled
    crossJoin.enabled csv.filterPushdown.enabled csv.parser.inputBufferSize
    cteRecursionAnchorRowsLimitToConvertToLocalRelation cteRelationDefMaxRows.enabled dataFrameQueryContext.enabled
    dataSource.alwaysCreateV2Predicate dataSource.skipAssertOnPredicatePushdown dataframeCache.logLevel
    datetime.java8API.enabled debug debug.maxToStringFields defaultCacheStorageLevel defaultSizeInBytes
    defaultUrlStreamHandlerFactory.enabled enforceTypeCoercionBeforeUnionDeduplication.enabled error.messageFormat
    event.truncate.length exchange.reuse expressionTreeChangeLog.level extendedExplainProviders extensions
    extensions.test.loadFromCp files.ignoreInvalidPartitionPaths files.maxPartitionNum files.minPartitionNum
    files.openCostInBytes filesourceTableRelationCacheSize geospatial.enabled inMemoryTableScanStatistics.enable
    join.preferSortMergeJoin json.filterPushdown.enabled json.useUnsafeRow lazySetOperatorOutput.enabled
    leafNodeDefaultParallelism lightweightPlanChangeValidation limit.initialNumPartitions limit.scaleUpFactor
    maven.additionalRemoteRepositories maxBroadcastTableSize maxConcurrentOutputFileWriters maxMetadataStringLength
    maxPlanStringLength maxSinglePartitionBytes mergeNestedTypeCoercion.enabled metadataCacheTTLSeconds
    nameResolutionLog.level objectHashAggregate.sortBased.fallbackThreshold operatorPipeSyntaxEnabled
    optimizeNullAwareAntiJoin orderingAwareLimitOffset parser.eagerEvalOfUnresolvedInlineTable
    parser.manageParserCaches parser.parserDfaCacheFlushRatio parser.parserDfaCacheFlushThreshold pivotMaxValues
    planChangeLog.batches planChangeLog.level planChangeLog.rules planChangeValidation
    planner.pythonExecution.memory prioritizeOrdinalResolutionInSort.enabled python.filterPushdown.enabled
    queryExecutionListeners redaction.string.regex repl.eagerEval.enabled repl.eagerEval.maxNumRows
    repl.eagerEval.truncate requireAllClusterKeysForCoPartition requireAllClusterKeysForDistribution
    resultQueryStage.maxThreadThreshold runCollationTypeCastsBeforeAliasAssignment.enabled
    scriptTransformation.exitTimeoutInSeconds scripting.continueHandlerEnabled
    sessionWindow.buffer.in.memory.threshold sessionWindow.buffer.spill.size.threshold
    sessionWindow.buffer.spill.threshold shuffle.orderIndependentChecksum.enableFullRetryOnMismatch
    shuffle.orderIndependentChecksum.enabled shuffleDependency.fileCleanup.enabled
    shuffleDependency.skipMigration.enabled shuffleExchange.maxThreadThreshold shuffledHashJoinFactor
    sort.enableRadixSort sortMergeJoinExec.buffer.in.memory.threshold sortMergeJoinExec.buffer.spill.size.threshold
    sortMergeJoinExec.buffer.spill.threshold stackTracesInDataFrameContext subexpressionElimination.cache.maxEntries
    subexpressionElimination.enabled subexpressionElimination.skipForShortcutExpr subquery.maxThreadThreshold
    thriftServer.incrementalCollect thriftServer.interruptOnCancel thriftServer.queryTimeout
    thriftserver.scheduler.pool thriftserver.ui.retainedSessions thriftserver.ui.retainedStatements timeType.enabled
    transposeMaxValues truncateTable.ignorePermissionAcl.enabled tvf.allowMultipleTableArguments.enabled
    udt.allowCreatingUDTFromString udt.allowedDynamicUDTClasses ui.explainMode ui.retainedExecutions
    unionOutputPartitioning useCommonExprIdForAlias view.maxNestedViewDepth windowExec.buffer.in.memory.threshold
    windowExec.buffer.spill.size.threshold windowExec.buffer.spill.threshold`,
  'spark.sql.adaptive.': `
    advisoryPartitionSizeInBytes applyFinalStageShuffleOptimizations coalescePartitions.enabled
    coalescePartitions.initialPartitionNum coalescePartitions.minPartitionNum coalescePartitions.minPartitionSize
    coalescePartitions.parallelismFirst customCostEvaluatorClass fetchShuffleBlocksInBatch forceApply
    forceOptimizeSkewedJoin localShuffleReader.enabled logLevel maxShuffledHashJoinLocalMapThreshold
    nonEmptyPartitionRatioForBroadcastJoin optimizeSkewsInRebalancePartitions.enabled optimizer.excludedRules
    rebalancePartitionsSmallPartitionFactor shuffle.targetPostShuffleInputSize skewJoin.enabled
    skewJoin.skewedPartitionFactor skewJoin.skewedPartitionThresholdInBytes streaming.stateless.enabled`,
  'spark.sql.analyzer.': `
    allowSubqueryExpressionsInLambdasOrHigherOrderFunctions canonicalization.multiCommutativeOpMemoryOptThreshold
    dontDeduplicateExpressionIfExprIdInOutput failAmbiguousSelfJoin maxIterations
    scalarSubqueryAllowGroupByColumnEqualToConstant sqlFunctionResolution.applyConfOverrides
    unionIsResolvedWhenDuplicatesPerChildResolved uniqueNecessaryMetadataColumns`,
  'spark.sql.analyzer.singlePassResolver.': `
    dualRunSampleRate dualRunWithLegacy enabled enabledTentatively exposeResolverGuardFailure
    preventUsingAliasesFromNonDirectChildren relationBridging.enabled returnSinglePassResultInDualRun
    runExtendedResolutionChecks runHeavyExtendedResolutionChecks throwFromResolverGuard validationEnabled`,
  'spark.sql.collation.': 'allowInMapKeys objectLevel.enabled schemaLevel.enabled trim.enabled',
  'spark.sql.avro.': `
    compression.codec datetimeRebaseModeInRead datetimeRebaseModeInWrite deflate.level filterPushdown.enabled
    xz.level zstandard.bufferPool.enabled zstandard.level`,
  'spark.sql.cbo.': `
    enabled joinReorder.card.weight joinReorder.dp.star.filter joinReorder.dp.threshold joinReorder.enabled
    planStats.enabled starJoinFTRatio starSchemaDetection`,
  'spark.sql.codegen.': `
    aggregate.fastHashMap.capacityBit aggregate.map.twolevel.enabled aggregate.map.twolevel.partialOnly
    aggregate.map.vectorized.enable aggregate.sortAggregate.enabled aggregate.splitAggregateFunc.enabled
    broadcastCleanedSourceThreshold cache.maxEntries comments factoryMode fallback hugeMethodLimit
    join.buildSideOuterShuffledHashJoin.enabled join.existenceSortMergeJoin.enabled
    join.fullOuterShuffledHashJoin.enabled join.fullOuterSortMergeJoin.enabled logLevel logging.maxLines maxFields
    methodSplitThreshold splitConsumeFuncByOperator useIdInClassName wholeStage`,
  'spark.sql.connect.': `
    enrichError.enabled serverStacktrace.enabled ui.retainedSessions ui.retainedStatements`,
  'spark.sql.execution.': `
    broadcastHashJoin.outputPartitioningExpandLimit datasources.hadoopLineRecordReader.enabled
    fastFailOnFileFormatOutput interruptOnCancel pandas.convertToArrowArraySafely pandas.inferPandasDictAsMap
    pandas.respectSessionTimeZone pandas.structHandlingMode pandas.udf.buffer.size python.udf.buffer.size
    python.udf.maxRecordsPerBatch pythonUDF.arrow.concurrency.level pythonUDF.arrow.enabled
    pythonUDF.arrow.legacy.fallbackOnUDT pythonUDF.pandas.intToDecimalCoercionEnabled pythonUDTF.arrow.enabled
    rangeExchange.sampleSizePerPartition removeRedundantProjects removeRedundantSorts replaceHashWithSortAgg
    reuseSubquery sortBeforeRepartition topKSortFallbackThreshold useObjectHashAggregateExec usePartitionEvaluator`,
  'spark.sql.execution.arrow.': `
    compression.codec compression.zstd.level enabled fallback.enabled localRelationThreshold maxBytesPerBatch
    maxBytesPerOutputBatch maxRecordsPerBatch maxRecordsPerOutputBatch pyspark.enabled pyspark.fallback.enabled
    pyspark.selfDestruct.enabled pyspark.validateSchema.enabled sparkr.enabled
    transformWithStateInPandas.maxRecordsPerBatch transformWithStateInPySpark.maxStateRecordsPerBatch
    useLargeVarTypes`,
  'spark.sql.execution.pyspark.': `
    binaryAsBytes python udf.daemonKillWorkerOnFlushFailure udf.faulthandler.enabled udf.hideTraceback.enabled
    udf.idleTimeoutSeconds udf.killOnIdleTimeout udf.simplifiedTraceback.enabled udf.tracebackDumpIntervalSeconds`,
  'spark.sql.hive.': `
    advancedPartitionPredicatePushdown.enabled caseSensitiveInferenceMode convertCTAS
    convertInsertingPartitionedTable convertInsertingUnpartitionedTable convertMetastoreAsNullable
    convertMetastoreCtas convertMetastoreInsertDir convertMetastoreOrc convertMetastoreParquet
    convertMetastoreParquet.mergeSchema dropPartitionByName.enabled filesourcePartitionFileCacheSize gatherFastStats
    manageFilesourcePartitions metastore.barrierPrefixes metastore.jars metastore.jars.path metastore.sharedPrefixes
    metastore.version metastorePartitionPruning metastorePartitionPruningFallbackOnException
    metastorePartitionPruningFastFallback metastorePartitionPruningInSetThreshold tablePropertyLengthThreshold
    thriftServer.async thriftServer.singleSession useDelegateForSymlinkTextInputFormat verifyPartitionPath version`,
  'spark.sql.inMemoryColumnarStorage.': `
    batchSize compressed enableVectorizedReader hugeVectorReserveRatio hugeVectorThreshold partitionPruning`,
  'spark.sql.legacy.': `
    addSingleFileInAddFile allowAutoGeneratedAliasForView allowCreatingManagedTableUsingNonemptyLocation
    allowEmptySchemaWrite allowHashOnMapType allowNonEmptyLocationInCTAS allowNullComparisonResultInArraySort
    allowParameterlessCount allowSessionVariableInPersistedView allowStarWithSingleTableIdentifierInCount
    allowTempViewCreationWithMultipleNameparts allowUntypedScalaUDF allowZeroIndexInFormatString
    avro.allowIncompatibleSchema avro.datetimeRebaseModeInRead avro.datetimeRebaseModeInWrite bangEqualsNot
    blockCreateTempTableUsingProvider bucketedTableScan.outputOrdering codingErrorAction
    dataFrameWriterV2IgnorePathOption dataset.nameNonStructGroupingKeyAsValue db2.booleanMapping.enabled
    db2.numericMapping.enabled doLooseUpcast earlyEvalCurrentTime emptyCurrentDBInCli
    execution.pandas.groupedMap.assignColumnsByName execution.pythonUDF.pandas.conversion.enabled
    execution.pythonUDTF.pandas.conversion.enabled hive.thriftServer.useZeroBasedColumnOrdinalPosition
    identifierClause inlineCTEInCommands javaCharsets mssqlserver.datetimeoffsetMapping.enabled
    mssqlserver.numericMapping.enabled mysql.bitArrayMapping.enabled mysql.timestampNTZMapping.enabled
    notReserveProperties oracle.timestampMapping.enabled parameterSubstitution.constantsOnly
    pathOptionBehavior.enabled postgres.datetimeMapping.enabled raiseErrorWithoutErrorClass
    collationAwareHashFunctions replaceDatabricksSparkAvro.enabled respectNullabilityInTextDatasetConversion
    scalarSubqueryAllowGroupByNonEqualityCorrelatedPredicate sessionInitWithConfigDefaults
    setCommandRejectsSparkCoreConfs skipTypeValidationOnAlterPartition useLegacyXMLParser`,
  'spark.sql.optimizer.': `
    avoidCollapseUDFWithExpensiveExpr canChangeCachedPlanOutputPartitioning collapseProjectAlwaysInline
    datasourceV2ExprFolding datasourceV2JoinPushdown decorrelateInnerQuery.enabled decorrelateJoinPredicate.enabled
    decorrelateLimit.enabled decorrelateOffset.enabled decorrelatePredicateSubqueriesInJoinPredicate.enabled
    decorrelateSetOps.enabled disableHints dynamicPartitionPruning.enabled
    dynamicPartitionPruning.fallbackFilterRatio dynamicPartitionPruning.reuseBroadcastOnly
    dynamicPartitionPruning.useStats enableCsvExpressionOptimization enableJsonExpressionOptimization
    excludeSubqueryRefsFromRemoveRedundantAliases.enabled excludedRules expression.nestedPruning.enabled
    expressionProjectionCandidateLimit inSetConversionThreshold inSetSwitchThreshold maxIterations metadataOnly
    nestedPredicatePushdown.supportedFileSources nestedSchemaPruning.enabled optimizeOneRowRelationSubquery
    optimizeOneRowRelationSubquery.alwaysInline optimizeUncorrelatedInSubqueriesInJoinCondition.enabled
    planChangeLog.batches planChangeLog.level planChangeLog.rules plannedWrite.enabled
    preserveAliasMetadataWhenCollapsingProjects propagateDistinctKeys.enabled pruneFiltersCanPruneStreamingSubplan
    pullHintsIntoSubqueries pullOutNestedDataOuterRefExpressions.enabled replaceExceptWithFilter
    runtimeFilter.number.threshold runtimeFilter.semiJoinReduction.enabled scalarSubqueryUseSingleJoin
    serializer.nestedSchemaPruning.enabled windowGroupLimitThreshold wrapExistsInAggregateFunction`,
  'spark.sql.optimizer.runtime.': `
    bloomFilter.applicationSideScanSizeThreshold bloomFilter.creationSideThreshold bloomFilter.enabled
    bloomFilter.expectedNumItems bloomFilter.maxNumBits bloomFilter.maxNumItems bloomFilter.numBits
    rowLevelOperationGroupFilter.enabled`,
  'spark.sql.orc.': `
    aggregatePushdown columnarReaderBatchSize columnarWriterBatchSize compression.codec
    enableNestedColumnVectorizedReader enableVectorizedReader filterPushdown impl mergeSchema`,
  'spark.sql.parquet.': `
    aggregatePushdown columnarReaderBatchSize enableNestedColumnVectorizedReader enableNullTypeVectorizedReader
    enableVectorizedReader fieldId.read.ignoreMissing fieldId.write.enabled filterPushdown filterPushdown.date
    filterPushdown.decimal filterPushdown.string.startsWith filterPushdown.stringPredicate filterPushdown.timestamp
    ignoreVariantAnnotation output.committer.class pushdown.inFilterThreshold recordLevelFilter.enabled
    respectSummaryFiles variant.annotateLogicalType.enabled`,
  'spark.sql.pipelines.': `
    event.queue.capacity execution.maxConcurrentFlows execution.streamstate.pollingInterval
    execution.watchdog.maxRetryTime execution.watchdog.minRetryTime maxFlowRetryAttempts
    timeoutMsForTerminationJoinAndLock`,
  'spark.sql.pyspark.': `
    inferNestedDictAsStruct.enabled jvmStacktrace.enabled legacy.inferArrayTypeFromFirstElement.enabled
    legacy.inferMapTypeFromFirstPair.enabled plotting.max_rows udf.profiler worker.logging.enabled`,
  'spark.sql.session.': `
    localRelationBatchOfChunksSizeBytes localRelationCacheThreshold localRelationChunkSizeBytes
    localRelationChunkSizeLimit localRelationChunkSizeRows localRelationSizeLimit`,
  'spark.sql.sources.': `
    binaryFile.maxLength bucketing.autoBucketedScan.enabled bucketing.enabled bucketing.maxBuckets
    commitProtocolClass disabledJdbcConnProviderList fileCompressionFactor ignoreDataLocality outputCommitterClass
    parallelPartitionDiscovery.parallelism parallelPartitionDiscovery.threshold schemaStringLengthThreshold
    useListFilesFileSystemList useV1SourceList validatePartitionColumns`,
  'spark.sql.sources.v2.': `
    bucketing.allowCompatibleTransforms.enabled bucketing.allowJoinKeysSubsetOfPartitionKeys.enabled
    bucketing.enabled bucketing.partiallyClusteredDistribution.enabled bucketing.partition.filter.enabled
    bucketing.pushPartValues.enabled bucketing.shuffle.enabled bucketing.sorting.enabled`,
  'spark.sql.statistics.': `
    fallBackToHdfs histogram.enabled histogram.numBins ndv.maxError parallelFileListingInStatsComputation.enabled
    percentile.accuracy size.autoUpdate.enabled updatePartitionStatsInAnalyzeTable.enabled`,
  'spark.sql.streaming.': `
    aggregation.stateFormatVersion asyncLogPurge.enabled checkpoint.escapedPathCheck.enabled
    checkpoint.fileChecksum.enabled checkpoint.fileChecksum.skipCreationIfFileMissingChecksum
    checkpoint.renamedFileCheck.enabled checkpointLocation commitProtocolClass continuous.epochBacklogQueueSize
    continuous.executorPollIntervalMs continuous.executorQueueSize disabledV2MicroBatchReaders disabledV2Writers
    fileSink.log.cleanupDelay fileSink.log.compactInterval fileSink.log.deletion fileSource.cleaner.numThreads
    fileSource.log.cleanupDelay fileSource.log.compactInterval fileSource.log.deletion
    fileSource.schema.forceNullable fileStreamSink.ignoreMetadata
    flatMapGroupsWithState.skipEmittingInitialStateKeys flatMapGroupsWithState.stateFormatVersion
    forceDeleteTempCheckpointLocation internal.stateStore.partitions join.stateFormatVersion
    kafka.useDeprecatedOffsetFetching maxBatchesToRetainInMemory metadataCache.enabled metricsEnabled
    minBatchesToRetain multipleWatermarkPolicy noDataMicroBatches.enabled noDataProgressEventInterval
    numRecentProgressUpdates optimizeOneRowPlan.enabled pollingDelay ratioExtraSpaceAllowedInCheckpoint
    realTimeMode.allowlistCheck realTimeMode.minBatchDuration schemaInference
    sessionWindow.merge.sessions.in.local.partition sessionWindow.stateFormatVersion statefulOperator.allowMultiple
    statefulOperator.checkCorrectness.enabled statefulOperator.useStrictDistribution stopActiveRunOnRestart
    stopTimeout streamingQueryListeners transformWithState.stateSchemaVersion triggerAvailableNowWrapper.enabled
    ui.enabled ui.enabledCustomMetricList ui.retainedProgressUpdates ui.retainedQueries unsupportedOperationCheck
    verifyCheckpointDirectoryEmptyOnStart`,
  'spark.sql.streaming.stateStore.': `
    checkpointFormatVersion commitValidation.enabled compression.codec coordinatorReportSnapshotUploadLag
    encodingFormat formatValidation.enabled maintenanceInterval maintenanceProcessingTimeout
    maintenanceShutdownTimeout maxLaggingStoresToReport maxNumStateSchemaFiles maxVersionsToDeletePerMaintenance
    minDeltasForSnapshot multiplierForMinTimeDiffToLog multiplierForMinVersionDiffToLog
    numStateStoreInstanceMetricsToReport numStateStoreMaintenanceThreads providerClass rocksdb.formatVersion
    skipNullsForStreamStreamJoins.enabled snapshotLagReportInterval stateSchemaCheck unloadOnCommit
    valueStateSchemaEvolutionThreshold`,
  'spark.sql.variant.': `
    allowDuplicateKeys allowReadingShredded forceShreddingSchemaForTest inferShreddingSchema pushVariantIntoScan
    shredding.maxSchemaDepth shredding.maxSchemaWidth writeShredding.enabled`,
  'spark.databricks.': `
    io.skipping.mdc.addNoise io.skipping.mdc.rangeId.max io.skipping.mdc.sortWithinFiles
    io.skipping.stringPrefixLength`,
  'spark.databricks.delta.': `
    adaptiveMetadataTree.preview.enabled allowArbitraryProperties.enabled alter.replaceColumns.safe.enabled
    alterLocation.bypassSchemaCheck alterTable.bypassCharVarcharToStringFix alterTable.changeColumn.checkExpressions
    alterTable.dropColumn.enabled alwaysCollectStats.enabled amt.entriesPerLeaf
    amt.fullRewriteCheckpointIntervalMultiplier amt.largeCommitActionsCountThresholdForInlineManifestCommit
    backfill.maxNumFiles backfill.maxNumFilesFactor catalog.enableServerSidePlanning catalog.update.enabled
    catalog.update.longFieldTruncationThreshold catalog.update.threadPoolSize
    changeColumn.checkDependentExpressionsUseV2 changeColumn.renameColumnEscapeName
    changeDataFeed.allowTimeTravelOptionsForSchema changeDataFeed.defaultSchemaModeForColumnMappingTable
    changeDataFeed.timestampOutOfRange.enabled changeDataFeed.unsafeBatchReadOnIncompatibleSchemaChanges.enabled
    changelogV2.enabled checkConstraints.validation.enabled checkLatestSchemaOnRead
    checkpoint.dropBackReference.enabled checkpoint.exceptionThrowing.enabled checkpoint.partSize
    checkpointSchema.useFromCheckpointMetadata checkpointSchema.writeThresholdLength
    checkpointV2.exposeTableFeatureForTesting checkpointV2.threadpool.size checkpointV2.topLevelFileFormat
    checksum.mismatch.fatal checksumDVMetrics.enabled checksumDeletedRecordCountsHistogramMetrics.enabled
    clone.iceberg.allowPartialStats clone.replaceEnabled clusteredTable.numClusteringColumnsLimit
    command.fileMaterializationLimit.enabled command.fileMaterializationLimit.softMax commandInvariantChecksThrow
    commandInvariantChecksUseUnreliable commit.idempotencyCheck.enabled commit.inconsistentList.maxRetries
    commitLock.enabled commitMetrics.enabled commitMetrics.threadPoolSize commitStats.force
    commitValidation.consistentDataChange.mode commitValidation.enabled
    conflictChecker.enforceConcurrentFeatureEnablement.enabled
    conflictDetection.allowReplaceTableToRemoveNewDomainMetadata
    conflictDetection.partitionLevelConcurrency.widenNonDeterministicPredicates
    constraints.allowUnenforcedNotNull.enabled constraints.assumesDropIfExists.enabled
    convertEmptyToNullForStringPartitionCol createEmptySchemaTable.enabled delete.allowExistsSubquery
    delete.deletionVectors.persistent delta.log.cacheRetentionMinutes delta.log.cacheSize
    deltaLog.getChangeLogFiles.failOnGapsInTests deltaLog.getChangeLogFiles.logGaps
    deltaLog.minorCompaction.useForReads deltaTableBuilder.forceTablePropertyLowerCase.enabled
    dmlMetricsFromMetadata.enabled domainMetadatasInCrc.maxAllowed dummyFileManager.numOfFiles
    dummyFileManager.prefix duplicateActionCheck.enabled dynamicPartitionOverwrite.parsePartitionValues
    emptyFileCheck.throwEnabled enableTableRedirectFeature failOnPartitionValueParsingError
    featureEnablement.conflictResolution.enabled fileSizeHistogramMetrics.enabled
    generatedColumn.allowNullableIngest.enabled generatedColumn.partitionFilterOptimization.enabled
    generatedColumn.validateOnWrite.enabled geo.preview.enabled history.maxKeysPerList history.threadPoolSize
    hms.schema.forceAlterTableDataSchema hudi.maxPendingCommits iceberg.maxPendingActions iceberg.maxPendingCommits
    identityColumn.allowSyncIdentityToLowerHighWaterMark.enabled identityColumn.enabled
    import.batchSize.schemaInference import.batchSize.statsCollection
    inCommitTimestamp.retainEnablementInfoFix.enabled includeTableIdInFileIndexComparison incremental.commit.enabled
    incremental.commit.forceVerifyInTests incremental.commit.verify insertOverwrite.removeMetrics.enabled
    insertReplaceOnOrUsing.materializeSource internalUdfOptimization.enabled isDeltaTable.strictCheck
    isDeltaTable.throwOnError lastCheckpoint.checksum.enabled lastCheckpoint.nonFileActions.threshold
    lastCheckpoint.sidecars.threshold lastCheckpoint.suppressOptionalFields lastCommitVersionInSession
    legacy.allowAmbiguousPathsInCreateTable liquid.alterColumnAfter.statsSchemaCheck
    loadFileSystemConfigsFromDataFrameOptions maxCommitAttempts maxNonConflictCommitAttempts
    maxSnapshotLineageLength metrics.alwaysReportSomeZeroMetrics normalizePartitionValuesOnRead
    nullPartitionCheck.throwEnabled numRecordsValidation.enabled optimizeMetadataQuery.enabled optimizeWrite.binSize
    optimizeWrite.enabled optimizeWrite.maxShufflePartitions optimizeWrite.numShuffleBlocks
    partitionColumnChangeCheck partitionColumnValidity.enabled postCommitHook.throwOnError
    readProtocolAndMetadataFromChecksum.enabled replaceOn.dataframe.writer.enabled
    replaceUsing.dataframe.writer.enabled replaceWhere.constraintCheck.enabled
    replaceWhere.dataColumns.metrics.enabled replaceWhere.dataColumnsWithCDF.enabled requiredSparkConfsCheck.enabled
    restore.protocolDowngradeAllowed rowTracking.backfill.enabled
    rowTracking.backfill.maxNumFiles rowTracking.ignoreSuspension schema.removeExistsDefault
    schema.removeSparkInternalMetadata schema.typeCheck.enabled setTransactionsInCrc.maxAllowed
    setTransactionsInCrc.writeOnCommit skipRedirectFeature snapshot.filesystemListing.filterStagedCommits.enabled
    snapshot.logging.maxFilesThreshold snapshotCache.storageLevel snapshotLoading.maxRetries snapshotPartitions
    stalenessLimit statsAsStructInCheckpoint.forcedDisabled table.parquetV2.timestampOutputType
    tablePropertyConstraintsCheck.enabled testOnly.dvFileNamePrefix timeTravel.parsing.strict
    timeTravel.resolveOnIdentifier.enabled update.deletionVectors.persistent v2.enableMode
    variant.disableVariantTableFeatureForSpark40 variant.forceUsePreviewTableFeature
    variantShredding.collectVariantDataSkippingStats variantShredding.forceUsePreviewTableFeature
    variantShredding.guardVariantInStatsSchema.enabled variantShredding.parseFooterForStats
    versionChecksum.forcedValidationInterval versionChecksum.forcedValidationMinTimeIntevalMinutes
    workAroundColonsInHadoopPaths.enabled writeChecksumFile.enabled writeChecksumFile.histogramFollowsProtocol`,
  'spark.databricks.delta.allFilesInCrc.': `
    enabled thresholdIndexedCols thresholdNumFiles verificationMode.enabled verificationMode.forceOnNonUTC.enabled`,
  'spark.databricks.delta.autoCompact.': `
    earlySkipPartitionTable.enabled enabled maxFileSize maxNumModifiedPartitions maxTablePartitionStats minFileSize
    minNumFiles modifiedPartitionsOnly.enabled nonBlindAppend.enabled partitionStatsSize
    recordPartitionStats.enabled reservePartitions.enabled`,
  'spark.databricks.delta.collectStats.': `
    convertIceberg convertIceberg.date convertIceberg.decimal convertIceberg.timestamp
    fallbackToInterpretedProjection numFilesPerPartition skipFloatingPointFromFooter useMultiThreadedStatsCollection`,
  'spark.databricks.delta.columnMapping.': `
    allowRemoval checkMaxColumnId disallowEnablingWhenColumnMappingMetadataAlreadyExists
    reuseColumnMetadataDuringOverwrite reuseColumnMetadataDuringReplace stripMetadata`,
  'spark.databricks.delta.convert.': `
    iceberg.bucketPartition.enabled iceberg.castTimeType iceberg.enabled iceberg.partitionEvolution.enabled
    iceberg.useNativePartitionValues metadataCheck.enabled partitionValues.ignoreCastFailure useCatalogPartitions
    useCatalogSchema useMetadataLog`,
  'spark.databricks.delta.coordinatedCommits.': `
    commitCoordinator.dynamodb.awsCredentialsProviderName commitCoordinator.dynamodb.readCapacityUnits
    commitCoordinator.dynamodb.skipPathCheckEnabled commitCoordinator.dynamodb.writeCapacityUnits
    commitFilesIterator.backfillGapFix.enabled getCommits.threadPoolSize ignoreMissingCoordinatorImplementation`,
  'spark.databricks.delta.deletionVectors.': `
    disableTightBoundOnFileCreationForDevOnly packing.targetSize propagateCloseFailure skipCommitCheck
    useMetadataRowIndex`,
  'spark.databricks.delta.merge.': `
    analysis.batchActionResolution.enabled deletionVectors.persistent emptySchemaTargetCheck.enabled
    failIfSourceChanged failSourceCachedAfterMaterialization forceSourceMaterializationWithUnreadableFilesConfig
    insert.fixCaseSensitiveDuplicateColumns materializeCachedSource materializeSource materializeSource.maxAttempts
    materializeSource.rddStorageLevel materializeSource.rddStorageLevelFirstRetry
    materializeSource.rddStorageLevelRetry optimizeInsertOnlyMerge.enabled optimizeMatchedOnlyMerge.enabled
    repartitionBeforeWrite.enabled skipOssResolutionWithStar`,
  'spark.databricks.delta.optimize.': `
    batchSize clustering.mergeStrategy.minCubeSize.targetCubeSize clustering.mergeStrategy.minCubeSize.threshold
    conditionalIncrementMetric.enabled maxDeletedRowsRatio maxFileSize maxThreads minFileSize repartition.enabled
    zorder.checkStatsCollection.enabled zorder.fastInterleaveBits.enabled`,
  'spark.databricks.delta.skipping.': `
    enhancedIsNullPushdownExprs.enabled enhancedIsNullPushdownExprs.maxDepth
    partitionLikeDataSkipping.additionalSupportedExpressions partitionLikeDataSkipping.limitToClusteringColumns
    partitionLikeDataSkippingFilesThreshold partitionLikeFilters.enabled`,
  'spark.databricks.delta.spark.sql.': `
    delta.sharing.cdfEnableHistoricalProtocol delta.sharing.cdfStreamingAutoResolveResponseFormat
    delta.sharing.enableAutoResolveForCdf delta.sharing.enableDeltaFormatBatch delta.sharing.forceDeltaFormat
    delta.sharing.streamingAutoResolveResponseFormat delta.sharing.streamingConvertStartingTimestampToVersion
    delta.sharing.streamingEnableHistoricalProtocol`,
  'spark.databricks.delta.stats.': `
    collect collect.using.tableSchema limitPerVariant limitPushdown.enabled
    limitPushdown.skipNonDeterministicFilters.enabled skipping`,
  'spark.databricks.delta.streaming.': `
    allowSchemaLocationOutsideCheckpointLocation createDataFrame.dropNullColumns distributedInitialSnapshot
    ignoreInternalMetadataForSchemaChange.enabled initialSnapshotMaxFiles logSizeInMemoryThreshold
    offsetValidation.enabled schemaTracking.enabled schemaTracking.mergeConsecutiveSchemaChanges.enabled
    schemaTracking.metadataPathCheck.enabled schemaValidationOnRestart.enabled sink.implicitCastEscapeColumnNames
    sink.implicitCastForTypeMismatchOnly trailingCommitValidation.enabled
    unsafeReadOnIncompatibleColumnMappingSchemaChanges.enabled
    unsafeReadOnIncompatibleSchemaChangesDuringStreamStart.enabled unsafeReadOnNullabilityChange.enabled
    unsafeReadOnPartitionColumnChanges.enabled`,
  'spark.databricks.delta.tableFeatures.': `
    allowMetadataCleanupWhenAllProtocolsSupported dev.allowMetadataCleanupCheckpointExistenceCheck.disabled
    dev.fastDropFeature.DVDiscoveryInVacuum.disabled dev.unsupportedTableFeatures.enabled
    fastDropFeature.alwaysValidateProtocolInStreaming.enabled fastDropFeature.dvTombstoneCountThreshold
    fastDropFeature.enabled fastDropFeature.generateDVTombstones.enabled testFeatures.enabled`,
  'spark.databricks.delta.typeWidening.': `
    allowAutomaticWidening allowIntegralDecimalCoercion allowTypeChangeStreamingDeltaSource
    allowUnsupportedIcebergTypeChanges bypassStreamingTypeChangeCheck bypassUnsupportedTypeChangeCheck
    enableStreamingSchemaTracking removeSchemaMetadata`,
  'spark.databricks.delta.uniform.': `
    hudi.sync.convert.enabled iceberg.geospatial.enabled iceberg.include.base.converted.version
    iceberg.maxActionsToConvertForCommitLarge iceberg.retry.times iceberg.sync.convert.enabled iceberg.v3.enabled`,
  'spark.databricks.delta.vacuum.': `
    enforceDeletedFileAndLogRetentionDurationCompatibility enforceTimeTravelWithinDeletedFileRetentionDuration
    logging.enabled parallelDelete.enabled parallelDelete.parallelism relativize.ignoreError`,
};

export function isHarmless(key: string): boolean {
  return Object.entries(HARMLESS_SETTINGS).some(
    ([prefix, names]) => key.startsWith(prefix) && names.trim().split(/\s+/).includes(key.slice(prefix.length)),
  );
}
