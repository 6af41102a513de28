import { checkNotRefused, type Settings } from '../../core/settings.js';
import { type Field, kindsIn } from '../../core/types.js';
import type { Use } from '../../text/option-classes.js';
import type { SourceFormat } from './registry.js';

/** Refuses to read or write files that a setting which tsql does not follow would change. */
export function checkFilesNotRefused(
  use: Use,
  format: SourceFormat,
  fields: readonly Field[],
  settings: Settings,
): void {
  checkNotRefused(settings, () => [
    `${use} ${format}`,
    ...fields.flatMap(({ type }) => kindsIn(type).map((kind) => `${use} ${format} ${kind}`)),
  ]);
}
