/**
 * All that the shell and the command may use of the engine, besides output/. None of it is exported from the package,
 * so it can change between releases.
 */

export type { Warn } from '../../core/errors.js';
export { invalidArgument, messageOf, sqlError, TsqlError, toTsqlError } from '../../core/errors.js';
export { quoteName, sameName, suggestNames } from '../../core/names.js';
export { withoutTokens } from '../../core/secrets.js';
export { parseBoolean } from '../../core/settings.js';
export type { Field } from '../../core/types.js';
export { signaturesOf } from '../../functions/parameters.js';
export { lookUpFunction } from '../../functions/registry.js';
export { unquoteName } from '../../parser/literals.js';
export type { Progress, QueryOptions } from '../../session/query-options.js';
export { HEADER_SETTING } from '../../session/start-settings.js';
export type { Table } from '../../session/table.js';
export { Client } from '../client.js';
export type { EngineOptions } from '../options.js';
export { exportRows } from './export.js';
export { typedPath } from './script-files.js';
export { runSql, type ScriptListener, ScriptRunner, type Step, viewsOfFiles } from './script-runner.js';
export type { ShownResult } from './shown-result.js';
export { functionChoices, sqlChoices, startOfOpenQuote, tableChoices } from './sql-completion.js';
export { summarize } from './summary.js';
export { isWholeSql, stylesOfSql } from './typed-sql.js';
