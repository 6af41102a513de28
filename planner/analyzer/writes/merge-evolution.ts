/** What schema evolution adds to the target of a MERGE. */

import { sqlError } from '../../../core/errors.js';
import { quoteName, sameName } from '../../../core/names.js';
import type { Field } from '../../../core/types.js';
import { typeSql } from '../../../core/types.js';
import { canCastImplicitly } from '../../../functions/coercion.js';
import type { MergeClause } from '../../../parser/statements.js';
import type { Metadata } from '../../../storage/delta/actions.js';
import { metadataWith } from '../../../storage/delta/schema-evolution.js';
import type { Snapshot } from '../../../storage/delta/snapshot.js';
import { mergeFields } from '../../../storage/formats/merge-schemas.js';
import { withoutQualifier } from '../scopes/table-columns.js';

type MergeTarget = Readonly<{ base: Snapshot; qualifier: readonly string[] }>;

/** Prunes fields to those that the paths name, with the structs that lead to them. */
function fieldsAlong(fields: readonly Field[], paths: readonly (readonly string[])[]): Field[] {
  return fields.flatMap(({ name, type }): Field[] => {
    const rests = paths.filter((path) => sameName(path[0], name)).map((path) => path.slice(1));
    if (rests.some((rest) => rest.length === 0)) return [{ name, type }];
    const inner = type.kind === 'struct' ? fieldsAlong(type.fields, rests) : [];
    return inner.length > 0 ? [{ name, type: { kind: 'struct', fields: inner } }] : [];
  });
}

/** The source's columns and fields that schema evolution adds if the table lacks them: those that a clause assigns to. */
function assignedFields(
  clauses: readonly MergeClause[],
  fields: readonly Field[],
  { base, qualifier }: MergeTarget,
): readonly Field[] {
  if (clauses.some(({ action }) => action === '*')) return fields;
  const assignments = clauses.flatMap(({ action }) => (typeof action === 'string' ? [] : action));
  return fieldsAlong(
    fields,
    assignments.map((each) => withoutQualifier(each, qualifier, [...base.columns, ...fields])),
  );
}

/** The table's metadata with what the MERGE adds. It throws for a type that an assignment could cast but a schema merge cannot. */
export function metadataAfterMerge(
  target: MergeTarget,
  clauses: readonly MergeClause[],
  source: readonly Field[],
): Metadata {
  const [{ base }, fields] = [target, assignedFields(clauses, source, target)];
  mergeFields<Field>(base.columns, fields, (name, own, given) =>
    canCastImplicitly(given, own, 'legacy')
      ? undefined
      : sqlError(
          'DELTA_FAILED_TO_MERGE_FIELDS',
          `${quoteName(name)} is ${typeSql(own)} in the table and ${typeSql(given)} in the source. Cast it first.`,
        ),
  );
  return metadataWith(base, fields);
}
