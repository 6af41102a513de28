import { appendFileSync, mkdirSync, readFileSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import * as limits from '../../core/limits.ts';
import { functions } from '../../dist/index.js';
import { tokenChunks } from '../../parser/lexer.ts';
import { temporaryFile, temporaryFolder, testEngine } from '../support/engines.js';
import { printedBy } from '../support/frame-cases.js';
import { nest, upTo } from '../support/large-statements.js';
import { putTogether, takeApart, withFooter } from '../support/parquet-parts.js';

test('docs/limits.md has the value of every limit', () => {
  const page = readFileSync(new URL('../../docs/limits.md', import.meta.url), 'utf8');
  for (const [name, value] of Object.entries(limits).filter(([name]) => name.startsWith('MAX_')))
    expect(page, name).toMatch(
      new RegExp(`\\| ${name.endsWith('BYTES') ? `${value / 2 ** 20} MB` : value.toLocaleString('en-US')} +\\|`),
    );
});

test('a long row of operators keeps its order, types, NULLs, name and errors', async () => {
  const engine = testEngine();
  const terms = upTo(100, (n) => ` ${'-+'[n % 2]} ${n === 70 ? '0.5D' : 'id'}`).join('');
  const sql = `SELECT 7${terms} FROM range(3, 4)`;
  const result = await engine.query(sql);
  expect(result.rows({ arrays: true })).toEqual([[9.5]]);
  expect(await printedBy(() => engine.sql(sql).printSchema())).toContain('double (nullable = false)');
  expect(result.schema.fields[0].name).toBe(
    `${'('.repeat(100)}7${terms.replace(/id|0.5D/g, (term) => `${term.replace('D', '')})`)}`,
  );
  const ones = ' + 1'.repeat(80);
  expect(await engine.arrays(`SELECT id${ones} + nullif(id, 0)${ones} FROM range(2)`)).toEqual([[null], [162]]);
  expect(
    await engine.arrays(
      `SELECT id${ones} + sum(id) + (SELECT 5) + rank() OVER (ORDER BY id) FROM range(1, 2) GROUP BY id`,
    ),
  ).toEqual([[88]]);
  expect(await engine.arrays(`SELECT transform(array(1), x -> x${ones} + (x${ones}) + x)`)).toEqual([[[163]]]);
  expect(
    await engine.arrays(`SELECT count_if(a <> b) FROM (SELECT 0${ones} + rand() AS a, a AS b FROM range(9))`),
  ).toEqual([[0]]);
  expect((await engine.failure(`SELECT 2147483567${ones} + 1 - 1`)).condition).toBe('ARITHMETIC_OVERFLOW');
});

test("a DataFrame's long row of operators prints as SQL that means the same", async () => {
  const engine = testEngine();
  const column = upTo(150).reduce((left, n) => (n % 50 === 49 ? left.multiply(2) : left.minus(n)), functions.col('id'));
  const frame = engine.sql('FROM range(1)').select(column.alias('x'));
  const expected = upTo(150).reduce((left, n) => (n % 50 === 49 ? 2 * left : left - n), 0);
  expect([await frame.rows({ arrays: true }), await engine.arrays(frame.toSql())]).toEqual([
    [[expected]],
    [[expected]],
  ]);
});

test('text gives the same tokens wherever it is cut into chunks', () => {
  const piece = fc.constantFrom(..."'|''|\\|\"|`|r|1|.|e|+|-|--|/*|*/|/*+|<|=|>| |\n|;|ab".split('|'));
  const tokensOf = (text, characters) =>
    [...tokenChunks({ source: { text }, start: 0, end: text.length }, characters)]
      .flat()
      .map(({ image, startOffset }) => `${startOffset} ${image}`)
      .join();
  fc.assert(
    fc.property(
      fc.array(piece, { maxLength: 60, size: 'max' }),
      fc.integer({ min: 1, max: 20 }),
      (pieces, characters) => {
        expect(tokensOf(pieces.join(''), characters)).toBe(tokensOf(pieces.join('')));
      },
    ),
    { seed: 1, numRuns: 500 },
  );
});

const ctes = (count, first, next) =>
  `WITH t0 AS (${first}), ${upTo(count, (n) => `t${n + 1} AS (${next(`t${n}`)})`)} TABLE t${count}`;
const TOO_COMPLEX = 'FAILED_TO_PARSE_TOO_COMPLEX';

test.each([
  ['a long statement', () => `SELECT 1${' '.repeat(limits.MAX_STATEMENT_CHARACTERS)}`, 'LIMIT_EXCEEDED.STATEMENT_SIZE'],
  ['parentheses', () => nest(50_000, '(', 'SELECT 1', ')'), TOO_COMPLEX],
  ['CASE', () => `SELECT ${nest(1000, 'CASE WHEN a THEN ', '1', ' END')}`, TOO_COMPLEX],
  ['NOT', () => `SELECT ${nest(5000, 'NOT ', 'true')}`, TOO_COMPLEX],
  ['casts', () => `SELECT 1${'::INT'.repeat(5000)}`, TOO_COMPLEX],
  ['a written type', () => `SELECT NULL::${nest(1000, 'ARRAY<', 'INT', '>')}`, TOO_COMPLEX],
  ['blocks', () => nest(1000, 'BEGIN ', 'SELECT 1', '; END'), TOO_COMPLEX],
  ['joins', () => `FROM t${' JOIN t'.repeat(2000)}`, TOO_COMPLEX],
  [
    'aliases that double',
    () => `SELECT id AS a0, ${upTo(60, (n) => `a${n} + a${n} AS a${n + 1}`)} FROM range(1)`,
    TOO_COMPLEX,
  ],
  [
    'types that double',
    () => ctes(60, 'SELECT 1 AS s', (t) => `SELECT struct(s, s AS z) AS s FROM ${t}`),
    'LIMIT_EXCEEDED.TYPE_SIZE',
  ],
  [
    'types that deepen',
    () => ctes(101, 'SELECT 1 AS s', (t) => `SELECT array(s) AS s FROM ${t}`),
    'LIMIT_EXCEEDED.TYPE_DEPTH',
  ],
  ['columns that double', () => ctes(60, 'SELECT 1', (t) => `SELECT *, * FROM ${t}`), 'LIMIT_EXCEEDED.COLUMNS'],
  ['repeat', () => "SELECT repeat('ab', 2000000000)", 'LIMIT_EXCEEDED.STRING_LENGTH'],
  ['lpad', () => "SELECT lpad('a', 2000000000)", 'LIMIT_EXCEEDED.STRING_LENGTH'],
  [
    'strings that double',
    () => "SELECT aggregate(sequence(1, 40), 'a', (s, n) -> s || s)",
    'LIMIT_EXCEEDED.STRING_LENGTH',
  ],
  ['sequence', () => 'SELECT sequence(1, 2000000000)', 'COLLECTION_SIZE_LIMIT_EXCEEDED.PARAMETER'],
  [
    'arrays of arrays',
    () => 'SELECT array_repeat(array_repeat(1, 100000), 100000)',
    'COLLECTION_SIZE_LIMIT_EXCEEDED.PARAMETER',
  ],
  [
    'a lambda',
    () => 'SELECT transform(sequence(1, 100000), n -> space(60000000))',
    'COLLECTION_SIZE_LIMIT_EXCEEDED.PARAMETER',
  ],
  ['groups in a pattern', () => `SELECT 'a' RLIKE '${nest(5000, '(', 'a', ')')}'`, 'INVALID_PARAMETER_VALUE.PATTERN'],
  ['repeats in a pattern', () => "SELECT 'a' RLIKE '((a{999}){999}){999}'", 'INVALID_PARAMETER_VALUE.PATTERN'],
  ['EXECUTE IMMEDIATE', () => 'EXECUTE IMMEDIATE again', 'LIMIT_EXCEEDED.SCRIPT_DEPTH'],
])('the limit on %s is a named error, before JavaScript runs out of anything', async (name, sql, condition) => {
  const engine = testEngine();
  await engine.query("DECLARE again = 'EXECUTE IMMEDIATE again'");
  const error = await engine.failure(sql());
  expect([error.condition, error.cause?.name]).toEqual([
    condition,
    name === 'strings that double' ? 'RangeError' : undefined,
  ]);
});

test('LIKE with many wildcards ends, and a runaway regular expression can be cancelled within a batch', async () => {
  const engine = testEngine({ threads: 1 });
  expect(await engine.arrays(`SELECT repeat('a', 5000) LIKE '${'%a_'.repeat(40)}%b'`)).toEqual([[false]]);
  // Each row stays within the limit on steps, and all of them would take many minutes.
  const sql = "SELECT count_if(repeat('a', 20) || id RLIKE r'^(a+)+\\1$') FROM range(4000)";
  expect((await engine.failure(sql, undefined, { signal: AbortSignal.timeout(400) })).condition).toBe(
    'OPERATION_CANCELED',
  );
  expect(await engine.arrays("SELECT 'a' || id RLIKE r'(a)\\1' FROM range(1)")).toEqual([[false]]);
});

test('millions of digits, or of quotes that close nothing, are read in one pass', async () => {
  const engine = testEngine();
  const sql =
    "SELECT try_cast(nines AS DECIMAL), CAST('0.' || nines AS DECIMAL(3,2)), CAST(nines || 'e-2999999' AS DECIMAL) FROM VALUES (repeat('9', 3000000)) t(nines)";
  expect(await engine.arrays(sql)).toEqual([[null, 1, 10]]);
  expect((await engine.failure(`SELECT '${"\\'".repeat(100_000)}`)).message).toContain('never closed');
});

test('gzip is read across members and padding, and a cut file is an error', async () => {
  const engine = testEngine();
  const lines = upTo(30_000, (n) => `${n},${Math.sin(n)}\n`);
  const members = [
    gzipSync(`\ufeffa,b\n${lines.slice(0, 9).join('')}`),
    gzipSync(''),
    gzipSync(lines.slice(9).join('')),
  ];
  const path = temporaryFile('data.csv.gz', Buffer.concat([...members, Buffer.alloc(100_000)]));
  expect(await engine.arrays(`SELECT count(*), sum(a) FROM '${path}'`)).toEqual([[30_000, 449_985_000]]);
  writeFileSync(path, Buffer.concat(members).subarray(0, -5));
  expect((await engine.failure(`FROM '${path}'`)).message).toMatch(/Cannot unpack.*unexpected end/);
});

test.each([
  ['wide.csv', () => upTo(limits.MAX_COLUMNS + 1).join(), 'LIMIT_EXCEEDED.COLUMNS'],
  ['wide.json', () => `{${upTo(limits.MAX_COLUMNS + 1, (n) => `"${n}":1`)}}`, 'LIMIT_EXCEEDED.COLUMNS'],
  ['deep.json', () => nest(900, '{"a":', '1', '}'), 'LIMIT_EXCEEDED.TYPE_DEPTH'],
  [
    'deep.parquet',
    () => withFooter(Buffer.from('PAR1'), Buffer.alloc(100_000, 0x1c)),
    'FAILED_READ_FILE.CANNOT_READ_FILE_FOOTER',
  ],
])('%s is refused', async (name, contents, condition) => {
  expect((await testEngine().failure(`FROM '${temporaryFile(name, contents())}'`)).condition).toBe(condition);
});

async function writtenParquet(engine, query) {
  const path = join(temporaryFolder(), 'data.parquet');
  await engine.query(
    `INSERT OVERWRITE DIRECTORY '${path}' USING parquet OPTIONS (singleFile true, compression 'none') ${query}`,
  );
  return path;
}

test.each([
  [
    'rows',
    ({ footer }) => Object.assign(footer.field_4[0], { field_3: 2n ** 60n }),
    /between 0 and 2,147,483,647 rows/,
  ],
  ['rows for its values', ({ footer }) => Object.assign(footer.field_4[0], { field_3: 10n }), /more rows than values/],
  [
    'bytes in a page',
    ({ chunks }) => Object.assign(chunks[0].pages[0].header, { field_2: 2 ** 31 - 1 }),
    /a page's size/,
  ],
  ['levels', ({ footer }) => footer.field_2.splice(1, 0, ...upTo(5000, () => footer.field_2[0])), /TYPE_DEPTH/],
])('a Parquet file that claims too many %s is refused', async (_, forge, message) => {
  const engine = testEngine();
  const path = await writtenParquet(engine, 'FROM range(9)');
  const parts = takeApart(readFileSync(path));
  forge(parts);
  writeFileSync(path, putTogether(parts));
  expect((await engine.failure(`FROM '${path}'`)).message).toMatch(message);
});

test('a large column chunk is read page by page, even if its dictionary is first needed at its end', async () => {
  const engine = testEngine();
  const path = await writtenParquet(engine, 'SELECT id, string(id % 5000) AS coded FROM range(16385)');
  const parts = takeApart(readFileSync(path));
  for (const { metadata, pages } of parts.chunks) {
    pages.splice(-1, 0, ...upTo(99, () => pages.at(-2)));
    parts.footer.field_4[0].field_3 = metadata.field_5 = 1_638_401n;
  }
  writeFileSync(path, putTogether(parts));
  expect(parts.chunks.map(({ metadata }) => metadata.field_7 > 2 << 20)).toEqual([true, true]);
  expect(await engine.arrays(`SELECT coded FROM '${path}' WHERE id = 16384`)).toEqual([['1384']]);
  expect(await engine.arrays(`SELECT count(*) FROM '${path}' WHERE coded = string(id % 5000)`)).toEqual([[1_638_401]]);
});

test('a Delta commit past the limit is refused unread', async () => {
  const engine = testEngine();
  mkdirSync(join(engine.warehouse, 't/_delta_log'), { recursive: true });
  const commit = join(engine.warehouse, `t/_delta_log/${'0'.repeat(20)}.json`);
  appendFileSync(commit, '');
  truncateSync(commit, limits.MAX_RECORD_BYTES + 1);
  expect((await engine.failure('TABLE t')).condition).toBe('LIMIT_EXCEEDED.DELTA_LOG_SIZE');
});

test('a Parquet list of nothing is NULL', async () => {
  const engine = testEngine();
  const path = await writtenParquet(engine, 'SELECT 7 AS n, array(struct(1)) AS list');
  const parts = takeApart(readFileSync(path));
  parts.footer.field_2.pop();
  parts.footer.field_2.at(-1).field_5 = 0;
  writeFileSync(path, putTogether(parts));
  expect(await engine.arrays(`FROM '${path}'`)).toEqual([[7, null]]);
});

test.each([
  [false, 'DELTA_VIOLATE_CONSTRAINT_WITH_VALUES'],
  [{}, 'FAILED_READ_FILE.NO_HINT'],
])('a Delta property that is %j and not text gives %s', async (value, condition) => {
  const engine = testEngine();
  await engine.query("CREATE TABLE t (n INT) TBLPROPERTIES ('k' = 'v')");
  const commit = join(engine.warehouse, `t/_delta_log/${'0'.repeat(20)}.json`);
  writeFileSync(
    commit,
    readFileSync(commit, 'utf8').replace('"k":"v"', `"delta.constraints.c":${JSON.stringify(value)}`),
  );
  expect((await engine.failure('INSERT INTO t VALUES (1)')).condition).toBe(condition);
});
