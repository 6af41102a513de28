/**
 * Checks that a plan is well formed, so that a faulty rewrite fails at once and by name, and not as a wrong answer
 * somewhere later. It runs only if the environment has TSQL_VALIDATE_PLANS=1, as every test suite does.
 *
 * Plans are immutable, so a node that has passed is remembered. A check after a rule then visits only the new nodes.
 */

import { internalError } from '../core/errors.js';
import { type DataType, sameType, typeName } from '../core/types.js';
import { type Attribute, type Expr, operandsOf } from '../expressions/expression.js';
import { childrenOf, expressionsOf, type Named, outputOf, type Plan, type Query, type Shared } from './plan.js';

export function isValidationOn(): boolean {
  return process.env.TSQL_VALIDATE_PLANS === '1';
}

/** For each valid subtree, its `Shared` nodes whose rows must come from a node further up. */
const openReaders = new WeakMap<Plan, readonly Shared[]>();

type Columns = ReadonlyMap<number, Attribute>;

function columnText({ name, id }: Attribute): string {
  return `${name}#${id}`;
}

function definitionsIn(node: Plan): readonly Named[] {
  if (node.kind === 'Project') return node.items;
  if (node.kind === 'Aggregate') return [...node.keys, ...node.aggregates];
  return node.kind === 'Window' ? node.calls : [];
}

/** Validates the plans that one step of planning produced, and blames that step for any fault. */
export class PlanValidator {
  constructor(private readonly step: string) {}

  /** Checks a complete plan, which must produce the query's columns. */
  checkQuery({ plan, output }: Query): void {
    const [reader] = this.checkTree(plan);
    if (reader) this.fail(`nothing computes the rows of Shared ${reader.id}`);
    this.checkProduces(outputOf(plan), output, 'the result');
  }

  /** Checks that `after` can take the place of `before`, with the same columns in any order. */
  checkRewrite(before: Plan, after: Plan): void {
    const available = new Set(this.checkTree(before).map(({ id }) => id));
    const reader = this.checkTree(after).find(({ id }) => !available.has(id));
    if (reader) this.fail(`nothing computes the rows of Shared ${reader.id}`);
    const [oldColumns, newColumns] = [outputOf(before), outputOf(after)];
    this.checkProduces(newColumns, oldColumns, `the parent of the rewritten ${before.kind}`);
    const oldIds = new Set(oldColumns.map(({ id }) => id));
    const added = newColumns.find(({ id }) => !oldIds.has(id));
    if (added) this.fail(`the rewritten ${before.kind} has gained the column ${columnText(added)}`);
  }

  private fail(fault: string): never {
    throw internalError(`The plan is invalid after ${this.step}: ${fault}.`);
  }

  /** Checks from the leaves up, and returns the tree's open readers. It loops, so as to need no stack on deep plans. */
  private checkTree(root: Plan): readonly Shared[] {
    const pending = [root];
    while (pending.length > 0) {
      const node = pending[pending.length - 1];
      const unchecked = childrenOf(node).filter((child) => !openReaders.has(child));
      for (const child of unchecked) pending.push(child);
      if (unchecked.length > 0) continue;
      pending.pop();
      if (openReaders.has(node)) continue;
      this.checkNode(node);
      openReaders.set(node, this.resolveReaders(node));
    }
    return openReaders.get(root) ?? [];
  }

  private checkNode(node: Plan): void {
    this.indexColumns(outputOf(node), `the output of ${node.kind}`);
    this.checkExpressions(node);
    for (const { attribute, expr } of definitionsIn(node))
      this.checkType(attribute, expr.type, `${node.kind} declares`);
    if (node.kind === 'Filter' || node.kind === 'Join') {
      const { type } = node.condition;
      if (type.kind !== 'boolean') this.fail(`the condition of ${node.kind} has the type ${typeName(type)}`);
    }
    if (node.kind === 'Join' && node.lateral) this.fail('a lateral join has not been decorrelated');
    if (node.kind === 'Join' && (node.type === 'mark') !== (node.mark !== undefined))
      this.fail(`a ${node.type} join has ${node.mark ? 'a' : 'no'} mark column`);
    if ((node.kind === 'Scan' || node.kind === 'Rows') && node.columns.length !== node.output.length)
      this.fail(`${node.kind} reads ${node.columns.length} fields for ${node.output.length} columns`);
    if (node.kind === 'Union' || node.kind === 'Recursion')
      for (const input of childrenOf(node)) this.checkProduces(outputOf(input), node.output, node.kind);
  }

  private checkExpressions(node: Plan): void {
    const roots = node.kind === 'Scan' ? node.pushed : expressionsOf(node);
    if (roots.length === 0) return;
    const visible = node.kind === 'Scan' ? node.output : childrenOf(node).flatMap(outputOf);
    const columns = this.indexColumns(visible, `the inputs of ${node.kind}`);
    // Aggregate and window calls may stand only here, as the whole of an item.
    const calls = node.kind === 'Aggregate' ? node.aggregates : node.kind === 'Window' ? node.calls : [];
    const allowed = new Set<Expr>(calls.map(({ expr }) => expr));
    // A set also yields what is added during the loop, and yields a shared subexpression only once.
    const parts = new Set(roots.flatMap((root) => (allowed.has(root) ? operandsOf(root) : root)));
    for (const part of parts) {
      if (part.kind === 'Column') this.checkReference(columns, part, node.kind);
      else if (part.kind === 'Aggregate' || part.kind === 'Window' || part.kind === 'Subquery')
        this.fail(`${node.kind} holds a misplaced ${part.kind} expression`);
      else for (const operand of operandsOf(part)) parts.add(operand);
    }
  }

  /** Checks the `Shared` nodes that `node` supplies with rows, and returns those that it leaves open. */
  private resolveReaders(node: Plan): readonly Shared[] {
    if (node.kind === 'Shared') return [node];
    const readersIn = (plan: Plan): readonly Shared[] => openReaders.get(plan) ?? [];
    if (node.kind !== 'Share' && node.kind !== 'Recursion') return [...new Set(childrenOf(node).flatMap(readersIn))];
    const [producer, consumer, columns] =
      node.kind === 'Share'
        ? [node.source, node.input, outputOf(node.source)]
        : [node.anchor, node.step, node.previous];
    for (const reader of readersIn(consumer))
      if (reader.id === node.id) this.checkProduces(columns, reader.output, `Shared ${node.id}`);
    return [...readersIn(producer), ...readersIn(consumer).filter(({ id }) => id !== node.id)];
  }

  /** The columns by id. An id that occurs twice is a fault, because a reference to it could mean either column. */
  private indexColumns(columns: readonly Attribute[], place: string): Columns {
    const byId = new Map<number, Attribute>();
    for (const column of columns) {
      if (byId.has(column.id)) this.fail(`${columnText(column)} occurs twice in ${place}`);
      byId.set(column.id, column);
    }
    return byId;
  }

  private checkProduces(produced: readonly Attribute[], needed: readonly Attribute[], user: string): void {
    const columns = new Map(produced.map((column) => [column.id, column]));
    for (const column of needed) this.checkReference(columns, column, user);
  }

  private checkReference(columns: Columns, reference: Attribute, user: string): void {
    const column = columns.get(reference.id);
    if (!column) this.fail(`${user} uses ${columnText(reference)}, which its input does not produce`);
    this.checkType(reference, column.type, `${user} uses`);
  }

  private checkType(column: Attribute, actual: DataType, claim: string): void {
    if (!sameType(column.type, actual))
      this.fail(`${claim} ${columnText(column)} as ${typeName(column.type)}, but it is ${typeName(actual)}`);
  }
}

/** Checks a query as the analyzer left it, if validation is on. */
export function validateAnalyzed(query: Query): void {
  if (isValidationOn()) new PlanValidator('analysis').checkQuery(query);
}
