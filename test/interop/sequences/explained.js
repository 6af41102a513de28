// The differences from Spark that tsql keeps on purpose. docs/compatibility.md lists each.

const failsWith = ({ outcome }, pattern) => pattern.test(`${outcome.error} ${outcome.message}`);

/** Spark fails these by a fault of its own. tsql would run them, after which the tables could not be compared. */
const SPARK_FAULTS = {
  'Spark cannot resolve a MERGE whose conditions use a CHAR column': ({ theirs }) =>
    failsWith(theirs, /^DELTA_MERGE_RESOLVED_ATTRIBUTE_MISSING_FROM_INPUT/),
  'Spark refuses a struct whose field could be NULL, and is not, for a NOT NULL field': ({ theirs }) =>
    failsWith(theirs, /^DATATYPE_MISMATCH.* cannot cast ".*" to ".* NOT NULL/s),
  'Spark checks a short CHAR against a padded constant, which it never equals': ({ theirs }) =>
    failsWith(theirs, /^DELTA_REPLACE_WHERE_MISMATCH.*\(p\d (?:<=>|=) '[^']* '\)/s),
  'Spark cannot overwrite a static BOOLEAN partition': ({ theirs, sql }) =>
    failsWith(theirs, /does not support overwrite by expression/) && /p\d = (?:true|false)/.test(sql),
  'Spark crashes on an overwrite that leaves out a struct with a VARCHAR': ({ theirs, sql }) =>
    failsWith(theirs, /Index \d+ out of bounds/) && sql.startsWith('INSERT OVERWRITE'),
};

const DIFFERENCES = {
  'Spark wraps the error of a row in TASK_WRITE_FAILED': ({ ours, theirs, isSameTable }) =>
    isSameTable && failsWith(theirs, /^TASK_WRITE_FAILED/) && failsWith(ours, /SQLSTATE: 22/),
  // The generator does not know which rows break a CHECK, or whether the table is append-only by now.
  'the statement has two faults, and each engine names one': ({ ours, theirs, isSameTable }) =>
    isSameTable &&
    [ours, theirs].every((side) => side.outcome.error && !failsWith(side, /^(?:INTERNAL_ERROR|NOT_IMPLEMENTED)/)) &&
    [ours, theirs].some((side) => failsWith(side, /^DELTA_(?:VIOLATE_CONSTRAINT|CANNOT_MODIFY_APPEND_ONLY)/)),
  'Spark hides a field that schema evolution adds beside a CHAR or VARCHAR': ({ earlier, ours, theirs }) => {
    const [own, spark] = [ours, theirs].map(({ table }) => JSON.stringify(table.columns));
    const hasSizedField = earlier.some((sql) => /STRUCT<.*CHAR/.test(sql));
    return hasSizedField && own !== spark && own?.replace(/,n\d+:[a-z]+/g, '') === spark?.replace(/,n\d+:[a-z]+/g, '');
  },
};

const firstThatHolds = (tests, subject) => Object.keys(tests).find((reason) => tests[reason](subject));

export const reasonToSkip = (statement) => firstThatHolds(SPARK_FAULTS, statement);
export const explanationOf = (difference) => firstThatHolds(DIFFERENCES, difference);
