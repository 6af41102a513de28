import { sqlError } from '../core/errors.js';

/** The parts of a name as `col` takes it: dots divide it, except between backticks. */
export function parseColumnName(text: string): string[] {
  const part = /(?:`((?:[^`]|``)*)`|([^.`]+))(\.|$)/y;
  const parts: string[] = [];
  for (let match = part.exec(text); match; match = part.exec(text)) {
    parts.push(match[1]?.replaceAll('``', '`') ?? match[2]);
    if (match[3] === '') return parts;
  }
  throw sqlError(
    'INVALID_ATTRIBUTE_NAME_SYNTAX',
    `'${text}' is not a column's name. Put backticks around a name that holds a dot.`,
  );
}
