import { sqlError } from '../../core/errors.js';
import type { Settings } from '../../core/settings.js';
import type { Options } from '../../parser/ast.js';
import type { CreateTable } from '../../parser/statements.js';

/** Spark stores the clauses of CREATE TABLE under these names, so users may not set them. The case matters. */
export const RESERVED_PROPERTIES = [
  'collation',
  'external',
  'is_managed_location',
  'location',
  'owner',
  'provider',
  'table_type',
];

/** Separates the property `comment`, which sets the table's comment, from those that are stored. */
export function splitProperties(given: Options = []): Readonly<{ properties: Options; comment?: string }> {
  const [name] = given.find(([key]) => RESERVED_PROPERTIES.includes(key)) ?? [];
  if (name) throw sqlError('UNSUPPORTED_FEATURE.SET_TABLE_PROPERTY', `${name} is a reserved table property.`);
  return { properties: given.filter(([key]) => key !== 'comment'), comment: new Map(given).get('comment') };
}

/** Fills in a missing USING from the session's default format, and a missing COMMENT from the properties. */
export function withImpliedClauses(statement: CreateTable, { defaultFormat }: Settings): CreateTable {
  const { properties, comment } = splitProperties(statement.properties);
  return {
    ...statement,
    format: statement.format ?? defaultFormat,
    comment: statement.comment ?? comment,
    properties: statement.properties && properties,
  };
}
