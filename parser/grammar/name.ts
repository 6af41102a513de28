/** Identifiers, qualified names, aliases and the names of catalog objects. */

import type { ComputedName, ObjectName } from '../ast.js';
import { unquoteName } from '../literals.js';
import { Identifier, Token } from '../tokens.js';
import type { Rules } from './rules.js';
import type { SqlParser } from './sql-parser.js';

type Uses = Pick<Rules, 'expression' | 'string'>;
type Defines = Pick<
  Rules,
  | 'identifier'
  | 'qualifiedName'
  | 'identifierList'
  | 'formatName'
  | 'computedName'
  | 'objectName'
  | 'aliasName'
  | 'nameOrPath'
>;

export function defineNameRules($: SqlParser, rules: Uses): Defines {
  const identifier = $.RULE('identifier', (): string => {
    const token = $.CONSUME(Identifier);
    return $.ACTION(() => unquoteName(token.image));
  });

  const qualifiedName = $.RULE('qualifiedName', (): string[] => {
    const parts: string[] = [];
    $.AT_LEAST_ONE_SEP({ SEP: Token.Dot, DEF: () => parts.push($.SUBRULE(identifier)) });
    return parts;
  });

  const identifierList = $.RULE('identifierList', (): string[] =>
    $.inParentheses(() => $.listOf(() => $.SUBRULE(identifier))),
  );

  const formatName = $.RULE('formatName', (): string => {
    const parts = $.SUBRULE(qualifiedName);
    return $.ACTION(() => parts.join('.'));
  });

  const computedName = $.RULE('computedName', (): ComputedName => {
    const first = $.expect('IDENTIFIER');
    return {
      kind: 'ComputedName',
      text: $.inParentheses(() => $.SUBRULE(rules.expression)),
      span: $.spanFrom(first),
    };
  });

  const objectName = $.RULE('objectName', (): ObjectName => {
    const first = $.mark();
    return $.OR<ObjectName>({
      IGNORE_AMBIGUITIES: true,
      DEF: [
        { GATE: () => $.at(Identifier, Token.Open), ALT: () => $.SUBRULE(computedName) },
        { ALT: () => ({ kind: 'Name', parts: $.SUBRULE(qualifiedName), span: $.spanFrom(first) }) },
      ],
    });
  });

  const aliasName = $.RULE('aliasName', (): string => {
    $.accept('AS');
    return $.SUBRULE(identifier);
  });

  const nameOrPath = $.RULE('nameOrPath', (format: string): ObjectName => {
    const first = $.mark();
    return $.OR<ObjectName>([
      { ALT: () => ({ kind: 'Name', parts: [format, $.SUBRULE(rules.string)], span: $.spanFrom(first) }) },
      { ALT: () => $.SUBRULE(objectName) },
    ]);
  });

  return { identifier, qualifiedName, identifierList, formatName, computedName, objectName, aliasName, nameOrPath };
}
