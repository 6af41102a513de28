import { closeLease, type Lease, type MemoryBudget, openLease } from '../../columnar/memory.js';
import { newFolderPath, removeFolder } from '../spill/folders.js';

/** Where a stage's output goes: pages, and a folder that is made if they do not suffice. Plain data. */
export type StageOutput = Readonly<{ lease: Lease; folder: string; filesBefore: number }>;

export function openStageOutput(budget: MemoryBudget, spillRoot: string): StageOutput {
  return {
    lease: openLease(budget),
    folder: newFolderPath(spillRoot),
    filesBefore: Atomics.load(budget.spillFiles, 0),
  };
}

/** False only if the folder was never made, which spares most queries a look at the disk. */
export function mayHaveSpillFiles({ lease, filesBefore }: StageOutput): boolean {
  return Atomics.load(lease.budget.spillFiles, 0) !== filesBefore;
}

export async function removeSpillFiles(stageOutput: StageOutput): Promise<void> {
  if (mayHaveSpillFiles(stageOutput)) await removeFolder(stageOutput.folder);
}

/** The pages are free at once, and the files when it settles. */
export function closeStageOutput(stageOutput: StageOutput): Promise<void> {
  closeLease(stageOutput.lease);
  return removeSpillFiles(stageOutput);
}
