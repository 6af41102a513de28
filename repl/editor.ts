import { graphemesOf } from '../output/terminal-text.js';

const WORD_BEFORE = /[\p{L}\d_]*[^\p{L}\d_]*$/u;
const WORD_AFTER = /^[^\p{L}\d_]*[\p{L}\d_]*/u;
/** How far a search for the end of a word or a character looks. */
const NEARBY = 256;

/** Text with a cursor, and readline's ways to change it. */
export class Editor {
  text = '';
  cursor = 0;
  private killed = '';
  private readonly undone: Readonly<{ text: string; cursor: number }>[] = [];

  get isOnFirstLine(): boolean {
    return this.lineStart() === 0;
  }

  get isOnLastLine(): boolean {
    return this.lineEnd() === this.text.length;
  }

  set(text: string, cursor = text.length): void {
    [this.text, this.cursor] = [text, cursor];
    this.undone.length = 0;
  }

  replace(start: number, end: number, text: string): void {
    if (text.length !== 1 || !/\w/.test(text)) this.undone.push({ text: this.text, cursor: this.cursor });
    [this.text, this.cursor] = [this.text.slice(0, start) + text + this.text.slice(end), start + text.length];
  }

  insert(text: string): void {
    this.replace(this.cursor, this.cursor, text);
  }

  /** Any other key does nothing. */
  press(name: string): void {
    const { cursor } = this;
    const [before, after] = [
      this.text.slice(Math.max(0, cursor - NEARBY), cursor),
      this.text.slice(cursor, cursor + NEARBY),
    ];
    const [left, right] = [
      cursor - (graphemesOf(before).at(-1)?.length ?? 0),
      cursor + (graphemesOf(after)[0]?.length ?? 0),
    ];
    const [wordStart, wordEnd] = [
      cursor - (WORD_BEFORE.exec(before)?.[0].length ?? 0),
      cursor + (WORD_AFTER.exec(after)?.[0].length ?? 0),
    ];
    const move = (to: number) => (): void => {
      this.cursor = to;
    };
    const kill = (start: number, end: number) => (): void => {
      this.killed = this.text.slice(start, end) || this.killed;
      this.replace(start, end, '');
    };
    const actions: Readonly<Record<string, () => void>> = {
      'left ctrl-b': move(left),
      'right ctrl-f': move(right),
      'home ctrl-a': move(this.lineStart()),
      'end ctrl-e': move(this.lineEnd()),
      'meta-b meta-left ctrl-left': move(wordStart),
      'meta-f meta-right ctrl-right': move(wordEnd),
      up: () => this.moveToLineAt(this.lineStart() - 1),
      down: () => this.moveToLineAt(this.lineEnd() + 1),
      backspace: () => this.replace(left, cursor, ''),
      'delete ctrl-d': () => this.replace(cursor, right, ''),
      'ctrl-k': kill(cursor, Math.max(this.lineEnd(), right)),
      'ctrl-u': kill(this.lineStart(), cursor),
      'ctrl-w': kill(cursor - (/\S*\s*$/.exec(before)?.[0].length ?? 0), cursor),
      'meta-backspace': kill(wordStart, cursor),
      'meta-d': kill(cursor, wordEnd),
      'ctrl-y': () => this.insert(this.killed),
      'ctrl-t': () => this.transpose(right > cursor && after[0] !== '\n' ? right : cursor),
      'ctrl-z ctrl-_': () => Object.assign(this, this.undone.pop()),
      'meta-return': () => this.insert('\n'),
    };
    Object.entries(actions).find(([names]) => names.split(' ').includes(name))?.[1]();
  }

  private lineStart(at = this.cursor): number {
    return at === 0 ? 0 : this.text.lastIndexOf('\n', at - 1) + 1;
  }

  private lineEnd(at = this.cursor): number {
    const end = this.text.indexOf('\n', at);
    return end < 0 ? this.text.length : end;
  }

  private moveToLineAt(at: number): void {
    const column = graphemesOf(this.text.slice(this.lineStart(), this.cursor)).length;
    const start = this.lineStart(at);
    this.cursor =
      start +
      graphemesOf(this.text.slice(start, this.lineEnd(at)))
        .slice(0, column)
        .join('').length;
  }

  private transpose(end: number): void {
    const [first, second] = graphemesOf(this.text.slice(Math.max(0, end - NEARBY), end)).slice(-2);
    if (second !== undefined) this.replace(end - first.length - second.length, end, second + first);
  }
}
