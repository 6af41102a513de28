import { isHarmless } from '../core/harmless-settings.js';
import { isObeyed } from '../core/settings.js';
import { findUnfollowed } from '../core/unfollowed-settings.js';
import type { Warn } from '../storage/format.js';
import { WAREHOUSE_SETTING } from './options.js';

/** Warns of a key that looks like one of Spark SQL, Delta or tsql and is none, as a misspelt one does. */
export function warnIfUnknown(key: string, warn: Warn): void {
  if (!/^(?:spark\.sql|spark\.databricks|tsql)\./i.test(key)) return;
  if (key !== WAREHOUSE_SETTING && !isObeyed(key) && !findUnfollowed(key) && !isHarmless(key))
    warn(`The setting ${key} has no effect: neither tsql nor Spark with Delta has one of that name.`);
}
