/**
 * Composes the grammar from its parts. A part is a function that defines the rules for one area of SQL on the shared
 * parser. Its `Uses` type lists the rules that it takes from other parts, and its `Defines` type those that it offers
 * to them. The parts refer to each other in cycles (a query holds expressions, which hold subqueries), so they meet
 * through one `Rules` object and may be defined in any order.
 */

import { defineCallRules } from './call.js';
import { defineDefinitionRules } from './definition.js';
import { defineExpressionRules } from './expression.js';
import { defineGroupingRules } from './grouping.js';
import { defineInsertRules } from './insert.js';
import { defineInspectionRules } from './inspection.js';
import { defineIntervalRules } from './interval.js';
import { defineMergeRules } from './merge.js';
import { defineModificationRules } from './modification.js';
import { defineNameRules } from './name.js';
import { defineOptionRules } from './option.js';
import { definePrimaryRules } from './primary.js';
import { defineQueryRules } from './query.js';
import { defineRelationRules } from './relation.js';
import { defineReshapingRules } from './reshaping.js';
import type { Rules } from './rules.js';
import { defineScriptRules } from './script.js';
import { defineSelectRules } from './select.js';
import { SqlParser } from './sql-parser.js';
import { defineStatementRules } from './statement.js';
import { defineTypeRules } from './type.js';
import { defineVariableRules } from './variable.js';
import { defineWindowRules } from './window.js';

export type Grammar = Readonly<{ parser: SqlParser; rules: Rules }>;

/** `validate` has Chevrotain check the grammar for ambiguities and left recursion, which is slow and so is left to tests. */
export function createGrammar(validate = false): Grammar {
  const parser = new SqlParser(validate);
  // Empty until every part is defined. Parts read it only inside their rules, which first run in the self-analysis.
  const rules = {} as Rules;
  const defined: Rules = {
    ...defineNameRules(parser, rules),
    ...defineOptionRules(parser, rules),
    ...defineTypeRules(parser, rules),
    ...defineIntervalRules(parser),
    ...defineWindowRules(parser, rules),
    ...defineCallRules(parser, rules),
    ...definePrimaryRules(parser, rules),
    ...defineExpressionRules(parser, rules),
    ...defineReshapingRules(parser, rules),
    ...defineRelationRules(parser, rules),
    ...defineGroupingRules(parser, rules),
    ...defineSelectRules(parser, rules),
    ...defineQueryRules(parser, rules),
    ...defineDefinitionRules(parser, rules),
    ...defineInsertRules(parser, rules),
    ...defineMergeRules(parser, rules),
    ...defineModificationRules(parser, rules),
    ...defineInspectionRules(parser, rules),
    ...defineVariableRules(parser, rules),
    ...defineScriptRules(parser, rules),
    ...defineStatementRules(parser, rules),
  };
  Object.assign(rules, defined);
  parser.performSelfAnalysis();
  return { parser, rules };
}
