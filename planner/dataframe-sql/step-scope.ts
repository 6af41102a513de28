/** The names that one step's input columns have in the printed SQL, and the step's expressions in terms of them. */

import { sameName } from '../../core/names.js';
import { type Expression, nameOf } from '../../parser/ast.js';
import type { ScopeColumn } from '../analyzer/context.js';
import type { ResolvedStep } from '../analyzer/dataframes/summaries.js';

export class StepScope {
  private readonly positions: Map<number, number>;

  /** `names` has a name for each of `columns`, no two alike. */
  constructor(
    readonly columns: readonly ScopeColumn[],
    readonly names: readonly string[],
    private readonly references: ResolvedStep['references'],
  ) {
    this.positions = new Map(columns.map(({ attribute }, position) => [attribute.id, position] as const).reverse());
  }

  /** Undefined for a column that is not the input's, such as one of a subquery's own tables. */
  nameOf({ attribute }: ScopeColumn): string | undefined {
    return this.names[this.positions.get(attribute.id) ?? -1];
  }

  /** A star as the columns that it stands for, and anything else as it is. */
  expand(node: Expression): Expression[] {
    const reference = this.references.get(node);
    if (reference?.kind !== 'Columns' || !reference.columns.every((column) => this.nameOf(column) !== undefined))
      return [node];
    return reference.columns.map((column) => {
      // One attribute may stand under two names.
      const first = this.positions.get(column.attribute.id) as number;
      return {
        kind: 'ColumnAt',
        position: this.columns[first].name === column.name ? first : this.columns.indexOf(column),
      };
    });
  }

  /** The node under its printed name, if it refers to an input column. */
  rename(node: Expression): Expression | undefined {
    if (node.kind === 'ColumnAt') return nameOf(this.names[node.position]);
    const reference = this.references.get(node);
    const name = reference?.kind === 'Column' ? this.nameOf(reference.column) : undefined;
    if (reference?.kind !== 'Column' || name === undefined) return undefined;
    const { fields } = reference;
    if (node.kind === 'Star') return { ...node, qualifier: [name, ...fields] };
    // A column is named as it was written, whatever its case.
    const written = node.kind === 'Name' ? node.parts[node.parts.length - fields.length - 1] : name;
    return nameOf(sameName(written, name) ? written : name, ...fields);
  }

  /** An argument of `struct`, whose field must not be named after a generated name. */
  asField(node: Expression): Expression {
    const own =
      node.kind === 'ColumnAt'
        ? this.columns[node.position].name
        : node.kind === 'Name'
          ? node.parts.at(-1)
          : undefined;
    const renamed = this.rename(node);
    return own !== undefined && renamed?.kind === 'Name' && renamed.parts.at(-1) !== own
      ? { kind: 'Aliased', input: node, name: own }
      : node;
  }

  /** The printed names of the input columns that some nodes refer to. */
  namesUsedBy(nodes: readonly Expression[]): string[] {
    const renamed = nodes.flatMap((node) => this.expand(node)).map((node) => this.rename(node));
    return [
      ...new Set(
        renamed.flatMap((node) =>
          node?.kind === 'Name' ? node.parts[0] : node?.kind === 'Star' ? node.qualifier[0] : [],
        ),
      ),
    ];
  }
}
