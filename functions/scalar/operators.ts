/**
 * The arithmetic operators. Each is overloaded for numbers, dates, timestamps and intervals, and is rewritten to the
 * internal function in `arithmetic.ts` or `intervals.ts` for its operands' types.
 */

import { TsqlError } from '../../core/errors.js';
import type { DataType } from '../../core/types.js';
import {
  DAY_TO_SECOND,
  intervalType,
  isDatetime,
  isIntegral,
  isInterval,
  isNumeric,
  isTimestamp,
  STRING,
  sameType,
  TIMESTAMP,
} from '../../core/types.js';
import type { CallSite, FunctionDeclaration, Rewriter, RewrittenFunction, Term, WrittenCall } from '../declaration.js';
import { rewrittenFunction } from '../declaration.js';
import { ANY_TYPE, expectNumber, LIKE_FIRST, plainFunction } from '../signatures.js';

const hasTimeOfDay = (type: DataType): boolean => type.kind === 'day_time' && type.end !== 'day';

/** Adds an interval to a date, a timestamp, or a string that holds one, which gives a string again. */
function addToDatetime(make: Rewriter, start: Term, interval: Term): Term {
  if (start.type.kind === 'date')
    return make.call('add interval', hasTimeOfDay(interval.type) ? make.cast(start, TIMESTAMP) : start, interval);
  if (isTimestamp(start.type) || (start.type.kind !== 'string' && start.type.kind !== 'void'))
    return make.call('add interval', start, interval);
  const result = make.call('add interval', make.cast(start, TIMESTAMP), interval);
  return start.type.kind === 'string' ? make.cast(result, STRING) : result;
}

/** Whether a sum of these types moves a point in time, as opposed to adding two intervals or numbers. */
function isDatetimePlusInterval(start: DataType, interval: DataType): boolean {
  if (interval.kind === 'year_month') return isDatetime(start);
  return (
    isInterval(interval) && start.kind !== interval.kind && !(start.kind === 'void' && interval.kind === 'day_time')
  );
}

function plus(make: Rewriter, left: Term, right: Term): Term {
  for (const [start, other] of [
    [left, right],
    [right, left],
  ]) {
    if (isDatetimePlusInterval(start.type, other.type)) return addToDatetime(make, start, other);
    if (isDatetime(start.type) && other.type.kind === 'void')
      return addToDatetime(make, start, make.cast(other, DAY_TO_SECOND));
  }
  if (left.type.kind === 'date' && right.type.kind !== 'string') return make.call('date_add', left, right);
  if (right.type.kind === 'date' && left.type.kind !== 'string') return make.call('date_add', right, left);
  return make.call(isInterval(left.type) || isInterval(right.type) ? 'interval +' : 'numeric +', left, right);
}

function minus(make: Rewriter, left: Term, right: Term, { mode }: CallSite): Term {
  if (isDatetimePlusInterval(left.type, right.type)) return addToDatetime(make, left, make.call('unary -', right));
  const difference = (first: Term, second: Term): Term =>
    make.call(make.settings.legacyIntervals ? 'calendar difference' : 'datetime difference', first, second);
  const types = [left.type, right.type];
  const timestamps = types.filter(isTimestamp);
  if (timestamps.length > 0) {
    const type = timestamps.find(({ kind }) => kind === 'timestamp_ntz') ?? timestamps[0];
    const converted = (term: Term): Term =>
      isDatetime(term.type) || term.type.kind === 'void' || (term.type.kind === 'string' && mode !== 'legacy')
        ? make.cast(term, type)
        : term;
    return difference(converted(left), converted(right));
  }
  const isDateLike = ({ kind }: DataType): boolean =>
    kind === 'date' || kind === 'void' || (kind === 'string' && mode !== 'legacy');
  if (right.type.kind === 'date' || (left.type.kind === 'date' && isDateLike(right.type)))
    return difference(left, right);
  if (left.type.kind === 'date' && right.type.kind !== 'string') return make.call('date_sub', left, right);
  return make.call(types.some(isInterval) ? 'interval -' : 'numeric -', left, right);
}

/** Spark names the column after the expression that it rewrites the operator to, such as `date_add(d, 1)`. */
function displayPlus([left, right]: readonly string[], _: string, { types: [first, second] }: WrittenCall): string {
  const isSwapped = isDatetimePlusInterval(second, first) && !isDatetimePlusInterval(first, second);
  const [start, other, startType, otherType] =
    isSwapped || (second.kind === 'date' && isIntegral(first))
      ? [right, left, second, first]
      : [left, right, first, second];
  if (startType.kind === 'date' && isIntegral(otherType)) return `date_add(${start}, ${other})`;
  if (startType.kind === 'date' && sameType(otherType, intervalType('day')))
    return `date_add(${start}, extractansiintervaldays(${other}))`;
  if (isDatetime(second) && first.kind === 'void') return `${right} + ${left}`;
  return isDatetimePlusInterval(startType, otherType) || isDatetime(startType)
    ? `${start} + ${other}`
    : `(${left} + ${right})`;
}

function displayMinus([left, right]: readonly string[], _: string, { types: [first, second] }: WrittenCall): string {
  if (first.kind === 'date' && isIntegral(second)) return `date_sub(${left}, ${right})`;
  if (first.kind === 'date' && sameType(second, intervalType('day')))
    return `date_add(${left}, (- extractansiintervaldays(${right})))`;
  return isDatetimePlusInterval(first, second) ? `${left} - ${right}` : `(${left} - ${right})`;
}

function displayScaling(verb: string): FunctionDeclaration['display'] {
  return (args, symbol, { types }) => {
    const [interval, factor] = isInterval(types[1]) && !isInterval(types[0]) ? args.toReversed() : args;
    return types.some(({ kind }) => kind === 'interval')
      ? `${verb}_interval(${interval}, ${factor})`
      : `(${interval} ${symbol} ${factor})`;
  };
}

function tryOperator(name: string, operator: string, examples: Record<string, string>): RewrittenFunction {
  return rewrittenFunction({
    name,
    parameters: ['left', 'right'],
    doc: `As \`${operator}\`, but NULL on overflow or division by zero.`,
    examples,
    rewrite: (make, args) =>
      args.every(({ type }) => isNumeric(type))
        ? make.callIn('try', operator, ...args)
        : make.call('null on error', make.callIn('ansi', operator, ...args)),
  });
}

export const OPERATOR_FUNCTIONS = [
  rewrittenFunction({
    name: '+',
    parameters: ['left', 'right'],
    doc: 'The sum of two numbers or intervals, or a date or timestamp moved forward by an interval or a number of days.',
    examples: { '1 + 2': '3', '0.10 + 0.2': '0.30', "DATE '2024-02-28' + 2": '2024-03-01' },
    display: displayPlus,
    rewrite: (make, [left, right]) => plus(make, left, right),
  }),
  rewrittenFunction({
    name: '-',
    parameters: ['left', 'right'],
    doc: 'The difference of two numbers, intervals, dates or timestamps, or a date or timestamp moved back.',
    examples: { '1 - 2': '-1', "DATE '2024-03-01' - 1": '2024-02-29' },
    display: displayMinus,
    rewrite: (make, [left, right], site) => minus(make, left, right, site),
  }),
  rewrittenFunction({
    name: '*',
    parameters: ['left', 'right'],
    doc: 'The product of two numbers, or of an interval and a number.',
    examples: { '6 * 7': '42', '2 * INTERVAL 9 MONTHS': '1-6' },
    display: displayScaling('multiply'),
    rewrite: (make, [left, right]) => {
      if (isInterval(left.type)) return make.call('interval *', left, right);
      return isInterval(right.type) ? make.call('interval *', right, left) : make.call('numeric *', left, right);
    },
  }),
  rewrittenFunction({
    name: '/',
    parameters: ['dividend', 'divisor'],
    doc: 'The quotient: a DECIMAL for exact operands of which one is a DECIMAL, an interval for an interval, and otherwise a DOUBLE.',
    examples: { '7 / 2': '3.5', 'INTERVAL 1 YEAR / 4': '0-3' },
    display: displayScaling('divide'),
    rewrite: (make, args) => make.call(isInterval(args[0].type) ? 'interval /' : 'numeric /', ...args),
  }),
  rewrittenFunction({
    name: 'negative',
    aliases: ['unary -'],
    parameters: ['expr'],
    doc: 'A number or interval with the opposite sign, as `-expr` gives.',
    examples: { 'negative(1)': '-1' },
    display: ([operand], name) => (name === 'negative' ? `negative(${operand})` : `(- ${operand})`),
    rewrite: (make, [operand]) =>
      make.call(isInterval(operand.type) ? 'interval negative' : 'numeric negative', operand),
  }),
  rewrittenFunction({
    name: 'positive',
    aliases: ['unary +'],
    parameters: ['expr'],
    doc: 'A number or interval unchanged, as `+expr` gives.',
    examples: { "+'1'": '1.0' },
    display: ([operand]) => `(+ ${operand})`,
    rewrite: (make, [operand], site) =>
      make.cast(operand, isInterval(operand.type) ? operand.type : expectNumber(site, 0)),
  }),
  tryOperator('try_add', '+', { 'try_add(2147483647, 1)': 'NULL' }),
  tryOperator('try_subtract', '-', { 'try_subtract(-2147483648, 1)': 'NULL' }),
  tryOperator('try_multiply', '*', { 'try_multiply(65536, 65536)': 'NULL' }),
  tryOperator('try_divide', '/', { 'try_divide(1, 0)': 'NULL' }),
  tryOperator('try_mod', '%', { 'try_mod(1, 0)': 'NULL' }),
  plainFunction({
    name: 'null on error',
    parameters: ['expr'],
    doc: '`expr`, or NULL if computing it fails.',
    examples: { 'try_divide(INTERVAL 1 DAY, 0)': 'NULL' },
    takes: [ANY_TYPE],
    returns: LIKE_FIRST,
    body: {
      generate(emitter) {
        const { code } = emitter;
        code.line('try {');
        const { isNull, value } = emitter.argument(0);
        code.line(
          `if (!${isNull}) ${emitter.give(value)} } catch (error) { if (!(error instanceof ${code.bind(TsqlError)})) throw error; }`,
        );
      },
    },
  }),
];
