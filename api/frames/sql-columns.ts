/**
 * `expr()` belongs to no engine, yet double quotes and `${variable}` mean what an engine's settings say. Text that
 * holds either gets a stand-in node, and is parsed again when the Column is used in a DataFrame.
 */

import { type Span, textOf } from '../../core/errors.js';
import { call, type Expression, type SelectItem } from '../../parser/ast.js';
import { mapExpression, nodesOf } from '../../parser/expression-tree.js';
import { parseSelectItem, wholeText } from '../../parser/parse.js';
import { programText, type SettingTexts } from '../../session/sql-text.js';

const DEPENDS_ON_SETTINGS = /"|\$\{/;

/** The texts that are yet to be parsed under a session's settings. A stand-in has one of them as its span. */
const pendingTexts = new WeakSet<Span>();

function isPending({ span }: Expression): boolean {
  return span !== undefined && pendingTexts.has(span);
}

/**
 * The text parsed under the default settings. If that fails, a call serves, since every method of a Column accepts
 * one.
 */
function standIn(sql: string): SelectItem {
  try {
    return parseSelectItem(sql);
  } catch {
    return { expression: call(sql, []) };
  }
}

export function itemOfText(sql: string): SelectItem {
  if (!DEPENDS_ON_SETTINGS.test(sql)) return parseSelectItem(sql);
  const [item, span] = [standIn(sql), wholeText(sql)];
  pendingTexts.add(span);
  return { ...item, expression: { ...item.expression, span } };
}

/** The item with each pending text parsed under these settings. */
export function withTextsParsed<Item extends SelectItem>(item: Item, config: SettingTexts): Item {
  const withChildrenParsed = (node: Expression): Expression => mapExpression(node, (child) => parsed(child).expression);
  const parsed = (node: Expression): SelectItem => {
    if (!isPending(node)) return { expression: withChildrenParsed(node) };
    const own = parseSelectItem(programText(textOf(node.span), config));
    // The method `over` adds its window to the stand-in itself.
    return node.kind === 'Call' && node.over && own.expression.kind === 'Call' && !own.expression.over
      ? { ...own, expression: withChildrenParsed({ ...own.expression, over: node.over }) }
      : own;
  };
  if (!nodesOf([item.expression]).some(isPending)) return item;
  const whole = parsed(item.expression);
  return { ...whole, ...item, expression: whole.expression };
}
