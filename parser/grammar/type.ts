/** Data types and lists of typed fields. */

import type { IToken } from 'chevrotain';
import type { DeclaredField, DeclaredType } from '../../core/declared-types.js';
import { notImplemented, type Span, sqlError, textOf } from '../../core/errors.js';
import { UNIT_SIZES } from '../../core/intervals.js';
import {
  CALENDAR_INTERVAL,
  type DataType,
  decimalType,
  INTERVAL_UNITS,
  intervalType,
  MAX_PRECISION,
  STRING,
  TIMESTAMP_NTZ,
  type UnitIntervalType,
} from '../../core/types.js';
import { wordOf } from '../lexer.js';
import { Identifier, Token } from '../tokens.js';
import { SIMPLE_TYPES } from '../type-names.js';
import type { Rules } from './rules.js';
import { features, type SqlParser } from './sql-parser.js';

const UNIMPLEMENTED_TYPES = features({
  TIME: 'the TIME type',
  VARIANT: 'the VARIANT type',
  GEOMETRY: 'geospatial types',
  GEOGRAPHY: 'geospatial types',
});
const COLLATIONS = features({ COLLATE: 'collations' });
const SIZED_STRINGS = ['CHAR', 'CHARACTER', 'VARCHAR'];

/** The interval type `start TO end`, or undefined if the units do not form a valid range. */
export function unitRange(start: IToken, end: IToken | undefined): UnitIntervalType | undefined {
  const [first, last] = [start, end ?? start].map((token) =>
    INTERVAL_UNITS.find((unit) => unit === token.image.toLowerCase()),
  );
  const isRange =
    first &&
    last &&
    intervalType(first).kind === intervalType(last).kind &&
    (!end || UNIT_SIZES[first] > UNIT_SIZES[last]);
  return isRange ? intervalType(first, last) : undefined;
}

function namedType(name: string, sizes: readonly number[], span: Span): DataType {
  const simple = SIMPLE_TYPES.get(name);
  if (simple && sizes.length === 0) return simple;
  if (['ARRAY', 'MAP', 'STRUCT'].includes(name)) {
    throw sqlError(
      `INCOMPLETE_TYPE_DEFINITION.${name}`,
      `${name} needs the types of its contents, in angle brackets.`,
      span,
    );
  }
  if (!['DECIMAL', 'DEC', 'NUMERIC'].includes(name) || sizes.length > 2 || !sizes.every(Number.isInteger)) {
    throw sqlError('UNSUPPORTED_DATATYPE', `There is no type ${textOf(span)}.`, span);
  }
  const [precision = 10, scale = 0] = sizes;
  if (precision > MAX_PRECISION) {
    throw sqlError(
      'DECIMAL_PRECISION_EXCEEDS_MAX_PRECISION',
      `A decimal has at most ${MAX_PRECISION} digits, not ${precision}.`,
      span,
    );
  }
  if (scale > precision)
    throw sqlError('UNSUPPORTED_DATATYPE', `The scale ${scale} is above the precision ${precision}.`, span);
  if (precision === 0) throw notImplemented('decimals with no digits', span);
  return decimalType(precision, scale);
}

function sizedString(name: string, sizes: readonly number[], span: Span): DeclaredType {
  if (sizes.length !== 1) throw sqlError('DATATYPE_MISSING_SIZE', `${name} needs a length, as in ${name}(10).`, span);
  return { type: STRING, maxLength: sizes[0], isPadded: name !== 'VARCHAR' };
}

export function declaredStruct(fields: readonly DeclaredField[]): DeclaredType {
  return { type: { kind: 'struct', fields: fields.map(({ name, type }) => ({ name, type })) }, parts: fields };
}

type Uses = Pick<Rules, 'identifier' | 'string'>;
type Defines = Pick<Rules, 'dataType' | 'declaredType' | 'fieldList'>;

export function defineTypeRules($: SqlParser, rules: Uses): Defines {
  function atContainer(): boolean {
    return ['ARRAY', 'MAP', 'STRUCT'].includes($.peekWord()) && $.at(Identifier, Token.Less);
  }

  const dataType = $.RULE('dataType', (): DataType => $.SUBRULE(declaredType).type);

  const declaredType = $.RULE('declaredType', (): DeclaredType => {
    $.refuse(UNIMPLEMENTED_TYPES);
    $.enter('type');
    const type = $.OR<DeclaredType>({
      IGNORE_AMBIGUITIES: true,
      DEF: [
        { ALT: () => ({ type: $.SUBRULE(intervalTypeName) }) },
        { GATE: () => atContainer(), ALT: () => $.SUBRULE(containerType) },
        {
          GATE: () => $.peekWord() === 'STRUCT' && $.peekWord(2) === '<>',
          ALT: () => {
            $.CONSUME(Identifier);
            $.CONSUME(Token.Comparison);
            return declaredStruct([]);
          },
        },
        { ALT: () => $.SUBRULE(scalarType) },
      ],
    });
    $.refuse(COLLATIONS);
    return $.leave('type', type);
  });

  const intervalTypeName = $.RULE('intervalTypeName', (): DataType => {
    const first = $.expect('INTERVAL');
    const start = $.OPTION({
      GATE: () => INTERVAL_UNITS.some((unit) => unit === $.peekWord().toLowerCase()),
      DEF: () => $.CONSUME(Identifier),
    });
    const end = $.clause('TO', () => $.CONSUME1(Identifier));
    return $.ACTION(() => {
      const type = start ? unitRange(start, end) : CALENDAR_INTERVAL;
      if (!type)
        throw sqlError('UNSUPPORTED_DATATYPE', `There is no type ${textOf($.spanFrom(first))}.`, $.spanFrom(first));
      return type;
    });
  });

  const scalarType = $.RULE('scalarType', (): DeclaredType => {
    const name = $.CONSUME(Identifier);
    const sizes: number[] = [];
    $.OPTION(() => {
      $.CONSUME(Token.Open);
      $.AT_LEAST_ONE_SEP({ SEP: Token.Comma, DEF: () => sizes.push(Number($.CONSUME(Token.Number).image)) });
      $.CONSUME(Token.Close);
    });
    const isLocal = $.ACTION(() => $.peekWord() === 'WITHOUT' && wordOf(name) === 'TIMESTAMP');
    $.OPTION1({ GATE: () => isLocal, DEF: () => [$.CONSUME1(Identifier), $.expect('TIME ZONE')] });
    return $.ACTION(() => {
      if (SIZED_STRINGS.includes(wordOf(name))) return sizedString(wordOf(name), sizes, $.spanFrom(name));
      if (wordOf(name) === 'TIMESTAMP' && sizes.length === 0)
        return { type: isLocal ? TIMESTAMP_NTZ : $.timestampType };
      return { type: namedType(wordOf(name), sizes, $.spanFrom(name)) };
    });
  });

  const containerType = $.RULE('containerType', (): DeclaredType => {
    const name = $.CONSUME(Identifier).image.toUpperCase();
    $.CONSUME(Token.Less);
    const type = $.OR<DeclaredType>({
      IGNORE_AMBIGUITIES: true,
      DEF: [
        {
          GATE: () => name === 'ARRAY',
          ALT: () => {
            const element = $.SUBRULE(declaredType);
            return { type: { kind: 'array', element: element.type }, parts: [element] };
          },
        },
        {
          GATE: () => name === 'MAP',
          ALT: () => {
            const key = $.SUBRULE1(declaredType);
            $.CONSUME(Token.Comma);
            const value = $.SUBRULE2(declaredType);
            return { type: { kind: 'map', key: key.type, value: value.type }, parts: [key, value] };
          },
        },
        {
          ALT: () => {
            const fields = $.OPTION(() => $.SUBRULE(fieldList));
            return $.ACTION(() => declaredStruct(fields ?? []));
          },
        },
      ],
    });
    $.CONSUME(Token.Greater);
    return type;
  });

  const fieldList = $.RULE('fieldList', (): DeclaredField[] =>
    $.listOf(() => {
      const name = $.SUBRULE(rules.identifier);
      $.accept(':');
      const declared = $.SUBRULE(declaredType);
      const isRequired = $.accept('NOT NULL');
      return { ...declared, name, isRequired, comment: $.clause('COMMENT', () => $.SUBRULE(rules.string)) };
    }),
  );

  return { dataType, declaredType, fieldList };
}
