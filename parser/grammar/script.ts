import type { ParserMethod } from 'chevrotain';
import { sqlError } from '../../core/errors.js';
import { quoteName, sameName } from '../../core/names.js';
import { call } from '../ast.js';
import type { Block, Branch, For, Jump, Loop, Statement } from '../statements.js';
import { Identifier, Keyword, Token } from '../tokens.js';
import { VariableGrammar } from './variable.js';

const BODY_ENDERS = ['END', 'ELSE', 'ELSEIF', 'WHEN', 'UNTIL'];
const FORBIDDEN_LABELS = /^(?:builtin|session|sys.*)$/i;

/** Blocks, branches, loops and handlers. */
export abstract class ScriptGrammar extends VariableGrammar {
  protected abstract statement: ParserMethod<[boolean], Statement>;
  /** The labels around the statement that is being read. */
  protected labels: Readonly<{ name: string; isLoop: boolean }>[] = [];

  private body = this.RULE('body', (takesDeclarations: boolean): Statement[] => {
    const body: Statement[] = [];
    this.MANY({
      GATE: () => !BODY_ENDERS.includes(this.word()) || this.word(2) === ':',
      DEF: () => {
        body.push(this.SUBRULE(this.scriptStatement));
        this.CONSUME(Token.Semicolon);
      },
    });
    this.ACTION(() => checkDeclarations(body, takesDeclarations));
    return body;
  });

  private scriptStatement = this.RULE('scriptStatement', (): Statement => {
    this.enter('script');
    const first = this.mark();
    const statement = this.OR<Statement>({
      IGNORE_AMBIGUITIES: true,
      DEF: [
        {
          GATE: () => this.at(Identifier, Token.Colon) && !this.at(Keyword.SELECT),
          ALT: () => this.SUBRULE(this.labelled),
        },
        { ALT: () => this.SUBRULE(this.compound) },
        { ALT: () => this.SUBRULE(this.ifStatement) },
        { ALT: () => this.SUBRULE(this.caseStatement) },
        { ALT: () => this.SUBRULE(this.jump) },
        { GATE: () => this.word(3) === 'HANDLER', ALT: () => this.SUBRULE(this.handler) },
        { GATE: () => this.word(3) === 'CONDITION', ALT: () => this.SUBRULE(this.condition) },
        { ALT: () => this.SUBRULE(this.statement, { ARGS: [true] }) },
      ],
    });
    return this.leave('script', { ...statement, span: this.spanFrom(first) });
  });

  private labelled = this.RULE('labelled', (): Statement => {
    const first = this.mark();
    const label = this.SUBRULE(this.identifier);
    const span = this.spanFrom(first);
    this.words(':');
    this.ACTION(() => {
      if (FORBIDDEN_LABELS.test(label))
        throw sqlError('LABEL_OR_FOR_VARIABLE_NAME_FORBIDDEN', `${quoteName(label)} cannot be a label.`, span);
      if (this.labels.some(({ name }) => sameName(name, label)))
        throw sqlError('LABEL_OR_FOR_VARIABLE_ALREADY_EXISTS', `The label ${quoteName(label)} is in use.`, span);
      this.labels.push({ name: label, isLoop: !this.atWords('BEGIN') });
    });
    const statement = this.SUBRULE(this.compound);
    const endLabel = this.OPTION(() => this.SUBRULE1(this.identifier));
    return this.ACTION(() => {
      this.labels.pop();
      if (endLabel !== undefined && !sameName(endLabel, label))
        throw sqlError('LABELS_MISMATCH', `${quoteName(label)} ends with the label ${quoteName(endLabel)}.`, span);
      return { ...statement, label };
    });
  });

  protected block = this.RULE('block', (): Block => {
    this.words('BEGIN');
    this.accepts('NOT ATOMIC');
    const body = this.SUBRULE(this.body, { ARGS: [true] });
    this.words('END');
    return { kind: 'Block', body };
  });

  /** The statements that may have a label. */
  private compound = this.RULE('compound', (): Block | Loop | For =>
    this.OR<Block | Loop | For>([
      { ALT: () => this.SUBRULE(this.block) },
      { ALT: () => this.SUBRULE(this.loop) },
      { ALT: () => this.SUBRULE(this.forLoop) },
    ]),
  );

  private loop = this.RULE(
    'loop',
    (): Loop =>
      this.choice<Loop>({
        WHILE: () => {
          const before = this.SUBRULE(this.expression);
          this.words('DO');
          const body = this.SUBRULE(this.body, { ARGS: [false] });
          this.words('END WHILE');
          return { kind: 'Loop', before, body };
        },
        REPEAT: () => {
          const body = this.SUBRULE1(this.body, { ARGS: [false] });
          this.words('UNTIL');
          const until = this.SUBRULE1(this.expression);
          this.words('END REPEAT');
          return { kind: 'Loop', until, body };
        },
        LOOP: () => {
          const body = this.SUBRULE2(this.body, { ARGS: [false] });
          this.words('END LOOP');
          return { kind: 'Loop', body };
        },
      }),
  );

  private forLoop = this.RULE('forLoop', (): For => {
    this.words('FOR');
    const variable = this.OPTION({
      GATE: () => this.at(Identifier, Keyword.AS),
      DEF: () => {
        const name = this.SUBRULE(this.identifier);
        this.words('AS');
        return name;
      },
    });
    const query = this.SUBRULE(this.query);
    this.words('DO');
    const body = this.SUBRULE(this.body, { ARGS: [false] });
    this.words('END FOR');
    return { kind: 'For', variable, query, body };
  });

  private guardedBody = this.RULE('guardedBody', (): Branch['cases'][number] => {
    const condition = this.SUBRULE(this.expression);
    this.words('THEN');
    return { condition, body: this.SUBRULE(this.body, { ARGS: [false] }) };
  });

  private ifStatement = this.RULE('ifStatement', (): Statement => {
    this.words('IF');
    const cases = [this.SUBRULE(this.guardedBody)];
    this.MANY(() => this.choice({ ELSEIF: () => cases.push(this.SUBRULE1(this.guardedBody)) }));
    const otherwise = this.clause('ELSE', () => this.SUBRULE(this.body, { ARGS: [false] })) ?? [];
    this.words('END IF');
    return { kind: 'Branch', cases, otherwise };
  });

  private caseStatement = this.RULE('caseStatement', (): Statement => {
    this.words('CASE');
    const subject = this.OPTION({ GATE: () => !this.atWords('WHEN'), DEF: () => this.SUBRULE(this.expression) });
    const cases: Branch['cases'][number][] = [];
    this.AT_LEAST_ONE(() => {
      this.words('WHEN');
      const { condition, body } = this.SUBRULE(this.guardedBody);
      cases.push({ condition: subject ? call('=', [subject, condition], condition?.span) : condition, body });
    });
    const otherwise = this.clause('ELSE', () => this.SUBRULE(this.body, { ARGS: [false] })) ?? [];
    this.words('END CASE');
    return { kind: 'Branch', cases, otherwise };
  });

  private jump = this.RULE('jump', (): Statement => {
    const first = this.mark();
    const verb = this.choice<Jump['verb']>({ LEAVE: () => 'LEAVE', ITERATE: () => 'ITERATE' });
    const label = this.SUBRULE(this.identifier);
    this.ACTION(() => {
      const target = this.labels.find(({ name }) => sameName(name, label));
      if (!target)
        throw sqlError(
          'INVALID_LABEL_USAGE.DOES_NOT_EXIST',
          `There is no label ${quoteName(label)} around this ${verb}.`,
          this.spanFrom(first),
        );
      if (verb === 'ITERATE' && !target.isLoop)
        throw sqlError(
          'INVALID_LABEL_USAGE.ITERATE_IN_COMPOUND',
          `${quoteName(label)} is not a loop.`,
          this.spanFrom(first),
        );
    });
    return { kind: 'Jump', verb, label };
  });

  private sqlState = this.RULE('sqlState', (): string => {
    const first = this.choice({ 'SQLSTATE VALUE|SQLSTATE': (token) => token });
    const state = this.SUBRULE(this.string);
    this.ACTION(() => {
      if (!/^(?!00|01|XX)[A-Z\d]{5}$/i.test(state))
        throw sqlError('INVALID_SQLSTATE', `'${state}' is not the SQLSTATE of an error.`, this.spanFrom(first));
    });
    return state;
  });

  private condition = this.RULE('condition', (): Statement => {
    this.words('DECLARE');
    const name = this.SUBRULE(this.identifier);
    this.words('CONDITION');
    return {
      kind: 'DeclareCondition',
      name,
      sqlState: this.clause('FOR', () => this.SUBRULE(this.sqlState)) ?? '45000',
    };
  });

  private handler = this.RULE('handler', (): Statement => {
    this.ACTION(() => {
      if (this.word(2) === 'CONTINUE')
        throw sqlError(
          'UNSUPPORTED_FEATURE.CONTINUE_EXCEPTION_HANDLER',
          'Only EXIT handlers are supported.',
          this.spanOf(this.LA(2)),
        );
    });
    this.words('DECLARE EXIT HANDLER FOR');
    const conditions: string[] = [];
    const sqlStates: string[] = [];
    this.listOf(() =>
      this.OR({
        IGNORE_AMBIGUITIES: true,
        DEF: [
          { ALT: () => sqlStates.push(this.SUBRULE(this.sqlState)) },
          { ALT: () => this.choice({ 'NOT FOUND': () => conditions.push('NOT FOUND') }) },
          {
            ALT: () => {
              const parts = this.SUBRULE(this.qualifiedName);
              return this.ACTION(() => conditions.push(parts.join('.').toUpperCase()));
            },
          },
        ],
      }),
    );
    return { kind: 'Handler', conditions, sqlStates, body: this.SUBRULE(this.statement, { ARGS: [true] }) };
  });
}

/** Variables and conditions come first in a block, and handlers next. */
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
