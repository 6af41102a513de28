import { type Field, typeName } from '../../core/types.js';

/** A column of a result. */
export interface SchemaField {
  /** The column's name. */
  readonly name: string;
  /** The column's type. */
  readonly dataType: Readonly<{
    /** The type's name in SQL, such as `decimal(20,2)`. */
    simpleString(): string;
  }>;
}

/** The columns of a result. */
export interface Schema {
  /** The columns, in order. */
  readonly fields: readonly SchemaField[];
  /** The columns as one struct type, such as `struct<y:int,total:decimal(20,2)>`. */
  simpleString(): string;
}

export function schemaOf(fields: readonly Field[]): Schema {
  return {
    fields: fields.map(({ name, type }) => ({ name, dataType: { simpleString: () => typeName(type) } })),
    simpleString: () => typeName({ kind: 'struct', fields }),
  };
}
