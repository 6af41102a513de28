/**
 * CASE, `coalesce` and the functions that are rewritten to them. Their generated code evaluates an argument only for
 * the rows that reach it, so a branch that is not taken cannot fail.
 */

import { BOOLEAN, DOUBLE, FLOAT, INT, STRING } from '../../core/types.js';
import { compareValues, type Value } from '../../core/values.js';
import { widestOfKind } from '../coercion.js';
import { rewrittenFunction, type ScalarFunction, scalarFunction } from '../declaration.js';
import {
  expectCommonType,
  expectOrderable,
  listTypes,
  oneOf,
  takesCommonType,
  typeMismatch,
  typesOf,
  wrongArgument,
} from '../signatures.js';

/** The arguments of CASE alternate between tests and results, and may end with the ELSE result. */
export function isCaseTest(index: number, argumentCount: number): boolean {
  return index % 2 === 0 && index + 1 < argumentCount;
}

function greatestOrLeast(name: string, sign: 1 | -1, examples: Record<string, string>): ScalarFunction {
  return scalarFunction({
    name,
    parameters: ['first', 'second', '...more'],
    doc: `The ${name} of the arguments that are not NULL.`,
    examples,
    resolve: (site) => {
      const type = widestOfKind(typesOf(site), site.mode);
      if (!type) throw typeMismatch(site, 'DATA_DIFF_TYPES', `${listTypes(typesOf(site))} have no type in common`);
      return { args: site.args.map(() => type), returns: expectOrderable(site, type) };
    },
    cannotFail: true,
    implement: ({ args, returns }) => ({
      generate(emitter) {
        const { code } = emitter;
        const pick = code.bind((best: Value, next: Value) =>
          best === null || sign * compareValues(returns, next, best) > 0 ? next : best,
        );
        const best = code.variable('null');
        for (const index of args.keys()) {
          const next = emitter.argument(index);
          code.line(`if (!${next.isNull}) ${best} = ${pick}(${best}, ${next.value});`);
        }
        code.line(emitter.giveNullable(best));
      },
    }),
  });
}

export const CONDITIONAL_FUNCTIONS = [
  scalarFunction({
    name: 'when',
    parameters: ['condition', 'value', '...more'],
    cannotFail: true,
    doc: 'CASE: the `value` after the first `condition` that is true. `more` holds further such pairs, and may end with the ELSE result, which is otherwise NULL.',
    examples: { "CASE WHEN 1 > 2 THEN 'a' WHEN 2 > 1 THEN 'b' END": 'b', 'CASE 0 WHEN 0 THEN 0 ELSE 1 / 0 END': '0.0' },
    display: (args) => {
      const word = (index: number): string => (isCaseTest(index, args.length) ? 'WHEN' : index % 2 ? 'THEN' : 'ELSE');
      return `CASE ${args.map((arg, index) => `${word(index)} ${arg}`).join(' ')} END`;
    },
    resolve: (site) => {
      const types = typesOf(site);
      const returns = expectCommonType(
        site,
        types.filter((_, index) => !isCaseTest(index, types.length)),
      );
      const wrongTest = types.findIndex((type, index) => isCaseTest(index, types.length) && type.kind !== 'boolean');
      if (wrongTest >= 0) throw wrongArgument(site, wrongTest, 'BOOLEAN');
      return { args: types.map((_, index) => (isCaseTest(index, types.length) ? BOOLEAN : returns)), returns };
    },
    implement: ({ args }) => ({
      generate(emitter) {
        for (let index = 0; index < args.length; index += 2) {
          const hasTest = isCaseTest(index, args.length);
          const test = hasTest ? emitter.argument(index) : { isNull: 'false', value: 'true' };
          emitter.code.line(`if (!${test.isNull} && ${test.value}) {`);
          const result = emitter.argument(hasTest ? index + 1 : index);
          emitter.code.line(`if (!${result.isNull}) ${emitter.give(result.value)} ${emitter.giveNullable('null')} }`);
        }
      },
    }),
  }),
  rewrittenFunction({
    name: 'if',
    parameters: ['condition', 'ifTrue', 'ifFalse'],
    doc: '`ifTrue` if `condition` is true, and otherwise `ifFalse`.',
    examples: { "if(NULL, 'a', 'b')": 'b' },
    display: (args) => `(IF(${args.join(', ')}))`,
    rewrite: (make, [test, yes, no]) =>
      make.call('when', test.type.kind === 'void' ? make.cast(test, BOOLEAN) : test, yes, no),
  }),
  scalarFunction({
    name: 'coalesce',
    parameters: ['expr', '...exprs'],
    cannotFail: true,
    doc: 'The first argument that is not NULL. Later ones are not evaluated.',
    examples: { 'coalesce(NULL, 1, 2.5)': '1.0' },
    resolve: takesCommonType,
    implement: ({ args }) => ({
      generate(emitter) {
        for (const index of args.keys()) {
          const candidate = emitter.argument(index);
          emitter.code.line(`if (!${candidate.isNull}) ${emitter.give(candidate.value)}`);
        }
      },
    }),
  }),
  rewrittenFunction({
    name: 'nvl',
    aliases: ['ifnull'],
    parameters: ['expr', 'fallback'],
    doc: '`expr`, or `fallback` if that is NULL.',
    examples: { 'nvl(NULL, 2)': '2' },
    rewrite: (make, args) => make.call('coalesce', ...args),
  }),
  rewrittenFunction({
    name: 'nullif',
    parameters: ['expr', 'unwanted'],
    doc: 'NULL if `expr` equals `unwanted`, and otherwise `expr`.',
    examples: { 'nullif(0, 0)': 'NULL', 'nullif(1, 0)': '1' },
    rewrite: (make, [value, unwanted]) =>
      make.call('when', make.call('=', value, unwanted), make.literal(value.type, null), value),
  }),
  rewrittenFunction({
    name: 'nvl2',
    parameters: ['expr', 'ifNotNull', 'ifNull'],
    doc: '`ifNotNull` if `expr` is not NULL, and otherwise `ifNull`.',
    examples: { 'nvl2(NULL, 1, 2)': '2' },
    rewrite: (make, [subject, ...results]) => make.call('if', make.call('isnotnull', subject), ...results),
  }),
  rewrittenFunction({
    name: 'nullifzero',
    parameters: ['expr'],
    doc: 'NULL if `expr` is 0, and otherwise `expr`.',
    examples: { 'nullifzero(0)': 'NULL' },
    rewrite: (make, [value]) => make.call('nullif', value, make.literal(INT, 0)),
  }),
  rewrittenFunction({
    name: 'zeroifnull',
    parameters: ['expr'],
    doc: '0 if `expr` is NULL, and otherwise `expr`.',
    examples: { 'zeroifnull(NULL)': '0' },
    rewrite: (make, [value]) => make.call('coalesce', value, make.literal(INT, 0)),
  }),
  rewrittenFunction({
    name: 'nanvl',
    parameters: ['expr', 'fallback'],
    doc: '`expr`, or `fallback` if that is NaN.',
    examples: { "nanvl(double('NaN'), 1)": '1.0' },
    rewrite: (make, args, site) => {
      const types = [0, 1].map((index) => oneOf(DOUBLE, FLOAT)(site, index));
      const [value, fallback] = args.map((arg) =>
        make.cast(arg, types[0] === FLOAT && (types[1] === FLOAT || args[1].type.kind === 'void') ? FLOAT : DOUBLE),
      );
      return make.call('if', make.call('isnan', value), fallback, value);
    },
  }),
  rewrittenFunction({
    name: 'decode',
    parameters: ['expr', 'search', 'result', '...more'],
    otherForms: [['bin', 'charset']],
    doc: 'With two arguments, the bytes `bin` read as text in `charset`. Otherwise, the `result` after the first `search` that equals `expr`. `more` holds further such pairs, and may end with a default.',
    examples: { "decode(X'E9', 'ISO-8859-1')": 'é', "decode(2, 1, 'one', 2, 'two', 'many')": 'two' },
    rewrite: (make, [subject, ...rest]) =>
      rest.length === 1
        ? make.call('decode bytes', subject, rest[0])
        : make.call(
            'when',
            ...rest.map((term, index) => (isCaseTest(index, rest.length) ? make.call('<=>', subject, term) : term)),
            ...(rest.length % 2 === 0 ? [make.literal(STRING, null)] : []),
          ),
  }),
  greatestOrLeast('greatest', 1, { 'greatest(1, NULL, 2.5)': '2.5' }),
  greatestOrLeast('least', -1, { "least('b', 'a')": 'a' }),
];
