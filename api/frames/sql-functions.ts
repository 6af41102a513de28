// Made by `npm run reference` from the declarations in functions/.
import type { Argument, ColumnLambda } from './calls.js';
import type { Column } from './column.js';

export interface SqlFunctions {
  /** A number or interval without its sign. */
  abs(x1: Argument): Column;
  /** The inverse cosine. */
  acos(x1: Argument): Column;
  /** The inverse hyperbolic cosine. */
  acosh(x1: Argument): Column;
  /** The same day so many months later, or that month's last day if it is shorter. */
  add_months(x1: Argument, x2: Argument): Column;
  /** Decrypts bytes with a key. A mode, padding and authenticated data may follow. */
  aes_decrypt(x1: Argument, x2: Argument, x3?: Argument, x4?: Argument, x5?: Argument): Column;
  /** Encrypts bytes with a key. A mode (GCM, CBC or ECB), padding, initialization vector and authenticated data may follow. */
  aes_encrypt(x1: Argument, x2: Argument, x3?: Argument, x4?: Argument, x5?: Argument, x6?: Argument): Column;
  /** Folds the elements into a starting value with one lambda, and passes the result through a second if there is one. */
  aggregate(x1: Argument, x2: Argument, f3: ColumnLambda, f4?: ColumnLambda): Column;
  /** False if any term is false, else NULL if any is NULL, else true. */
  and(...args: (Argument | readonly Argument[])[]): Column;
  /** Whether any value is true. */
  any(x1: Argument): Column;
  /** Some row's value. With IGNORE NULLS or a second argument of true, NULLs are passed over. */
  any_value(x1: Argument, x2?: Argument): Column;
  /** An estimate of the number of distinct values, with a relative standard deviation that is 0.05 unless it is given. */
  approx_count_distinct(x1: Argument, x2?: Argument): Column;
  /** The first value at or beyond a fraction of the way through the values, or for each of an array of fractions. It is exact in tsql, whatever accuracy follows. */
  approx_percentile(x1: Argument, x2: Argument, x3?: Argument): Column;
  /** An array of the arguments. */
  array(...args: (Argument | readonly Argument[])[]): Column;
  /** An array of the values that are not NULL, in the order of the rows. */
  array_agg(x1: Argument): Column;
  /** The array with a value at its end. */
  array_append(x1: Argument, x2: Argument): Column;
  /** The array without NULLs. */
  array_compact(x1: Argument): Column;
  /** Whether an array has a value. NULL if it has not, but has a NULL. */
  array_contains(x1: Argument, x2: Argument): Column;
  /** The array without repeats. */
  array_distinct(x1: Argument): Column;
  /** The distinct elements that are only in the first array. */
  array_except(x1: Argument, x2: Argument): Column;
  /** The array with a value put at a position, counted from 1 or back from -1. NULLs fill any gap. */
  array_insert(x1: Argument, x2: Argument, x3: Argument): Column;
  /** The distinct elements that are in both arrays. */
  array_intersect(x1: Argument, x2: Argument): Column;
  /** The elements joined as text by a separator. NULLs are left out, unless text for them follows. */
  array_join(x1: Argument, x2: Argument, x3?: Argument): Column;
  /** The highest element that is not NULL. */
  array_max(x1: Argument): Column;
  /** The lowest element that is not NULL. */
  array_min(x1: Argument): Column;
  /** Where a value first stands, from 1, or 0. */
  array_position(x1: Argument, x2: Argument): Column;
  /** The array with a value at its start. */
  array_prepend(x1: Argument, x2: Argument): Column;
  /** The array without a value. */
  array_remove(x1: Argument, x2: Argument): Column;
  /** An array of a value so many times. */
  array_repeat(x1: Argument, x2: Argument): Column;
  /** The number of elements. */
  array_size(x1: Argument): Column;
  /** The array in order with NULLs last, or in the order of a lambda that gives -1, 0 or 1 for two elements. */
  array_sort(x1: Argument, f2?: ColumnLambda): Column;
  /** The distinct elements of two arrays. */
  array_union(x1: Argument, x2: Argument): Column;
  /** Whether two arrays share an element. NULL if a NULL leaves that open. */
  arrays_overlap(x1: Argument, x2: Argument): Column;
  /** An array of structs, each with the elements of one position. The fields are named after the arrays' columns, or numbered. */
  arrays_zip(...args: (Argument | readonly Argument[])[]): Column;
  /** The code point of the first character, or 0 for no text. */
  ascii(x1: Argument): Column;
  /** The inverse sine. */
  asin(x1: Argument): Column;
  /** The inverse hyperbolic sine. */
  asinh(x1: Argument): Column;
  /** NULL if the condition is true. Otherwise it fails, with the message if there is one. */
  assert_true(x1: Argument, x2?: Argument): Column;
  /** The inverse tangent. */
  atan(x1: Argument): Column;
  /** The angle of the point (x, y), given y and then x. */
  atan2(x1: Argument, x2: Argument): Column;
  /** The inverse hyperbolic tangent. */
  atanh(x1: Argument): Column;
  /** The mean of the values that are not NULL, or NULL if there are none. */
  avg(x1: Argument): Column;
  /** Bytes as Base64, in lines of 76. */
  base64(x1: Argument): Column;
  /** Whether a value lies between two others, both ends included. */
  between(x1: Argument, x2: Argument, x3: Argument): Column;
  /** The same as a cast to BIGINT. */
  bigint(x1: Argument): Column;
  /** A BIGINT in binary. */
  bin(x1: Argument): Column;
  /** The same as a cast to BINARY. */
  binary(x1: Argument): Column;
  /** The bitwise AND of the integers that are not NULL. */
  bit_and(x1: Argument): Column;
  /** How many bits are set in an integer, taken as a BIGINT. */
  bit_count(x1: Argument): Column;
  /** The bit at a position, counted from 0 at the right. */
  bit_get(x1: Argument, x2: Argument): Column;
  /** The number of bits. */
  bit_length(x1: Argument): Column;
  /** The bitwise OR of the integers that are not NULL. */
  bit_or(x1: Argument): Column;
  /** The bitwise XOR of the integers that are not NULL. */
  bit_xor(x1: Argument): Column;
  /** The bitwise AND of bitmaps. */
  bitmap_and_agg(x1: Argument): Column;
  /** Which bit of its bitmap stands for a number. */
  bitmap_bit_position(x1: Argument): Column;
  /** Which bitmap holds a number, for `bitmap_construct_agg`. */
  bitmap_bucket_number(x1: Argument): Column;
  /** A bitmap with the bits set that `bitmap_bit_position` gave. */
  bitmap_construct_agg(x1: Argument): Column;
  /** How many bits are set in some bytes. */
  bitmap_count(x1: Argument): Column;
  /** The bitwise OR of bitmaps. */
  bitmap_or_agg(x1: Argument): Column;
  /** Whether all the values that are not NULL are true. */
  bool_and(x1: Argument): Column;
  /** Whether any value is true. */
  bool_or(x1: Argument): Column;
  /** The same as a cast to BOOLEAN. */
  boolean(x1: Argument): Column;
  /** As `round`, but halves round to the even neighbour. */
  bround(x1: Argument, x2?: Argument): Column;
  /** The text without spaces, or without the given characters, at either end. */
  btrim(x1: Argument, x2?: Argument): Column;
  /** The number of elements or entries. For NULL: NULL, or -1 without ANSI mode. */
  cardinality(x1: Argument): Column;
  /** The cube root. */
  cbrt(x1: Argument): Column;
  /** The nearest number that is not below the argument, with so many decimal places or none. */
  ceil(x1: Argument, x2?: Argument): Column;
  /** The nearest number that is not below the argument, with so many decimal places or none. */
  ceiling(x1: Argument, x2?: Argument): Column;
  /** The character whose code point is the number modulo 256. */
  char(x1: Argument): Column;
  /** The number of characters, or of bytes in a BINARY. */
  char_length(x1: Argument): Column;
  /** The number of characters, or of bytes in a BINARY. */
  character_length(x1: Argument): Column;
  /** The character whose code point is the number modulo 256. */
  chr(x1: Argument): Column;
  /** The first argument that is not NULL. Later ones are not evaluated. */
  coalesce(...args: (Argument | readonly Argument[])[]): Column;
  /** An array of the values that are not NULL, in the order of the rows. */
  collect_list(x1: Argument): Column;
  /** An array of the distinct values that are not NULL. tsql sorts them, where Spark gives them in no particular order. */
  collect_set(x1: Argument): Column;
  /** Strings, bytes or arrays joined end to end, as `||` does. NULL if any is NULL. */
  concat(...args: (Argument | readonly Argument[])[]): Column;
  /** The other arguments, and the elements of those that are arrays, joined by the first. NULLs are left out. */
  concat_ws(...args: (Argument | readonly Argument[])[]): Column;
  /** Whether the first string or BINARY holds the second. */
  contains(x1: Argument, x2: Argument): Column;
  /** A number of up to 64 bits, converted from one base to another. It is unsigned unless the second base is negative. */
  conv(x1: Argument, x2: Argument, x3: Argument): Column;
  /** A TIMESTAMP_NTZ moved from the first zone to the second. With one zone, it starts in the session's. */
  convert_timezone(x1: Argument, x2: Argument, x3?: Argument): Column;
  /** Pearson's correlation. */
  corr(x1: Argument, x2: Argument): Column;
  /** The cosine. */
  cos(x1: Argument): Column;
  /** The hyperbolic cosine. */
  cosh(x1: Argument): Column;
  /** The cotangent. */
  cot(x1: Argument): Column;
  /** The number of rows in which no argument is NULL. `count(*)` counts every row. */
  count(...args: (Argument | readonly Argument[])[]): Column;
  /** The number of rows for which the condition is true. */
  count_if(x1: Argument): Column;
  /** The population covariance. */
  covar_pop(x1: Argument, x2: Argument): Column;
  /** The sample covariance. */
  covar_samp(x1: Argument, x2: Argument): Column;
  /** The CRC-32 checksum. */
  crc32(x1: Argument): Column;
  /** The cosecant. */
  csc(x1: Argument): Column;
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
  date(x1: Argument): Column;
  /** The date so many days later. */
  date_add(x1: Argument, x2: Argument): Column;
  /** The number of days from the second date to the first. */
  date_diff(x1: Argument, x2: Argument): Column;
  /** Writes a timestamp or date by a Java date pattern. */
  date_format(x1: Argument, x2: Argument): Column;
  /** The date so many days after 1970-01-01. */
  date_from_unix_date(x1: Argument): Column;
  /** The named part of a date, timestamp or interval. */
  date_part(x1: Argument, x2: Argument): Column;
  /** The date so many days earlier. */
  date_sub(x1: Argument, x2: Argument): Column;
  /** The start of a timestamp's unit, from YEAR down to MICROSECOND. NULL for an unknown unit. */
  date_trunc(x1: Argument, x2: Argument): Column;
  /** The date so many days later. */
  dateadd(x1: Argument, x2: Argument): Column;
  /** The number of days from the second date to the first. */
  datediff(x1: Argument, x2: Argument): Column;
  /** The named part of a date, timestamp or interval. */
  datepart(x1: Argument, x2: Argument): Column;
  /** The day of the month. */
  day(x1: Argument): Column;
  /** The short name of the day of the week. */
  dayname(x1: Argument): Column;
  /** The day of the month. */
  dayofmonth(x1: Argument): Column;
  /** The day of the week, from 1 for Sunday to 7. */
  dayofweek(x1: Argument): Column;
  /** The day of the year, from 1. */
  dayofyear(x1: Argument): Column;
  /** The same as a cast to DECIMAL(10,0). */
  decimal(x1: Argument): Column;
  /** Bytes read as text in a character set. With more arguments: the result after the first search value that equals the first argument, else the last argument if it is left over. */
  decode(...args: (Argument | readonly Argument[])[]): Column;
  /** Radians as degrees. */
  degrees(x1: Argument): Column;
  /** The rank, without gaps after ties. */
  dense_rank(...args: (Argument | readonly Argument[])[]): Column;
  /** The whole part of a quotient of integers, decimals or intervals, as a BIGINT. */
  div(x1: Argument, x2: Argument): Column;
  /** The same as a cast to DOUBLE. */
  double(x1: Argument): Column;
  /** The number e. */
  e(): Column;
  /** An element of an array, counted from 1 or back from -1, or the value of a key in a map. */
  element_at(x1: Argument, x2: Argument): Column;
  /** The argument at a position among the others, counted from 1. */
  elt(...args: (Argument | readonly Argument[])[]): Column;
  /** The bytes of a string in a character set. */
  encode(x1: Argument, x2: Argument): Column;
  /** Whether the first string or BINARY ends with the second. */
  endswith(x1: Argument, x2: Argument): Column;
  /** The same as `<=>`. */
  equal_null(x1: Argument, x2: Argument): Column;
  /** Whether all the values that are not NULL are true. */
  every(x1: Argument): Column;
  /** Whether the lambda is true for any element. NULL if a NULL leaves that open. */
  exists(x1: Argument, f2: ColumnLambda): Column;
  /** e to a power. */
  exp(x1: Argument): Column;
  /** A row for each element of an array or entry of a map. */
  explode(x1: Argument): Column;
  /** A row for each element of an array or entry of a map. One row of NULLs if there are none. */
  explode_outer(x1: Argument): Column;
  /** e to a power, less 1. */
  expm1(x1: Argument): Column;
  /** The named part of a date, timestamp or interval. */
  extract(x1: Argument, x2: Argument): Column;
  /** The factorial of 0 to 20, and NULL for other numbers. */
  factorial(x1: Argument): Column;
  /** The elements for which the lambda is true. A second parameter gets the index, from 0. */
  filter(x1: Argument, f2: ColumnLambda): Column;
  /** Which item of a list with commas equals the text, from 1, or 0. */
  find_in_set(x1: Argument, x2: Argument): Column;
  /** The first row's value. With IGNORE NULLS or a second argument of true, NULLs are passed over. */
  first(x1: Argument, x2?: Argument): Column;
  /** The first row's value. With IGNORE NULLS or a second argument of true, NULLs are passed over. */
  first_value(x1: Argument, x2?: Argument): Column;
  /** The elements of an array of arrays. NULL if one of those is. */
  flatten(x1: Argument): Column;
  /** The same as a cast to FLOAT. */
  float(x1: Argument): Column;
  /** The nearest number that is not above the argument, with so many decimal places or none. */
  floor(x1: Argument, x2?: Argument): Column;
  /** Whether the lambda is true for every element. NULL if a NULL leaves that open. */
  forall(x1: Argument, f2: ColumnLambda): Column;
  /** A number with commas and so many decimal places, or by a pattern of Java's `DecimalFormat` such as '#,##0.00;(#,##0.00)'. Halves round to the even neighbour. */
  format_number(x1: Argument, x2: Argument): Column;
  /** The arguments written by a format of Java's `Formatter`. */
  format_string(...args: (Argument | readonly Argument[])[]): Column;
  /** A line of CSV read as a struct of the given schema, with an optional map of options. */
  from_csv(x1: Argument, x2: Argument, x3?: Argument): Column;
  /** JSON text read as a struct, array or map of the given schema, with an optional map of options. */
  from_json(x1: Argument, x2: Argument, x3?: Argument): Column;
  /** Writes seconds since 1970 by a Java date pattern. */
  from_unixtime(x1: Argument, x2?: Argument): Column;
  /** Takes a timestamp's time as UTC, and gives the time in another zone. */
  from_utc_timestamp(x1: Argument, x2: Argument): Column;
  /** An element counted from 0, or NULL if there is none. */
  get(x1: Argument, x2: Argument): Column;
  /** What a path such as `$.a[0].b` finds in JSON text, as text. */
  get_json_object(x1: Argument, x2: Argument): Column;
  /** The bit at a position, counted from 0 at the right. */
  getbit(x1: Argument, x2: Argument): Column;
  /** The greatest of the arguments that are not NULL. */
  greatest(...args: (Argument | readonly Argument[])[]): Column;
  /** 1 if a key is left out of the grouping set that the row belongs to, and otherwise 0. */
  grouping(x1: Argument): Column;
  /** A number with a bit set for each key that is left out. The last key has the lowest bit. */
  grouping_id(...args: (Argument | readonly Argument[])[]): Column;
  /** Spark's 32-bit Murmur3 hash of the arguments. */
  hash(...args: (Argument | readonly Argument[])[]): Column;
  /** A BIGINT, some bytes or a string in hexadecimal. */
  hex(x1: Argument): Column;
  /** An approximate histogram with so many bins, each a centre `x` and a count `y`. */
  histogram_numeric(x1: Argument, x2: Argument): Column;
  /** The hour of a timestamp, in the session's time zone. */
  hour(x1: Argument): Column;
  /** The length of the hypotenuse. */
  hypot(x1: Argument, x2: Argument): Column;
  /** The second argument if the first is true, and otherwise the third. */
  if(x1: Argument, x2: Argument, x3: Argument): Column;
  /** The first argument, or the second if that is NULL. */
  ifnull(x1: Argument, x2: Argument): Column;
  /** LIKE, whatever the case. */
  ilike(x1: Argument, x2: Argument, x3?: Argument): Column;
  /** Whether the first value equals any other. NULL if it equals none and one of them is NULL. */
  in(...args: (Argument | readonly Argument[])[]): Column;
  /** The text in small letters, with a capital at its start and after each space. */
  initcap(x1: Argument): Column;
  /** A row for each struct of an array, with a column for each field. */
  inline(x1: Argument): Column;
  /** A row for each struct of an array, with a column for each field. One row of NULLs if there are none. */
  inline_outer(x1: Argument): Column;
  /** Where the second string first stands in the first, from 1, or 0. */
  instr(x1: Argument, x2: Argument): Column;
  /** The same as a cast to INT. */
  int(x1: Argument): Column;
  /** Whether some bytes are valid UTF-8. */
  is_valid_utf8(x1: Argument): Column;
  /** Whether a number is NaN. False for NULL. */
  isnan(x1: Argument): Column;
  /** The same as `x IS NOT NULL`. */
  isnotnull(x1: Argument): Column;
  /** The same as `x IS NULL`. */
  isnull(x1: Argument): Column;
  /** The length of the outermost JSON array, or NULL if the text is not one. */
  json_array_length(x1: Argument): Column;
  /** The keys of the outermost JSON object, or NULL if the text is not one. */
  json_object_keys(x1: Argument): Column;
  /** One row with the named members of a JSON object, as text. */
  json_tuple(...args: (Argument | readonly Argument[])[]): Column;
  /** The excess kurtosis. */
  kurtosis(x1: Argument): Column;
  /** The value so many rows earlier in the partition, by default one. Past its edge: the third argument, or NULL. */
  lag(x1: Argument, x2?: Argument, x3?: Argument): Column;
  /** The last row's value. With IGNORE NULLS or a second argument of true, NULLs are passed over. */
  last(x1: Argument, x2?: Argument): Column;
  /** The last day of a date's month. */
  last_day(x1: Argument): Column;
  /** The last row's value. With IGNORE NULLS or a second argument of true, NULLs are passed over. */
  last_value(x1: Argument, x2?: Argument): Column;
  /** The text in small letters. */
  lcase(x1: Argument): Column;
  /** The value so many rows later in the partition, by default one. Past its edge: the third argument, or NULL. */
  lead(x1: Argument, x2?: Argument, x3?: Argument): Column;
  /** The least of the arguments that are not NULL. */
  least(...args: (Argument | readonly Argument[])[]): Column;
  /** The first so many characters. */
  left(x1: Argument, x2: Argument): Column;
  /** The number of characters, or of bytes in a BINARY. */
  len(x1: Argument): Column;
  /** The number of characters, or of bytes in a BINARY. */
  length(x1: Argument): Column;
  /** How many characters must be added, removed or changed to make one string the other, or -1 if that is above a threshold. */
  levenshtein(x1: Argument, x2: Argument, x3?: Argument): Column;
  /** Whether the text matches a pattern, in which % is any run of characters and _ is any one. */
  like(x1: Argument, x2: Argument, x3?: Argument): Column;
  /** The strings or bytes that are not NULL, joined by an optional delimiter. WITHIN GROUP (ORDER BY …) sets their order. */
  listagg(x1: Argument, x2?: Argument): Column;
  /** The natural logarithm, or NULL for 0 and below. */
  ln(x1: Argument): Column;
  /** The time on the wall clock when the query began. */
  localtimestamp(): Column;
  /** Where the first string first stands in the second, from a position on. Positions count from 1, and 0 means nowhere. */
  locate(x1: Argument, x2: Argument, x3?: Argument): Column;
  /** The logarithm of the second argument to the base of the first, or the natural logarithm of one argument. */
  log(x1: Argument, x2?: Argument): Column;
  /** The logarithm to base 10. */
  log10(x1: Argument): Column;
  /** The natural logarithm of 1 more than the argument. */
  log1p(x1: Argument): Column;
  /** The logarithm to base 2. */
  log2(x1: Argument): Column;
  /** The text in small letters. */
  lower(x1: Argument): Column;
  /** The text cut to a length, or filled to it on the left, by default with spaces. */
  lpad(x1: Argument, x2: Argument, x3?: Argument): Column;
  /** The text without spaces at its start. `TRIM(LEADING chars FROM text)` removes other characters. */
  ltrim(x1: Argument, x2?: Argument): Column;
  /** Whether a string of digits has the right Luhn check digit. */
  luhn_check(x1: Argument): Column;
  /** The date of a year, month and day. */
  make_date(x1: Argument, x2: Argument, x3: Argument): Column;
  /** An INTERVAL DAY TO SECOND of days, hours, minutes and seconds. */
  make_dt_interval(x1?: Argument, x2?: Argument, x3?: Argument, x4?: Argument): Column;
  /** A calendar interval of years, months, weeks, days, hours, minutes and seconds. */
  make_interval(x1?: Argument, x2?: Argument, x3?: Argument, x4?: Argument, x5?: Argument, x6?: Argument, x7?: Argument): Column;
  /** A TIMESTAMP of a year, month, day, hour, minute and second, in a time zone if one follows. */
  make_timestamp(x1: Argument, x2?: Argument, x3?: Argument, x4?: Argument, x5?: Argument, x6?: Argument, x7?: Argument): Column;
  /** A TIMESTAMP of a year, month, day, hour, minute and second, in a time zone if one follows. */
  make_timestamp_ltz(x1: Argument, x2: Argument, x3?: Argument, x4?: Argument, x5?: Argument, x6?: Argument, x7?: Argument): Column;
  /** A TIMESTAMP_NTZ of a year, month, day, hour, minute and second. */
  make_timestamp_ntz(x1: Argument, x2: Argument, x3?: Argument, x4?: Argument, x5?: Argument, x6?: Argument): Column;
  /** Bytes as text, with U+FFFD for what is not valid UTF-8. */
  make_valid_utf8(x1: Argument): Column;
  /** An INTERVAL YEAR TO MONTH of years and months. */
  make_ym_interval(x1?: Argument, x2?: Argument): Column;
  /** A map of alternating keys and values. */
  map(...args: (Argument | readonly Argument[])[]): Column;
  /** The entries of all the maps. A key may stand in only one, unless `spark.sql.mapKeyDedupPolicy` is LAST_WIN. */
  map_concat(...args: (Argument | readonly Argument[])[]): Column;
  /** Whether a map has a key. */
  map_contains_key(x1: Argument, x2: Argument): Column;
  /** An array of structs of a key and a value. */
  map_entries(x1: Argument): Column;
  /** The entries for which the lambda is true. */
  map_filter(x1: Argument, f2: ColumnLambda): Column;
  /** A map from an array of keys and an array of values. */
  map_from_arrays(x1: Argument, x2: Argument): Column;
  /** A map from an array of structs of a key and a value. */
  map_from_entries(x1: Argument): Column;
  /** An array of the keys. */
  map_keys(x1: Argument): Column;
  /** An array of the values. */
  map_values(x1: Argument): Column;
  /** A map with the keys of two maps, and the lambda's result for each key and its two values. */
  map_zip_with(x1: Argument, x2: Argument, f3: ColumnLambda): Column;
  /** The text with its capitals, small letters, digits and other characters each replaced by one character. NULL keeps a kind as it is. */
  mask(x1: Argument, x2?: Argument, x3?: Argument, x4?: Argument, x5?: Argument): Column;
  /** The highest value that is not NULL, or NULL if there is none. */
  max(x1: Argument): Column;
  /** The first argument of a row whose second is the highest. */
  max_by(x1: Argument, x2: Argument): Column;
  /** The MD5 digest, in hexadecimal. */
  md5(x1: Argument): Column;
  /** The mean of the values that are not NULL, or NULL if there are none. */
  mean(x1: Argument): Column;
  /** The middle value, or the mean of the middle two. */
  median(x1: Argument): Column;
  /** The lowest value that is not NULL, or NULL if there is none. */
  min(x1: Argument): Column;
  /** The first argument of a row whose second is the lowest. */
  min_by(x1: Argument, x2: Argument): Column;
  /** The minute of a timestamp, in the session's time zone. */
  minute(x1: Argument): Column;
  /** The remainder of a division, with the sign of the dividend. */
  mod(x1: Argument, x2: Argument): Column;
  /** The commonest value that is not NULL. Of several: any; the lowest if `true` follows; or as `mode() WITHIN GROUP (ORDER BY x)`, the first in that order. */
  mode(x1?: Argument, x2?: Argument): Column;
  /** A number that is higher for each row, from 0. */
  monotonically_increasing_id(): Column;
  /** The month of a date, from 1 to 12. */
  month(x1: Argument): Column;
  /** The short name of the month. */
  monthname(x1: Argument): Column;
  /** The months from the second timestamp to the first, rounded to 8 places unless the third argument is false. */
  months_between(x1: Argument, x2: Argument, x3?: Argument): Column;
  /** A struct of alternating field names and values. */
  named_struct(...args: (Argument | readonly Argument[])[]): Column;
  /** The first argument, or the second if that is NaN. */
  nanvl(x1: Argument, x2: Argument): Column;
  /** A number or interval with the opposite sign, as `-x` gives. */
  negative(x1: Argument): Column;
  /** The first later date that is the named day of the week. */
  next_day(x1: Argument, x2: Argument): Column;
  /** The opposite truth value. */
  not(x1: Argument): Column;
  /** When the query began. */
  now(): Column;
  /** The value of the nth row of the frame, from 1. */
  nth_value(x1: Argument, x2: Argument): Column;
  /** Which of so many nearly equal buckets the row falls in, from 1. The larger buckets come first. */
  ntile(x1?: Argument): Column;
  /** NULL if the arguments are equal, and otherwise the first. */
  nullif(x1: Argument, x2: Argument): Column;
  /** NULL for 0, and otherwise the argument. */
  nullifzero(x1: Argument): Column;
  /** The first argument, or the second if that is NULL. */
  nvl(x1: Argument, x2: Argument): Column;
  /** The second argument if the first is not NULL, and otherwise the third. */
  nvl2(x1: Argument, x2: Argument, x3: Argument): Column;
  /** The number of bytes. */
  octet_length(x1: Argument): Column;
  /** True if any term is true, else NULL if any is NULL, else false. */
  or(...args: (Argument | readonly Argument[])[]): Column;
  /** The text with another put at a position, in place of so many characters: by default as many as it has. */
  overlay(x1: Argument, x2: Argument, x3: Argument, x4?: Argument): Column;
  /** A URL's HOST, PATH, QUERY, REF, PROTOCOL, FILE, AUTHORITY or USERINFO, or the value of one key of its QUERY. */
  parse_url(x1: Argument, x2: Argument, x3?: Argument): Column;
  /** The rank, scaled to run from 0 to 1. */
  percent_rank(...args: (Argument | readonly Argument[])[]): Column;
  /** The exact value at a fraction from 0 to 1 of the way through the values, or at each of an array of fractions. A third argument is how often each row counts. */
  percentile(x1: Argument, x2: Argument, x3?: Argument): Column;
  /** The first value at or beyond a fraction of the way through the values, or for each of an array of fractions. It is exact in tsql, whatever accuracy follows. */
  percentile_approx(x1: Argument, x2: Argument, x3?: Argument): Column;
  /** The value at a fraction of the way through the values, between two of them if need be. */
  percentile_cont(x1: Argument): Column;
  /** The first value at or beyond a fraction of the way through the values. */
  percentile_disc(x1: Argument): Column;
  /** The number pi. */
  pi(): Column;
  /** The remainder of a division, which is not negative if the divisor is positive. */
  pmod(x1: Argument, x2: Argument): Column;
  /** A row for each element of an array or entry of a map, with its position from 0. */
  posexplode(x1: Argument): Column;
  /** A row for each element of an array or entry of a map, with its position from 0. One row of NULLs if there are none. */
  posexplode_outer(x1: Argument): Column;
  /** Where the first string first stands in the second, from a position on. Positions count from 1, and 0 means nowhere. */
  position(x1: Argument, x2: Argument, x3?: Argument): Column;
  /** A number or interval unchanged, as `+x` gives. */
  positive(x1: Argument): Column;
  /** The first argument to the power of the second. */
  pow(x1: Argument, x2: Argument): Column;
  /** The first argument to the power of the second. */
  power(x1: Argument, x2: Argument): Column;
  /** The arguments written by a format of Java's `Formatter`. */
  printf(...args: (Argument | readonly Argument[])[]): Column;
  /** The quarter of a date, from 1 to 4. */
  quarter(x1: Argument): Column;
  /** The text in single quotes, with a backslash before each quote in it. */
  quote(x1: Argument): Column;
  /** Degrees as radians. */
  radians(x1: Argument): Column;
  /** Fails with a message. */
  raise_error(x1: Argument): Column;
  /** A random number from 0 up to 1. Takes an optional seed. */
  rand(x1?: Argument): Column;
  /** A random number from the standard normal distribution. Takes an optional seed. */
  randn(x1?: Argument): Column;
  /** A random number from 0 up to 1. Takes an optional seed. */
  random(x1?: Argument): Column;
  /** So many random letters and digits. Takes an optional seed. */
  randstr(x1: Argument, x2?: Argument): Column;
  /** One more than the number of rows that come strictly before. */
  rank(...args: (Argument | readonly Argument[])[]): Column;
  /** Folds the elements into a starting value with one lambda, and passes the result through a second if there is one. */
  reduce(x1: Argument, x2: Argument, f3: ColumnLambda, f4?: ColumnLambda): Column;
  /** Whether any part of the text matches a Java regular expression. */
  regexp(x1: Argument, x2: Argument): Column;
  /** The number of matches. */
  regexp_count(x1: Argument, x2: Argument): Column;
  /** A group of the first match, by default the first group. Empty if nothing matches. */
  regexp_extract(x1: Argument, x2: Argument, x3?: Argument): Column;
  /** A group of every match, by default the first group. */
  regexp_extract_all(x1: Argument, x2: Argument, x3?: Argument): Column;
  /** Where the first match starts, from 1, or 0. */
  regexp_instr(x1: Argument, x2: Argument, x3?: Argument): Column;
  /** Whether any part of the text matches a Java regular expression. */
  regexp_like(x1: Argument, x2: Argument): Column;
  /** The text with every match replaced, from a position on. `$1` in the replacement is the first group. */
  regexp_replace(x1: Argument, x2: Argument, x3: Argument, x4?: Argument): Column;
  /** The first match, or NULL if there is none or it is empty. */
  regexp_substr(x1: Argument, x2: Argument): Column;
  /** The mean of x where y is not NULL. */
  regr_avgx(x1: Argument, x2: Argument): Column;
  /** The mean of y where x is not NULL. */
  regr_avgy(x1: Argument, x2: Argument): Column;
  /** The number of rows in which neither y nor x is NULL. */
  regr_count(x1: Argument, x2: Argument): Column;
  /** Where the least-squares line of y on x meets x = 0. */
  regr_intercept(x1: Argument, x2: Argument): Column;
  /** The coefficient of determination of y on x. */
  regr_r2(x1: Argument, x2: Argument): Column;
  /** The slope of the least-squares line of y on x. */
  regr_slope(x1: Argument, x2: Argument): Column;
  /** The sum of squares of x about its mean. */
  regr_sxx(x1: Argument, x2: Argument): Column;
  /** The sum of products of x and y about their means. */
  regr_sxy(x1: Argument, x2: Argument): Column;
  /** The sum of squares of y about its mean. */
  regr_syy(x1: Argument, x2: Argument): Column;
  /** The text so many times over. */
  repeat(x1: Argument, x2: Argument): Column;
  /** The text with every occurrence of the second argument replaced by the third, or removed. */
  replace(x1: Argument, x2: Argument, x3?: Argument): Column;
  /** A string or array backwards. */
  reverse(x1: Argument): Column;
  /** The last so many characters. */
  right(x1: Argument, x2: Argument): Column;
  /** The nearest whole DOUBLE. Halves round to the even neighbour. */
  rint(x1: Argument): Column;
  /** Whether any part of the text matches a Java regular expression. */
  rlike(x1: Argument, x2: Argument): Column;
  /** A number rounded to some decimal places, by default none. Halves round away from zero. */
  round(x1: Argument, x2?: Argument): Column;
  /** The row's position in its partition, from 1. */
  row_number(): Column;
  /** The text cut to a length, or filled to it on the right, by default with spaces. */
  rpad(x1: Argument, x2: Argument, x3?: Argument): Column;
  /** The text without spaces at its end. `TRIM(TRAILING chars FROM text)` removes other characters. */
  rtrim(x1: Argument, x2?: Argument): Column;
  /** The type that a constant line of CSV has, as SQL. */
  schema_of_csv(x1: Argument, x2?: Argument): Column;
  /** The type that constant JSON text has, as SQL. */
  schema_of_json(x1: Argument, x2?: Argument): Column;
  /** The secant. */
  sec(x1: Argument): Column;
  /** The second of a timestamp, in the session's time zone. */
  second(x1: Argument): Column;
  /** The words of each sentence, for an optional language and country. */
  sentences(x1: Argument, x2?: Argument, x3?: Argument): Column;
  /** The integers, dates or timestamps from a start to a stop, both included. The step is 1 or a day unless it is given. */
  sequence(x1: Argument, x2: Argument, x3?: Argument): Column;
  /** The name of the process's user. */
  session_user(): Column;
  /** For GROUP BY: the `start` and `end` of a row's session, which lasts until no row has come for the given gap. */
  session_window(x1: Argument, x2: Argument): Column;
  /** The SHA-1 digest, in hexadecimal. */
  sha(x1: Argument): Column;
  /** The SHA-1 digest, in hexadecimal. */
  sha1(x1: Argument): Column;
  /** The SHA-2 digest of 224, 256, 384 or 512 bits, in hexadecimal. 0 means 256, and any other length gives NULL. */
  sha2(x1: Argument, x2: Argument): Column;
  /** An integer with its bits moved left. The count is taken modulo the width of the type. */
  shiftleft(x1: Argument, x2: Argument): Column;
  /** An integer with its bits moved right, keeping its sign. The count is taken modulo the width of the type. */
  shiftright(x1: Argument, x2: Argument): Column;
  /** An integer with its bits moved right, and zeros moved in. The count is taken modulo the width of the type. */
  shiftrightunsigned(x1: Argument, x2: Argument): Column;
  /** An array in random order. Takes an optional seed. */
  shuffle(x1: Argument, x2?: Argument): Column;
  /** -1.0, 0.0 or 1.0, by the sign of a number or interval. */
  sign(x1: Argument): Column;
  /** -1.0, 0.0 or 1.0, by the sign of a number or interval. */
  signum(x1: Argument): Column;
  /** The sine. */
  sin(x1: Argument): Column;
  /** The hyperbolic sine. */
  sinh(x1: Argument): Column;
  /** The number of elements or entries. For NULL: NULL, or -1 without ANSI mode. */
  size(x1: Argument): Column;
  /** The skewness. */
  skewness(x1: Argument): Column;
  /** So many elements from a position on, counted from 1 or back from -1. */
  slice(x1: Argument, x2: Argument, x3: Argument): Column;
  /** The same as a cast to SMALLINT. */
  smallint(x1: Argument): Column;
  /** Whether any value is true. */
  some(x1: Argument): Column;
  /** The array in order with NULLs first, or in the reverse order if the second argument is false. */
  sort_array(x1: Argument, x2?: Argument): Column;
  /** The Soundex code of a name. */
  soundex(x1: Argument): Column;
  /** So many spaces. */
  space(x1: Argument): Column;
  /** Always 0: tsql behaves as Spark does with one partition. */
  spark_partition_id(): Column;
  /** The parts between the matches of a regular expression: at most so many, if a positive limit follows. */
  split(x1: Argument, x2: Argument, x3?: Argument): Column;
  /** One of the parts between delimiters, counted from 1 or back from -1. Empty if there is no such part. */
  split_part(x1: Argument, x2: Argument, x3: Argument): Column;
  /** The square root, which is NaN for a negative number. */
  sqrt(x1: Argument): Column;
  /** The other arguments laid out in so many rows. NULLs fill the last. */
  stack(...args: (Argument | readonly Argument[])[]): Column;
  /** Whether the first string or BINARY starts with the second. */
  startswith(x1: Argument, x2: Argument): Column;
  /** The sample standard deviation. */
  std(x1: Argument): Column;
  /** The sample standard deviation. */
  stddev(x1: Argument): Column;
  /** The population standard deviation. */
  stddev_pop(x1: Argument): Column;
  /** The sample standard deviation. */
  stddev_samp(x1: Argument): Column;
  /** A map from text, given regular expressions for what parts the entries and what parts a key from its value. */
  str_to_map(x1: Argument, x2?: Argument, x3?: Argument): Column;
  /** The same as a cast to STRING. */
  string(x1: Argument): Column;
  /** The strings or bytes that are not NULL, joined by an optional delimiter. WITHIN GROUP (ORDER BY …) sets their order. */
  string_agg(x1: Argument, x2?: Argument): Column;
  /** A struct of the arguments, whose fields are named after their columns or aliases. */
  struct(...args: (Argument | readonly Argument[])[]): Column;
  /** The characters from a position on, or only so many of them. Positions count from 1, or back from the end if negative. */
  substr(x1: Argument, x2: Argument, x3?: Argument): Column;
  /** The characters from a position on, or only so many of them. Positions count from 1, or back from the end if negative. */
  substring(x1: Argument, x2: Argument, x3?: Argument): Column;
  /** The text before so many occurrences of a delimiter, or after so many from the end if the count is negative. */
  substring_index(x1: Argument, x2: Argument, x3: Argument): Column;
  /** The sum of the values that are not NULL, or NULL if there are none. Exact for integers and decimals. */
  sum(x1: Argument): Column;
  /** The tangent. */
  tan(x1: Argument): Column;
  /** The hyperbolic tangent. */
  tanh(x1: Argument): Column;
  /** The same as a cast to TIMESTAMP. */
  timestamp(x1: Argument): Column;
  /** The timestamp so many micros after 1970 began. */
  timestamp_micros(x1: Argument): Column;
  /** The timestamp so many millis after 1970 began. */
  timestamp_millis(x1: Argument): Column;
  /** The timestamp so many seconds after 1970 began. */
  timestamp_seconds(x1: Argument): Column;
  /** The same as a cast to TINYINT. */
  tinyint(x1: Argument): Column;
  /** The bytes that a string spells as 'hex', which is the default, 'base64' or 'utf-8'. */
  to_binary(x1: Argument, x2?: Argument): Column;
  /** Writes a number by a format as in `to_number`, a date or timestamp by a Java pattern, or bytes as 'hex', 'base64' or 'utf-8'. */
  to_char(x1: Argument, x2: Argument): Column;
  /** A struct as a line of CSV, with an optional map of options. */
  to_csv(x1: Argument, x2?: Argument): Column;
  /** Reads a DATE by a Java date pattern, or with none as a cast does. */
  to_date(x1: Argument, x2?: Argument): Column;
  /** A struct, array or map as JSON text, with an optional map of options. */
  to_json(x1: Argument, x2?: Argument): Column;
  /** Reads a DECIMAL by a format of 0, 9, commas, a point, $, and S, MI or PR for the sign. */
  to_number(x1: Argument, x2: Argument): Column;
  /** Reads a TIMESTAMP by a Java date pattern, or with none as a cast does. */
  to_timestamp(x1: Argument, x2?: Argument): Column;
  /** Reads a TIMESTAMP by a Java date pattern, or with none as a cast does. */
  to_timestamp_ltz(x1: Argument, x2?: Argument): Column;
  /** Reads a TIMESTAMP_NTZ by a Java date pattern, or with none as a cast does. */
  to_timestamp_ntz(x1: Argument, x2?: Argument): Column;
  /** The seconds since 1970 of a date, a timestamp, or text read by a pattern. */
  to_unix_timestamp(x1: Argument, x2?: Argument): Column;
  /** Takes a timestamp's time as that of a zone, and gives the time in UTC. */
  to_utc_timestamp(x1: Argument, x2: Argument): Column;
  /** Writes a number by a format as in `to_number`, a date or timestamp by a Java pattern, or bytes as 'hex', 'base64' or 'utf-8'. */
  to_varchar(x1: Argument, x2: Argument): Column;
  /** The lambda's result for each element. A second parameter gets the index, from 0. */
  transform(x1: Argument, f2: ColumnLambda): Column;
  /** The map with the lambda's results as its keys. */
  transform_keys(x1: Argument, f2: ColumnLambda): Column;
  /** The map with the lambda's results as its values. */
  transform_values(x1: Argument, f2: ColumnLambda): Column;
  /** The text with each character of the second argument replaced by the one at its place in the third, or removed. */
  translate(x1: Argument, x2: Argument, x3: Argument): Column;
  /** The text without spaces at either end. `TRIM(BOTH chars FROM text)` removes other characters. */
  trim(x1: Argument, x2?: Argument): Column;
  /** The first day of a date's YEAR, QUARTER, MONTH or WEEK. NULL for any other unit. */
  trunc(x1: Argument, x2: Argument): Column;
  /** As `+`, but NULL on overflow or division by zero. */
  try_add(x1: Argument, x2: Argument): Column;
  /** As `aes_decrypt`, but NULL where that fails. */
  try_aes_decrypt(x1: Argument, x2: Argument, x3?: Argument, x4?: Argument, x5?: Argument): Column;
  /** As `avg`, but NULL where that fails. */
  try_avg(x1: Argument): Column;
  /** As `/`, but NULL on overflow or division by zero. */
  try_divide(x1: Argument, x2: Argument): Column;
  /** As `element_at`, but NULL where that fails. */
  try_element_at(x1: Argument, x2: Argument): Column;
  /** As `make_interval`, but NULL where that fails. */
  try_make_interval(x1: Argument, x2?: Argument, x3?: Argument, x4?: Argument, x5?: Argument, x6?: Argument, x7?: Argument): Column;
  /** As `make_timestamp`, but NULL where that fails. */
  try_make_timestamp(x1: Argument, x2?: Argument, x3?: Argument, x4?: Argument, x5?: Argument, x6?: Argument, x7?: Argument): Column;
  /** As `make_timestamp_ltz`, but NULL where that fails. */
  try_make_timestamp_ltz(x1: Argument, x2: Argument, x3?: Argument, x4?: Argument, x5?: Argument, x6?: Argument, x7?: Argument): Column;
  /** As `make_timestamp_ntz`, but NULL where that fails. */
  try_make_timestamp_ntz(x1: Argument, x2: Argument, x3?: Argument, x4?: Argument, x5?: Argument, x6?: Argument): Column;
  /** As `%`, but NULL on overflow or division by zero. */
  try_mod(x1: Argument, x2: Argument): Column;
  /** As `*`, but NULL on overflow or division by zero. */
  try_multiply(x1: Argument, x2: Argument): Column;
  /** As `parse_url`, but NULL where that fails. */
  try_parse_url(x1: Argument, x2: Argument, x3?: Argument): Column;
  /** As `-`, but NULL on overflow or division by zero. */
  try_subtract(x1: Argument, x2: Argument): Column;
  /** As `sum`, but NULL where that fails. */
  try_sum(x1: Argument): Column;
  /** As `to_binary`, but NULL where that fails. */
  try_to_binary(x1: Argument, x2?: Argument): Column;
  /** Reads a DATE by a Java date pattern, or with none as a cast does. NULL if it cannot be read. */
  try_to_date(x1: Argument, x2?: Argument): Column;
  /** As `to_number`, but NULL where that fails. */
  try_to_number(x1: Argument, x2: Argument): Column;
  /** Reads a TIMESTAMP by a Java date pattern, or with none as a cast does. NULL if it cannot be read. */
  try_to_timestamp(x1: Argument, x2?: Argument): Column;
  /** As `url_decode`, but NULL where that fails. */
  try_url_decode(x1: Argument): Column;
  /** Bytes as text, or NULL if they are not valid UTF-8. */
  try_validate_utf8(x1: Argument): Column;
  /** The name of the argument's type. */
  typeof(x1: Argument): Column;
  /** The text in capitals. */
  ucase(x1: Argument): Column;
  /** The bytes that Base64 spells. */
  unbase64(x1: Argument): Column;
  /** The bytes that hexadecimal digits spell, or NULL. */
  unhex(x1: Argument): Column;
  /** A random number between two constants, of their type. Takes an optional seed. */
  uniform(x1: Argument, x2: Argument, x3?: Argument): Column;
  /** The days from 1970-01-01 to a date. */
  unix_date(x1: Argument): Column;
  /** The whole micros from 1970 to a timestamp. */
  unix_micros(x1: Argument): Column;
  /** The whole millis from 1970 to a timestamp. */
  unix_millis(x1: Argument): Column;
  /** The whole seconds from 1970 to a timestamp. */
  unix_seconds(x1: Argument): Column;
  /** The seconds since 1970 of a date, a timestamp, or text read by a pattern. Without arguments, of now. */
  unix_timestamp(x1?: Argument, x2?: Argument): Column;
  /** The text in capitals. */
  upper(x1: Argument): Column;
  /** Text decoded from the form that HTML forms send. */
  url_decode(x1: Argument): Column;
  /** Text encoded as HTML forms send it. */
  url_encode(x1: Argument): Column;
  /** The name of the process's user. */
  user(): Column;
  /** A random UUID. Takes an optional seed. */
  uuid(x1?: Argument): Column;
  /** Bytes as text. It fails if they are not valid UTF-8. */
  validate_utf8(x1: Argument): Column;
  /** The population variance. */
  var_pop(x1: Argument): Column;
  /** The sample variance. */
  var_samp(x1: Argument): Column;
  /** The sample variance. */
  variance(x1: Argument): Column;
  /** The version of Spark that tsql follows, and the word tsql in place of a revision. */
  version(): Column;
  /** The day of the week, from 0 for Monday to 6. */
  weekday(x1: Argument): Column;
  /** The ISO week of the year. */
  weekofyear(x1: Argument): Column;
  /** CASE: the result of the first test that is true, else the ELSE result, else NULL. */
  when(...args: (Argument | readonly Argument[])[]): Column;
  /** Which of so many equal buckets between a start and an end a value falls in: 0 before them, and one more than their number after. */
  width_bucket(x1: Argument, x2: Argument, x3: Argument, x4: Argument): Column;
  /** For GROUP BY: the `start` and `end` of each window that holds a timestamp, given their duration, and optionally how far apart they start and their offset from 1970. */
  window(x1: Argument, x2: Argument, x3?: Argument, x4?: Argument): Column;
  /** The last microsecond of a window. */
  window_time(x1: Argument): Column;
  /** Spark's 64-bit xxHash hash of the arguments. */
  xxhash64(...args: (Argument | readonly Argument[])[]): Column;
  /** The year of a date. */
  year(x1: Argument): Column;
  /** 0 for NULL, and otherwise the argument. */
  zeroifnull(x1: Argument): Column;
  /** The lambda's result for the elements of each position in two arrays. NULLs fill the shorter one. */
  zip_with(x1: Argument, x2: Argument, f3: ColumnLambda): Column;
}
