import type { Value } from '../../core/values.js';
import { ofAllArguments } from '../bodies.js';
import { type Lambda, scalarFunction } from '../declaration.js';

export const OPERATOR_CHAIN = scalarFunction({
  name: 'operator chain',
  parameters: ['value', '...steps'],
  doc: '`value` put through the lambdas `steps` in turn. A long chain of operators is computed so, to keep the expression shallow.',
  examples: { [`1${' + 1'.repeat(99)}`]: '100' },
  cannotFail: true,
  resolve: ({ args }) => ({ args: args.map(({ type }) => type), returns: args[args.length - 1].type }),
  implement: ({ args }) =>
    ofAllArguments(args.length, ([first, ...steps]: [Value, ...Lambda[]]) =>
      steps.reduce((value, step) => step(value), first),
    ),
});
