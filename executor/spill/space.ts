import { closeLease, type Lease, type MemoryBudget, openLease } from '../../columnar/memory.js';
import { newFolderPath, removeFolder } from './folders.js';

/** Where a stage's output goes: pages, and a folder that is made if they do not suffice. Plain data. */
export type Space = Readonly<{ lease: Lease; folder: string; filesBefore: number }>;

export function openSpace(budget: MemoryBudget, spillRoot: string): Space {
  return {
    lease: openLease(budget),
    folder: newFolderPath(spillRoot),
    filesBefore: Atomics.load(budget.spillFiles, 0),
  };
}

/** False only if the folder was never made, which spares most queries a look at the disk. */
export function mayHaveFiles({ lease, filesBefore }: Space): boolean {
  return Atomics.load(lease.budget.spillFiles, 0) !== filesBefore;
}

export async function removeFiles(space: Space): Promise<void> {
  if (mayHaveFiles(space)) await removeFolder(space.folder);
}

/** The pages are free at once, and the files when it settles. */
export function closeSpace(space: Space): Promise<void> {
  closeLease(space.lease);
  return removeFiles(space);
}
