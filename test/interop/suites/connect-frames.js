import { join } from 'node:path';
import { expect, test } from 'vitest';
import { functions as F } from '../../../dist/index.js';
import { temporaryFolder, testEngine } from '../../support/engines.js';
import { printedBy, printedByTsql, readCases } from '../../support/frame-cases.js';
import { FRAME_DIFFERENCES } from '../connect/frame-differences.js';
import { clusterEngine } from '../connect/server.js';

/** TSQL_FRAME_STEP=1 runs every case. */
const STEP = Number(process.env.TSQL_FRAME_STEP ?? 6);

export function testConnectFrames(spark) {
  test('DataFrames show what PySpark shows', async () => {
    const remote = await clusterEngine(spark);
    for (const each of readCases().filter((_, index) => index % STEP === 0))
      expect.soft(await printedByTsql(remote, each), each.code).toBe(each.expected);
  });

  test("what Connect's relations cannot say, or take otherwise, shows as it does locally", async () => {
    const [remote, local] = [await clusterEngine(spark), testEngine()];
    for (const code of FRAME_DIFFERENCES) {
      const each = { code, showArguments: '20, false' };
      expect.soft(await printedByTsql(remote, each), code).toBe(await printedByTsql(local, each));
    }
  });

  test('df.col chooses between columns of one name after a union, a rollup or a pivot', async () => {
    const [remote, local] = [await clusterEngine(spark), testEngine()];
    const joined = "people.alias('p').join(teams.alias('t'), people.col('team').eq(teams.col('team')))";
    const united = `${joined}.union(${joined}.filter('id = 1'))`;
    const names = "people.col('name'), teams.col('name')";
    for (const code of [
      "people.join(teams, people.col('team').eq(teams.col('team'))).union(people.crossJoin(teams)).select(teams.col('name')).orderBy('name')",
      `${united}.select(${names}, expr('p.id + 1'), col('t.team'), col('t.*')).orderBy('p.id')`,
      `${united}.filter(teams.col('name').gt('G')).withColumn('n', upper(people.col('NAME')))`,
      `${united}.select('id').orderBy(teams.col('name').desc(), 'id')`,
      `${united}.drop(people.col('name')).orderBy('id')`,
      `${united}.distinct().select(teams.col('*'), 'id').orderBy('id')`,
      `${united}.union(${united}).groupBy(teams.col('name')).agg(max(people.col('name'))).orderBy(teams.col('name'))`,
      `${united}.select(${names}).union(teams).alias('u').select(people.col('name')).orderBy('name')`,
      `${united}.join(nested, length(people.col('name')).eq(nested.col('size.h'))).select(${names}, 'counts').orderBy(${names})`,
      `${united}.na.fill('?').orderBy('id')`,
      `${united}.limit(9).withColumn('n', lit(1)).select(teams.col('name'), expr('p.age')).orderBy('name', 'age')`,
      `${united}.select(teams.col('name'), sum('id').over(Window.partitionBy(teams.col('name'))).alias('s')).orderBy('name')`,
      `${joined}${`.union(${joined}.limit(0))`.repeat(34)}.select(teams.col('name')).orderBy('name')`,
      "people.join(teams, 'team', 'full').union(people.join(teams, 'team')).select(teams.col('name')).orderBy('name')",
      `${united}.select(teams.col('name'), col('name'))`,
      `${joined}.rollup(${names}).count().select(teams.col('name'), 'count').orderBy('name', 'count')`,
      `${joined}.groupBy(${names}).pivot('id', [1]).count().orderBy(people.col('name'))`,
      "nested.crossJoin(nested.limit(0).unionByName(nested).toDF('tsql_0', 'tags', 'size', 'counts')).union(nested.crossJoin(nested)).select(nested.col('size.w'), nested.col('counts'), 'tsql_0').orderBy('w', 'tsql_0')",
    ]) {
      const each = { code, showArguments: '30, false' };
      const expected = await printedByTsql(local, each);
      expect.soft(expected, code).toMatch(code.endsWith(" col('name'))") ? /^AMBIGUOUS_REFERENCE/ : /^\+-/);
      expect.soft(await printedByTsql(remote, each), code).toBe(expected);
    }
    await remote.query('CREATE OR REPLACE VIEW tens AS SELECT id * 10 AS id FROM range(1, 3)');
    const [ones, tens] = [remote.range(1, 3), remote.table('tens')];
    const pairs = ones.join(tens, tens.col('id').eq(ones.col('id').multiply(10)));
    const chosen = pairs.union(pairs).select(tens.col('id'), F.expr('tens.id + 1'), ones.col('id'));
    expect((await chosen.rows({ arrays: true })).map(String).sort()).toEqual([
      '10,11,1',
      '10,11,1',
      '20,21,2',
      '20,21,2',
    ]);
    const sparkOnly = F.concat(F.expr("to_json(parse_json('1'))"), tens.col('id').cast('string'));
    expect(await pairs.union(pairs).select(sparkOnly).distinct().count()).toBe(2);
    const plan = await printedBy(() => chosen.explain());
    expect(plan).toContain('Union');
    expect(plan).not.toMatch(/NestedLoop|Cartesian|OneRowRelation/);
    for (const make of [() => pairs.union(pairs), () => pairs.union(pairs).limit(9)]) {
      const cached = make().cache();
      const read = cached.select(tens.col('id'));
      expect(await printedBy(() => read.explain())).toContain('InMemoryTableScan');
      expect((await read.rows({ arrays: true })).flat().sort()).toEqual([10, 10, 20, 20]);
      cached.unpersist();
    }
    await remote.query('DROP VIEW tens');
  });

  test('long chains of steps, operators and unions run', async () => {
    const remote = await clusterEngine(spark);
    const repeat = (count, first, next) => Array.from({ length: count }).reduce((last, _, at) => next(last, at), first);
    const [ids, id] = [remote.range(1, 3), F.col('id')];
    const values = async (frame) => (await frame.rows({ arrays: true })).flat();
    expect(await values(repeat(80, ids, (frame) => frame.withColumn('id', id.plus(1))))).toEqual([81, 82]);
    expect(await values(ids.filter(repeat(1000, F.lit(false), (all, at) => all.or(id.eq(at + 2)))))).toEqual([2]);
    for (const [count, term] of [
      [300, id],
      [420, id],
      [420, ids.col('id')],
    ])
      expect(await values(ids.select(repeat(count, F.lit(0), (sum) => sum.plus(term))))).toEqual([count, 2 * count]);
    expect(await repeat(100, ids, (all) => all.union(ids)).count()).toBe(202);
  });

  test('a long chain of aliases runs, and a column may be from any of them', async () => {
    const remote = await clusterEngine(spark);
    const frames = [remote.range(1, 3)];
    for (let at = 1; at <= 900; at++) frames.push(frames.at(-1).alias(`a${at}`));
    const last = frames[900];
    expect(await last.rows()).toEqual([{ id: 1 }, { id: 2 }]);
    const columns = [frames[0].col('id'), frames[1].col('a1.id'), frames[450].col('*'), F.col('a900.id')];
    expect(await last.filter(frames[899].col('id').gt(1)).select(columns).rows({ arrays: true })).toEqual([
      [2, 2, 2, 2],
    ]);
    await expect(last.select('a899.id').rows()).rejects.toThrow('UNRESOLVED_COLUMN');
  });

  test('a DataFrame sees the files and rows that are there at each action', async () => {
    const remote = await clusterEngine(spark);
    const path = join(temporaryFolder(), 'rows');
    await remote.range(2).write.parquet(path);
    const frame = await remote.read.parquet(path).analyze();
    expect(await frame.rows()).toHaveLength(2);
    await remote.range(3).write.mode('overwrite').parquet(path);
    expect(await frame.rows()).toHaveLength(3);
  });

  test('Spark is asked for the columns that only it knows, and takes syntax and functions that tsql lacks', async () => {
    const remote = await clusterEngine(spark);
    const frame = remote
      .sql('FROM range(5) |> WHERE id > :least', { least: 2 })
      .withColumn('json', F.expr("to_json(parse_json('[' || id || ']'))"));
    expect(() => frame.schema).toThrow('await df.analyze()');
    expect((await frame.analyze()).schema.simpleString()).toBe('struct<id:bigint,json:string>');
    expect(frame.select('json').toSql()).toContain('|> WHERE id > :least');
    expect(await frame.rows({ arrays: true })).toEqual([
      [3, '[3]'],
      [4, '[4]'],
    ]);
    expect(await frame.groupBy().pivot('json').sum('id').rows()).toEqual([{ '[3]': 3, '[4]': 4 }]);
    expect(await remote.sql('SHOW DATABASES').where("namespace = 'default'").count()).toBe(1);
    expect(() => remote.sql('WITH a AS (SELECT 1) INSERT INTO t TABLE a')).toThrow('takes only queries');
    await expect(frame.select(F.udf((id) => id)('id')).rows()).rejects.toThrow('works only locally');
    await remote.query('SET spark.sql.parser.escapedStringLiterals = true');
    expect(await remote.range(1).select(F.lit("it's \\n")).rows({ arrays: true })).toEqual([["it's \\n"]]);
    await expect(remote.read.load('sales.csv').rows()).rejects.toThrow('works only locally');
  });

  test("a pivot's values keep their aliases where only Spark can analyze it", async () => {
    const remote = await clusterEngine(spark);
    const rows = remote.sql("SELECT * FROM VALUES (1, 'a_b', 5), (1, 'c', 6), (1, NULL, 7) AS t(k, p, v)");
    const grouped = rows.groupBy('k').pivot('p', [F.lit('a_b').alias('first'), 'c', F.lit(null).alias('none')]);
    const sparkOnly = F.expr('max(to_json(parse_json(string(v))))');
    await rows.analyze();
    const lone = grouped.agg(sparkOnly);
    expect(() => lone.schema).toThrow('await df.analyze()');
    expect(await lone.rows()).toEqual([{ k: 1, first: '5', c: '6', none: '7' }]);
    expect(await lone.select('none').rows()).toEqual([{ none: '7' }]);
    const several = await grouped.agg(sparkOnly.alias('json'), F.sum('v')).analyze();
    expect(several.columns.join(' ')).toBe('k first_json first_sum(v) c_json c_sum(v) none_json none_sum(v)');
    expect(await several.rows({ arrays: true })).toEqual([[1, '5', 5, '6', 6, '7', 7]]);
  });

  test('a view is there without waiting, and a DataFrame never reads another than it was made on', async () => {
    const remote = await clusterEngine(spark);
    remote.register('numbers', [{ n: 1 }]);
    const doubled = remote.table('numbers').withColumn('n', F.col('n').multiply(2));
    doubled.createOrReplaceTempView('numbers');
    expect(await remote.arrays('TABLE numbers')).toEqual([[2]]);
    const changed = { condition: 'UNSUPPORTED_CONNECT_FEATURE.NAME_CHANGED' };
    await expect(doubled.rows()).rejects.toMatchObject(changed);
    const fresh = remote.sql('SELECT n FROM numbers');
    await expect(remote.range(1).createTempView('numbers')).rejects.toThrow('TEMP_TABLE_OR_VIEW_ALREADY_EXISTS');
    expect(await fresh.rows()).toEqual([{ n: 2 }]);
    await remote.query('CREATE OR REPLACE TEMP VIEW numbers AS SELECT 3 AS n');
    await expect(fresh.rows()).rejects.toMatchObject(changed);
    const named = remote.sql('SELECT 4 AS four');
    await named.createTempView('four');
    expect(await named.rows()).toEqual([{ four: 4 }]);
    await remote.query('CREATE VIEW stored AS SELECT 5 AS n');
    const earlier = remote.table('stored');
    await remote.query('CREATE DATABASE elsewhere');
    await remote.query('USE elsewhere');
    await expect(earlier.rows()).rejects.toMatchObject(changed);
    await remote.query('USE default');
    expect(await earlier.rows()).toEqual([{ n: 5 }]);
  });

  test('the writer has its modes, options and partitions', async () => {
    const remote = await clusterEngine(spark);
    const path = join(temporaryFolder(), 'rows');
    const rows = remote.createDataFrame([{ n: 1, key: 'a' }]);
    await rows.write.partitionBy('key').save(path);
    await expect(rows.write.save(path)).rejects.toMatchObject({ condition: 'PATH_ALREADY_EXISTS' });
    await rows.write.mode('ignore').partitionBy('key').save(path);
    await rows.write.mode('append').partitionBy('key').save(path);
    expect(await remote.read.parquet(`file:${path}/key=a`).rows()).toEqual([{ n: 1 }, { n: 1 }]);
    await rows.write.csv(path, { mode: 'overwrite', sep: ';' });
    expect(await remote.read.csv(path).rows()).toEqual([{ _c0: '1;a' }]);
    await rows.write.format('parquet').saveAsTable('written');
    await rows.write.insertInto('written');
    expect(await remote.table('written').count()).toBe(2);
    await rows.write.insertInto('written', true);
    expect(await remote.table('written').count()).toBe(1);
    await expect(rows.write.csv(path, { singleFile: true })).rejects.toThrow('works only locally');
  });

  test("cache uses the cluster's, until unpersist or close", async () => {
    const remote = await clusterEngine(spark);
    const frame = remote.sql('SELECT id FROM range(3)').cache();
    const plan = () => printedBy(() => frame.where('id > 0').explain());
    expect(await frame.count()).toBe(3);
    expect(await plan()).toContain('InMemoryTableScan');
    frame.unpersist();
    expect(await plan()).toContain('Range (0, 3');
    expect(await spark.ask('isCacheEmpty')).toBe(true);
    await frame.cache().count();
    expect(await spark.ask('isCacheEmpty')).toBe(false);
    await remote.close();
    expect(await spark.ask('isCacheEmpty')).toBe(true);
  });
}
