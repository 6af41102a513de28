/** Delta's protocol action: the features that a table's readers and writers must support, and which of them tsql does. */

import { sqlError } from '../../core/errors.js';
import { typeFromJson } from '../../text/type-json.js';
import { deltaFeaturesOf, TYPE_FEATURES } from '../formats/type-support.js';
import type { Metadata, Protocol } from './actions.js';
import { CHECK_PREFIX } from './constraints.js';
import { checkNoMirrors, hasColumnMapping, isEnabled } from './properties.js';
import { allFields, jsonFieldsOf } from './schema.js';

const COLUMN_MAPPING = 'columnMapping';
/** The variant features are let through, since only a table that has a VARIANT column is refused, when its schema is read. */
const READABLE = [
  ...TYPE_FEATURES,
  COLUMN_MAPPING,
  'deletionVectors',
  'typeWidening',
  'typeWidening-preview',
  'v2Checkpoint',
  'vacuumProtocolCheck',
  'variantType',
  'variantType-preview',
  'variantShredding',
  'variantShredding-preview',
];
const WRITABLE = [...READABLE, 'appendOnly', 'invariants', 'checkConstraints', 'allowColumnDefaults', 'domainMetadata'];

/** From these versions on, a protocol lists its features. Before them, each version adds some. */
const LISTING_READER = 3;
const LISTING_WRITER = 7;
const ADDED_BY_WRITER_VERSION = [
  [],
  [],
  ['appendOnly', 'invariants'],
  ['checkConstraints'],
  ['changeDataFeed', 'generatedColumns'],
  ['columnMapping'],
  ['identityColumns'],
];

function readerFeatures({ minReaderVersion, readerFeatures: listed }: Protocol): readonly string[] {
  return minReaderVersion === 2 ? [COLUMN_MAPPING] : (listed ?? []);
}

function writerFeatures({ minWriterVersion, writerFeatures: listed }: Protocol): readonly string[] {
  return minWriterVersion >= LISTING_WRITER
    ? (listed ?? [])
    : ADDED_BY_WRITER_VERSION.slice(0, minWriterVersion + 1).flat();
}

export function checkReadable(protocol: Protocol, table: string): void {
  if (protocol.minReaderVersion > LISTING_READER) {
    throw sqlError(
      'DELTA_INVALID_PROTOCOL_VERSION',
      `${table} needs version ${protocol.minReaderVersion} of Delta's reader protocol.`,
    );
  }
  const lacking = readerFeatures(protocol).filter((feature) => !READABLE.includes(feature));
  if (lacking.length > 0)
    throw sqlError(
      'DELTA_UNSUPPORTED_FEATURES_FOR_READ',
      `tsql cannot read ${table}, which uses ${lacking.join(', ')}.`,
    );
}

/** `rewritesRows` is for a change to part of a file, which the change data feed would have to record. */
export function checkWritable(protocol: Protocol, metadata: Metadata, table: string, rewritesRows: boolean): void {
  const hasFieldMetadata = (key: string): boolean =>
    allFields(jsonFieldsOf(metadata, table)).some((field) => field.metadata?.[key] !== undefined);
  const properties = metadata.configuration ?? {};
  // A protocol may allow these without the table using them.
  const isUnused: Readonly<Record<string, boolean>> = {
    changeDataFeed: !(rewritesRows && isEnabled(properties, 'enableChangeDataFeed')),
    generatedColumns: !hasFieldMetadata('delta.generationExpression'),
    identityColumns: !hasFieldMetadata('delta.identity.start'),
    inCommitTimestamp: !isEnabled(properties, 'enableInCommitTimestamps'),
  };
  if (!(protocol.minWriterVersion <= LISTING_WRITER)) {
    throw sqlError(
      'DELTA_INVALID_PROTOCOL_VERSION',
      `${table} needs version ${protocol.minWriterVersion} of Delta's writer protocol.`,
    );
  }
  const lacking = writerFeatures(protocol).filter(
    (feature) => !WRITABLE.includes(feature) && isUnused[feature] !== true,
  );
  if (lacking.length > 0)
    throw sqlError(
      'DELTA_UNSUPPORTED_FEATURES_FOR_WRITE',
      `tsql cannot write to ${table}, which uses ${lacking.join(', ')}.`,
    );
  checkNoMirrors(properties, table);
}

/** The lowest protocol with the features that the metadata needs and all those of `current`. It is `current` if that suffices. */
export function protocolFor(
  metadata: Metadata,
  table: string,
  current: Protocol = { minReaderVersion: 1, minWriterVersion: 2 },
): Protocol {
  const fields = jsonFieldsOf(metadata, table);
  const properties = metadata.configuration ?? {};
  const forReaders = [
    ...deltaFeaturesOf(typeFromJson({ type: 'struct', fields })),
    ...(hasColumnMapping(properties) ? [COLUMN_MAPPING] : []),
  ];
  const needed = [
    ...forReaders,
    ...(isEnabled(properties, 'appendOnly') ? ['appendOnly'] : []),
    ...(Object.keys(properties).some((key) => key.startsWith(CHECK_PREFIX)) ? ['checkConstraints'] : []),
    ...(allFields(fields).some((field) => !field.nullable) ? ['invariants'] : []),
  ];
  if (needed.every((feature) => writerFeatures(current).includes(feature))) return current;
  // Writer version 3 implies CHECK constraints, and writers that know no feature lists can still use it.
  if (current.minWriterVersion < 3 && forReaders.length === 0 && needed.includes('checkConstraints'))
    return { ...current, minWriterVersion: 3 };
  const reading = [...new Set([...readerFeatures(current), ...forReaders])];
  const hasList = current.minReaderVersion >= LISTING_READER || reading.some((feature) => feature !== COLUMN_MAPPING);
  return {
    minReaderVersion: hasList ? LISTING_READER : 1 + reading.length,
    minWriterVersion: LISTING_WRITER,
    readerFeatures: hasList ? reading : undefined,
    writerFeatures: [...new Set([...writerFeatures(current), ...needed])],
  };
}
