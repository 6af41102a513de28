// Made by `npm run reference` from the declarations in functions/.
import type { Argument, ArgumentOrArray, ColumnLambda } from './calls.js';
import type { Column } from './column.js';

/** The built-in SQL functions. One that takes any number of arguments also takes them in an array. */
export interface SqlFunctions {
  /** A number or interval without its sign. */
  abs(expr: Argument): Column;
  /** The inverse cosine. */
  acos(expr: Argument): Column;
  /** The inverse hyperbolic cosine. */
  acosh(expr: Argument): Column;
  /** The date `months` months after `start`: the same day of the month, or the last day if that month is shorter. */
  add_months(start: Argument, months: Argument): Column;
  /** Decrypts `input` with `key`. `mode`, `padding` and `aad` must be those given to `aes_encrypt`. */
  aes_decrypt(input: Argument, key: Argument, mode?: Argument, padding?: Argument, aad?: Argument): Column;
  /** Encrypts `input` with `key`. `mode` is GCM by default, or CBC or ECB. `iv` is the initialization vector, random by default, and `aad` is additional authenticated data for GCM. */
  aes_encrypt(input: Argument, key: Argument, mode?: Argument, padding?: Argument, iv?: Argument, aad?: Argument): Column;
  /** Folds the elements into `initialValue` with the lambda `merge`, and passes the result through the lambda `finish`. */
  aggregate(array: Argument, initialValue: Argument, merge: ColumnLambda, finish?: ColumnLambda): Column;
  /** False if any term is false, else NULL if any is NULL, else true. */
  and(left?: ArgumentOrArray, right?: ArgumentOrArray, ...more: ArgumentOrArray[]): Column;
  /** Whether any value is true. */
  any(expr: Argument): Column;
  /** Some row's value. With IGNORE NULLS, or if `ignoreNulls` is true, NULLs are skipped. */
  any_value(expr: Argument, ignoreNulls?: Argument): Column;
  /** An estimate of the number of distinct values. `relativeSD` is its relative standard deviation, by default 0.05. */
  approx_count_distinct(expr: Argument, relativeSD?: Argument): Column;
  /** The first value at or beyond `percentage` of the way through the sorted values. `percentage` is from 0 to 1, or an array of such numbers. The result is exact in tsql, whatever the `accuracy`. */
  approx_percentile(expr: Argument, percentage: Argument, accuracy?: Argument): Column;
  /** An array of `elements`. */
  array(...elements: ArgumentOrArray[]): Column;
  /** An array of the values that are not NULL, in the order of the rows. */
  array_agg(expr: Argument): Column;
  /** `array` with `value` added at its end. */
  array_append(array: Argument, value: Argument): Column;
  /** `array` without NULLs. */
  array_compact(array: Argument): Column;
  /** Whether `array` has `value`. NULL if it has not, but has a NULL. */
  array_contains(array: Argument, value: Argument): Column;
  /** `array` without duplicates. */
  array_distinct(array: Argument): Column;
  /** The distinct elements of `left` that are not in `right`. */
  array_except(left: Argument, right: Argument): Column;
  /** `array` with `value` inserted at `pos`, counted from 1 or back from -1. NULLs fill any gap. */
  array_insert(array: Argument, pos: Argument, value: Argument): Column;
  /** The distinct elements that are in both arrays. */
  array_intersect(left: Argument, right: Argument): Column;
  /** The elements as text, joined by `delimiter`. NULLs are left out, unless `nullReplacement` is given. */
  array_join(array: Argument, delimiter: Argument, nullReplacement?: Argument): Column;
  /** The highest element that is not NULL. */
  array_max(array: Argument): Column;
  /** The lowest element that is not NULL. */
  array_min(array: Argument): Column;
  /** The position of the first `value` in `array`, from 1, or 0 if there is none. */
  array_position(array: Argument, value: Argument): Column;
  /** `array` with `value` added at its start. */
  array_prepend(array: Argument, value: Argument): Column;
  /** `array` without the elements that equal `value`. */
  array_remove(array: Argument, value: Argument): Column;
  /** An array that holds `element` `count` times. */
  array_repeat(element: Argument, count: Argument): Column;
  /** The number of elements. */
  array_size(array: Argument): Column;
  /** `array` in ascending order with NULLs last, or in the order of the lambda `comparator`, which gives -1, 0 or 1 for two elements. */
  array_sort(array: Argument, comparator?: ColumnLambda): Column;
  /** The distinct elements of two arrays. */
  array_union(left: Argument, right: Argument): Column;
  /** Whether two arrays share an element. NULL if they share none, neither is empty and either has a NULL. */
  arrays_overlap(left: Argument, right: Argument): Column;
  /** An array of structs, each with the elements of one position. The fields are named after the arrays' columns, or numbered. */
  arrays_zip(...arrays: ArgumentOrArray[]): Column;
  /** The code point of the first character, or 0 for an empty string. */
  ascii(str: Argument): Column;
  /** The inverse sine. */
  asin(expr: Argument): Column;
  /** The inverse hyperbolic sine. */
  asinh(expr: Argument): Column;
  /** NULL if `condition` is true. Otherwise it fails, with `message` if that is given. */
  assert_true(condition: Argument, message?: Argument): Column;
  /** The inverse tangent. */
  atan(expr: Argument): Column;
  /** The angle of the point (`x`, `y`) from the positive x-axis, in radians. */
  atan2(y: Argument, x: Argument): Column;
  /** The inverse hyperbolic tangent. */
  atanh(expr: Argument): Column;
  /** The mean of the values that are not NULL, or NULL if there are none. */
  avg(expr: Argument): Column;
  /** Bytes as Base64, in lines of 76 characters. */
  base64(bin: Argument): Column;
  /** Whether `expr` lies from `lower` to `upper`, both included. */
  between(expr: Argument, lower: Argument, upper: Argument): Column;
  /** The same as a cast to BIGINT. */
  bigint(expr: Argument): Column;
  /** A BIGINT in binary. */
  bin(expr: Argument): Column;
  /** The same as a cast to BINARY. */
  binary(expr: Argument): Column;
  /** The bitwise AND of the integers that are not NULL. */
  bit_and(expr: Argument): Column;
  /** How many bits are set in an integer, taken as a BIGINT. */
  bit_count(expr: Argument): Column;
  /** The bit of an integer at `pos`, counted from 0 at the right. */
  bit_get(expr: Argument, pos: Argument): Column;
  /** The number of bits. */
  bit_length(str: Argument): Column;
  /** The bitwise OR of the integers that are not NULL. */
  bit_or(expr: Argument): Column;
  /** The bitwise XOR of the integers that are not NULL. */
  bit_xor(expr: Argument): Column;
  /** The bitwise AND of bitmaps. */
  bitmap_and_agg(bitmap: Argument): Column;
  /** Which bit of its bitmap stands for a number. */
  bitmap_bit_position(expr: Argument): Column;
  /** Which bitmap holds a number, for `bitmap_construct_agg`. */
  bitmap_bucket_number(expr: Argument): Column;
  /** A bitmap with each `bitPosition` set, as `bitmap_bit_position` gives them. */
  bitmap_construct_agg(bitPosition: Argument): Column;
  /** How many bits are set in `bitmap`, a BINARY. */
  bitmap_count(bitmap: Argument): Column;
  /** The bitwise OR of bitmaps. */
  bitmap_or_agg(bitmap: Argument): Column;
  /** Whether all the values that are not NULL are true. */
  bool_and(expr: Argument): Column;
  /** Whether any value is true. */
  bool_or(expr: Argument): Column;
  /** The same as a cast to BOOLEAN. */
  boolean(expr: Argument): Column;
  /** As `round`, but halves round to the even neighbour. */
  bround(expr: Argument, scale?: Argument): Column;
  /** `str` without spaces, or without the characters of `trimStr`, at either end. */
  btrim(str: Argument, trimStr?: Argument): Column;
  /** The number of elements of an array or entries of a map. For NULL: NULL, or -1 without ANSI mode. */
  cardinality(collection: Argument): Column;
  /** The cube root. */
  cbrt(expr: Argument): Column;
  /** The nearest number that is not below `expr`, with `scale` decimal places, by default none. */
  ceil(expr: Argument, scale?: Argument): Column;
  /** The nearest number that is not below `expr`, with `scale` decimal places, by default none. */
  ceiling(expr: Argument, scale?: Argument): Column;
  /** The character whose code point is `n` modulo 256. */
  char(n: Argument): Column;
  /** The number of characters, or of bytes in a BINARY. */
  char_length(str: Argument): Column;
  /** The number of characters, or of bytes in a BINARY. */
  character_length(str: Argument): Column;
  /** The character whose code point is `n` modulo 256. */
  chr(n: Argument): Column;
  /** The first argument that is not NULL. Later ones are not evaluated. */
  coalesce(expr?: ArgumentOrArray, ...exprs: ArgumentOrArray[]): Column;
  /** An array of the values that are not NULL, in the order of the rows. */
  collect_list(expr: Argument): Column;
  /** An array of the distinct values that are not NULL. tsql sorts them, where Spark gives them in no particular order. */
  collect_set(expr: Argument): Column;
  /** Strings, bytes or arrays joined end to end, as `||` does. NULL if any is NULL. */
  concat(...exprs: ArgumentOrArray[]): Column;
  /** `strs`, and the elements of those that are arrays, joined by `sep`. NULLs are left out. */
  concat_ws(sep?: ArgumentOrArray, ...strs: ArgumentOrArray[]): Column;
  /** Whether `str` contains `substr`. They are strings, or both BINARY. */
  contains(str: Argument, substr: Argument): Column;
  /** `num`, a number of up to 64 bits, converted from `fromBase` to `toBase`. It is unsigned unless `toBase` is negative. */
  conv(num: Argument, fromBase: Argument, toBase: Argument): Column;
  /** `convert_timezone(targetTz, timestamp)`, `convert_timezone(sourceTz, targetTz, timestamp)`: A TIMESTAMP_NTZ converted from the time zone `sourceTz`, by default the session's, to `targetTz`. */
  convert_timezone(sourceTzOrTargetTz: Argument, targetTzOrTimestamp: Argument, timestamp?: Argument): Column;
  /** Pearson's correlation. */
  corr(x: Argument, y: Argument): Column;
  /** The cosine. */
  cos(expr: Argument): Column;
  /** The hyperbolic cosine. */
  cosh(expr: Argument): Column;
  /** The cotangent. */
  cot(expr: Argument): Column;
  /** The number of rows in which no argument is NULL. `count(*)` counts every row. */
  count(expr?: ArgumentOrArray, ...exprs: ArgumentOrArray[]): Column;
  /** The number of rows for which `condition` is true. */
  count_if(condition: Argument): Column;
  /** The population covariance. */
  covar_pop(x: Argument, y: Argument): Column;
  /** The sample covariance. */
  covar_samp(x: Argument, y: Argument): Column;
  /** The CRC-32 checksum. */
  crc32(expr: Argument): Column;
  /** The cosecant. */
  csc(expr: Argument): Column;
  /** The share of the partition that comes before the row or ties with it. */
  cume_dist(): Column;
  /** The date on which the query began. */
  curdate(): Column;
  /** The current catalog. */
  current_catalog(): Column;
  /** The current database. */
  current_database(): Column;
  /** The date on which the query began. */
  current_date(): Column;
  /** The current database. */
  current_schema(): Column;
  /** When the query began. */
  current_timestamp(): Column;
  /** The session's time zone. */
  current_timezone(): Column;
  /** The name of the process's user. */
  current_user(): Column;
  /** The same as a cast to DATE. */
  date(expr: Argument): Column;
  /** The date `days` days after `start`. */
  date_add(start: Argument, days: Argument): Column;
  /** The number of days from the date `start` to the date `end`. */
  date_diff(end: Argument, start: Argument): Column;
  /** A timestamp or date as text, by `format`, a Java date pattern. */
  date_format(timestamp: Argument, format: Argument): Column;
  /** The date `days` days after 1970-01-01. */
  date_from_unix_date(days: Argument): Column;
  /** The `field`, such as YEAR or HOUR, of `source`, which is a date, timestamp or interval. */
  date_part(field: Argument, source: Argument): Column;
  /** The date `days` days before `start`. */
  date_sub(start: Argument, days: Argument): Column;
  /** The start of the `unit` that holds `timestamp`, from YEAR down to MICROSECOND. NULL for an unknown unit. */
  date_trunc(unit: Argument, timestamp: Argument): Column;
  /** The date `days` days after `start`. */
  dateadd(start: Argument, days: Argument): Column;
  /** The number of days from the date `start` to the date `end`. */
  datediff(end: Argument, start: Argument): Column;
  /** The `field`, such as YEAR or HOUR, of `source`, which is a date, timestamp or interval. */
  datepart(field: Argument, source: Argument): Column;
  /** The day of the month. */
  day(date: Argument): Column;
  /** The short name of the day of the week. */
  dayname(date: Argument): Column;
  /** The day of the month. */
  dayofmonth(date: Argument): Column;
  /** The day of the week, from 1 for Sunday to 7. */
  dayofweek(date: Argument): Column;
  /** The day of the year, from 1. */
  dayofyear(date: Argument): Column;
  /** The same as a cast to DECIMAL(10,0). */
  decimal(expr: Argument): Column;
  /** `decode(bin, charset)`, `decode(expr, search, result, ...more)`: With two arguments, the bytes `bin` read as text in `charset`. Otherwise, the `result` after the first `search` that equals `expr`. `more` holds further such pairs, and may end with a default. */
  decode(exprOrBin?: ArgumentOrArray, searchOrCharset?: ArgumentOrArray, result?: ArgumentOrArray, ...more: ArgumentOrArray[]): Column;
  /** Radians as degrees. */
  degrees(expr: Argument): Column;
  /** The rank, without gaps after ties. */
  dense_rank(...keys: ArgumentOrArray[]): Column;
  /** The whole part of a quotient of integers, decimals or intervals, as a BIGINT. */
  div(dividend: Argument, divisor: Argument): Column;
  /** The same as a cast to DOUBLE. */
  double(expr: Argument): Column;
  /** The number e. */
  e(): Column;
  /** An element of an array, counted from 1 or back from -1, or the value of a key in a map. */
  element_at(collection: Argument, indexOrKey: Argument): Column;
  /** Input number `n`, counted from 1. */
  elt(n?: ArgumentOrArray, input?: ArgumentOrArray, ...inputs: ArgumentOrArray[]): Column;
  /** The bytes of `str` in the character set `charset`. */
  encode(str: Argument, charset: Argument): Column;
  /** Whether `str` ends with `suffix`. They are strings, or both BINARY. */
  endswith(str: Argument, suffix: Argument): Column;
  /** Whether two values are equal or both NULL, as with `<=>`. */
  equal_null(left: Argument, right: Argument): Column;
  /** Whether all the values that are not NULL are true. */
  every(expr: Argument): Column;
  /** Whether the lambda `predicate` is true for any element. NULL if it is never true, but is NULL for some element. */
  exists(array: Argument, predicate: ColumnLambda): Column;
  /** e to the power of `expr`. */
  exp(expr: Argument): Column;
  /** A row for each element of an array or entry of a map. */
  explode(collection: Argument): Column;
  /** A row for each element of an array or entry of a map. One row of NULLs if there are none. */
  explode_outer(collection: Argument): Column;
  /** e to the power of `expr`, less 1. */
  expm1(expr: Argument): Column;
  /** The `field`, such as YEAR or HOUR, of `source`, which is a date, timestamp or interval. */
  extract(field: Argument, source: Argument): Column;
  /** The factorial of 0 to 20, and NULL for other numbers. */
  factorial(n: Argument): Column;
  /** The elements for which the lambda `predicate` is true. If it has a second parameter, that gets the index, from 0. */
  filter(array: Argument, predicate: ColumnLambda): Column;
  /** The position of `str` among the comma-separated items of `list`, from 1, or 0 if it is not one of them. */
  find_in_set(str: Argument, list: Argument): Column;
  /** The first row's value. With IGNORE NULLS, or if `ignoreNulls` is true, NULLs are skipped. */
  first(expr: Argument, ignoreNulls?: Argument): Column;
  /** The first row's value. With IGNORE NULLS, or if `ignoreNulls` is true, NULLs are skipped. */
  first_value(expr: Argument, ignoreNulls?: Argument): Column;
  /** The elements of an array of arrays, in one array. NULL if any of the inner arrays is NULL. */
  flatten(arrayOfArrays: Argument): Column;
  /** The same as a cast to FLOAT. */
  float(expr: Argument): Column;
  /** The nearest number that is not above `expr`, with `scale` decimal places, by default none. */
  floor(expr: Argument, scale?: Argument): Column;
  /** Whether the lambda `predicate` is true for every element. NULL if it is never false, but is NULL for some element. */
  forall(array: Argument, predicate: ColumnLambda): Column;
  /** `number` as text with commas. `format` is the number of decimal places, or a pattern of Java's DecimalFormat such as '#,##0.00;(#,##0.00)'. Halves round to the even neighbour. */
  format_number(number: Argument, format: Argument): Column;
  /** `args` as text, by `format`, a printf-style pattern of Java's Formatter. */
  format_string(format?: ArgumentOrArray, ...args: ArgumentOrArray[]): Column;
  /** A line of CSV read as a struct of the type `schema`. `options` is a map of the CSV reader's options. */
  from_csv(csv: Argument, schema: Argument, options?: Argument): Column;
  /** JSON text read as a struct, array or map of the type `schema`. `options` is a map of the JSON reader's options. */
  from_json(json: Argument, schema: Argument, options?: Argument): Column;
  /** The time `seconds` after the start of 1970 as text, by `format`, a Java date pattern. */
  from_unixtime(seconds: Argument, format?: Argument): Column;
  /** Takes the time of `timestamp` as UTC, and gives the time in `timezone`. */
  from_utc_timestamp(timestamp: Argument, timezone: Argument): Column;
  /** The element at `index`, counted from 0, or NULL if there is none. */
  get(array: Argument, index: Argument): Column;
  /** What `path`, such as `$.a[0].b`, finds in the text `json`, as text. */
  get_json_object(json: Argument, path: Argument): Column;
  /** The bit of an integer at `pos`, counted from 0 at the right. */
  getbit(expr: Argument, pos: Argument): Column;
  /** The greatest of the arguments that are not NULL. */
  greatest(first?: ArgumentOrArray, second?: ArgumentOrArray, ...more: ArgumentOrArray[]): Column;
  /** 1 if `key` is left out of the grouping set that the row belongs to, and otherwise 0. */
  grouping(key: Argument): Column;
  /** A number with a bit set for each key that is left out of the row's grouping set. The last key has the lowest bit. */
  grouping_id(...keys: ArgumentOrArray[]): Column;
  /** Spark's 32-bit Murmur3 hash of the arguments. */
  hash(expr?: ArgumentOrArray, ...exprs: ArgumentOrArray[]): Column;
  /** A BIGINT, some bytes or a string in hexadecimal. */
  hex(expr: Argument): Column;
  /** An approximate histogram of `numBins` bins, each a struct of its centre, x, and its count, y. */
  histogram_numeric(expr: Argument, numBins: Argument): Column;
  /** The hour of a timestamp, in the session's time zone. */
  hour(timestamp: Argument): Column;
  /** The length of the hypotenuse of a right triangle whose other sides are `x` and `y`. */
  hypot(x: Argument, y: Argument): Column;
  /** `ifTrue` if `condition` is true, and otherwise `ifFalse`. */
  if(condition: Argument, ifTrue: Argument, ifFalse: Argument): Column;
  /** `expr`, or `fallback` if that is NULL. */
  ifnull(expr: Argument, fallback: Argument): Column;
  /** As `like`, but ignoring case. */
  ilike(str: Argument, pattern: Argument, escapeChar?: Argument): Column;
  /** Whether `expr` equals any of the items. NULL if it equals none and a NULL is among the arguments. */
  in(expr?: ArgumentOrArray, item?: ArgumentOrArray, ...items: ArgumentOrArray[]): Column;
  /** `str` in lower case, with a capital at its start and after each space. */
  initcap(str: Argument): Column;
  /** A row for each struct of an array, with a column for each field. */
  inline(input: Argument): Column;
  /** A row for each struct of an array, with a column for each field. One row of NULLs if there are none. */
  inline_outer(input: Argument): Column;
  /** The position of the first `substr` in `str`, from 1, or 0 if there is none. */
  instr(str: Argument, substr: Argument): Column;
  /** The same as a cast to INT. */
  int(expr: Argument): Column;
  /** Whether some bytes are valid UTF-8. */
  is_valid_utf8(str: Argument): Column;
  /** Whether a number is NaN. False for NULL. */
  isnan(expr: Argument): Column;
  /** The same as `expr IS NOT NULL`. */
  isnotnull(expr: Argument): Column;
  /** The same as `expr IS NULL`. */
  isnull(expr: Argument): Column;
  /** The length of the outermost JSON array, or NULL if the text is not one. */
  json_array_length(json: Argument): Column;
  /** The keys of the outermost JSON object, or NULL if the text is not one. */
  json_object_keys(json: Argument): Column;
  /** One row with a column for each `field` of the object in `json`, as text. */
  json_tuple(json?: ArgumentOrArray, field?: ArgumentOrArray, ...fields: ArgumentOrArray[]): Column;
  /** The excess kurtosis. */
  kurtosis(expr: Argument): Column;
  /** The value of `expr` in the row that is `offset` rows earlier in the partition, by default one. Where there is no such row: `defaultValue`, or NULL. */
  lag(expr: Argument, offset?: Argument, defaultValue?: Argument): Column;
  /** The last row's value. With IGNORE NULLS, or if `ignoreNulls` is true, NULLs are skipped. */
  last(expr: Argument, ignoreNulls?: Argument): Column;
  /** The last day of the month of `date`. */
  last_day(date: Argument): Column;
  /** The last row's value. With IGNORE NULLS, or if `ignoreNulls` is true, NULLs are skipped. */
  last_value(expr: Argument, ignoreNulls?: Argument): Column;
  /** `str` in lower case. */
  lcase(str: Argument): Column;
  /** The value of `expr` in the row that is `offset` rows later in the partition, by default one. Where there is no such row: `defaultValue`, or NULL. */
  lead(expr: Argument, offset?: Argument, defaultValue?: Argument): Column;
  /** The least of the arguments that are not NULL. */
  least(first?: ArgumentOrArray, second?: ArgumentOrArray, ...more: ArgumentOrArray[]): Column;
  /** The first `len` characters of `str`. */
  left(str: Argument, len: Argument): Column;
  /** The number of characters, or of bytes in a BINARY. */
  len(str: Argument): Column;
  /** The number of characters, or of bytes in a BINARY. */
  length(str: Argument): Column;
  /** How many characters must be added, removed or changed to make one string the other, or -1 if that is above `threshold`. */
  levenshtein(left: Argument, right: Argument, threshold?: Argument): Column;
  /** Whether `str` matches `pattern`, in which % is any run of characters and _ is any one. `escapeChar` is a backslash by default. */
  like(str: Argument, pattern: Argument, escapeChar?: Argument): Column;
  /** The strings or bytes that are not NULL, joined by `delimiter`, which is empty by default. WITHIN GROUP (ORDER BY …) sets their order. */
  listagg(expr: Argument, delimiter?: Argument): Column;
  /** The natural logarithm, or NULL for 0 and below. */
  ln(expr: Argument): Column;
  /** The time on the wall clock when the query began. */
  localtimestamp(): Column;
  /** The position of the first `substr` in `str`, from `pos` on. Positions count from 1, and 0 means that there is none. */
  locate(substr: Argument, str: Argument, pos?: Argument): Column;
  /** `log(expr)`, `log(base, expr)`: The logarithm of `expr` to `base`, or without one the natural logarithm. */
  log(baseOrExpr: Argument, expr?: Argument): Column;
  /** The logarithm to base 10. */
  log10(expr: Argument): Column;
  /** The natural logarithm of 1 + `expr`. */
  log1p(expr: Argument): Column;
  /** The logarithm to base 2. */
  log2(expr: Argument): Column;
  /** `str` in lower case. */
  lower(str: Argument): Column;
  /** `str` cut to `len` characters, or filled to that length on the left with `pad`, by default spaces. */
  lpad(str: Argument, len: Argument, pad?: Argument): Column;
  /** `ltrim(str)`, `ltrim(trimStr, str)`: `str` without spaces, or without the characters of `trimStr`, at its start. SQL also spells it `TRIM(LEADING trimStr FROM str)`. */
  ltrim(trimStrOrStr: Argument, str?: Argument): Column;
  /** Whether a string of digits has the right Luhn check digit. */
  luhn_check(str: Argument): Column;
  /** The date of a year, month and day. */
  make_date(year: Argument, month: Argument, day: Argument): Column;
  /** An INTERVAL DAY TO SECOND. The parts that are left out are 0. */
  make_dt_interval(days?: Argument, hours?: Argument, mins?: Argument, secs?: Argument): Column;
  /** A calendar interval. The parts that are left out are 0. */
  make_interval(years?: Argument, months?: Argument, weeks?: Argument, days?: Argument, hours?: Argument, mins?: Argument, secs?: Argument): Column;
  /** `make_timestamp(date[, time[, timezone]])`, `make_timestamp(year, month, day, hour, min, sec[, timezone])`: A TIMESTAMP made from its fields, in `timezone` or else the session's. A `time` has the type TIME, which tsql lacks. */
  make_timestamp(yearOrDate: Argument, monthOrTime?: Argument, dayOrTimezone?: Argument, hour?: Argument, min?: Argument, sec?: Argument, timezone?: Argument): Column;
  /** `make_timestamp_ltz(date, time[, timezone])`, `make_timestamp_ltz(year, month, day, hour, min, sec[, timezone])`: A TIMESTAMP made from its fields, in `timezone` or else the session's. A `time` has the type TIME, which tsql lacks. */
  make_timestamp_ltz(yearOrDate: Argument, monthOrTime: Argument, dayOrTimezone?: Argument, hour?: Argument, min?: Argument, sec?: Argument, timezone?: Argument): Column;
  /** `make_timestamp_ntz(date, time)`, `make_timestamp_ntz(year, month, day, hour, min, sec)`: A TIMESTAMP_NTZ made from its fields. A `time` has the type TIME, which tsql lacks. */
  make_timestamp_ntz(yearOrDate: Argument, monthOrTime: Argument, day?: Argument, hour?: Argument, min?: Argument, sec?: Argument): Column;
  /** Bytes as text, with U+FFFD for what is not valid UTF-8. */
  make_valid_utf8(str: Argument): Column;
  /** An INTERVAL YEAR TO MONTH. The parts that are left out are 0. */
  make_ym_interval(years?: Argument, months?: Argument): Column;
  /** A map of alternating keys and values. */
  map(...keysAndValues: ArgumentOrArray[]): Column;
  /** The entries of all the `maps`. A key may be in only one, unless `spark.sql.mapKeyDedupPolicy` is LAST_WIN. */
  map_concat(...maps: ArgumentOrArray[]): Column;
  /** Whether `map` has `key`. */
  map_contains_key(map: Argument, key: Argument): Column;
  /** An array of structs of a key and a value. */
  map_entries(map: Argument): Column;
  /** The entries for whose key and value the lambda `predicate` is true. */
  map_filter(map: Argument, predicate: ColumnLambda): Column;
  /** A map from an array of keys and an array of values. */
  map_from_arrays(keys: Argument, values: Argument): Column;
  /** A map from an array of structs of a key and a value. */
  map_from_entries(entries: Argument): Column;
  /** An array of the keys. */
  map_keys(map: Argument): Column;
  /** An array of the values. */
  map_values(map: Argument): Column;
  /** A map with the keys of two maps, and the result of the lambda `func` for each key and its two values. */
  map_zip_with(left: Argument, right: Argument, func: ColumnLambda): Column;
  /** `str` with its capitals, small letters, digits and other characters each replaced by one character: by default X, x, n and NULL. NULL keeps that kind of character. */
  mask(str: Argument, upperChar?: Argument, lowerChar?: Argument, digitChar?: Argument, otherChar?: Argument): Column;
  /** The highest value that is not NULL, or NULL if there is none. */
  max(expr: Argument): Column;
  /** The `expr` of the row with the highest `ordering`. */
  max_by(expr: Argument, ordering: Argument): Column;
  /** The MD5 digest, in hexadecimal. */
  md5(expr: Argument): Column;
  /** The mean of the values that are not NULL, or NULL if there are none. */
  mean(expr: Argument): Column;
  /** The middle value, or the mean of the middle two. */
  median(expr: Argument): Column;
  /** The lowest value that is not NULL, or NULL if there is none. */
  min(expr: Argument): Column;
  /** The `expr` of the row with the lowest `ordering`. */
  min_by(expr: Argument, ordering: Argument): Column;
  /** The minute of a timestamp, in the session's time zone. */
  minute(timestamp: Argument): Column;
  /** The remainder of a division, with the sign of `dividend`. */
  mod(dividend: Argument, divisor: Argument): Column;
  /** The commonest value that is not NULL. A tie gives any of the tied values, or the lowest if `deterministic` is true. In `mode() WITHIN GROUP (ORDER BY expr)` it gives the first in that order. */
  mode(expr?: Argument, deterministic?: Argument): Column;
  /** A number that is higher for each row, from 0. */
  monotonically_increasing_id(): Column;
  /** The month of a date, from 1 to 12. */
  month(date: Argument): Column;
  /** The short name of the month. */
  monthname(date: Argument): Column;
  /** The months from the timestamp `start` to the timestamp `end`, rounded to 8 places unless `roundOff` is false. */
  months_between(end: Argument, start: Argument, roundOff?: Argument): Column;
  /** A struct of alternating field names and values. */
  named_struct(...namesAndValues: ArgumentOrArray[]): Column;
  /** `expr`, or `fallback` if that is NaN. */
  nanvl(expr: Argument, fallback: Argument): Column;
  /** A number or interval with the opposite sign, as `-expr` gives. */
  negative(expr: Argument): Column;
  /** The first date after `date` that falls on `dayOfWeek`, a name such as 'Mon' or 'Monday'. */
  next_day(date: Argument, dayOfWeek: Argument): Column;
  /** The opposite truth value. */
  not(expr: Argument): Column;
  /** When the query began. */
  now(): Column;
  /** The value of `expr` in row number `offset` of the window frame, counted from 1. */
  nth_value(expr: Argument, offset: Argument): Column;
  /** Which of `n` nearly equal buckets the row falls in, from 1. The larger buckets come first. */
  ntile(n?: Argument): Column;
  /** NULL if `expr` equals `unwanted`, and otherwise `expr`. */
  nullif(expr: Argument, unwanted: Argument): Column;
  /** NULL if `expr` is 0, and otherwise `expr`. */
  nullifzero(expr: Argument): Column;
  /** `expr`, or `fallback` if that is NULL. */
  nvl(expr: Argument, fallback: Argument): Column;
  /** `ifNotNull` if `expr` is not NULL, and otherwise `ifNull`. */
  nvl2(expr: Argument, ifNotNull: Argument, ifNull: Argument): Column;
  /** The number of bytes. */
  octet_length(str: Argument): Column;
  /** True if any term is true, else NULL if any is NULL, else false. */
  or(left?: ArgumentOrArray, right?: ArgumentOrArray, ...more: ArgumentOrArray[]): Column;
  /** `str` with `replacement` in place of the `len` characters at `pos`. By default `len` is the length of `replacement`. */
  overlay(str: Argument, replacement: Argument, pos: Argument, len?: Argument): Column;
  /** A part of `url`: its HOST, PATH, QUERY, REF, PROTOCOL, FILE, AUTHORITY or USERINFO. With QUERY, `key` picks one value. */
  parse_url(url: Argument, partToExtract: Argument, key?: Argument): Column;
  /** The rank, scaled to run from 0 to 1. */
  percent_rank(...keys: ArgumentOrArray[]): Column;
  /** The exact percentile of the values. `percentage` is from 0 to 1, or an array of such numbers. `frequency` is how many times each row counts. */
  percentile(expr: Argument, percentage: Argument, frequency?: Argument): Column;
  /** The first value at or beyond `percentage` of the way through the sorted values. `percentage` is from 0 to 1, or an array of such numbers. The result is exact in tsql, whatever the `accuracy`. */
  percentile_approx(expr: Argument, percentage: Argument, accuracy?: Argument): Column;
  /** The value at `percentage`, from 0 to 1, of the way through the key of WITHIN GROUP (ORDER BY …), interpolated between two rows if need be. */
  percentile_cont(percentage: Argument): Column;
  /** The first value at or beyond `percentage`, from 0 to 1, of the way through the key of WITHIN GROUP (ORDER BY …). */
  percentile_disc(percentage: Argument): Column;
  /** The number pi. */
  pi(): Column;
  /** The remainder of a division, which is not negative if `divisor` is positive. */
  pmod(dividend: Argument, divisor: Argument): Column;
  /** A row for each element of an array or entry of a map, with its position from 0. */
  posexplode(collection: Argument): Column;
  /** A row for each element of an array or entry of a map, with its position from 0. One row of NULLs if there are none. */
  posexplode_outer(collection: Argument): Column;
  /** The position of the first `substr` in `str`, from `pos` on. Positions count from 1, and 0 means that there is none. */
  position(substr: Argument, str: Argument, pos?: Argument): Column;
  /** A number or interval unchanged, as `+expr` gives. */
  positive(expr: Argument): Column;
  /** `base` to the power of `exponent`. */
  pow(base: Argument, exponent: Argument): Column;
  /** `base` to the power of `exponent`. */
  power(base: Argument, exponent: Argument): Column;
  /** `args` as text, by `format`, a printf-style pattern of Java's Formatter. */
  printf(format?: ArgumentOrArray, ...args: ArgumentOrArray[]): Column;
  /** The quarter of a date, from 1 to 4. */
  quarter(date: Argument): Column;
  /** `str` in single quotes, with a backslash before each quote in it. */
  quote(str: Argument): Column;
  /** Degrees as radians. */
  radians(expr: Argument): Column;
  /** Fails with `message`. */
  raise_error(message: Argument): Column;
  /** A random number from 0 up to 1. `seed` makes it repeatable. */
  rand(seed?: Argument): Column;
  /** A random number from the standard normal distribution. `seed` makes it repeatable. */
  randn(seed?: Argument): Column;
  /** A random number from 0 up to 1. `seed` makes it repeatable. */
  random(seed?: Argument): Column;
  /** A string of `length` random letters and digits. `seed` makes it repeatable. */
  randstr(length: Argument, seed?: Argument): Column;
  /** One more than the number of rows that come strictly before. `keys` are ignored: the window's ORDER BY decides. */
  rank(...keys: ArgumentOrArray[]): Column;
  /** Folds the elements into `initialValue` with the lambda `merge`, and passes the result through the lambda `finish`. */
  reduce(array: Argument, initialValue: Argument, merge: ColumnLambda, finish?: ColumnLambda): Column;
  /** Whether any part of `str` matches `regexp`, a Java regular expression. */
  regexp(str: Argument, regexp: Argument): Column;
  /** The number of matches of `regexp` in `str`. */
  regexp_count(str: Argument, regexp: Argument): Column;
  /** Group `idx` of the first match of `regexp` in `str`, by default group 1. Empty if nothing matches. */
  regexp_extract(str: Argument, regexp: Argument, idx?: Argument): Column;
  /** Group `idx` of every match of `regexp` in `str`, by default group 1. */
  regexp_extract_all(str: Argument, regexp: Argument, idx?: Argument): Column;
  /** Where the first match of `regexp` starts in `str`, from 1, or 0 if there is none. `idx` does not change the position. */
  regexp_instr(str: Argument, regexp: Argument, idx?: Argument): Column;
  /** Whether any part of `str` matches `regexp`, a Java regular expression. */
  regexp_like(str: Argument, regexp: Argument): Column;
  /** `str` with every match of `regexp` replaced, from the position `pos` on. `$1` in `replacement` is the first group. */
  regexp_replace(str: Argument, regexp: Argument, replacement: Argument, pos?: Argument): Column;
  /** The first match of `regexp` in `str`, or NULL if there is none or it is empty. */
  regexp_substr(str: Argument, regexp: Argument): Column;
  /** The mean of `x` where `y` is not NULL. */
  regr_avgx(y: Argument, x: Argument): Column;
  /** The mean of `y` where `x` is not NULL. */
  regr_avgy(y: Argument, x: Argument): Column;
  /** The number of rows in which neither `y` nor `x` is NULL. */
  regr_count(y: Argument, x: Argument): Column;
  /** Where the least-squares line of `y` on `x` meets `x` = 0. */
  regr_intercept(y: Argument, x: Argument): Column;
  /** The coefficient of determination of `y` on `x`. */
  regr_r2(y: Argument, x: Argument): Column;
  /** The slope of the least-squares line of `y` on `x`. */
  regr_slope(y: Argument, x: Argument): Column;
  /** The sum of squares of `x` about its mean. */
  regr_sxx(y: Argument, x: Argument): Column;
  /** The sum of products of `x` and `y` about their means. */
  regr_sxy(y: Argument, x: Argument): Column;
  /** The sum of squares of `y` about its mean. */
  regr_syy(y: Argument, x: Argument): Column;
  /** `str` repeated `n` times. */
  repeat(str: Argument, n: Argument): Column;
  /** `str` with every occurrence of `search` replaced by `replacement`, or removed. */
  replace(str: Argument, search: Argument, replacement?: Argument): Column;
  /** A string or array backwards. */
  reverse(expr: Argument): Column;
  /** The last `len` characters of `str`. */
  right(str: Argument, len: Argument): Column;
  /** The nearest whole DOUBLE. Halves round to the even neighbour. */
  rint(expr: Argument): Column;
  /** Whether any part of `str` matches `regexp`, a Java regular expression. */
  rlike(str: Argument, regexp: Argument): Column;
  /** `expr` rounded to `scale` decimal places, by default none. Halves round away from zero. */
  round(expr: Argument, scale?: Argument): Column;
  /** The row's position in its partition, from 1. */
  row_number(): Column;
  /** `str` cut to `len` characters, or filled to that length on the right with `pad`, by default spaces. */
  rpad(str: Argument, len: Argument, pad?: Argument): Column;
  /** `rtrim(str)`, `rtrim(trimStr, str)`: `str` without spaces, or without the characters of `trimStr`, at its end. SQL also spells it `TRIM(TRAILING trimStr FROM str)`. */
  rtrim(trimStrOrStr: Argument, str?: Argument): Column;
  /** The type inferred for a constant line of CSV, as SQL. `options` is a map of the CSV reader's options. */
  schema_of_csv(csv: Argument, options?: Argument): Column;
  /** The type inferred for constant JSON text, as SQL. `options` is a map of the JSON reader's options. */
  schema_of_json(json: Argument, options?: Argument): Column;
  /** The secant. */
  sec(expr: Argument): Column;
  /** The second of a timestamp, in the session's time zone. */
  second(timestamp: Argument): Column;
  /** The words of each sentence of `str`, by the rules of the locale that `language` and `country` name. */
  sentences(str: Argument, language?: Argument, country?: Argument): Column;
  /** The integers, dates or timestamps from `start` to `stop`, both included. `step` is by default 1 or a day, towards `stop`. */
  sequence(start: Argument, stop: Argument, step?: Argument): Column;
  /** The name of the process's user. */
  session_user(): Column;
  /** For GROUP BY: a struct of the start and end of a row's session, which lasts until no row has come for `gapDuration`. */
  session_window(timeColumn: Argument, gapDuration: Argument): Column;
  /** The SHA-1 digest, in hexadecimal. */
  sha(expr: Argument): Column;
  /** The SHA-1 digest, in hexadecimal. */
  sha1(expr: Argument): Column;
  /** The SHA-2 digest, in hexadecimal. `numBits` is 224, 256, 384 or 512, or 0 for 256. Any other number gives NULL. */
  sha2(expr: Argument, numBits: Argument): Column;
  /** An integer with its bits moved left. `numBits` is taken modulo the width of the type. */
  shiftleft(expr: Argument, numBits: Argument): Column;
  /** An integer with its bits moved right, keeping its sign. `numBits` is taken modulo the width of the type. */
  shiftright(expr: Argument, numBits: Argument): Column;
  /** An integer with its bits moved right, and zeros moved in. `numBits` is taken modulo the width of the type. */
  shiftrightunsigned(expr: Argument, numBits: Argument): Column;
  /** `array` in random order. `seed` makes it repeatable. */
  shuffle(array: Argument, seed?: Argument): Column;
  /** -1.0, 0.0 or 1.0, by the sign of a number or interval. */
  sign(expr: Argument): Column;
  /** -1.0, 0.0 or 1.0, by the sign of a number or interval. */
  signum(expr: Argument): Column;
  /** The sine. */
  sin(expr: Argument): Column;
  /** The hyperbolic sine. */
  sinh(expr: Argument): Column;
  /** The number of elements of an array or entries of a map. For NULL: NULL, or -1 without ANSI mode. */
  size(collection: Argument): Column;
  /** The skewness. */
  skewness(expr: Argument): Column;
  /** `length` elements of `array` from `start` on, counted from 1 or back from -1. */
  slice(array: Argument, start: Argument, length: Argument): Column;
  /** The same as a cast to SMALLINT. */
  smallint(expr: Argument): Column;
  /** Whether any value is true. */
  some(expr: Argument): Column;
  /** `array` in ascending order with NULLs first, or in the reverse order if `ascending` is false. */
  sort_array(array: Argument, ascending?: Argument): Column;
  /** The Soundex code of a name. */
  soundex(str: Argument): Column;
  /** A string of `n` spaces. */
  space(n: Argument): Column;
  /** Always 0: tsql behaves as Spark does with one partition. */
  spark_partition_id(): Column;
  /** The parts of `str` between the matches of `regexp`: at most `limit` of them, if that is positive. */
  split(str: Argument, regexp: Argument, limit?: Argument): Column;
  /** Part `partNum` of `str` split at `delimiter`, counted from 1 or back from -1. Empty if there is no such part. */
  split_part(str: Argument, delimiter: Argument, partNum: Argument): Column;
  /** The square root, which is NaN for a negative number. */
  sqrt(expr: Argument): Column;
  /** The values after `n`, laid out in `n` rows. NULLs fill the last row. */
  stack(n?: ArgumentOrArray, expr?: ArgumentOrArray, ...exprs: ArgumentOrArray[]): Column;
  /** Whether `str` starts with `prefix`. They are strings, or both BINARY. */
  startswith(str: Argument, prefix: Argument): Column;
  /** The sample standard deviation. */
  std(expr: Argument): Column;
  /** The sample standard deviation. */
  stddev(expr: Argument): Column;
  /** The population standard deviation. */
  stddev_pop(expr: Argument): Column;
  /** The sample standard deviation. */
  stddev_samp(expr: Argument): Column;
  /** A map read from `str`. The regular expression `pairDelim` separates the entries, and `keyValueDelim` each key from its value. They are ',' and ':' by default. */
  str_to_map(str: Argument, pairDelim?: Argument, keyValueDelim?: Argument): Column;
  /** The same as a cast to STRING. */
  string(expr: Argument): Column;
  /** The strings or bytes that are not NULL, joined by `delimiter`, which is empty by default. WITHIN GROUP (ORDER BY …) sets their order. */
  string_agg(expr: Argument, delimiter?: Argument): Column;
  /** A struct of `fields`, which are named after their columns or aliases. */
  struct(...fields: ArgumentOrArray[]): Column;
  /** The characters of `str` from `pos` on, or only `len` of them. Positions count from 1, or back from the end if negative. */
  substr(str: Argument, pos: Argument, len?: Argument): Column;
  /** The characters of `str` from `pos` on, or only `len` of them. Positions count from 1, or back from the end if negative. */
  substring(str: Argument, pos: Argument, len?: Argument): Column;
  /** The part of `str` before occurrence number `count` of `delimiter`. If `count` is negative, the part after that occurrence, counted from the end. */
  substring_index(str: Argument, delimiter: Argument, count: Argument): Column;
  /** The sum of the values that are not NULL, or NULL if there are none. Exact for integers and decimals. */
  sum(expr: Argument): Column;
  /** The tangent. */
  tan(expr: Argument): Column;
  /** The hyperbolic tangent. */
  tanh(expr: Argument): Column;
  /** The same as a cast to TIMESTAMP. */
  timestamp(expr: Argument): Column;
  /** The timestamp that is `micros` after the start of 1970. */
  timestamp_micros(micros: Argument): Column;
  /** The timestamp that is `millis` after the start of 1970. */
  timestamp_millis(millis: Argument): Column;
  /** The timestamp that is `seconds` after the start of 1970. */
  timestamp_seconds(seconds: Argument): Column;
  /** The same as a cast to TINYINT. */
  tinyint(expr: Argument): Column;
  /** The bytes that `str` encodes in `format`: 'hex', which is the default, 'base64' or 'utf-8'. */
  to_binary(str: Argument, format?: Argument): Column;
  /** `expr` as text. For a number, `format` is as in `to_number`; for a date or timestamp, a Java date pattern; for bytes, 'hex', 'base64' or 'utf-8'. */
  to_char(expr: Argument, format: Argument): Column;
  /** `struct` as a line of CSV. `options` is a map of the CSV writer's options. */
  to_csv(struct: Argument, options?: Argument): Column;
  /** Reads a DATE from `expr` by `format`, a Java date pattern, or without one as a cast does. */
  to_date(expr: Argument, format?: Argument): Column;
  /** A struct, array or map as JSON text. `options` is a map of the JSON writer's options. */
  to_json(expr: Argument, options?: Argument): Column;
  /** Reads a DECIMAL from `str` by `format`, which is made of 0, 9, commas, a point, $, and S, MI or PR for the sign. */
  to_number(str: Argument, format: Argument): Column;
  /** Reads a TIMESTAMP from `expr` by `format`, a Java date pattern, or without one as a cast does. */
  to_timestamp(expr: Argument, format?: Argument): Column;
  /** Reads a TIMESTAMP from `expr` by `format`, a Java date pattern, or without one as a cast does. */
  to_timestamp_ltz(expr: Argument, format?: Argument): Column;
  /** Reads a TIMESTAMP_NTZ from `expr` by `format`, a Java date pattern, or without one as a cast does. */
  to_timestamp_ntz(expr: Argument, format?: Argument): Column;
  /** The seconds from the start of 1970 to `expr`: a date, a timestamp, or text read by `format`, a Java date pattern. */
  to_unix_timestamp(expr: Argument, format?: Argument): Column;
  /** Takes the time of `timestamp` as that of `timezone`, and gives the time in UTC. */
  to_utc_timestamp(timestamp: Argument, timezone: Argument): Column;
  /** `expr` as text. For a number, `format` is as in `to_number`; for a date or timestamp, a Java date pattern; for bytes, 'hex', 'base64' or 'utf-8'. */
  to_varchar(expr: Argument, format: Argument): Column;
  /** The result of the lambda `func` for each element. If it has a second parameter, that gets the index, from 0. */
  transform(array: Argument, func: ColumnLambda): Column;
  /** `map` with each key replaced by the result of the lambda `func` for the key and its value. */
  transform_keys(map: Argument, func: ColumnLambda): Column;
  /** `map` with each value replaced by the result of the lambda `func` for the key and the value. */
  transform_values(map: Argument, func: ColumnLambda): Column;
  /** `str` with each character of `matching` replaced by the one at the same position in `replacement`, or removed if there is none. */
  translate(str: Argument, matching: Argument, replacement: Argument): Column;
  /** `trim(str)`, `trim(trimStr, str)`: `str` without spaces, or without the characters of `trimStr`, at either end. SQL also spells it `TRIM(BOTH trimStr FROM str)`. */
  trim(trimStrOrStr: Argument, str?: Argument): Column;
  /** The first day of the `unit` that holds `date`: YEAR, QUARTER, MONTH or WEEK. NULL for any other unit. */
  trunc(date: Argument, unit: Argument): Column;
  /** As `+`, but NULL on overflow or division by zero. */
  try_add(left: Argument, right: Argument): Column;
  /** As `aes_decrypt`, but NULL where that fails. */
  try_aes_decrypt(input: Argument, key: Argument, mode?: Argument, padding?: Argument, aad?: Argument): Column;
  /** As `avg`, but NULL where that fails. */
  try_avg(expr: Argument): Column;
  /** As `/`, but NULL on overflow or division by zero. */
  try_divide(left: Argument, right: Argument): Column;
  /** As `element_at`, but NULL where that fails. */
  try_element_at(collection: Argument, indexOrKey: Argument): Column;
  /** As `make_interval`, but NULL where that fails. */
  try_make_interval(years: Argument, months?: Argument, weeks?: Argument, days?: Argument, hours?: Argument, mins?: Argument, secs?: Argument): Column;
  /** `try_make_timestamp(date[, time[, timezone]])`, `try_make_timestamp(year, month, day, hour, min, sec[, timezone])`: As `make_timestamp`, but NULL where that fails. */
  try_make_timestamp(yearOrDate: Argument, monthOrTime?: Argument, dayOrTimezone?: Argument, hour?: Argument, min?: Argument, sec?: Argument, timezone?: Argument): Column;
  /** `try_make_timestamp_ltz(date, time[, timezone])`, `try_make_timestamp_ltz(year, month, day, hour, min, sec[, timezone])`: As `make_timestamp_ltz`, but NULL where that fails. */
  try_make_timestamp_ltz(yearOrDate: Argument, monthOrTime: Argument, dayOrTimezone?: Argument, hour?: Argument, min?: Argument, sec?: Argument, timezone?: Argument): Column;
  /** `try_make_timestamp_ntz(date, time)`, `try_make_timestamp_ntz(year, month, day, hour, min, sec)`: As `make_timestamp_ntz`, but NULL where that fails. */
  try_make_timestamp_ntz(yearOrDate: Argument, monthOrTime: Argument, day?: Argument, hour?: Argument, min?: Argument, sec?: Argument): Column;
  /** As `%`, but NULL on overflow or division by zero. */
  try_mod(left: Argument, right: Argument): Column;
  /** As `*`, but NULL on overflow or division by zero. */
  try_multiply(left: Argument, right: Argument): Column;
  /** As `parse_url`, but NULL where that fails. */
  try_parse_url(url: Argument, partToExtract: Argument, key?: Argument): Column;
  /** As `-`, but NULL on overflow or division by zero. */
  try_subtract(left: Argument, right: Argument): Column;
  /** As `sum`, but NULL where that fails. */
  try_sum(expr: Argument): Column;
  /** As `to_binary`, but NULL where that fails. */
  try_to_binary(str: Argument, format?: Argument): Column;
  /** Reads a DATE from `expr` by `format`, a Java date pattern, or without one as a cast does. NULL if it cannot be read. */
  try_to_date(expr: Argument, format?: Argument): Column;
  /** As `to_number`, but NULL where that fails. */
  try_to_number(str: Argument, format: Argument): Column;
  /** Reads a TIMESTAMP from `expr` by `format`, a Java date pattern, or without one as a cast does. NULL if it cannot be read. */
  try_to_timestamp(expr: Argument, format?: Argument): Column;
  /** As `url_decode`, but NULL where that fails. */
  try_url_decode(str: Argument): Column;
  /** Bytes as text, or NULL if they are not valid UTF-8. */
  try_validate_utf8(str: Argument): Column;
  /** The name of the type of `expr`. */
  typeof(expr: Argument): Column;
  /** `str` in upper case. */
  ucase(str: Argument): Column;
  /** The bytes that the Base64 text `str` encodes. */
  unbase64(str: Argument): Column;
  /** The bytes that the hexadecimal digits in `str` encode, or NULL if it has other characters. */
  unhex(str: Argument): Column;
  /** A random number from `min` to `max`, which are constants, and of their type. `seed` makes it repeatable. */
  uniform(min: Argument, max: Argument, seed?: Argument): Column;
  /** The number of days from 1970-01-01 to `date`. */
  unix_date(date: Argument): Column;
  /** The number of whole micros from the start of 1970 to `timestamp`. */
  unix_micros(timestamp: Argument): Column;
  /** The number of whole millis from the start of 1970 to `timestamp`. */
  unix_millis(timestamp: Argument): Column;
  /** The number of whole seconds from the start of 1970 to `timestamp`. */
  unix_seconds(timestamp: Argument): Column;
  /** The seconds from the start of 1970 to `expr`: a date, a timestamp, or text read by `format`, a Java date pattern. By default it is the current time. */
  unix_timestamp(expr?: Argument, format?: Argument): Column;
  /** `str` in upper case. */
  upper(str: Argument): Column;
  /** Text decoded from the form that HTML forms send. */
  url_decode(str: Argument): Column;
  /** Text encoded as HTML forms send it. */
  url_encode(str: Argument): Column;
  /** The name of the process's user. */
  user(): Column;
  /** A random UUID. `seed` makes it repeatable. */
  uuid(seed?: Argument): Column;
  /** Bytes as text. It fails if they are not valid UTF-8. */
  validate_utf8(str: Argument): Column;
  /** The population variance. */
  var_pop(expr: Argument): Column;
  /** The sample variance. */
  var_samp(expr: Argument): Column;
  /** The sample variance. */
  variance(expr: Argument): Column;
  /** The version of Spark that tsql follows, and the word tsql in place of a revision. */
  version(): Column;
  /** The day of the week, from 0 for Monday to 6. */
  weekday(date: Argument): Column;
  /** The ISO week of the year. */
  weekofyear(date: Argument): Column;
  /** CASE: the `value` after the first `condition` that is true. `more` holds further such pairs, and may end with the ELSE result, which is otherwise NULL. */
  when(condition?: ArgumentOrArray, value?: ArgumentOrArray, ...more: ArgumentOrArray[]): Column;
  /** Which of `numBuckets` equal buckets from `min` to `max` holds `value`, from 1. It is 0 before the first, and `numBuckets` + 1 after the last. */
  width_bucket(value: Argument, min: Argument, max: Argument, numBuckets: Argument): Column;
  /** For GROUP BY: a struct of the start and end of each time window that holds `timeColumn`. A window starts every `slideDuration`, by default `windowDuration`, counted from `startTime` after the start of 1970. */
  window(timeColumn: Argument, windowDuration: Argument, slideDuration?: Argument, startTime?: Argument): Column;
  /** The last microsecond of a time window. */
  window_time(windowColumn: Argument): Column;
  /** Spark's 64-bit xxHash hash of the arguments. */
  xxhash64(expr?: ArgumentOrArray, ...exprs: ArgumentOrArray[]): Column;
  /** The year of a date. */
  year(date: Argument): Column;
  /** 0 if `expr` is NULL, and otherwise `expr`. */
  zeroifnull(expr: Argument): Column;
  /** The result of the lambda `func` for the elements at each position of two arrays. NULLs fill the shorter one. */
  zip_with(left: Argument, right: Argument, func: ColumnLambda): Column;
}
