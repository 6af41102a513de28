import { suiteSettings } from '../support/vitest-settings.js';

export default {
  test: {
    ...suiteSettings(['install', 'worker-deaths', 'random-tables', 'conformance', 'fast-paths', 'leaks', 'shell']),
    include: ['test/long/*.test.js'],
    testTimeout: 300_000,
    hookTimeout: 600_000,
  },
};
