// biome-ignore-all lint/suspicious/noTemplateCurlyInString: these are SQL's variables.
import { describe, expect, test } from 'vitest';
import { functions, Window } from '../../dist/index.js';
import { testEngine } from '../support/engines.js';
import { runCli } from '../support/sample-project.js';

const { expr, struct } = functions;
const QUOTED_NAMES = 'spark.sql.ansi.doubleQuotedIdentifiers';
const CUSTOMERS = "VALUES ('Ann', 1), ('Bob', 2) c(`Customer Name`, n)";

describe('variables', () => {
  test('only those that were set are replaced, and never from the environment', async () => {
    const engine = testEngine({ config: { known: 'k', indirect: '${known}${env:PATH}' } });
    const kept = '${unknown} ${env:PATH} ${PATH} ${system:known} ${spark.sql.ansi.enabled} ${ known} $known ${known';
    const result = await engine.query(`SELECT '${kept}', '\${indirect}', :given`, { given: '${known}' });
    expect(result.rows({ arrays: true })).toEqual([[kept, 'k${env:PATH}', '${known}']]);
    expect(result.warnings).toEqual([]);
  });

  test('every entry that takes SQL text replaces them, with the values that they have at the call', async () => {
    const engine = testEngine({ config: { two: 2, column: 'id' } });
    const frame = engine
      .sql('SELECT * FROM range(${two} * 2)')
      .filter('id >= ${two}')
      .selectExpr('${column}', '${two} AS a')
      .select('id', 'a', expr('id * ${two} AS b'), expr('sum(${column})').over(Window.orderBy('id')).alias('c'))
      .orderBy(expr('${column}').plus(1).desc());
    for await (const part of engine.stream('SELECT ${two} AS n')) expect(part.rows()).toEqual([{ n: 2 }]);
    await engine.query('SET two=3');
    expect(await frame.collect()).toEqual([
      { id: 3, a: 2, b: 6, c: 5 },
      { id: 2, a: 2, b: 4, c: 2 },
    ]);
  });

  test('a mistake is reported in the replaced text, and a variable cannot grow without end', async () => {
    const doubling = Array.from({ length: 60 }, (_, level) => [`v${level + 1}`, `\${v${level}}`.repeat(2)]);
    const engine = testEngine({
      config: { ...Object.fromEntries(doubling), v0: 'x'.repeat(1000), n: 12345, loop: '${loop}' },
    });
    const { position } = await engine.failure('SELECT 1,\n${n} + nothing');
    expect(position).toMatchObject({ line: 2, column: 9, lineText: '12345 + nothing' });
    expect((await engine.failure('SELECT ${loop}')).message).toContain('defined by itself');
    expect((await engine.failure('SELECT ${v60}')).condition).toContain('STATEMENT_SIZE');
  });

  test('the command replaces them once, and not at all if that is turned off', () => {
    const script = "SELECT '${dollar}{a}'; SET spark.sql.variable.substitute=false; SELECT '${a} ${unset}'";
    const { stdout } = runCli(['-S', '-d', 'dollar=$', '-d', 'a=1', '-e', script]);
    expect(stdout).toBe('${a}\nspark.sql.variable.substitute\tfalse\n${a} ${unset}\n');
  });
});

describe('double quotes', () => {
  test("a string that is a column's name gets a warning", async () => {
    const engine = testEngine();
    const warningsOf = async (sql) => (await engine.query(sql)).warnings;
    const warning = [expect.stringMatching(/`(?:Customer Name|total)` in backticks.*doubleQuotedIdentifiers=true/i)];
    for (const sql of [
      `SELECT count(*) FROM ${CUSTOMERS} WHERE "Customer Name" = 'Ann'`,
      `SELECT max("customer name") FROM ${CUSTOMERS}`,
      `SELECT n AS total FROM ${CUSTOMERS} ORDER BY "total"`,
      `SELECT n FROM ${CUSTOMERS} WHERE EXISTS (SELECT 1 FROM range(1) WHERE "Customer Name" = 'Ann')`,
    ])
      expect(await warningsOf(sql), sql).toEqual(warning);
    expect(await warningsOf(`SELECT 'n', "other" AS other FROM ${CUSTOMERS} WHERE \`Customer Name\` = "Ann"`)).toEqual(
      [],
    );
  });

  test('DataFrames warn too, and follow the setting', async () => {
    const warnings = [];
    const engine = testEngine({ onWarning: (message) => warnings.push(message) });
    const customers = engine.sql(`FROM ${CUSTOMERS}`);
    expect(await customers.filter(`"Customer Name" = 'Ann'`).count()).toBe(0);
    expect(warnings).toEqual([expect.stringContaining(QUOTED_NAMES)]);
    expect(await customers.select(struct(expr('"x" AS y')).alias('s')).first()).toEqual({ s: { y: 'x' } });
    await engine.query(`SET ${QUOTED_NAMES}=true`);
    const frame = customers
      .filter(`"Customer Name" = 'Ann'`)
      .selectExpr('"n" AS "a b"')
      .select(expr('"a b" + 1 AS "c d"'));
    expect(await frame.collect()).toEqual([{ 'c d': 2 }]);
  });

  test('the command follows the setting from the statement that sets it', () => {
    const script = `SELECT "a;b"; SET ${QUOTED_NAMES}=true; SELECT "a;b" FROM VALUES (7) t("a;b")`;
    expect(runCli(['-S', '-e', script]).stdout).toBe(`a;b\n${QUOTED_NAMES}\ttrue\n7\n`);
  });
});
