import { BOOLEAN, type DataType } from '../../core/types.js';
import { compareValues, type Value } from '../../core/values.js';
import { ANY_NUMBER, rewrittenFunction, type ScalarFunction, scalarFunction } from '../declaration.js';
import {
  expectCommonType,
  expectOrderable,
  takesCommonType,
  typeMismatch,
  typesOf,
  wrongArgument,
} from '../signatures.js';

/** The arguments of CASE alternate between tests and results, and may end with the ELSE result. */
export function isCaseTest(index: number, argumentCount: number): boolean {
  return index % 2 === 0 && index + 1 < argumentCount;
}

function extreme(name: string, sign: 1 | -1, examples: Record<string, string>): ScalarFunction {
  return scalarFunction({
    name,
    doc: `The ${name} of the arguments that are not NULL.`,
    examples,
    arity: [2, ANY_NUMBER],
    resolve: (site) => {
      const isString = (type: DataType): boolean => type.kind === 'string';
      const types = typesOf(site).filter((type) => type.kind !== 'void');
      if (types.some(isString) && !types.every(isString))
        throw typeMismatch(site, 'DATA_DIFF_TYPES', 'it does not compare strings with other types');
      const signature = takesCommonType(site);
      expectOrderable(site, signature.returns);
      return signature;
    },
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
    doc: 'CASE: the result of the first test that is true, else the ELSE result, else NULL.',
    examples: { "CASE WHEN 1 > 2 THEN 'a' WHEN 2 > 1 THEN 'b' END": 'b', 'CASE 0 WHEN 0 THEN 0 ELSE 1 / 0 END': '0.0' },
    arity: [2, ANY_NUMBER],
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
    doc: 'The second argument if the first is true, and otherwise the third.',
    examples: { "if(NULL, 'a', 'b')": 'b' },
    arity: [3, 3],
    display: (args) => `(IF(${args.join(', ')}))`,
    rewrite: (make, [test, yes, no]) =>
      make.call('when', test.type.kind === 'void' ? make.cast(test, BOOLEAN) : test, yes, no),
  }),
  scalarFunction({
    name: 'coalesce',
    doc: 'The first argument that is not NULL. Later ones are not evaluated.',
    examples: { 'coalesce(NULL, 1, 2.5)': '1.0' },
    arity: [1, ANY_NUMBER],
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
    doc: 'The first argument, or the second if that is NULL.',
    examples: { 'nvl(NULL, 2)': '2' },
    arity: [2, 2],
    rewrite: (make, args) => make.call('coalesce', ...args),
  }),
  rewrittenFunction({
    name: 'nullif',
    doc: 'NULL if the arguments are equal, and otherwise the first.',
    examples: { 'nullif(0, 0)': 'NULL', 'nullif(1, 0)': '1' },
    arity: [2, 2],
    rewrite: (make, [value, unwanted]) =>
      make.call('when', make.call('=', value, unwanted), make.literal(value.type, null), value),
  }),
  extreme('greatest', 1, { 'greatest(1, NULL, 2.5)': '2.5' }),
  extreme('least', -1, { "least('b', 'a')": 'a' }),
];
