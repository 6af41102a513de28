/**
 * One reattachable execution of a plan. The server keeps it under our operation id whatever becomes of the gRPC call
 * that started it. So when a call ends early we attach another, and resume after the last response that we received.
 * Only a query is ever sent a second time, since a write could then run twice.
 */

import { randomUUID } from 'node:crypto';
import { checkNotAborted, unlessAborted } from '../../core/abort.js';
import { type Span, sqlError } from '../../core/errors.js';
import type * as Connect from '../protocol/generated/messages.js';
import { type Connection, pause } from './connection.js';
import { reasonOf } from './errors.js';
import { CallFailure, type ResponseStream } from './transport.js';

/** How long a broken connection may stay broken. */
const RECONNECT_MILLISECONDS = 30_000;
/** How long a plan that was just sent may take to become known to the server. */
const ARRIVAL_MILLISECONDS = 3000;
const REQUEST_OPTIONS: readonly Connect.ExecutePlanRequest_RequestOption[] = [
  { reattachOptions: { reattachable: true } },
  { resultChunkingOptions: { allowArrowBatchChunking: true, preferredArrowChunkSize: 2n ** 20n } },
];

export type Execution = Readonly<{
  plan: Connect.Plan;
  /** Whether it only reads, and so is safe to send again. */
  isQuery: boolean;
  signal: AbortSignal;
  /** The user's text, if the plan is that text. */
  statement?: Span;
}>;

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

  async *responses(): AsyncGenerator<Connect.ExecutePlanResponse> {
    const { signal, statement } = this.execution;
    await this.connection.checkReachable(signal);
    try {
      for (let isOnServer = false; !this.hasEnded; ) {
        try {
          yield* this.attach(isOnServer);
          [isOnServer, this.brokenSince] = [true, undefined];
        } catch (error) {
          checkNotAborted(signal);
          if (!(error instanceof CallFailure)) throw error;
          isOnServer = this.recover(error);
          await pause();
        }
      }
    } catch (error) {
      this.hasEnded ||= error instanceof CallFailure && error.errorInfo.size > 0;
      throw await this.connection.translateError(error, statement);
    } finally {
      const released = this.connection.runInBackground(this.release());
      // A cancelled write is reported only once the server has been told to stop it.
      if (!this.hasEnded && !this.execution.isQuery && signal.aborted) await released;
    }
  }

  /** Starts the operation, or reattaches to it, and yields the responses of that one call. */
  private async *attach(isOnServer: boolean): AsyncGenerator<Connect.ExecutePlanResponse> {
    const [{ plan, signal }, operationId] = [this.execution, this.id];
    this.stream = await (isOnServer
      ? this.connection.openStream('ReattachExecute', { operationId, lastResponseId: this.lastResponse }, signal)
      : this.connection.openStream('ExecutePlan', { operationId, plan, requestOptions: REQUEST_OPTIONS }, signal));
    const [attachedAt, responses] = [performance.now(), this.stream[Symbol.asyncIterator]()];
    try {
      while (!this.hasEnded) {
        const { done, value: response } = await unlessAborted(responses.next(), signal);
        if (done) return;
        this.lastResponse = response.responseId;
        this.brokenSince = undefined;
        this.hasEnded = response.resultComplete !== undefined;
        yield response;
      }
    } finally {
      // A call that stayed open this long had a working connection, even if a slow statement sent no response.
      if (performance.now() - attachedAt > RECONNECT_MILLISECONDS) this.brokenSince = undefined;
    }
  }

  /** Throws if the failure is final. Otherwise gives true to reattach, or false to send the plan again. */
  private recover(failure: CallFailure): boolean {
    const { endpoint } = this.connection.address;
    const condition = failure.errorInfo.get('errorClass');
    // We sent a query again, but the first copy had arrived after all.
    if (condition === 'INVALID_HANDLE.OPERATION_ALREADY_EXISTS') return true;
    const isUnknown = condition === 'INVALID_HANDLE.OPERATION_NOT_FOUND' && !this.lastResponse;
    if (!failure.isTransient && !isUnknown) throw failure;
    const { isQuery } = this.execution;
    this.brokenSince ??= performance.now();
    const waited = performance.now() - this.brokenSince;
    // The plan may yet be on its way through a proxy, so sending it again could run it twice.
    if (isUnknown && !isQuery && waited > ARRIVAL_MILLISECONDS)
      throw sqlError(
        'CONNECTION_FAILURE.NOT_RECEIVED',
        `The connection to ${endpoint} broke, and Spark has not received the statement. It was not sent again.`,
      );
    if (waited > RECONNECT_MILLISECONDS)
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
    await this.connection.callBestEffort('ReleaseExecute', { operationId: this.id, releaseAll: {} });
  }

  /** An interrupt can overtake the plan that it is meant for, and then has to be sent again. */
  private async interrupt(stream: ResponseStream): Promise<void> {
    for (const start = performance.now(); performance.now() - start < ARRIVAL_MILLISECONDS; await pause()) {
      const response = await this.connection.callBestEffort('Interrupt', {
        interruptType: 'INTERRUPT_TYPE_OPERATION_ID',
        operationId: this.id,
      });
      if (response?.interruptedIds?.length || (response && (this.lastResponse || stream.hasEnded))) return;
    }
  }
}

/** Runs a plan, and gives each response once. An abort, or leaving the loop, interrupts it. */
export function executePlan(connection: Connection, execution: Execution): AsyncGenerator<Connect.ExecutePlanResponse> {
  return new Operation(connection, execution).responses();
}
