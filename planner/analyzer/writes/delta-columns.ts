/** Matches the columns that an INSERT or a DataFrame brings to those of a Delta table, and evolves the table's schema. */

import { sqlError } from '../../../core/errors.js';
import { checkDistinctNames, findDuplicateName, nameIndex, quoteName, sameName } from '../../../core/names.js';
import type { DataType, Field } from '../../../core/types.js';
import { arrayOf, childTypes, isIntegral, isNested, mapOf, sameType, typeSql } from '../../../core/types.js';
import { castTo } from '../../../expressions/expression.js';
import { isLosslessWidening } from '../../../functions/coercion.js';
import type { Insert } from '../../../parser/statements.js';
import type { Metadata } from '../../../storage/delta/actions.js';
import { columnsOfTable } from '../../../storage/delta/schema.js';
import { metadataWith } from '../../../storage/delta/schema-evolution.js';
import type { Snapshot } from '../../../storage/delta/snapshot.js';
import { mergeFields } from '../../../storage/formats/merge-schemas.js';
import type { Query } from '../../plan.js';
import type { Context } from '../context.js';
import type { InsertSource } from './insert-columns.js';
import { arityMismatch, assignColumns } from './insert-columns.js';

/** Where the rows come from. A DataFrame's columns and fields are matched by name, and an `exact frame`'s are not cast. */
export type Writer = 'sql' | 'frame' | 'exact frame';

function tooFewFields(what: string, needed: number, given: number): Error {
  return sqlError('DELTA_INSERT_COLUMN_ARITY_MISMATCH', `INSERT needs ${needed} ${what}, and the query has ${given}.`);
}

/** Whether the table's type can read the given one as it is: the same names and types, in any order, and perhaps more. */
function isReadableAs(given: DataType, own: DataType): boolean {
  if (given.kind === 'struct' && own.kind === 'struct')
    return own.fields.every(({ name, type }) =>
      given.fields.some((field) => field.name === name && isReadableAs(field.type, type)),
    );
  if (!isNested(own) || given.kind !== own.kind) return sameType(given, own);
  return isReadableAs(childTypes(given)[0], childTypes(own)[0]);
}

/** Says whether the fields of a struct are matched by position. `given` and `own` are the two structs' fields. */
type PositionRule = (given: readonly Field[], own: readonly Field[]) => boolean;

/** The given type, in which each field that is matched by position has the table's name for it. Extra fields keep theirs. */
function renamedType(given: DataType, own: DataType, isByPosition: PositionRule): DataType {
  const inner = (from: DataType, to: DataType): DataType => renamedType(from, to, isByPosition);
  if (given.kind === 'array' && own.kind === 'array') return arrayOf(inner(given.element, own.element));
  if (given.kind === 'map' && own.kind === 'map')
    return mapOf(inner(given.key, own.key), inner(given.value, own.value));
  if (given.kind !== 'struct' || own.kind !== 'struct') return given;
  const [byPosition, ownNamed] = [isByPosition(given.fields, own.fields), nameIndex(own.fields)];
  if (byPosition && given.fields.length < own.fields.length)
    throw tooFewFields(`fields for ${typeSql(own)}`, own.fields.length, given.fields.length);
  const fields = given.fields.map((field, index) => {
    const counterpart = byPosition ? own.fields[index] : ownNamed(field.name)[0];
    if (byPosition && field.type.kind === 'struct' && counterpart && counterpart.type.kind !== 'struct')
      throw sqlError(
        'DELTA_COLUMN_STRUCT_TYPE_MISMATCH',
        `The field ${quoteName(counterpart.name)} is ${typeSql(counterpart.type)}, and cannot take a struct.`,
      );
    return counterpart ? { name: counterpart.name, type: inner(field.type, counterpart.type) } : field;
  });
  return { kind: 'struct', fields };
}

/** Whether a field has the name of one of the table's, at another position. */
function isMisplaced(given: readonly Field[], own: readonly Field[]): boolean {
  return given.some(({ name }, index) => own.some((field, at) => at !== index && sameName(field.name, name)));
}

function positionRule(
  statement: Insert,
  { rows, expected }: InsertSource,
  writer: Writer,
  evolves: boolean,
  context: Context,
): PositionRule {
  if (writer !== 'sql') return () => false;
  // Under BY NAME, Spark matches fields by position if any type differs. tsql does so only if no field would be misplaced.
  if (statement.columns === 'by name') return (given, own) => !evolves && !isMisplaced(given, own);
  const fitsAsItIs =
    !statement.columns &&
    expected.every(
      ({ name, type }, index) => rows.output[index].name === name && isReadableAs(rows.output[index].type, type),
    );
  return (given, own) => {
    if (!fitsAsItIs && isMisplaced(given, own))
      context.warn(
        `The fields (${given.map(({ name }) => name).join(', ')}) went into (${own.map(({ name }) => name).join(', ')}) by position, as in Spark. To match them by name, use INSERT … BY NAME.`,
      );
    return !fitsAsItIs;
  };
}

/** Spark takes only the table's own types. Whole numbers and widenings are let through, since they change no value. */
function checkExactTypes(given: readonly Field[], own: readonly Field[], { settings, warn }: Context): void {
  const checksOverflow = settings.storeAssignmentPolicy !== 'LEGACY';
  mergeFields(own, given, (name, to, from) => {
    const message = `${quoteName(name)} is ${typeSql(to)} in the table and ${typeSql(from)} in the DataFrame`;
    if (from.kind === 'void' || to.kind === 'void') return undefined;
    if (!isLosslessWidening(from, to) && !(checksOverflow && isIntegral(from) && isIntegral(to)))
      return sqlError('DELTA_FAILED_TO_MERGE_FIELDS', `${message}. Cast it first.`);
    if (![from, to].every(({ kind }) => /^(?:tiny|small)?int$/.test(kind))) warn(`${message}, which Spark refuses.`);
    return undefined;
  });
}

/** The source's rows as the table's columns, and the metadata that has all of them. */
export function matchDeltaColumns(
  statement: Insert,
  source: InsertSource,
  base: Snapshot,
  { writer, evolves }: Readonly<{ writer: Writer; evolves: boolean }>,
  context: Context,
): Readonly<{ rows: Query; metadata: Metadata }> {
  const { output } = source.rows;
  const { expected } = source;
  const isByName = statement.columns === 'by name';
  if (!isByName && output.length < expected.length) throw tooFewFields('columns', expected.length, output.length);
  const [isByPosition, expectedNamed] = [
    positionRule(statement, source, writer, evolves, context),
    nameIndex(expected),
  ];
  const needsCast = ({ name, type }: Field): boolean =>
    expectedNamed(name).some((own) => !isReadableAs(type, own.type));
  if (isByName && writer === 'sql' && !evolves && output.length > expected.length && output.some(needsCast))
    throw arityMismatch(expected.length, output.length, statement);
  const values = output.map((given, index) => {
    const column = isByName ? expectedNamed(given.name)[0] : expected[index];
    const type = column ? renamedType(given.type, column.type, isByPosition) : given.type;
    return { name: (column ?? given).name, value: castTo(given, type, 'ansi') };
  });
  const incoming = values.map(({ name, value }) => ({ name, type: value.type }));
  if (writer === 'exact frame') checkExactTypes(incoming, base.columns, context);
  const isRepeated = findDuplicateName([...incoming, ...source.fixed.keys()].map(({ name }) => name)) !== undefined;
  if (isByName || evolves) checkDistinctNames([...incoming, ...source.fixed.keys()]);
  const merged = mergeFields(base.columns, incoming, () => undefined);
  if (
    !evolves &&
    (isRepeated || !sameType({ kind: 'struct', fields: merged }, { kind: 'struct', fields: base.columns }))
  )
    throw sqlError(
      'DELTA_METADATA_MISMATCH',
      `The rows are ${typeSql({ kind: 'struct', fields: incoming })}, which has more than the table's ${typeSql({ kind: 'struct', fields: base.columns })}. To add to the table's columns, set the option mergeSchema.`,
      statement.name.span,
    );
  const metadata = metadataWith(base, incoming);
  const columns = columnsOfTable(metadata, base.location);
  const given = nameIndex([...incoming, ...source.fixed.keys()]);
  const lacking = columns.find(
    (column) => isByName && column.isRequired && !column.defaultSql && given(column.name).length === 0,
  );
  if (lacking)
    throw sqlError(
      'DELTA_MISSING_NOT_NULL_COLUMN_VALUE',
      `The rows have no column ${quoteName(lacking.name)}, which is NOT NULL.`,
    );
  const rules = {
    statement: 'delta insert',
    isByName: true,
    fillsMissing: writer !== 'sql' || evolves,
    span: statement.name.span,
  } as const;
  return { rows: assignColumns(source, values, columns, rules, context), metadata };
}
