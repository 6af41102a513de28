/** SQL scripting: blocks, branches, loops and exit handlers. Plain statements are run one by one, as if called alone. */

import { setImmediate as yieldToEventLoop } from 'node:timers/promises';
import { checkNotAborted } from '../../core/abort.js';
import { locate, sqlError, TsqlError } from '../../core/errors.js';
import { sameName } from '../../core/names.js';
import { typeSql } from '../../core/types.js';
import type { Expression } from '../../parser/ast.js';
import { NULL_EXPRESSION } from '../../parser/ast.js';
import type { Block, Body, Branch, For, Handler, Jump, Loop } from '../../parser/statements.js';
import type { Request, Runner } from '../statement-context.js';
import { inContext } from '../statement-context.js';
import { NO_RESULT } from './text-table.js';

type Compound = Block | Branch | Loop | For;

/** How closely a handler matches an error. The lowest rank wins, and infinity means no match. */
function rankOfHandler(
  { conditions, sqlStates }: Handler,
  error: TsqlError,
  declared: ReadonlyMap<string, string>,
): number {
  const { condition, sqlState } = error;
  const matches = [
    conditions.includes(condition),
    conditions.includes(condition.split('.')[0]),
    sqlStates.includes(sqlState) || conditions.some((name) => declared.get(name) === sqlState),
    conditions.includes(sqlState.startsWith('02') ? 'NOT FOUND' : 'SQLEXCEPTION') && !sqlState.startsWith('XX'),
  ];
  return matches.includes(true) ? matches.indexOf(true) : Number.POSITIVE_INFINITY;
}

/** One run of a `BEGIN … END` script. Each method gives the LEAVE or ITERATE that cut it short, if one did. */
export class ScriptRun {
  /** As in Spark, a script's result is that of its last statement that had one. */
  result = NO_RESULT;
  /** The SQLSTATE of each condition that the script has declared. */
  private readonly conditions = new Map<string, string>();

  constructor(private readonly run: Runner) {}

  async block({ label, body }: Block, outer: Request): Promise<Jump | undefined> {
    const request = {
      ...outer,
      variables: [{ qualifier: label === undefined ? [] : [label], values: [] }, ...outer.variables],
    };
    const handlers = body.filter((statement) => statement.kind === 'Handler');
    let jump: Jump | undefined;
    try {
      jump = await this.runBody(body, request);
    } catch (error) {
      if (!(error instanceof TsqlError) || request.signal.aborted) throw error;
      const ranks = handlers.map((handler) => rankOfHandler(handler, error, this.conditions));
      if (!ranks.some(Number.isFinite)) throw error;
      jump = await this.runBody([handlers[ranks.indexOf(Math.min(...ranks))].body], request);
    }
    return jump && sameName(jump.label, label ?? '') ? undefined : jump;
  }

  private async runBody(body: Body, request: Request): Promise<Jump | undefined> {
    for (const statement of body) {
      if (statement.kind === 'Jump') return statement;
      if (statement.kind === 'DeclareCondition') this.conditions.set(statement.name.toUpperCase(), statement.sqlState);
      else if (
        statement.kind === 'Block' ||
        statement.kind === 'Branch' ||
        statement.kind === 'Loop' ||
        statement.kind === 'For'
      ) {
        const jump = await this.runCompound(statement, request).catch((error) =>
          Promise.reject(locate(error, statement.span)),
        );
        if (jump) return jump;
      } else if (statement.kind !== 'Handler') {
        const table = await this.run(statement, request);
        if (table !== NO_RESULT && statement.kind !== 'Set' && statement.kind !== 'SetTimeZone') this.result = table;
      }
    }
    return undefined;
  }

  private async runCompound(statement: Compound, request: Request): Promise<Jump | undefined> {
    if (statement.kind === 'Block') return this.block(statement, request);
    if (statement.kind === 'Branch') {
      for (const { condition, body } of statement.cases)
        if (await this.holds(condition, request)) return this.runBody(body, request);
      return this.runBody(statement.otherwise, request);
    }
    for await (const iteration of statement.kind === 'For'
      ? this.rows(statement, request)
      : this.iterations(statement, request)) {
      // A loop of short statements would otherwise never let a cancellation in.
      await yieldToEventLoop();
      checkNotAborted(request.signal);
      const jump = await this.runBody(statement.body, iteration);
      if (jump && !sameName(jump.label, statement.label ?? '')) return jump;
      if (jump?.verb === 'LEAVE') break;
    }
    return undefined;
  }

  private async *iterations({ before, until }: Loop, request: Request): AsyncGenerator<Request> {
    while (!before || (await this.holds(before, request))) {
      yield request;
      if (until && (await this.holds(until, request))) return;
    }
  }

  private async *rows({ variable, query }: For, request: Request): AsyncGenerator<Request> {
    const { fields, rows } = await inContext(request, (context) => context.literals(query));
    for (const row of rows) {
      const values = row.map((value, column) => ({ name: fields[column].name, value, initial: NULL_EXPRESSION }));
      yield {
        ...request,
        variables: [
          { qualifier: variable === undefined ? [] : [variable], values, isReadOnly: true },
          ...request.variables,
        ],
      };
    }
  }

  private async holds(condition: Expression, request: Request): Promise<boolean> {
    const { type, constant } = await inContext(request, (context) => context.evaluate(condition));
    if (type.kind !== 'boolean')
      throw sqlError(
        'INVALID_BOOLEAN_STATEMENT',
        `A condition must be a BOOLEAN, not ${typeSql(type)}.`,
        condition.span,
      );
    return constant === true;
  }
}
