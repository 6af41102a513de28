import {
  BIGINT,
  BINARY,
  BOOLEAN,
  type ByKind,
  DATE,
  type DataType,
  DOUBLE,
  FLOAT,
  INT,
  SMALLINT,
  STRING,
  TIMESTAMP,
  TIMESTAMP_NTZ,
  TINYINT,
  VOID,
} from '../core/types.js';

/** The grammar reads these by a rule of their own, since their names have parameters or further words. */
const BY_RULE = {};

const NAMES: ByKind<Readonly<Record<string, DataType>>> = {
  void: { VOID },
  boolean: { BOOLEAN },
  tinyint: { TINYINT, BYTE: TINYINT },
  smallint: { SMALLINT, SHORT: SMALLINT },
  int: { INT, INTEGER: INT },
  bigint: { BIGINT, LONG: BIGINT },
  float: { FLOAT, REAL: FLOAT },
  double: { DOUBLE },
  decimal: BY_RULE,
  string: { STRING },
  binary: { BINARY },
  date: { DATE },
  timestamp: { TIMESTAMP_LTZ: TIMESTAMP },
  timestamp_ntz: { TIMESTAMP_NTZ },
  year_month: BY_RULE,
  day_time: BY_RULE,
  interval: BY_RULE,
  array: BY_RULE,
  map: BY_RULE,
  struct: BY_RULE,
};

/** The types that one word names, by that word in upper case. */
export const SIMPLE_TYPES: ReadonlyMap<string, DataType> = new Map(
  Object.values(NAMES).flatMap((names) => Object.entries(names)),
);
