/** Finds the triggers of `core/unfollowed-settings.ts` that a statement shows before it is analyzed. */

import type { IToken } from 'chevrotain';
import type { Source, Span } from '../../core/errors.js';
import { checkNotRefused, type Settings } from '../../core/settings.js';
import { tokenize, wordOf } from '../../parser/lexer.js';
import type { Statement } from '../../parser/statements.js';
import { Token } from '../../parser/tokens.js';

function* triggersOfToken(token: IToken): Generator<string> {
  const { tokenType, image } = token;
  if (tokenType === Token.String) {
    if (image.includes('\\')) yield 'backslash';
    if (image.slice(1, -1).includes(image[0].repeat(2))) yield 'doubled quote';
  } else if (tokenType === Token.Number) {
    if (/e/i.test(image)) yield 'exponent';
  } else if (tokenType === Token.QuotedName) {
    if (/[.*+?|^$\\()[\]{}]/.test(image)) yield 'quoted pattern';
  } else yield `word ${wordOf(token)}`;
}

type SyntaxNode = Readonly<{ kind?: string; span?: Span; text?: Span; left?: SyntaxNode; input?: SyntaxNode }>;

/** Of the joins in SQL text, only a comma has no span. */
function followsComma({ kind = '', span, left, input = left }: SyntaxNode): boolean {
  return ['Join', 'Pivot', 'Unpivot'].includes(kind) && span !== undefined && input?.kind === 'Join' && !input.span;
}

function nodesIn(root: SyntaxNode): Set<SyntaxNode> {
  const nodes = new Set([root]);
  for (const node of nodes) {
    if (node.kind === 'LocalRows' || node.kind === 'Literal') continue;
    for (const child of Object.values<unknown>(node)) if (typeof child === 'object' && child !== null) nodes.add(child);
  }
  return nodes;
}

/** A node's span may leave out its operands, so each text counts from its first node to its last. A DataFrame has many. */
function* triggersOfText(root: SyntaxNode): Generator<string> {
  const texts = new Map<Source, Span>();
  for (const node of nodesIn(root)) {
    if (followsComma(node)) yield 'join after comma';
    const span = node.kind === 'Sql' ? node.text : node.span;
    if (!span) continue;
    const { source, start, end } = texts.get(span.source) ?? span;
    texts.set(source, { source, start: Math.min(start, span.start), end: Math.max(end, span.end) });
  }
  for (const text of texts.values()) for (const token of tokenize(text)) yield* triggersOfToken(token);
}

function isAboutDatabases(statement: Statement): boolean {
  if (statement.kind === 'Show') return !statement.what.endsWith('functions');
  if (statement.kind === 'Describe') return statement.what === 'database';
  return ['CreateDatabase', 'DropDatabase', 'Use'].includes(statement.kind);
}

function* triggersOf(statement: Statement): Generator<string> {
  yield statement.kind;
  // Each statement and condition of a script is checked when it is reached, under the settings that hold then.
  if (statement.kind === 'Block') return;
  if (isAboutDatabases(statement)) yield 'catalog';
  if (statement.kind === 'CreateTable' && statement.format === undefined) yield 'table without USING';
  if (statement.kind === 'Save' && statement.mode === 'overwrite') yield 'overwrite';
  if (statement.kind === 'Insert') {
    if (statement.overwrite || statement.replaceWhere) yield 'overwrite';
    if (statement.columns) yield 'column list';
    if (statement.partition?.length) yield 'partition spec';
  }
  yield* triggersOfText(statement);
}

/** SET and RESET always run, since they are the way out of a refusal. */
export function checkStatementNotRefused(statement: Statement, settings: Settings): void {
  if (!['Set', 'SetTimeZone', 'Reset'].includes(statement.kind)) checkNotRefused(settings, () => triggersOf(statement));
}

/** For a query that is no statement of its own, such as a script's condition or a DataFrame's plan. */
export function checkQueryNotRefused(query: object, settings: Settings): void {
  checkNotRefused(settings, () => triggersOfText(query));
}
