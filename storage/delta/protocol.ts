import { sqlError } from '../../core/errors.js';
import { containsType, type Field } from '../../core/types.js';
import type { Protocol } from './log.js';

const TIMESTAMP_NTZ = 'timestampNtz';
const READABLE = [TIMESTAMP_NTZ, 'vacuumProtocolCheck'];
const WRITABLE = [...READABLE, 'appendOnly', 'invariants'];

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

function readerFeatures({ minReaderVersion, readerFeatures: listed = [] }: Protocol): readonly string[] {
  return minReaderVersion === 2 ? ['columnMapping'] : listed;
}

function writerFeatures({ minWriterVersion, writerFeatures: listed = [] }: Protocol): readonly string[] {
  return minWriterVersion >= LISTING_WRITER ? listed : ADDED_BY_WRITER_VERSION.slice(0, minWriterVersion + 1).flat();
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

export function checkWritable(protocol: Protocol, table: string): void {
  if (!(protocol.minWriterVersion <= LISTING_WRITER)) {
    throw sqlError(
      'DELTA_INVALID_PROTOCOL_VERSION',
      `${table} needs version ${protocol.minWriterVersion} of Delta's writer protocol.`,
    );
  }
  const lacking = writerFeatures(protocol).filter((feature) => !WRITABLE.includes(feature));
  if (lacking.length > 0)
    throw sqlError(
      'DELTA_UNSUPPORTED_FEATURES_FOR_WRITE',
      `tsql cannot write to ${table}, which uses ${lacking.join(', ')}.`,
    );
}

/** The lowest protocol that holds these fields and loses nothing of `current`, which is `current` itself if that will do. */
export function protocolFor(
  fields: readonly Field[],
  current: Protocol = { minReaderVersion: 1, minWriterVersion: 2 },
): Protocol {
  const needsNtz = containsType({ kind: 'struct', fields }, (type) => type.kind === 'timestamp_ntz');
  if (!needsNtz || readerFeatures(current).includes(TIMESTAMP_NTZ)) return current;
  return {
    minReaderVersion: LISTING_READER,
    minWriterVersion: LISTING_WRITER,
    readerFeatures: [...readerFeatures(current), TIMESTAMP_NTZ],
    writerFeatures: [...writerFeatures(current), TIMESTAMP_NTZ],
  };
}
