import type { Span } from '../../core/errors.js';
import { portableTypeSql } from '../../core/timestamp-type.js';
import type { BoundParameters } from '../../parser/ast.js';
import { endOf, tokenize, wordOf } from '../../parser/lexer.js';
import { isNamedMarkerAt } from '../../parser/parse.js';
import type * as Connect from '../protocol/generated/messages.js';
import { sqlRelation, uniqueName, withReferences } from '../protocol/sql-relation.js';

/**
 * With Delta's parser, Spark binds no parameter inside `BEGIN … END`. So the values are bound in a query of one row, and
 * a block around the script copies each into a variable, whose name replaces the marker. Undefined if the text is not
 * a script, or uses no parameter.
 */
export function scriptWithParameters(text: Span, parameters: BoundParameters): Connect.Relation | undefined {
  const tokens = parameters.size > 0 ? tokenize(text) : [];
  if (wordOf(tokens[0]) !== 'BEGIN') return undefined;
  const keys: string[] = [];
  let [script, at] = ['', text.start];
  for (const [index, { startOffset }] of tokens.entries()) {
    const key = isNamedMarkerAt(tokens, index, text) ? tokens[index + 1].image : undefined;
    if (key === undefined || !parameters.has(key)) continue;
    if (!keys.includes(key)) keys.push(key);
    script += `${text.source.text.slice(at, startOffset)}tsql_parameter_${keys.indexOf(key)}`;
    at = endOf(tokens[index + 1]);
  }
  if (keys.length === 0) return undefined;
  script += text.source.text.slice(at, endOf(tokens.findLast(({ image }) => image !== ';') ?? tokens[0]));
  const [name, variables] = [uniqueName(), keys.map((_, index) => `tsql_parameter_${index}`)];
  const values = keys.flatMap((key) => parameters.get(key) ?? []);
  const declarations = values.map(({ type }, index) => `DECLARE ${variables[index]} ${portableTypeSql(type)};`);
  const row = sqlRelation(`SELECT ${variables.map((each) => `? AS ${each}`).join(', ')}`, new Map(values.entries()));
  const root = sqlRelation(
    `BEGIN ${declarations.join(' ')} SET (${variables.join(', ')}) = (SELECT * FROM ${name}); ${script}; END`,
  );
  return withReferences(root, [[name, row]]);
}
