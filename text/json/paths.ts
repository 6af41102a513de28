/** The paths of `get_json_object`, such as `$.items[*].id`. */

import type { Json } from './syntax.js';
import { JsonObject, jsonText } from './syntax.js';

const WILDCARD = Symbol('[*]');
type Step = string | number | typeof WILDCARD;
/** How a result is written: a string bare or in quotes, or an array's elements without their brackets. */
type Style = 'bare' | 'quoted' | 'flat';

/** Spark skips white space before a name or an index, and nowhere else. Its wildcard for names finds nothing. */
export function parseJsonPath(path: string): Step[] | undefined {
  const steps: Step[] = [];
  const rest = path
    .replace(/^\$/, '\0')
    .replace(/(?<=[\0\]])\s+$/, '')
    .replace(
      /\.\s*([^.[*\s][^.[]*)|\['(?!\*')\s*([^'\s][^']*)'\]|\[(?:\s*(\d+)|\*)\]/g,
      (_, name?: string, quoted?: string, index?: string) => {
        steps.push(name ?? quoted ?? (index === undefined ? WILDCARD : Number(index)));
        return '';
      },
    );
  return rest === '\0' ? steps : undefined;
}

/** An inner wildcard that matches nothing still writes its `[]`, which shows if its neighbours match. */
type Matches = Readonly<{ texts: readonly string[]; hasMatch: boolean }>;

const NOTHING: Matches = { texts: [], hasMatch: false };

function concatMatches(all: readonly Matches[]): Matches {
  return { texts: all.flatMap(({ texts }) => texts), hasMatch: all.some(({ hasMatch }) => hasMatch) };
}

/** A wildcard puts its matches in an array, unless it is the first and only one element has a match. */
function evaluatePath(json: Json, [step, ...rest]: readonly Step[], style: Style): Matches {
  if (step === undefined) {
    if (style === 'flat' && Array.isArray(json))
      return concatMatches(json.map((element) => evaluatePath(element, [], style)));
    return { texts: [typeof json === 'string' && style === 'bare' ? json : jsonText(json)], hasMatch: true };
  }
  if (typeof step === 'string') {
    const members =
      json instanceof JsonObject ? json.members.filter(([key, member]) => key === step && member !== null) : [];
    const all = members.map(([, member]) => evaluatePath(member, rest, style));
    return all.find(({ hasMatch }) => hasMatch) ?? all[0] ?? NOTHING;
  }
  if (!Array.isArray(json)) return NOTHING;
  if (step !== WILDCARD)
    return step < json.length ? evaluatePath(json[step], rest, rest[0] === WILDCARD ? 'quoted' : style) : NOTHING;
  const isDouble = rest[0] === WILDCARD;
  const all = json.map((element) =>
    evaluatePath(element, rest.slice(Number(isDouble)), isDouble || style === 'flat' ? 'flat' : 'quoted'),
  );
  const matches = all.filter(({ hasMatch }) => hasMatch);
  // With one match Spark also writes its neighbours' `[]`, with no brackets around them all. That is not JSON.
  if (!isDouble && style !== 'quoted' && matches.length <= 1) return matches[0] ?? NOTHING;
  return { texts: [`[${concatMatches(all).texts.join(',')}]`], hasMatch: matches.length > 0 };
}

export function followJsonPath(json: Json, path: readonly Step[]): string | null {
  const { texts, hasMatch } = evaluatePath(json, path, 'bare');
  return hasMatch ? texts.join(',') : null;
}
