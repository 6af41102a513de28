/** Delta stores CHAR and VARCHAR as strings, and notes the declared type beside the column, as in `array<varchar(2)>`. */

import type { Declaration } from '../../core/declared-types.js';

export const SIZED_STRING_KEY = '__CHAR_VARCHAR_TYPE_STRING';

/** The CHAR and VARCHAR lengths in a type. Struct fields are matched by name, since the metadata may lack later ones. */
export type SizedType = Pick<Declaration, 'maxLength' | 'isPadded'> &
  Readonly<{ name?: string; parts?: readonly SizedType[] }>;

/** This has its own parser, because Spark writes field names without quotes, and workers do not load the SQL grammar. */
export function parseSizedType(text: string): SizedType {
  let position = 0;
  const take = (pattern: RegExp): string[] => {
    const match = pattern.exec(text.slice(position)) ?? [''];
    position += match[0].length;
    return match;
  };
  const type = (): SizedType => {
    const [, word, size, opening] = take(/^\s*([a-z_ ]*)(?:\(([\d, ]*)\))?(<)?/i);
    if (/^(?:var)?char$/i.test(word)) return { maxLength: Number(size), isPadded: /^char/i.test(word) };
    if (!opening || take(/^>/)[0]) return {};
    const parts: SizedType[] = [];
    do {
      const name = /^struct$/i.test(word) ? take(/^([^:]*):/)[1] : undefined;
      parts.push({ ...type(), name });
    } while (take(/^[,>]/)[0] === ',');
    return { parts };
  };
  return type();
}
