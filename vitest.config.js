import { kernelDefinitions } from './scripts/kernels.js';
import { suiteSettings } from './test/support/vitest-settings.js';

export default {
  define: await kernelDefinitions(),
  test: {
    ...suiteSettings(['jobs', 'sql', 'spilling', 'execution', 'parquet', 'frames', 'cli', 'embedding']),
    include: ['test/*/*.test.js'],
    // These have commands of their own.
    exclude: ['test/{huge,interop,long}/**'],
    testTimeout: 60_000,
    hookTimeout: 60_000,
  },
};
