import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { checkNotAborted, unlessAborted } from '../../core/abort.js';
import type { Span } from '../../core/errors.js';
import type { Answers } from '../protocol/protocol.js';
import type { Address } from './address.js';
import { connectionError, sparkError } from './errors.js';
import { CallFailure, type ResponseStream, Transport } from './transport.js';

/** How long a call that changes nothing when it is repeated is tried again. It outlasts gRPC's pause between attempts. */
const RETRY_MILLISECONDS = 1500;
const PAUSE_MILLISECONDS = 100;
/** For the calls that only tidy up or explain. */
const ERRAND_MILLISECONDS = 5000;

export function pause(): Promise<void> {
  return sleep(PAUSE_MILLISECONDS);
}

/** One session on a Spark Connect server. It connects at its first call. */
export class Connection {
  private readonly session: string;
  /** The server's own name for the session. Sending it back makes a server that has lost the session say so, and not begin another. */
  private serverSession: string | undefined;
  private opened: Promise<Transport> | undefined;
  private readonly errands = new Set<Promise<unknown>>();

  constructor(readonly address: Address) {
    this.session = address.sessionId ?? randomUUID();
  }

  /** For calls that are safe to repeat. */
  async ask<Method extends keyof Answers>(
    method: Method,
    requests: object | readonly object[],
    signal: AbortSignal,
    statement?: Span,
  ): Promise<Answers[Method]> {
    for (const start = performance.now(); ; await pause()) {
      try {
        const answer = await this.askOnce(method, [requests].flat(), signal);
        if ('serverSession' in answer) this.serverSession ??= answer.serverSession;
        return answer;
      } catch (error) {
        checkNotAborted(signal);
        if (!(error instanceof CallFailure && error.isBreak) || performance.now() - start > RETRY_MILLISECONDS)
          throw await this.explained(error, statement);
      }
    }
  }

  /** Fails if the server cannot be reached, so that what follows is known not to have been sent. */
  async check(signal: AbortSignal): Promise<void> {
    if (!this.serverSession || !(await this.transport()).isConnected)
      await this.ask('Config', { operation: { get: { keys: [] } } }, signal);
  }

  async listen(
    method: 'ExecutePlan' | 'ReattachExecute',
    request: object,
    signal: AbortSignal,
  ): Promise<ResponseStream> {
    return (await this.settled(signal)).listen(method, this.inSession(request));
  }

  /** A call whose failure is no harm, and gives undefined. `close` waits for it. */
  errand<Method extends keyof Answers>(method: Method, request: object): Promise<Answers[Method] | undefined> {
    return this.inBackground(this.askOnce(method, [request], AbortSignal.timeout(ERRAND_MILLISECONDS)));
  }

  /** Work that nobody else waits for, and that `close` lets end. */
  inBackground<T>(work: Promise<T>): Promise<T | undefined> {
    const ended = work.catch(() => undefined).finally(() => this.errands.delete(ended));
    this.errands.add(ended);
    return ended;
  }

  /** A failed call as a `TsqlError`, with its place in `statement`. */
  async explained(error: unknown, statement?: Span): Promise<unknown> {
    if (!(error instanceof CallFailure)) return error;
    if (error.facts.size === 0) return connectionError(error, this.address);
    const id = error.facts.get('errorId');
    const details = id ? await this.errand('FetchErrorDetails', { error: id }) : undefined;
    return sparkError(error, details, this.address, statement);
  }

  /** A session that the connection string named is shared with others, and is left to them. */
  async close(): Promise<void> {
    while (this.errands.size > 0) await Promise.all(this.errands);
    if (this.serverSession && !this.address.sessionId) await this.errand('ReleaseSession', {});
    await this.opened?.then(
      (transport) => transport.close(),
      () => {},
    );
  }

  private transport(): Promise<Transport> {
    this.opened ??= Transport.open(this.address);
    return this.opened;
  }

  private async settled(signal: AbortSignal): Promise<Transport> {
    const transport = await this.transport();
    await unlessAborted(transport.settle(), signal);
    return transport;
  }

  private async askOnce<Method extends keyof Answers>(
    method: Method,
    requests: readonly object[],
    signal: AbortSignal,
  ): Promise<Answers[Method]> {
    return (await this.settled(signal)).ask(
      method,
      requests.map((request) => this.inSession(request)),
      signal,
    );
  }

  private inSession(request: object): object {
    const { session, serverSession, address } = this;
    return { ...request, session, serverSession, user: { id: address.userId }, client: address.userAgent };
  }
}
