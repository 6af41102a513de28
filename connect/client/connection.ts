/**
 * One session on a Spark Connect server. It puts the session's ids on every request, retries the calls that are safe to
 * repeat, turns failures into `TsqlError`s, and lets cleanup in the background finish before it closes.
 */

import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { checkNotAborted, unlessAborted } from '../../core/abort.js';
import type { Span } from '../../core/errors.js';
import type { RequestOf, ResponseOf } from '../protocol/codec.js';
import type { Address } from './address.js';
import { connectionError, sparkError } from './errors.js';
import { CallFailure, type ResponseStream, type StreamingMethod, Transport, type UnaryMethod } from './transport.js';

/** How long an idempotent call is retried. It is longer than gRPC's backoff between attempts to connect. */
const RETRY_MILLISECONDS = 1500;
const PAUSE_MILLISECONDS = 100;
/** The deadline of a best-effort call, which only cleans up or fetches the details of an error. */
const BEST_EFFORT_MILLISECONDS = 5000;

export function pause(): Promise<void> {
  return sleep(PAUSE_MILLISECONDS);
}

/** Connects at its first call. */
export class Connection {
  private readonly session: string;
  /** The server's own id for the session. Given it back, a server that has lost the session fails and does not start a new one. */
  private serverSession: string | undefined;
  private opened: Promise<Transport> | undefined;
  private readonly background = new Set<Promise<unknown>>();

  constructor(readonly address: Address) {
    this.session = address.sessionId ?? randomUUID();
  }

  /** For idempotent calls: it retries while the connection is down. An error's position is looked for in `statement`. */
  async call<Name extends UnaryMethod>(
    method: Name,
    requests: RequestOf<Name> | RequestOf<Name>[],
    signal: AbortSignal,
    statement?: Span,
  ): Promise<ResponseOf<Name>> {
    for (const start = performance.now(); ; await pause()) {
      try {
        const response = await this.callOnce(method, Array.isArray(requests) ? requests : [requests], signal);
        this.serverSession ??= response.serverSideSessionId;
        return response;
      } catch (error) {
        checkNotAborted(signal);
        if (!(error instanceof CallFailure && error.isTransient) || performance.now() - start > RETRY_MILLISECONDS)
          throw await this.translateError(error, statement);
      }
    }
  }

  /** Fails if the server cannot be reached. The caller then knows that its statement was never sent. */
  async checkReachable(signal: AbortSignal): Promise<void> {
    if (!this.serverSession || !(await this.transport()).isConnected)
      await this.call('Config', { operation: { get: { keys: [] } } }, signal);
  }

  async openStream<Name extends StreamingMethod>(
    method: Name,
    request: RequestOf<Name>,
    signal: AbortSignal,
  ): Promise<ResponseStream> {
    return (await this.connect(signal)).openStream(method, this.inSession(request));
  }

  /** Tries a call once, and gives undefined if it fails. `close` waits for it. */
  callBestEffort<Name extends UnaryMethod>(
    method: Name,
    request: RequestOf<Name>,
  ): Promise<ResponseOf<Name> | undefined> {
    return this.runInBackground(this.callOnce(method, [request], AbortSignal.timeout(BEST_EFFORT_MILLISECONDS)));
  }

  /** Ignores a failure of `work`, and makes `close` wait for it. */
  runInBackground<T>(work: Promise<T>): Promise<T | undefined> {
    const ended = work.catch(() => undefined).finally(() => this.background.delete(ended));
    this.background.add(ended);
    return ended;
  }

  /** Turns a failed call into a `TsqlError`, with its position in `statement`. Other errors pass through. */
  async translateError(error: unknown, statement?: Span): Promise<unknown> {
    if (!(error instanceof CallFailure)) return error;
    if (error.errorInfo.size === 0) return connectionError(error, this.address);
    const errorId = error.errorInfo.get('errorId');
    const details = errorId ? await this.callBestEffort('FetchErrorDetails', { errorId }) : undefined;
    return sparkError(error, details, this.address, statement);
  }

  /** Releases the session, unless the connection string named it: then other clients may be using it. */
  async close(): Promise<void> {
    while (this.background.size > 0) await Promise.all(this.background);
    if (this.serverSession && !this.address.sessionId) await this.callBestEffort('ReleaseSession', {});
    await this.opened?.then(
      (transport) => transport.close(),
      () => {},
    );
  }

  private transport(): Promise<Transport> {
    this.opened ??= Transport.open(this.address);
    return this.opened;
  }

  private async connect(signal: AbortSignal): Promise<Transport> {
    const transport = await this.transport();
    await unlessAborted(transport.awaitConnection(), signal);
    return transport;
  }

  private async callOnce<Name extends UnaryMethod>(
    method: Name,
    requests: readonly RequestOf<Name>[],
    signal: AbortSignal,
  ): Promise<ResponseOf<Name>> {
    return (await this.connect(signal)).call(
      method,
      requests.map((request) => this.inSession(request)),
      signal,
    );
  }

  private inSession<Request>(request: Request): Request {
    const identity: RequestOf<'Config'> = {
      sessionId: this.session,
      clientObservedServerSideSessionId: this.serverSession,
      userContext: { userId: this.address.userId },
      clientType: this.address.userAgent,
    };
    return { ...request, ...identity };
  }
}
