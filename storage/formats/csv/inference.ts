/** The schema of CSV files as Spark infers it: names from the header, and under `inferSchema` types from every record. */

import type { Settings } from '../../../core/settings.js';
import { DATE, type DataType, type Field, isTimestamp, STRING, VOID } from '../../../core/types.js';
import { widerType } from '../../../functions/coercion.js';
import type { CsvOptions } from '../../../text/csv-options.js';
import { csvOptions } from '../../../text/csv-options.js';
import { typeDetector } from '../../../text/csv-values.js';
import type { Options } from '../../../text/options.js';
import { type Fetch, forEachItem } from '../../io/fetch.js';
import type { DataFile, MetadataContext } from '../format.js';
import { readFirstRecord, readRecords } from './records.js';
import { SEPARATORS } from './sniffing.js';

/** As in Spark, a missing name becomes `_c` and the position, and a repeated one gets its position added. */
export function csvColumnNames(first: readonly string[], { header, nullValue }: CsvOptions): string[] {
  const uses = new Map<string, number>();
  for (const name of first) uses.set(name.toLowerCase(), (uses.get(name.toLowerCase()) ?? 0) + 1);
  return first.map((name, position) => {
    if (!header || name === '' || name === nullValue) return `_c${position}`;
    return uses.get(name.toLowerCase()) === 1 ? name : `${name}${position}`;
  });
}

function* inferTypes(files: readonly DataFile[], count: number, given: Options, settings: Settings): Fetch<DataType[]> {
  const types = Array.from({ length: count }, () => VOID);
  for (const file of files) {
    const options = csvOptions(file.options ?? given);
    const detect = typeDetector(options, settings);
    // Dates and timestamps in one column widen to timestamps, unless an option fixes the pattern of either.
    const mixesDatetimes = options.dateFormat === undefined && options.timestampFormat === undefined;
    let isHeader = options.header;
    yield* forEachItem(readRecords(file.path, options, count), ({ fields }) => {
      for (let position = 0; !isHeader && position < Math.min(count, fields.length); position++) {
        const [known, text] = [types[position], fields[position]];
        if (known === STRING || text === '' || text === options.nullValue) continue;
        const found = detect(text);
        const isMix = (known === DATE && isTimestamp(found)) || (isTimestamp(known) && found === DATE);
        types[position] = isMix && !mixesDatetimes ? STRING : (widerType(known, found, 'legacy') ?? STRING);
      }
      isHeader = false;
    });
  }
  return types.map((type) => (type === VOID ? STRING : type));
}

/** Files with no record have no columns. */
export function* inferCsvFields(
  files: readonly DataFile[],
  given: Options,
  { settings, warn }: MetadataContext,
): Fetch<Field[]> {
  for (const file of files) {
    const options = csvOptions(file.options ?? given);
    const first = (yield* readFirstRecord(file.path, options))?.fields;
    if (!first) continue;
    const likely =
      first.length === 1 &&
      SEPARATORS.find((separator) => separator !== options.separator && first[0].includes(separator));
    if (likely)
      warn(
        `${file.path} was read as one column. If its fields are separated by ${JSON.stringify(likely)}, set the option sep.`,
      );
    const types = options.inferSchema ? yield* inferTypes(files, first.length, given, settings) : [];
    return csvColumnNames(first, options).map((name, position) => ({ name, type: types[position] ?? STRING }));
  }
  warn(`${files[0].path} is empty, so it has no columns.`);
  return [];
}
