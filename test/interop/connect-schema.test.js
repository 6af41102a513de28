import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';

test("the committed schema of Spark Connect is what the script makes from pyspark's descriptors", () => {
  const { status, stderr } = spawnSync(process.execPath, ['scripts/connect-schema.js', '--check'], {
    encoding: 'utf8',
  });
  expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
});
