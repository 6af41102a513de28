/**
 * What DDL says of a value beyond its type: the length of CHAR and VARCHAR, NOT NULL and comments, at any depth.
 * It stands beside the type and not in it, since expressions know only STRING and keep no constraints.
 */

import { type DataType, type Field, isNested, type NestedType } from './types.js';

/** `parts` are those of an array's element, a map's key and value, or a struct's fields. Any may be absent. */
export type Declaration = Readonly<{
  maxLength?: number;
  /** CHAR, and not VARCHAR. */
  isPadded?: boolean;
  isRequired?: boolean;
  comment?: string;
  parts?: readonly Declaration[];
}>;
export type DeclaredType = Declaration & Readonly<{ type: DataType }>;
export type DeclaredField = Declaration & Field;

function namedParts(type: NestedType): readonly Field[] {
  switch (type.kind) {
    case 'struct':
      return type.fields;
    case 'array':
      return [{ name: 'element', type: type.element }];
    case 'map':
      return [
        { name: 'key', type: type.key },
        { name: 'value', type: type.value },
      ];
  }
}

/** The element, the key and value, or the fields, each with what is declared of it. */
export function declaredParts({ type, parts }: DeclaredType): DeclaredField[] {
  const fields = isNested(type) ? namedParts(type) : [];
  return fields.map((field, index) => ({ ...parts?.[index], name: field.name, type: field.type }));
}

/** Whether the test holds for a value or any part of it. */
export function declaresAny(declaration: Declaration, test: (each: Declaration) => boolean | undefined): boolean {
  return Boolean(test(declaration) || declaration.parts?.some((part) => declaresAny(part, test)));
}

export function hasLength(declaration: Declaration): boolean {
  return declaresAny(declaration, ({ maxLength }) => maxLength !== undefined);
}

/** Only the lengths, which is all that a table of files keeps of a nested type. */
export function lengthsOf({ maxLength, isPadded, parts }: Declaration): Declaration {
  if (maxLength !== undefined) return { maxLength, isPadded };
  return parts?.some(hasLength) ? { parts: parts.map(lengthsOf) } : {};
}

/** A column that remembers which of its strings are CHAR(n), since comparing and reading pad those. */
export type CharField = Field & Readonly<{ charLengths?: Declaration }>;

export function charFieldOf(field: DeclaredField): CharField {
  const { name, type } = field;
  return declaresAny(field, ({ isPadded }) => isPadded)
    ? { name, type, charLengths: lengthsOf(field) }
    : { name, type };
}
