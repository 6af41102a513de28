import { execFileSync } from 'node:child_process';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { UTC } from '../../core/time-zone.ts';
import { BIGINT, BOOLEAN, INT, STRING } from '../../core/types.ts';
import { literal, predicate } from '../../expressions/expression.ts';
import { optimize } from '../../planner/optimizer/optimizer.ts';
import { RuleExecutor } from '../../planner/optimizer/rule-executor.ts';
import { planStages } from '../../planner/physical/stage-planner.ts';
import { filter, join, named, newAttribute, passThrough, project, rowsOf } from '../../planner/plan.ts';
import { testEngine } from '../support/engines.js';

const [a, b, c] = [newAttribute('a', INT), newAttribute('b', STRING), newAttribute('c', INT)];
const table = rowsOf('t', [a, b], [[1, 'x']]);
const other = rowsOf('u', [c], [[2]]);
const isPositive = (column) => predicate('>', column, literal(INT, 0));
const filtered = filter(table, [isPositive(a)]);
const count = { kind: 'Aggregate', name: 'count', args: [a], type: BIGINT, mode: 'ansi', distinct: false };
const reader = (output) => ({ kind: 'Shared', id: 7, output });

/** Runs a rule that replaces `filtered`, which lies below the root. */
function applyRule(replacement) {
  const rule = { name: 'underTest', rewrite: (node) => (node === filtered ? replacement : node) };
  const root = { kind: 'Limit', input: filtered, offset: 0, count: 1 };
  return new RuleExecutor([rule], [a, b], UTC, new Set()).runToFixedPoint(root).input;
}

function faultOf(action) {
  try {
    action();
  } catch (error) {
    expect(error.condition).toBe('INTERNAL_ERROR');
    return /The plan is invalid after (.*)\. This is a bug/.exec(error.message)[1].replace(/#\d+/g, '');
  }
  return 'no fault';
}

test.each([
  ['Filter uses c, which its input does not produce', filter(table, [isPositive(c)])],
  ['Filter uses a as bigint, but it is int', filter(table, [isPositive({ ...a, type: BIGINT })])],
  ['the condition of Filter has the type int', filter(table, [a])],
  ['the condition of Join has the type int', join(table, other, 'semi', [c])],
  ['Filter holds a misplaced Aggregate expression', filter(table, [isPositive(count)])],
  ['Filter holds a misplaced Subquery expression', filter(table, [{ kind: 'Subquery', args: [], type: BOOLEAN }])],
  ['Project declares a as int, but it is string', project(table, [{ attribute: a, expr: b }, passThrough(b)])],
  ['a occurs twice in the output of Join', join(table, table, 'inner', [])],
  ['a occurs twice in the inputs of Join', join(table, table, 'semi', [isPositive(a)])],
  ['Filter uses c, which its input does not produce', filter(join(table, other, 'anti', []), [isPositive(c)])],
  ['a mark join has no mark column', join(table, other, 'mark', [])],
  ['a lateral join has not been decorrelated', { ...join(table, other, 'semi', []), lateral: [] }],
  ['Rows reads 1 fields for 2 columns', { ...table, columns: [0] }],
  ['Scan uses c, which its input does not produce', { ...table, kind: 'Scan', pushed: [isPositive(c)] }],
  ['Union uses a, which its input does not produce', { kind: 'Union', inputs: [table, other], output: [a, b] }],
  [
    'Recursion uses a, which its input does not produce',
    { kind: 'Recursion', id: 7, anchor: table, step: reader([c]), previous: [c], output: [a, b] },
  ],
  ['nothing computes the rows of Shared 7', reader([a, b])],
  ['nothing computes the rows of Shared 7', { kind: 'Share', id: 7, source: reader([a, b]), input: table }],
  ['Shared 7 uses a, which its input does not produce', { kind: 'Share', id: 7, source: other, input: reader([a, b]) }],
  ['the parent of the rewritten Filter uses b, which its input does not produce', project(table, [passThrough(a)])],
  [
    'the parent of the rewritten Filter uses b as string, but it is int',
    project(table, [passThrough(a), { attribute: { ...b, type: INT }, expr: a }]),
  ],
  ['the rewritten Filter has gained the column c', join(table, other, 'inner', [])],
])('a broken rule is named, with its fault: %s', (fault, replacement) => {
  expect(faultOf(() => applyRule(replacement))).toBe(`the rule underTest: ${fault}`);
});

test.each([
  ['reorder the columns', project(table, [b, a].map(passThrough))],
  ['share rows', { kind: 'Share', id: 7, source: table, input: reader([a, b]) }],
  ['use the right side of a semi join in its condition', join(table, other, 'semi', [predicate('=', a, c)])],
])('a rule may %s', (_, replacement) => {
  expect(applyRule(replacement)).toBe(replacement);
});

test('a pass may drop columns, but not those of the result', () => {
  const executor = new RuleExecutor([], [a], UTC, new Set());
  const keep = (column) => () => executor.runPass('underTest', (plan) => project(plan, [passThrough(column)]), table);
  expect(faultOf(keep(a))).toBe('no fault');
  expect(faultOf(keep(b))).toBe('the pass underTest: the result uses a, which its input does not produce');
});

test('a fault is found at the bottom of a plan deeper than the stack', () => {
  let plan = filter(table, [isPositive(c)]);
  for (let depth = 0; depth < 20_000; depth++) plan = project(plan, [passThrough(a)]);
  expect(faultOf(() => optimize({ plan, output: [a] }, UTC).next())).toBe(
    'analysis: Filter uses c, which its input does not produce',
  );
});

describe('the switch', () => {
  const item = named('d', c);
  const broken = { plan: project(table, [item]), output: [item.attribute] };

  test("is on here, and has the analyzer's output checked with or without the optimizer", () => {
    const fault = 'analysis: Project uses c, which its input does not produce';
    expect(faultOf(() => optimize(broken, UTC).next())).toBe(fault);
    expect(faultOf(() => planStages(broken, undefined, 'result'))).toBe(fault);
  });

  test('turns every check off when it is absent', () => {
    vi.stubEnv('TSQL_VALIDATE_PLANS', undefined);
    onTestFinished(() => vi.unstubAllEnvs());
    expect(faultOf(() => applyRule(filter(table, [c])))).toBe('no fault');
  });

  test('is read by the built package when it runs a query', async () => {
    const [engine, { env }] = [testEngine(), process];
    const seen = new Set();
    process.env = new Proxy(env, {
      get(_, name) {
        seen.add(`${String(name)}=${env[name]}`);
        return env[name];
      },
    });
    onTestFinished(() => {
      process.env = env;
    });
    await engine.query('SELECT 1');
    expect(seen).toContain('TSQL_VALIDATE_PLANS=1');
  });

  test.each(['long/vitest.config.js', 'huge/vitest.config.js', 'conformance/score.js', 'fuzz/fuzzer.js'])(
    'is turned on by %s',
    (path) => {
      const url = new URL(`../${path}`, import.meta.url);
      const program = `await import(${JSON.stringify(url)}); console.log(process.env.TSQL_VALIDATE_PLANS)`;
      const env = { ...process.env, TSQL_VALIDATE_PLANS: undefined };
      expect(String(execFileSync(process.execPath, ['--input-type=module', '-e', program], { env }))).toBe('1\n');
    },
  );
});
