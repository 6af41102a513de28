/** The shell's `.summarize`: a profile of each column, computed by ordinary queries. */

import { BIGINT, type DataType, isDatetime, isNumeric, isOrderable, STRING, typeName } from '../../core/types.js';
import type { Value } from '../../core/values.js';
import type { DataFrameRelation } from '../../parser/ast.js';
import { parseQuery, wholeText } from '../../parser/parse.js';
import type { Backend } from '../../session/backend.js';
import { tableOf } from '../../session/commands/text-table.js';
import type { QueryOptions } from '../../session/query-options.js';
import { inSessionDialect } from '../../session/sql-text.js';
import type { Table } from '../../session/table.js';
import type { Client } from '../client.js';
import { declaredSchema } from '../data/schema-types.js';
import { DataFrame } from '../frames/data-frame.js';
import { functions } from '../frames/functions.js';
import { sqlPlan } from '../frames/leaves.js';
import { planOfShown, type ShownResult } from './shown-result.js';

const BINS = 8;
const LEVELS = ' ▁▂▃▄▅▆▇█';

function sparkline(counts: readonly number[]): string {
  const most = Math.max(1, ...counts);
  return counts.map((count) => LEVELS[Math.ceil((count / most) * (LEVELS.length - 1))]).join('');
}

/** A column as a finite number, if its values lie along a line. */
function numericForm(column: string, type: DataType): string | undefined {
  const number = isNumeric(type) ? `double(${column})` : isDatetime(type) ? `double(timestamp(${column}))` : undefined;
  return number && `IF(abs(${number}) < double('Infinity'), ${number}, NULL)`;
}

function planOfQuery(sql: string, backend: Backend): DataFrameRelation {
  const text = inSessionDialect(wholeText(sql), backend.config);
  // Any other statement is a syntax error here.
  parseQuery(text);
  return sqlPlan(text, backend);
}

/** For each column its type, NULLs, range and distinct values, and a histogram: along its range, or of its commonest values. */
export async function summarize(rows: ShownResult | string, client: Client, options: QueryOptions): Promise<Table> {
  const { backend } = client;
  const plan = typeof rows === 'string' ? planOfQuery(rows, backend) : planOfShown(rows, backend);
  return summarizeFrame(new DataFrame(client, () => plan), options);
}

async function summarizeFrame(source: DataFrame, options: QueryOptions): Promise<Table> {
  const { fields } = declaredSchema((await source.analyze(options)).schema).type;
  const frame = source.toDF(fields.map((_, index) => `c${index}`));
  const firstRow = async (items: readonly string[]): Promise<unknown[]> =>
    (await frame.selectExpr(items).rows({ ...options, arrays: true }))[0];
  const facts = fields.map(({ type }, index) => {
    const [column, numeric = 'double(NULL)'] = [`c${index}`, numericForm(`c${index}`, type)];
    const ordered = isOrderable(type) ? column : 'string(NULL)';
    return `array(string(count(*) - count(${column})), string(min(${ordered})), string(max(${ordered})), ${isOrderable(type) ? `string(count(DISTINCT ${column}))` : 'NULL'}, string(min(${numeric})), string(max(${numeric})))`;
  });
  const found = (await firstRow(facts)) as (string | null)[][];
  const rows: Value[][] = [];
  for (const [index, { name, type }] of fields.entries()) {
    const [nulls, min, max, distinct, low, high] = found[index];
    const [column, numeric] = [`c${index}`, numericForm(`c${index}`, type)];
    const counts = new Array<number>(BINS).fill(0);
    if (numeric && low !== high) {
      const bin = functions.expr(`least(${BINS}, width_bucket(${numeric}, ${low}D, ${high}D, ${BINS}))`);
      const bins = await frame
        .where(`${numeric} IS NOT NULL`)
        .groupBy(bin)
        .count()
        .rows({ ...options, arrays: true });
      for (const [number, count] of bins as number[][]) counts[number - 1] = count;
    } else if (isOrderable(type)) {
      const commonest = frame
        .where(`${column} IS NOT NULL`)
        .groupBy(column)
        .count()
        .select('count')
        .orderBy(functions.desc('count'))
        .limit(BINS);
      for (const [place, [count]] of ((await commonest.rows({ ...options, arrays: true })) as number[][]).entries())
        counts[place] = count;
    }
    rows.push([
      name,
      typeName(type),
      Number(nulls),
      min,
      max,
      distinct === null ? null : Number(distinct),
      sparkline(counts),
    ]);
  }
  return tableOf(
    { column: STRING, type: STRING, nulls: BIGINT, min: STRING, max: STRING, distinct: BIGINT, histogram: STRING },
    rows,
  );
}
