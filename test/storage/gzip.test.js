import { gunzipSync, gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { openGzip } from '../../storage/formats/text/gzip.ts';
import { finishAtOnce, runFetch, runFetchBlocking } from '../../storage/io/fetch.ts';

const lines = (count) => Array.from({ length: count }, (_, n) => `${n},${Math.sin(n)}\n`).join('');

function fileOf(bytes) {
  return {
    // biome-ignore lint/correctness/useYield: the bytes are at hand
    *read(target, position) {
      return position < bytes.length ? bytes.copy(target, 0, position) : 0;
    },
    close() {},
  };
}

/** A reader that waits, and asks for large blocks, gets node:zlib's stream. */
async function ours(bytes, blockSize = 100, run = runFetch) {
  const [stream, blocks] = [openGzip(fileOf(bytes), 'f'), []];
  try {
    do {
      const block = Buffer.alloc(blockSize);
      blocks.push(block.subarray(0, await run(stream.read(block, 0))));
    } while (blocks.at(-1).length === blockSize);
    return Buffer.concat(blocks).toString('latin1');
  } catch (error) {
    return /Cannot unpack f: (.*?)\./.exec(error.message)[1];
  } finally {
    stream.close();
  }
}

function nodes(bytes) {
  try {
    return gunzipSync(bytes).toString('latin1');
  } catch (error) {
    return error.message;
  }
}

const TWO_MEMBERS = Buffer.concat([gzipSync(lines(12)), gzipSync('end\n')]);

test("a file cut at any byte gives node:zlib's result or error", async () => {
  for (let length = 1; length <= TWO_MEMBERS.length; length++) {
    const cut = TWO_MEMBERS.subarray(0, length);
    for (const blockSize of [100, 70_000]) expect(await ours(cut, blockSize), `${length} bytes`).toBe(nodes(cut));
  }
});

test("a file with any bit flipped gives node:zlib's result or error", async () => {
  for (let bit = 0; bit < 8 * TWO_MEMBERS.length; bit++) {
    const damaged = Buffer.from(TWO_MEMBERS);
    damaged[bit >> 3] ^= 1 << (bit & 7);
    for (const blockSize of [100, 70_000]) expect(await ours(damaged, blockSize), `bit ${bit}`).toBe(nodes(damaged));
  }
});

test.each([-1, 0, 1])('a member may end %i bytes from the end of an input block', async (distance) => {
  const stored = (length) => gzipSync('x'.repeat(length), { level: 0 });
  const overhead = stored(65_000).length - 65_000;
  const first = stored(65_536 + distance - overhead);
  const whole = stored(65_536 - overhead);
  expect(first.length).toBe(65_536 + distance);
  for (const rest of [gzipSync('more'), Buffer.alloc(0), Buffer.alloc(9), Buffer.from('garbage')]) {
    const file = Buffer.concat([first, rest]);
    expect(await ours(file, 4096)).toBe(nodes(file));
    const longer = Buffer.concat([whole, whole, whole, file]);
    expect(await ours(longer, 70_000)).toBe(nodes(longer));
  }
});

test('matches reach back across blocks of any size', async () => {
  const text = lines(3000).repeat(2);
  for (const blockSize of [1, 7, 32_768, 1 << 20]) expect(await ours(gzipSync(text), blockSize)).toBe(text);
});

test('a large read goes on where a small one stopped', async () => {
  const text = lines(5000);
  const [stream, first, rest] = [openGzip(fileOf(gzipSync(text)), 'f'), Buffer.alloc(3), Buffer.alloc(1 << 20)];
  finishAtOnce(stream.read(first, 0));
  expect(`${first}${rest.subarray(0, await runFetch(stream.read(rest, 0)))}`).toBe(text);
});

test('a small file with large contents is read whole', async () => {
  expect((await ours(gzipSync(Buffer.alloc(17 << 20), { level: 1 }), 1 << 20)).length).toBe(17 << 20);
});

test('only as much is read as the caller asks for', () => {
  const file = fileOf(gzipSync(lines(50_000), { level: 1 }));
  let reads = 0;
  const counted = (target, position) => {
    reads++;
    return file.read(target, position);
  };
  expect(finishAtOnce(openGzip({ ...file, read: counted }, 'f').read(new Uint8Array(1000), 0))).toBe(1000);
  expect(reads).toBe(1);
});

test('a reader that cannot wait gets the same contents', async () => {
  const text = lines(20_000);
  expect(await ours(gzipSync(text), 70_000, runFetchBlocking)).toBe(text);
});

test('all that comes before the damage in a large file is read', async () => {
  const text = lines(60_000);
  const stream = openGzip(fileOf(Buffer.concat([gzipSync(text), Buffer.from('garbage')])), 'f');
  const blocks = [Buffer.alloc(70_000), Buffer.alloc(text.length - 70_000)];
  for (const block of blocks) await runFetch(stream.read(block, 0));
  expect(Buffer.concat(blocks).toString() === text).toBe(true);
  await expect(runFetch(stream.read(Buffer.alloc(1), 0))).rejects.toThrow('incorrect header check');
});
