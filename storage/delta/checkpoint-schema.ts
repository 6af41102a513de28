/** The columns of a checkpoint, in which each row has one action. */

import type { Field } from '../../core/types.js';
import { arrayOf, BIGINT, BOOLEAN, INT, mapOf, STRING, structOf } from '../../core/types.js';

const TEXTS = mapOf(STRING, STRING);
const FILE = {
  path: STRING,
  partitionValues: TEXTS,
  size: BIGINT,
  dataChange: BOOLEAN,
  deletionVector: structOf({
    storageType: STRING,
    pathOrInlineDv: STRING,
    offset: INT,
    sizeInBytes: INT,
    cardinality: BIGINT,
    maxRowIndex: BIGINT,
  }),
  baseRowId: BIGINT,
  defaultRowCommitVersion: BIGINT,
};

const ACTION_FIELDS = structOf({
  txn: structOf({ appId: STRING, version: BIGINT, lastUpdated: BIGINT }),
  add: structOf({ ...FILE, modificationTime: BIGINT, tags: TEXTS, clusteringProvider: STRING }),
  remove: structOf({ ...FILE, deletionTimestamp: BIGINT, extendedFileMetadata: BOOLEAN }),
  metaData: structOf({
    id: STRING,
    name: STRING,
    description: STRING,
    format: structOf({ provider: STRING, options: TEXTS }),
    schemaString: STRING,
    partitionColumns: arrayOf(STRING),
    configuration: TEXTS,
    createdTime: BIGINT,
  }),
  protocol: structOf({
    minReaderVersion: INT,
    minWriterVersion: INT,
    readerFeatures: arrayOf(STRING),
    writerFeatures: arrayOf(STRING),
  }),
  domainMetadata: structOf({ domain: STRING, configuration: STRING, removed: BOOLEAN }),
}).fields;

export const JSON_STATISTICS: Field = { name: 'stats', type: STRING };
export const STRUCT_STATISTICS = 'stats_parsed';

/** `ofFiles` are the statistics fields at the end of `add`, whose types depend on the table. */
export function checkpointFields(ofFiles: readonly Field[]): Field[] {
  return ACTION_FIELDS.map(({ name, type }) => ({
    name,
    type: name === 'add' && type.kind === 'struct' ? { ...type, fields: [...type.fields, ...ofFiles] } : type,
  }));
}
