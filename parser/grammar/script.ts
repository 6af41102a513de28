/** SQL scripting: blocks, branches, loops, labels and exception handlers. */

import { sqlError } from '../../core/errors.js';
import { quoteName, sameName } from '../../core/names.js';
import { call } from '../ast.js';
import type { Block, Branch, For, Jump, Loop, Statement } from '../statements.js';
import { Identifier, Keyword, Token } from '../tokens.js';
import type { Rules } from './rules.js';
import type { SqlParser } from './sql-parser.js';

const BODY_ENDERS = ['END', 'ELSE', 'ELSEIF', 'WHEN', 'UNTIL'];
const FORBIDDEN_LABELS = /^(?:builtin|session|sys.*)$/i;

/** Checks the order within a block: variables and conditions, then handlers, then other statements. */
function checkDeclarations(body: readonly Statement[], areAllowed: boolean): void {
  const phaseOf = ({ kind }: Statement): number =>
    kind === 'DeclareVariables' || kind === 'DeclareCondition' ? 0 : kind === 'Handler' ? 1 : 2;
  const misplaced = body.find(
    (statement, index) => phaseOf(statement) < (areAllowed ? phaseOf(body[Math.max(0, index - 1)]) : 2),
  );
  if (!misplaced) return;
  const variable = areAllowed
    ? 'INVALID_VARIABLE_DECLARATION.ONLY_AT_BEGINNING'
    : 'INVALID_VARIABLE_DECLARATION.NOT_ALLOWED_IN_SCOPE';
  const other =
    misplaced.kind === 'Handler'
      ? 'INVALID_HANDLER_DECLARATION.WRONG_PLACE_OF_DECLARATION'
      : 'INVALID_ERROR_CONDITION_DECLARATION.NOT_AT_START_OF_COMPOUND_STATEMENT';
  throw sqlError(
    misplaced.kind === 'DeclareVariables' ? variable : other,
    'DECLARE belongs at the start of a BEGIN … END block, with handlers last.',
    misplaced.span,
  );
}

type Uses = Pick<Rules, 'expression' | 'identifier' | 'qualifiedName' | 'query' | 'statement' | 'string'>;
type Defines = Pick<Rules, 'block'>;

export function defineScriptRules($: SqlParser, rules: Uses): Defines {
  const statementList = $.RULE('statementList', (takesDeclarations: boolean): Statement[] => {
    const body: Statement[] = [];
    $.MANY({
      GATE: () => !BODY_ENDERS.includes($.peekWord()) || $.peekWord(2) === ':',
      DEF: () => {
        body.push($.SUBRULE(scriptStatement));
        $.CONSUME(Token.Semicolon);
      },
    });
    $.ACTION(() => checkDeclarations(body, takesDeclarations));
    return body;
  });

  const scriptStatement = $.RULE('scriptStatement', (): Statement => {
    $.enter('script');
    const first = $.mark();
    const statement = $.OR<Statement>({
      IGNORE_AMBIGUITIES: true,
      DEF: [
        {
          GATE: () => $.at(Identifier, Token.Colon) && !$.at(Keyword.SELECT),
          ALT: () => $.SUBRULE(labelled),
        },
        { ALT: () => $.SUBRULE(compound) },
        { ALT: () => $.SUBRULE(ifStatement) },
        { ALT: () => $.SUBRULE(caseStatement) },
        { ALT: () => $.SUBRULE(jump) },
        { GATE: () => $.peekWord(3) === 'HANDLER', ALT: () => $.SUBRULE(declareHandler) },
        { GATE: () => $.peekWord(3) === 'CONDITION', ALT: () => $.SUBRULE(declareCondition) },
        { ALT: () => $.SUBRULE(rules.statement, { ARGS: [true] }) },
      ],
    });
    return $.leave('script', { ...statement, span: $.spanFrom(first) });
  });

  const labelled = $.RULE('labelled', (): Statement => {
    const first = $.mark();
    const label = $.SUBRULE(rules.identifier);
    const span = $.spanFrom(first);
    $.expect(':');
    $.ACTION(() => {
      if (FORBIDDEN_LABELS.test(label))
        throw sqlError('LABEL_OR_FOR_VARIABLE_NAME_FORBIDDEN', `${quoteName(label)} cannot be a label.`, span);
      if ($.labels.some(({ name }) => sameName(name, label)))
        throw sqlError('LABEL_OR_FOR_VARIABLE_ALREADY_EXISTS', `The label ${quoteName(label)} is in use.`, span);
      $.labels.push({ name: label, isLoop: !$.atWords('BEGIN') });
    });
    const statement = $.SUBRULE(compound);
    const endLabel = $.OPTION(() => $.SUBRULE1(rules.identifier));
    return $.ACTION(() => {
      $.labels.pop();
      if (endLabel !== undefined && !sameName(endLabel, label))
        throw sqlError('LABELS_MISMATCH', `${quoteName(label)} ends with the label ${quoteName(endLabel)}.`, span);
      return { ...statement, label };
    });
  });

  const block = $.RULE('block', (): Block => {
    $.expect('BEGIN');
    $.accept('NOT ATOMIC');
    const body = $.SUBRULE(statementList, { ARGS: [true] });
    $.expect('END');
    return { kind: 'Block', body };
  });

  /** The statements that may have a label. */
  const compound = $.RULE('compound', (): Block | Loop | For =>
    $.OR<Block | Loop | For>([
      { ALT: () => $.SUBRULE(block) },
      { ALT: () => $.SUBRULE(loop) },
      { ALT: () => $.SUBRULE(forLoop) },
    ]),
  );

  const loop = $.RULE(
    'loop',
    (): Loop =>
      $.choice<Loop>({
        WHILE: () => {
          const before = $.SUBRULE(rules.expression);
          $.expect('DO');
          const body = $.SUBRULE(statementList, { ARGS: [false] });
          $.expect('END WHILE');
          return { kind: 'Loop', before, body };
        },
        REPEAT: () => {
          const body = $.SUBRULE1(statementList, { ARGS: [false] });
          $.expect('UNTIL');
          const until = $.SUBRULE1(rules.expression);
          $.expect('END REPEAT');
          return { kind: 'Loop', until, body };
        },
        LOOP: () => {
          const body = $.SUBRULE2(statementList, { ARGS: [false] });
          $.expect('END LOOP');
          return { kind: 'Loop', body };
        },
      }),
  );

  const forLoop = $.RULE('forLoop', (): For => {
    $.expect('FOR');
    const variable = $.OPTION({
      GATE: () => $.at(Identifier, Keyword.AS),
      DEF: () => {
        const name = $.SUBRULE(rules.identifier);
        $.expect('AS');
        return name;
      },
    });
    const query = $.SUBRULE(rules.query);
    $.expect('DO');
    const body = $.SUBRULE(statementList, { ARGS: [false] });
    $.expect('END FOR');
    return { kind: 'For', variable, query, body };
  });

  const guardedBody = $.RULE('guardedBody', (): Branch['cases'][number] => {
    const condition = $.SUBRULE(rules.expression);
    $.expect('THEN');
    return { condition, body: $.SUBRULE(statementList, { ARGS: [false] }) };
  });

  const ifStatement = $.RULE('ifStatement', (): Statement => {
    $.expect('IF');
    const cases = [$.SUBRULE(guardedBody)];
    $.MANY(() => $.choice({ ELSEIF: () => cases.push($.SUBRULE1(guardedBody)) }));
    const otherwise = $.clause('ELSE', () => $.SUBRULE(statementList, { ARGS: [false] })) ?? [];
    $.expect('END IF');
    return { kind: 'Branch', cases, otherwise };
  });

  const caseStatement = $.RULE('caseStatement', (): Statement => {
    $.expect('CASE');
    const subject = $.OPTION({ GATE: () => !$.atWords('WHEN'), DEF: () => $.SUBRULE(rules.expression) });
    const cases: Branch['cases'][number][] = [];
    $.AT_LEAST_ONE(() => {
      $.expect('WHEN');
      const { condition, body } = $.SUBRULE(guardedBody);
      cases.push({ condition: subject ? call('=', [subject, condition], condition?.span) : condition, body });
    });
    const otherwise = $.clause('ELSE', () => $.SUBRULE(statementList, { ARGS: [false] })) ?? [];
    $.expect('END CASE');
    return { kind: 'Branch', cases, otherwise };
  });

  const jump = $.RULE('jump', (): Statement => {
    const first = $.mark();
    const verb = $.choice<Jump['verb']>({ LEAVE: () => 'LEAVE', ITERATE: () => 'ITERATE' });
    const label = $.SUBRULE(rules.identifier);
    $.ACTION(() => {
      const target = $.labels.find(({ name }) => sameName(name, label));
      if (!target)
        throw sqlError(
          'INVALID_LABEL_USAGE.DOES_NOT_EXIST',
          `There is no label ${quoteName(label)} around this ${verb}.`,
          $.spanFrom(first),
        );
      if (verb === 'ITERATE' && !target.isLoop)
        throw sqlError(
          'INVALID_LABEL_USAGE.ITERATE_IN_COMPOUND',
          `${quoteName(label)} is not a loop.`,
          $.spanFrom(first),
        );
    });
    return { kind: 'Jump', verb, label };
  });

  const sqlState = $.RULE('sqlState', (): string => {
    const first = $.choice({ 'SQLSTATE VALUE|SQLSTATE': (token) => token });
    const state = $.SUBRULE(rules.string);
    $.ACTION(() => {
      if (!/^(?!00|01|XX)[A-Z\d]{5}$/i.test(state))
        throw sqlError('INVALID_SQLSTATE', `'${state}' is not the SQLSTATE of an error.`, $.spanFrom(first));
    });
    return state;
  });

  const declareCondition = $.RULE('declareCondition', (): Statement => {
    $.expect('DECLARE');
    const name = $.SUBRULE(rules.identifier);
    $.expect('CONDITION');
    return {
      kind: 'DeclareCondition',
      name,
      sqlState: $.clause('FOR', () => $.SUBRULE(sqlState)) ?? '45000',
    };
  });

  const declareHandler = $.RULE('declareHandler', (): Statement => {
    $.ACTION(() => {
      if ($.peekWord(2) === 'CONTINUE')
        throw sqlError(
          'UNSUPPORTED_FEATURE.CONTINUE_EXCEPTION_HANDLER',
          'Only EXIT handlers are supported.',
          $.spanOf($.LA(2)),
        );
    });
    $.expect('DECLARE EXIT HANDLER FOR');
    const conditions: string[] = [];
    const sqlStates: string[] = [];
    $.listOf(() =>
      $.OR({
        IGNORE_AMBIGUITIES: true,
        DEF: [
          { ALT: () => sqlStates.push($.SUBRULE(sqlState)) },
          { ALT: () => $.choice({ 'NOT FOUND': () => conditions.push('NOT FOUND') }) },
          {
            ALT: () => {
              const parts = $.SUBRULE(rules.qualifiedName);
              return $.ACTION(() => conditions.push(parts.join('.').toUpperCase()));
            },
          },
        ],
      }),
    );
    return { kind: 'Handler', conditions, sqlStates, body: $.SUBRULE(rules.statement, { ARGS: [true] }) };
  });

  return { block };
}
