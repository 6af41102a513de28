/** Builds the expression for a column's value after the assignments of UPDATE or MERGE, which may set fields of its structs. */

import type { Span } from '../../../core/errors.js';
import { sqlError } from '../../../core/errors.js';
import { quoteName, sameName } from '../../../core/names.js';
import type { DataType, Field } from '../../../core/types.js';
import { STRING, typeSql } from '../../../core/types.js';
import type { Expr } from '../../../expressions/expression.js';
import { literal } from '../../../expressions/expression.js';
import type { Context } from '../context.js';
import { assignTo } from '../expressions/assignment.js';
import { resolveCall } from '../expressions/calls.js';

/** `path` leads from a column down to a field. Where `keepsMissing`, the fields that the value lacks stay as they are. */
export type ResolvedAssignment = Readonly<{
  path: readonly string[];
  value: Expr;
  keepsMissing?: boolean;
  span?: Span;
}>;

/** Whether the table's struct `own`, or a struct directly within it, has a field that `given` lacks. */
function lacksFields(given: DataType, own: DataType): boolean {
  if (given.kind !== 'struct' || own.kind !== 'struct') return false;
  return own.fields.some(({ name, type }) => {
    const field = given.fields.find((each) => sameName(each.name, name));
    return !field || lacksFields(field.type, type);
  });
}

export class RowAssigner {
  /** With schema evolution, a struct may be assigned one that lacks fields. */
  constructor(
    private readonly evolves: boolean,
    private readonly context: Context,
  ) {}

  /** A column or field after the assignments whose path begins with its name. `present` is its value before them. */
  valueAfter(field: Field, present: Expr, all: readonly ResolvedAssignment[]): Expr {
    const { name, type } = field;
    const own = all
      .filter(({ path }) => sameName(path[0], name))
      .map((each) => ({ ...each, path: each.path.slice(1) }));
    if (own.length === 0) return present;
    if (own.some(({ path }) => path.length === 0)) {
      if (own.length > 1)
        throw sqlError('DELTA_CONFLICT_SET_COLUMN', `${quoteName(name)} is assigned twice.`, own[1].span);
      return this.valueReplacing(field, present, own[0]);
    }
    if (type.kind !== 'struct')
      throw sqlError(
        type.kind === 'array' || type.kind === 'map'
          ? 'DELTA_UNSUPPORTED_FIELD_UPDATE_NON_STRUCT'
          : 'INVALID_EXTRACT_BASE_FIELD_TYPE',
        `${quoteName(name)} is ${typeSql(type)}, and only a struct has fields to assign.`,
        own[0].span,
      );
    const stray = own.find(({ path }) => !type.fields.some((each) => sameName(each.name, path[0])));
    if (stray)
      throw sqlError('FIELD_NOT_FOUND', `${quoteName(name)} has no field ${quoteName(stray.path[0])}.`, stray.span);
    return this.struct(type.fields, (each) => this.valueAfter(each, this.fieldOf(present, each.name), own));
  }

  private valueReplacing(field: Field, present: Expr, assignment: ResolvedAssignment): Expr {
    const { value, keepsMissing, span } = assignment;
    const [given, own] = [value.type, field.type];
    if (!keepsMissing || given.kind !== 'struct' || own.kind !== 'struct' || !lacksFields(given, own))
      return assignTo(
        value,
        field,
        { statement: 'delta update', isByName: true, fillsMissing: this.evolves, span },
        this.context,
      );
    const merged = this.struct(own.fields, (each) => {
      const old = this.fieldOf(present, each.name);
      const isGiven = given.fields.some(({ name }) => sameName(name, each.name));
      return isGiven ? this.valueReplacing(each, old, { ...assignment, value: this.fieldOf(value, each.name) }) : old;
    });
    // A NULL from the source cannot make the struct NULL while it has fields to keep.
    const hasNothing = this.call('and', this.call('isnull', value), this.call('isnull', present));
    return this.call('if', hasNothing, literal(own, null), merged);
  }

  private struct(fields: readonly Field[], valueFor: (field: Field) => Expr): Expr {
    return this.call('named_struct', ...fields.flatMap((field) => [literal(STRING, field.name), valueFor(field)]));
  }

  private fieldOf(struct: Expr, name: string): Expr {
    return this.call('part of', struct, literal(STRING, name));
  }

  private call(name: string, ...args: Expr[]): Expr {
    return resolveCall(name, args, this.context);
  }
}
