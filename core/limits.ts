/** Every limit on what a statement or a file may ask for. docs/limits.md lists them for users. */

import { groupDigits } from './decimal.js';
import { sqlError, type TsqlError } from './errors.js';
import { childTypes, type DataType, isNested } from './types.js';

export const MAX_STATEMENT_CHARACTERS = 2 ** 26;
export const MAX_STATEMENT_TOKENS = 2 ** 21;
/** The limits on depth keep every pass over a tree within Node's default stack. */
export const MAX_SYNTAX_DEPTH = 100;
export const MAX_EXPRESSION_DEPTH = 400;
export const MAX_PLAN_DEPTH = 1000;
export const MAX_TYPE_DEPTH = 100;
/** Counted after aliases, views and CTEs are expanded, since a short text can expand exponentially. */
export const MAX_EXPRESSION_PARTS = 1_000_000;
export const MAX_RELATIONS = 50_000;
export const MAX_TYPE_PARTS = 200_000;
export const MAX_COLUMNS = 20_480;
export const MAX_GROUPING_KEYS = 64;
export const MAX_GROUPING_SETS = 2 ** 16;

export const MAX_VIEW_DEPTH = 100;
/** For scripts that run scripts, and for EXECUTE IMMEDIATE of itself. */
export const MAX_SCRIPT_DEPTH = 32;

/** A function's body holds its values on the JavaScript heap, where running out ends the process. */
export const MAX_STRING_LENGTH = 2 ** 26;
export const MAX_ARRAY_ELEMENTS = 2 ** 25;
/** For the arrays of one column in one batch of rows. */
export const MAX_BATCH_ELEMENTS = 2 ** 28;

export const MAX_REGEX_DEPTH = 200;
export const MAX_REGEX_PARTS = 100_000;
export const MAX_REGEX_STEPS = 50_000_000;

/** A CSV record, a line of JSON, a JSON document, or a Delta commit. */
export const MAX_RECORD_BYTES = 2 ** 28;
export const MAX_JSON_DEPTH = 1000;
export const MAX_JSON_VALUES = 2 ** 24;

/** A Parquet footer or page header. */
export const MAX_THRIFT_BYTES = 2 ** 28;
export const MAX_THRIFT_VALUES = 2 ** 25;
export const MAX_THRIFT_DEPTH = 64;
export const MAX_ROW_GROUP_ROWS = 2 ** 31 - 1;
export const MAX_PAGE_BYTES = 2 ** 30;
/** For a page that is decoded whole: a dictionary, or one in a DELTA encoding. */
export const MAX_PAGE_VALUES = 2 ** 25;

/** In one checkpoint. */
export const MAX_DELTA_ACTIONS = 2 ** 22;
/** In one deletion vector. */
export const MAX_DELETED_ROWS = 2 ** 27;

/** Whether a size read from a file, which cannot be trusted, is an integer from 0 to `limit`. */
export function isCount(claim: unknown, limit = Number.MAX_SAFE_INTEGER): claim is number {
  return Number.isInteger(claim) && (claim as number) >= 0 && (claim as number) <= limit;
}

/** The error for a limit that has no condition in Spark. `excess` is the message, with a # where the limit goes. */
export function limitExceeded(name: string, excess: string, limit: number): TsqlError {
  return sqlError(`LIMIT_EXCEEDED.${name}`, excess.replace(/#(?=[^#]*$)/, groupDigits(limit)));
}

export function tooComplex(excess: string, limit: number): TsqlError {
  return sqlError('FAILED_TO_PARSE_TOO_COMPLEX', excess.replace('#', groupDigits(limit)));
}

export function checkColumnCount(count: number, owner: string): void {
  if (count > MAX_COLUMNS) throw limitExceeded('COLUMNS', `${owner} has more than # columns.`, MAX_COLUMNS);
}

export function checkStringLength(length: number): number {
  if (length <= MAX_STRING_LENGTH) return length;
  throw limitExceeded('STRING_LENGTH', 'A function cannot work on more than # characters.', MAX_STRING_LENGTH);
}

export function checkElementCount(count: number): number {
  if (count <= MAX_ARRAY_ELEMENTS) return count;
  throw sqlError(
    'COLLECTION_SIZE_LIMIT_EXCEEDED.PARAMETER',
    `An array cannot have more than ${groupDigits(MAX_ARRAY_ELEMENTS)} elements, with those of the arrays in it.`,
  );
}

export function checkBatchElements(count: number): void {
  if (count <= MAX_BATCH_ELEMENTS) return;
  throw sqlError(
    'COLLECTION_SIZE_LIMIT_EXCEEDED.INITIALIZE',
    `The arrays of one batch of rows have more than ${groupDigits(MAX_BATCH_ELEMENTS)} elements. Lower tsql.batchRows.`,
  );
}

export function checkTypeDepth(depth: number): void {
  if (depth > MAX_TYPE_DEPTH) throw limitExceeded('TYPE_DEPTH', 'A type is nested more than # deep.', MAX_TYPE_DEPTH);
}

/** A tree's depth and its number of nodes. A leaf has the depth 0 and one part. */
export type Extent = Readonly<{ depth: number; parts: number }>;

/** Makes a function that measures trees. It is memoized by node, so a shared subtree is visited only once. */
export function treeMeasurer<Node extends object>(childrenOf: (node: Node) => readonly Node[]): (node: Node) => Extent {
  const [known, leaf] = [new WeakMap<Node, Extent>(), { depth: 0, parts: 1 }];
  return function measure(node): Extent {
    const found = known.get(node);
    if (found) return found;
    const children = childrenOf(node);
    if (children.length === 0) return leaf;
    const extent = { ...leaf };
    for (const child of children) {
      const { depth, parts } = measure(child);
      extent.depth = Math.max(extent.depth, depth + 1);
      extent.parts += parts;
    }
    known.set(node, extent);
    return extent;
  };
}

const extentOfType = treeMeasurer<DataType>((type) =>
  type.kind === 'map' ? [type.key, type.value] : childTypes(type),
);

export function checkType(type: DataType): void {
  if (!isNested(type)) return;
  const { depth, parts } = extentOfType(type);
  checkTypeDepth(depth);
  if (parts > MAX_TYPE_PARTS) throw limitExceeded('TYPE_SIZE', 'A type has more than # parts.', MAX_TYPE_PARTS);
}
