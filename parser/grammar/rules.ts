/**
 * The rules that one part of the grammar offers to the others, grouped by the file that defines them. A rule that only
 * its own part uses is not listed.
 */

import type { ParserMethod } from 'chevrotain';
import type { DeclaredField, DeclaredType } from '../../core/declared-types.js';
import type { DataType } from '../../core/types.js';
import type {
  Call,
  ComputedName,
  Expression,
  GroupBy,
  NamedWindow,
  ObjectName,
  Options,
  Relation,
  SelectItem,
  SortItem,
  Window,
  With,
} from '../ast.js';
import type { Assignment, Block, ColumnDefinition, DataSource, Statement, TargetTable } from '../statements.js';

/** A rule that takes `Args` and gives a `Result`. */
export type Rule<Result, Args extends unknown[] = []> = ParserMethod<Args, Result>;

/** A WITH clause, before it is attached to its query. */
export type Ctes = Pick<With, 'ctes' | 'isRecursive'>;

export type Rules = Readonly<{
  // name.ts
  identifier: Rule<string>;
  qualifiedName: Rule<string[]>;
  identifierList: Rule<string[]>;
  /** A dotted name as one string, such as `org.apache.spark.sql.csv`. */
  formatName: Rule<string>;
  /** `IDENTIFIER(expression)`, which the analyzer evaluates. */
  computedName: Rule<ComputedName>;
  objectName: Rule<ObjectName>;
  aliasName: Rule<string>;
  /** A table's name, or a quoted path. A path is given as the two-part name of `format` and the path. */
  nameOrPath: Rule<ObjectName, [format: string]>;

  // option.ts
  propertyList: Rule<Options>;
  withOptions: Rule<Options | undefined>;
  dataSource: Rule<DataSource>;

  // primary.ts
  /** A string literal. Adjacent literals are concatenated. */
  string: Rule<string>;
  primary: Rule<Expression>;
  /** `*`, with an optional EXCEPT list. `qualifier` is the name before it, as in `t.*`. */
  star: Rule<Expression, [qualifier: readonly string[]]>;

  // type.ts
  /** A type in which CHAR and VARCHAR are plain STRING. `declaredType` keeps their lengths, for table columns. */
  dataType: Rule<DataType>;
  declaredType: Rule<DeclaredType>;
  fieldList: Rule<DeclaredField[]>;

  // expression.ts
  expressions: Rule<Expression[]>;
  expressionList: Rule<Expression[]>;
  expression: Rule<Expression>;
  /** Operators that bind at least as tightly as `minPrecedence`, by precedence climbing. */
  valueExpression: Rule<Expression, [minPrecedence: number]>;

  // window.ts
  sortItems: Rule<SortItem[]>;
  windowReference: Rule<Window>;
  namedWindows: Rule<NamedWindow[]>;

  // interval.ts
  interval: Rule<Expression>;

  // call.ts
  callExpression: Rule<Expression>;
  /** DISTINCT gives true, and ALL false. */
  setQuantifier: Rule<boolean>;
  /** An expression that may be given a name, as the field of a struct may. */
  fieldExpression: Rule<Expression>;
  /** A function's name and arguments, without FILTER, OVER or any other clause. */
  bareCall: Rule<Call>;

  // select.ts
  selectItem: Rule<SelectItem>;
  selectItems: Rule<SelectItem[]>;
  /** `before` is the FROM clause, if it was written ahead of SELECT. */
  select: Rule<Relation, [before: Relation | undefined]>;

  // reshaping.ts
  pivotClause: Rule<Relation, [input: Relation]>;
  unpivotClause: Rule<Relation, [input: Relation]>;
  lateralView: Rule<Relation, [input: Relation]>;
  sampleClause: Rule<Relation, [input: Relation]>;

  // relation.ts
  fromClause: Rule<Relation>;
  aliasedRelation: Rule<Relation>;
  /** `input` under the alias that follows, or unchanged if none does. */
  withAlias: Rule<Relation, [input: Relation]>;
  valuesClause: Rule<Relation>;

  // query.ts
  parenthesizedQuery: Rule<Relation>;
  query: Rule<Relation>;
  queryBody: Rule<Relation>;
  withClause: Rule<Ctes>;
  /** What follows a leading FROM clause: any number of SELECTs over it, combined as by UNION ALL. */
  selectsFrom: Rule<Relation, [from: Relation]>;

  // grouping.ts
  groupingKeys: Rule<GroupBy>;

  // definition.ts
  create: Rule<Statement>;
  alterView: Rule<Statement>;
  /** A query after an optional AS. */
  asQuery: Rule<Relation>;
  columnDefinition: Rule<ColumnDefinition>;
  drop: Rule<Statement>;

  // insert.ts
  /** A query, INSERT or MERGE. They share a rule because each may begin with WITH. */
  queryOrInsert: Rule<Statement>;

  // modification.ts
  maintenance: Rule<Statement>;
  targetTable: Rule<TargetTable>;
  columnAssignments: Rule<Assignment[]>;
  modification: Rule<Statement>;
  history: Rule<Statement>;

  // merge.ts
  merge: Rule<Statement, [ctes: Ctes | undefined]>;

  // inspection.ts
  use: Rule<Statement>;
  show: Rule<Statement>;
  describe: Rule<Statement>;

  // variable.ts
  declareVariables: Rule<Statement>;
  /** SET and RESET. In a script, SET assigns variables unless it names one of Spark's settings or tsql's. */
  setting: Rule<Statement, [isInScript: boolean]>;
  executeImmediate: Rule<Statement>;

  // script.ts
  block: Rule<Block>;

  // statement.ts
  // The entry points, which read all of the input.
  wholeStatement: Rule<Statement>;
  wholeQuery: Rule<Relation>;
  wholeExpression: Rule<Expression>;
  wholeItem: Rule<SelectItem>;
  /** A type, or a list of columns with their types. */
  wholeSchema: Rule<DeclaredType>;
  statement: Rule<Statement, [isInScript: boolean]>;
}>;
