/** Suggests the tables, columns, keywords and functions that may stand at the cursor. It reads tokens, since the SQL is unfinished. */

import type { IToken } from 'chevrotain';
import { quoteName, sameName } from '../../core/names.js';
import { functionNames } from '../../functions/registry.js';
import { valuesOfRows } from '../../output/cells.js';
import { ANY_FORMAT } from '../../parser/ast.js';
import { KEYWORDS } from '../../parser/keywords.js';
import { tokenize, wordOf } from '../../parser/lexer.js';
import { unquoteName, unquoteString } from '../../parser/literals.js';
import { wholeText } from '../../parser/parse.js';
import { splitStatements } from '../../parser/split.js';
import { Token } from '../../parser/tokens.js';
import { NO_RESULT } from '../../session/commands/text-table.js';
import type { Client } from '../client.js';
import { tablePlan } from '../frames/leaves.js';
import { isOpenQuote } from './typed-sql.js';

const BEFORE_TABLE = ['FROM', 'JOIN', 'INTO', 'UPDATE', 'TABLE', 'USING', 'DESCRIBE', 'VIEW'];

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
  const text = wholeText(`SHOW TABLES${within === undefined ? '' : ` IN ${quoteName(within)}`}`);
  const table = await client.backend.execute({ text }, () => {}, { signal }).catch(() => NO_RESULT);
  return valuesOfRows(table, 0, Number.POSITIVE_INFINITY).flatMap(([, name, isTemporary]) =>
    within !== undefined && isTemporary ? [] : [name as string],
  );
}

async function columnNames(parts: readonly string[], client: Client, signal: AbortSignal): Promise<string[]> {
  const { backend } = client;
  // A name that is half typed, or that of a CTE, simply has no columns.
  const columns = await backend.analyze(tablePlan(parts, backend), () => {}, { signal }).catch(() => []);
  return columns.map(({ name }) => name);
}

function quotedIfNeeded(name: string): string {
  return /^[\p{L}_][\p{L}\d_]*$/u.test(name) ? name : quoteName(name);
}

/** The tables and views of the current database, or of the one named, as SQL writes them. */
export async function tableChoices(client: Client, signal: AbortSignal, database?: string): Promise<string[]> {
  return (await tableNames(client, signal, database)).map(quotedIfNeeded);
}

export function functionChoices(): string[] {
  return functionNames().filter((name) => /^\w+$/.test(name));
}

/** Where the text of a quote that is still open begins. */
export function startOfOpenQuote(sql: string): number | undefined {
  const quote = tokenize(wholeText(sql)).find(isOpenQuote);
  return quote && quote.startOffset + 1;
}

/** What may stand in place of the word from `start` to `cursor`, the likeliest first. The caller filters by the word. */
export async function sqlChoices(
  text: string,
  start: number,
  cursor: number,
  client: Client,
  signal: AbortSignal,
): Promise<string[]> {
  const word = text.slice(start, cursor);
  const earlier = tokenize(wholeText(text.slice(0, cursor))).filter((token) => token.startOffset < start);
  const qualifier = wordOf(earlier.at(-1)) === '.' ? unquoteName(earlier.at(-2)?.image ?? '') : undefined;
  if (BEFORE_TABLE.includes(wordOf(earlier.at(qualifier === undefined ? -1 : -3))))
    return tableChoices(client, signal, qualifier?.toLowerCase());
  const statement = splitStatements(wholeText(text)).findLast((span) => span.start <= cursor) ?? wholeText('');
  const tables = tablesIn(tokenize(statement)).filter(
    ({ names }) => qualifier === undefined || names.some((name) => sameName(name, qualifier)),
  );
  const found = await Promise.all(tables.map(({ parts }) => columnNames(parts, client, signal)));
  const columns = found.flat().map(quotedIfNeeded);
  if (qualifier !== undefined || word === '') return columns;
  const keywords = KEYWORDS.map((keyword) => (word === word.toLowerCase() ? keyword.toLowerCase() : keyword));
  if (earlier.length === 0) return keywords;
  return [...columns, ...(await tableChoices(client, signal)), ...keywords, ...functionChoices()];
}
