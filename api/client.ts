import type { Address } from '../connect/client/address.js';
import { ConnectBackend } from '../connect/client/backend.js';
import type { Warn } from '../core/errors.js';
import type { Field } from '../core/types.js';
import type { Backend, Job } from '../session/backend.js';
import { LocalBackend } from '../session/local-backend.js';
import type { QueryOptions } from '../session/query-options.js';
import { Runtime } from '../session/runtime.js';
import { Session } from '../session/session.js';
import type { Deferred } from './deferred.js';
import { type EngineOptions, resolveOptions } from './options.js';
import { createResult, type Result } from './results/result.js';

/** @internal */
export const QUERY_OPTIONS = ['signal', 'onProgress'];

/** No option of a query changes its rows, and callers pass objects with more in them, so an unknown one is no error. */
function strayOptionWarnings(options: QueryOptions = {}): Set<string> {
  const stray = Object.keys(options).filter((name) => !QUERY_OPTIONS.includes(name));
  return new Set(stray.map((name) => `A query has no option ${name}, so it was ignored.`));
}

/** What stands behind an engine, its DataFrames and the shell: one session's backend, on a runtime of its own. */
export class Client {
  readonly backend: Backend;
  /** The Spark Connect server, if the statements run on one. */
  readonly remote: Address | undefined;
  /** Gets the warnings that no result carries. */
  onWarning: Warn;
  private readonly runtime: Runtime;

  /** With `callerWorks` the calling thread takes its share of heavy local work, and may be held for long. */
  constructor(given: EngineOptions, callerWorks = false) {
    const { runtime, config, remote, ignored, onWarning } = resolveOptions(given);
    const warn: Warn = (message) => this.onWarning(message);
    this.remote = remote;
    this.onWarning = onWarning;
    this.runtime = new Runtime({ ...runtime, callerWorks });
    const session = new Session(this.runtime, remote ? [] : config);
    session.startWarnings.push(...ignored.map((name) => `${name} has no effect on a Spark cluster.`));
    this.backend = remote ? new ConnectBackend(remote, config, session, warn) : new LocalBackend(session, warn);
  }

  async run<Row>(job: Deferred<Job>, options?: QueryOptions): Promise<Result<Row>> {
    const warnings = strayOptionWarnings(options);
    const table = await this.backend.execute(job(), (message) => warnings.add(message), options);
    return createResult(table, this.backend.zone, [...warnings]);
  }

  /** Each result has the warnings that arose since the one before. */
  async *stream<Row>(job: Deferred<Job>, options?: QueryOptions): AsyncGenerator<Result<Row>> {
    const { backend } = this;
    const warnings = strayOptionWarnings(options);
    let [fields, reported]: [readonly Field[], number] = [[], 0];
    const takeWarnings = (): string[] => {
      const fresh = [...warnings].slice(reported);
      reported = warnings.size;
      return fresh;
    };
    for await (const part of backend.stream(job(), (message) => warnings.add(message), options)) {
      fields = part.fields;
      yield createResult(part, backend.zone, takeWarnings());
    }
    if (reported < warnings.size) yield createResult({ fields, chunks: [] }, backend.zone, takeWarnings());
  }

  async close(): Promise<void> {
    await this.backend.close();
    await this.runtime.close();
  }
}

/** Passes on each message the first time. */
export function warningOnce(warn: Warn): Warn {
  const said = new Set<string>();
  return (message) => {
    if (said.size < said.add(message).size) warn(message);
  };
}
