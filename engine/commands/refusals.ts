/** Finds the triggers of `core/unfollowed-settings.ts` that a statement shows before it is analyzed. */

import type { IToken } from 'chevrotain';
import type { Span } from '../../core/errors.js';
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

/** The SQL text of a statement. A DataFrame's plan has many pieces of it, such as those of `expr` and `filter`. */
function* spansIn(statement: Statement): Generator<Span> {
  const nodes = new Set<object>([statement]);
  for (const node of nodes) {
    const { kind, span } = node as Readonly<{ kind?: string; span?: Span }>;
    if (span) yield span;
    else if (kind !== 'LocalRows' && kind !== 'Literal')
      for (const child of Object.values(node)) if (typeof child === 'object' && child !== null) nodes.add(child);
  }
}

function* triggersOf(statement: Statement): Generator<string> {
  yield statement.kind;
  // Each statement of a script is checked when it is reached, under the settings that hold then.
  if (statement.kind === 'Block') return;
  yield 'statement';
  if (statement.kind === 'CreateTable' && statement.format === undefined) yield 'table without USING';
  if (statement.kind === 'Save' && statement.mode === 'overwrite') yield 'overwrite';
  if (statement.kind === 'Insert') {
    if (statement.overwrite || statement.replaceWhere) yield 'overwrite';
    if (statement.columns) yield 'column list';
    if (statement.partition?.length) yield 'partition spec';
  }
  for (const span of spansIn(statement)) for (const token of tokenize(span)) yield* triggersOfToken(token);
}

/** SET and RESET always run, since they are the way out of a refusal. */
export function checkStatementNotRefused(statement: Statement, settings: Settings): void {
  if (!['Set', 'SetTimeZone', 'Reset'].includes(statement.kind)) checkNotRefused(settings, () => triggersOf(statement));
}
