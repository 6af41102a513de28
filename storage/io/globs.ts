import { basename, dirname, join } from 'node:path';
import { JavaRegex } from '../../text/regex/regex.js';
import { files, namesIn } from './file-system.js';
import { isHidden } from './paths.js';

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

/** The paths that exist and match. What exists under the very name is no pattern. */
export function expandGlob(path: string): string[] {
  if (files.status(path)) return [path];
  if (!HAS_PATTERN.test(path)) return [];
  const name = basename(path);
  const matches = globMatcher(name);
  return expandGlob(dirname(path)).flatMap((folder) =>
    namesIn(folder)
      .filter((each) => each === name || (!isHidden(each) && matches(each)))
      .map((each) => join(folder, each)),
  );
}
