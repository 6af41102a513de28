/**
 * Fetches that run early or side by side end in any order, and some turn out not to be needed. Their warnings and errors
 * are held back here, so that a user sees what reading one thing after another, when it is needed, would show.
 */

import type { Warn } from '../../core/errors.js';
import { type Fetch, fetchAll } from './fetch.js';

/** What a fetch gave or threw, and the warnings that came before. */
export type Outcome<T> = Readonly<{ warnings: readonly string[] } & ({ value: T } | { error: unknown })>;

export function* record<T>(fetch: (warn: Warn) => Fetch<T>): Fetch<Outcome<T>> {
  const warnings: string[] = [];
  try {
    return { warnings, value: yield* fetch((message) => warnings.push(message)) };
  } catch (error) {
    return { warnings, error };
  }
}

/** Gives the warnings, and then returns the value or throws the error. */
export function replay<T>(outcome: Outcome<T>, warn: Warn): T {
  for (const message of outcome.warnings) warn(message);
  if ('error' in outcome) throw outcome.error;
  return outcome.value;
}

/** Maps items side by side. Warnings come in the order of the items, and end with those of the first that fails. */
export function* fetchEach<Item, T>(
  items: readonly Item[],
  warn: Warn,
  fetch: (item: Item, warn: Warn) => Fetch<T>,
): Fetch<T[]> {
  if (items.length === 0) return [];
  if (items.length === 1) return [yield* fetch(items[0], warn)];
  const outcomes: Outcome<T>[] = [];
  let hasFailed = false;
  function* recordItem(item: Item, index: number): Fetch<void> {
    // Items start in order, so one that has failed comes before this one.
    if (hasFailed) return;
    outcomes[index] = yield* record((own) => fetch(item, own));
    hasFailed ||= 'error' in outcomes[index];
  }
  yield* fetchAll(items.map(recordItem));
  return outcomes.map((outcome) => replay(outcome, warn));
}
