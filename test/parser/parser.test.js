import { expect, test } from 'vitest';
import { createGrammar } from '../../parser/grammar/grammar.ts';
import { SqlParser } from '../../parser/grammar/sql-parser.ts';
import { wholeText } from '../../parser/parse.ts';
import { splitStatements } from '../../parser/split.ts';
import { testEngine } from '../support/engines.js';

test("the grammar passes Chevrotain's validation", () => {
  expect(() => createGrammar(true)).not.toThrow();
});

test('no rule hides a method of the parser, on which Chevrotain stores rules by name', () => {
  const { parser } = createGrammar();
  const names = Object.keys(parser.getGAstProductions());
  expect(names).toContain('wholeStatement');
  expect(names.filter((name) => name in new SqlParser(false))).toEqual([]);
});

test.each([
  ["SELECT ';'; SELECT `a;b` -- c;d\n; ; /* e; /* f; */ */ SELECT 3", ["SELECT ';'", 'SELECT `a;b`', 'SELECT 3']],
  ['SELECT begin, end FROM t; SELECT 2;', ['SELECT begin, end FROM t', 'SELECT 2']],
  ['BEGIN END; SELECT 1', ['BEGIN END', 'SELECT 1']],
  [
    'BEGIN FOR r AS SELECT 1 DO BEGIN SELECT CASE WHEN a THEN begin END; END; END FOR; END; SELECT 2',
    ['BEGIN FOR r AS SELECT 1 DO BEGIN SELECT CASE WHEN a THEN begin END; END; END FOR; END', 'SELECT 2'],
  ],
])('splits %j into statements', (script, expected) => {
  expect(splitStatements(wholeText(script)).map(({ start, end }) => script.slice(start, end))).toEqual(expected);
});

test.each([
  ['SELECT 1,\n  2 +* FROM (', 'PARSE_SYNTAX_ERROR', 2, 14],
  ["SELECT 1\r\nWHERE 'open", 'PARSE_SYNTAX_ERROR', 2, 7],
  ['SELECT 1 /* open', 'UNCLOSED_BRACKETED_COMMENT', 1, 10],
  ['SELEC 1', 'PARSE_SYNTAX_ERROR', 1, 1],
  ['SELECT 1; SELECT 2', 'PARSE_SYNTAX_ERROR', 1, 11],
  [' -- nothing', 'PARSE_EMPTY_STATEMENT', 1, 1],
  ['SELECT id,\n  1 + 10 / id FROM range(3)', 'DIVIDE_BY_ZERO', 2, 7],
])('%j fails with %s at line %i, column %i', async (sql, condition, line, column) => {
  expect(await testEngine().failure(sql)).toMatchObject({ condition, position: { line, column } });
});

test.each([
  "SELECT 'a' COLLATE UTF8_LCASE",
  "SELECT parse_json('1')",
  'SELECT CAST(NULL AS VARIANT)',
  "SELECT TIME '12:00:00'",
  "SELECT from_xml('<a/>', 'b INT')",
  'SELECT * FROM avro.`x`',
  'SELECT hll_sketch_agg(1)',
  "SELECT st_geomfromwkb(X'00')",
  'FROM range(1) |> SELECT id',
  'CREATE TEMPORARY FUNCTION f(x INT) RETURN x',
  'ALTER TABLE t RENAME TO u',
  'SELECT * FROM csv.`s3://bucket/x`',
])('%s is refused as not implemented', async (sql) => {
  expect(await testEngine().failure(sql)).toMatchObject({ condition: 'NOT_IMPLEMENTED', sqlState: '0A000' });
});

test('a legacy setting that tsql lacks refuses only what it would change', async () => {
  const engine = testEngine({ config: { 'spark.sql.legacy.negativeIndexInArrayInsert': true } });
  expect(await engine.arrays('SELECT array_append(array(1), 2)')).toEqual([[[1, 2]]]);
  expect((await engine.failure('SELECT array_insert(array(1), -1, 2)')).message).toMatch(
    /NOT_IMPLEMENTED.*negativeIndex/,
  );
});
