// DataFrames that Spark Connect's relations cannot say, or would take otherwise than classic Spark, if sent naively.
// They are in the syntax of test/frames/cases.txt, and must show on a cluster what they show locally.
export const FRAME_DIFFERENCES = [
  // A DataFrame's column below a union, or of a DataFrame that occurs twice.
  "teams.union(teams).filter(teams.col('name').gt('G')).select(teams.col('team'), teams.col('*'))",
  "teams.withColumn('name', lit('')).union(teams).select(teams.col('name'))",
  "people.join(people, 'id', 'right').select(people.col('id')).orderBy('id')",
  "people.join(people, 'id').select(people.col('name'))",
  "people.join(people.filter('age > 30').drop('score'), 'id').select(people.col('name'), people.col('*')).orderBy('id')",
  "people.groupBy('team').count().join(people.limit(9).limit(8), 'team').select(people.col('name')).orderBy('name')",
  "people.join(people, people.col('id').eq(people.col('id')).and(people.col('age').eqNullSafe(people.col('age')))).agg(count('*'))",
  "nested.join(nested, nested.col('size.w').eq(nested.col('size.w'))).agg(count('*'))",
  "people.drop('age').select(people.col('*'), struct(people.col('*')).alias('all'))",
  "people.join(teams, 'team', 'left').select(teams.col('*'), people.col('id')).orderBy('id')",
  "people.rollup(people.col('team')).count().select(people.col('team'), 'count').orderBy('team', 'count')",
  "people.withColumn('age', lit(1)).limit(9).join(people, 'team').drop(people.col('name')).orderBy(people.col('id'), 'name')",
  "teams.union(teams).drop(teams.col('name'))",
  "people.filter('id = 1').join(people, 'team').groupBy('team').agg(sum(people.col('id'))).filter(sum(people.col('id')).gt(3))",
  // Lists of columns that are empty, or hold a name that has a dot or that two columns have.
  "people.join(teams, people.col('team').eq(teams.col('team')), 'left').na.fill('?', ['name']).na.drop({ subset: ['team'] }).orderBy(people.col('id'))",
  "people.join(teams, people.col('team').eq(teams.col('team')), 'left').describe('name')",
  "people.groupBy('*').count().orderBy('id')",
  "people.na.fill({ age: null, name: 'x' })",
  "teams.dropDuplicates([]).agg(count('*'))",
  'people.na.fill(0, []).na.drop({ subset: [] })',
  "people.na.drop({ how: 'all', subset: [] })",
  'people.na.drop({ thresh: 4.5 })',
  'people.describe([])',
  'teams.withColumns({}).drop()',
  "people.toDF('i.d', 'na me', 'a.ge', 't', 's').na.fill(1, ['a.ge']).na.drop({ subset: ['`na me`'] }).dropDuplicates('`i.d`').describe('a.ge')",
  "people.na.fill({ name: 7 }).na.fill({ age: '5' }).na.fill(2n ** 70n, 'score')",
  "people.dropDuplicates('absent')",
  // Numbers that are not positions, or that a message cannot hold.
  "people.groupBy(lit(2), lit(7).alias('seven')).count().orderBy(lit(9))",
  'people.limit(1.5)',
  'people.offset(-1)',
  'spark.range(0, 3, 0)',
  "people.select(sum('age').over(Window.orderBy('id').rowsBetween(-2, -1)), nth_value('age', 2, true).over(Window.orderBy('id').rangeBetween(-3, 1)))",
  "people.select(sum('age').over(Window.orderBy('id').rowsBetween(Window.unboundedFollowing, 0)))",
  // Pivots.
  "people.groupBy('id').pivot('team', [lit('red').alias('hot'), lower(lit('BLUE'))]).agg(sum('age'), count('age')).orderBy('id')",
  "people.filter('false').groupBy('id').pivot('team').count()",
  "people.groupBy().pivot(struct('team', col('id').gt(2))).count()",
  "people.groupBy().pivot(col('id').cast('decimal(9,2)')).max('age')",
  // SQL text within built expressions.
  "people.select(expr('sum(age)').over(Window.orderBy('id')).alias('a'), expr('CASE id WHEN 1 THEN 2 END').otherwise(0).alias('b'), expr('id AS x').plus(1))",
  "people.groupBy(expr('id % 2')).agg(expr('count(*) FILTER (WHERE age > 30)'), reduce(collect_list('id'), lit(0), (a, b) => a.plus(b)).alias('r')).orderBy('r')",
  "people.select(array(expr('(id + age) * 2'), expr('-(id)'), expr('(SELECT 1)'), expr('sum(id) OVER (ORDER BY id) -- total')))",
  // Literals, whose columns Spark would give other names.
  'spark.range(1).select(lit([1, null]), lit([[1.5], []]), lit([]), lit(new Date(0)), lit(10n ** 30n), lit(NaN), lit(Buffer.from([1])))',
];
