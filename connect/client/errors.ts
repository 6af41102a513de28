import { locate, type Span, sqlError, TsqlError, textOf } from '../../core/errors.js';
import type { Answers, ErrorPlace } from '../protocol/protocol.js';
import type { Address } from './address.js';
import { type CallFailure, STATUS } from './transport.js';

export function localOnly(feature: string, advice: string, span?: Span): TsqlError {
  return sqlError(
    'UNSUPPORTED_CONNECT_FEATURE.LOCAL_ONLY',
    `${feature} works only locally, not on a Spark cluster. ${advice}`,
    span,
  );
}

/** gRPC ends its reasons with an empty note. */
export function reasonOf({ message }: CallFailure): string {
  return message.replace(/^No connection established\. Last error: (?:Error: )?|[\s.]*(?:Resolution note:\s*)?$/g, '');
}

/** For a failure that does not come from Spark's SQL engine. */
export function connectionError(failure: CallFailure, { endpoint, usesTls }: Address): TsqlError {
  const reason = reasonOf(failure);
  if (failure.code === STATUS.unauthenticated || failure.code === STATUS.permissionDenied)
    return sqlError('UNAUTHENTICATED', `The server at ${endpoint} refused access: ${reason}. Check the token.`);
  if (!failure.isBreak) return sqlError('CONNECTION_FAILURE.REFUSED', `The call to ${endpoint} failed: ${reason}.`);
  return sqlError(
    'CONNECTION_FAILURE.UNREACHABLE',
    `Cannot reach a Spark Connect server at ${endpoint} ${usesTls ? 'with' : 'without'} TLS: ${reason}.`,
  );
}

/** Spark counts code points, and then cuts its fragment by UTF-16 units. A place in a view is in another text. */
function spanOfPlace({ within, start = 0, fragment }: ErrorPlace, statement: Span): Span | undefined {
  const text = textOf(statement);
  if (within || !fragment || !text.startsWith(fragment.slice(1, -1), start + 1)) return undefined;
  const points = [...text];
  const offsetOf = (count: number): number => statement.start + points.slice(0, count).join('').length;
  return { ...statement, start: offsetOf(start), end: offsetOf(start + fragment.length) };
}

/** A syntax error has its place only in its message. */
function spanInMessage(message: string, statement: Span): Span | undefined {
  const match = /\(line (\d+), pos (\d+)\)\s+== SQL ==/.exec(message);
  const lines = textOf(statement).split(/(?<=\n)/);
  if (!match || Number(match[1]) > lines.length) return undefined;
  const line = Number(match[1]) - 1;
  const before = lines.slice(0, line).join('') + [...lines[line]].slice(0, Number(match[2])).join('');
  const start = statement.start + before.length;
  return { ...statement, start, end: start + (/^\w+/.exec(textOf(statement).slice(before.length))?.[0].length ?? 1) };
}

/** Without the plan, the excerpt and the stack that Spark puts after it. */
function briefMessage(message: string): string {
  const end = / SQLSTATE: \w{5}\b/.exec(message);
  return (end ? message.slice(0, end.index + end[0].length) : message.split(/\n\s*(?:== SQL|at \w)/)[0]).trim();
}

/** The status of a call has only the start of a long message, and no place. `details` has both. */
export function sparkError(
  { message: start, facts }: CallFailure,
  details: Answers['FetchErrorDetails'] | undefined,
  address: Address,
  statement?: Span,
): TsqlError {
  const root = details?.errors[details.root ?? 0];
  const message = address.redact(root?.message || start);
  const condition = root?.facts?.condition || facts.get('errorClass');
  const sqlState = root?.facts?.sqlState || facts.get('sqlState');
  const error = condition
    ? new TsqlError(condition, briefMessage(message), { sqlState })
    : sqlError('SPARK_FAILURE', briefMessage(message));
  const place = root?.facts?.places[0];
  const span = statement && (spanInMessage(message, statement) ?? (place && spanOfPlace(place, statement)));
  return locate(error, span) as TsqlError;
}
