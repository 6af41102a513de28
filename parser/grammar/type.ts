import type { IToken } from 'chevrotain';
import type { DeclaredField, DeclaredType } from '../../core/declared-types.js';
import { notImplemented, type Span, sqlError, textOf } from '../../core/errors.js';
import { UNIT_SIZES } from '../../core/intervals.js';
import { BARE_TIMESTAMP } from '../../core/timestamp-type.js';
import type { UnitIntervalType } from '../../core/types.js';
import {
  BIGINT,
  BINARY,
  BOOLEAN,
  CALENDAR_INTERVAL,
  DATE,
  type DataType,
  DOUBLE,
  decimalType,
  FLOAT,
  INT,
  INTERVAL_UNITS,
  intervalType,
  MAX_PRECISION,
  SMALLINT,
  STRING,
  TIMESTAMP,
  TIMESTAMP_NTZ,
  TINYINT,
  VOID,
} from '../../core/types.js';
import { wordOf } from '../lexer.js';
import { Identifier, Token } from '../tokens.js';
import { BaseGrammar, features } from './base.js';

const SIMPLE_TYPES = new Map(
  Object.entries({
    BOOLEAN,
    TINYINT,
    BYTE: TINYINT,
    SMALLINT,
    SHORT: SMALLINT,
    INT,
    INTEGER: INT,
    BIGINT,
    LONG: BIGINT,
    FLOAT,
    REAL: FLOAT,
    DOUBLE,
    STRING,
    BINARY,
    DATE,
    TIMESTAMP_LTZ: TIMESTAMP,
    TIMESTAMP_NTZ,
    VOID,
  }),
);
const UNIMPLEMENTED_TYPES = features({
  TIME: 'the TIME type',
  VARIANT: 'the VARIANT type',
  GEOMETRY: 'geospatial types',
  GEOGRAPHY: 'geospatial types',
});
const COLLATIONS = features({ COLLATE: 'collations' });
const SIZED_STRINGS = ['CHAR', 'CHARACTER', 'VARCHAR'];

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

export abstract class TypeGrammar extends BaseGrammar {
  /** What the word TIMESTAMP means in the text being read. */
  timestampType = BARE_TIMESTAMP;

  private atContainer(): boolean {
    return ['ARRAY', 'MAP', 'STRUCT'].includes(this.word()) && this.at(Identifier, Token.Less);
  }

  /** CHAR and VARCHAR are STRING. Only a table's column minds their length. */
  protected dataType = this.RULE('dataType', (): DataType => this.SUBRULE(this.declaredType).type);

  protected declaredType = this.RULE('declaredType', (): DeclaredType => {
    this.refuse(UNIMPLEMENTED_TYPES);
    this.enter('type');
    const type = this.OR<DeclaredType>({
      IGNORE_AMBIGUITIES: true,
      DEF: [
        { ALT: () => ({ type: this.SUBRULE(this.intervalType) }) },
        { GATE: () => this.atContainer(), ALT: () => this.SUBRULE(this.containerType) },
        {
          GATE: () => this.word() === 'STRUCT' && this.word(2) === '<>',
          ALT: () => {
            this.CONSUME(Identifier);
            this.CONSUME(Token.Comparison);
            return declaredStruct([]);
          },
        },
        { ALT: () => this.SUBRULE(this.scalarType) },
      ],
    });
    this.refuse(COLLATIONS);
    return this.leave('type', type);
  });

  private intervalType = this.RULE('intervalType', (): DataType => {
    const first = this.words('INTERVAL');
    const start = this.OPTION({
      GATE: () => INTERVAL_UNITS.some((unit) => unit === this.word().toLowerCase()),
      DEF: () => this.CONSUME(Identifier),
    });
    const end = this.clause('TO', () => this.CONSUME1(Identifier));
    return this.ACTION(() => {
      const type = start ? unitRange(start, end) : CALENDAR_INTERVAL;
      if (!type)
        throw sqlError(
          'UNSUPPORTED_DATATYPE',
          `There is no type ${textOf(this.spanFrom(first))}.`,
          this.spanFrom(first),
        );
      return type;
    });
  });

  private scalarType = this.RULE('scalarType', (): DeclaredType => {
    const name = this.CONSUME(Identifier);
    const sizes: number[] = [];
    this.OPTION(() => {
      this.CONSUME(Token.Open);
      this.AT_LEAST_ONE_SEP({ SEP: Token.Comma, DEF: () => sizes.push(Number(this.CONSUME(Token.Number).image)) });
      this.CONSUME(Token.Close);
    });
    const isLocal = this.ACTION(() => this.word() === 'WITHOUT' && wordOf(name) === 'TIMESTAMP');
    this.OPTION1({ GATE: () => isLocal, DEF: () => [this.CONSUME1(Identifier), this.words('TIME ZONE')] });
    return this.ACTION(() => {
      if (SIZED_STRINGS.includes(wordOf(name))) return sizedString(wordOf(name), sizes, this.spanFrom(name));
      if (wordOf(name) === 'TIMESTAMP' && sizes.length === 0)
        return { type: isLocal ? TIMESTAMP_NTZ : this.timestampType };
      return { type: namedType(wordOf(name), sizes, this.spanFrom(name)) };
    });
  });

  private containerType = this.RULE('containerType', (): DeclaredType => {
    const name = this.CONSUME(Identifier).image.toUpperCase();
    this.CONSUME(Token.Less);
    const type = this.OR<DeclaredType>({
      IGNORE_AMBIGUITIES: true,
      DEF: [
        {
          GATE: () => name === 'ARRAY',
          ALT: () => {
            const element = this.SUBRULE(this.declaredType);
            return { type: { kind: 'array', element: element.type }, parts: [element] };
          },
        },
        {
          GATE: () => name === 'MAP',
          ALT: () => {
            const key = this.SUBRULE1(this.declaredType);
            this.CONSUME(Token.Comma);
            const value = this.SUBRULE2(this.declaredType);
            return { type: { kind: 'map', key: key.type, value: value.type }, parts: [key, value] };
          },
        },
        {
          ALT: () => {
            const fields = this.OPTION(() => this.SUBRULE(this.fields));
            return this.ACTION(() => declaredStruct(fields ?? []));
          },
        },
      ],
    });
    this.CONSUME(Token.Greater);
    return type;
  });

  protected fields = this.RULE('fields', (): DeclaredField[] =>
    this.listOf(() => {
      const name = this.SUBRULE(this.identifier);
      this.accepts(':');
      const declared = this.SUBRULE(this.declaredType);
      const isRequired = this.accepts('NOT NULL');
      return { ...declared, name, isRequired, comment: this.clause('COMMENT', () => this.SUBRULE(this.string)) };
    }),
  );
}
