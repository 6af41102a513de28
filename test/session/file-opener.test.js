import { renameSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { expect, onTestFinished, test, vi } from 'vitest';
import { temporaryFile, testEngine } from '../support/engines.js';
import { quoted } from '../support/reports.js';

const MODIFIED = new Date('2020-01-01');

function writeBackdated(path, text) {
  writeFileSync(path, text);
  utimesSync(path, MODIFIED, MODIFIED);
}

const REPLACEMENTS = {
  'in place'(path, text) {
    const { ctimeMs } = statSync(path);
    // The test's clock runs ahead, and so does not wait for the file system's next tick.
    while (statSync(path).ctimeMs === ctimeMs) writeBackdated(path, text);
  },
  'by a rename'(path, text) {
    writeBackdated(`${path}.new`, text);
    renameSync(`${path}.new`, path);
  },
};

/** Only what was found in files that have not changed lately is remembered. */
function setClockAhead() {
  const { now } = Date;
  const clock = vi.spyOn(Date, 'now').mockImplementation(() => now() + 60_000);
  onTestFinished(() => clock.mockRestore());
}

test.each([
  ['a.csv', 'in place', 'id,name\n1,ann\n', 'name,no\nbob,2\n'],
  ['a.csv', 'by a rename', 'id,name\n1,ann\n', 'name,no\nbob,2\n'],
  ['a.json', 'in place', '{"id":1,"name":"ann"}', '{"no":2,"name":"bob"}'],
])('%s gets a new schema when it is replaced %s with the same size and time', async (name, how, before, after) => {
  setClockAhead();
  const [engine, path] = [testEngine(), temporaryFile(name, '')];
  const rows = async () => (await engine.query(`FROM ${quoted(path)}`)).rows();
  writeBackdated(path, before);
  expect(await rows()).toEqual([{ id: 1, name: 'ann' }]);
  REPLACEMENTS[how](path, after);
  expect(await rows()).toEqual([{ no: 2, name: 'bob' }]);
});

test('the schema that a worker found is not kept for a file that was replaced meanwhile', async () => {
  setClockAhead();
  const body = `${'x'.repeat(1000)},1\n`.repeat(1100);
  const [engine, path] = [testEngine(), temporaryFile('large.csv', '')];
  const columns = async () =>
    (await engine.arrays(`DESCRIBE QUERY SELECT * FROM ${quoted(path)}`)).map(([name]) => name);
  writeBackdated(path, `name,id\n${body}`);
  process.once('worker', (worker) =>
    worker.prependOnceListener('message', () => REPLACEMENTS['by a rename'](path, `name,no\n${body}`)),
  );
  await columns();
  expect(await columns()).toEqual(['name', 'no']);
});
