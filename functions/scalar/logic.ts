import { BOOLEAN, DOUBLE, FLOAT } from '../../core/types.js';
import type { Value } from '../../core/values.js';
import { infix, inline, ofAllArguments } from '../bodies.js';
import { widestType } from '../coercion.js';
import { type ScalarFunction, scalarFunction } from '../declaration.js';
import { oneOf, plainFunction, takes, takesAnything, typesOf } from '../signatures.js';
import { operatorMismatch } from './operand-types.js';

/** AND or OR. A term with the value `decisive` decides the result, and later terms are then not evaluated. */
function connective(name: string, decisive: boolean, doc: string, examples: Record<string, string>): ScalarFunction {
  return scalarFunction({
    name,
    parameters: ['left', 'right', '...more'],
    doc,
    examples,
    cannotFail: true,
    display: (args) => infix(args, name.toUpperCase()),
    resolve: (site) => {
      const common = widestType(typesOf(site), site.mode);
      if (common?.kind !== 'boolean' && common?.kind !== 'void') throw operatorMismatch(site, common);
      return { args: site.args.map(() => BOOLEAN), returns: BOOLEAN };
    },
    implement: ({ args }) => ({
      generate(emitter) {
        const sawNull = emitter.code.variable('false');
        for (const index of args.keys()) {
          const term = emitter.argument(index);
          emitter.code.line(
            `if (${term.isNull}) ${sawNull} = true; else if (${term.value} === ${decisive}) ${emitter.give(String(decisive))}`,
          );
        }
        emitter.code.line(`if (!${sawNull}) ${emitter.give(String(!decisive))}`);
      },
    }),
  });
}

function nullTest(name: string, wantsNull: boolean, examples: Record<string, string>): ScalarFunction {
  const words = wantsNull ? 'IS NULL' : 'IS NOT NULL';
  return scalarFunction({
    name,
    parameters: ['expr'],
    doc: `The same as \`expr ${words}\`.`,
    examples,
    display: ([subject]) => `(${subject} ${words})`,
    cannotFail: true,
    resolve: takesAnything(BOOLEAN),
    implement: () => ({
      generate: (emitter) => emitter.code.line(emitter.give(`${emitter.argument(0).isNull} === ${wantsNull}`)),
    }),
  });
}

export const LOGIC_FUNCTIONS = [
  connective('and', false, 'False if any term is false, else NULL if any is NULL, else true.', {
    'NULL AND false': 'false',
    'NULL AND true': 'NULL',
  }),
  connective('or', true, 'True if any term is true, else NULL if any is NULL, else false.', {
    'NULL OR true': 'true',
    'NULL OR false': 'NULL',
  }),
  scalarFunction({
    name: 'not',
    aliases: ['!'],
    parameters: ['expr'],
    cannotFail: true,
    doc: 'The opposite truth value.',
    examples: { 'NOT true': 'false', 'NOT NULL': 'NULL' },
    display: ([operand]) => `(NOT ${operand})`,
    resolve: takes([BOOLEAN], BOOLEAN),
    implement: () => inline((value) => `!${value}`),
  }),
  plainFunction({
    name: 'isnan',
    parameters: ['expr'],
    doc: 'Whether a number is NaN. False for NULL.',
    examples: { "isnan(double('NaN'))": 'true' },
    takes: [oneOf(DOUBLE, FLOAT)],
    returns: BOOLEAN,
    cannotFail: true,
    body: ofAllArguments(1, ([value]: Value[]) => Number.isNaN(value)),
  }),
  nullTest('isnull', true, { 'isnull(NULL)': 'true' }),
  nullTest('isnotnull', false, { "isnotnull('')": 'true' }),
];
