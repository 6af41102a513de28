import { sqlError, type TsqlError } from '../../core/errors.js';
import { quoteName } from '../../core/names.js';
import {
  ANY_FORMAT,
  type Cached,
  type Call,
  type Files,
  type LocalRows,
  type ObjectName,
  ONE_ROW,
  type Pinned,
  type Relation,
  selectAll,
  type TableNode,
  TRUE_EXPRESSION,
} from '../../parser/ast.js';
import { wholeText } from '../../parser/parse.js';
import { QueryPrinter } from '../../parser/printer/queries.js';
import { newId } from '../../planner/plan.js';
import type { Names } from '../../session/cluster-access.js';
import { localOnly } from './errors.js';
import { formatDetectionError, namesInText } from './statement-text.js';

/** What goes to Spark beside the SQL: files with their options, rows, and the user's own text with its parameters. */
export type Attachment = Files | LocalRows | Pinned;

const attachmentIds = new WeakMap<Attachment, number>();

export function userFunctionError(name: string): TsqlError {
  return localOnly(`The JavaScript function ${quoteName(name)}`, 'Write it in SQL.');
}

/** Writes a DataFrame as SQL for Spark, in which each attachment has a name that starts with `prefix`. */
export class FramePrinter extends QueryPrinter {
  readonly attachments = new Map<string, Attachment>();
  /** What Spark has to be told to cache, each before those that read it. */
  readonly cached: Cached[] = [];
  private readonly tables: ObjectName[] = [];

  constructor(
    private readonly names: Names,
    private readonly prefix: string,
  ) {
    super();
  }

  override query(relation: Relation): string {
    if (relation.kind === 'Cached' && relation.switch.isOn) return this.cachedQuery(relation);
    if (relation.kind !== 'Pinned') return super.query(relation);
    const first = this.tables.length;
    const text = super.query(relation);
    const tables = this.tables.slice(first);
    const isKnown = relation.input !== ONE_ROW && tables.every(({ kind }) => kind === 'Name');
    this.checkMeaning(
      relation,
      isKnown
        ? tables.flatMap((name) => (name.kind === 'Name' && name.parts.length === 1 ? name.parts[0].toLowerCase() : []))
        : namesInText(wholeText(text)),
    );
    return relation.span ? `SELECT * FROM ${this.attach(relation)}` : text;
  }

  protected override table(node: TableNode): string {
    if (node.name.kind === 'Name' && node.name.parts[0] === ANY_FORMAT) throw formatDetectionError(node.name.span);
    this.tables.push(node.name);
    return super.table(node);
  }

  protected override localRows(node: LocalRows): string {
    return node.chunks.length === 0 ? super.localRows(node) : `SELECT * FROM ${this.attach(node)}`;
  }

  protected override files(node: Files): string {
    if (node.format === ANY_FORMAT) throw formatDetectionError();
    return this.attach(node);
  }

  protected override call(node: Call): string {
    if (node.user) throw userFunctionError(node.user.name);
    return super.call(node);
  }

  /** Spark uncaches whatever equals a reference when it drops the reference's view. The condition keeps this from that. */
  private cachedQuery(node: Cached): string {
    const input = { ...selectAll(node.input), where: TRUE_EXPRESSION };
    const text = this.query(input);
    this.cached.push({ ...node, input });
    return text;
  }

  private attach(node: Attachment): string {
    if (!attachmentIds.has(node)) attachmentIds.set(node, newId());
    const name = `${this.prefix}${attachmentIds.get(node)}`;
    this.attachments.set(name, node);
    return name;
  }

  /** Spark looks names up anew at each action, which would give other rows than the DataFrame has locally. */
  private checkMeaning(then: Names, used: readonly string[]): void {
    const now = this.names;
    const view = used.find((name) => then.views.get(name) !== now.views.get(name));
    const hasMoved = then.database !== now.database && used.some((name) => !now.views.has(name));
    if (view === undefined && !hasMoved) return;
    throw sqlError(
      'UNSUPPORTED_CONNECT_FEATURE.NAME_CHANGED',
      `The ${view === undefined ? 'current database' : `view ${quoteName(view)}`} has changed since this DataFrame was made, and on a cluster a DataFrame cannot keep the old one. Make it again.`,
    );
  }
}
