import { sqlError, withSpan } from '../../core/errors.js';
import { findDuplicateName, quoteName } from '../../core/names.js';
import type * as Ast from '../../parser/ast.js';
import type { Query } from '../plan.js';
import { type Analyzed, type Context, visibleColumns } from './context.js';
import { withHint } from './hints.js';
import { analyzeTableFunction, analyzeValues } from './inline-tables.js';
import { analyzeJoin } from './joins.js';
import { analyzeLimit } from './ordering.js';
import { analyzeSelect } from './select.js';
import { analyzeCte, analyzeTable, renamed } from './tables.js';
import { analyzeUnion } from './union.js';

function selectAll(from: Ast.Relation): Ast.Select {
  return {
    kind: 'Select',
    hints: [],
    distinct: false,
    items: [{ expression: { kind: 'Star', qualifier: [] } }],
    from,
    windows: [],
  };
}

function analyzeWith({ ctes, input }: Extract<Ast.Relation, { kind: 'With' }>, context: Context): Analyzed {
  const duplicate = findDuplicateName(ctes.map((cte) => cte.name));
  if (duplicate !== undefined)
    throw sqlError(
      'DUPLICATED_CTE_NAMES',
      `WITH defines ${quoteName(duplicate)} twice.`,
      ctes.findLast((cte) => cte.name === duplicate)?.span,
    );
  let scope = context.ctes;
  for (const cte of ctes) {
    scope = { cte, outer: scope };
    // A mistake in a CTE is an error even if nothing uses it.
    analyzeCte(scope, context);
  }
  return analyze(input, { ...context, ctes: scope });
}

function analyze(relation: Ast.Relation, context: Context): Analyzed {
  switch (relation.kind) {
    case 'Table':
      return analyzeTable(relation.name, context);
    case 'TableFunction':
      return analyzeTableFunction(relation, context);
    case 'Values':
      return analyzeValues(relation, context);
    case 'Alias': {
      const input = analyze(relation.input, context);
      return withHint(
        withSpan(relation.span, () => renamed(input, [relation.name], relation.columns)),
        [relation.name],
        context,
      );
    }
    case 'Join':
      return analyzeJoin(relation, context);
    case 'Select':
      return analyzeSelect(relation, undefined, context);
    case 'Sort':
      return analyzeSelect(
        relation.input.kind === 'Select' ? relation.input : selectAll(relation.input),
        relation,
        context,
      );
    case 'Union':
      return analyzeUnion(relation, context);
    case 'Limit':
      return analyzeLimit(relation, context);
    case 'With':
      return analyzeWith(relation, context);
  }
}

export type Environment = Omit<Context, 'analyze' | 'ctes' | 'hints'>;

export function contextOf(environment: Environment): Context {
  return { ...environment, analyze };
}

/** Resolves a query's names and types, in one pass from its tables up. */
export function analyzeQuery(relation: Ast.Relation, environment: Environment): Query {
  const { plan, columns } = analyze(relation, contextOf(environment));
  return { plan, output: visibleColumns(columns).map(({ attribute, name }) => ({ ...attribute, name })) };
}
