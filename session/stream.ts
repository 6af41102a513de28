/** Turns a statement that pushes its rows into a generator that is pulled, with back-pressure. */

import { checkNotAborted } from '../core/abort.js';
import type { Table } from './table.js';

export type EmitPart = (part: Table) => Promise<void>;

/** Runs `work`, which waits at each `emit` until the consumer asks for more. Leaving the loop aborts `stop`, and waits for the end. */
async function* pulled<T>(
  work: (emit: (item: T) => Promise<void>) => Promise<void>,
  stop: AbortController,
): AsyncGenerator<T> {
  const ready: T[] = [];
  let outcome: Readonly<{ error?: unknown }> | undefined;
  let [wakeConsumer, wakeProducer] = [(): void => {}, (): void => {}];
  // A consumer that has gone quiet must not hold up a cancel, or the engine's `close`.
  stop.signal.addEventListener('abort', () => wakeProducer());
  const emit = (item: T): Promise<void> =>
    new Promise((resolve) => {
      if (stop.signal.aborted) return resolve();
      ready.push(item);
      wakeProducer = resolve;
      wakeConsumer();
    });
  const end = (result: NonNullable<typeof outcome>): void => {
    outcome = result;
    wakeConsumer();
  };
  const ended = work(emit).then(
    () => end({}),
    (error: unknown) => end({ error }),
  );
  try {
    while (ready.length > 0 || !outcome) {
      if (ready.length > 0) {
        yield ready.pop() as T;
        wakeProducer();
      } else
        await new Promise<void>((resolve) => {
          wakeConsumer = resolve;
        });
    }
    if ('error' in outcome) throw outcome.error;
  } finally {
    stop.abort();
    await ended;
  }
}

/** The parts that `run` emits, or else the table that it gives. `run` must stop when `controller` is aborted. */
export function streamParts(
  run: (emit: EmitPart, controller: AbortController) => Promise<Table>,
): AsyncGenerator<Table> {
  const controller = new AbortController();
  return pulled(async (emit) => {
    let hasEmitted = false;
    const rest = await run(async (part) => {
      hasEmitted = true;
      await emit(part);
      checkNotAborted(controller.signal);
    }, controller);
    if (!hasEmitted) await emit(rest);
  }, controller);
}
