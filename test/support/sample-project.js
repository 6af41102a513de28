import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll } from 'vitest';
import { writeSampleData } from '../../examples/sample-data.js';
import { CLI } from './engines.js';

export function runCli(args, options = {}) {
  return spawnSync(process.execPath, [CLI, ...args], { encoding: 'utf8', maxBuffer: 2 ** 28, ...options });
}

/** A folder with the sample data where examples/reports.sql looks for it, for all the tests of a file. */
export function sampleProject() {
  const project = {};
  beforeAll(() => {
    project.folder = mkdtempSync(join(tmpdir(), 'tsql-'));
    project.data = join(project.folder, 'sample/data');
    writeSampleData(project.data);
  }, 120_000);
  afterAll(() => rmSync(project.folder, { recursive: true, force: true }));
  return project;
}
