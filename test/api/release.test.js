// What a release stored still opens, and what it offered is still there. test/release/record.js made the fixture.
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { describe, expect, test } from 'vitest';
import * as tsql from '../../dist/index.js';
import { flagsOf, membersOfTypes, shellCommandsIn } from '../release/public-api.js';
import { typeInShell } from '../release/shell.js';
import { answerTo, ROOT_PLACEHOLDER } from '../release/statements.js';
import { CLI, temporaryFolder, testEngine } from '../support/engines.js';

const ROOT = fileURLToPath(new URL('../..', import.meta.url));
const FIXTURE = join(ROOT, 'test/fixtures/release-0.1.0');
const readJson = (...path) => JSON.parse(readFileSync(join(...path), 'utf8'));
const api = readJson(FIXTURE, 'api.json');
const { emptyFolders, answers } = readJson(FIXTURE, 'warehouse.json');

function copyOfFiles() {
  const root = temporaryFolder();
  cpSync(join(FIXTURE, 'files'), root, { recursive: true });
  for (const name of emptyFolders) mkdirSync(join(root, name), { recursive: true });
  for (const name of readdirSync(root, { recursive: true }).filter((each) => each.endsWith('.json'))) {
    const text = readFileSync(join(root, name), 'utf8');
    writeFileSync(join(root, name), text.replaceAll(ROOT_PLACEHOLDER, JSON.stringify(root).slice(1, -1)));
  }
  return { root, warehouse: join(root, 'warehouse'), history: join(root, 'history') };
}

function openWarehouse() {
  const { root, warehouse } = copyOfFiles();
  return { ...testEngine({ warehouse }), root };
}

const missing = (wanted, present) => wanted.filter((name) => !present.includes(name));

describe('the warehouse of 0.1.0', () => {
  test('gives the answers that it gave', async () => {
    const engine = openWarehouse();
    const found = {};
    for (const sql of Object.keys(answers)) found[sql] = await answerTo(engine, sql);
    expect(found).toEqual(answers);
  });

  test('keeps its comments and the history of its tables', async () => {
    const engine = openWarehouse();
    for (const [sql, comment] of [
      ['DESCRIBE DATABASE shop', 'Sales, in €'],
      ['DESCRIBE EXTENDED every_type', 'One of each'],
      ['DESCRIBE EXTENDED in_parquet', 'People'],
      ['DESCRIBE EXTENDED names', 'Of people'],
    ])
      expect((await engine.arrays(sql)).flat()).toContain(comment);
    const history = (await engine.query('DESCRIBE HISTORY versioned')).rows();
    expect(history.map(({ operation }) => operation).reverse()).toEqual([
      'CREATE TABLE AS SELECT',
      'WRITE',
      'UPDATE',
      'DELETE',
      'ADD COLUMNS',
      'MERGE',
      'OPTIMIZE',
    ]);
  });

  test('takes more rows in every table', async () => {
    const engine = openWarehouse();
    const people = ['located', 'in_parquet', 'in_csv', 'shop.in_json', 'outer_parquet', 'outer_csv', 'outer_json'];
    for (const name of [...people, 'every_type', 'shop.orders', 'mapped', 'versioned', 'append_only']) {
      const [schema, ...rows] = await answerTo(engine, `SELECT * FROM ${name}`);
      await engine.query(`INSERT INTO ${name} SELECT * FROM ${name}`);
      expect(await answerTo(engine, `SELECT * FROM ${name}`), name).toEqual([schema, ...[...rows, ...rows].sort()]);
    }
  });

  test('can be changed past its next checkpoint, and still has its old versions', async () => {
    const engine = openWarehouse();
    await engine.query('UPDATE versioned SET n = 0 WHERE id = 4');
    await engine.query('DELETE FROM versioned WHERE id < 3');
    await engine.query('UPDATE mapped SET `the id` = 5');
    expect(readdirSync(join(engine.warehouse, 'versioned/_delta_log')).join()).toContain('08.checkpoint');
    expect(await engine.arrays('FROM versioned ORDER BY id')).toEqual([
      [3, 30, 'old'],
      [4, 0, 'new'],
    ]);
    expect(await engine.arrays('FROM mapped')).toEqual([[5, { 'x y': 2 }, 'p']]);
    const old = 'SELECT * FROM versioned VERSION AS OF 1';
    expect(await answerTo(engine, old)).toEqual(answers[old]);
  });

  test('enforces its defaults and constraints', async () => {
    const engine = openWarehouse();
    await engine.query("INSERT INTO unfilled (id, code) VALUES (1, 'a')");
    expect(await engine.arrays('FROM unfilled')).toEqual([[1, 'a  ', 'none']]);
    for (const [sql, condition] of [
      ["INSERT INTO unfilled VALUES (2, 'a', 'too long')", /EXCEED_/],
      ["INSERT INTO shop.orders VALUES (3, 'long', '', NULL, NULL)", /EXCEED_/],
      ["INSERT INTO shop.orders VALUES (3, 'a', 'too long', NULL, NULL)", /EXCEED_/],
      ["INSERT INTO shop.orders VALUES (NULL, 'a', '', NULL, NULL)", /NOT_NULL/],
      ['DELETE FROM append_only', /APPEND_ONLY/],
    ])
      expect((await engine.failure(sql)).condition, sql).toMatch(condition);
  });

  test('loses the files of managed tables when they are dropped, and keeps the external ones', async () => {
    const engine = openWarehouse();
    const external = () => readdirSync(join(engine.root, 'external'), { recursive: true }).sort();
    const before = external();
    for (const name of ['located', 'outer_parquet', 'outer_csv', 'outer_json', 'versioned', 'in_csv'])
      await engine.query(`DROP TABLE ${name}`);
    await engine.query('DROP DATABASE shop CASCADE');
    expect(external()).toEqual(before);
    expect(['versioned', 'in_csv', 'shop.db'].filter((name) => existsSync(join(engine.warehouse, name)))).toEqual([]);
  });
});

describe('the public API of 0.1.0', () => {
  test('has all its types, with all their members', () => {
    // The declarations are made from this file, and `npm test` does not make them.
    const entry = join(ROOT, readJson(ROOT, 'package.json').types.replace('dist/types/', ''));
    const types = membersOfTypes(entry, Object.keys(api.types));
    expect(Object.keys(types)).toEqual(Object.keys(api.types));
    for (const [name, members] of Object.entries(api.types)) expect(missing(members, types[name]), name).toEqual([]);
  });

  test('has all its exports, and objects that have all their members', async () => {
    expect(missing(api.exports, Object.keys(tsql))).toEqual([]);
    const engine = testEngine();
    const [frame, result] = [engine.range(1), await engine.query('SELECT 1')];
    const objects = {
      Column: frame.col('id'),
      DataFrame: frame,
      'DataFrame.na': frame.na,
      DataFrameReader: engine.read,
      DataFrameWriter: frame.write,
      DataType: tsql.LongType(),
      Engine: engine,
      'Engine.udf': engine.udf,
      GroupedData: frame.groupBy('id'),
      Result: result,
      Schema: result.schema,
      SchemaField: result.schema.fields[0],
      StructField: frame.schema.fields[0],
      StructType: frame.schema,
      Window: tsql.Window,
      WindowSpec: tsql.Window.orderBy('id'),
      functions: tsql.functions,
    };
    const absent = Object.entries(objects).flatMap(([name, object]) =>
      api.types[name].filter((member) => object[member] === undefined).map((member) => `${name}.${member}`),
    );
    expect(absent).toEqual([]);
  });

  test('takes all its options', async () => {
    const unset = (name) => Object.fromEntries(api.types[name].map((option) => [option, undefined]));
    const engine = testEngine(unset('options of createEngine'));
    const result = await engine.query('SELECT 42 AS n', [], unset('options of query'));
    expect(result.rows(unset('RowOptions'))).toEqual([{ n: 42 }]);
    for (const name of api.types.FormatName) expect(result.format(name, unset('FormatOptions'))).toContain('42');
  });

  test('has all its flags and formats', () => {
    const { flags, formats } = flagsOf(CLI);
    expect([missing(api.flags, flags), missing(api.formats, formats)]).toEqual([[], []]);
  });
});

test('the shell has the commands of 0.1.0, and recalls and extends its history', async () => {
  const files = copyOfFiles();
  const before = readFileSync(files.history, 'utf8');
  const search = '\x12';
  const printed = await typeInShell(CLI, files, [`${search}Zo`, '.help']);
  expect(printed).toContain('Zoë 42');
  expect(missing(api.shellCommands, shellCommandsIn(printed))).toEqual([]);
  expect(readFileSync(files.history, 'utf8')).toBe(before + before);
});
