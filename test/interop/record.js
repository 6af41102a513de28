// Has real Spark write the expectations of the files in test/sql, test/frames and test/scripts, and list its names.

import { writeFileSync } from 'node:fs';
import { CASES_PATH, readCases } from '../support/frame-cases.js';
import { SPARK_NAMES_PATH } from '../support/spark-names.js';
import { RUNS, SCRIPTS } from '../support/spark-sql-runs.js';
import { expectationLines, readSqlFiles, sessionOf } from '../support/sql-files.js';
import { runFramesOnSpark } from './frames.js';
import { withSpark } from './spark.js';
import { runSparkSql } from './spark-sql.js';
import { usesDelta } from './sql-files.js';

const names = process.argv.slice(2);
const isWanted = (name) => names.length === 0 || names.includes(name);

async function recordSqlFiles(spark, files) {
  const outcomes = await spark.run(files.map(sessionOf));
  for (const [file, { path, cases }] of files.entries()) {
    const texts = cases.map(({ preamble, sql, rules }, index) =>
      [`${preamble}${sql};`, ...rules, ...expectationLines(sql, outcomes[file][index]), ''].join('\n'),
    );
    writeFileSync(path, texts.join(''));
  }
}

async function recordFrames(spark) {
  const cases = readCases();
  const printed = (await runFramesOnSpark(spark, cases)).cases;
  writeFileSync(
    CASES_PATH,
    cases
      .map(({ code, showArguments }, index) => `>>> ${code}${showArguments && `; ${showArguments}`}\n${printed[index]}`)
      .join(''),
  );
}

for (const withDelta of [false, true]) {
  const files = readSqlFiles().filter((file) => isWanted(file.name) && usesDelta(file) === withDelta);
  if (files.length > 0) await withSpark({ withDelta }, (spark) => recordSqlFiles(spark, files));
}
if (isWanted('spark-names.json')) {
  const listed = await withSpark({ withDelta: true }, (spark) => spark.ask('names'));
  writeFileSync(SPARK_NAMES_PATH, `${JSON.stringify(listed, null, 2)}\n`);
}
if (isWanted('cases.txt')) await withSpark({}, recordFrames);

for (const { name, args } of RUNS.filter((run) => isWanted(`${run.name}.out`)))
  writeFileSync(`${SCRIPTS}${name}.out`, runSparkSql(args).stdout);
