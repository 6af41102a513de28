import { flatColumn } from '../../../columnar/vector.js';
import { VectorBuilder } from '../../../columnar/vector-builder.js';
import { sqlError } from '../../../core/errors.js';
import { quoteName } from '../../../core/names.js';
import type { Value } from '../../../core/values.js';
import type { JsonOptions } from '../../../text/json/options.js';
import { jsonConverter, malformedRecordKeeper } from '../../../text/json/values.js';
import { Request } from '../../io/fetch.js';
import type { ReadContext, Scan, ScanBatch, SplitReader } from '../format.js';
import { decodedBatch } from '../format.js';
import type { TextSplit } from '../text/blocks.js';
import { excerpt, RecordFailure } from '../text/blocks.js';
import type { JsonRecord } from './records.js';
import { objectsIn, readJsonRecords } from './records.js';

/** Keeps a batch of long records small. */
const MAX_BATCH_CHARACTERS = 1 << 22;

/** Reads splits into batches. A record that does not fit the schema is handled as the `mode` option says, and reported. */
export function createJsonReader(
  { table, columns }: Scan,
  options: JsonOptions,
  { settings, allocator, report }: ReadContext,
): SplitReader<TextSplit> {
  const { mode, corruptColumn } = options;
  const fields = columns.map((position) => table.fields[position]);
  // Spark gives an object that is read as a string its exact source text, unless the option encoding is set.
  const keepsSourceText = settings.exactJsonStrings && options.encoding === undefined;
  const convert = jsonConverter({ kind: 'struct', fields }, { ...options, keepsSourceText }, settings);
  const keep = malformedRecordKeeper(fields, corruptColumn);
  const builders = fields.map((field) => new VectorBuilder(field.type));

  function rowsOf({ text, offset, json, warning }: JsonRecord, path: string): readonly Value[][] {
    const tell = (kind: string): void => report({ kind, count: 1, path, offset, sample: excerpt(text) });
    const objects = objectsIn(json);
    let fault = objects ? '' : 'A record is not a JSON object';
    const onMismatch = (field?: string): void => {
      fault ||= `A JSON value does not have the type of ${quoteName(field ?? '')}`;
    };
    const rows = objects?.map((object) => convert(object, onMismatch) as Value[]) ?? [[]];
    if (fault === '') {
      if (warning) tell(warning);
      return rows;
    }
    const hint = objects || options.multiLine ? '' : ' If a record spans several lines, set the option multiLine.';
    if (mode === 'FAILFAST')
      throw new RecordFailure(offset, (line) =>
        sqlError(
          'MALFORMED_RECORD_IN_PARSING.WITHOUT_SUGGESTION',
          `${fault}, in ${path}, line ${line}: ${excerpt(text)}.${hint}`,
        ),
      );
    tell(`${fault}, so ${mode === 'PERMISSIVE' ? 'it was read as NULL' : 'the row was dropped'}.${hint}`);
    return mode === 'PERMISSIVE' ? rows.map((row) => keep(text, row)) : [];
  }

  return {
    *read(split) {
      let [rowCount, characters] = [0, 0];
      const batch = (): ScanBatch =>
        decodedBatch({ rowCount, columns: builders.map((builder) => flatColumn(builder.view())) });
      for (const record of readJsonRecords(split, options, allocator)) {
        if (record instanceof Request) {
          yield record;
          continue;
        }
        const rows = rowsOf(record, split.path);
        for (const row of rows) {
          characters += record.text.length / rows.length;
          if (rowCount === 0) for (const builder of builders) builder.clear();
          for (let index = 0; index < builders.length; index++) builders[index].appendValue(row[index]);
          if (++rowCount < settings.batchRows && characters < MAX_BATCH_CHARACTERS) continue;
          yield batch();
          rowCount = characters = 0;
        }
      }
      if (rowCount > 0) yield batch();
    },
  };
}
