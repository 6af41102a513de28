/**
 * The last step of every row on its way into a table, whichever statement made it. The row has the table's types by
 * then, so what is checked here is what gets stored.
 */

import type { Condition } from '../../core/conditions.js';
import { charFieldOf, hasLength, lengthsOf } from '../../core/declared-types.js';
import { sqlError } from '../../core/errors.js';
import { quoteName } from '../../core/names.js';
import { INT, STRING, sameType } from '../../core/types.js';
import type { Attribute, Expr } from '../../expressions/expression.js';
import { hasPart, literal } from '../../expressions/expression.js';
import type { Expression } from '../../parser/ast.js';
import { parseExpression } from '../../parser/parse.js';
import type { ColumnDefinition } from '../../parser/statements.js';
import type { Context, ScopeColumn } from '../../planner/analyzer/context.js';
import { scopeColumn } from '../../planner/analyzer/context.js';
import { resolveCall } from '../../planner/analyzer/expressions/calls.js';
import { withPadding } from '../../planner/analyzer/expressions/char-padding.js';
import { checkCondition } from '../../planner/analyzer/expressions/conditions.js';
import { ExpressionResolver } from '../../planner/analyzer/expressions/expressions.js';
import { findPartitionColumns } from '../../planner/analyzer/writes/partition-columns.js';
import type { Query } from '../../planner/plan.js';
import { attributesOf, filter, named, withExtraColumns } from '../../planner/plan.js';
import type { Metadata } from '../../storage/delta/actions.js';
import { constraintsOf } from '../../storage/delta/constraints.js';
import { columnsOfTable, withoutVoid } from '../../storage/delta/schema.js';

/** `test` must be true of every row, or the statement fails with the condition and message. */
export type Requirement = Readonly<{
  test: Expression;
  qualifier?: readonly string[];
  condition: Condition;
  message: string;
}>;

/** The query with some of its columns changed. */
function mapColumns({ plan, output }: Query, change: (column: Attribute, position: number) => Expr): Query {
  const items = output.map((column, position) => {
    const expr = change(column, position);
    return expr === column ? { attribute: column, expr } : named(column.name, expr);
  });
  return {
    plan: withExtraColumns(
      plan,
      items.filter(({ attribute, expr }) => attribute !== expr),
    ),
    output: attributesOf(items),
  };
}

function fitLength(value: Expr, column: ColumnDefinition, condition: Condition, context: Context): Expr {
  if (!hasLength(column)) return value;
  return resolveCall(
    'fit length',
    [value, literal(STRING, JSON.stringify(lengthsOf(column))), literal(STRING, condition)],
    context,
  );
}

/** A partition cannot hold an empty string, or no bytes, and has NULL for them. */
function emptyAsNull(value: Expr, context: Context): Expr {
  if (value.type.kind !== 'string' && value.type.kind !== 'binary') return value;
  const isEmpty = resolveCall('=', [resolveCall('octet_length', [value], context), literal(INT, 0)], context);
  return resolveCall('if', [isEmpty, literal(value.type, null), value], context);
}

function padChars(value: Expr, column: ColumnDefinition): Expr {
  const { charLengths } = charFieldOf(column);
  return charLengths ? withPadding(value, charLengths) : value;
}

function mustHold(test: Expr, condition: Condition, message: string, context: Context): Expr {
  return resolveCall('must hold', [test, literal(STRING, condition), literal(STRING, message)], context);
}

/** Of a table of files, only a partition column can be NOT NULL. */
export function rowsForFiles(rows: Query, columns: readonly ColumnDefinition[], context: Context): Query {
  const { plan, output } = mapColumns(rows, (value, position) =>
    padChars(fitLength(value, columns[position], 'EXCEED_LIMIT_LENGTH', context), columns[position]),
  );
  const checks = columns.flatMap(({ name, isRequired }, position) => {
    if (!isRequired) return [];
    const isPresent = resolveCall('isnotnull', [emptyAsNull(output[position], context)], context);
    return [
      mustHold(
        isPresent,
        'NOT_NULL_ASSERT_VIOLATION',
        `A row has a NULL in ${quoteName(name)}, where none is allowed.`,
        context,
      ),
    ];
  });
  return { plan: filter(plan, checks), output };
}

/** Adds the checks of lengths and constraints. With a `requirement`, any of them fails with its error condition, as in Spark. */
export function rowsForDelta(
  rows: Query,
  metadata: Metadata,
  location: string,
  requirement: Requirement | undefined,
  context: Context,
): Query {
  const columns = columnsOfTable(metadata, location);
  const partitionColumns = findPartitionColumns(columns, metadata.partitionColumns ?? []);
  const tooLong = requirement?.condition ?? 'DELTA_EXCEED_CHAR_VARCHAR_LIMIT';
  const fitted = mapColumns(rows, (value, position) => fitLength(value, columns[position], tooLong, context));
  // Constraints see a row as it will be read: the writer makes empty partition values NULL, and the reader pads a CHAR.
  const stored = mapColumns(fitted, (value, position) =>
    padChars(partitionColumns.includes(columns[position]) ? emptyAsNull(value, context) : value, columns[position]),
  );
  const scopeOf = (qualifier: readonly string[] | undefined): ScopeColumn[] =>
    stored.output.map(({ kind, id }, position) =>
      scopeColumn({ kind, id, ...charFieldOf(columns[position]) }, qualifier),
    );
  const constraints = constraintsOf(metadata, location).map(({ sql, ...rest }) => ({
    ...rest,
    test: parseExpression(sql),
  }));
  const checks = [...constraints, ...(requirement ? [requirement] : [])].map(
    ({ test, qualifier, condition, message }: Requirement) => {
      const holds = checkCondition(
        new ExpressionResolver(context, { columns: scopeOf(qualifier) }).resolve(test),
        'WHERE',
        test.span,
      );
      if (hasPart(holds, 'Subquery'))
        throw sqlError(
          'UNSUPPORTED_FEATURE.OVERWRITE_BY_SUBQUERY',
          'The condition for the rows to replace cannot have a subquery.',
          test.span,
        );
      return mustHold(holds, requirement?.condition ?? condition, message, context);
    },
  );
  return { plan: checks.reduce((plan, check) => filter(plan, [check]), stored.plan), output: fitted.output };
}

/** Delta's files leave out the columns and fields of type VOID. */
export function withoutVoidColumns(rows: Query, context: Context): Query {
  const output = rows.output.filter(({ type }) => type.kind !== 'void');
  return mapColumns({ ...rows, output }, (value) => {
    const type = withoutVoid(value.type);
    return sameType(type, value.type) ? value : resolveCall('fields by name', [value, literal(type, null)], context);
  });
}
