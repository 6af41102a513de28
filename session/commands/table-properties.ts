import { sqlError } from '../../core/errors.js';
import type { Settings } from '../../core/settings.js';
import type { Options } from '../../parser/ast.js';
import type { CreateTable } from '../../parser/statements.js';

/** The names that Spark keeps for what the clauses of CREATE TABLE say. Only these spellings are reserved. */
export const RESERVED_PROPERTIES = [
  'collation',
  'external',
  'is_managed_location',
  'location',
  'owner',
  'provider',
  'table_type',
];

/** The properties that are to be stored, and apart from them `comment`, which is the table's comment. */
export function splitProperties(given: Options = []): Readonly<{ properties: Options; comment?: string }> {
  const [name] = given.find(([key]) => RESERVED_PROPERTIES.includes(key)) ?? [];
  if (name) throw sqlError('UNSUPPORTED_FEATURE.SET_TABLE_PROPERTY', `${name} is a reserved table property.`);
  return { properties: given.filter(([key]) => key !== 'comment'), comment: new Map(given).get('comment') };
}

/** The statement with what its properties and the session's settings say about its other clauses. */
export function withImpliedClauses(statement: CreateTable, { defaultFormat }: Settings): CreateTable {
  const { properties, comment } = splitProperties(statement.properties);
  return {
    ...statement,
    format: statement.format ?? defaultFormat,
    comment: statement.comment ?? comment,
    properties: statement.properties && properties,
  };
}
