/**
 * The comparison operators. They write their code into the generated loop, and compare strings as UTF-8 bytes where
 * both are read straight from vectors.
 */

import type { CodeWriter } from '../../core/generated-code.js';
import {
  BOOLEAN,
  type DataType,
  isDatetime,
  isIntegral,
  isNested,
  isNumeric,
  isUnitInterval,
  STRING,
} from '../../core/types.js';
import { compareBytes, compareStrings, equalBytes } from '../../core/utf8.js';
import { compareDoubles, compareValues, type Value } from '../../core/values.js';
import { charPadder } from '../../text/char-padding.js';
import { infix } from '../bodies.js';
import { comparisonType, sameShape } from '../coercion.js';
import { type Operand, type Resolver, rewrittenFunction, type ScalarFunction, scalarFunction } from '../declaration.js';
import { ANY_TYPE, expectCommonType, expectOrderable, LIKE_FIRST, plainFunction, typesOf } from '../signatures.js';
import { operatorMismatch } from './operand-types.js';

type Operator = '===' | '<' | '<=' | '>' | '>=';

/** A longer IN list of literals is looked up in a set. */
const MAX_CHAINED_ITEMS = 8;

/** JavaScript text that compares two operands that are not NULL. */
function comparisonCode(code: CodeWriter, type: DataType, operator: Operator, left: Operand, right: Operand): string {
  if (left.bytes && right.bytes) {
    const args = `(${left.bytes}, ${right.bytes})`;
    return operator === '===' ? code.bind(equalBytes) + args : `${code.bind(compareBytes)}${args} ${operator} 0`;
  }
  const args = `${left.value}, ${right.value}`;
  const direct = `${left.value} ${operator} ${right.value}`;
  if (isIntegral(type) || isDatetime(type) || isUnitInterval(type)) return direct;
  switch (type.kind) {
    case 'void':
    case 'boolean':
    case 'decimal':
      return direct;
    case 'float':
    case 'double':
      return `${code.bind(compareDoubles)}(${args}) ${operator} 0`;
    case 'string':
      return operator === '===' ? direct : `${code.bind(compareStrings)}(${args}) ${operator} 0`;
    case 'binary':
    case 'interval':
    case 'array':
    case 'map':
    case 'struct':
      return `${code.bind(compareValues)}(${code.bind(type)}, ${args}) ${operator} 0`;
  }
}

const comparedTypes: Resolver = (site) => {
  // Without ANSI, a BOOLEAN can equal the number 0 or 1.
  const equatesBoolean =
    site.mode === 'legacy' && ['=', '<=>'].includes(site.name) && typesOf(site).some(({ kind }) => kind === 'boolean');
  const type =
    comparisonType(site.args[0], site.args[1], site.mode) ?? (equatesBoolean && typesOf(site).find(isNumeric));
  if (!type) throw operatorMismatch(site, undefined);
  return { args: [expectOrderable(site, type), type], returns: BOOLEAN };
};

function comparison(name: string, operator: Operator, doc: string, examples: Record<string, string>): ScalarFunction {
  return scalarFunction({
    name,
    parameters: ['left', 'right'],
    doc,
    examples,
    display: infix,
    cannotFail: true,
    resolve: comparedTypes,
    implement: ({ args }) => ({
      generate(emitter) {
        const [left, right] = emitter.strictArguments();
        emitter.code.line(emitter.give(comparisonCode(emitter.code, args[0].type, operator, left, right)));
      },
    }),
  });
}

export const COMPARISON_FUNCTIONS = [
  comparison('=', '===', 'Whether two values are equal. NaN equals NaN.', { "1 = '1'": 'true', 'NULL = NULL': 'NULL' }),
  comparison('<', '<', 'Whether `left` is less than `right`.', { "'Z' < 'a'": 'true' }),
  comparison('<=', '<=', 'Whether `left` is at most `right`.', { '1.0 <= 1': 'true' }),
  comparison('>', '>', 'Whether `left` is greater than `right`. NaN is greater than every other number.', {
    "double('NaN') > 1e308": 'true',
  }),
  comparison('>=', '>=', 'Whether `left` is at least `right`.', { 'array(1, 2) >= array(1, 3)': 'false' }),
  scalarFunction({
    name: '<=>',
    parameters: ['left', 'right'],
    cannotFail: true,
    doc: 'Whether two values are equal or both NULL. Never NULL itself.',
    examples: { 'NULL <=> NULL': 'true', '1 <=> NULL': 'false' },
    display: infix,
    resolve: comparedTypes,
    implement: ({ args }) => ({
      generate(emitter) {
        const [left, right] = [emitter.argument(0), emitter.argument(1)];
        const equal = comparisonCode(emitter.code, args[0].type, '===', left, right);
        emitter.code.line(
          emitter.give(`${left.isNull} || ${right.isNull} ? ${left.isNull} && ${right.isNull} : ${equal}`),
        );
      },
    }),
  }),
  scalarFunction({
    name: 'in',
    parameters: ['expr', 'item', '...items'],
    cannotFail: true,
    doc: 'Whether `expr` equals any of the items. NULL if it equals none and a NULL is among the arguments.',
    examples: {
      '2 IN (1, 2)': 'true',
      '3 IN (1, NULL)': 'NULL',
      "'j' IN ('a', 'b', 'c', 'd', 'e', 'f', 'g', 'h', 'i', 'j')": 'true',
    },
    display: ([subject, ...items]) => `(${subject} IN (${items.join(', ')}))`,
    resolve: (site) => {
      const types = typesOf(site);
      const type = expectOrderable(
        site,
        types.every((each) => sameShape(each, types[0])) ? types[0] : expectCommonType(site, types),
      );
      return { args: site.args.map(() => type), returns: BOOLEAN };
    },
    implement: ({ args: [{ type }, ...items] }) => ({
      generate(emitter) {
        const { code } = emitter;
        const subject = emitter.argument(0);
        code.line(`if (!${subject.isNull}) {`);
        // A JavaScript Set agrees with Spark that NaN equals NaN and that -0 equals 0.
        const useSet = items.length > MAX_CHAINED_ITEMS && !isNested(type) && type.kind !== 'binary';
        const members = new Set<Value | undefined>(useSet ? items.map((item) => item.constant) : []);
        if (useSet) code.line(`if (${code.bind(members)}.has(${subject.value})) ${emitter.give('true')}`);
        const sawNull = code.variable(String(members.has(null)));
        for (const [index, { constant }] of items.entries()) {
          if (useSet && constant !== undefined) continue;
          const item = emitter.argument(index + 1);
          code.line(
            `if (${item.isNull}) ${sawNull} = true; else if (${comparisonCode(code, type, '===', subject, item)}) ${emitter.give('true')}`,
          );
        }
        code.line(`if (!${sawNull}) ${emitter.give('false')} }`);
      },
    }),
  }),
  rewrittenFunction({
    name: 'equal_null',
    parameters: ['left', 'right'],
    doc: 'Whether two values are equal or both NULL, as with `<=>`.',
    examples: { 'equal_null(NULL, NULL)': 'true' },
    rewrite: (make, args) => make.call('<=>', ...args),
  }),
  rewrittenFunction({
    name: 'between',
    parameters: ['expr', 'lower', 'upper'],
    doc: 'Whether `expr` lies from `lower` to `upper`, both included.',
    examples: { '2 BETWEEN 1 AND 2': 'true' },
    rewrite: (make, [subject, low, high]) =>
      make.call('and', make.call('>=', subject, low), make.call('<=', subject, high)),
  }),
  plainFunction({
    name: 'pad chars',
    parameters: ['value', 'lengths'],
    doc: '`value` with its CHAR strings padded with spaces. `lengths` describes them, as JSON.',
    examples: { 'short = long FROM two_widths': 'true' },
    exampleSetup: [
      'CREATE TABLE two_widths (short CHAR(2), long CHAR(4)) USING parquet',
      "INSERT INTO two_widths VALUES ('a', 'a')",
    ],
    takes: [ANY_TYPE, STRING],
    returns: LIKE_FIRST,
    cannotFail: true,
    display: ([value], name) => `${name}(${value})`,
    implement: ({ args: [{ type }, lengths] }) => charPadder({ ...JSON.parse(lengths.constant as string), type }),
  }),
];
