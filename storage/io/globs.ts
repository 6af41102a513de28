import { basename } from 'node:path';
import { JavaRegex } from '../../text/regex/regex.js';
import { type Fetch, fetchAll, head, listNames } from './fetch.js';
import { isHidden } from './paths.js';
import { dirname, join } from './store-paths.js';

const HAS_PATTERN = /[*?[{]/;

/** Tests a name against Hadoop's patterns: `*`, `?`, `[a-z]`, `[^a]` and `{a,b}`. */
export function globMatcher(glob: string): (name: string) => boolean {
  const translate = (text: string): string =>
    text.replace(
      /\\(.)|\[([!^]?)([^\]]+)\]|\{([^{}]*)\}|\W/gsu,
      (all, literal?: string, negation?: string, set?: string, choices?: string) => {
        if (set !== undefined) return `[${negation && '^'}${set.replace(/[[&]/g, '\\$&')}]`;
        if (choices !== undefined) return `(?:${choices.split(',').map(translate).join('|')})`;
        return all === '*' ? '.*' : all === '?' ? '.' : `\\x{${(literal ?? all).codePointAt(0)?.toString(16)}}`;
      },
    );
  const regex = new JavaRegex(`(?s)^${translate(glob)}\\z`);
  return (name) => regex.find(name) !== null;
}

/** The existing paths that a pattern matches. If something exists under that very name, it is taken literally. */
export function* expandGlob(path: string): Fetch<string[]> {
  if (yield* head(path)) return [path];
  if (!HAS_PATTERN.test(path) || dirname(path) === path) return [];
  const name = basename(path);
  const matches = globMatcher(name);
  const folders = yield* expandGlob(dirname(path));
  const names = yield* fetchAll(folders.map(listNames));
  return folders.flatMap((folder, index) =>
    names[index]
      .filter((each) => each === name || (!isHidden(each) && matches(each)))
      .map((each) => join(folder, each)),
  );
}
