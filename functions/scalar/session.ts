/**
 * Functions that describe the session, which become literals during analysis, and those that raise errors on purpose.
 */

import { userInfo } from 'node:os';
import { sqlError } from '../../core/errors.js';
import { INT, STRING, typeName, VOID } from '../../core/types.js';
import { displayAs, ofAllArguments } from '../bodies.js';
import type { Rewriter, RewrittenFunction, Term } from '../declaration.js';
import { rewrittenFunction } from '../declaration.js';
import { plainFunction } from '../signatures.js';

/** The release of Spark whose answers tsql gives. */
export const SPARK_VERSION = '4.1.0';

function sessionValue(
  names: string,
  doc: string,
  examples: Record<string, string>,
  value: (make: Rewriter) => Term,
  shownAs?: string,
): RewrittenFunction {
  const [name, ...aliases] = names.split(' ');
  return rewrittenFunction({
    name,
    aliases,
    parameters: [],
    doc,
    examples,
    display: shownAs === undefined ? undefined : displayAs(shownAs),
    rewrite: value,
  });
}

function userName(): string {
  try {
    return userInfo().username;
  } catch {
    // A container may run under an id that has no name.
    return 'unknown';
  }
}

function userError(message: string | null): Error {
  return sqlError('USER_RAISED_EXCEPTION', message ?? 'null');
}

export const SESSION_FUNCTIONS = [
  sessionValue('current_catalog', 'The current catalog.', { 'current_catalog()': 'spark_catalog' }, (make) =>
    make.literal(STRING, 'spark_catalog'),
  ),
  sessionValue(
    'current_database current_schema',
    'The current database.',
    { 'current_database()': 'default' },
    (make) => make.literal(STRING, make.database),
    'current_schema',
  ),
  sessionValue(
    'current_user session_user user',
    "The name of the process's user.",
    { 'length(current_user()) > 0': 'true' },
    (make) => make.literal(STRING, userName()),
  ),
  sessionValue('current_timezone', "The session's time zone.", { 'current_timezone()': 'UTC' }, (make) =>
    make.literal(STRING, make.settings.timeZone),
  ),
  sessionValue(
    'version',
    'The version of Spark that tsql follows, and the word tsql in place of a revision.',
    { 'version()': `${SPARK_VERSION} tsql` },
    (make) => make.literal(STRING, `${SPARK_VERSION} tsql`),
  ),
  sessionValue(
    'spark_partition_id',
    'Always 0: tsql behaves as Spark does with one partition.',
    { 'spark_partition_id()': '0' },
    (make) => make.literal(INT, 0),
    'SPARK_PARTITION_ID',
  ),
  plainFunction({
    name: 'raise_error',
    parameters: ['message'],
    doc: 'Fails with `message`.',
    examples: { "CASE WHEN 1 > 2 THEN raise_error('no') ELSE 'fine' END": 'fine' },
    takes: [STRING],
    returns: VOID,
    body: ofAllArguments(1, ([message]: (string | null)[]) => {
      throw userError(message);
    }),
  }),
  rewrittenFunction({
    name: 'assert_true',
    parameters: ['condition', 'message?'],
    doc: 'NULL if `condition` is true. Otherwise it fails, with `message` if that is given.',
    examples: { 'assert_true(1 < 2)': 'NULL' },
    display: ([condition, message = `'${condition}' is not true!`]) => `assert_true(${condition}, ${message})`,
    rewrite: (make, [condition, message = make.literal(STRING, 'The condition of assert_true is not true!')]) =>
      make.call('if', condition, make.literal(VOID, null), make.call('raise_error', message)),
  }),
  rewrittenFunction({
    name: 'typeof',
    parameters: ['expr'],
    doc: 'The name of the type of `expr`.',
    examples: { 'typeof(1.50)': 'decimal(3,2)' },
    rewrite: (make, [value]) => make.literal(STRING, typeName(value.type)),
  }),
];
