/** Puts finished files and folders in the place of old ones, by renames that are taken back if any fails. */

import { dirname } from 'node:path';
import { files } from './file-system.js';

export type Move = readonly [from: string, to: string];

/** `confirm` runs when all is in place, and may still fail the whole. */
export function moveAll(moves: readonly Move[], confirm?: () => void): void {
  const done: Move[] = [];
  try {
    for (const [from, to] of moves) {
      files.rename(from, to);
      done.push([from, to]);
    }
    for (const folder of new Set(moves.map(([, to]) => dirname(to)))) files.syncFolder(folder);
    confirm?.();
  } catch (error) {
    for (const [from, to] of done.reverse()) files.rename(to, from);
    throw error;
  }
}
