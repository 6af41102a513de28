import { basename } from 'node:path';
import type { Warn } from '../../core/errors.js';
import { invalidArgument, locate, type Span, TsqlError, textOf, toTsqlError } from '../../core/errors.js';
import { MAX_SCRIPT_DEPTH } from '../../core/limits.js';
import { quoteName } from '../../core/names.js';
import { parseBoolean } from '../../core/settings.js';
import { tokenize } from '../../parser/lexer.js';
import { wholeText } from '../../parser/parse.js';
import { stringSql } from '../../parser/printer/literals.js';
import { splitStatements } from '../../parser/split.js';
import type { QueryOptions } from '../../session/query-options.js';
import { inSessionDialect, scriptText } from '../../session/sql-text.js';
import type { Table } from '../../session/table.js';
import { localPath } from '../../storage/io/paths.js';
import { type Client, warningOnce } from '../client.js';
import { readScript, typedPath } from './script-files.js';

/** One statement of a script. `comment` is the nearest comment above it that has not yet been the title of a result. */
export type Step = Readonly<{ sql: string; comment: string; parts: AsyncIterable<Table> }>;

/** Where a script's results and messages go. */
export interface ScriptListener {
  /** Has to read `parts`, or the statement does not run. Gives whether it showed a result. */
  present(step: Step): Promise<boolean>;
  warn(message: string): void;
  fail(error: TsqlError): void;
  /** Gets each statement as it stands between its semicolons. */
  echo?(text: string): Promise<void>;
}

export type ScriptOptions = QueryOptions & Readonly<{ continues?: boolean }>;

/** The last run of comments in the gap between two statements, but not one on the line on which the first ends. */
function commentIn(gap: string, followsStatement: boolean): string {
  const text = followsStatement ? gap.replace(/^[ \t;]*(?:--.*)?/, '') : gap;
  const last =
    text
      .trim()
      .split(/\n\s*\n(?=\s*(?:--|\/\*))/)
      .at(-1) ?? '';
  const lines = last
    .split(/\r?\n/)
    .map((line) => line.replace(/^\s*(?:--+|\/\*+|\*+(?!\/))?|\*+\/\s*$|^[\s;]+$/g, '').trim());
  return lines.filter((line) => /[\p{L}\d]/u.test(line)).join('\n');
}

/** Runs scripts as `spark-sql` does: statement by statement, with variables, `source` and `quit`. */
export class ScriptRunner {
  hasFailed = false;
  /** Set by `quit`, and by a failure that ends the script. */
  ending: 'quit' | 'failure' | undefined;
  private comment = '';

  constructor(
    private readonly client: Client,
    private readonly listener: ScriptListener,
    private readonly options: ScriptOptions = {},
  ) {}

  /** Without a path, runs standard input. */
  async runFile(path: string | undefined, depth = 0): Promise<void> {
    if (this.ending) return;
    await this.run(await readScript(path), path ?? 'standard input', depth);
  }

  async run(text: string, file?: string, depth = 0): Promise<void> {
    let previousEnd = 0;
    for (const statement of splitStatements(wholeText(text, file))) {
      if (this.ending) return;
      this.comment = commentIn(text.slice(previousEnd, statement.start), previousEnd > 0) || this.comment;
      const around = text.slice(previousEnd, statement.start).replace(previousEnd > 0 ? /^(?:\s*;)+/ : /^/, '');
      previousEnd = statement.end;
      const written =
        around + textOf(statement) + (/^\s*/.exec(text.slice(statement.end, statement.end + 1024))?.[0] ?? '');
      try {
        await this.step(
          statement,
          file === undefined ? written : written.replace(/\r\n?/g, '\n').replace(/(?<=\n|^)--.*\n/g, ''),
          depth,
        );
      } catch (error) {
        this.failed(locate(toTsqlError(error), statement) as TsqlError);
      }
    }
  }

  /** Runs a statement that a flag such as `--database` stands for. Its errors show no SQL, since the user wrote none. */
  async runQuietly(sql: string): Promise<void> {
    if (this.ending) return;
    try {
      await this.client.backend.execute(
        { text: wholeText(sql) },
        (message) => this.listener.warn(message),
        this.options,
      );
    } catch (error) {
      const { condition, message, sqlState } = toTsqlError(error);
      this.failed(new TsqlError(condition, message, { sqlState }));
    }
  }

  private get ignoresErrors(): boolean {
    return parseBoolean(this.client.backend.config.get('hive.cli.errors.ignore') ?? '') === true;
  }

  private failed(error: TsqlError): void {
    this.listener.fail(error);
    this.hasFailed = true;
    if (this.options.signal?.aborted || !(this.options.continues || this.ignoresErrors)) this.ending = 'failure';
  }

  private async step(statement: Span, written: string, depth: number): Promise<void> {
    const { client, listener } = this;
    const warn = warningOnce((message) => listener.warn(message));
    const span = scriptText(statement, client.backend.config, warn);
    const sql = textOf(span);
    const path = /^source\s+(\S.*)$/is.exec(sql)?.[1];
    // Under that setting, as in `spark-sql`, the exit code is that of the last statement.
    if (this.ignoresErrors) this.hasFailed = false;
    if (/^(?:quit|exit)$/i.test(sql)) this.ending = 'quit';
    else if (path !== undefined) {
      if (depth >= MAX_SCRIPT_DEPTH)
        throw invalidArgument(`Scripts source each other more than ${MAX_SCRIPT_DEPTH} deep.`);
      await this.runFile(typedPath(path), depth + 1);
    } else if (tokenize(span).length > 0) {
      await listener.echo?.(written);
      const parts = client.backend.stream({ text: span }, warn, this.options);
      if (await listener.present({ sql, comment: this.comment, parts })) this.comment = '';
    }
  }
}

/** Runs a statement of the shell's own. No variable in it is replaced. */
export function runSql(sql: string, { backend }: Client, warn: Warn, options: QueryOptions): Promise<Table> {
  return backend.execute({ text: inSessionDialect(wholeText(sql), backend.config) }, warn, options);
}

/** A temporary view for each file, named after it. */
export function viewsOfFiles(paths: readonly string[]): Readonly<{ name: string; sql: string }>[] {
  const taken = new Set<string>();
  return paths.map((path) => {
    const stem =
      basename(path)
        .replace(/(?<=.)\.\w+(?:\.gz)?$/, '')
        .replace(/[^\p{L}\d]+/gu, '_')
        .replace(/^_|_$/g, '') || 'data';
    let name = stem;
    for (let number = 2; taken.has(name.toLowerCase()); number++) name = `${stem}_${number}`;
    taken.add(name.toLowerCase());
    return { name, sql: `CREATE TEMP VIEW ${quoteName(name)} AS FROM ${stringSql(localPath(path))}` };
  });
}
