#!/usr/bin/env node
import { createHash } from 'node:crypto';
// Starts the command from V8's cache of its compiled code, which Node 20 does not keep by itself.
import {
  closeSync,
  fstatSync,
  fsyncSync,
  mkdirSync,
  openSync,
  readFileSync,
  renameSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { createRequire } from 'node:module';
import { homedir } from 'node:os';
import { dirname, join } from 'node:path';
import { Script } from 'node:vm';

/** Set by the build. V8 itself checks no more of the source than its length. */
declare const TSQL_COMMAND_DIGEST: string;

const CHECKSUM_DIGITS = 40;

/** One file for each Node, which a new release of tsql replaces. */
function cachePath(): string {
  const folder = process.env.XDG_CACHE_HOME || process.env.LOCALAPPDATA || join(homedir(), '.cache');
  return join(folder, 'tsql', `code-${process.version}-${process.arch}`);
}

/** What follows the code in the file. V8 runs damaged code unchecked, and the process crashes. */
function trailerOf(code: Buffer): Buffer {
  return Buffer.from(TSQL_COMMAND_DIGEST + createHash('sha1').update(code).digest('hex'));
}

function readCache(): Buffer | undefined {
  const file = openSync(cachePath(), 'r');
  try {
    // This is code, so under sudo another user's file must not run.
    if (process.geteuid && fstatSync(file).uid !== process.geteuid()) return undefined;
    const bytes = readFileSync(file);
    const code = bytes.subarray(0, -(TSQL_COMMAND_DIGEST.length + CHECKSUM_DIGITS));
    return bytes.subarray(code.length).equals(trailerOf(code)) ? code : undefined;
  } finally {
    closeSync(file);
  }
}

function writeCache(script: Script): void {
  const [path, partial] = [cachePath(), `${cachePath()}.${process.pid}`];
  mkdirSync(dirname(path), { recursive: true, mode: 0o700 });
  // A killed run may have left it, and in a container every run has the same process id.
  rmSync(partial, { force: true });
  const file = openSync(partial, 'wx', 0o600);
  try {
    const code = script.createCachedData();
    writeFileSync(file, Buffer.concat([code, trailerOf(code)]));
    fsyncSync(file);
    renameSync(partial, path);
  } finally {
    closeSync(file);
    rmSync(partial, { force: true });
  }
}

/** The cache only saves time, so a missing one or a read-only home is no fault. */
function ifPossible<T>(action: () => T): T | undefined {
  try {
    return process.env.NODE_DISABLE_COMPILE_CACHE ? undefined : action();
  } catch {
    return undefined;
  }
}

const command = new URL('./tsql-command.js', import.meta.url);
const require = createRequire(command);

/** These are slow to load, and most scripts never use them. */
function requireLazily(name: string): unknown {
  if (name !== 'node:crypto' && name !== 'node:child_process') return require(name);
  return new Proxy({}, { get: (_, member) => require(name)[member] });
}

/** ink draws nothing where it finds a CI variable, and React is slow unless it is told that this is production. */
async function importScreen(): Promise<unknown> {
  const { env } = process;
  process.env = { ...env, CI: 'false', CONTINUOUS_INTEGRATION: 'false', DEV: 'false', NODE_ENV: 'production' };
  try {
    return await import(new URL('./tsql-screen.js', import.meta.url).href);
  } finally {
    process.env = env;
  }
}

const cachedData = ifPossible(readCache);
const script = new Script(readFileSync(command, 'utf8'), { filename: command.href, cachedData });
// At the end, so that the functions which were compiled on their first call are in it.
if (!cachedData || script.cachedDataRejected) process.once('exit', () => ifPossible(() => writeCache(script)));
script.runInThisContext()(requireLazily, command.href, importScreen);
