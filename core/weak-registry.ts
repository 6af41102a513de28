/**
 * Keeps values beside plain data, which can only name them by a number.
 *
 * A value lives as long as one of its holders, the objects that carry its number, so nothing has to be released by hand.
 * A copy of a holder finds the value by the number, and from then on keeps it alive too.
 */
export class WeakRegistry<Value extends object> {
  private readonly byHolder = new WeakMap<object, Value>();
  private readonly byId = new Map<number, WeakRef<Value>>();
  private readonly collected: FinalizationRegistry<number>;

  /** `onRelease` is called some time after the last holder of a number has gone. */
  constructor(onRelease?: (id: number) => void) {
    this.collected = new FinalizationRegistry((id) => {
      if (this.byId.get(id)?.deref()) return;
      this.byId.delete(id);
      onRelease?.(id);
    });
  }

  keep(holder: object, id: number, value: Value): void {
    this.byHolder.set(holder, value);
    this.byId.set(id, new WeakRef(value));
    this.collected.register(value, id);
  }

  find(holder: object, id: number): Value | undefined {
    const held = this.byHolder.get(holder);
    if (held) return held;
    const value = this.byId.get(id)?.deref();
    if (value) this.byHolder.set(holder, value);
    return value;
  }
}
