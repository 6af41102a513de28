// Makes DataFrames that have something kept beside their plans, and prints which of those things are still held: first
// while only copies of the plans are alive, and then when those have gone too.
import { setTimeout as sleep } from 'node:timers/promises';
import { createEngine, functions } from '../../dist/index.js';

const engine = createEngine({ threads: 1 });
const { backend } = engine.range(1).client;
const run = async (query) => (await backend.execute({ statement: { kind: 'Query', query } }, () => {})).chunks[0];
const watched = {};
let cacheKey;

async function copyOfPlan() {
  const body = (n) => n + 1;
  engine.register('v', [{ n: 1 }]);
  engine.register('unread', [{ n: 1 }]);
  const frame = engine.table('v').select(functions.udf(body, 'int')('n')).cache();
  Object.assign(watched, {
    function: new WeakRef(body),
    view: new WeakRef(backend.session.views.get('v')),
    unreadView: new WeakRef(backend.session.views.get('unread')),
  });
  cacheKey = backend.session.dataFrames.cacheKey(frame.plan().planId);
  engine.register('v', [{ n: 2 }]);
  engine.register('unread', [{ n: 2 }]);
  await frame.analyze();
  const copy = structuredClone(frame.plan());
  await run(copy);
  return copy;
}

async function held() {
  for (let round = 0; round < 5; round++) await sleep(10, globalThis.gc());
  const names = Object.keys(watched).filter((name) => watched[name].deref());
  return backend.session.runtime.cache.get(cacheKey) ? [...names, 'rows'] : names;
}

const copies = [];
await copyOfPlan().then((copy) => void copies.push(copy));
const whileAlive = await held();
copies.length = 0;
console.log(JSON.stringify([whileAlive, await held()]));
await engine.close();
