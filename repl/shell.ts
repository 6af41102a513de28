import {
  type Client,
  type Progress,
  type QueryOptions,
  ScriptRunner,
  toTsqlError,
  withoutTokens,
} from '../api/frontend/index.js';
import { progressText } from '../output/terminal-text.js';
import { type CommandScope, runCommand } from './commands.js';
import { complete } from './completion.js';
import { History } from './history.js';
import { entriesOf } from './input.js';
import { type Key, listenToKeys } from './keyboard.js';
import { LineReader } from './line-reader.js';
import { Presenter, type ShellOptions } from './presenter.js';
import { textRows } from './prompt.js';
import type { MountScreen, Screen } from './screen.js';

/** Set by the build. */
declare const TSQL_VERSION: string;

const PROGRESS_DELAY_MILLISECONDS = 300;
const PROGRESS_PERIOD_MILLISECONDS = 100;
const CLEAR_SCREEN = '\x1b[H\x1b[2J';

/** The interactive shell. Keys that come while a statement runs wait their turn, except for Ctrl-C. */
export class Shell {
  private readonly screen: Screen;
  private readonly presenter: Presenter;
  private readonly history: History;
  private readonly reader: LineReader;
  private keys: Key[] = [];
  private wake = (): void => {};
  private running: AbortController | undefined;
  private isOver = false;

  constructor(
    private readonly client: Client,
    mount: MountScreen,
    options: ShellOptions,
  ) {
    this.screen = mount();
    this.presenter = new Presenter(client, this.screen, options);
    this.history = new History(this.presenter.warn);
    this.reader = new LineReader(this.history, (text, cursor) =>
      this.busy(({ signal }) => complete(text, cursor, client, signal)).then(
        (found) => found ?? { start: cursor, choices: [] },
      ),
    );
  }

  /** `prepare` runs first, and makes the `views`. */
  async run(prepare: (script: ScriptRunner) => Promise<void>, views: readonly string[]): Promise<void> {
    const { presenter } = this;
    const { remote } = this.client;
    const redraw = (): void => this.wake();
    const stopListening = listenToKeys((key) => this.receive(key));
    process.stdout.on('resize', redraw);
    this.client.onWarning = presenter.warn;
    try {
      presenter.print([
        `${presenter.paint('bold', `tsql ${TSQL_VERSION}`)}. End a statement with ; and type .help for help.`,
        ...(remote ? [`Statements run on Spark at ${remote.endpoint}.`] : []),
      ]);
      await this.withScript(({ script }) => prepare(script));
      const made = views.filter((name) => this.client.backend.hasView(name));
      if (made.length > 0) presenter.print([`${made.length === 1 ? 'View' : 'Views'}: ${made.join(', ')}`]);
      while (!this.isOver) await this.press(await this.nextKey());
    } finally {
      process.stdout.off('resize', redraw);
      this.screen.close();
      stopListening();
    }
  }

  private receive(key: Key): void {
    if (this.running && (key.name === 'ctrl-c' || key.name === 'hang-up')) {
      this.running.abort();
      this.keys = key.name === 'hang-up' ? [key] : [];
    } else this.keys.push(key);
    this.wake();
  }

  /** The prompt is drawn only when no key is waiting. */
  private async nextKey(): Promise<Key> {
    while (this.keys.length === 0) {
      this.screen.show(this.reader.prompt(this.presenter.paint));
      await new Promise<void>((resolve) => {
        this.wake = resolve;
      });
    }
    return this.keys.shift() as Key;
  }

  private async press(key: Key): Promise<void> {
    const { reader } = this;
    if (key.name === 'hang-up' || (key.name === 'ctrl-d' && reader.editor.text === '')) this.isOver = true;
    else if (key.name === 'ctrl-l') this.screen.print(CLEAR_SCREEN);
    else if (key.name === 'ctrl-c') await this.commit(reader.take(), '^C');
    else if (await reader.press(key)) await this.submit(reader.take());
  }

  /** Moves what was typed into the scrollback. */
  private async commit(text: string, mark = ''): Promise<void> {
    const { paint, canvas } = this.presenter;
    const { lines } = textRows(text, 0, canvas.width, paint);
    await this.screen.hide();
    this.presenter.print(lines.with(-1, lines[lines.length - 1] + paint('dim', mark)));
  }

  private async submit(text: string): Promise<void> {
    await this.commit(text);
    if (text.trim() === '') return;
    this.history.add(withoutTokens(this.client.remote?.redact(text) ?? text).trimEnd());
    await this.withScript(async (scope) => {
      for (const entry of entriesOf(text))
        if (!scope.script.ending)
          await (entry.kind === 'sql' ? scope.script.run(entry.text) : runCommand(entry.text, scope));
    });
  }

  private async withScript(work: (scope: CommandScope) => Promise<void>): Promise<void> {
    const { client, presenter } = this;
    await this.busy(async (options) => {
      const script = new ScriptRunner(client, presenter, options);
      await work({ client, presenter, script, options });
      this.isOver ||= script.ending === 'quit';
    });
  }

  /** Does work that Ctrl-C cancels, with a progress bar if it takes long. A failure is shown, and gives undefined. */
  private async busy<T>(work: (options: Required<QueryOptions>) => Promise<T>): Promise<T | undefined> {
    const { presenter, screen } = this;
    let [start, fraction] = [performance.now(), 0];
    presenter.onStart = () => {
      [start, fraction] = [performance.now(), 0];
    };
    const onProgress = (progress: Progress): void => {
      fraction = progress.fraction;
    };
    const timer = setInterval(() => {
      const elapsed = performance.now() - start;
      if (elapsed > PROGRESS_DELAY_MILLISECONDS)
        screen.show({
          lines: [
            presenter.paint('cyan', progressText(fraction, elapsed)) + presenter.paint('dim', '  Ctrl-C cancels'),
          ],
        });
    }, PROGRESS_PERIOD_MILLISECONDS);
    this.running = new AbortController();
    try {
      return await work({ signal: this.running.signal, onProgress });
    } catch (error) {
      presenter.fail(toTsqlError(error));
      return undefined;
    } finally {
      clearInterval(timer);
      this.running = undefined;
    }
  }
}
