// What tsql stores, and what others stored, keeps its meaning through reading and rewriting.
import { appendFileSync, cpSync, readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { describe, expect, test } from 'vitest';
import { testEngine } from './support/engines.js';

const fixture = (name) => fileURLToPath(new URL(`fixtures/tables/${name}`, import.meta.url));
const logFile = (engine, version, suffix = 'json') =>
  join(engine.warehouse, 't', '_delta_log', `${String(version).padStart(20, '0')}.${suffix}`);
const checkpointOf = (engine, version) => `parquet.\`${logFile(engine, version, 'checkpoint.parquet')}\``;

/** An engine whose table `t` is a copy of a fixture. */
function engineWith(name) {
  const engine = testEngine();
  cpSync(fixture(name), join(engine.warehouse, 't'), { recursive: true });
  return engine;
}

async function run(engine, ...statements) {
  for (const sql of statements) await engine.query(sql);
}

/** Leaves only the checkpoints to say what the commits said. */
function removeCommits(engine) {
  const log = join(engine.warehouse, 't', '_delta_log');
  for (const name of readdirSync(log)) if (name.endsWith('.json')) rmSync(join(log, name));
}

describe('checkpoints', () => {
  test('keep every digit of a 64-bit number, and the fields that tsql has no use for', async () => {
    const engine = engineWith('txn');
    const lines = [
      '{"txn":{"appId":"low","version":-9223372036854775808,"lastUpdated":9007199254740993}}',
      '{"domainMetadata":{"domain":"kept","configuration":"{\\"n\\":9007199254740993}","removed":false}}',
      '{"domainMetadata":{"domain":"gone","configuration":"{}","removed":true}}',
      '{"add":{"path":"x","size":1,"partitionValues":{},"modificationTime":9007199254740995,"dataChange":true,"baseRowId":9007199254740997,"tags":{"n":9007199254740999},"stats":"{\\"maxValues\\":{\\"id\\":9007199254740993}}"}}',
    ];
    appendFileSync(logFile(engine, 1), `${lines.join('\n')}\n`);
    await run(engine, 'INSERT INTO t VALUES (2)');
    removeCommits(engine);
    await run(engine, 'INSERT INTO t VALUES (3)', 'INSERT INTO t VALUES (4)');
    const select = (columns, condition) =>
      engine.arrays(`SELECT concat_ws(' ', ${columns}) FROM ${checkpointOf(engine, 4)} WHERE ${condition} ORDER BY 1`);
    expect(await select('txn.*', 'txn IS NOT NULL')).toEqual([
      ['job 1700000000000000001 1798104839325'],
      ['low -9223372036854775808 9007199254740993'],
    ]);
    expect(await select('domainMetadata.*', 'domainMetadata IS NOT NULL')).toEqual([
      ['kept {"n":9007199254740993} false'],
    ]);
    expect(await select("add.modificationTime, add.baseRowId, add.tags['n'], add.stats", "add.path = 'x'")).toEqual([
      ['9007199254740995 9007199254740997 9007199254740999 {"maxValues":{"id":9007199254740993}}'],
    ]);
  });
});

describe('old dates', () => {
  test("Spark's legacy timestamps are read as the instants that it wrote, in each writer's zone", async () => {
    // Spark 4.1 wrote a file in each of six zones, with every timestamp beside its `unix_micros`.
    const files = `parquet.\`${fixture('legacy_zones')}\``;
    expect(await testEngine().arrays(`SELECT count(*), count_if(unix_micros(t) = micros) FROM ${files}`)).toEqual([
      [54, 54],
    ]);
  });
});
