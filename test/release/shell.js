import { spawn } from 'node:child_process';
import { text } from 'node:stream/consumers';
import { stripVTControlCharacters } from 'node:util';

/** The shell starts only on a terminal, and a real one would need Python. */
const AS_TERMINAL = `
  Object.assign(process.stdin, { isTTY: true, setRawMode: () => process.stdin });
  Object.assign(process.stdout, { isTTY: true, columns: 200, rows: 50 });`;

/** Types the lines into the shell of the command `cli`, and gives what it printed. It also gets Ctrl-D at the end. */
export async function typeInShell(cli, { warehouse, history }, lines) {
  const hook = `data:text/javascript,${encodeURIComponent(AS_TERMINAL)}`;
  const child = spawn(process.execPath, ['--import', hook, cli, '--warehouse', warehouse], {
    env: { ...process.env, TSQL_HISTORY: history },
  });
  // Closing the input would cancel the statement that is running.
  child.stdin.write(`${lines.map((line) => `${line}\r`).join('')}\x04`);
  const printed = await Promise.all([child.stdout, child.stderr].map(text));
  child.stdin.destroy();
  return stripVTControlCharacters(printed.join(''));
}
