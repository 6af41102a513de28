/** Turns a footer's flat list of schema elements into a tree of columns with their levels, and that into SQL types. */

import type { FileMetaData, SchemaElement, SchemaTree } from 'hyparquet';
import { parquetSchema } from 'hyparquet/src/metadata.js';
import type { DataType, Field, StructType } from '../../../core/types.js';
import { arrayOf, childTypes, isUnitInterval, mapOf } from '../../../core/types.js';
import { type JsonField, typeFromJson } from '../../../text/type-json.js';
import { collationOf } from '../collations.js';
import { annotationOf, sqlTypeOf, storedType } from './schema.js';

/** Where Spark keeps its own schema in a footer. Only it tells an interval from an integer. */
export const SPARK_SCHEMA_KEY = 'org.apache.spark.sql.parquet.row.metadata';

/** A value is not NULL where its definition level reaches `defined`. `depth` is the number of lists around it. */
export type Levels = Readonly<{ defined: number; depth: number }>;

export type FileLeaf = Levels & Readonly<{ kind: 'leaf'; element: SchemaElement }>;

/** A column of a file, with the older forms of lists and maps resolved. A map is a list of structs. */
export type FileColumn =
  | FileLeaf
  | (Levels & Readonly<{ kind: 'list'; isMap: boolean; item: FileColumn }>)
  | (Levels & Readonly<{ kind: 'struct'; members: readonly Member[] }>);

export type Member = Readonly<{ name: string; id: number | undefined; column: FileColumn }>;

function membersOf(nodes: readonly SchemaTree[], levels: Levels): Member[] {
  return nodes.map((node) => ({ name: node.element.name, id: node.element.field_id, column: columnOf(node, levels) }));
}

/** A node's column, leaving aside whether the node is optional or repeated. `levels` account for that already. */
function occurrenceOf({ element, children }: SchemaTree, levels: Levels): FileColumn {
  if (element.type && children.length === 0) return { kind: 'leaf', element, ...levels };
  const annotation = annotationOf(element) ?? '';
  const repeated =
    children.length === 1 && children[0].element.repetition_type === 'REPEATED' ? children[0] : undefined;
  if (!repeated || !/^(?:LIST|MAP)/.test(annotation))
    return { kind: 'struct', members: membersOf(children, levels), ...levels };
  const inner = { defined: levels.defined + 1, depth: levels.depth + 1 };
  if (annotation !== 'LIST' && repeated.children.length === 2)
    return {
      kind: 'list',
      isMap: true,
      item: { kind: 'struct', members: membersOf(repeated.children, inner), ...inner },
      ...levels,
    };
  // In the older two-level form of a list, the repeated node is the item itself and not a wrapper around it.
  const isItem =
    repeated.children.length !== 1 ||
    repeated.children[0].element.repetition_type === 'REPEATED' ||
    ['array', `${element.name}_tuple`].includes(repeated.element.name);
  return {
    kind: 'list',
    isMap: false,
    item: isItem ? occurrenceOf(repeated, inner) : columnOf(repeated.children[0], inner),
    ...levels,
  };
}

function columnOf(node: SchemaTree, { defined, depth }: Levels): FileColumn {
  const { repetition_type: repetition } = node.element;
  if (repetition === 'REPEATED')
    return {
      kind: 'list',
      isMap: false,
      item: occurrenceOf(node, { defined: defined + 1, depth: depth + 1 }),
      defined,
      depth,
    };
  return occurrenceOf(node, { defined: defined + Number(repetition !== 'REQUIRED'), depth });
}

export function columnsOf(footer: Pick<FileMetaData, 'schema'>): Member[] {
  return membersOf(parquetSchema(footer).children, { defined: 0, depth: 0 });
}

export function leavesOf(column: FileColumn): FileLeaf[] {
  if (column.kind === 'leaf') return [column];
  return column.kind === 'list' ? leavesOf(column.item) : column.members.flatMap((member) => leavesOf(member.column));
}

/** `sparkType` is the column's type in Spark's own schema, if the footer has one. */
export function typeOfColumn(column: FileColumn, path: string, sparkType?: DataType): DataType {
  const parts = sparkType ? childTypes(sparkType) : [];
  if (column.kind === 'leaf')
    return sparkType && isUnitInterval(sparkType) ? sparkType : sqlTypeOf(storedType(column.element, path));
  if (column.kind === 'struct')
    return {
      kind: 'struct',
      fields: column.members.map((member, index) => ({
        name: member.name,
        type: typeOfColumn(member.column, path, parts[index]),
      })),
    };
  const item = typeOfColumn(column.item, path, parts[0]);
  return column.isMap ? mapOf(childTypes(item)[0], childTypes(item)[1]) : arrayOf(item);
}

function sparkSchemaText({ key_value_metadata: entries }: FileMetaData): string {
  return entries?.find(({ key }) => key === SPARK_SCHEMA_KEY)?.value ?? '';
}

function sparkSchemaOf(footer: FileMetaData): DataType | undefined {
  try {
    return typeFromJson(JSON.parse(sparkSchemaText(footer)));
  } catch {
    return undefined;
  }
}

/** The collations in Spark's own schema, by column. A schema that cannot be parsed is ignored, as in Spark. */
export function collationsOf(footer: FileMetaData): ReadonlyMap<string, string | undefined> {
  const schema = sparkSchemaText(footer);
  try {
    const fields: JsonField[] = /collat/i.test(schema) ? JSON.parse(schema).fields : [];
    return new Map(fields.map((field) => [field.name, collationOf(field)]));
  } catch {
    return new Map();
  }
}

export function fieldsOf(footer: FileMetaData, path: string): Field[] {
  const row = typeOfColumn(
    { kind: 'struct', members: columnsOf(footer), defined: 0, depth: 0 },
    path,
    sparkSchemaOf(footer),
  );
  return [...(row as StructType).fields];
}
