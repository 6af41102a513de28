-- spark.sql.mapKeyDedupPolicy
SET spark.sql.mapKeyDedupPolicy=LAST_WIN;
SELECT str_to_map('a:1,a:2');
--> str_to_map(a:1,a:2, ,, :): map<string,string>
--> {"a":"2"}
SELECT to_json(map('b', id, 'a', 2, 'b', 3)) AS m, to_json(map_from_arrays(array(2, id, 2), array(1, 2, NULL))) AS arrays,
  to_json(map_from_entries(array((2L, 'a'), (id, 'b'), (2L, 'c')))) AS entries, to_json(map_concat(map(2, 1, 1, 1), map(id, 9))) AS joined,
  to_json(transform_keys(map(3, 'a', 2, 'b', 1, 'c'), (k, v) -> k % 2 + id)) AS changed FROM range(3);
--! error DATATYPE_MISMATCH.DATA_DIFF_TYPES
SELECT map_values(map(0.0D, 1, -0.0D, 2, double('nan'), 3, double('nan'), 4)) AS doubles, map_values(map(array(1), 1, array(1), 2)) AS arrays;
--> doubles: array<int> | arrays: array<int>
--> [2,4] | [2]
SELECT map(1, 1, NULL, 2);
--! error NULL_MAP_KEY
CREATE TEMP VIEW repeated AS SELECT map(id, 1, id, 2) AS m FROM range(1);
SET spark.sql.mapKeyDedupPolicy=EXCEPTION;
SELECT * FROM repeated;
--! error DUPLICATED_MAP_KEY

-- spark.sql.legacy.timeParserPolicy
SET spark.sql.legacy.timeParserPolicy=LEGACY;
SELECT to_date('01/05/85','MM/dd/yy');
--> to_date(01/05/85, MM/dd/yy): date
--> 1985-01-05
SELECT s, p, try_to_timestamp(s, p) AS t FROM VALUES ('1/5/5', 'MM/dd/yy'), ('1/5/1985', 'MM/dd/yy'), ('2024- 3- 9 and more', 'yyyy-MM-dd'),
  ('2024-02-30', 'yyyy-MM-dd'), ('2024039', 'yyyyMMdd'), ('2024 309', 'yyyyMMdd'), ('9-march-24', 'dd-MMM-yy'), ('2024-03-09', 'YYYY-MM-dd'), ('2024-W10-7', 'YYYY-\'W\'ww-u'),
  ('2024-03 2 Sat', 'yyyy-MM F E'), ('2024-03 3 1', 'yyyy-MM W u'), ('2023-366', 'yyyy-DDD'), ('Sat 2024-03-09', 'E yyyy-MM-dd'), ('Mon 2024-03-09', 'E yyyy-MM-dd'),
  ('14:05:07.5', 'HH:mm:ss.SSS'), ('14:05:07.123456', 'HH:mm:ss.SSSSSS'), ('12:30 am', 'hh:mm a'), ('13:30', 'hh:mm'), ('24:30', 'kk:mm'),
  ('2024-03-10 02:30', 'yyyy-MM-dd HH:mm'), ('2024-07-05 10 EST', 'yyyy-MM-dd HH z'), ('2024-01-05 10 PDT', 'yyyy-MM-dd HH z'),
  ('2024-01-05 10 GMT+5:30', 'yyyy-MM-dd HH Z'), ('2024-01-05 10 +01:30', 'yyyy-MM-dd HH X'), ('2024[10]', 'yyyy[MM]') t(s, p);
--> s: string | p: string | t: timestamp
--> 1/5/1985 | MM/dd/yy | 1985-01-05 00:00:00
--> 1/5/5 | MM/dd/yy | 0005-01-05 00:00:00
--> 12:30 am | hh:mm a | 1970-01-01 00:30:00
--> 13:30 | hh:mm | NULL
--> 14:05:07.123456 | HH:mm:ss.SSSSSS | NULL
--> 14:05:07.5 | HH:mm:ss.SSS | 1970-01-01 14:05:07.005
--> 2023-366 | yyyy-DDD | NULL
--> 2024 309 | yyyyMMdd | 2024-03-09 00:00:00
--> 2024- 3- 9 and more | yyyy-MM-dd | 2024-03-09 00:00:00
--> 2024-01-05 10 +01:30 | yyyy-MM-dd HH X | 2024-01-05 01:00:00
--> 2024-01-05 10 GMT+5:30 | yyyy-MM-dd HH Z | 2024-01-04 20:30:00
--> 2024-01-05 10 PDT | yyyy-MM-dd HH z | 2024-01-05 09:00:00
--> 2024-02-30 | yyyy-MM-dd | NULL
--> 2024-03 2 Sat | yyyy-MM F E | 2024-03-09 00:00:00
--> 2024-03 3 1 | yyyy-MM W u | 2024-03-11 00:00:00
--> 2024-03-09 | YYYY-MM-dd | 2023-12-31 00:00:00
--> 2024-03-10 02:30 | yyyy-MM-dd HH:mm | NULL
--> 2024-07-05 10 EST | yyyy-MM-dd HH z | 2024-07-05 08:00:00
--> 2024-W10-7 | YYYY-'W'ww-u | 2024-03-03 00:00:00
--> 2024039 | yyyyMMdd | 2024-03-09 00:00:00
--> 2024[10] | yyyy[MM] | 2024-10-01 00:00:00
--> 24:30 | kk:mm | 1970-01-01 00:30:00
--> 9-march-24 | dd-MMM-yy | 2024-03-09 00:00:00
--> Mon 2024-03-09 | E yyyy-MM-dd | NULL
--> Sat 2024-03-09 | E yyyy-MM-dd | 2024-03-09 00:00:00
SELECT unix_timestamp('2024-11-03 1:30:0') AS repeated_hour, to_timestamp_ntz('85', 'yy') AS ntz, from_unixtime(0, 'YYYY u zzzz') AS text;
--> repeated_hour: bigint | ntz: timestamp_ntz | text: string
--> 1730626200 | 2085-01-01 00:00:00 | 1970 3 Pacific Standard Time
SELECT t, date_format(t, 'y yyyyy YY-w W F u D MMMMM EEEEE aa k K h S SSSSSS G z Z X \'\'') AS text
FROM VALUES ('2024-12-31 00:05:07.012345'), ('2021-07-04 12:00:00') t(t);
--> t: string | text: string
--> 2021-07-04 12:00:00 | 2021 02021 21-28 2 1 7 185 July Sunday PM 12 0 12 0 000000 AD PDT -0700 -07 '
--> 2024-12-31 00:05:07.012345 | 2024 02024 25-1 5 5 2 366 December Tuesday AM 24 0 12 12 000012 AD PST -0800 -08 '
SELECT to_date('x', 'yy');
--! error CANNOT_PARSE_TIMESTAMP
SELECT date_format(DATE'2024-01-01', 'Q');
--! error INVALID_DATETIME_PATTERN.WITH_SUGGESTION
SELECT s, from_csv(s, 't TIMESTAMP').t AS plain, from_csv(s, 't TIMESTAMP', map('timestampFormat', 'M/d/yy H:m:s.SSSSSS')).t AS patterned,
  from_json(to_json(struct(s)), 's DATE').s AS day, from_json(to_json(struct(s)), 's DATE', map('dateFormat', 'M/d/yy')).s AS patterned_day
FROM VALUES ('2024-02-30'), ('2024-03-09 10:00:00'), ('2024-03-09T10:00:00.5Z'), ('13/32/85 25:0:0.123456'), ('x') t(s);
--> s: string | plain: timestamp | patterned: timestamp | day: date | patterned_day: date
--> 13/32/85 25:0:0.123456 | NULL | 1986-02-02 01:00:00.123456 | NULL | 1986-02-01
--> 2024-02-30 | NULL | NULL | 2024-03-01 | NULL
--> 2024-03-09 10:00:00 | 2024-03-09 10:00:00 | 2024-03-09 10:00:00 | 2024-03-09 | 2024-03-09
--> 2024-03-09T10:00:00.5Z | 2024-03-09 02:00:00.005 | 2024-03-09 02:00:00.5 | 2024-03-09 | 2024-03-09
--> x | NULL | NULL | NULL | NULL
SELECT to_json(struct(t, date(t) AS d), map('timestampFormat', 'y-w u SSSSS ZZ z', 'dateFormat', 'YYYY-ww')) AS json, to_csv(struct(t, date(t))) AS csv
FROM VALUES (TIMESTAMP'2024-12-31 10:00:00.123456') t(t);
--> json: string | csv: string
--> {"t":"2024-1 2 12345 -08:00 PST","d":"2025-01"} | 2024-12-31T10:00:00.123-08:00,2024-12-31
SELECT schema_of_csv('2024-03-09,2024-03-09T10:00:00.000Z') AS csv;
--> csv: string
--> STRUCT<_c0: STRING, _c1: TIMESTAMP>
SET TIME ZONE 'UTC';
SELECT s, try_to_timestamp(s, 'yyyy-MM-dd') AS t, date_format(try_to_timestamp(s, 'yyyy-MM-dd'), 'E D') AS julian
FROM VALUES ('1500-02-29'), ('1582-10-04'), ('1582-10-10'), ('1582-10-15'), ('0000-01-01') t(s);
--> s: string | t: timestamp | julian: string
--> 0000-01-01 | NULL | NULL
--> 1500-02-29 | 1500-03-01 00:00:00 | Sun 61
--> 1582-10-04 | 1582-10-04 00:00:00 | Thu 277
--> 1582-10-10 | NULL | NULL
--> 1582-10-15 | 1582-10-15 00:00:00 | Fri 278
SET spark.sql.legacy.timeParserPolicy=EXCEPTION;
SELECT to_date('01/05/85', 'MM/dd/yy') AS a, try_to_timestamp('2024-02-30', 'yyyy-MM-dd') AS b, schema_of_csv('2024-02-30') AS c;
--> a: date | b: timestamp | c: string
--> 2085-01-05 | NULL | STRUCT<_c0: STRING>
SELECT try_to_timestamp('2024-1-1', 'yyyy-MM-dd');
--! error INCONSISTENT_BEHAVIOR_CROSS_VERSION.PARSE_DATETIME_BY_NEW_PARSER
SELECT from_csv('2024-02-30', 'd DATE');
--! error INCONSISTENT_BEHAVIOR_CROSS_VERSION.PARSE_DATETIME_BY_NEW_PARSER
SELECT from_json('{"t":"1/2/2024"}', 't TIMESTAMP', map('timestampFormat', 'MM/dd/yyyy'));
--! error INCONSISTENT_BEHAVIOR_CROSS_VERSION.PARSE_DATETIME_BY_NEW_PARSER
SET spark.sql.legacy.timeParserPolicy=CORRECTED;
SELECT try_to_timestamp('2024-1-1', 'yyyy-MM-dd') AS t;
--> t: timestamp
--> NULL

-- spark.sql.timestampType
SET TIME ZONE 'America/New_York';
CREATE TABLE zoned (t TIMESTAMP, s STRUCT<t: TIMESTAMP>) USING parquet;
CREATE VIEW zoned_view AS SELECT typeof(CAST(NULL AS TIMESTAMP)) AS a, typeof(to_timestamp('2024')) AS b;
SET spark.sql.timestampType=TIMESTAMP_NTZ;
SELECT TIMESTAMP'2024-03-10 02:30:00', TIMESTAMP'2024-01-01 10:00:00+01:00', TIMESTAMP_LTZ'2024-01-01', TIMESTAMP'epoch';
--> TIMESTAMP_NTZ '2024-03-10 02:30:00': timestamp_ntz | TIMESTAMP '2024-01-01 04:00:00': timestamp | TIMESTAMP '2024-01-01 00:00:00': timestamp | TIMESTAMP_NTZ '1970-01-01 00:00:00': timestamp_ntz
--> 2024-03-10 02:30:00 | 2024-01-01 04:00:00 | 2024-01-01 00:00:00 | 1970-01-01 00:00:00
SELECT CAST('2024-01-01 10:00:00Z' AS TIMESTAMP), '2024'::TIMESTAMP_LTZ, CAST(NULL AS MAP<STRING, ARRAY<TIMESTAMP>>) AS nested, timestamp('2024') AS by_function;
--> CAST(2024-01-01 10:00:00Z AS TIMESTAMP_NTZ): timestamp_ntz | CAST(2024 AS TIMESTAMP): timestamp | nested: map<string,array<timestamp_ntz>> | by_function: timestamp
--> 2024-01-01 10:00:00 | 2024-01-01 00:00:00 | NULL | 2024-01-01 00:00:00
SELECT CAST(1 AS TIMESTAMP);
--! error DATATYPE_MISMATCH.CAST_WITHOUT_SUGGESTION
SELECT to_timestamp('2024-03-10 02:30:00') AS a, try_to_timestamp('2024-01-01 +01', 'yyyy-MM-dd X') AS b, to_timestamp_ltz('2024') AS c,
  unix_timestamp('2024-01-01 00:00:00') AS d, to_date('2024-01-01 01 +09', 'yyyy-MM-dd HH X') AS e, timestamp_seconds(0) AS f;
--> a: timestamp_ntz | b: timestamp_ntz | c: timestamp | d: bigint | e: date | f: timestamp
--> 2024-03-10 02:30:00 | 2024-01-01 00:00:00 | 2024-01-01 00:00:00 | 1704085200 | 2023-12-31 | 1969-12-31 19:00:00
SELECT make_timestamp(2024, 3, 10, 2, 30, 0) AS a, try_make_timestamp(2024, 1, 1, 1, 1, 1, 'Asia/Tokyo') AS b, make_timestamp_ltz(2024, 1, 1, 1, 1, 1) AS c;
--> a: timestamp_ntz | b: timestamp_ntz | c: timestamp
--> 2024-03-10 02:30:00 | 2024-01-01 01:01:01 | 2024-01-01 01:01:01
SELECT from_json('{"t":"2024-01-01 10:00:00"}', 't TIMESTAMP') AS json, from_csv('2024-01-01 10:00:00', 't TIMESTAMP') AS csv,
  schema_of_csv('2024-01-01 10:00:00,2024-01-01T10:00:00Z,2024-01-01') AS of_csv,
  schema_of_json('{"a":"2024-01-01 10:00:00","b":["2024-01-01 10:00:00","2024-01-01T10:00:00Z"]}', map('inferTimestamp', 'true')) AS of_json;
--> json: struct<t:timestamp_ntz> | csv: struct<t:timestamp_ntz> | of_csv: string | of_json: string
--> {"t":2024-01-01 10:00:00} | {"t":2024-01-01 10:00:00} | STRUCT<_c0: TIMESTAMP_NTZ, _c1: TIMESTAMP, _c2: DATE> | STRUCT<a: TIMESTAMP_NTZ, b: ARRAY<TIMESTAMP>>
DECLARE moment TIMESTAMP DEFAULT '2024-01-01';
EXECUTE IMMEDIATE 'SELECT moment, CAST(NULL AS TIMESTAMP) AS t';
--> moment: timestamp_ntz | t: timestamp_ntz
--> 2024-01-01 00:00:00 | NULL
CREATE TABLE unzoned (t TIMESTAMP, z TIMESTAMP_LTZ) USING parquet;
INSERT INTO unzoned VALUES (TIMESTAMP'2024-03-10 02:30:00', TIMESTAMP'2024-03-10 02:30:00');
CREATE VIEW unzoned_view AS SELECT typeof(CAST(NULL AS TIMESTAMP)) AS a, typeof(to_timestamp('2024')) AS b, typeof(from_csv('', 't TIMESTAMP')) AS c;
CREATE TEMP VIEW unzoned_temporary AS SELECT typeof(TIMESTAMP'2024') AS a, typeof(make_timestamp(2024, 1, 1, 1, 1, 1)) AS b;
SELECT * FROM zoned;
--> t: timestamp | s: struct<t:timestamp>
SELECT * FROM zoned_view;
--> a: string | b: string
--> timestamp | timestamp
SET spark.sql.timestampType=TIMESTAMP_LTZ;
SELECT * FROM unzoned;
--> t: timestamp_ntz | z: timestamp
--> 2024-03-10 02:30:00 | 2024-03-10 03:30:00
SELECT * FROM unzoned_view;
--> a: string | b: string | c: string
--> timestamp_ntz | timestamp_ntz | struct<t:timestamp_ntz>
SELECT * FROM unzoned_temporary;
--> a: string | b: string
--> timestamp_ntz | timestamp_ntz
SET spark.sql.legacy.timeParserPolicy=LEGACY;
SELECT schema_of_json('{"a":"2024-01-01 10:00:00"}', map('inferTimestamp', 'true')) AS json, schema_of_csv('2024-01-01 10:00:00') AS csv;
--> json: string | csv: string
--> STRUCT<a: TIMESTAMP> | STRUCT<_c0: STRING>
