import { expect, test } from 'vitest';
import { arityOf, formsOf, isRepeated, parameterName, signaturesOf } from '../../functions/parameters.ts';
import { ALL_FUNCTIONS, findFunction } from '../../functions/registry.ts';
import { testEngine } from '../support/engines.js';

/** The names of the functions that fail a check. */
const namesOf = (isFaulty) => ALL_FUNCTIONS.filter(isFaulty).map(({ name }) => name);

test('parameters are required, then optional or repeated, and have real names', () => {
  const isWellFormed = (form) => /^(?:\w+ )*(?:(?:\w+\? )*|\.\.\.\w+ )$/.test(form.map((each) => `${each} `).join(''));
  const hasRealNames = (form) => {
    const names = form.map(parameterName);
    return new Set(names).size === names.length && names.every((name) => /^[a-z][a-zA-Z]*$/.test(name));
  };
  expect(namesOf((each) => !formsOf(each).every((form) => isWellFormed(form) && hasRealNames(form)))).toEqual([]);
});

test('other forms are shorter than the main one', () => {
  const isTooLong = ({ parameters, otherForms = [] }) =>
    otherForms.some((form) => form.length >= parameters.length || form.some(isRepeated));
  expect(namesOf(isTooLong)).toEqual([]);
});

test('defaults belong to optional parameters', () => {
  const hasTooMany = (declaration) => {
    const [min, max] = arityOf(declaration);
    return declaration.defaults !== undefined && declaration.defaults.length !== max - min;
  };
  expect(namesOf(hasTooMany)).toEqual([]);
});

test('every position that a declaration mentions has a parameter', () => {
  const mentionsTooMany = ({ parameters, constantArguments = [], foldedArguments = [], lambdas }) =>
    [...constantArguments, ...foldedArguments, ...(lambdas?.positions ?? [])].some((at) => at >= parameters.length);
  expect(namesOf(mentionsTooMany)).toEqual([]);
});

test("a word in backticks in a function's doc is one of its parameters, or another function", () => {
  const strays = ALL_FUNCTIONS.flatMap((declaration) => {
    const names = formsOf(declaration).flat().map(parameterName);
    return Array.from(declaration.doc.matchAll(/`([a-z]\w*)`/g), ([, word]) => word)
      .filter((word) => !names.includes(word) && !findFunction(word))
      .map((word) => `${declaration.name}: ${word}`);
  });
  expect(strays).toEqual([]);
});

test.each([
  ['pi', ['pi()'], [0, 0]],
  ['date_sub', ['date_sub(start, days)'], [2, 2]],
  ['substr', ['substr(str, pos[, len])'], [2, 3]],
  ['make_ym_interval', ['make_ym_interval([years[, months]])'], [0, 2]],
  ['concat_ws', ['concat_ws(sep, ...strs)'], [1, Number.POSITIVE_INFINITY]],
  ['log', ['log(expr)', 'log(base, expr)'], [1, 2]],
  ['%', ['dividend % divisor'], [2, 2]],
  ['mod', ['mod(dividend, divisor)'], [2, 2]],
  ['~', ['~expr'], [1, 1]],
])('the signatures and arity of %s', (name, signatures, arity) => {
  expect(signaturesOf(findFunction(name), name)).toEqual(signatures);
  expect(arityOf(findFunction(name))).toEqual(arity);
});

test('only the functions that take named arguments in Spark take them', async () => {
  expect(namesOf((each) => each.takesNamedArguments).sort()).toEqual([
    'explode',
    'explode_outer',
    'inline',
    'inline_outer',
    'mask',
    'posexplode',
    'posexplode_outer',
  ]);
  await expect(testEngine().query("SELECT date_sub(start => DATE '2024-03-09', days => 1)")).rejects.toMatchObject({
    condition: 'NAMED_PARAMETERS_NOT_SUPPORTED',
  });
});

test('DESCRIBE FUNCTION shows the signature under the name that was asked for', async () => {
  const [, usage] = (await testEngine().query('DESCRIBE FUNCTION SUBSTR')).rows();
  expect(usage.function_desc).toMatch(/^Usage: substr\(str, pos\[, len\]\) - The characters of `str`/);
});
