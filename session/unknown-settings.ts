import type { Warn } from '../core/errors.js';
import { isHarmless } from '../core/harmless-settings.js';
import { DEFAULT_PROPERTY_PREFIX, obeyedKeys } from '../core/settings.js';
import { findUnfollowed } from '../core/unfollowed-settings.js';
import { isDeltaProperty } from '../storage/delta/properties.js';
import { HEADER_SETTING, WAREHOUSE_SETTING } from './start-settings.js';

export type SettingClass = 'obeyed' | 'unfollowed' | 'harmless';

/** A key of Spark's has exactly one class. */
export function classesOfSetting(key: string): SettingClass[] {
  const isDefaultProperty =
    key.startsWith(DEFAULT_PROPERTY_PREFIX) && isDeltaProperty(key.replace(DEFAULT_PROPERTY_PREFIX, 'delta.'));
  const classes: (SettingClass | false | undefined)[] = [
    (isDefaultProperty || [...obeyedKeys(), WAREHOUSE_SETTING, HEADER_SETTING].includes(key)) && 'obeyed',
    findUnfollowed(key) && 'unfollowed',
    isHarmless(key) && 'harmless',
  ];
  return classes.flatMap((each) => each || []);
}

/** Warns of a key that looks like one of Spark SQL, Delta or tsql and is none, as a misspelt one does. */
export function warnIfUnknown(key: string, warn: Warn): void {
  if (/^(?:spark\.sql|spark\.databricks|tsql)\./i.test(key) && classesOfSetting(key).length === 0)
    warn(`The setting ${key} has no effect: neither tsql nor Spark with Delta has one of that name.`);
}
