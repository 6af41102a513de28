const NEXT_MORSEL = 0;
const FINISHED_MORSELS = 1;
const CANCELLED = 2;
const FIRST_SUBMISSION = 3;
const PAST_ALL_MORSELS = 2 ** 30;

const SUBMITTED = 0;
const CLAIMED = 1;
const WITHDRAWN = 2;

/** A task's shared control block: the next morsel, progress, cancellation, and the state of each worker's submission. */
export class TaskControl {
  constructor(readonly cells: Int32Array) {}

  static create(threads: number): TaskControl {
    return new TaskControl(new Int32Array(new SharedArrayBuffer(4 * (FIRST_SUBMISSION + threads))));
  }

  /** The index of a morsel that no other thread will get. It is past the last when none is left. */
  claimMorsel(): number {
    return Atomics.add(this.cells, NEXT_MORSEL, 1);
  }

  stopClaims(): void {
    Atomics.store(this.cells, NEXT_MORSEL, PAST_ALL_MORSELS);
  }

  countFinished(): void {
    Atomics.add(this.cells, FINISHED_MORSELS, 1);
  }

  get finishedMorsels(): number {
    return Atomics.load(this.cells, FINISHED_MORSELS);
  }

  cancel(): void {
    Atomics.store(this.cells, CANCELLED, 1);
  }

  get isCancelled(): boolean {
    return Atomics.load(this.cells, CANCELLED) !== 0;
  }

  /** Called by a worker when it gets to the task. It races with `withdrawSubmission`, and exactly one of them wins. */
  claimSubmission(thread: number): boolean {
    return Atomics.compareExchange(this.cells, FIRST_SUBMISSION + thread, SUBMITTED, CLAIMED) === SUBMITTED;
  }

  /** Returns true if the worker has not claimed the submission, and so never will. */
  withdrawSubmission(thread: number): boolean {
    return Atomics.compareExchange(this.cells, FIRST_SUBMISSION + thread, SUBMITTED, WITHDRAWN) !== CLAIMED;
  }
}
