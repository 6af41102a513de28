/** A map as it was at some moment. It costs nothing to take, and must be released. */
export interface MapSnapshot<V> {
  get(key: string): V | undefined;
  /** The keys that have been set or deleted since, with the values that they had. */
  readonly replaced: Map<string, V | undefined>;
  release(): void;
}

/** Holds a session's views or functions, so that a statement that has to wait keeps seeing those of its start. */
export class SnapshotMap<V> extends Map<string, V> {
  private readonly snapshots = new Set<Map<string, V | undefined>>();

  override set(key: string, value: V): this {
    this.preserve(key);
    return super.set(key, value);
  }

  override delete(key: string): boolean {
    this.preserve(key);
    return super.delete(key);
  }

  snapshot(): MapSnapshot<V> {
    const replaced = new Map<string, V | undefined>();
    this.snapshots.add(replaced);
    return {
      replaced,
      get: (key) => (replaced.has(key) ? replaced.get(key) : this.get(key)),
      release: () => this.snapshots.delete(replaced),
    };
  }

  /** Puts `values` in the map, and leaves in `values` what they replace. Doing it twice changes nothing. */
  exchange(values: Map<string, V | undefined>): void {
    for (const [key, value] of values) {
      values.set(key, this.get(key));
      if (value === undefined) this.delete(key);
      else this.set(key, value);
    }
  }

  private preserve(key: string): void {
    for (const replaced of this.snapshots) if (!replaced.has(key)) replaced.set(key, this.get(key));
  }
}
