/**
 * The parser's entry points. Text is tokenized, checked against the size and nesting limits, and parsed into the
 * unresolved plan of `ast.ts` and `statements.ts`. The grammar is built on first use, and then reused.
 */

import type { IToken } from 'chevrotain';
import type { DeclaredType } from '../core/declared-types.js';
import type { Span } from '../core/errors.js';
import { sqlError } from '../core/errors.js';
import { limitExceeded, MAX_STATEMENT_CHARACTERS } from '../core/limits.js';
import type { Settings } from '../core/settings.js';
import { BARE_TIMESTAMP } from '../core/timestamp-type.js';
import { type DataType, TIMESTAMP } from '../core/types.js';
import type { Expression, Relation, SelectItem } from './ast.js';
import { createGrammar, type Grammar } from './grammar/grammar.js';
import type { Rule, Rules } from './grammar/rules.js';
import { checkSyntaxDepth } from './grammar/sql-parser.js';
import type { StringParameters } from './identifier-clause.js';
import { expandIdentifiers } from './identifier-clause.js';
import { tokenize } from './lexer.js';
import type { Statement } from './statements.js';
import { Token } from './tokens.js';

let grammar: Grammar | undefined;

export function wholeText(text: string, file?: string): Span {
  return { source: { text, file }, start: 0, end: text.length };
}

/**
 * Marks the span's double-quoted text as names, if `spark.sql.ansi.doubleQuotedIdentifiers` and ANSI mode are both on.
 */
export function inDialect(span: Span, settings: Pick<Settings, 'ansi' | 'doubleQuotedIdentifiers'>): Span {
  return settings.ansi && settings.doubleQuotedIdentifiers
    ? { ...span, source: { ...span.source, doubleQuotedIdentifiers: true } }
    : span;
}

/**
 * Rejects parentheses that are nested too deeply. The grammar would too, but only after its gates had rescanned them at
 * every level.
 */
function checkParentheses(tokens: readonly IToken[]): void {
  let depth = 0;
  for (const { tokenType } of tokens) {
    depth += Number(tokenType === Token.Open) - Number(tokenType === Token.Close);
    checkSyntaxDepth(depth);
  }
}

function parseAs<T>(
  text: string | Span,
  ruleOf: (rules: Rules) => Rule<T>,
  parameters: StringParameters = () => undefined,
  timestampType = BARE_TIMESTAMP,
): T {
  const span = typeof text === 'string' ? wholeText(text) : text;
  grammar ??= createGrammar();
  if (span.end - span.start > MAX_STATEMENT_CHARACTERS)
    throw limitExceeded('STATEMENT_SIZE', 'The statement has more than # characters.', MAX_STATEMENT_CHARACTERS);
  const tokens = tokenize(span);
  checkParentheses(tokens);
  if (tokens.every((token) => token.tokenType === Token.Semicolon))
    throw sqlError('PARSE_EMPTY_STATEMENT', 'There is nothing to read.', span);
  for (const [position, marker] of tokens.filter((token) => token.tokenType === Token.Question).entries())
    marker.payload = position;
  const expanded = expandIdentifiers(tokens, span.source, parameters);
  return grammar.parser.parse(ruleOf(grammar.rules), expanded, span.source, timestampType);
}

/** `timestampType` is what TIMESTAMP means. Pass the session's if the statement will be run. */
export function parseStatement(span: Span, parameters?: StringParameters, timestampType?: DataType): Statement {
  return parseAs(span, (rules) => rules.wholeStatement, parameters, timestampType);
}

export function parseExpression(text: string | Span): Expression {
  return parseAs(text, (rules) => rules.wholeExpression);
}

/** An expression with its alias, if it has one. */
export function parseSelectItem(text: string | Span): SelectItem {
  return parseAs(text, (rules) => rules.wholeItem);
}

/** Reads `a INT, b STRING` as a struct, and `ARRAY<INT>` as itself. */
export function parseSchema(text: string | Span, timestampType?: DataType): DataType {
  return parseDeclaredSchema(text, timestampType).type;
}

/**
 * As `parseSchema`, but keeps lengths, NOT NULL and comments. By default TIMESTAMP has a time zone, as in stored
 * schemas.
 */
export function parseDeclaredSchema(text: string | Span, timestampType = TIMESTAMP): DeclaredType {
  return parseAs(text, (rules) => rules.wholeSchema, undefined, timestampType);
}

export function parseQuery(text: string | Span): Relation {
  return parseAs(text, (rules) => rules.wholeQuery);
}

/**
 * Whether a parameter marker such as `:name` starts here. A colon directly after a name belongs to a struct field, as
 * in `a:INT`.
 */
export function isNamedMarkerAt(tokens: readonly IToken[], index: number, { source }: Span): boolean {
  const { tokenType, startOffset } = tokens[index];
  return (
    tokenType === Token.Colon &&
    tokens[index + 1]?.startOffset === startOffset + 1 &&
    !/[\w`]/.test(source.text[startOffset - 1] ?? '')
  );
}

/** Which kinds of parameter markers a statement has. */
export function markersIn(span: Span): Readonly<{ hasNamed: boolean; hasPositional: boolean }> {
  const tokens = tokenize(span);
  return {
    hasNamed: tokens.some((_, index) => isNamedMarkerAt(tokens, index, span)),
    hasPositional: tokens.some(({ tokenType }) => tokenType === Token.Question),
  };
}
