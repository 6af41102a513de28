/** The relations that DataFrames begin with. */

import { invalidArgument, type Span } from '../../core/errors.js';
import type { DataFrameRelation } from '../../parser/ast.js';
import { newPlanId } from '../../parser/dataframe-plans.js';
import { parseQualifiedName } from '../../parser/identifier-clause.js';
import type { Backend } from '../../session/backend.js';
import { bindParameters, type Parameters } from '../../session/parameters.js';
import { checkedText } from '../options.js';
import { literalNode } from './column.js';

export function tableNameParts(name: string): readonly string[] {
  return parseQualifiedName(checkedText(name, "A table's name"), undefined);
}

export function tablePlan(name: readonly string[], backend: Backend): DataFrameRelation {
  const leaf = { kind: 'ReadTable', planId: newPlanId(), name } as const;
  backend.bindNames(leaf);
  return leaf;
}

export function sqlPlan(text: Span, backend: Backend, parameters?: Parameters): DataFrameRelation {
  const leaf = { kind: 'Sql', planId: newPlanId(), text, parameters: bindParameters(parameters) } as const;
  backend.bindNames(leaf);
  return leaf;
}

export function rangePlan([first, second, third = 1]: readonly (number | bigint | undefined)[]): DataFrameRelation {
  const numbers = second === undefined ? [0, first, third] : [first, second, third];
  if (!numbers.every((each) => typeof each === 'bigint' || Number.isSafeInteger(each)))
    throw invalidArgument('range takes whole numbers.');
  const [start, end, step] = numbers.map(literalNode);
  return { kind: 'Range', planId: newPlanId(), start, end, step };
}
