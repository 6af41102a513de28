/** The leaves of a DataFrame's plan that need nothing from the server. */

import type { Exact } from '../../../core/exact.js';
import { quoteName } from '../../../core/names.js';
import { portableTypeSql } from '../../../core/timestamp-type.js';
import { isIntegral } from '../../../core/types.js';
import { ANY_FORMAT, type DataFrameRelationOf, type Files } from '../../../parser/ast.js';
import type * as Connect from '../../protocol/generated/messages.js';
import { encodeLiteral } from '../../protocol/literals.js';
import { formatDetectionError } from '../statement-text.js';

export function encodeFiles({ format, path, options, fields }: Files): Connect.Relation {
  if (format === ANY_FORMAT) throw formatDetectionError();
  const schema = fields?.map(({ name, type }) => `${quoteName(name)} ${portableTypeSql(type)}`).join(', ');
  return { read: { dataSource: { format, schema, options: Object.fromEntries(options), paths: [path] } } };
}

export function encodeRange(range: DataFrameRelationOf<'Range'>): Connect.Relation {
  const bounds = [range.start, range.end, range.step];
  const [start, end, step] = bounds.map(({ value }) => BigInt(value as Exact));
  if (step !== 0n && bounds.every(({ type }) => isIntegral(type))) return { range: { start, end, step } };
  // The message cannot hold a larger number, and Spark's error for a step of 0 has a condition only in the function.
  const args = bounds.map(({ type, value }) => ({ literal: encodeLiteral(type, value) }));
  return { unresolvedTableValuedFunction: { functionName: 'range', arguments: args } };
}
