import { escapeControls, graphemesOf, type Paint } from '../output/terminal-text.js';
import { type Completion, commonStart } from './completion.js';
import { Editor } from './editor.js';
import type { History } from './history.js';
import { isFinished } from './input.js';
import type { Key } from './keyboard.js';
import { menuRows, promptOf } from './prompt.js';
import type { Prompt } from './screen.js';

type Menu = Completion & { chosen: number };
/** `found` is an index into the history. */
type Search = { text: string; found: number; hasFailed: boolean };

/** The editor with its history, search and completions. */
export class LineReader {
  readonly editor = new Editor();
  private menu: Menu | undefined;
  private search: Search | undefined;
  /** Where in the history the editor is, and what it held before it went there. */
  private visit: { index: number; draft: string } | undefined;

  constructor(
    private readonly history: History,
    private readonly complete: (text: string, cursor: number) => Promise<Completion>,
  ) {}

  prompt(paint: Paint): Prompt {
    const size = { columns: Math.max(20, process.stdout.columns || 80), rows: process.stdout.rows || 24 };
    const { menu, search } = this;
    const searching = search
      ? [paint('dim', `${search.hasFailed ? 'not found' : 'search'}: `) + escapeControls(search.text)]
      : [];
    return promptOf(
      this.editor,
      menu ? menuRows(menu.choices, menu.chosen, size.columns, paint) : searching,
      size,
      paint,
    );
  }

  /** Empties the editor, and gives what it held. */
  take(): string {
    const { text } = this.editor;
    this.editor.set('');
    this.menu = this.search = this.visit = undefined;
    return text;
  }

  /** Gives true once the text is ready to run. */
  async press(key: Key): Promise<boolean> {
    const { editor, menu } = this;
    const name = key.name.replace('ctrl-p', 'up').replace('ctrl-n', 'down');
    if (this.search && this.pressInSearch(key, this.search)) return false;
    this.menu = this.search = undefined;
    if (key.text !== undefined) editor.insert(key.text);
    else if (name === 'tab') await this.tab(menu);
    else if (name === 'ctrl-r') {
      this.visit ??= { index: this.history.entries.length, draft: editor.text };
      this.search = { text: '', found: this.history.entries.length, hasFailed: false };
    } else if (name === 'return') {
      if (menu && menu.chosen >= 0) return false;
      if (isFinished(editor.text)) return true;
      editor.insert('\n');
    } else if (name === 'up' && editor.isOnFirstLine) this.step(-1);
    else if (name === 'down' && editor.isOnLastLine) this.step(1);
    else editor.press(name);
    return false;
  }

  private step(by: number): void {
    const { entries } = this.history;
    const { index, draft } = this.visit ?? { index: entries.length, draft: this.editor.text };
    if (index + by < 0 || index + by > entries.length) return;
    this.visit = index + by < entries.length ? { index: index + by, draft } : undefined;
    const text = entries[index + by] ?? draft;
    // Going up, the cursor lands on the first line, so that the next press goes on through the history.
    this.editor.set(text, by < 0 && text.includes('\n') ? text.indexOf('\n') : text.length);
  }

  /** Returns false if the key ends the search and must still be handled as usual. */
  private pressInSearch({ name, text }: Key, search: Search): boolean {
    if (name === 'ctrl-g') this.editor.set(this.visit?.draft ?? '');
    if (name === 'ctrl-g' || name === 'escape') this.search = undefined;
    else if (text !== undefined || name === 'backspace' || name === 'ctrl-r') {
      search.text = name === 'backspace' ? graphemesOf(search.text).slice(0, -1).join('') : search.text + (text ?? '');
      const found = this.history.search(
        search.text,
        name === 'backspace' ? Number.POSITIVE_INFINITY : search.found + Number(name !== 'ctrl-r'),
      );
      search.hasFailed = found < 0;
      if (found < 0) return true;
      search.found = found;
      this.editor.set(this.history.entries[found]);
      this.visit = { index: found, draft: this.visit?.draft ?? '' };
    } else return false;
    return true;
  }

  /** Completes as far as all the choices agree. After that it lists them, and then goes through them. */
  private async tab(open: Menu | undefined): Promise<void> {
    const { editor } = this;
    if (open) {
      this.menu = { ...open, chosen: (open.chosen + 1) % open.choices.length };
      editor.replace(open.start, editor.cursor, open.choices[this.menu.chosen]);
      return;
    }
    const { start, choices } = await this.complete(editor.text, editor.cursor);
    if (choices.length === 0) {
      if (/(?:^|\n) *$/.test(editor.text.slice(0, editor.cursor))) editor.insert('  ');
      return;
    }
    const agreed = commonStart(choices);
    if (agreed.length >= editor.cursor - start) editor.replace(start, editor.cursor, agreed);
    if (choices.length > 1) this.menu = { start, choices, chosen: -1 };
  }
}
