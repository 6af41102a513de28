// Has a release write a warehouse, and lists its public API. What it makes is never edited or made again.
// Usage: node test/release/record.js DIST FIXTURE, where DIST is the `dist` folder of the release's `npm run build`.
import { cpSync, mkdtempSync, readdirSync, readFileSync, realpathSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { flagsOf, membersOfTypes, shellCommandsIn, typeNamesIn } from './public-api.js';
import { typeInShell } from './shell.js';
import {
  answerTo,
  CONFIG,
  OTHER_QUESTIONS,
  questionsAbout,
  ROOT_PLACEHOLDER,
  SHELL_LINES,
  storingStatements,
} from './statements.js';

const [dist, fixture] = process.argv.slice(2).map((path) => resolve(path));
const tsql = await import(pathToFileURL(join(dist, 'index.js')));
const root = realpathSync(mkdtempSync(join(tmpdir(), 'tsql-release-')));
const [warehouse, history, cli] = [join(root, 'warehouse'), join(root, 'history'), join(dist, 'cli.js')];

async function withEngine(work) {
  const engine = tsql.createEngine({ warehouse, config: CONFIG });
  try {
    await work(engine);
  } finally {
    await engine.close();
  }
}

await withEngine(async (engine) => {
  for (const sql of storingStatements(root)) await engine.query(sql);
});
const answers = {};
await withEngine(async (engine) => {
  const names = [];
  for (const database of ['default', 'shop'])
    for (const { tableName } of (await engine.query(`SHOW TABLES IN ${database}`)).rows())
      names.push(`${database}.${tableName}`);
  for (const sql of [...names.flatMap(questionsAbout), ...OTHER_QUESTIONS]) answers[sql] = await answerTo(engine, sql);
});
const printed = await typeInShell(cli, { warehouse, history }, SHELL_LINES);

// Git does not keep empty folders.
const emptyFolders = [];
for (const name of readdirSync(root, { recursive: true }).sort()) {
  const path = join(root, name);
  if (statSync(path).isDirectory()) {
    if (readdirSync(path).length === 0) emptyFolders.push(name);
  } else if (name.endsWith('.json')) writeFileSync(path, readFileSync(path, 'utf8').replaceAll(root, ROOT_PLACEHOLDER));
}
cpSync(root, join(fixture, 'files'), { recursive: true, force: false, errorOnExist: true });
rmSync(root, { recursive: true });

const { types } = JSON.parse(readFileSync(join(dist, '../package.json'), 'utf8'));
const declarations = join(dist, '..', types);
const api = {
  exports: Object.keys(tsql),
  types: membersOfTypes(declarations, typeNamesIn(readFileSync(declarations, 'utf8'))),
  ...flagsOf(cli),
  shellCommands: shellCommandsIn(printed),
};
for (const [name, data] of Object.entries({ 'api.json': api, 'warehouse.json': { emptyFolders, answers } }))
  writeFileSync(join(fixture, name), `${JSON.stringify(data, null, 2)}\n`);
