// Has real Spark write the expectations of the files in test/sql. Needs Java 17 or 21, and Python.
import { writeFileSync } from 'node:fs';
import { expectationLines, readSqlFiles, SQL_TEST_SETTINGS } from '../support/sql-files.js';
import { runPython } from './python.js';

const names = process.argv.slice(2);
const files = readSqlFiles().filter(({ name }) => names.length === 0 || names.includes(name));
const outcomes = runPython(['pyspark==4.1.4'], 'run_on_spark.py', {
  settings: SQL_TEST_SETTINGS,
  files: files.map(({ cases }) => cases.map(({ sql }) => sql)),
});

for (const [file, { path, cases }] of files.entries()) {
  const texts = cases.map(({ preamble, sql, rules }, index) =>
    [`${preamble}${sql};`, ...rules, ...expectationLines(sql, outcomes[file][index]), ''].join('\n'),
  );
  writeFileSync(path, texts.join(''));
}
