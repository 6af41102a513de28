import { closeLease, type Lease, type MemoryBudget, openLease } from '../../columnar/memory.js';
import { newFolderPath, removeFolder } from '../spill/folders.js';

/**
 * Holds what a stage stores, so that all of it can be freed at once: a lease on pages, and a spill folder that is
 * created only if needed. `filesBefore` is the engine's count of spill files when it was opened. Plain data, so workers
 * can use it.
 */
export type StageOutput = Readonly<{ lease: Lease; folder: string; filesBefore: number }>;

export function openStageOutput(budget: MemoryBudget, spillRoot: string): StageOutput {
  return {
    lease: openLease(budget),
    folder: newFolderPath(spillRoot),
    filesBefore: Atomics.load(budget.spillFiles, 0),
  };
}

/** False if no query of the engine has spilled since it was opened, which saves most queries a call to the file system. */
export function mayHaveSpillFiles({ lease, filesBefore }: StageOutput): boolean {
  return Atomics.load(lease.budget.spillFiles, 0) !== filesBefore;
}

export async function removeSpillFiles(stageOutput: StageOutput): Promise<void> {
  if (mayHaveSpillFiles(stageOutput)) await removeFolder(stageOutput.folder);
}

/** Frees the pages at once. The promise resolves when the spill files are gone too. */
export function closeStageOutput(stageOutput: StageOutput): Promise<void> {
  closeLease(stageOutput.lease);
  return removeSpillFiles(stageOutput);
}
