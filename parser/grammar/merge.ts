/** MERGE INTO. */

import { sqlError } from '../../core/errors.js';
import type { Expression, Relation } from '../ast.js';
import type { Assignment, Merge, MergeClause, Statement } from '../statements.js';
import { withCtes } from './query.js';
import type { Ctes, Rules } from './rules.js';
import type { SqlParser } from './sql-parser.js';

function checkMerge(merge: Merge): Merge {
  if (merge.clauses.length === 0) throw sqlError('MERGE_WITHOUT_WHEN', 'MERGE needs a WHEN clause.', merge.span);
  for (const [index, { when, condition }] of merge.clauses.entries()) {
    if (condition || !merge.clauses.slice(index + 1).some((later) => later.when === when)) continue;
    const conditions = {
      matched: 'NON_LAST_MATCHED_CLAUSE_OMIT_CONDITION',
      'source only': 'NON_LAST_NOT_MATCHED_BY_TARGET_CLAUSE_OMIT_CONDITION',
      'target only': 'NON_LAST_NOT_MATCHED_BY_SOURCE_CLAUSE_OMIT_CONDITION',
    } as const;
    throw sqlError(
      conditions[when],
      'Of the WHEN clauses of one kind, only the last may have no condition.',
      merge.span,
    );
  }
  return merge;
}

type Uses = Pick<Rules, 'aliasedRelation' | 'columnAssignments' | 'expression' | 'qualifiedName' | 'targetTable'>;
type Defines = Pick<Rules, 'merge'>;

export function defineMergeRules($: SqlParser, rules: Uses): Defines {
  const merge = $.RULE('merge', (ctes: Ctes | undefined): Statement => {
    const first = $.expect('MERGE');
    const evolvesSchema = $.accept('WITH SCHEMA EVOLUTION');
    $.expect('INTO');
    const table = $.SUBRULE(rules.targetTable);
    $.expect('USING');
    const written = $.SUBRULE(rules.aliasedRelation);
    $.expect('ON');
    const on = $.SUBRULE(rules.expression);
    const clauses: MergeClause[] = [];
    $.MANY(() => clauses.push($.SUBRULE(mergeClause)));
    return $.ACTION(() => {
      const alias =
        written.kind === 'Alias'
          ? written.name
          : written.kind === 'Table' && written.name.kind === 'Name'
            ? written.name.parts.at(-1)
            : undefined;
      const source: Relation =
        ctes && alias ? { kind: 'Alias', input: withCtes(ctes, written), name: alias } : withCtes(ctes, written);
      return checkMerge({ kind: 'Merge', table, source, on, clauses, evolvesSchema, span: $.spanFrom(first) });
    });
  });

  const mergeClause = $.RULE('mergeClause', (): MergeClause => {
    const when = $.choice<MergeClause['when']>({
      'WHEN MATCHED': () => 'matched',
      'WHEN NOT MATCHED BY SOURCE': () => 'target only',
      'WHEN NOT MATCHED BY TARGET|WHEN NOT MATCHED': () => 'source only',
    });
    const condition = $.clause('AND', () => $.SUBRULE(rules.expression));
    const first = $.expect('THEN');
    const isInsert = $.ACTION(() => $.peekWord() === 'INSERT');
    const action = $.choice<MergeClause['action']>({
      DELETE: () => 'delete',
      'UPDATE SET *|INSERT *': () => '*',
      'UPDATE SET': () => $.SUBRULE(rules.columnAssignments),
      INSERT: () => $.SUBRULE(insertAction),
    });
    $.ACTION(() => {
      if (isInsert !== (when === 'source only') || (action === '*' && when === 'target only'))
        throw sqlError('PARSE_SYNTAX_ERROR', 'This action cannot follow this kind of WHEN.', $.spanFrom(first));
    });
    return { when, condition, action };
  });

  const insertAction = $.RULE('insertAction', (): Assignment[] => {
    const first = $.mark();
    const columns = $.inParentheses(() => $.listOf(() => $.SUBRULE(rules.qualifiedName)));
    $.expect('VALUES');
    const values = $.SUBRULE(valueList);
    return $.ACTION(() => {
      const span = $.spanFrom(first);
      if (columns.length !== values.length)
        throw sqlError(
          'INSERT_COLUMN_ARITY_MISMATCH',
          `INSERT names ${columns.length} columns, and has ${values.length} values.`,
          span,
        );
      return columns.map((column, index) => ({ column, value: values[index], span }));
    });
  });

  const valueList = $.RULE('valueList', (): Expression[] =>
    $.inParentheses(() => $.listOf(() => $.SUBRULE(rules.expression))),
  );

  return { merge };
}
