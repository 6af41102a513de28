import { sqlError } from '../../core/errors.js';
import { BOOLEAN, STRING } from '../../core/types.js';
import { likeMatcher, literalsOfLike } from '../../text/like.js';
import { bytesMatcher } from '../../text/like-bytes.js';
import { rememberLast, withBytesForm } from '../bodies.js';
import { rewrittenFunction } from '../declaration.js';
import { constant, plainFunction } from '../signatures.js';

const BACKSLASH = constant(STRING, '\\');

function escapeText(character: string | undefined): string {
  return character === undefined || character === '\\' ? '' : ` ESCAPE '${character}'`;
}

export const LIKE_FUNCTIONS = [
  plainFunction({
    name: 'like',
    parameters: ['str', 'pattern', 'escapeChar?'],
    doc: 'Whether `str` matches `pattern`, in which % is any run of characters and _ is any one. `escapeChar` is a backslash by default.',
    examples: { "'Mercedes' LIKE 'M_r%s'": 'true', "'5%' LIKE '_!%' ESCAPE '!'": 'true' },
    takes: [STRING, STRING, STRING],
    defaults: [BACKSLASH],
    constantArguments: [2],
    display: ([text, pattern, character]) => `${text} LIKE ${pattern}${escapeText(character)}`,
    // A malformed constant pattern fails whichever rows it sees, so moving the call adds no error.
    cannotFail: ({ args }) => args[1].constant !== undefined,
    returns: (_, { args }) => {
      if (String(args[2].constant).length !== 1)
        throw sqlError('INVALID_ESCAPE_CHAR', 'The escape character must be one character.');
      return BOOLEAN;
    },
    implement: ({ args }) => {
      const [pattern, escapeCharacter] = [args[1].constant, String(args[2].constant)];
      const matcher = rememberLast((each) => likeMatcher(each, escapeCharacter));
      const literals = typeof pattern === 'string' ? literalsOfLike(pattern, escapeCharacter) : undefined;
      const body = (text: string, each: string): boolean => matcher(each)(text);
      return literals ? withBytesForm(bytesMatcher(literals), body) : body;
    },
  }),
  rewrittenFunction({
    name: 'ilike',
    parameters: ['str', 'pattern', 'escapeChar?'],
    doc: 'As `like`, but ignoring case.',
    examples: { "'Nissan' ILIKE 'NIS%'": 'true' },
    display: ([text, pattern]) => `ilike(${text}, ${pattern})`,
    rewrite: (make, [text, pattern, ...rest]) =>
      make.call('like', make.call('lower', text), make.call('lower', pattern), ...rest),
  }),
];
