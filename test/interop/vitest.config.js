import { fileURLToPath } from 'node:url';
import { BaseSequencer } from 'vitest/node';
import '../support/validate-plans.js';

/** The files that keep a Spark take longest, so they start first, and the others fill in. */
class LongestFirst extends BaseSequencer {
  async sort(files) {
    const isLong = ({ moduleId }) => Number(/-spark\.test\.js$/.test(moduleId));
    return files.toSorted((left, right) => isLong(right) - isLong(left));
  }
}

// A Spark takes long to start and to warm up, so the suites share two: one with Delta and one without.
export default {
  test: {
    include: ['test/interop/*.test.js'],
    globalSetup: 'test/interop/install.js',
    maxWorkers: 2,
    sequence: { sequencer: LongestFirst },
    env: { XDG_CACHE_HOME: fileURLToPath(new URL('../../.cache', import.meta.url)) },
    testTimeout: 900_000,
    hookTimeout: 900_000,
    server: { deps: { external: [/dist\//] } },
  },
};
