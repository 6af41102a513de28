/** SET and SET TIME ZONE. */

import { clockOfMicros, MICROS_PER_HOUR, MICROS_PER_SECOND } from '../../core/calendar.js';
import { sqlError } from '../../core/errors.js';
import { abs, remainder } from '../../core/exact.js';
import { quoteName, sameName } from '../../core/names.js';
import type { Configuration } from '../../core/settings.js';
import type { Expression, IntervalNode, Options } from '../../parser/ast.js';
import type { Statement } from '../../parser/statements.js';
import { pad } from '../../text/datetimes.js';
import { JavaRegex } from '../../text/regex/regex.js';
import { START_SETTINGS, WAREHOUSE_SETTING } from '../start-settings.js';
import type { Request, StatementContext } from '../statement-context.js';
import type { Table } from '../table.js';
import { warnIfUnknown } from '../unknown-settings.js';
import { textTable } from './text-table.js';

const COLUMNS = ['key', 'value'];

const DEFAULT_SECRETS = '(?i)secret|password|token|access[.]?key';

/** As in Spark, a value is hidden if it or its key matches either pattern. */
export function redacted(entries: Options, config: Configuration): [string, string][] {
  const patterns = [config.settings.redactionPattern, config.get('spark.redaction.regex') ?? DEFAULT_SECRETS].map(
    (pattern) => new JavaRegex(pattern),
  );
  return entries.map(([key, value]) => [
    key,
    patterns.some((pattern) => pattern.find(key) ?? pattern.find(value)) ? '*********(redacted)' : value,
  ]);
}

export function set(
  { key, value }: Extract<Statement, { kind: 'Set' }>,
  { session: { config, variables }, warn }: Request,
): Table {
  if (key === undefined) return textTable(COLUMNS, redacted(config.list(), config));
  const name = key.replace(/^hivevar:/, '');
  if (value !== undefined) {
    if (key === WAREHOUSE_SETTING)
      throw sqlError('CANNOT_MODIFY_STATIC_CONFIG', 'The warehouse is chosen when the engine starts.');
    if (START_SETTINGS.includes(key))
      throw sqlError('CANNOT_MODIFY_CONFIG', `${key} is chosen when the engine starts.`);
    if (variables.values.some(({ name }) => sameName(name, key.replace(/^(?:system\.)?session\./i, ''))))
      throw sqlError(
        'UNSUPPORTED_FEATURE.SET_VARIABLE_USING_SET',
        `${quoteName(key)} is a variable. Use SET VARIABLE.`,
      );
    config.set(name, value);
    warnIfUnknown(name, warn);
  }
  const rows: [string, string][] = [[key, config.get(name) ?? '<undefined>']];
  return textTable(COLUMNS, value === undefined ? redacted(rows, config) : rows);
}

const MAX_OFFSET_MICROS = 18 * MICROS_PER_HOUR;

function offsetText({ interval: [months, days, micros], span }: IntervalNode): string {
  if (months !== 0 || days !== 0 || abs(micros) > MAX_OFFSET_MICROS || remainder(micros, MICROS_PER_SECOND) !== 0)
    throw sqlError(
      'INVALID_INTERVAL_FORMAT.TIMEZONE_INTERVAL_OUT_OF_RANGE',
      "A time zone's offset must be whole seconds, and at most 18 hours.",
      span,
    );
  const { hour, minute, second } = clockOfMicros(abs(micros));
  return micros === 0
    ? 'Z'
    : `${micros < 0 ? '-' : '+'}${[hour, minute, ...(second ? [second] : [])].map((part) => pad(part, 2)).join(':')}`;
}

async function zoneText(zone: Expression, context: StatementContext): Promise<string> {
  if (zone.kind === 'Interval') return offsetText(zone);
  // A literal is not evaluated by a query, since the session's settings might make every query be refused.
  return String(zone.kind === 'Literal' ? zone.value : (await context.evaluate(zone)).constant);
}

export async function setTimeZone(zone: Expression, context: StatementContext): Promise<Table> {
  return set({ kind: 'Set', key: 'spark.sql.session.timeZone', value: await zoneText(zone, context) }, context.request);
}
