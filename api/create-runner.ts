import { ClusterRunner } from './cluster-runner.js';
import { type EngineOptions, resolveOptions } from './options.js';
import { JobRunner } from './runner.js';

/** With `callerWorks` the calling thread takes its share of heavy local work, and may be held for long. */
export function createRunner(given: EngineOptions, callerWorks = false): JobRunner {
  const options = resolveOptions(given);
  return options.remote ? new ClusterRunner(options, options.remote) : new JobRunner(options, callerWorks);
}
