// Everything that Spark lets a user set has one class here, and nothing here is a name that Spark lacks.
import { expect, test } from 'vitest';
import { HARMLESS_SETTINGS } from '../../core/harmless-settings.ts';
import { obeyedKeys } from '../../core/settings.ts';
import { refusalsOf, UNFOLLOWED_SETTINGS } from '../../core/unfollowed-settings.ts';
import { RESERVED_PROPERTIES } from '../../session/commands/table-properties.ts';
import { classesOfSetting } from '../../session/unknown-settings.ts';
import { DELTA_OPTIONS } from '../../storage/delta/options.ts';
import { HARMLESS_PROPERTIES, OBEYED_PROPERTIES, REFUSED_PROPERTIES } from '../../storage/delta/properties.ts';
import { PARQUET_OPTIONS } from '../../storage/formats/parquet/options.ts';
import { CSV_OPTIONS } from '../../text/csv-options.ts';
import { JSON_OPTIONS } from '../../text/json/options.ts';
import { FILE_OPTIONS, optionNames } from '../../text/option-classes.ts';
import { readSparkNames } from '../support/spark-names.js';

const spark = readSparkNames();

test("each of Spark's settings has one class", () =>
  expect(Object.keys(spark.settings).filter((key) => classesOfSetting(key).length !== 1)).toEqual([]));

test("each setting that has a class is Spark's, or is named as tsql's own", () => {
  const keys = [
    ...obeyedKeys(),
    ...UNFOLLOWED_SETTINGS.flatMap(([prefix, settings]) => Object.keys(settings).map((name) => prefix + name)),
    ...Object.entries(HARMLESS_SETTINGS).flatMap(([prefix, names]) => names.match(/\S+/g).map((name) => prefix + name)),
  ];
  expect(keys.filter((key) => !key.startsWith('tsql.') && !(key in spark.settings))).toEqual([]);
});

test("no setting refuses anything at Spark's default", () =>
  expect(
    Object.entries(spark.settings).flatMap(([key, value]) => (value === null ? [] : refusalsOf(key, value))),
  ).toEqual([]));

/** Delta hands these on to the reader and the writer of Parquet. */
const PASSED_ON = 'ignoreMissingFiles ignoreCorruptFiles datetimeRebaseMode int96RebaseMode parquet.compression';

test.each([
  ['files', FILE_OPTIONS, 'singleFile'],
  ['csv', CSV_OPTIONS, 'skipRows skipEmptyRows'],
  ['json', JSON_OPTIONS, 'codec extension'],
  ['parquet', PARQUET_OPTIONS, ''],
  ['delta', DELTA_OPTIONS, PASSED_ON],
])("the options of %s that have a class are Spark's, and a few more", (source, classes, more) => {
  const spelt = (names) => [...new Set(names.map((name) => name.toLowerCase()))].sort();
  expect(spelt(optionNames(classes))).toEqual(spelt([...spark.options[source], ...(more.match(/\S+/g) ?? [])]));
});

test('each table property has one class', () => {
  const names = [OBEYED_PROPERTIES, HARMLESS_PROPERTIES, REFUSED_PROPERTIES].flatMap(Object.keys);
  expect(names.map((name) => `delta.${name}`).sort()).toEqual(Object.keys(spark.deltaProperties));
  expect([...RESERVED_PROPERTIES, 'comment'].sort()).toEqual(spark.reservedProperties);
});
