import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { temporaryFolder } from '../support/engines.js';

const PACKAGE = new URL('../../dist/index.js', import.meta.url);

test.each(['api.md', 'dataframes.md'])('the examples of %s print what it says', (page) => {
  const text = readFileSync(new URL(`../../docs/${page}`, import.meta.url), 'utf8');
  const blocks = (language) =>
    [...text.matchAll(new RegExp(`^\`\`\`${language}\n(.*?)^\`\`\`$`, 'gms'))].map((match) => match[1]);
  const program = blocks('js').join('').replace("'tsql-engine'", `'${PACKAGE}'`);
  const printed = execFileSync(process.execPath, ['--input-type=module', '-e', program], {
    cwd: temporaryFolder(),
    encoding: 'utf8',
  });
  expect(blocks('text').length).toBeGreaterThan(2);
  expect(printed.replaceAll('\n\n', '\n')).toBe(blocks('text').join(''));
});
