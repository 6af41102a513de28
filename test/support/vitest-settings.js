import { basename } from 'node:path';
import { fileURLToPath } from 'node:url';
import { BaseSequencer } from 'vitest/node';
import './validate-plans.js';

/** The settings of a suite. The files named in `longest` start first, so that no core waits for one at the end. */
export function suiteSettings(longest) {
  const rank = ({ moduleId }) => longest.toReversed().indexOf(basename(moduleId, '.test.js'));
  return {
    maxWorkers: '100%',
    // A process keeps the bundle loaded and optimized from one file to the next.
    isolate: false,
    // Most of what planning allocates then dies before it is ever copied.
    execArgv: ['--max-semi-space-size=64'],
    setupFiles: fileURLToPath(new URL('quick-equality.js', import.meta.url)),
    sequence: {
      sequencer: class extends BaseSequencer {
        sort(files) {
          return files.toSorted((left, right) => rank(right) - rank(left));
        }
      },
    },
    // Keeps the command's code cache out of the home folder.
    env: { XDG_CACHE_HOME: fileURLToPath(new URL('../../.cache', import.meta.url)) },
    server: { deps: { external: [/dist\//] } },
  };
}
