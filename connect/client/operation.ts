import { randomUUID } from 'node:crypto';
import { checkNotAborted, unlessAborted } from '../../core/abort.js';
import { type Span, sqlError } from '../../core/errors.js';
import { type ExecutePlanResponse, INTERRUPT_BY_OPERATION, type WirePlan } from '../protocol/protocol.js';
import { type Connection, pause } from './connection.js';
import { reasonOf } from './errors.js';
import { CallFailure, type ResponseStream } from './transport.js';

/** How long a broken connection may stay broken. */
const PATIENCE_MILLISECONDS = 30_000;
/** How long a plan that was just sent may take to become known to the server. */
const ARRIVAL_MILLISECONDS = 3000;
const OPTIONS = [{ reattaching: { isOn: true } }, { chunking: { isOn: true, bytes: 2 ** 20 } }];

export type Execution = Readonly<{
  plan: WirePlan;
  /** Whether it changes nothing. */
  isQuery: boolean;
  signal: AbortSignal;
  /** The user's text, if the plan is that text. */
  statement?: Span;
}>;

/**
 * One run of a plan. The server keeps it under our id whatever becomes of the call that began it, so when a call ends
 * early we attach another, and go on after the last response that we have. Only a query is ever sent a second time.
 */
class Operation {
  private readonly id = randomUUID();
  private stream: ResponseStream | undefined;
  private lastResponse: string | undefined;
  private brokenSince: number | undefined;
  private hasEnded = false;

  constructor(
    private readonly connection: Connection,
    private readonly execution: Execution,
  ) {}

  async *responses(): AsyncGenerator<ExecutePlanResponse> {
    const { signal, statement } = this.execution;
    await this.connection.check(signal);
    try {
      for (let isKnown = false; !this.hasEnded; ) {
        try {
          yield* this.attached(isKnown);
          [isKnown, this.brokenSince] = [true, undefined];
        } catch (error) {
          checkNotAborted(signal);
          if (!(error instanceof CallFailure)) throw error;
          isKnown = this.recover(error);
          await pause();
        }
      }
    } catch (error) {
      this.hasEnded ||= error instanceof CallFailure && error.facts.size > 0;
      throw await this.connection.explained(error, statement);
    } finally {
      const released = this.connection.inBackground(this.release());
      // Whoever cancels a write wants to know that it has stopped.
      if (!this.hasEnded && !this.execution.isQuery && signal.aborted) await released;
    }
  }

  /** The responses of one call. */
  private async *attached(isKnown: boolean): AsyncGenerator<ExecutePlanResponse> {
    const [{ plan, signal }, operation] = [this.execution, this.id];
    this.stream = await (isKnown
      ? this.connection.listen('ReattachExecute', { operation, after: this.lastResponse }, signal)
      : this.connection.listen('ExecutePlan', { operation, plan, options: OPTIONS }, signal));
    const [attachedAt, responses] = [performance.now(), this.stream[Symbol.asyncIterator]()];
    try {
      while (!this.hasEnded) {
        const { done, value: response } = await unlessAborted(responses.next(), signal);
        if (done) return;
        [this.lastResponse, this.brokenSince, this.hasEnded] = [
          response.id,
          undefined,
          response.complete !== undefined,
        ];
        yield response;
      }
    } finally {
      // A call that held for long was sound, though a slow statement gave it nothing to carry.
      if (performance.now() - attachedAt > PATIENCE_MILLISECONDS) this.brokenSince = undefined;
    }
  }

  /** Gives whether the server may have the operation, and throws if there is no going on. */
  private recover(failure: CallFailure): boolean {
    const { endpoint } = this.connection.address;
    const condition = failure.facts.get('errorClass');
    // The first sending of a query has arrived after all.
    if (condition === 'INVALID_HANDLE.OPERATION_ALREADY_EXISTS') return true;
    const isUnknown = condition === 'INVALID_HANDLE.OPERATION_NOT_FOUND' && !this.lastResponse;
    if (!failure.isBreak && !isUnknown) throw failure;
    const { isQuery } = this.execution;
    this.brokenSince ??= performance.now();
    const waited = performance.now() - this.brokenSince;
    // The plan may yet be on its way through a proxy, so sending it again could run it twice.
    if (isUnknown && !isQuery && waited > ARRIVAL_MILLISECONDS)
      throw sqlError(
        'CONNECTION_FAILURE.NOT_RECEIVED',
        `The connection to ${endpoint} broke, and Spark has not received the statement. It was not sent again.`,
      );
    if (waited > PATIENCE_MILLISECONDS)
      throw sqlError(
        'CONNECTION_FAILURE.LOST',
        `The connection to ${endpoint} was lost: ${reasonOf(failure)}.${isQuery ? '' : ' The statement may or may not have taken effect.'}`,
      );
    return this.stream !== undefined && !(isUnknown && isQuery);
  }

  private async release(): Promise<void> {
    if (!this.stream) return;
    if (!this.hasEnded) await this.interrupt(this.stream);
    this.stream.cancel();
    await this.connection.errand('ReleaseExecute', { operation: this.id, all: {} });
  }

  /** An interrupt can overtake the plan that it is meant for, and then has to be sent again. */
  private async interrupt(stream: ResponseStream): Promise<void> {
    for (const start = performance.now(); performance.now() - start < ARRIVAL_MILLISECONDS; await pause()) {
      const answer = await this.connection.errand('Interrupt', { by: INTERRUPT_BY_OPERATION, operation: this.id });
      if (answer?.operations.length || (answer && (this.lastResponse || stream.hasEnded))) return;
    }
  }
}

/** Runs a plan, and gives each response once. An abort, or leaving the loop, interrupts it. */
export function responsesOf(connection: Connection, execution: Execution): AsyncGenerator<ExecutePlanResponse> {
  return new Operation(connection, execution).responses();
}
