// The files in test/sql are valid Spark SQL, with what each statement should give in comments after it:
//   --> a: int | b: string     the columns, and then a line for each row
//   --! error CONDITION        `*` where Spark has no name for the condition
//   --! fires rule, --! skips rule     about the optimizer
import { readdirSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

const FOLDER = fileURLToPath(new URL('../sql/', import.meta.url));

export const SQL_TEST_SETTINGS = { 'spark.sql.session.timeZone': 'America/Los_Angeles' };

/** A statement ends at the first line that ends in a semicolon, and a script at an END that is not indented. */
export function readSqlFiles() {
  return readdirSync(FOLDER)
    .filter((name) => name.endsWith('.sql'))
    .map((name) => {
      const text = readFileSync(FOLDER + name, 'utf8');
      return {
        name,
        path: FOLDER + name,
        cases: [...text.matchAll(/((?:(?:-- [^\n]*)?\n)*)(BEGIN\n.*?\nEND|.*?);\n((?:--[>!][^\n]*\n)*)/gs)].map(
          ([, preamble, sql, notes]) => {
            const lines = notes.split('\n').filter(Boolean);
            const isAboutRules = (line) => /^--! (fires|skips) /.test(line);
            return {
              preamble,
              sql,
              rules: lines.filter(isAboutRules),
              expected: lines.filter((line) => !isAboutRules(line)),
            };
          },
        ),
      };
    });
}

function isOrdered(sql) {
  let outer = sql;
  while (/\([^()]*\)/.test(outer)) outer = outer.replace(/\([^()]*\)/g, '');
  return /ORDER BY/i.test(outer);
}

/** An outcome as comment lines. It has an `error`, or `columns` and `rows` as spark-sql prints them. */
export function expectationLines(sql, { error, columns, rows }) {
  if (error) return [`--! error ${error}`];
  if (columns.length === 0 || /^SET /.test(sql)) return [];
  const header = columns.map(([name, type]) => `${name}: ${type}`).join(' | ');
  return [header, ...(isOrdered(sql) ? rows : rows.toSorted())].map((line) =>
    `--> ${line.replaceAll('\t', ' | ').replaceAll('\n', '\\n')}`.trimEnd(),
  );
}

export function sessionOf({ cases }) {
  return { settings: SQL_TEST_SETTINGS, statements: cases.map(({ sql }) => sql) };
}
