import { beforeAll, expect, test } from 'vitest';
import { takesConstantAt } from '../../../api/frames/calls.ts';
import { createEngine, functions } from '../../../dist/index.js';
import { frameOf, printedBy, readCases } from '../../support/frame-cases.js';
import { runFramesOnSpark } from '../frames.js';

export function testFrames(spark) {
  const cases = readCases();
  const translations = [];
  let printed;
  beforeAll(async () => {
    const engine = createEngine({ config: { 'spark.sql.session.timeZone': 'UTC' } });
    for (const { code } of cases.filter(({ expected }) => expected.includes('root\n'))) {
      const frame = frameOf(engine, code);
      translations.push({ shown: await printedBy(() => frame.show()), sql: frame.toSql() });
    }
    await engine.close();
    printed = await runFramesOnSpark(
      spark,
      cases,
      translations.map(({ sql }) => sql),
    );
  });

  test('PySpark shows what test/frames/cases.txt expects', () => {
    for (const [index, { code, expected }] of cases.entries()) expect.soft(printed.cases[index], code).toBe(expected);
  });

  test("Spark gives a DataFrame's rows for its SQL", () => {
    for (const [index, { sql, shown }] of translations.entries())
      expect.soft(printed.statements[index], sql).toBe(shown);
  });

  test('a string is a constant wherever PySpark takes it for one', () => {
    const ownSignatures =
      /^(?:col|column|lit|expr|when|udf|call_function|listagg_distinct|json_tuple|(?:from|to|schema_of)_(?:json|csv))$/;
    for (const [name, positions] of Object.entries(printed.constants).filter(
      ([each]) => each in functions && !ownSignatures.test(each),
    ))
      expect
        .soft(
          [0, 1, 2, 3, 4].filter((position) => takesConstantAt(name, position)),
          name,
        )
        .toEqual(positions);
  });
}
