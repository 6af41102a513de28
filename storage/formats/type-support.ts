/** Which types each file format and Delta can hold, and which can be a partition column. */

import { type ByKind, type DataType, kindsIn } from '../../core/types.js';

export type TypeStore = 'csv' | 'json' | 'parquet' | 'delta' | 'partition';

/** `deltaFeature` is the table feature that readers and writers of a Delta table with such a column must have. */
type Support = Readonly<{ stores: readonly TypeStore[]; deltaFeature?: string }>;

const EVERYWHERE: Support = { stores: ['csv', 'json', 'parquet', 'delta', 'partition'] };
const UNIT_INTERVAL: Support = { stores: ['csv', 'json', 'parquet', 'partition'] };
const NESTED: Support = { stores: ['json', 'parquet', 'delta'] };

const SUPPORT: ByKind<Support> = {
  // Delta keeps a VOID column in its schema, and leaves it out of the data files.
  void: { stores: ['json', 'delta'] },
  boolean: EVERYWHERE,
  tinyint: EVERYWHERE,
  smallint: EVERYWHERE,
  int: EVERYWHERE,
  bigint: EVERYWHERE,
  float: EVERYWHERE,
  double: EVERYWHERE,
  decimal: EVERYWHERE,
  string: EVERYWHERE,
  binary: EVERYWHERE,
  date: EVERYWHERE,
  timestamp: EVERYWHERE,
  timestamp_ntz: { ...EVERYWHERE, deltaFeature: 'timestampNtz' },
  year_month: UNIT_INTERVAL,
  day_time: UNIT_INTERVAL,
  interval: { stores: ['partition'] },
  array: NESTED,
  map: NESTED,
  struct: NESTED,
};

/** Whether the store can hold the type, with all the types within it. */
export function canStore(store: TypeStore, type: DataType): boolean {
  return kindsIn(type).every((kind) => SUPPORT[kind].stores.includes(store));
}

/** The table features that Delta needs for the type and the types within it. */
export function deltaFeaturesOf(type: DataType): string[] {
  return [...new Set(kindsIn(type).flatMap((kind) => SUPPORT[kind].deltaFeature ?? []))];
}

/** Every Delta table feature that stands for a type which tsql has. */
export const TYPE_FEATURES = Object.values(SUPPORT).flatMap(({ deltaFeature }) => deltaFeature ?? []);
