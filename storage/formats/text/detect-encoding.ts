import { isAscii } from 'node:buffer';
import { scratch } from '../../../columnar/memory.js';
import type { Warn } from '../../../core/errors.js';
import { asBuffer } from '../../../core/utf8.js';
import { detectEncoding } from '../../../text/encodings.js';
import type { Options } from '../../../text/options.js';
import { encodingOption, withOptions } from '../../../text/options.js';
import { type Fetch, forEachItem, readRange } from '../../io/fetch.js';
import { readBlocks, wholeFile } from './blocks.js';
import { looksLikeCodePage, SIGNATURE_BYTES, WESTERN_CODE_PAGE } from './stream.js';

/** Reads a whole file to detect its encoding. The same pass finds out which of `characters` it holds. */
export function* detectFileEncoding(
  path: string,
  given: Options,
  warn: Warn,
  characters: readonly string[] = [],
): Fetch<Readonly<{ options: Options; holds: ReadonlySet<string> }>> {
  const encoding = encodingOption(given);
  const holds = new Set<string>();
  let isCodePage = false;
  let isKnown =
    encoding !== undefined || detectEncoding(yield* readRange(path, 0, SIGNATURE_BYTES)).encoding !== undefined;
  yield* forEachItem(readBlocks(wholeFile(path), { encoding }, scratch), ({ bytes, start, end }) => {
    const block = asBuffer(bytes, start, end);
    for (const character of characters) if (!holds.has(character) && block.includes(character)) holds.add(character);
    // The first block with a byte beyond ASCII decides.
    if (isKnown || isAscii(block)) return;
    isCodePage = looksLikeCodePage(block);
    isKnown = true;
  });
  if (isCodePage)
    warn(`${path} is not UTF-8, and was read as ${WESTERN_CODE_PAGE}. If letters look wrong, set the option encoding.`);
  return { options: isCodePage ? withOptions(given, { encoding: WESTERN_CODE_PAGE }) : given, holds };
}
