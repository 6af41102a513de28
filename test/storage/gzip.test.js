import { gunzipSync, gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { openGzip } from '../../storage/formats/text/gzip.ts';
import { finishAtOnce } from '../../storage/io/fetch.ts';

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

function ours(bytes, blockSize = 100) {
  const [stream, blocks] = [openGzip(fileOf(bytes), 'f'), []];
  try {
    do {
      const block = Buffer.alloc(blockSize);
      blocks.push(block.subarray(0, finishAtOnce(stream.read(block, 0))));
    } while (blocks.at(-1).length === blockSize);
    return Buffer.concat(blocks).toString('latin1');
  } catch (error) {
    return /Cannot unpack f: (.*?)\./.exec(error.message)[1];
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

test("a file cut at any byte gives node:zlib's result or error", () => {
  for (let length = 1; length <= TWO_MEMBERS.length; length++) {
    const cut = TWO_MEMBERS.subarray(0, length);
    for (const blockSize of [100, 70_000]) expect(ours(cut, blockSize), `${length} bytes`).toBe(nodes(cut));
  }
});

test("a file with any bit flipped gives node:zlib's result or error", () => {
  for (let bit = 0; bit < 8 * TWO_MEMBERS.length; bit++) {
    const damaged = Buffer.from(TWO_MEMBERS);
    damaged[bit >> 3] ^= 1 << (bit & 7);
    expect(ours(damaged), `bit ${bit}`).toBe(nodes(damaged));
  }
});

test.each([-1, 0, 1])('a member may end %i bytes from the end of an input block', (distance) => {
  const stored = (length) => gzipSync('x'.repeat(length), { level: 0 });
  const overhead = stored(65_000).length - 65_000;
  const first = stored(65_536 + distance - overhead);
  expect(first.length).toBe(65_536 + distance);
  for (const rest of [gzipSync('more'), Buffer.alloc(0), Buffer.alloc(9), Buffer.from('garbage')]) {
    const file = Buffer.concat([first, rest]);
    expect(ours(file, 4096)).toBe(nodes(file));
  }
});

test('matches reach back across blocks of any size', () => {
  const text = lines(3000).repeat(2);
  for (const blockSize of [1, 7, 32_768, 1 << 20]) expect(ours(gzipSync(text), blockSize)).toBe(text);
});

test('a large read goes on where a small one stopped', () => {
  const text = lines(5000);
  const [stream, first, rest] = [openGzip(fileOf(gzipSync(text)), 'f'), Buffer.alloc(3), Buffer.alloc(1 << 20)];
  finishAtOnce(stream.read(first, 0));
  expect(`${first}${rest.subarray(0, finishAtOnce(stream.read(rest, 0)))}`).toBe(text);
});

test('a small file with large contents is read whole', () => {
  expect(ours(gzipSync(Buffer.alloc(17 << 20), { level: 1 }), 1 << 20).length).toBe(17 << 20);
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
