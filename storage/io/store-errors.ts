/** Turns the errors of a store, or of Node's file functions, into Spark's conditions. */

import { messageOf, sqlError, TsqlError } from '../../core/errors.js';

export type Access = 'read' | 'write';

/** The codes that mean that nothing is at a path. */
export const ABSENT = ['ENOENT', 'ENOTDIR'];

export function hasCode(error: unknown, codes: readonly string[]): boolean {
  return codes.includes((error as NodeJS.ErrnoException | undefined)?.code ?? '');
}

export function storeError(access: Access, path: string, error: unknown): TsqlError {
  if (error instanceof TsqlError) return error;
  const readCondition = hasCode(error, ['ENOENT']) ? 'FAILED_READ_FILE.FILE_NOT_EXIST' : 'FAILED_READ_FILE.NO_HINT';
  const condition = access === 'read' ? readCondition : 'TASK_WRITE_FAILED';
  return sqlError(condition, `Cannot ${access} ${path}: ${messageOf(error)}.`, undefined, error);
}

/** Runs one request about `path`, and translates its error. */
export async function attempt<T>(access: Access, path: string, action: () => Promise<T>): Promise<T> {
  try {
    return await action();
  } catch (error) {
    throw storeError(access, path, error);
  }
}

export function attemptBlocking<T>(access: Access, path: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    throw storeError(access, path, error);
  }
}

/** Gives undefined in place of an error that has one of the codes. */
export function tolerate<T>(codes: readonly string[], request: Promise<T>): Promise<T | undefined> {
  return request.catch((error: unknown) => {
    if (!hasCode(error, codes)) throw error;
    return undefined;
  });
}

export function tolerateBlocking<T>(codes: readonly string[], action: () => T): T | undefined {
  try {
    return action();
  } catch (error) {
    if (!hasCode(error, codes)) throw error;
    return undefined;
  }
}
