/**
 * The steps of a DataFrame as Spark Connect's relations, given their encoded inputs. Most map field by field. The rest
 * work around a message that cannot say something, such as an empty list of columns, which Spark reads as all of them.
 */

import { notImplemented, sqlError } from '../../../core/errors.js';
import type { Exact } from '../../../core/exact.js';
import { quoteName } from '../../../core/names.js';
import { type Field, isNumeric } from '../../../core/types.js';
import type * as Ast from '../../../parser/ast.js';
import { call, nameOf } from '../../../parser/ast.js';
import type { DataFrameStep } from '../../../parser/dataframe-plans.js';
import { unquoteName } from '../../../parser/literals.js';
import { asKey } from '../../../planner/analyzer/dataframes/clauses.js';
import type * as Connect from '../../protocol/generated/messages.js';
import { encodeLiteral } from '../../protocol/literals.js';
import type { ExpressionEncoder } from './expressions.js';

/** What encoding a step needs to know of the data. */
type StepFacts = Readonly<{
  /** The columns of the step's input. */
  inputColumns: readonly Field[];
  /** The step's own columns, if tsql's analyzer could work them out. */
  columns?: readonly Field[];
  /** The values of a pivot, computed. */
  pivotValues?: readonly Ast.LiteralNode[];
}>;

const JOIN_TYPES: Readonly<Record<Ast.JoinType, Connect.Join_JoinType>> = {
  inner: 'JOIN_TYPE_INNER',
  left: 'JOIN_TYPE_LEFT_OUTER',
  right: 'JOIN_TYPE_RIGHT_OUTER',
  full: 'JOIN_TYPE_FULL_OUTER',
  semi: 'JOIN_TYPE_LEFT_SEMI',
  anti: 'JOIN_TYPE_LEFT_ANTI',
};
const GROUP_TYPES = { groupBy: 'GROUP_TYPE_GROUPBY', rollup: 'GROUP_TYPE_ROLLUP', cube: 'GROUP_TYPE_CUBE' } as const;

/** In a list of columns, a name is whole, dots and all, whether or not it has backticks. */
function wholeName(text: string): string {
  return /^`(?:[^`]|``)*`$/.test(text) ? unquoteName(text) : text;
}

/** For the lists whose names Spark parses. */
function quotedNames(names: readonly string[] = []): string[] {
  return names.map((name) => quoteName(wholeName(name)));
}

function filterByConstant(input: Connect.Relation, keepsRows: boolean): Connect.Relation {
  return { filter: { input, condition: { literal: { boolean: keepsRows } } } };
}

function rowCountOf({ type, value }: Ast.LiteralNode, clause: string): number {
  if (type.kind === 'int') return value as number;
  throw sqlError('INVALID_LIMIT_LIKE_EXPRESSION.DATA_TYPE', `${clause} must be an INT.`);
}

/** The only numbers that Spark fills with are BIGINT and DOUBLE. */
function encodeFillValue({ type, value }: Ast.LiteralNode, isPerColumn: boolean): Connect.Expression_Literal {
  if (type.kind === 'decimal') return isPerColumn ? { string: String(value) } : { double: Number(value) };
  return type.kind === 'int' && !isPerColumn ? { long: BigInt(value as Exact) } : encodeLiteral(type, value);
}

function encodeFill(step: Ast.DataFrameRelationOf<'NAFill'>, input: Connect.Relation): Connect.Relation {
  if (step.columns?.length === 0) return filterByConstant(input, true);
  const [cols, values] = [
    quotedNames(step.columns),
    step.values.map((value) => encodeFillValue(value, step.isPerColumn)),
  ];
  // Spark casts values to their columns' types only if there are several. A single one skips a column that it does not suit.
  return step.isPerColumn && values.length === 1
    ? { fillNa: { input, cols: [...cols, ...cols], values: [...values, ...values] } }
    : { fillNa: { input, cols, values } };
}

function encodeAggregate(
  step: Ast.DataFrameRelationOf<'Aggregate'>,
  input: Connect.Relation,
  encoder: ExpressionEncoder,
  { inputColumns, columns, pivotValues }: StepFacts,
): Connect.Relation {
  const { groupType, keys, pivot, ofNumericColumns } = step;
  const aggregates = ofNumericColumns
    ? inputColumns.flatMap(({ name, type }) =>
        isNumeric(type) ? { expression: call(ofNumericColumns, [nameOf(name)]) } : [],
      )
    : step.aggregates;
  const groupingExpressions = encoder.items(keys.map((key) => ({ ...key, expression: asKey(key.expression) })));
  const grouped = { input, groupingExpressions, groupType: GROUP_TYPES[groupType] };
  // Given no values, Spark would look for them again.
  if (pivotValues?.length === 0) return { aggregate: grouped };
  const aggregateExpressions = encoder.items(aggregates);
  if (!pivot) return { aggregate: { ...grouped, aggregateExpressions } };
  const values = pivotValues?.map(({ type, value }) => encodeLiteral(type, value));
  const pivoted: Connect.Relation = {
    aggregate: {
      ...grouped,
      aggregateExpressions,
      groupType: 'GROUP_TYPE_PIVOT',
      pivot: { col: encoder.expression(pivot.column), values },
    },
  };
  if (!pivot.values?.some(({ alias }) => alias !== undefined)) return pivoted;
  // The message has no place for a value's alias.
  if (!columns) throw notImplemented('an alias for a value of a pivot that only Spark can analyze: use toDF');
  return { toDf: { input: pivoted, columnNames: columns.map(({ name }) => name) } };
}

export function encodeSetOperation(
  { operator, distinct, byName, allowsMissingColumns }: Ast.DataFrameRelationOf<'DataFrameSetOperation'>,
  leftInput: Connect.Relation,
  rightInput: Connect.Relation,
): Connect.Relation {
  const setOpType = `SET_OP_TYPE_${operator}` as const;
  return {
    setOp: { leftInput, rightInput, setOpType, isAll: !distinct, byName, allowMissingColumns: allowsMissingColumns },
  };
}

export function encodeStep(
  step: DataFrameStep,
  [input, right]: readonly Connect.Relation[],
  encoder: ExpressionEncoder,
  facts: StepFacts,
): Connect.Relation {
  switch (step.kind) {
    case 'Project':
      return { project: { input, expressions: encoder.items(step.items) } };
    case 'WithColumns': {
      const aliases = step.items.map(({ expression, alias }) => ({
        expr: encoder.expression(expression),
        name: [alias],
      }));
      return { withColumns: { input, aliases } };
    }
    case 'WithColumnsRenamed':
      return {
        withColumnsRenamed: { input, renames: step.renames.map(([colName, newColName]) => ({ colName, newColName })) },
      };
    case 'ToDF':
      return { toDf: { input, columnNames: step.names } };
    case 'Drop':
      return { drop: { input, columns: encoder.list(step.columns), columnNames: step.names } };
    case 'Filter':
      return { filter: { input, condition: encoder.expression(step.condition) } };
    case 'OrderBy': {
      const order = step.items.map((item) => encoder.sortOrder({ ...item, expression: asKey(item.expression) }));
      return { sort: { input, order, isGlobal: true } };
    }
    case 'Take':
      return { limit: { input, limit: rowCountOf(step.count, 'LIMIT') } };
    case 'Offset':
      return { offset: { input, offset: rowCountOf(step.count, 'OFFSET') } };
    case 'Deduplicate':
      // With no keys, all rows are alike.
      if (step.columns?.length === 0) return { limit: { input, limit: 1 } };
      return { deduplicate: { input, columnNames: step.columns?.map(wholeName), allColumnsAsKeys: !step.columns } };
    case 'NAFill':
      return encodeFill(step, input);
    case 'NADrop':
      if (step.columns?.length === 0) return filterByConstant(input, (step.minNonNulls ?? 0) <= 0);
      return {
        dropNa: {
          input,
          cols: quotedNames(step.columns),
          minNonNulls: step.minNonNulls && Math.ceil(step.minNonNulls),
        },
      };
    case 'StatDescribe': {
      const described = { describe: { input, cols: quotedNames(step.columns) } };
      if (step.columns?.length !== 0) return described;
      return { project: { input: described, expressions: [encoder.expression(nameOf('summary'))] } };
    }
    case 'Hint':
      return { hint: { input, name: step.name } };
    case 'SubqueryAlias':
      return { subqueryAlias: { input, alias: step.alias } };
    case 'Aggregate':
      return encodeAggregate(step, input, encoder, facts);
    case 'DataFrameJoin': {
      const joinCondition = step.on && encoder.expression(step.on);
      return { join: { left: input, right, joinType: JOIN_TYPES[step.type], joinCondition, usingColumns: step.using } };
    }
    case 'DataFrameSetOperation':
      return encodeSetOperation(step, input, right);
  }
}
