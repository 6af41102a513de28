/** Turns failed calls into `TsqlError`s that have Spark's condition, SQLSTATE and position, as a local error has. */

import { locate, type Span, sqlError, TsqlError, textOf } from '../../core/errors.js';
import { quoteName } from '../../core/names.js';
import type * as Connect from '../protocol/generated/messages.js';
import type { Address } from './address.js';
import { type CallFailure, STATUS } from './transport.js';

export function localOnly(feature: string, advice: string, span?: Span): TsqlError {
  return sqlError(
    'UNSUPPORTED_CONNECT_FEATURE.LOCAL_ONLY',
    `${feature} works only locally, not on a Spark cluster. ${advice}`,
    span,
  );
}

export function userFunctionError(name: string): TsqlError {
  return localOnly(`The JavaScript function ${quoteName(name)}`, 'Write it in SQL.');
}

/** gRPC's message, without its boilerplate before and after the cause. */
export function reasonOf({ message }: CallFailure): string {
  return message.replace(/^No connection established\. Last error: (?:Error: )?|[\s.]*(?:Resolution note:\s*)?$/g, '');
}

/** For a failure that does not come from Spark's SQL engine. */
export function connectionError(failure: CallFailure, { endpoint, usesTls }: Address): TsqlError {
  const reason = reasonOf(failure);
  if (failure.code === STATUS.unauthenticated || failure.code === STATUS.permissionDenied)
    return sqlError('UNAUTHENTICATED', `The server at ${endpoint} refused access: ${reason}. Check the token.`);
  if (!failure.isTransient) return sqlError('CONNECTION_FAILURE.REFUSED', `The call to ${endpoint} failed: ${reason}.`);
  return sqlError(
    'CONNECTION_FAILURE.UNREACHABLE',
    `Cannot reach a Spark Connect server at ${endpoint} ${usesTls ? 'with' : 'without'} TLS: ${reason}.`,
  );
}

/** Spark's offset counts code points, not UTF-16 units. A context that names an object, such as a view, is in another text. */
function spanOfContext(context: Connect.FetchErrorDetailsResponse_QueryContext, statement: Span): Span | undefined {
  const { objectType, startIndex: start = 0, fragment } = context;
  const text = textOf(statement);
  if (objectType || !fragment || !text.startsWith(fragment.slice(1, -1), start + 1)) return undefined;
  const points = [...text];
  const offsetOf = (count: number): number => statement.start + points.slice(0, count).join('').length;
  return { ...statement, start: offsetOf(start), end: offsetOf(start + fragment.length) };
}

/** A syntax error has its position only in its message. */
function spanInMessage(message: string, statement: Span): Span | undefined {
  const match = /\(line (\d+), pos (\d+)\)\s+== SQL ==/.exec(message);
  const lines = textOf(statement).split(/(?<=\n)/);
  if (!match || Number(match[1]) > lines.length) return undefined;
  const line = Number(match[1]) - 1;
  const before = lines.slice(0, line).join('') + [...lines[line]].slice(0, Number(match[2])).join('');
  const start = statement.start + before.length;
  return { ...statement, start, end: start + (/^\w+/.exec(textOf(statement).slice(before.length))?.[0].length ?? 1) };
}

/** The message without the plan, the excerpt and the stack that Spark puts after it. */
function briefMessage(message: string): string {
  const end = / SQLSTATE: \w{5}\b/.exec(message);
  return (end ? message.slice(0, end.index + end[0].length) : message.split(/\n\s*(?:== SQL|at \w)/)[0]).trim();
}

/** The status of a call has a truncated message and no position. `details` has both. */
export function sparkError(
  { message: start, errorInfo }: CallFailure,
  details: Connect.FetchErrorDetailsResponse | undefined,
  address: Address,
  statement?: Span,
): TsqlError {
  const root = details?.errors?.[details.rootErrorIdx ?? 0];
  const message = address.redact(root?.message || start);
  const condition = root?.sparkThrowable?.errorClass || errorInfo.get('errorClass');
  const sqlState = root?.sparkThrowable?.sqlState || errorInfo.get('sqlState');
  const error = condition
    ? new TsqlError(condition, briefMessage(message), { sqlState })
    : sqlError('SPARK_FAILURE', briefMessage(message));
  const context = root?.sparkThrowable?.queryContexts?.[0];
  const span = statement && (spanInMessage(message, statement) ?? (context && spanOfContext(context, statement)));
  return locate(error, span) as TsqlError;
}
