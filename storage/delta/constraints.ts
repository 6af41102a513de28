/** A Delta table's NOT NULL declarations, CHECK constraints and column invariants, each as a SQL condition on a row. */

import type { Condition } from '../../core/conditions.js';
import { type DeclaredType, declaredParts } from '../../core/declared-types.js';
import { quoteName } from '../../core/names.js';
import type { JsonField } from '../../text/type-json.js';
import type { Metadata } from './actions.js';
import { damagedLog } from './actions.js';
import { allFields, columnsOfTable, jsonFieldsOf } from './schema.js';

/** `sql` must be true of every row. */
export type Constraint = Readonly<{ sql: string; condition: Condition; message: string }>;

export const CHECK_PREFIX = 'delta.constraints.';

/**
 * A test that `value` and its parts are not NULL where they may not be, or undefined if all may. As in Spark, a required
 * field makes the structs around it required too, up to any array or map.
 */
function presenceTest(value: string, declared: DeclaredType, depth = 0): string | undefined {
  const { type, isRequired } = declared;
  const parts = declaredParts(declared);
  const all = (items: string, item: DeclaredType): string | undefined => {
    const test = presenceTest(`item${depth}`, item, depth + 1);
    return test && `(${value} IS NULL OR forall(${items}, item${depth} -> ${test}))`;
  };
  let tests: (string | undefined)[] = [];
  if (type.kind === 'struct')
    tests = parts.map((field) => presenceTest(`${value}.${quoteName(field.name)}`, field, depth));
  else if (type.kind === 'array') tests = [all(value, parts[0])];
  else if (type.kind === 'map') tests = [all(`map_values(${value})`, parts[1])];
  const inner = tests.filter(Boolean).join(' AND ');
  if (isRequired) return `${value} IS NOT NULL${inner && ` AND ${inner}`}`;
  return inner && depth > 0 ? `(${value} IS NULL OR ${inner})` : inner || undefined;
}

function invariantOf(field: JsonField, table: string): string | undefined {
  const text = field.metadata?.['delta.invariants'];
  try {
    return typeof text === 'string' ? String(JSON.parse(text).expression.expression) : undefined;
  } catch {
    throw damagedLog(`of ${table}`, `the invariant of ${quoteName(field.name)} cannot be read`);
  }
}

export function constraintsOf(metadata: Metadata, table: string): Constraint[] {
  const fields = jsonFieldsOf(metadata, table);
  const checks = Object.entries(metadata.configuration ?? {}).flatMap(([key, sql]) =>
    key.startsWith(CHECK_PREFIX) ? [String(sql)] : [],
  );
  return [
    ...columnsOfTable(metadata, table).flatMap(({ name, ...declared }): Constraint[] => {
      const sql = presenceTest(quoteName(name), declared);
      return sql
        ? [
            {
              sql,
              condition: 'DELTA_NOT_NULL_CONSTRAINT_VIOLATED',
              message: `A row has a NULL in ${quoteName(name)}, where none is allowed.`,
            },
          ]
        : [];
    }),
    ...[...checks, ...allFields(fields).flatMap((field) => invariantOf(field, table) ?? [])].map(
      (sql): Constraint => ({
        sql,
        condition: 'DELTA_VIOLATE_CONSTRAINT_WITH_VALUES',
        message: `A row breaks the constraint ${sql}.`,
      }),
    ),
  ];
}
