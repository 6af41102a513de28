/** Resolves the names in a table's PARTITIONED BY list, called its keys here, against columns. */

import { sqlError } from '../../../core/errors.js';
import { checkDistinctNames, quoteName, sameName } from '../../../core/names.js';
import { type Field, typeSql } from '../../../core/types.js';
import { canStore } from '../../../storage/formats/type-support.js';

/** The positions of the partition columns among a new table's fields. */
export function partitionPositions(fields: readonly Field[], names: readonly string[]): number[] {
  const positions = names.map((name) => {
    const position = fields.findIndex((field) => sameName(field.name, name));
    if (position < 0)
      throw sqlError('COLUMN_NOT_DEFINED_IN_TABLE', `There is no column ${quoteName(name)} to partition by.`);
    if (!canStore('partition', fields[position].type))
      throw sqlError(
        'INVALID_PARTITION_COLUMN_DATA_TYPE',
        `${quoteName(name)} is ${typeSql(fields[position].type)}, so it cannot be a partition column.`,
      );
    return position;
  });
  checkDistinctNames(positions.map((position) => fields[position]));
  if (names.length > 0 && names.length === fields.length)
    throw sqlError('ALL_PARTITION_COLUMNS_NOT_ALLOWED', 'At least one column must not be a partition column.');
  return positions;
}

/** The columns that the keys name, in the keys' order. A key that names none is skipped. */
export function findPartitionColumns<Column extends Field>(
  columns: readonly Column[],
  keys: readonly string[],
): Column[] {
  return keys.flatMap((key) => columns.filter(({ name }) => sameName(name, key)));
}

/** The keys that still name a column when a table's schema is replaced by `columns`. */
export function survivingPartitionKeys(columns: readonly Field[], keys: readonly string[]): string[] {
  return keys.filter((key) => columns.some(({ name }) => sameName(name, key)));
}

/** Whether the keys of a partition's nested folders, outermost first, begin with these columns. */
export function startsWithPartitionColumns(keys: readonly string[], columns: readonly Field[]): boolean {
  return columns.every(({ name }, index) => sameName(name, keys[index]));
}
