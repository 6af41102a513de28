export type Turn = Readonly<{ start: Promise<unknown>; end(): void }>;

/**
 * Locally a view is there once `register` returns, and a query has looked up its names once `query` returns. On a cluster
 * both take time, so they take turns: queries go side by side, and a change goes alone, in the order of the calls.
 */
export class Turns {
  private lastChange: Promise<unknown> = Promise.resolve();
  private readonly open = new Set<Promise<void>>();

  take(isChange: boolean): Turn {
    const start = isChange ? Promise.all(this.open) : this.lastChange;
    let end = (): void => {};
    const ended = new Promise<void>((resolve) => {
      end = (): void => {
        this.open.delete(ended);
        resolve();
      };
    });
    this.open.add(ended);
    if (isChange) this.lastChange = ended;
    return { start, end };
  }
}
