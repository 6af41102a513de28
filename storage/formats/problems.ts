/** Malformed records that do not stop a query become one warning for each kind, with a count and the first example. */

import type { Fetch } from '../io/fetch.js';
import type { DataProblem, FileTable } from './format.js';
import { FORMATS } from './registry.js';

/** Adds up problems by kind, and keeps the earliest instance of each. */
export class ProblemTally {
  private readonly byKind = new Map<string, DataProblem>();

  add(problem: DataProblem): void {
    const known = this.byKind.get(problem.kind);
    const isEarlier =
      !known || (problem.path === known.path ? problem.offset < known.offset : problem.path < known.path);
    this.byKind.set(problem.kind, { ...(isEarlier ? problem : known), count: problem.count + (known?.count ?? 0) });
  }

  list(): DataProblem[] {
    return [...this.byKind.values()];
  }
}

export function* describeProblem({ kind, count, path, offset, sample }: DataProblem, table: FileTable): Fetch<string> {
  const options = table.files.find((file) => file.path === path)?.options ?? table.options;
  const { lineOf } = FORMATS[table.format];
  const line = lineOf && (yield* lineOf(options, path, offset));
  return `${kind} This happened ${count === 1 ? 'once, in' : `${count} times, first in`} ${path}${line === undefined ? '' : `, line ${line}`}: ${sample}`;
}
