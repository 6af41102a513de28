/** What a session's settings do to SQL text before it is parsed: they fill in `${name}`, and say what double quotes mean. */

import type { Warn } from '../core/errors.js';
import { invalidArgument, type Span, textOf, withSpan } from '../core/errors.js';
import { limitExceeded, MAX_STATEMENT_CHARACTERS } from '../core/limits.js';
import { type Configuration, parseBoolean, SUBSTITUTION_SETTING } from '../core/settings.js';
import { inDialect, wholeText } from '../parser/parse.js';

/** The settings of any backend, as text. */
export type SettingTexts = Pick<Configuration, 'get' | 'has'>;

/** `prefix` is that of `${prefix:name}`. */
type Reference = Readonly<{ written: string; prefix: string | undefined; name: string }>;
/** A variable's value, or undefined to leave the reference as it is. */
type Lookup = (reference: Reference) => string | undefined;

const REFERENCE = /\$\{(?:(\w+?):)?([^\s{}]+)\}/g;
/** In Spark, variables and settings are one list under all these names. */
const SETTING_PREFIXES = [undefined, 'hivevar', 'hiveconf', 'spark', 'sparkconf'];

/** A value may refer to further variables. `values` has those that are expanded, and null for those that are under way. */
function expanded(text: string, lookUp: Lookup, values = new Map<string, string | null>()): string {
  let length = text.length;
  return text.replace(REFERENCE, (written, prefix: string | undefined, name: string) => {
    if (values.get(written) === null) throw invalidArgument(`The variable ${written} is defined by itself.`);
    if (!values.has(written)) {
      const value = lookUp({ written, prefix, name });
      values.set(written, null).set(written, value === undefined ? written : expanded(value, lookUp, values));
    }
    const value = values.get(written) as string;
    length += value.length - written.length;
    if (length > MAX_STATEMENT_CHARACTERS)
      throw limitExceeded(
        'STATEMENT_SIZE',
        'With its variables, the statement has more than # characters.',
        MAX_STATEMENT_CHARACTERS,
      );
    return value;
  });
}

function isOn(config: SettingTexts, key: string, fallback: boolean): boolean {
  return parseBoolean(config.get(key) ?? '') ?? fallback;
}

/** For text whose variables have been replaced already. */
export function inSessionDialect(span: Span, config: SettingTexts): Span {
  return inDialect(span, {
    ansi: isOn(config, 'spark.sql.ansi.enabled', true),
    doubleQuotedIdentifiers: isOn(config, 'spark.sql.ansi.doubleQuotedIdentifiers', false),
  });
}

/** The rest of the script stays around the statement, for line numbers. */
function prepared(span: Span, config: SettingTexts, lookUp: Lookup): Span {
  const { source, start, end } = span;
  const written = textOf(span);
  const text = isOn(config, SUBSTITUTION_SETTING, true) ? withSpan(span, () => expanded(written, lookUp)) : written;
  if (text === written) return inSessionDialect(span, config);
  const whole = source.text.slice(0, start) + text + source.text.slice(end);
  return inSessionDialect({ source: { ...source, text: whole }, start, end: start + text.length }, config);
}

/** Text that a program gives. It may hold its users' data, so only variables that were set are replaced. */
export function programText(sql: string, config: SettingTexts): Span {
  return prepared(wholeText(sql), config, ({ prefix, name }) =>
    SETTING_PREFIXES.includes(prefix) && config.has(name) ? config.get(name) : undefined,
  );
}

/** A statement of a script. As in `spark-sql`, it may read the environment, and a variable that is not set is empty. */
export function scriptText(span: Span, config: SettingTexts, warn: Warn): Span {
  return prepared(span, config, ({ written, prefix, name }) => {
    const isSetting = SETTING_PREFIXES.includes(prefix);
    if (prefix === 'env' && Object.hasOwn(process.env, name)) return process.env[name];
    const value = isSetting ? config.get(name) : undefined;
    if (value !== undefined) return value;
    warn(
      `The variable ${written} is not set, so it was left ${isSetting ? `empty. Set it with -d ${name}=value` : 'as it is'}.`,
    );
    return isSetting ? '' : undefined;
  });
}
