import type { OptionClasses } from '../../../text/option-classes.js';

export const PARQUET_OPTIONS: OptionClasses = {
  read: 'mergeSchema datetimeRebaseMode int96RebaseMode',
  write: 'compression parquet.compression',
  refused: { write: { 'parquet.encryption.column.keys': null, 'parquet.encryption.footer.key': null } },
};
