/**
 * Fetches the metadata of a plan's tables before the analyzer, which cannot wait, looks them up.
 *
 * The walk finds every table that the plan names and has the catalog fetch them side by side. Those that prove to be
 * views are walked in the next wave. A cached DataFrame's rows are computed on the way.
 * It reports nothing: the catalog keeps each table's error and warnings until the
 * analyzer asks for that table, and a name that cannot be computed here is left for the analyzer to reject.
 */

import { internalError } from '../../core/errors.js';
import { MAX_RELATIONS, MAX_VIEW_DEPTH } from '../../core/limits.js';
import type * as Ast from '../../parser/ast.js';
import { inputsOf, isDataFrameRelation, isLeaf, ownPartsOf } from '../../parser/dataframe-plans.js';
import type { Fetch } from '../../storage/io/fetch.js';
import { contextOf, type Environment } from './analyzer.js';
import type { Bindings, CatalogEntry } from './catalog.js';
import type { Context } from './context.js';
import { contextOfInputs, contextOfSource, readsCache, sourceOf } from './dataframes/relations.js';
import { contextOfView } from './relations/catalog-entries.js';
import { findCte, resolveTableName } from './relations/tables.js';

/** The arguments of a `Catalog.lookUp` or a `Catalog.openFiles` that is to come. */
export type TableReference =
  Readonly<{ kind: 'Named'; name: readonly string[]; bindings: Bindings; options: Ast.Options }> | Ast.Files;

export interface TableFetcher {
  /** The same for references that mean the same table. */
  keyOf(reference: TableReference): string;
  /** Gives each reference's entry, or undefined if looking it up will fail. */
  fetch(references: readonly TableReference[]): Fetch<(CatalogEntry | undefined)[]>;
  /** Whether the name is one that a command has made up for rows of its own, which need no fetching. */
  isBound(name: readonly string[]): boolean;
  /** Computes a cached DataFrame's rows if they are not there yet. Gives false if the analyzer will have to enter its plan. */
  fillCache(relation: Ast.DataFrameRelation): Fetch<boolean>;
}

/** Some parts of a plan in which names mean the same. `nodes` grows as it is walked, and holds a shared part once. */
type Scope = Readonly<{ context: Context; nodes: Set<object> }>;

type Found = Readonly<{ reference: TableReference; context: Context }>;

/** These hold data or plain names, which can be large, and no plan. */
const LEAVES = new Set<string>(['Literal', 'LocalRows', 'Name', 'Star']);

function notFetchedYet(): never {
  throw internalError('A table was looked up before it was fetched.');
}

function referenceTo(node: Ast.TableNode, context: Context, tables: TableFetcher): TableReference | undefined {
  try {
    const { name, options } = resolveTableName(node, context);
    return findCte(name, context.ctes) || tables.isBound(name)
      ? undefined
      : { kind: 'Named', name, bindings: context, options };
  } catch {
    return undefined;
  }
}

/** A CTE sees those before it, and itself if it is recursive. */
function scopesOfWith({ ctes, isRecursive, input }: Ast.With, outer: Context): Scope[] {
  let context = outer;
  const scopes = ctes.map(({ name, query }) => {
    const before = context;
    context = { ...before, ctes: { name, use: notFetchedYet, outer: before.ctes } };
    return { context: isRecursive ? context : before, nodes: new Set([query]) };
  });
  return [...scopes, { context, nodes: new Set([input]) }];
}

function partsOfDataFrame(
  relation: Ast.DataFrameRelation,
  context: Context,
): Readonly<{ root: object; context: Context }>[] {
  if (!isLeaf(relation))
    return [
      { root: ownPartsOf(relation), context },
      { root: inputsOf(relation), context: contextOfInputs(relation, context) },
    ];
  const source = sourceOf(relation, context.notesOf(relation));
  return [{ root: source.relation, context: source.bindings ? contextOfSource(source, context) : context }];
}

/** Goes through all members of all nodes, without recursion, so it needs to know only the kinds that change what names mean. */
function* findTables(scopes: Scope[], tables: TableFetcher): Fetch<Found[]> {
  const found: Found[] = [];
  // Parts that are shared between scopes can multiply, and the analyzer stops at this many too.
  for (let index = 0; index < Math.min(scopes.length, MAX_RELATIONS); index++) {
    const { context, nodes } = scopes[index];
    for (const each of nodes) {
      const node = each as Ast.Relation;
      if (LEAVES.has(node.kind)) continue;
      if (isDataFrameRelation(node)) {
        if (readsCache(node, context) && (yield* tables.fillCache(node))) continue;
        for (const part of partsOfDataFrame(node, context))
          if (part.context === context) nodes.add(part.root);
          else scopes.push({ context: part.context, nodes: new Set([part.root]) });
      } else if (node.kind === 'Files') found.push({ reference: node, context });
      else if (node.kind === 'With') for (const scope of scopesOfWith(node, context)) scopes.push(scope);
      else {
        const reference = node.kind === 'Table' && referenceTo(node, context, tables);
        if (reference) found.push({ reference, context });
        for (const key in node) {
          const member: unknown = node[key as keyof typeof node];
          if (typeof member === 'object' && member !== null && key !== 'span') nodes.add(member);
        }
      }
    }
  }
  return found;
}

/** `root` is any part of a statement: a relation, an expression, or a list of them. */
export function* prefetchTables(root: object, environment: Environment, tables: TableFetcher): Fetch<void> {
  const { catalog } = environment;
  const start = contextOf({
    ...environment,
    warn() {},
    catalog: {
      lookUp: notFetchedYet,
      openFiles: notFetchedYet,
      findCached: notFetchedYet,
      findFunction: (name) => catalog.findFunction(name),
    },
  });
  const seen = new Set<string>();
  let scopes: Scope[] = [{ context: start, nodes: new Set([root]) }];
  for (let depth = 0; scopes.length > 0 && depth <= MAX_VIEW_DEPTH; depth++) {
    const wave = (yield* findTables(scopes, tables)).filter(
      ({ reference }) => seen.size < seen.add(tables.keyOf(reference)).size,
    );
    if (wave.length === 0) return;
    const entries = yield* tables.fetch(wave.map(({ reference }) => reference));
    scopes = entries.flatMap((entry, index) =>
      entry?.kind === 'view'
        ? [{ context: contextOfView(entry, wave[index].context), nodes: new Set([entry.query]) }]
        : [],
    );
  }
}
