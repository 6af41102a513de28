import { once } from 'node:events';
import { basename } from 'node:path';
import {
  type Client,
  type Field,
  HEADER_SETTING,
  type Progress,
  parseBoolean,
  type ScriptListener,
  type Step,
  type TsqlError,
} from '../api/frontend/index.js';
import type { Formatter } from '../output/cells.js';
import { errorReport } from '../output/error-report.js';
import { FORMATTERS, type FormatName, formatStream } from '../output/formats.js';
import { htmlFormatter, htmlNotice, REPORT_END, reportStart } from '../output/html.js';
import { escapeControls, escapeControlsButLayout, painterFor, progressText } from '../output/terminal-text.js';
import type { Arguments } from './arguments.js';

const BLOCK_LENGTH = 1 << 16;
const PROGRESS_DELAY_MILLISECONDS = 500;
const PROGRESS_PERIOD_MILLISECONDS = 100;
const ERASE_LINE = '\r\x1b[2K';

/** A script's results on standard output, and all else on standard error. */
export class ScriptOutput implements ScriptListener {
  private readonly format: FormatName | 'html';
  private readonly paint = painterFor(process.stderr);
  /** In an HTML report, the warnings and errors to print under the current result. */
  private readonly notices: string[] = [];
  private hasReader = true;
  private progress = { start: 0, drawnAt: 0, isShown: false };

  constructor(
    private readonly args: Arguments,
    private readonly client: Client,
  ) {
    // Node never marks its standard output as closed.
    process.stdout.on('error', () => {
      this.hasReader = false;
    });
    this.format = args.format ?? (args.silent ? 'spark-sql' : 'table');
  }

  async open(): Promise<void> {
    if (this.format === 'html') await this.print(reportStart(basename(this.args.file ?? 'Report', '.sql')));
  }

  async close(): Promise<void> {
    if (this.format === 'html') await this.print([...this.notices, REPORT_END]);
  }

  async echo(text: string): Promise<void> {
    if (!this.args.verbose) return;
    // Other formats are read by programs, which a statement among the rows would trip.
    if (['spark-sql', 'table', 'show'].includes(this.format)) await this.print([text]);
    else console.error(escapeControlsButLayout(text));
  }

  async present(step: Step): Promise<boolean> {
    this.progress = { start: performance.now(), drawnAt: 0, isShown: false };
    let formatter: Formatter | undefined;
    const make = (fields: readonly Field[]): Formatter => {
      formatter = this.formatterOf(fields, step);
      return formatter;
    };
    try {
      // If standard output is closed, as by `head`, each query stops early. The rest of the script still runs.
      for await (const lines of formatStream(step.parts, make)) if (!(await this.print(lines))) break;
    } catch (error) {
      if (formatter && this.format === 'html') await this.print(formatter.end?.() ?? []);
      throw error;
    } finally {
      this.eraseProgress();
    }
    if (formatter) await this.print(this.notices.splice(0));
    else if (this.printsHeader) await this.print(['Response code']);
    return formatter !== undefined && !isSetting(step);
  }

  warn(message: string): void {
    this.tell('warning', `Warning: ${escapeControls(message)}`);
  }

  fail(error: TsqlError): void {
    this.tell('error', errorReport(error));
  }

  readonly onProgress = ({ fraction }: Progress): void => {
    const [now, { start, drawnAt }] = [performance.now(), this.progress];
    if (
      !process.stderr.isTTY ||
      this.args.silent ||
      now - start < PROGRESS_DELAY_MILLISECONDS ||
      now - drawnAt < PROGRESS_PERIOD_MILLISECONDS
    )
      return;
    process.stderr.write(ERASE_LINE + this.paint('dim', progressText(fraction, now - start)));
    this.progress = { start, drawnAt: now, isShown: true };
  };

  private get printsHeader(): boolean {
    const isSet = (key: string): boolean => parseBoolean(this.client.backend.config.get(key) ?? '') === true;
    return this.format === 'spark-sql' && (isSet('hive.cli.print.header') || isSet(HEADER_SETTING));
  }

  private formatterOf(fields: readonly Field[], step: Step): Formatter {
    const { zone } = this.client.backend;
    if (this.format === 'html') return isSetting(step) ? { rows: () => [] } : htmlFormatter(fields, zone, step);
    const formatter = FORMATTERS[this.format](fields, zone, this.args);
    return this.printsHeader ? { ...formatter, start: [fields.map(({ name }) => name).join('\t')] } : formatter;
  }

  private tell(kind: 'warning' | 'error', text: string): void {
    this.eraseProgress();
    console.error(this.paint(kind === 'error' ? 'red' : 'yellow', text));
    if (this.format === 'html') this.notices.push(htmlNotice(kind, text));
  }

  private eraseProgress(): void {
    if (this.progress.isShown) process.stderr.write(ERASE_LINE);
    this.progress.isShown = false;
  }

  /** Gives whether anyone is still reading. */
  private async print(lines: Iterable<string>): Promise<boolean> {
    const { stdout } = process;
    let block = '';
    const flush = async (): Promise<void> => {
      if (stdout.isTTY) this.eraseProgress();
      if (this.hasReader && !stdout.write(stdout.isTTY ? escapeControlsButLayout(block) : block))
        await once(stdout, 'drain').catch(() => {});
      block = '';
    };
    for (const line of lines) {
      if (!this.hasReader) break;
      block += `${line}\n`;
      if (block.length >= BLOCK_LENGTH) await flush();
    }
    if (block !== '') await flush();
    return this.hasReader;
  }
}

function isSetting({ sql }: Step): boolean {
  return /^SET\b/i.test(sql);
}
