import { invalidArgument } from '../../core/errors.js';
import { sameName } from '../../core/names.js';
import { refuseExtraArguments } from '../arguments.js';
import { checkedText, textEntries, valueText } from '../options.js';

/** The value of an option of a format, which is used as text. */
export type OptionValue = string | number | boolean | Date;
/** As PySpark's keyword arguments: `{ header: true, sep: ';' }`. */
export type OptionValues = Readonly<Record<string, OptionValue | null | undefined>>;

/** What a reader and a writer share. Each method gives a new one. */
export abstract class Configured<Self> {
  /** @internal */
  protected abstract changed(options: readonly (readonly [string, string])[]): Self;

  /** Sets an option of the format, such as `header`. The case of `key` does not matter. */
  option(key: string, value: OptionValue): Self {
    return this.changed([[checkedText(key, "An option's name"), valueText(key, value)]]);
  }

  /** Sets several options. One that is null or undefined is passed over. */
  options(values: OptionValues): Self {
    return this.changed(textEntries(values, 'The options'));
  }
}

refuseExtraArguments(Configured.prototype, {});

/** @internal */
export function mergedOptions(
  old: readonly (readonly [string, string])[],
  added: readonly (readonly [string, string])[],
): (readonly [string, string])[] {
  return [...old.filter(([key]) => !added.some(([other]) => sameName(key, other))), ...added];
}

/** @internal */
export function withoutPath(
  options: readonly (readonly [string, string])[],
): [string | undefined, (readonly [string, string])[]] {
  return [options.find(([key]) => sameName(key, 'path'))?.[1], options.filter(([key]) => !sameName(key, 'path'))];
}

/** The format that the options name, which must agree with that of a method such as `csv`. @internal */
export function chosenFormat(given: string | null | undefined, fixed: string | undefined): string | undefined {
  if (given === undefined || given === null) return fixed;
  if (fixed !== undefined && !sameName(checkedText(given, 'A format'), fixed))
    throw invalidArgument(`The method ${fixed} cannot have the format ${given}.`);
  return given;
}
