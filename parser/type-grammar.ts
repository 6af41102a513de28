import { notImplemented, type Span, sqlError, textOf } from '../core/errors.js';
import {
  BIGINT,
  BINARY,
  BOOLEAN,
  DATE,
  type DataType,
  DOUBLE,
  decimalType,
  type Field,
  FLOAT,
  INT,
  MAX_PRECISION,
  SMALLINT,
  STRING,
  TIMESTAMP,
  TIMESTAMP_NTZ,
  TINYINT,
  VOID,
} from '../core/types.js';
import { BaseGrammar, features } from './base-grammar.js';
import { Identifier, Token } from './tokens.js';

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
    TIMESTAMP,
    TIMESTAMP_LTZ: TIMESTAMP,
    TIMESTAMP_NTZ,
    VOID,
  }),
);
const UNIMPLEMENTED_TYPES = features({
  INTERVAL: 'intervals',
  TIME: 'the TIME type',
  VARIANT: 'the VARIANT type',
  GEOMETRY: 'geospatial types',
  GEOGRAPHY: 'geospatial types',
  CHAR: 'CHAR and VARCHAR: use STRING',
  CHARACTER: 'CHAR and VARCHAR: use STRING',
  VARCHAR: 'CHAR and VARCHAR: use STRING',
});
const UNIMPLEMENTED_COLUMN_CLAUSES = features({
  'NOT NULL': 'NOT NULL columns',
  DEFAULT: 'column defaults',
  GENERATED: 'generated columns',
  COLLATE: 'collations',
  COMMENT: 'column comments',
});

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

export abstract class TypeGrammar extends BaseGrammar {
  private atContainer(name: string): boolean {
    return this.word() === name && this.at(Identifier, Token.Less);
  }

  protected dataType = this.RULE('dataType', (): DataType => {
    this.refuse(UNIMPLEMENTED_TYPES);
    return this.OR<DataType>({
      IGNORE_AMBIGUITIES: true,
      DEF: [
        {
          GATE: () => this.atContainer('ARRAY') || this.atContainer('MAP') || this.atContainer('STRUCT'),
          ALT: () => this.SUBRULE(this.containerType),
        },
        { ALT: () => this.SUBRULE(this.scalarType) },
      ],
    });
  });

  private scalarType = this.RULE('scalarType', (): DataType => {
    const name = this.CONSUME(Identifier);
    const sizes: number[] = [];
    this.OPTION(() => {
      this.CONSUME(Token.Open);
      this.AT_LEAST_ONE_SEP({ SEP: Token.Comma, DEF: () => sizes.push(Number(this.CONSUME(Token.Number).image)) });
      this.CONSUME(Token.Close);
    });
    return this.ACTION(() => namedType(name.image.toUpperCase(), sizes, this.spanFrom(name)));
  });

  private containerType = this.RULE('containerType', (): DataType => {
    const name = this.CONSUME(Identifier).image.toUpperCase();
    this.CONSUME(Token.Less);
    const type = this.OR<DataType>({
      IGNORE_AMBIGUITIES: true,
      DEF: [
        { GATE: () => name === 'ARRAY', ALT: () => ({ kind: 'array', element: this.SUBRULE(this.dataType) }) },
        {
          GATE: () => name === 'MAP',
          ALT: () => {
            const key = this.SUBRULE1(this.dataType);
            this.CONSUME(Token.Comma);
            return { kind: 'map', key, value: this.SUBRULE2(this.dataType) };
          },
        },
        { ALT: () => ({ kind: 'struct', fields: this.SUBRULE(this.fields) }) },
      ],
    });
    this.CONSUME(Token.Greater);
    return type;
  });

  protected fields = this.RULE('fields', (): Field[] => {
    const fields: Field[] = [];
    this.AT_LEAST_ONE_SEP({
      SEP: Token.Comma,
      DEF: () => {
        const name = this.SUBRULE(this.identifier);
        this.OPTION(() => this.CONSUME(Token.Colon));
        fields.push({ name, type: this.SUBRULE(this.dataType) });
        this.refuse(UNIMPLEMENTED_COLUMN_CLAUSES);
      },
    });
    return fields;
  });
}
