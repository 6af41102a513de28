/**
 * Guards against a DataFrame that would silently read other tables on a cluster than it does locally.
 *
 * Locally a DataFrame keeps the views and the current database that it was made with. Spark Connect looks names up anew
 * at each action. So the client tracks which names have changed their meaning, and refuses a DataFrame that uses one.
 */

import { sqlError, type TsqlError } from '../../core/errors.js';
import { quoteName } from '../../core/names.js';
import { WeakRegistry } from '../../core/weak-registry.js';
import type { DataFrameRelation, Relation, TableNode } from '../../parser/ast.js';
import { relationsBottomUp } from '../../parser/dataframe-plans.js';
import { DEFAULT_DATABASE } from '../../storage/catalog/warehouse.js';

/** What names mean at one moment. Each definition of a temporary view has a version of its own. */
type Names = Readonly<{ database: string; views: ReadonlyMap<string, number> }>;

/** The unqualified names that a leaf of a plan reads, in lower case, and what they meant when it was made. */
type Binding = Readonly<{ used: readonly string[]; names: Names }>;

/** The unqualified table names in a query, in lower case. Undefined if one is computed, and so might be any. */
export function tableNamesIn(query: Relation): string[] | undefined {
  const nodes = new Set<object>([query]);
  for (const node of nodes)
    for (const part of Object.values(node))
      if (part && typeof part === 'object' && !ArrayBuffer.isView(part)) nodes.add(part);
  const names = [...nodes]
    .filter((node): node is TableNode => 'kind' in node && node.kind === 'Table')
    .map(({ name }) => name);
  if (names.some(({ kind }) => kind !== 'Name')) return undefined;
  return names.flatMap((name) => (name.kind === 'Name' && name.parts.length === 1 ? name.parts[0].toLowerCase() : []));
}

function describeChange({ used, names: then }: Binding, now: Names): string | undefined {
  const view = used.find((name) => then.views.get(name) !== now.views.get(name));
  if (view !== undefined) return `view ${quoteName(view)}`;
  return then.database !== now.database && used.some((name) => !now.views.has(name)) ? 'current database' : undefined;
}

export class NameTracker {
  /** It is replaced at each change, so that a binding can keep it as a snapshot. */
  current: Names = { database: DEFAULT_DATABASE, views: new Map() };
  private readonly bindings = new WeakRegistry<Binding>();
  private lastVersion = 0;

  /** Call when a view is created, replaced or dropped. Gives a function that undoes this, unless a later change has come. */
  changeView(key: string): () => void {
    const [earlier, version] = [this.current.views.get(key), ++this.lastVersion];
    this.setView(key, version);
    return () => {
      if (this.current.views.get(key) === version) this.setView(key, earlier);
    };
  }

  /** Without a name, the database is unknown, and counts as another than any before. */
  changeDatabase(name: string | undefined): void {
    this.current = { ...this.current, database: name ?? `unknown ${++this.lastVersion}` };
  }

  bind(leaf: DataFrameRelation, used: readonly string[]): void {
    this.bindings.keep(leaf, leaf.planId, { used, names: this.current });
  }

  /** The error to give if a name in the plan has another meaning than it had. */
  findChange(plan: DataFrameRelation): TsqlError | undefined {
    for (const relation of relationsBottomUp(plan)) {
      const binding = this.bindings.find(relation, relation.planId);
      const change = binding && describeChange(binding, this.current);
      if (change)
        return sqlError(
          'UNSUPPORTED_CONNECT_FEATURE.NAME_CHANGED',
          `The ${change} has changed since this DataFrame was made, and on a cluster a DataFrame cannot keep the old one. Make it again.`,
        );
    }
    return undefined;
  }

  private setView(key: string, version: number | undefined): void {
    const views = new Map(this.current.views);
    if (version === undefined) views.delete(key);
    else views.set(key, version);
    this.current = { ...this.current, views };
  }
}
