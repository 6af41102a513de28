/**
 * A Delta table's schema, which its log keeps as Spark's JSON. Each field's metadata holds the rest of its definition: its
 * comment, its default, its CHAR length, and under column mapping its physical name and id.
 */

import { randomUUID } from 'node:crypto';
import type { Declaration, DeclaredField, DeclaredType } from '../../core/declared-types.js';
import { declaredParts, declaresAny, hasLength, lengthsOf } from '../../core/declared-types.js';
import { notImplemented, sqlError, TsqlError } from '../../core/errors.js';
import { checkColumnCount } from '../../core/limits.js';
import { checkDistinctNames, quoteName } from '../../core/names.js';
import type { DataType, Field } from '../../core/types.js';
import { arrayOf, containsType, declaredTypeName, isNested, mapOf, typeSql } from '../../core/types.js';
import type { ColumnDefinition } from '../../parser/statements.js';
import type { JsonField, JsonType } from '../../text/type-json.js';
import { typeFromJson, typeToJson } from '../../text/type-json.js';
import type { StoredField } from '../formats/format.js';
import { canStore } from '../formats/type-support.js';
import type { Metadata } from './actions.js';
import { damagedLog } from './actions.js';
import { logJsonText, parseLogJson } from './log-json.js';
import type { Properties } from './properties.js';
import { hasColumnMapping, MAPPING_MODE, MAX_COLUMN_ID } from './properties.js';
import { parseSizedType, SIZED_STRING_KEY, type SizedType } from './sized-strings.js';

const PHYSICAL_NAME = 'delta.columnMapping.physicalName';
const COLUMN_ID = 'delta.columnMapping.id';

export function jsonFieldsOf({ schemaString }: Metadata, table: string): JsonField[] {
  try {
    const { fields } = parseLogJson(schemaString) as { fields: JsonField[] };
    typeFromJson({ type: 'struct', fields });
    checkColumnCount(fields.length, table);
    for (const field of allFields(fields)) if (typeof field.name !== 'string') throw new Error('no name');
    return fields;
  } catch (error) {
    throw error instanceof TsqlError ? error : damagedLog(`of ${table}`, 'its schema cannot be read');
  }
}

function fieldsWithin(type: JsonType): JsonField[] {
  if (typeof type === 'string') return [];
  return type.type === 'struct'
    ? type.fields
    : type.type === 'array'
      ? fieldsWithin(type.elementType)
      : [type.keyType, type.valueType].flatMap(fieldsWithin);
}

/** The fields, and those of all structs within them. */
export function allFields(fields: readonly JsonField[]): JsonField[] {
  return fields.flatMap((field) => [field, ...allFields(fieldsWithin(field.type))]);
}

function textIn({ metadata }: JsonField, key: string): string | undefined {
  const text = metadata?.[key];
  return typeof text === 'string' ? text : undefined;
}

function declarationOf(type: JsonType, sized: SizedType = {}): Declaration {
  if (typeof type === 'string') return type === 'string' ? lengthsOf(sized) : {};
  const known = sized.parts ?? [];
  if (type.type === 'array')
    return { parts: [{ ...declarationOf(type.elementType, known[0]), isRequired: type.containsNull === false }] };
  if (type.type === 'map') {
    const value = { ...declarationOf(type.valueType, known[1]), isRequired: type.valueContainsNull === false };
    return { parts: [declarationOf(type.keyType, known[0]), value] };
  }
  const sizedField = ({ name }: JsonField): SizedType | undefined => known.find((each) => each.name === name);
  return { parts: type.fields.map((field) => fieldDeclaration(field, sizedField(field))) };
}

function fieldDeclaration(field: JsonField, inherited?: SizedType): Declaration {
  const sized = textIn(field, SIZED_STRING_KEY);
  return {
    ...declarationOf(field.type, sized === undefined ? inherited : parseSizedType(sized)),
    isRequired: field.nullable === false,
    comment: textIn(field, 'comment'),
  };
}

function columnOfJson(field: JsonField): ColumnDefinition {
  return {
    name: field.name,
    type: typeFromJson(field.type),
    ...fieldDeclaration(field),
    defaultSql: textIn(field, 'CURRENT_DEFAULT'),
  };
}

export function columnsOfTable(metadata: Metadata, table: string): ColumnDefinition[] {
  return jsonFieldsOf(metadata, table).map(columnOfJson);
}

/** The type as the data files have it, which leave out the fields of type VOID. */
export function withoutVoid(type: DataType): DataType {
  if (type.kind !== 'struct') return type;
  const fields = type.fields.filter((field) => field.type.kind !== 'void');
  return { kind: 'struct', fields: fields.map((field) => ({ ...field, type: withoutVoid(field.type) })) };
}

/** VOID fields are not stored, so each struct needs some other field, and an array or a map cannot hold VOID. */
export function checkVoidParts(fields: readonly Field[], within?: string): void {
  if (fields.length > 0 && fields.every(({ type }) => type.kind === 'void'))
    throw sqlError(
      `DELTA_CANNOT_WRITE_EMPTY_SCHEMA.${within === undefined ? 'TABLE_ALL_VOID_COLUMNS' : 'STRUCT_ALL_VOID_FIELDS'}`,
      `${within === undefined ? 'The table' : quoteName(within)} holds nothing but untyped NULLs. Give one a type with CAST.`,
    );
  for (const { name, type } of fields) {
    if (type.kind === 'struct') checkVoidParts(type.fields, name);
    else if (isNested(type) && containsType(type, ({ kind }) => kind === 'void'))
      throw sqlError(
        'DELTA_COMPLEX_TYPE_COLUMN_CONTAINS_NULL_TYPE',
        `${quoteName(name)} is ${typeSql(type)}, which Delta cannot hold. Give it a type with CAST.`,
      );
  }
}

/** A field as the data files have it. Its `id` is given if they are to be written, or read by id. */
export function storedFieldOf(field: JsonField, isMapped: boolean, withId: boolean): StoredField {
  const inner = (type: JsonType): DataType => {
    if (typeof type === 'string') return typeFromJson(type);
    if (type.type === 'struct')
      return { kind: 'struct', fields: type.fields.map((each) => storedFieldOf(each, isMapped, withId)) };
    return type.type === 'array' ? arrayOf(inner(type.elementType)) : mapOf(inner(type.keyType), inner(type.valueType));
  };
  return {
    name: (isMapped && textIn(field, PHYSICAL_NAME)) || field.name,
    type: inner(field.type),
    id: isMapped && withId ? (field.metadata?.[COLUMN_ID] as number) : undefined,
    hasStaleStatistics: field.metadata?.['delta.typeChanges'] !== undefined,
  };
}

function jsonOfType(declared: DeclaredType): JsonType {
  const json = typeToJson(declared.type);
  if (typeof json === 'string') return json;
  const parts = declaredParts(declared);
  if (json.type === 'struct') return { ...json, fields: parts.map(jsonOfField) };
  if (json.type === 'array') return { ...json, elementType: jsonOfType(parts[0]) };
  return { ...json, keyType: jsonOfType(parts[0]), valueType: jsonOfType(parts[1]) };
}

function jsonOfField(field: DeclaredField): JsonField {
  const { name, isRequired, comment } = field;
  return { name, type: jsonOfType(field), nullable: !isRequired, metadata: { comment } };
}

/** Other writers do not check NOT NULL inside an array or a map, so Delta lets none be declared there. */
function checkRequiredFields(field: DeclaredField): void {
  const parts = declaredParts(field);
  if (field.type.kind === 'struct') parts.forEach(checkRequiredFields);
  else if (parts.some((part) => declaresAny(part, ({ isRequired }) => isRequired)))
    throw sqlError(
      'DELTA_NESTED_NOT_NULL_CONSTRAINT',
      `${quoteName(field.name)} is an array or a map, within which Delta cannot have NOT NULL.`,
    );
}

function jsonOfColumn(column: ColumnDefinition): JsonField {
  const { name, type, defaultSql } = column;
  if (defaultSql !== undefined)
    throw notImplemented(`a DEFAULT for a new column of a Delta table, such as ${quoteName(name)}`);
  if (!canStore('delta', type))
    throw sqlError(
      'UNSUPPORTED_DATA_TYPE_FOR_DATASOURCE',
      `Delta cannot hold the column ${quoteName(name)} of type ${typeSql(type)}.`,
    );
  checkRequiredFields(column);
  const json = jsonOfField(column);
  return hasLength(column)
    ? { ...json, metadata: { ...json.metadata, [SIZED_STRING_KEY]: declaredTypeName(column) } }
    : json;
}

/** Extends `known` by the parts that only `wider` has. Existing parts keep their comments and physical names. */
function extendedType(known: JsonType, wider: JsonType): JsonType {
  if (known === 'void') return wider;
  if (typeof known === 'string' || typeof wider === 'string') return known;
  if (known.type === 'array' && wider.type === 'array')
    return { ...known, elementType: extendedType(known.elementType, wider.elementType) };
  if (known.type === 'map' && wider.type === 'map')
    return {
      ...known,
      keyType: extendedType(known.keyType, wider.keyType),
      valueType: extendedType(known.valueType, wider.valueType),
    };
  if (known.type !== 'struct' || wider.type !== 'struct') return known;
  const fields = wider.fields.map((field) => {
    const own = known.fields.find(({ name }) => name === field.name);
    return own ? { ...own, type: extendedType(own.type, field.type) } : field;
  });
  return { type: 'struct', fields };
}

/** The JSON schema for `columns`, and the table properties that go with it. `kept` are the fields that the table has already. */
export function defineSchema(
  columns: readonly ColumnDefinition[],
  kept: readonly JsonField[],
  properties: Properties,
): Pick<Metadata, 'schemaString' | 'configuration'> {
  checkDistinctNames(columns);
  const wanted = columns.map((column) =>
    jsonOfColumn(kept.some(({ name }) => name === column.name) ? { name: column.name, type: column.type } : column),
  );
  const schema = extendedType({ type: 'struct', fields: [...kept] }, { type: 'struct', fields: wanted });
  // Spark prefers the declared CHAR type in a column's metadata to its plain type, so that must gain the new fields too.
  for (const column of fieldsWithin(schema).filter((each) => textIn(each, SIZED_STRING_KEY)))
    column.metadata = { ...column.metadata, [SIZED_STRING_KEY]: declaredTypeName(columnOfJson(column)) };
  const fields = allFields(fieldsWithin(schema));
  if (hasColumnMapping(properties)) {
    let lastId = Number(properties[MAX_COLUMN_ID] ?? 0);
    for (const field of fields.filter((each) => !textIn(each, PHYSICAL_NAME)))
      field.metadata = { ...field.metadata, [COLUMN_ID]: ++lastId, [PHYSICAL_NAME]: `col-${randomUUID()}` };
    return { schemaString: logJsonText(schema), configuration: { ...properties, [MAX_COLUMN_ID]: String(lastId) } };
  }
  const invalid = fields.find(
    (field) => /[ ,;{}()\n\t=]/.test(field.name) && !allFields(kept).some(({ name }) => name === field.name),
  );
  if (invalid)
    throw sqlError(
      'DELTA_INVALID_CHARACTERS_IN_COLUMN_NAMES',
      `A Delta column's name cannot hold a space or any of ,;{}()= as ${quoteName(invalid.name)} does. Rename it with AS, or add TBLPROPERTIES ('${MAPPING_MODE}' = 'name').`,
    );
  return { schemaString: logJsonText(schema), configuration: properties };
}
