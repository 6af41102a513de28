/** Identifiers: matching them without regard to case, quoting them, and suggesting one for a misspelt name. */

import { sqlError } from './errors.js';

/** Identifiers match whatever their case, as they do in Spark by default. */
export function sameName(left: string, right: string): boolean {
  return left === right || left.toLowerCase() === right.toLowerCase();
}

/** A case-insensitive hash index over `items`. Items that are appended later are indexed at the next look-up. */
export function nameIndex<T extends Readonly<{ name: string }>>(items: readonly T[]): (name: string) => readonly T[] {
  const byName = new Map<string, T[]>();
  let indexed = 0;
  return (name) => {
    for (; indexed < items.length; indexed++) {
      const key = items[indexed].name.toLowerCase();
      if (!byName.get(key)?.push(items[indexed])) byName.set(key, [items[indexed]]);
    }
    return byName.get(name.toLowerCase()) ?? [];
  };
}

export function quoteName(parts: string | readonly string[]): string {
  return (typeof parts === 'string' ? [parts] : parts).map((part) => `\`${part.replaceAll('`', '``')}\``).join('.');
}

export function findDuplicateName(names: readonly string[]): string | undefined {
  const seen = new Set<string>();
  return names.find((name) => seen.size === seen.add(name.toLowerCase()).size);
}

export function editDistance(left: ArrayLike<string>, right: ArrayLike<string>): number {
  let previous = Array.from({ length: right.length + 1 }, (_, index) => index);
  for (let i = 1; i <= left.length; i++) {
    const current = [i];
    for (let j = 1; j <= right.length; j++) {
      const substitution = previous[j - 1] + (left[i - 1] === right[j - 1] ? 0 : 1);
      current[j] = Math.min(substitution, previous[j] + 1, current[j - 1] + 1);
    }
    previous = current;
  }
  return previous[right.length];
}

/** Edit distance takes quadratic time, so long names are cut to this. */
const COMPARED_CHARACTERS = 128;

/** A sentence that offers the candidates nearest to a misspelt name, or nothing if there are none. */
export function suggestNames(name: string, candidates: readonly (readonly string[])[], limit = 5): string {
  const compared = (text: string): string => text.slice(0, COMPARED_CHARACTERS).toLowerCase();
  const nearest = candidates
    .map((parts) => ({ parts, distance: editDistance(compared(name), compared(parts[parts.length - 1])) }))
    .sort((left, right) => left.distance - right.distance)
    .map(({ parts }) => quoteName(parts));
  return nearest.length === 0 ? '' : ` Did you mean ${[...new Set(nearest)].slice(0, limit).join(', ')}?`;
}

export function checkDistinctNames(fields: readonly Readonly<{ name: string }>[]): void {
  const duplicate = findDuplicateName(fields.map((field) => field.name));
  if (duplicate !== undefined)
    throw sqlError('COLUMN_ALREADY_EXISTS', `There are two columns named ${quoteName(duplicate)}. Rename one.`);
}
