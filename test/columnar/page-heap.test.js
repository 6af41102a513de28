import fc from 'fast-check';
import { expect, onTestFinished, test, vi } from 'vitest';
import {
  Arena,
  closeLease,
  createBudget,
  openLease,
  reclaimMemory,
  usedBytes,
  WorkArena,
} from '../../columnar/memory.ts';
import * as pageHeap from '../../columnar/page-heap.ts';

const { MAX_RUN_PAGES, NO_LEASE, PAGE_BYTES, PageHeap } = pageHeap;

/** The first page from 1 on at which `pages` fit between the runs. */
function lowestGap(runs, pages) {
  const sorted = runs.toSorted((left, right) => left.first - right.first);
  return sorted.reduce((first, run) => (run.first - first >= pages ? first : run.first + run.pages), 1);
}

test('threads get the lowest run that is free, whichever of them freed it', () => {
  const host = PageHeap.create();
  const threads = [host, new PageHeap(host.tables, host.newHolder(1))];
  const step = fc.record({
    pages: fc.oneof(fc.integer({ min: 1, max: 4 }), fc.integer({ min: 1, max: 300 }), fc.constant(1500)),
    thread: fc.nat(1),
    lease: fc.nat(1),
    afterwards: fc.constantFrom('keep', 'keep', 'free', 'free', 'close'),
  });
  fc.assert(
    fc.property(fc.array(step, { maxLength: 40, size: 'max' }), (steps) => {
      const leases = [host.openLease(), host.openLease()];
      let live = [];
      const close = (lease) => {
        const uncounted = [0, 0];
        for (const run of live) if (run.lease === lease) uncounted[run.thread] += run.pages;
        host.closeLease(leases[lease], (account, pages) => {
          uncounted[account] -= pages;
        });
        expect(uncounted).toEqual([0, 0]);
        live = live.filter((run) => run.lease !== lease);
        leases[lease] = host.openLease();
      };
      for (const { pages, thread, lease, afterwards } of steps) {
        const bytes = threads[thread].allocate(pages, leases[lease]);
        const first = threads[thread].pageOf(bytes);
        expect([first, bytes.length]).toEqual([lowestGap(live, pages), pages * PAGE_BYTES]);
        live.push({ first, pages, thread, lease });
        if (afterwards === 'close') close(lease);
        if (afterwards !== 'free') continue;
        const [freed] = live.splice(pages % live.length, 1);
        threads[freed.thread].free(freed.first, freed.pages);
      }
      close(0);
      close(1);
    }),
    { seed: 2011, numRuns: 100 },
  );
  expect(host.allocate(MAX_RUN_PAGES, NO_LEASE).buffer).toBe(host.tables.segments[0]);
  expect(host.allocate(1, NO_LEASE).buffer).toBe(host.tables.segments[1]);
});

test('a budget counts pages, refuses more than its limit, and gets them all back', () => {
  const budget = createBudget(4 * PAGE_BYTES);
  const lease = openLease(budget);
  const arena = new Arena(lease);
  arena.allocate(Float64Array, (3 * PAGE_BYTES) / 8);
  arena.allocate(Int32Array, 10);
  arena.allocate(Int32Array, 10);
  expect(usedBytes(budget)).toBe(4 * PAGE_BYTES);
  expect(() => arena.allocate(Uint8Array, PAGE_BYTES)).toThrow(/UNABLE_TO_ACQUIRE_MEMORY.*memoryLimit/);
  closeLease(lease);
  expect(usedBytes(budget)).toBe(0);
});

test('a segment that cannot grow leaves nothing held, and one that another thread grew first is used', () => {
  const heap = PageHeap.create();
  const [segment] = heap.tables.segments;
  const grow = segment.grow.bind(segment);
  segment.grow = () => grow(Number.MAX_SAFE_INTEGER);
  expect(heap.allocate(2, NO_LEASE)).toBeUndefined();
  segment.grow = (bytes) => [bytes + PAGE_BYTES, bytes].forEach(grow);
  expect(heap.pageOf(heap.allocate(2, NO_LEASE))).toBe(1);
});

/** Lets one thread play a host and a worker, and calls a hook before each of the worker's writes to shared memory. */
function simulatedThreads() {
  onTestFinished(() => vi.restoreAllMocks());
  const host = PageHeap.create();
  let [current, beforeWrite] = [host, undefined];
  vi.spyOn(pageHeap, 'processHeap').mockImplementation(() => current);
  const interrupt = () => {
    if (current === host) return;
    const worker = current;
    current = host;
    beforeWrite();
    current = worker;
  };
  const atomics = Object.getOwnPropertyDescriptors(Atomics);
  onTestFinished(() => Object.defineProperties(Atomics, atomics));
  for (const name of ['add', 'sub', 'store', 'compareExchange']) {
    Atomics[name] = (...args) => {
      interrupt();
      return atomics[name].value(...args);
    };
  }
  const watched = (table) =>
    new Proxy(table, {
      set(target, index, value) {
        interrupt();
        return Reflect.set(target, index, value);
      },
    });
  const tables = { ...host.tables, leases: watched(host.tables.leases), accounts: watched(host.tables.accounts) };
  const asWorker = (holder, hook, work) => {
    [current, beforeWrite] = [new PageHeap(tables, holder), hook];
    try {
      work();
    } finally {
      current = host;
    }
  };
  return { host, asWorker };
}

test('a worker may die before any write, and race another thread at any earlier one', () => {
  const { host, asWorker } = simulatedThreads();
  const death = new Error('terminated');
  const lowPages = host.tables.holders.subarray(1, 64);
  const heldPages = () => lowPages.filter((holder) => holder !== 0).length;
  const take = (arena, pages) => arena.allocate(Uint8Array, pages * PAGE_BYTES);
  const pagesOf = (array) => Array.from({ length: array.length / PAGE_BYTES }, (_, at) => host.pageOf(array) + at);
  const budget = createBudget(32 * PAGE_BYTES, 1);

  /** Returns whether the worker lived to the end. */
  const run = (raceAt, dieAt) => {
    const [holder, output, rival] = [host.newHolder(1), openLease(budget), openLease(budget)];
    const kept = [];
    let writes = 0;
    const hook = () => {
      if (++writes === dieAt) throw death;
      if (writes !== raceAt) return;
      // Leaves a gap, so that the worker may claim a run's first page and then lose the next.
      const arena = new Arena(rival);
      const gap = take(arena, 1);
      kept.push(take(arena, 1));
      arena.free(gap);
    };
    try {
      asWorker(holder, hook, () => {
        const [stored, working] = [new Arena(output), new WorkArena(budget)];
        const replaced = take(stored, 2);
        take(working, 2);
        kept.push(take(stored, 3));
        stored.free(replaced);
        working.clear();
      });
    } catch (error) {
      if (error !== death) throw error;
    }
    reclaimMemory(budget, holder);
    const counted = usedBytes(budget) / PAGE_BYTES - heldPages();
    const pages = [...kept, take(new Arena(rival), 1), take(new Arena(rival), 3)].flatMap(pagesOf);
    closeLease(output);
    closeLease(rival);
    expect({ raceAt, dieAt, counted, pages: new Set(pages).size, held: heldPages(), used: usedBytes(budget) }).toEqual({
      raceAt,
      dieAt,
      counted: 0,
      pages: pages.length,
      held: 0,
      used: 0,
    });
    return writes < dieAt;
  };

  let dieAt = 1;
  for (let survives = false; !survives; dieAt++) {
    survives = true;
    for (let raceAt = 0; raceAt < dieAt; raceAt++) survives = run(raceAt, dieAt) && survives;
  }
  expect(dieAt).toBeGreaterThan(30);
});
