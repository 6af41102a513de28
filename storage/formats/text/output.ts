/** What the CSV and JSON writers share: buffering lines, and encoding and compressing them. */

import { gzipSync } from 'node:zlib';
import { valueAt } from '../../../columnar/value-at.js';
import { positionsOf } from '../../../columnar/vector.js';
import { notImplemented, sqlError } from '../../../core/errors.js';
import type { Field } from '../../../core/types.js';
import type { Value } from '../../../core/values.js';
import type { Charset } from '../../../text/charsets.js';
import { CHARSETS } from '../../../text/charsets.js';
import type { Options } from '../../../text/options.js';
import { encodingOption, invalidOption } from '../../../text/options.js';
import type { ByteSink, FormatWriter } from '../format.js';

/** How much text is buffered before it is written. Each write is one member of a gzip file, and small ones compress poorly. */
const BUFFER_CHARACTERS = 1 << 18;
/** V8 keeps a concatenated string as a tree of its parts, which takes several times the size of the text. */
const BYTES_PER_HELD_CHARACTER = 8;

function isGzipped(options: Options): boolean {
  const codec = options.get('compression') ?? options.get('codec') ?? 'none';
  if (!/^(?:none|uncompressed|gzip|.*GzipCodec)$/i.test(codec))
    throw notImplemented(`writing text with the compression ${codec}`);
  return /gzip/i.test(codec);
}

function charsetOf(options: Options): [string, Charset] {
  const name = (encodingOption(options) ?? 'UTF-8').toUpperCase().replace(/^UTF(?=\d)/, 'UTF-');
  const charset = CHARSETS.get(name);
  if (!charset) throw notImplemented(`writing text in ${name}: use one of ${[...CHARSETS.keys()].join(', ')}`);
  return [name, charset];
}

/** The end of a part file's name. It throws if the encoding or the compression cannot be written. */
export function textExtension(options: Options, fallback: string): string {
  const extension = options.get('extension') ?? fallback;
  if (!/^[a-z]+$/i.test(extension)) throw invalidOption('extension', extension, 'letters');
  charsetOf(options);
  return `.${extension}${isGzipped(options) ? '.gz' : ''}`;
}

/** Writes a line for each row, in the encoding and compression that the options ask for. */
export function createLineWriter(
  file: ByteSink,
  fields: readonly Field[],
  options: Options,
  lineOf: (row: readonly Value[]) => string,
  header?: string,
): FormatWriter {
  const lineEnd = options.get('linesep') ?? '\n';
  let [name, charset] = charsetOf(options);
  let pending = header === undefined ? '' : header + lineEnd;
  let isStarted = false;
  const flush = (): void => {
    if (pending === '' && isStarted) return;
    const bytes = charset.encode(pending);
    if (!bytes)
      throw sqlError(
        'MALFORMED_CHARACTER_CODING',
        `A value has characters that ${name} lacks, so nothing was written.`,
      );
    file.write(isGzipped(options) ? gzipSync(bytes) : bytes);
    // The byte-order mark is written once.
    if (name === 'UTF-16' && pending !== '') charset = CHARSETS.get('UTF-16BE') as Charset;
    [pending, isStarted] = ['', true];
  };
  return {
    write({ columns, rowCount }) {
      const positions = columns.map((column) => positionsOf(column, rowCount));
      for (let row = 0; row < rowCount; row++) {
        pending +=
          lineOf(fields.map(({ type }, index) => valueAt(type, columns[index].vector, positions[index][row]))) +
          lineEnd;
        if (pending.length >= BUFFER_CHARACTERS) flush();
      }
    },
    get heldTextBytes() {
      return BYTES_PER_HELD_CHARACTER * pending.length;
    },
    flush,
    finish: () => void flush(),
  };
}
