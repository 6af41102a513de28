import { type Field, typeName } from '../../core/types.js';

export interface SchemaField {
  readonly name: string;
  /** `simpleString()` gives a name such as `decimal(20,2)`. */
  readonly dataType: Readonly<{ simpleString(): string }>;
}

export interface Schema {
  readonly fields: readonly SchemaField[];
  /** Such as `struct<y:int,total:decimal(20,2)>`. */
  simpleString(): string;
}

export function schemaOf(fields: readonly Field[]): Schema {
  return {
    fields: fields.map(({ name, type }) => ({ name, dataType: { simpleString: () => typeName(type) } })),
    simpleString: () => typeName({ kind: 'struct', fields }),
  };
}
