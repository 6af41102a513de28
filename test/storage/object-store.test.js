import { readdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { localStore } from '../../storage/io/local-store.js';
import { MemoryStore } from '../../storage/io/memory-store.js';
import { resolvePath } from '../../storage/io/paths.js';
import { runInSandbox } from '../../storage/io/sandbox.js';
import { createStores } from '../../storage/io/stores.js';
import { temporaryFolder } from '../support/engines.js';

const bytesOf = (text) => new TextEncoder().encode(text);

async function textAt(store, path, position = 0, length = 100) {
  const target = new Uint8Array(length);
  return new TextDecoder().decode(target.subarray(0, await store.read(path, position, target)));
}

/** Files then look old enough for their times to be trusted. */
function advanceClock() {
  const later = Date.now() + 60_000;
  const clock = vi.spyOn(Date, 'now').mockReturnValue(later);
  onTestFinished(() => clock.mockRestore());
}

describe.each([
  ['the local store', temporaryFolder],
  ['the in-memory store', () => 'mem://bucket/folder'],
])('%s', (_, newRoot) => {
  const open = () => {
    const root = newRoot();
    return { root, store: createStores({ mem: new MemoryStore() })(root) };
  };

  test('reads ranges of what was put last', async () => {
    const { root, store } = open();
    await store.put(`${root}/a`, bytesOf('a first text that is longer'));
    await store.put(`${root}/a`, bytesOf('0123456789'));
    expect(await store.head(`${root}/a`)).toMatchObject({ kind: 'file', size: 10 });
    expect(await textAt(store, `${root}/a`, 2, 3)).toBe('234');
    expect(await textAt(store, `${root}/a`, 8)).toBe('89');
    expect(await textAt(store, `${root}/a`, 20)).toBe('');
    expect(await store.realPath(`${root}/a`)).toBe(`${root}/a`);
  });

  test('tells of an absent object without an error, except to a read', async () => {
    const { root, store } = open();
    await store.put(`${root}/a`, bytesOf('a'));
    for (const path of [`${root}/none`, `${root}/a/below`]) {
      expect(await store.head(path)).toBeUndefined();
      expect(await store.list(path)).toEqual([]);
      await store.delete(path);
    }
    expect(await store.listNames(`${root}/a`)).toEqual([]);
    await store.delete(`${root}/a`);
    await expect(textAt(store, `${root}/a`)).rejects.toMatchObject({
      condition: 'FAILED_READ_FILE.FILE_NOT_EXIST',
      message: expect.stringContaining(`${root}/a`),
    });
  });

  test('lists one level in order, with sizes', async () => {
    const { root, store } = open();
    await store.folders?.make(`${root}/b/c`);
    for (const name of ['z', 'b/c/d', 'b.x', 'B']) await store.put(`${root}/${name}`, bytesOf(name));
    expect(await store.list(root)).toMatchObject([
      { name: 'B', info: { kind: 'file', size: 1 } },
      { name: 'b', info: { kind: 'folder' } },
      { name: 'b.x', info: { kind: 'file', size: 3 } },
      { name: 'z', info: { kind: 'file', size: 1 } },
    ]);
    expect(await store.listNames(root)).toEqual(['B', 'b', 'b.x', 'z']);
    expect((await store.head(`${root}/b`)).kind).toBe('folder');
  });

  test('lets exactly one of several put-if-absent calls win', async () => {
    const { root, store } = open();
    const won = await Promise.all(['0', '1', '2', '3', '4'].map((n) => store.putIfAbsent(`${root}/a`, bytesOf(n))));
    expect(won.filter(Boolean)).toHaveLength(1);
    expect(await textAt(store, `${root}/a`)).toBe(String(won.indexOf(true)));
    expect(await store.listNames(root)).toEqual(['a']);
  });

  test('joins the parts of an upload, and keeps nothing of an aborted one', async () => {
    const { root, store } = open();
    const [kept, aborted] = [await store.startUpload(`${root}/kept`), await store.startUpload(`${root}/aborted`)];
    for (const part of ['ab', '', 'cde']) await Promise.all([kept.write(bytesOf(part)), aborted.write(bytesOf(part))]);
    await kept.complete();
    await aborted.abort();
    expect(await textAt(store, `${root}/kept`)).toBe('abcde');
    expect(await store.listNames(root)).toEqual(['kept']);
  });

  test('gives other contents of the same size another version', async () => {
    const { root, store } = open();
    advanceClock();
    await store.put(`${root}/a`, bytesOf('1'));
    const { version } = await store.head(`${root}/a`);
    expect(version).toBeTypeOf('string');
    expect((await store.list(root))[0].info.version).toBe(version);
    await store.put(`${root}/a`, bytesOf('2'));
    expect((await store.head(`${root}/a`)).version).not.toBe(version);
  });

  test('refuses every request outside the sandbox', async () => {
    const { root, store } = open();
    await store.put(`${root}/a`, bytesOf('a'));
    await runInSandbox({ roots: [`${root}/allowed`], hidden: `${root}/warehouse` }, async () => {
      for (const request of ['head', 'list', 'listNames', 'realPath', 'put', 'putIfAbsent', 'startUpload', 'delete'])
        await expect(store[request](`${root}/a`, bytesOf('b'))).rejects.toMatchObject({
          condition: 'PATH_NOT_ALLOWED',
        });
      await expect(textAt(store, `${root}/a`)).rejects.toMatchObject({ condition: 'PATH_NOT_ALLOWED' });
      expect(await store.head(`${root}/allowed`)).toBeUndefined();
    });
    expect(await textAt(store, `${root}/a`)).toBe('a');
  });
});

describe('local files', () => {
  test('have no version while a further change might not show in their times', async () => {
    const root = temporaryFolder();
    writeFileSync(`${root}/a`, 'a');
    expect((await localStore.head(`${root}/a`)).version).toBeUndefined();
  });

  test('give the same answers blocking, and tell nothing of links that are broken or leave the sandbox', async () => {
    const [root, outside] = [temporaryFolder(), temporaryFolder()];
    writeFileSync(`${root}/file`, 'abc');
    for (const [name, target] of Object.entries({ broken: `${root}/none`, in: `${root}/file`, out: outside }))
      symlinkSync(target, `${root}/${name}`);
    advanceClock();
    await runInSandbox({ roots: [root], hidden: outside }, async () => {
      const entries = await localStore.list(root);
      expect(entries.map(({ name, info, isLink }) => [name, info?.size, isLink])).toEqual([
        ['broken', undefined, true],
        ['file', 3, false],
        ['in', 3, true],
        ['out', undefined, true],
      ]);
      expect(localStore.blocking.list(root)).toEqual(entries);
      for (const reads of [localStore, localStore.blocking]) {
        expect(await reads.head(`${root}/in`)).toEqual(entries[1].info);
        expect(await reads.head(outside)).toBeUndefined();
        expect(await reads.realPath(`${root}/in`)).toBe(`${root}/file`);
        expect(await textAt(reads, `${root}/in`, 1)).toBe('bc');
      }
    });
  });

  test('are renamed all or not at all', async () => {
    const root = temporaryFolder();
    writeFileSync(`${root}/a`, 'a');
    const moves = ['a', 'none'].map((name) => [`${root}/${name}`, `${root}/moved-${name}`]);
    await expect(localStore.folders.rename([moves])).rejects.toMatchObject({ condition: 'TASK_WRITE_FAILED' });
    expect(readdirSync(root)).toEqual(['a']);
  });
});

test('the in-memory store answers out of order, and fails the requests that it is told to', async () => {
  const memory = new MemoryStore(7);
  const store = createStores({ mem: memory })('mem://b/');
  const order = [];
  await Promise.all([...'abcdefgh'].map((name) => store.head(`mem://b/${name}`).then(() => order.push(name))));
  expect(order.join('')).not.toBe('abcdefgh');
  expect([memory.requests.length, memory.peakConcurrency]).toEqual([8, 8]);
  memory.intercept = ({ path }) => path.slice('mem://b/'.length);
  for (const fault of ['before', 'after'])
    await expect(store.put(`mem://b/${fault}`, bytesOf(''))).rejects.toMatchObject({ condition: 'TASK_WRITE_FAILED' });
  expect([...memory.objects.keys()]).toEqual(['mem://b/after']);
});

test('a path chooses its store by its scheme', () => {
  const stores = createStores({ mem: new MemoryStore() });
  expect(stores(resolvePath('file:/tmp/a', stores))).toBe(localStore);
  expect(resolvePath('mem://bucket/a//b/../c/', stores)).toBe('mem://bucket/a/c');
  for (const path of ['s3://bucket/a', 's3:/a']) expect(() => resolvePath(path, stores)).toThrow('s3: paths');
});
