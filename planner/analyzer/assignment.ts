import { type Span, sqlError, withSpan } from '../../core/errors.js';
import { findDuplicateName, quoteName, sameName } from '../../core/names.js';
import type { Field } from '../../core/types.js';
import { castTo, literal } from '../../expressions/expression.js';
import { checkCast } from '../../functions/cast/rules.js';
import { attributesOf, named, project, type Query } from '../plan.js';
import { unresolvedColumn } from './names.js';

/** A query's rows as a table's fields: by position, or in the order of `listed` with NULL for the rest. */
export function assignToFields(
  { plan, output }: Query,
  fields: readonly Field[],
  listed: readonly string[] | undefined,
  span: Span | undefined,
): Query {
  const names = listed ?? fields.map((field) => field.name);
  const unknown = names.find((name) => !fields.some((field) => sameName(field.name, name)));
  if (unknown !== undefined)
    throw unresolvedColumn(
      [unknown],
      fields.map(({ name }) => ({ name, qualifier: [] })),
      span,
    );
  const duplicate = findDuplicateName(names);
  if (duplicate !== undefined)
    throw sqlError('COLUMN_ALREADY_EXISTS', `INSERT lists ${quoteName(duplicate)} twice.`, span);
  if (names.length !== output.length) {
    const reason = output.length > names.length ? 'TOO_MANY_DATA_COLUMNS' : 'NOT_ENOUGH_DATA_COLUMNS';
    throw sqlError(
      `INSERT_COLUMN_ARITY_MISMATCH.${reason}`,
      `INSERT needs ${names.length} columns, and the query has ${output.length}.`,
      span,
    );
  }
  const items = fields.map(({ name, type }) => {
    const source = output[names.findIndex((each) => sameName(each, name))];
    if (!source) return named(name, literal(type, null));
    // Delta takes any value that can be cast. One that does not fit is an error, with or without ANSI mode.
    withSpan(span, () => checkCast(source.type, type, 'ansi'));
    return named(name, castTo(source, type, 'ansi', span));
  });
  return { plan: project(plan, items), output: attributesOf(items) };
}
