/**
 * The steps of a DataFrame as Spark Connect's relations, given their encoded inputs. Most map field by field. Where a
 * message cannot say what a step means, the step goes as the projection or filter that the analyzer made of it.
 */

import { internalError, sqlError } from '../../../core/errors.js';
import { findDuplicateName } from '../../../core/names.js';
import { BIGINT, type DataType, type Field, isNumeric } from '../../../core/types.js';
import type * as Ast from '../../../parser/ast.js';
import { call, columnAt } from '../../../parser/ast.js';
import type { DataFrameStep } from '../../../parser/dataframe-plans.js';
import { visibleColumns } from '../../../planner/analyzer/context.js';
import { asKey, positionsNamed } from '../../../planner/analyzer/dataframes/clauses.js';
import type { ResolvedStep } from '../../../planner/analyzer/dataframes/summaries.js';
import type * as Connect from '../../protocol/generated/messages.js';
import { encodeLiteral } from '../../protocol/literals.js';
import type { ExpressionEncoder } from './expressions.js';

/** What analysis has found out about a step. */
type StepFacts = Readonly<{
  resolution: ResolvedStep;
  /** The step's own columns, unless Spark is being asked for them. */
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

/** The types that Spark's NAFill takes as they are. */
const FILL_TYPES: readonly DataType['kind'][] = ['boolean', 'bigint', 'double', 'string'];

/**
 * Gives each computed column the name that tsql's analyzer has for it. Spark's is nearly always the same, but a program may
 * already have read this one from `columns`. A star or a generator can give any number of columns, and leaves it to Spark.
 */
function withKnownNames(items: readonly Ast.SelectItem[], columns: StepFacts['columns']): readonly Ast.SelectItem[] {
  if (
    columns?.length !== items.length ||
    items.some(({ expression, aliases }) => aliases || expression.kind === 'Star')
  )
    return items;
  return items.map((item, index) => (item.expression.kind === 'Name' ? item : { ...item, alias: columns[index].name }));
}

function rowCountOf({ type, value }: Ast.LiteralNode, clause: string): number {
  if (type.kind === 'int') return value as number;
  throw sqlError('INVALID_LIMIT_LIKE_EXPRESSION.DATA_TYPE', `${clause} must be an INT.`);
}

/**
 * Whether Spark would take a list of names as tsql does. It reads an empty list as all columns, parses dots and backticks,
 * and refuses a name that two columns have.
 */
function hasPlainNames(listed: readonly string[] | undefined, { inputs }: ResolvedStep): boolean {
  const names = visibleColumns(inputs[0]).map(({ name }) => name);
  return (
    listed?.length !== 0 &&
    findDuplicateName(names) === undefined &&
    ![...names, ...(listed ?? [])].some((name) => /[.`]/.test(name))
  );
}

/** A step as the SELECT list or the condition that the analyzer made of it. */
function encodeClause({ clause }: ResolvedStep, input: Connect.Relation, encoder: ExpressionEncoder): Connect.Relation {
  if (clause.kind === 'Where') return { filter: { input, condition: encoder.expression(clause.condition) } };
  if (clause.kind !== 'Select') throw internalError(`A ${clause.kind} clause has no relation of its own.`);
  const { items } = clause.select;
  if (!clause.hidesLast) return { project: { input, expressions: encoder.items(items) } };
  return {
    aggregate: { input, groupType: 'GROUP_TYPE_GROUPBY', aggregateExpressions: encoder.items(items.slice(0, -1)) },
  };
}

/** Undefined if the message cannot say it. */
function encodeFill(
  { columns, values: given, isPerColumn }: Ast.DataFrameRelationOf<'NAFill'>,
  input: Connect.Relation,
): Connect.Relation | undefined {
  const literals = given.map((each) => (each.type.kind === 'int' ? { ...each, type: BIGINT } : each));
  // Spark casts values to their columns' types only if there are several. A single one skips a column that it does not suit.
  if ((isPerColumn && literals.length === 1) || !literals.every(({ type }) => FILL_TYPES.includes(type.kind)))
    return undefined;
  return { fillNa: { input, cols: columns, values: literals.map(({ type, value }) => encodeLiteral(type, value)) } };
}

function encodeAggregate(
  { groupType, keys, aggregates, pivot, ofNumericColumns }: Ast.DataFrameRelationOf<'Aggregate'>,
  input: Connect.Relation,
  encoder: ExpressionEncoder,
  { resolution, columns, pivotValues = [] }: StepFacts,
): Connect.Relation {
  const calls = ofNumericColumns
    ? resolution.inputs[0].flatMap(({ attribute, isHidden }, position) =>
        !isHidden && isNumeric(attribute.type) ? { expression: call(ofNumericColumns, [columnAt(position)]) } : [],
      )
    : aggregates;
  const items = withKnownNames([...keys, ...calls], pivot ? undefined : columns);
  const grouped = {
    input,
    groupType: GROUP_TYPES[groupType],
    groupingExpressions: encoder.groupingKeys(items.slice(0, keys.length)),
  };
  const aggregateExpressions = encoder.items(items.slice(keys.length));
  if (!pivot) return { aggregate: { ...grouped, aggregateExpressions } };
  // Given no values, Spark would look for them again.
  if (pivotValues.length === 0) return { aggregate: grouped };
  const values = pivotValues.map(({ type, value }) => encodeLiteral(type, value));
  const pivoted: Connect.Relation = {
    aggregate: {
      ...grouped,
      aggregateExpressions,
      groupType: 'GROUP_TYPE_PIVOT',
      pivot: { col: encoder.expression(pivot.column), values },
    },
  };
  // The message has no place for a value's alias, so the columns are named afterwards: here, or in pivot-aliases.ts.
  return columns ? { toDf: { input: pivoted, columnNames: columns.map(({ name }) => name) } } : pivoted;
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
  const { resolution } = facts;
  switch (step.kind) {
    case 'Project':
      return { project: { input, expressions: encoder.items(withKnownNames(step.items, facts.columns)) } };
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
    case 'Deduplicate': {
      // With no keys, all rows are alike.
      if (step.columns?.length === 0) return { limit: { input, limit: 1 } };
      const keys = step.columns && positionsNamed(step.columns, resolution.inputs[0]);
      return {
        deduplicate: { input, columnNames: keys?.map((at) => resolution.inputs[0][at].name), allColumnsAsKeys: !keys },
      };
    }
    case 'NAFill':
      return (
        (hasPlainNames(step.columns, resolution) && encodeFill(step, input)) || encodeClause(resolution, input, encoder)
      );
    case 'NADrop': {
      const { columns: cols, minNonNulls } = step;
      const fits = hasPlainNames(cols, resolution) && (minNonNulls === undefined || minNonNulls === (minNonNulls | 0));
      return fits ? { dropNa: { input, cols, minNonNulls } } : encodeClause(resolution, input, encoder);
    }
    case 'StatDescribe':
      return hasPlainNames(step.columns, resolution)
        ? { describe: { input, cols: step.columns } }
        : encodeClause(resolution, input, encoder);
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
