import { isAscii } from 'node:buffer';
import { scratch } from '../../../columnar/memory.js';
import { asBuffer } from '../../../core/utf8.js';
import { detectEncoding } from '../../../text/encodings.js';
import type { Options } from '../../../text/options.js';
import { encodingOption, withOptions } from '../../../text/options.js';
import { readRange } from '../../io/file-system.js';
import type { Warn } from '../format.js';
import { readBlocks, wholeFile } from './blocks.js';
import { looksLikeCodePage, WESTERN_CODE_PAGE } from './stream.js';

/** Reads a whole file to settle its encoding, and to see which of some characters it holds. */
export function detectFileEncoding(
  path: string,
  given: Options,
  warn: Warn,
  characters: readonly string[] = [],
): Readonly<{ options: Options; holds: ReadonlySet<string> }> {
  const encoding = encodingOption(given);
  const holds = new Set<string>();
  let [isCodePage, isUnicode] = [
    false,
    encoding !== undefined || detectEncoding(readRange(path, 0, 4)).encoding !== undefined,
  ];
  for (const { bytes, start, end } of readBlocks(wholeFile(path), { encoding }, scratch)) {
    const block = asBuffer(bytes, start, end);
    for (const character of characters) if (!holds.has(character) && block.includes(character)) holds.add(character);
    if (isUnicode || isCodePage || isAscii(block)) continue;
    isCodePage = looksLikeCodePage(block);
    isUnicode = !isCodePage;
  }
  if (isCodePage)
    warn(`${path} is not UTF-8, and was read as ${WESTERN_CODE_PAGE}. If letters look wrong, set the option encoding.`);
  return { options: isCodePage ? withOptions(given, { encoding: WESTERN_CODE_PAGE }) : given, holds };
}
