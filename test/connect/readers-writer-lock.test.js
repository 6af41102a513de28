import { setImmediate } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { ReadersWriterLock } from '../../connect/client/readers-writer-lock.ts';

/** Makes a request for each name, of which those that start with w write. `holders` lists those granted and not released. */
function queueOf(...names) {
  const [lock, granted, released] = [new ReadersWriterLock(), new Set(), new Set()];
  const requests = new Map(names.map((name) => [name, name[0] === 'w' ? lock.requestWrite() : lock.requestRead()]));
  for (const [name, request] of requests) request.granted.then(() => granted.add(name));
  return async function holdersAfterReleasing(...ended) {
    for (const name of ended) {
      released.add(name);
      requests.get(name).release();
    }
    await setImmediate();
    return names.filter((name) => granted.has(name) && !released.has(name));
  };
}

test('readers share the lock, and a writer has it alone, in the order of the requests', async () => {
  const holdersAfterReleasing = queueOf('r1', 'r2', 'w1', 'r3', 'r4', 'w2');
  expect(await holdersAfterReleasing()).toEqual(['r1', 'r2']);
  expect(await holdersAfterReleasing('r2')).toEqual(['r1']);
  expect(await holdersAfterReleasing('r1')).toEqual(['w1']);
  expect(await holdersAfterReleasing('w1')).toEqual(['r3', 'r4']);
  expect(await holdersAfterReleasing('r3', 'r4')).toEqual(['w2']);
});

test('a writer that gives up lets no reader overtake an earlier writer', async () => {
  const holdersAfterReleasing = queueOf('w1', 'w2', 'r1');
  expect(await holdersAfterReleasing('w2')).toEqual(['w1']);
  expect(await holdersAfterReleasing('w1')).toEqual(['r1']);
});
