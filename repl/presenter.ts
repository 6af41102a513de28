import type { Client, Field, ScriptListener, ShownResult, Step, Table, TsqlError } from '../api/frontend/index.js';
import type { Formatter } from '../output/cells.js';
import { MAX_CHART_ROWS } from '../output/chart.js';
import { errorReport } from '../output/error-report.js';
import { FORMATTERS, type FormatName, formatStream } from '../output/formats.js';
import { isPlan } from '../output/grids.js';
import { type Canvas, Excerpt, gridLines, verticalLines } from '../output/terminal-grid.js';
import { escapeControls, escapeControlsButLayout, painterFor, type Style } from '../output/terminal-text.js';
import type { Screen } from './screen.js';
export const SHELL_FORMATS: readonly string[] = ['vertical', ...Object.keys(FORMATTERS)];

export type ShellOptions = { format: FormatName | 'vertical'; formulaGuard: boolean; isTimed?: boolean };

/** Shows results and messages above the prompt, and keeps a little of the last result. */
export class Presenter implements ScriptListener {
  readonly paint = painterFor(process.stdout);
  last: ShownResult | undefined;
  /** Called as each statement begins. */
  onStart = (): void => {};

  constructor(
    private readonly client: Client,
    private readonly screen: Screen,
    readonly options: ShellOptions,
  ) {}

  get canvas(): Canvas {
    return { width: Math.max(20, process.stdout.columns || 80), zone: this.client.backend.zone, paint: this.paint };
  }

  print(lines: Iterable<string>): void {
    const text = Array.from(lines, (line) => `${line}\n`).join('');
    if (text !== '') this.screen.print(text);
  }

  /** A small table of the shell's own, with all its rows. */
  printTable(table: Table): void {
    const excerpt = new Excerpt();
    excerpt.add(table);
    this.print(gridLines(excerpt, this.canvas, MAX_CHART_ROWS / 2));
  }

  async present({ sql, parts }: Step): Promise<boolean> {
    const [start, excerpt, { format, isTimed }] = [performance.now(), new Excerpt(), this.options];
    this.onStart();
    async function* noted(): AsyncGenerator<Table> {
      for await (const part of parts) {
        excerpt.add(part);
        yield part;
      }
    }
    const isFitted = (fields: readonly Field[]): boolean =>
      (format === 'table' || format === 'vertical') && !isPlan(fields);
    const make = (fields: readonly Field[]): Formatter =>
      isFitted(fields)
        ? { rows: () => [] }
        : FORMATTERS[format === 'vertical' ? 'table' : format](fields, this.client.backend.zone, this.options);
    for await (const lines of formatStream(noted(), make)) this.print(Array.from(lines, escapeControlsButLayout));
    const hasResult = excerpt.fields.length > 0;
    if (hasResult && isFitted(excerpt.fields))
      this.print((format === 'table' ? gridLines : verticalLines)(excerpt, this.canvas));
    if (hasResult) this.last = { excerpt, sql };
    if (isTimed) this.print([this.paint('dim', `${((performance.now() - start) / 1000).toFixed(3)} s`)]);
    return hasResult;
  }

  readonly warn = (message: string): void => this.printMessage('yellow', `Warning: ${escapeControls(message)}`);

  fail(error: TsqlError): void {
    const [message, ...excerpt] = errorReport(error).split('\n');
    if (error.condition === 'OPERATION_CANCELED') this.printMessage('yellow', 'Cancelled.');
    else this.printMessage('red', message);
    if (error.condition !== 'OPERATION_CANCELED')
      this.print(excerpt.map((line) => line.replace(/\^+$/, (carets) => this.paint('red', carets))));
  }

  /** Breaks lines between words. */
  private printMessage(style: Style, text: string): void {
    const lines = text.match(new RegExp(`\\S.{0,${this.canvas.width - 2}}(?= |$)|\\S+`, 'gu')) ?? [];
    this.print(lines.map((line) => this.paint(style, line)));
  }
}
