import { kernelDefinitions } from './scripts/kernels.js';
import { suiteSettings } from './test/support/vitest-settings.js';

/** Worker threads cannot load TypeScript, so a test that imports the source gets the built worker. */
const builtWorker = {
  name: 'built-worker',
  transform: (code, id) =>
    !id.endsWith('start-worker.ts')
      ? undefined
      : code.replace(/["']\.\/tsql-worker\.js["']/, JSON.stringify(new URL('dist/tsql-worker.js', import.meta.url))),
};

export default {
  plugins: [builtWorker],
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
