import { isUtf8 } from 'node:buffer';
import type { Allocator } from '../../../columnar/memory.js';
import { decodeUtf8 } from '../../../core/utf8.js';
import { CR, LF } from '../../../text/csv-scanner.js';
import type { JsonOptions } from '../../../text/json/options.js';
import type { Json } from '../../../text/json/syntax.js';
import { JsonObject, readJson } from '../../../text/json/syntax.js';
import { type FetchStream, Request } from '../../io/fetch.js';
import type { RecordFormat, TextSplit } from '../text/blocks.js';
import { readBlocks } from '../text/blocks.js';
import { isCustomSeparator, restoreLineBreaks } from '../text/line-separator.js';
import { WESTERN_CODE_PAGE } from '../text/stream.js';

/** A line, or a whole file under `multiLine`. `json` is absent if it is malformed, and a well-formed one may still have a `warning`. */
export type JsonRecord = Readonly<{ text: string; offset: number; json: Json | undefined; warning?: string }>;

function recordOf(bytes: Uint8Array, offset: number, { dialect }: JsonOptions): JsonRecord {
  const text = decodeUtf8(bytes, 0, bytes.length);
  const parsed = readJson(text, dialect);
  let warning: string | undefined;
  if (parsed && text.slice(parsed.end).trim() !== '')
    warning = 'What follows the first JSON value of a record was left out, as Spark leaves it out.';
  else if (text.includes('\ufffd') && !isUtf8(bytes))
    warning = `A record is not UTF-8, so some of its characters were replaced. Set the option encoding, such as to '${WESTERN_CODE_PAGE}'.`;
  return { text, offset, json: parsed?.value, warning };
}

export function* readJsonRecords(
  split: TextSplit,
  options: JsonOptions,
  allocator: Allocator,
): FetchStream<JsonRecord> {
  const lineSeparator = options.multiLine ? undefined : options.lineSeparator;
  const format: RecordFormat = {
    encoding: options.encoding,
    lineSeparator,
    lastRecordEnd: options.multiLine ? (_, start) => start : undefined,
  };
  for (const block of readBlocks(split, format, allocator)) {
    if (block instanceof Request) {
      yield block;
      continue;
    }
    const { bytes, start, end, offset } = block;
    for (let from = start; from < end; ) {
      let to = options.multiLine ? end - 1 : from;
      while (bytes[to] !== LF && bytes[to] !== CR) to++;
      if (isCustomSeparator(lineSeparator)) restoreLineBreaks(bytes, from, to);
      const record = recordOf(bytes.subarray(from, to), offset + from, options);
      if (record.json !== undefined || record.text.trim() !== '') yield record;
      from = to + 1;
    }
  }
}

/** The objects that a record holds, each of which is a row. Undefined if it holds anything else. */
export function objectsIn(json: Json | undefined): readonly JsonObject[] | undefined {
  const all: readonly (Json | undefined)[] = Array.isArray(json) ? json : [json];
  return all.every((each) => each instanceof JsonObject) ? all : undefined;
}
