import { readdirSync, statSync } from 'node:fs';
import {
  type Client,
  functionChoices,
  sameName,
  sqlChoices,
  startOfOpenQuote,
  tableChoices,
} from '../api/frontend/index.js';
import { COMMAND_NAMES } from './commands.js';
import { SHELL_FORMATS } from './presenter.js';

/** What could replace the text from `start` to the cursor. */
export type Completion = Readonly<{ start: number; choices: readonly string[] }>;

function pathChoices(typed: string): Completion {
  const folder = typed.slice(0, typed.lastIndexOf('/') + 1);
  const prefix = typed.slice(folder.length);
  try {
    const names = readdirSync(folder || '.').filter(
      (name) => name.startsWith(prefix) && (prefix !== '' || !name.startsWith('.')),
    );
    return {
      start: -prefix.length,
      choices: names
        .sort()
        .map((name) => (statSync(folder + name, { throwIfNoEntry: false })?.isDirectory() ? `${name}/` : name)),
    };
  } catch {
    return { start: 0, choices: [] };
  }
}

/** The names that begin with `prefix` in any case, each once. */
function startingWith(prefix: string, names: readonly string[]): string[] {
  const found = new Map<string, string>();
  for (const name of names)
    if (name.replace('`', '').toLowerCase().startsWith(prefix.toLowerCase()) && !found.has(name.toLowerCase()))
      found.set(name.toLowerCase(), name);
  return [...found.values()];
}

function argumentChoices(command: string, client: Client, signal: AbortSignal): readonly string[] | Promise<string[]> {
  if (command === '.help') return functionChoices();
  if (command === '.format') return SHELL_FORMATS;
  if (command === '.chart') return ['bar', 'line'];
  return command === '.timer' ? ['on', 'off'] : tableChoices(client, signal);
}

export async function complete(text: string, cursor: number, client: Client, signal: AbortSignal): Promise<Completion> {
  const before = text.slice(0, cursor);
  const [, command, argument]: readonly (string | undefined)[] = /^\s*(\.\w*)(?:\s+(.*))?$/.exec(before) ?? [];
  const takesPath = argument !== undefined && (command === '.read' || command === '.export');
  const pathStart = startOfOpenQuote(before) ?? (takesPath ? cursor - argument.length : undefined);
  if (pathStart !== undefined) {
    const { start, choices } = pathChoices(before.slice(pathStart));
    return { start: cursor + start, choices };
  }
  if (command !== undefined && argument === undefined)
    return { start: cursor - command.length, choices: startingWith(command, COMMAND_NAMES) };
  const word = /[\p{L}\d_]*$/u.exec(before.slice(-256))?.[0] ?? '';
  const start = cursor - word.length;
  const names = await (command === undefined
    ? sqlChoices(text, start, cursor, client, signal)
    : argumentChoices(command, client, signal));
  return { start, choices: startingWith(word, names) };
}

export function commonStart(choices: readonly string[]): string {
  const [first] = choices;
  let length = first.length;
  while (!choices.every((choice) => sameName(choice.slice(0, length), first.slice(0, length)))) length--;
  return first.slice(0, length);
}
