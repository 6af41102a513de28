/** Parses and formats numbers by the templates of `to_number` and `to_char`. */

import type { Decimal } from '../core/decimal.js';
import { sqlError } from '../core/errors.js';
import type { Exact } from '../core/exact.js';
import { abs } from '../core/exact.js';
import { MAX_PRECISION } from '../core/types.js';
import { formatDecimal, parseInteger } from './numbers.js';

/** The formats of `to_number` and `to_char`, such as `S$9,999.99`. */
export type NumberTemplate = Readonly<{
  text: string;
  /** `S` or `MI`, or after the digits `PR` too. */
  before: string;
  after: string;
  hasDollar: boolean;
  /** The groups between commas. One that starts with 0 must be filled. */
  groups: readonly string[];
  hasPoint: boolean;
  scale: number;
  precision: number;
}>;

export function parseNumberTemplate(written: string): NumberTemplate {
  const text = written.toUpperCase().replaceAll('G', ',').replaceAll('D', '.');
  const match = /^(S|MI)?(\$)?([09]+(?:,[09]+)*)?(?:(\.)([09]*))?(S|MI|PR)?$/.exec(text);
  const [, before = '', dollar, whole = '', point, decimals = '', after = ''] = match ?? [];
  const precision = whole.replaceAll(',', '').length + decimals.length;
  if (precision === 0 || precision > MAX_PRECISION || (before !== '' && before === after)) {
    const reason = text === '' ? 'EMPTY' : /[09]/.test(text) ? 'UNEXPECTED_TOKEN' : 'WRONG_NUM_DIGIT';
    throw sqlError(`INVALID_FORMAT.${reason}`, `'${written}' is not a number format. A full one reads 'S$9,999.99'.`);
  }
  return {
    text: written,
    before,
    after,
    hasDollar: Boolean(dollar),
    groups: whole ? whole.split(',') : [],
    hasPoint: Boolean(point),
    scale: decimals.length,
    precision,
  };
}

function signPattern(sign: string): string {
  return sign === 'S' ? '([+-]?)' : sign === 'MI' ? '(-?)' : '()';
}

/** Reads text that follows the template, as unscaled digits. White space among the digits is ignored. */
export function templateParser({
  before,
  after,
  hasDollar,
  groups,
  hasPoint,
  scale,
}: NumberTemplate): (text: string) => Exact | null {
  const [open, close] = after === 'PR' ? ['(<?)', '(>?)'] : ['()', '()'];
  const fraction = hasPoint ? `(?:\\.(${scale > 0 ? '[\\d\\s]*' : ''}))?` : '()';
  const pattern = new RegExp(
    `^${open}${signPattern(before)}${hasDollar ? '\\$' : ''}(${groups.length > 0 ? '[\\d,\\s]*' : ''})${fraction}${signPattern(after)}${close}$`,
  );
  return (text) => {
    const match = pattern.exec(text);
    if (!match) return null;
    const [, opening, first, whole, decimals, last, closing] = Array.from(
      match,
      (part) => part?.replace(/\s/g, '') ?? '',
    );
    const given = whole.split(',');
    const fits = groups.every((group, index) => {
      const { length } = given[index - groups.length + given.length] ?? '';
      return group[0] === '0' ? length === group.length : length <= group.length;
    });
    const digits = given.join('');
    if (
      !fits ||
      given.length > Math.max(1, groups.length) ||
      decimals.length > scale ||
      digits + decimals === '' ||
      opening.length !== closing.length
    )
      return null;
    const isNegative = [first === '-', last === '-', opening !== ''].filter(Boolean).length % 2 === 1;
    return parseInteger(`${isNegative ? '-' : ''}${digits}${decimals.padEnd(scale, '0')}`);
  };
}

/** A sign after the digits stands right after the last of them. */
function beforeSpaces(text: string, sign: string): string {
  return text.replace(/ *$/, (spaces) => sign + spaces);
}

/** A number with more digits than the template has is shown as #s. */
export function formatByTemplate(
  { before, after, hasDollar, groups, hasPoint, scale, precision }: NumberTemplate,
  value: Decimal,
): string {
  const isNegative = value.unscaled < 0;
  const [wholeDigits, fraction = ''] = formatDecimal(abs(value.unscaled), value.scale).split('.');
  let [whole, decimals] = [wholeDigits.replace(/^0+/, ''), fraction.replace(/0+$/, '')];
  if (whole.length > precision - scale || decimals.length > scale)
    [whole, decimals] = ['#'.repeat(precision - scale), '#'.repeat(scale)];
  const digits = Array.from(whole.padStart(precision - scale));
  const filled = groups.map((group) =>
    digits
      .splice(0, group.length)
      .join('')
      .replaceAll(' ', group[0] === '0' ? '0' : ' '),
  );
  const number = filled.reduce(
    (text, group) => (text === '' ? group : `${text}${/\d$/.test(text) ? ',' : ' '}${group}`),
    '',
  );
  const sign = (kind: string): string => (kind === '' ? '' : isNegative ? '-' : kind === 'S' ? '+' : ' ');
  const opening = (after === 'PR' && isNegative ? '<' : '') + sign(before) + (hasDollar ? '$' : '');
  // A sign before the digits moves up to the first of them.
  let text = (opening + number).replace(/^(.*?)([-+<]+)( +)/, '$1$3$2');
  if (hasPoint) text = text.replace(/ $/, '0') + (scale > 0 ? `.${decimals.padEnd(scale, '0')}` : ' ');
  if (after === 'PR') text = isNegative ? beforeSpaces(text, '>') : `${text}  `;
  else text = after === 'S' || isNegative ? beforeSpaces(text, sign(after)) : text + sign(after);
  return ['', '+', '-'].includes(text) ? '0' : text;
}
