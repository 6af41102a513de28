const NEXT_MORSEL = 0;
const FINISHED_MORSELS = 1;
const CANCELLED = 2;
const FIRST_SUBMISSION = 3;
const PAST_ALL_MORSELS = 2 ** 30;

const SUBMITTED = 0;
const CLAIMED = 1;
const WITHDRAWN = 2;

/** The shared counters through which threads divide a task. */
export class TaskControl {
  constructor(readonly cells: Int32Array) {}

  static create(threads: number): TaskControl {
    return new TaskControl(new Int32Array(new SharedArrayBuffer(4 * (FIRST_SUBMISSION + threads))));
  }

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

  /** A worker takes its seat when it gets to the task, unless the offer has been withdrawn. Exactly one of the two succeeds. */
  claimSubmission(thread: number): boolean {
    return Atomics.compareExchange(this.cells, FIRST_SUBMISSION + thread, SUBMITTED, CLAIMED) === SUBMITTED;
  }

  withdrawSubmission(thread: number): boolean {
    return Atomics.compareExchange(this.cells, FIRST_SUBMISSION + thread, SUBMITTED, WITHDRAWN) !== CLAIMED;
  }
}
