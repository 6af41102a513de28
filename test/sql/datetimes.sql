CREATE TEMP VIEW d AS SELECT * FROM VALUES (DATE '2024-02-29'), (DATE '2021-01-03'), (DATE '1969-12-31'), (DATE '0001-01-01'), (DATE '9999-12-31'), (NULL) AS d(d);
SELECT d, year(d), quarter(d), month(d), day(d), dayofweek(d), weekday(d), dayofyear(d), weekofyear(d), extract(MONTH FROM d) FROM d;
--> d: date | year(d): int | quarter(d): int | month(d): int | day(d): int | dayofweek(d): int | weekday(d): int | dayofyear(d): int | weekofyear(d): int | extract(MONTH FROM d): int
--> 0001-01-01 | 1 | 1 | 1 | 1 | 2 | 0 | 1 | 1 | 1
--> 1969-12-31 | 1969 | 4 | 12 | 31 | 4 | 2 | 365 | 1 | 12
--> 2021-01-03 | 2021 | 1 | 1 | 3 | 1 | 6 | 3 | 53 | 1
--> 2024-02-29 | 2024 | 1 | 2 | 29 | 5 | 3 | 60 | 9 | 2
--> 9999-12-31 | 9999 | 4 | 12 | 31 | 6 | 4 | 365 | 52 | 12
--> NULL | NULL | NULL | NULL | NULL | NULL | NULL | NULL | NULL | NULL
SELECT d, date_add(d, 1), date_sub(d, 365), d + 7 AS later, d - 7 AS earlier, datediff(d, DATE '2000-01-01'), add_months(d, -12), last_day(d) FROM d WHERE year(d) > 1 OR d IS NULL;
--> d: date | date_add(d, 1): date | date_sub(d, 365): date | later: date | earlier: date | datediff(d, DATE '2000-01-01'): int | add_months(d, -12): date | last_day(d): date
--> 1969-12-31 | 1970-01-01 | 1968-12-31 | 1970-01-07 | 1969-12-24 | -10958 | 1968-12-31 | 1969-12-31
--> 2021-01-03 | 2021-01-04 | 2020-01-04 | 2021-01-10 | 2020-12-27 | 7673 | 2020-01-03 | 2021-01-31
--> 2024-02-29 | 2024-03-01 | 2023-03-01 | 2024-03-07 | 2024-02-22 | 8825 | 2023-02-28 | 2024-02-29
--> 9999-12-31 | +10000-01-01 | 9998-12-31 | +10000-01-07 | 9999-12-24 | 2921939 | 9998-12-31 | 9999-12-31
--> NULL | NULL | NULL | NULL | NULL | NULL | NULL | NULL
SELECT d, trunc(d, 'year'), trunc(d, 'QUARTER'), trunc(d, 'mm'), trunc(d, 'week'), trunc(d, 'day') FROM d;
--> d: date | trunc(d, year): date | trunc(d, QUARTER): date | trunc(d, mm): date | trunc(d, week): date | trunc(d, day): date
--> 0001-01-01 | 0001-01-01 | 0001-01-01 | 0001-01-01 | 0001-01-01 | NULL
--> 1969-12-31 | 1969-01-01 | 1969-10-01 | 1969-12-01 | 1969-12-29 | NULL
--> 2021-01-03 | 2021-01-01 | 2021-01-01 | 2021-01-01 | 2020-12-28 | NULL
--> 2024-02-29 | 2024-01-01 | 2024-01-01 | 2024-02-01 | 2024-02-26 | NULL
--> 9999-12-31 | 9999-01-01 | 9999-10-01 | 9999-12-01 | 9999-12-27 | NULL
--> NULL | NULL | NULL | NULL | NULL | NULL
CREATE TEMP VIEW t AS SELECT * FROM VALUES
  (TIMESTAMP '2024-11-03 08:30:15.123456Z'), (TIMESTAMP '2024-11-03 09:30:15Z'), (TIMESTAMP '2024-03-10 10:00:00Z'),
  (TIMESTAMP '2024-01-01 07:59:59Z'), (TIMESTAMP '1600-06-15 12:00:00.5'), (TIMESTAMP '2500-07-01 12:00:00'), (NULL) AS t(t);
SELECT t, year(t), hour(t), minute(t), second(t), trunc(t, 'month'), date_trunc('month', t), date_trunc('DAY', t), date_trunc('millisecond', t) FROM t;
--> t: timestamp | year(t): int | hour(t): int | minute(t): int | second(t): int | trunc(t, month): date | date_trunc(month, t): timestamp | date_trunc(DAY, t): timestamp | date_trunc(millisecond, t): timestamp
--> 1600-06-15 12:00:00.5 | 1600 | 12 | 0 | 0 | 1600-06-01 | 1600-06-01 00:00:00 | 1600-06-15 00:00:00 | 1600-06-15 12:00:00.5
--> 2023-12-31 23:59:59 | 2023 | 23 | 59 | 59 | 2023-12-01 | 2023-12-01 00:00:00 | 2023-12-31 00:00:00 | 2023-12-31 23:59:59
--> 2024-03-10 03:00:00 | 2024 | 3 | 0 | 0 | 2024-03-01 | 2024-03-01 00:00:00 | 2024-03-10 00:00:00 | 2024-03-10 03:00:00
--> 2024-11-03 01:30:15 | 2024 | 1 | 30 | 15 | 2024-11-01 | 2024-11-01 00:00:00 | 2024-11-03 00:00:00 | 2024-11-03 01:30:15
--> 2024-11-03 01:30:15.123456 | 2024 | 1 | 30 | 15 | 2024-11-01 | 2024-11-01 00:00:00 | 2024-11-03 00:00:00 | 2024-11-03 01:30:15.123
--> 2500-07-01 12:00:00 | 2500 | 12 | 0 | 0 | 2500-07-01 | 2500-07-01 00:00:00 | 2500-07-01 00:00:00 | 2500-07-01 12:00:00
--> NULL | NULL | NULL | NULL | NULL | NULL | NULL | NULL | NULL
SELECT CAST(t AS BIGINT) AS seconds, CAST(date_trunc('hour', t) AS BIGINT) AS hour_start, CAST(t AS TIMESTAMP_NTZ) AS local FROM t;
--> seconds: bigint | hour_start: bigint | local: timestamp_ntz
--> -11661682022 | -11661682022 | 1600-06-15 12:00:00.5
--> 16740932400 | 16740932400 | 2500-07-01 12:00:00
--> 1704095999 | 1704092400 | 2023-12-31 23:59:59
--> 1710064800 | 1710064800 | 2024-03-10 03:00:00
--> 1730622615 | 1730620800 | 2024-11-03 01:30:15.123456
--> 1730626215 | 1730624400 | 2024-11-03 01:30:15
--> NULL | NULL | NULL
SELECT date_format(t, 'yyyy-MM-dd\'T\'HH:mm:ss.SSSXXX') AS iso, date_format(t, 'EEEE d MMM yy, h:mm a, QQQ, D, Z') AS words FROM t;
--> iso: string | words: string
--> 1600-06-15T12:00:00.500-07:52 | Thursday 15 Jun 00, 12:00 PM, Q2, 167, -0752
--> 2023-12-31T23:59:59.000-08:00 | Sunday 31 Dec 23, 11:59 PM, Q4, 365, -0800
--> 2024-03-10T03:00:00.000-07:00 | Sunday 10 Mar 24, 3:00 AM, Q1, 70, -0700
--> 2024-11-03T01:30:15.000-08:00 | Sunday 3 Nov 24, 1:30 AM, Q4, 308, -0800
--> 2024-11-03T01:30:15.123-07:00 | Sunday 3 Nov 24, 1:30 AM, Q4, 308, -0700
--> 2500-07-01T12:00:00.000-07:00 | Thursday 1 Jul 00, 12:00 PM, Q3, 182, -0700
--> NULL | NULL
SELECT hour(n), trunc(n, 'month'), date_trunc('day', n), year(n) FROM VALUES (TIMESTAMP_NTZ '2024-03-10 02:30:00') AS t(n);
--> hour(n): int | trunc(n, month): date | date_trunc(day, n): timestamp | year(n): int
--> 2 | 2024-03-01 | 2024-03-10 00:00:00 | 2024
SELECT to_date('01-07-2011 00:00', 'dd-MM-yyyy HH:mm') AS a, to_date('20240309', 'yyyyMMdd') AS b, to_timestamp('12:05 am', 'hh:mm a') AS c, to_date('2024-03-09 10:00') AS d;
--> a: date | b: date | c: timestamp | d: date
--> 2011-07-01 | 2024-03-09 | 1970-01-01 00:05:00 | 2024-03-09
SELECT to_timestamp('2024-03-09 10:00 +01:00', 'yyyy-MM-dd HH:mm[:ss] XXX') AS a, to_date('9 march 24', 'd MMMM yy') AS b, year('2024-03-09') AS c;
--> a: timestamp | b: date | c: int
--> 2024-03-09 01:00:00 | 2024-03-09 | 2024
SELECT to_date('31-02-2024', 'dd-MM-yyyy');
--! error CANNOT_PARSE_TIMESTAMP
SELECT date_format(DATE '2024-01-01', 'YYYY');
--! error INCONSISTENT_BEHAVIOR_CROSS_VERSION.DATETIME_PATTERN_RECOGNITION
SELECT year(1);
--! error DATATYPE_MISMATCH.UNEXPECTED_INPUT_TYPE
SELECT date_add(DATE '2024-01-01', 1L);
--! error DATATYPE_MISMATCH.UNEXPECTED_INPUT_TYPE

-- Whole months, where the end is earlier in its day or its month than the start.
SELECT datediff(MONTH, TIMESTAMP'2024-03-31 18:00:00', TIMESTAMP'2024-05-01 09:00:00');
--> timestampdiff(MONTH, TIMESTAMP '2024-03-31 18:00:00', TIMESTAMP '2024-05-01 09:00:00'): bigint
--> 0
SELECT a, b, timestampdiff(MONTH, a, b) AS m, timestampdiff(MONTH, b, a) AS back, timestampdiff(QUARTER, a, b) AS q, timestampdiff(YEAR, a, b) AS y
FROM VALUES ('2024-01-31 18:00:00', '2024-05-01 09:00:00'), ('2024-02-29 18:00:00', '2025-03-01 09:00:00'), ('2024-01-31 18:00:00', '2024-02-29 19:00:00'),
  ('2024-02-10 02:45:00', '2024-03-10 02:30:00'), ('2024-03-01 18:00:00', '2024-04-30 09:00:00'), ('2024-03-09 18:00:00', '2024-03-09 09:00:00') t(a, b);
--> a: string | b: string | m: bigint | back: bigint | q: bigint | y: bigint
--> 2024-01-31 18:00:00 | 2024-02-29 19:00:00 | 0 | 0 | 0 | 0
--> 2024-01-31 18:00:00 | 2024-05-01 09:00:00 | 2 | -3 | 0 | 0
--> 2024-02-10 02:45:00 | 2024-03-10 02:30:00 | 1 | -1 | 0 | 0
--> 2024-02-29 18:00:00 | 2025-03-01 09:00:00 | 11 | -12 | 3 | 0
--> 2024-03-01 18:00:00 | 2024-04-30 09:00:00 | 1 | -1 | 0 | 0
--> 2024-03-09 18:00:00 | 2024-03-09 09:00:00 | 0 | 0 | 0 | 0
SELECT timestampdiff(DAYOFYEAR, DATE'2024-01-01', DATE'2024-02-01');
--! error INVALID_PARAMETER_VALUE.DATETIME_UNIT

-- The names of zones.
SELECT to_timestamp('2024-07-05 10:00 AEST','yyyy-MM-dd HH:mm z');
--> to_timestamp(2024-07-05 10:00 AEST, yyyy-MM-dd HH:mm z): timestamp
--> 2024-07-04 17:00:00
SELECT n, try_to_timestamp('2024-01-05 10:00 ' || n, 'yyyy-MM-dd HH:mm z') AS winter, try_to_timestamp('2024-07-05 10:00 ' || n, 'yyyy-MM-dd HH:mm z') AS summer,
  try_to_timestamp('2024-07-05 10:00 ' || n, 'yyyy-MM-dd HH:mm zzzz') AS long, try_to_timestamp('2024-07-05 10:00 ' || n, 'yyyy-MM-dd HH:mm VV') AS id
FROM VALUES ('JST'), ('nzdt'), ('MSK'), ('PT'), ('BST'), ('Korean Standard Time'), ('america/port-au-prince'), ('UTC+05:30'), ('GMT+1'), ('Z'), ('XYZ') t(n);
--> n: string | winter: timestamp | summer: timestamp | long: timestamp | id: timestamp
--> BST | 2024-01-04 15:00:00 | 2024-07-04 16:00:00 | NULL | NULL
--> GMT+1 | NULL | NULL | NULL | NULL
--> JST | 2024-01-04 17:00:00 | 2024-07-04 18:00:00 | NULL | NULL
--> Korean Standard Time | NULL | NULL | 2024-07-04 18:00:00 | NULL
--> MSK | 2024-01-04 23:00:00 | 2024-07-05 00:00:00 | NULL | NULL
--> PT | 2024-01-05 10:00:00 | 2024-07-05 10:00:00 | NULL | NULL
--> UTC+05:30 | 2024-01-04 20:30:00 | 2024-07-04 21:30:00 | 2024-07-04 21:30:00 | 2024-07-04 21:30:00
--> XYZ | NULL | NULL | NULL | NULL
--> Z | 2024-01-05 02:00:00 | 2024-07-05 03:00:00 | 2024-07-05 03:00:00 | 2024-07-05 03:00:00
--> america/port-au-prince | 2024-01-05 07:00:00 | 2024-07-05 07:00:00 | 2024-07-05 07:00:00 | 2024-07-05 07:00:00
--> nzdt | 2024-01-04 13:00:00 | 2024-07-04 15:00:00 | NULL | NULL
SET TIME ZONE 'Asia/Tokyo';
SELECT date_format(TIMESTAMP'2024-07-01 00:10:00','HH:mm z');
--> date_format(TIMESTAMP '2024-07-01 00:10:00', HH:mm z): string
--> 00:10 JST
SET TIME ZONE 'Europe/Moscow';
SELECT d, date_format(d, 'z, zzzz, v, vvvv, VV, O') AS names FROM VALUES ('2005-01-01'), ('2005-07-01'), ('2012-07-01'), ('2024-07-01') t(d);
--> d: string | names: string
--> 2005-01-01 | MSK, Moscow Standard Time, MT, Moscow Time, Europe/Moscow, GMT+3
--> 2005-07-01 | MSD, Moscow Summer Time, MT, Moscow Time, Europe/Moscow, GMT+4
--> 2012-07-01 | MSK, Moscow Standard Time, MT, Moscow Time, Europe/Moscow, GMT+4
--> 2024-07-01 | MSK, Moscow Standard Time, MT, Moscow Time, Europe/Moscow, GMT+3
SET TIME ZONE 'Australia/Sydney';
SELECT d, date_format(d, 'z, zzzz, v, vvvv, VV, OOOO') AS names FROM VALUES ('2024-01-01'), ('2024-07-01') t(d);
--> d: string | names: string
--> 2024-01-01 | AEDT, Australian Eastern Daylight Time, AET, Eastern Australia Time, Australia/Sydney, GMT+11:00
--> 2024-07-01 | AEST, Australian Eastern Standard Time, AET, Eastern Australia Time, Australia/Sydney, GMT+10:00
SET TIME ZONE 'GMT+9';
SELECT date_format(DATE'2024-01-01', 'z, zzzz, VV') AS names;
--> names: string
--> GMT+09:00, GMT+09:00, GMT+09:00
SET TIME ZONE 'PST';
SELECT date_format(DATE'2024-07-01', 'z, zzzz, VV') AS names;
--> names: string
--> PDT, Pacific Daylight Time, America/Los_Angeles
