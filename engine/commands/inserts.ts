import { notImplemented, sqlError, withSpan } from '../../core/errors.js';
import { checkDistinctNames, quoteName, sameName } from '../../core/names.js';
import type { Field } from '../../core/types.js';
import type { Value } from '../../core/values.js';
import type { Expression, ObjectName } from '../../parser/ast.js';
import { call, FALSE_EXPRESSION, nameOf, selectAll, TRUE_EXPRESSION } from '../../parser/ast.js';
import { parseExpression } from '../../parser/parse.js';
import type { Insert, InsertDirectory, PartitionValue } from '../../parser/statements.js';
import type { TargetColumn } from '../../planner/analyzer/assignment.js';
import { assignToColumns, listedColumns, requiring, withDefaults } from '../../planner/analyzer/assignment.js';
import type { Query } from '../../planner/plan.js';
import type { Metadata } from '../../storage/delta/actions.js';
import type { Snapshot } from '../../storage/delta/snapshot.js';
import { requireSnapshot } from '../../storage/delta/snapshot.js';
import { files } from '../../storage/file-system.js';
import type { FileFormatName } from '../../storage/format.js';
import type { FileSource } from '../../storage/sources.js';
import { checkSourceOptions, openFiles } from '../../storage/sources.js';
import type { Options } from '../../text/options.js';
import { flagOption } from '../../text/options.js';
import { pathKey } from '../catalog.js';
import type { StatementContext } from '../statement-context.js';
import { fieldsOf } from '../statement-context.js';
import { ChangingTable } from './changing-table.js';
import { fileSourceOf } from './sources.js';
import { writeFiles } from './write-files.js';
import { deltaTarget, writableTarget } from './write-guard.js';
import { columnsIn, deltaMetadata, evolved, targetColumn, unchanged, writeDelta } from './writing.js';

type StaticValue = Required<PartitionValue>;

function staticValues({ partition = [], name }: Insert, partitionBy: readonly string[]): StaticValue[] {
  const stray = partition.find((each) => !partitionBy.some((column) => sameName(column, each.name)));
  if (stray)
    throw sqlError(
      'NON_PARTITION_COLUMN',
      `${quoteName(stray.name)} is not a partition column of the table.`,
      name.span,
    );
  checkDistinctNames(partition);
  return partition.filter((each): each is StaticValue => each.value !== undefined);
}

function assigned(value: Expression, { type }: Field): Expression {
  return { kind: 'Cast', input: value, type, isTry: false, isAssignment: true, span: value.span };
}

/** The statement's rows as the table's columns. */
function rowsFor(
  { name, columns: names, query }: Insert,
  table: readonly TargetColumn[],
  fixed: readonly StaticValue[],
  isDelta: boolean,
  context: StatementContext,
): Query {
  const valueFor = (column: Field): Expression | undefined =>
    fixed.find((each) => sameName(each.name, column.name))?.value;
  const columns = table.map((column) =>
    valueFor(column) ? { ...column, initial: assigned(valueFor(column) as Expression, column) } : column,
  );
  const open = columns.filter((column) => !valueFor(column));
  const byName = names === 'by name' ? fieldsOf(context.analyze(query)).map((field) => field.name) : names;
  const listed = byName ? listedColumns(open, byName, name.span) : open;
  const given = context.analyze(
    withDefaults(
      query,
      listed.map((column) => column.initial),
    ),
  );
  return assignToColumns(
    given,
    { columns, listed, isDelta, isByName: names === 'by name', span: name.span },
    context.analyzer,
  );
}

/** Under `mergeSchema`, columns that the table lacks are added. By position, those are the ones beyond its last. */
function metadataAfter(
  { columns: names, query }: Insert,
  base: Snapshot,
  options: Options,
  fixedCount: number,
  context: StatementContext,
): Metadata {
  if (!flagOption(options, 'mergeSchema', context.settings.mergeDeltaSchemas) || Array.isArray(names))
    return base.metadata;
  const fields = fieldsOf(context.analyze(query));
  return evolved(base, names === 'by name' ? fields : fields.slice(base.columns.length - fixedCount));
}

async function insertIntoDelta(
  statement: Insert,
  { path: location, options }: FileSource,
  qualifier: readonly string[],
  context: StatementContext,
): Promise<void> {
  const { overwrite, name, query } = statement;
  const base = requireSnapshot(location, context.settings);
  const partitionBy = base.metadata.partitionColumns ?? [];
  const fixed = staticValues(statement, partitionBy);
  const optionText = options.get('replacewhere');
  const inPartition = fixed.map((each) =>
    call('<=>', [
      nameOf(each.name),
      assigned(each.value, base.columns.find((column) => sameName(column.name, each.name)) as Field),
    ]),
  );
  const conditions = [
    statement.replaceWhere ?? [],
    optionText === undefined || !overwrite ? [] : parseExpression(optionText),
    overwrite ? inPartition : [],
  ].flat();
  const parameters = {
    mode: overwrite || conditions.length > 0 ? 'Overwrite' : 'Append',
    partitionBy: JSON.stringify(partitionBy),
  };
  const common = { location, base, operation: 'WRITE', parameters, options };
  const everything = [...base.files.values()];
  if (overwrite && conditions.length === 0 && flagOption(options, 'overwriteSchema', false)) {
    const rows = context.analyze(query);
    const kept = partitionBy.filter((column) => rows.output.some((each) => sameName(each.name, column)));
    await writeDelta(
      {
        ...common,
        metadata: deltaMetadata(
          fieldsOf(rows),
          kept,
          base.metadata.configuration ?? {},
          base.metadata.description,
          base,
        ),
        removed: everything,
        kind: 'replace',
      },
      [rows],
      context,
    );
    return;
  }
  const metadata = metadataAfter(statement, base, options, fixed.length, context);
  const rows = rowsFor(statement, columnsIn(metadata, location), fixed, true, context);
  if (conditions.length === 0) {
    const kind = overwrite || context.catalog.reads.has(pathKey(location)) ? 'replace' : 'append';
    await writeDelta({ ...common, metadata, removed: overwrite ? everything : [], kind }, [rows], context);
    return;
  }
  const condition = call('and', [TRUE_EXPRESSION, ...conditions], name.span);
  const table = new ChangingTable(base, metadata, qualifier, context);
  const { touched, keptRows } = await table.without(condition);
  const fitting = requiring(
    rows,
    qualifier,
    condition,
    'DELTA_REPLACE_WHERE_MISMATCH',
    'A new row does not meet the condition of what it replaces, so nothing was written.',
    context.analyzer,
  );
  await writeDelta(
    { ...common, metadata, removed: touched, kind: keptRows.length > 0 ? 'rewrite' : 'replace' },
    [...keptRows, fitting],
    context,
  );
}

async function insertIntoFiles(statement: Insert, source: FileSource, context: StatementContext): Promise<void> {
  const { overwrite, replaceWhere, name } = statement;
  if (replaceWhere || source.options.has('replacewhere'))
    throw sqlError('UNSUPPORTED_FEATURE.TABLE_OPERATION', 'Only a Delta table has REPLACE WHERE.', name.span);
  const {
    format,
    fields: found,
    partitionColumns = [],
  } = source.fields && !files.status(source.path)
    ? { format: source.format as FileFormatName, fields: source.fields, partitionColumns: undefined }
    : openFiles(source, context.settings, () => {});
  const partitionBy = source.partitionBy ?? partitionColumns.map((position) => found[position].name);
  const fields = source.partitionBy && source.fields ? source.fields : found;
  const fixed = staticValues(statement, partitionBy);
  const rows = rowsFor(statement, fields.map(targetColumn), fixed, false, context);
  const target = { ...source, format, fields, partitionBy };
  if (!overwrite) return writeFiles(target, { kind: 'append' }, rows, context);
  const values: Value[] = [];
  for (const column of partitionBy.slice(0, fixed.length)) {
    const field = fields.find((each) => sameName(each.name, column)) as Field;
    const given = fixed.find((each) => sameName(each.name, column));
    if (!given) throw notImplemented('overwriting partitions whose first columns have no value', name.span);
    values.push((await context.evaluate(assigned(given.value, field))).constant);
  }
  await writeFiles(target, { kind: 'overwrite', fixed: values }, rows, context);
}

export function insert(statement: Insert, context: StatementContext): Promise<void> {
  const { source, qualifier } = writableTarget(statement.name, 'INSERT', context, statement.options);
  if (source.format !== 'delta') return insertIntoFiles(statement, source, context);
  checkSourceOptions(source, 'write', context.request.warn);
  return insertIntoDelta(statement, source, qualifier, context);
}

export async function truncate(name: ObjectName, context: StatementContext): Promise<void> {
  const { source } = writableTarget(name, 'TRUNCATE', context);
  if (source.format !== 'delta') {
    const query = { ...selectAll({ kind: 'Table', name }), where: FALSE_EXPRESSION };
    return insertIntoFiles({ kind: 'Insert', name, overwrite: true, query }, source, context);
  }
  const { base } = deltaTarget(name, 'TRUNCATE', context);
  await writeDelta(
    { ...unchanged(base), removed: [...base.files.values()], kind: 'replace', operation: 'TRUNCATE' },
    [],
    context,
  );
}

export async function insertDirectory(
  { path, source: written, query }: InsertDirectory,
  context: StatementContext,
): Promise<void> {
  const source = withSpan(written.span, () => fileSourceOf(written, path));
  const { format } = source;
  if (format === 'delta')
    throw notImplemented(
      'INSERT OVERWRITE DIRECTORY for Delta: use CREATE OR REPLACE TABLE delta.`path`',
      written.span,
    );
  const rows = context.analyze(query);
  await writeFiles({ ...source, format, fields: fieldsOf(rows) }, { kind: 'overwrite' }, rows, context);
}
