import { execFile } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { expect, test } from 'vitest';
import { temporaryFolder } from '../support/engines.js';

const PROGRAM = fileURLToPath(new URL('../programs/dying-workers.js', import.meta.url));
const [DEATHS, SEED] = ['1000', '1'];

test.skipIf(process.platform === 'win32')(
  'after a thousand deaths of workers, the answers are right and nothing is leaked',
  async () => {
    // Workers that live so briefly would spend most of their time on optimizing code.
    const args = ['--no-opt', PROGRAM, temporaryFolder(), temporaryFolder(), DEATHS, SEED];
    // In a process of its own, which can be ended if it freezes.
    const { stdout } = await promisify(execFile)(process.execPath, args, { timeout: 540_000, killSignal: 'SIGKILL' });
    const { answered, failed, spillFiles, held } = JSON.parse(stdout);
    expect(held).toEqual({ pages: 0, countedPages: 0, busyThreads: 0, partFiles: 0, spillFolders: 0, descriptors: 0 });
    expect(Math.min(answered, failed, spillFiles)).toBeGreaterThan(0);
  },
  600_000,
);
