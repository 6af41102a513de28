import { readdirSync, statSync } from 'node:fs';
import type { IToken } from 'chevrotain';
import type { Client } from '../api/client.js';
import { leafFrame } from '../api/frames/frame.js';
import { quoteName, sameName } from '../core/names.js';
import { functionNames } from '../functions/registry.js';
import { valuesOfRows } from '../output/cells.js';
import { ANY_FORMAT, nameOf } from '../parser/ast.js';
import { KEYWORDS } from '../parser/keywords.js';
import { tokenize, wordOf } from '../parser/lexer.js';
import { unquoteName, unquoteString } from '../parser/literals.js';
import { wholeText } from '../parser/parse.js';
import { splitStatements } from '../parser/split.js';
import { Token } from '../parser/tokens.js';
import { jobOfText } from '../session/backend.js';
import { NO_RESULT } from '../session/commands/text-table.js';
import type { Request } from '../session/statement-context.js';
import { resuming } from '../session/suspension.js';
import { COMMAND_NAMES } from './commands.js';
import { isOpenQuote } from './input.js';
import { SHELL_FORMATS } from './presenter.js';

/** What could replace the text from `start` to the cursor. */
export type Completion = Readonly<{ start: number; choices: readonly string[] }>;

const BEFORE_TABLE = ['FROM', 'JOIN', 'INTO', 'UPDATE', 'TABLE', 'USING', 'DESCRIBE', 'VIEW'];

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

/** The tables that the tokens name, each with the names that it goes by. */
function tablesIn(tokens: readonly IToken[]): Readonly<{ parts: string[]; names: string[] }>[] {
  let isInList = false;
  return tokens.flatMap((token, index) => {
    const word = wordOf(token);
    if (word !== ',')
      isInList = word === 'FROM' || (isInList && !['WHERE', 'GROUP', 'ORDER', 'SELECT', '('].includes(word));
    if (!BEFORE_TABLE.includes(word) && !(word === ',' && isInList)) return [];
    let at = index + 1;
    if (!tokens[at]) return [];
    const parts =
      tokens[at].tokenType === Token.String
        ? [ANY_FORMAT, unquoteString(tokens[at].image)]
        : [unquoteName(tokens[at].image)];
    for (; wordOf(tokens[at + 1]) === '.' && tokens[at + 2]; at += 2) parts.push(unquoteName(tokens[at + 2].image));
    const alias = tokens[at + (wordOf(tokens[at + 1]) === 'AS' ? 2 : 1)];
    return [{ parts, names: [parts[parts.length - 1], unquoteName(alias?.image ?? '')] }];
  });
}

async function tableNames(client: Client, signal: AbortSignal, within?: string): Promise<string[]> {
  const show = jobOfText(wholeText(`SHOW TABLES${within === undefined ? '' : ` IN ${quoteName(within)}`}`));
  const table = await client.backend.execute(show, () => {}, { signal }).catch(() => NO_RESULT);
  return valuesOfRows(table, 0, Number.POSITIVE_INFINITY).flatMap(([, name, isTemporary]) =>
    within !== undefined && isTemporary ? [] : [name as string],
  );
}

async function columnNames(parts: readonly string[], client: Client, signal: AbortSignal): Promise<string[]> {
  const find = (request: Request): Promise<string[]> =>
    resuming(() => leafFrame({ kind: 'Table', name: nameOf(...parts) }, request).columns.map(({ name }) => name));
  // A name that is half typed, or that of a CTE, simply has no columns.
  return client.backend.perform(find, () => {}, { signal }).catch(() => []);
}

function spelt(name: string): string {
  return /^[\p{L}_][\p{L}\d_]*$/u.test(name) ? name : quoteName(name);
}

export async function complete(text: string, cursor: number, client: Client, signal: AbortSignal): Promise<Completion> {
  const before = text.slice(0, cursor);
  const command = /^\s*(\.\w*)(?:\s+(.*))?$/.exec(before);
  const tokens = tokenize(wholeText(before));
  const quote = tokens.find(isOpenQuote);
  const pathStart = quote
    ? quote.startOffset + 1
    : /^\.(?:read|export)$/.test(command?.[1] ?? '') && command?.[2] !== undefined
      ? cursor - command[2].length
      : undefined;
  if (pathStart !== undefined) {
    const { start, choices } = pathChoices(before.slice(pathStart));
    return { start: cursor + start, choices };
  }
  const prefix =
    command && command[2] === undefined ? command[1] : (/[\p{L}\d_]*$/u.exec(before.slice(-256))?.[0] ?? '');
  const start = cursor - prefix.length;
  const matching = (...lists: (readonly string[])[]): Completion => {
    const found = lists.flat().filter((name) => name.replace('`', '').toLowerCase().startsWith(prefix.toLowerCase()));
    return {
      start,
      choices: [...new Map(found.toReversed().map((name) => [name.toLowerCase(), name])).values()].toSorted(
        (left, right) => found.indexOf(left) - found.indexOf(right),
      ),
    };
  };
  const tableChoices = async (within?: string): Promise<string[]> =>
    (await tableNames(client, signal, within)).map(spelt);
  const functions = functionNames().filter((name) => /^\w+$/.test(name));
  if (command) {
    const lists = { '.help': functions, '.format': SHELL_FORMATS, '.chart': ['bar', 'line'], '.timer': ['on', 'off'] };
    return matching(
      command[2] === undefined ? COMMAND_NAMES : (lists[command[1] as keyof typeof lists] ?? (await tableChoices())),
    );
  }
  const earlier = tokens.filter((token) => token.startOffset < start);
  const qualifier = wordOf(earlier.at(-1)) === '.' ? unquoteName(earlier.at(-2)?.image ?? '') : undefined;
  if (BEFORE_TABLE.includes(wordOf(earlier.at(qualifier === undefined ? -1 : -3))))
    return matching(await tableChoices(qualifier?.toLowerCase()));
  const statement = splitStatements(wholeText(text)).findLast((span) => span.start <= cursor) ?? wholeText('');
  const tables = tablesIn(tokenize(statement)).filter(
    ({ names }) => qualifier === undefined || names.some((name) => sameName(name, qualifier)),
  );
  const columns = (await Promise.all(tables.map(({ parts }) => columnNames(parts, client, signal)))).flat().map(spelt);
  if (qualifier !== undefined || prefix === '') return matching(columns);
  const keywords = KEYWORDS.map((word) => (prefix === prefix.toLowerCase() ? word.toLowerCase() : word));
  return earlier.length === 0 ? matching(keywords) : matching(columns, await tableChoices(), keywords, functions);
}

export function commonStart(choices: readonly string[]): string {
  const [first] = choices;
  let length = first.length;
  while (!choices.every((choice) => sameName(choice.slice(0, length), first.slice(0, length)))) length--;
  return first.slice(0, length);
}
