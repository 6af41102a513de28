/** Whether each option of a data source is obeyed, harmless or refused, in reading and in writing. */

import type { Warn } from '../core/errors.js';
import { notImplemented } from '../core/errors.js';
import type { Options } from './options.js';

export type Use = 'read' | 'write';

/** Each string is a list of names, separated by white space. An option that is listed for one use only is ignored in the other, as by Spark. */
export interface OptionClasses {
  /** Obeyed in both uses. */
  readonly both?: string;
  readonly read?: string;
  readonly write?: string;
  /** These change nothing that is returned or stored. */
  readonly harmless?: string;
  /** Options that tsql does not implement, each with the one value that it accepts, in lower case, or null if there is none. */
  readonly refused?: Readonly<Partial<Record<Use, Readonly<Record<string, string | null>>>>>;
}

/** Those of CSV, JSON and Parquet alike. */
export const FILE_OPTIONS: OptionClasses = {
  both: 'path timeZone',
  read: 'basePath pathGlobFilter recursiveFileLookup modifiedBefore modifiedAfter ignoreMissingFiles ignoreCorruptFiles',
  write: 'maxRecordsPerFile partitionOverwriteMode singleFile',
  // tsql always leaves out a folder that is not a partition.
  harmless: 'ignoreInvalidPartitionPaths',
};

export function optionNames({ both, read, write, harmless, refused = {} }: OptionClasses): string[] {
  const listed = [both, read, write, harmless].flatMap((names) => names?.split(/\s+/) ?? []);
  return [...listed, ...Object.values(refused).flatMap(Object.keys)];
}

/** Refuses the options that would change the result, and warns of names that Spark would ignore too. */
export function checkOptions(options: Options, classes: readonly OptionClasses[], use: Use, warn: Warn): void {
  for (const [name, followed] of classes.flatMap(({ refused }) => Object.entries(refused?.[use] ?? {}))) {
    const value = options.get(name.toLowerCase());
    if (value !== undefined && value.toLowerCase() !== followed) throw notImplemented(`the option ${name} '${value}'`);
  }
  for (const key of options.keys())
    if (!classes.flatMap(optionNames).some((name) => name.toLowerCase() === key))
      warn(`The option '${key}' has no meaning for this format, and was ignored.`);
}
