// Compares many random sequences of statements with Spark. Its outcomes are kept in .cache, so a second run is quick.
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { createEngine } from '../../../dist/index.js';
import { SPARK_PACKAGES, startSpark } from '../spark.js';
import { compareSequence, sparkSessionOf } from './compare.js';
import { randomSequence } from './statements.js';
import '../../support/validate-plans.js';

const { values } = parseArgs({ options: { seeds: { type: 'string', default: '1-125' } } });
const [first, last = first] = values.seeds.split('-').map(Number);
const CACHE = fileURLToPath(new URL('../../../.cache/sequences', import.meta.url));
let spark;

async function sparkOutcomesOf(sequence) {
  const session = sparkSessionOf(sequence);
  const digest = createHash('sha256').update(JSON.stringify([SPARK_PACKAGES, session]));
  const path = join(CACHE, `${digest.digest('hex')}.json`);
  if (!existsSync(path)) {
    spark ??= startSpark({ withDelta: true });
    mkdirSync(CACHE, { recursive: true });
    writeFileSync(path, JSON.stringify((await spark.run([session]))[0]));
  }
  return JSON.parse(readFileSync(path, 'utf8'));
}

function report(seed, { earlier, sql, ours, theirs, isSameTable }) {
  const show = ({ error, message = '', columns, rows }) =>
    error
      ? `${error} ${message}`
      : `${columns.map((column) => column.join(' ')).join(', ')} ${rows.toSorted().join(' ¦ ')}`;
  const side = (name, { outcome, table }) =>
    `  ${name} ${show(outcome)}${isSameTable ? '' : `\n    t = ${show(table)}`}`;
  const setUp = earlier.filter((each) => /^(?:CREATE|ALTER|SET|DROP)/.test(each)).map((each) => `  after ${each}`);
  console.log(
    [
      `Seed ${seed}, statement ${earlier.length + 1}: ${sql}`,
      ...setUp,
      side('Spark:', theirs),
      side('tsql: ', ours),
    ].join('\n'),
  );
}

const totals = { statements: 0, failedOnSpark: 0, compared: 0, unexplained: 0, explained: {} };
try {
  for (let seed = first; seed <= last; seed++) {
    const sequence = randomSequence(seed);
    const outcomes = await sparkOutcomesOf(sequence);
    const warehouse = mkdtempSync(join(tmpdir(), 'tsql-'));
    const engine = createEngine({ threads: 1, warehouse, config: sequence.settings });
    const { differences, compared } = await compareSequence(engine, sequence, outcomes);
    await engine.close();
    rmSync(warehouse, { recursive: true });
    totals.compared += compared;
    totals.statements += sequence.statements.length;
    totals.failedOnSpark += outcomes.filter(({ error }, index) => error && index % 2 === 0).length;
    for (const difference of differences) {
      const { explanation } = difference;
      if (explanation) totals.explained[explanation] = (totals.explained[explanation] ?? 0) + 1;
      else report(seed, difference);
      totals.unexplained += Number(!explanation);
    }
  }
} finally {
  await spark?.stop();
}
console.log(totals);
process.exitCode = Number(totals.unexplained > 0);
