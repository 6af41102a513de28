import { appendFileSync, existsSync, mkdirSync, readFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { dirname, join } from 'node:path';
import { messageOf, type Warn } from '../api/frontend/index.js';

const MAX_ENTRIES = 5000;
/** A pasted script longer than this is not worth keeping between runs. */
const MAX_STORED_LENGTH = 100_000;

function entryOf(line: string): string[] {
  try {
    const entry: unknown = JSON.parse(line);
    return typeof entry === 'string' ? [entry] : [];
  } catch {
    return [];
  }
}

/** What was entered, oldest first. Its file has a JSON string on each line, and is only added to, so shells can share it. */
export class History {
  readonly entries: string[] = [];
  private path: string | undefined;

  constructor(private readonly warn: Warn) {
    this.attempt(() => {
      this.path = process.env.TSQL_HISTORY ?? join(homedir(), '.tsql_history');
      if (this.path !== '' && existsSync(this.path))
        this.entries.push(...readFileSync(this.path, 'utf8').split('\n').slice(-MAX_ENTRIES).flatMap(entryOf));
    });
  }

  add(entry: string): void {
    if (entry === this.entries.at(-1)) return;
    this.entries.push(entry);
    this.attempt(() => {
      if (!this.path || entry.length > MAX_STORED_LENGTH) return;
      mkdirSync(dirname(this.path), { recursive: true });
      appendFileSync(this.path, `${JSON.stringify(entry)}\n`, { mode: 0o600 });
    });
  }

  /** The latest entry before `end` that holds the text, or -1. */
  search(text: string, end: number): number {
    return this.entries.findLastIndex(
      (entry, index) => index < end && entry.toLowerCase().includes(text.toLowerCase()),
    );
  }

  private attempt(action: () => void): void {
    try {
      action();
    } catch (error) {
      this.path = undefined;
      this.warn(`The history is not kept: ${messageOf(error)}.`);
    }
  }
}
