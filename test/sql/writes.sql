-- MERGE keeps the fields that the source lacks, or else refuses.
CREATE TABLE merged USING delta AS SELECT id, IF(id = 3, NULL, named_struct('a', 1, 'b', 2)) AS s FROM range(5);
MERGE INTO merged t USING (SELECT 0L AS id, named_struct('a', 5) AS s) u ON t.id = u.id WHEN MATCHED THEN UPDATE SET *;
--! error DELTA_UPDATE_SCHEMA_MISMATCH_EXPRESSION
UPDATE merged SET s = named_struct('a', 5);
--! error DELTA_UPDATE_SCHEMA_MISMATCH_EXPRESSION
MERGE WITH SCHEMA EVOLUTION INTO merged t USING (SELECT id, IF(id = 0, named_struct('a', 5), NULL) AS s FROM range(4) WHERE id <> 2) u
ON t.id = u.id WHEN MATCHED THEN UPDATE SET *;
--> num_affected_rows: bigint | num_updated_rows: bigint | num_deleted_rows: bigint | num_inserted_rows: bigint
--> 3 | 3 | 0 | 0
MERGE WITH SCHEMA EVOLUTION INTO merged t USING (SELECT 2L AS id, named_struct('a', 6) AS s) u ON t.id = u.id WHEN MATCHED THEN UPDATE SET s = u.s;
--> num_affected_rows: bigint | num_updated_rows: bigint | num_deleted_rows: bigint | num_inserted_rows: bigint
--> 1 | 1 | 0 | 0
MERGE WITH SCHEMA EVOLUTION INTO merged t USING (SELECT 4L AS id, 7 AS a, named_struct('c', 8, 'd', 9) AS s) u
ON t.id = u.id WHEN MATCHED THEN UPDATE SET t.s.a = u.a, s.c = u.s.c;
--> num_affected_rows: bigint | num_updated_rows: bigint | num_deleted_rows: bigint | num_inserted_rows: bigint
--> 1 | 1 | 0 | 0
SELECT * FROM merged;
--> id: bigint | s: struct<a:int,b:int,c:int>
--> 0 | {"a":5,"b":2,"c":null}
--> 1 | {"a":null,"b":2,"c":null}
--> 2 | {"a":6,"b":null,"c":null}
--> 3 | NULL
--> 4 | {"a":7,"b":2,"c":8}
MERGE INTO merged t USING (SELECT * FROM range(9)) u ON t.id = u.id WHEN NOT MATCHED AND rand() < 0.5 THEN INSERT (id) VALUES (u.id);
--! error DELTA_NON_DETERMINISTIC_FUNCTION_NOT_SUPPORTED
DELETE FROM merged WHERE rand() < 0.5;
--! error INVALID_NON_DETERMINISTIC_EXPRESSIONS
UPDATE merged SET id = max(id);
--! error UNSUPPORTED_EXPR_FOR_OPERATOR
UPDATE merged SET s.a = 1e30;
--! error DELTA_CAST_OVERFLOW_IN_TABLE_WRITE
-- Fields go by name if the query has the table's names and types, and otherwise by position.
CREATE TABLE shapes (id INT, s STRUCT<a: INT, b: INT>, l ARRAY<STRUCT<a: INT, b: INT>>) USING delta;
INSERT INTO shapes SELECT 1 AS id, named_struct('b', 5, 'a', 6) AS s, array(named_struct('b', 7, 'a', 8)) AS l;
INSERT INTO shapes VALUES (2, named_struct('b', 5, 'a', 6), array(named_struct('b', 7, 'a', 8)));
INSERT INTO shapes (id, s) SELECT 3 AS id, named_struct('b', 5, 'a', 6) AS s;
INSERT INTO shapes VALUES (4, named_struct('a', 1), NULL);
--! error DELTA_INSERT_COLUMN_ARITY_MISMATCH
INSERT INTO shapes VALUES (4, (1, 2, 3), NULL);
--! error DELTA_METADATA_MISMATCH
INSERT INTO shapes VALUES (4, (1e30, 2), NULL);
--! error CAST_OVERFLOW_IN_TABLE_INSERT
SELECT * FROM shapes;
--> id: int | s: struct<a:int,b:int> | l: array<struct<a:int,b:int>>
--> 1 | {"a":6,"b":5} | [{"a":8,"b":7}]
--> 2 | {"a":5,"b":6} | [{"a":7,"b":8}]
--> 3 | {"a":5,"b":6} | NULL
-- Constraints hold at every depth, and of the value that is stored.
CREATE TABLE checked (s STRUCT<a: INT NOT NULL, c: CHAR(3)>, l ARRAY<VARCHAR(2)>, p STRING NOT NULL) USING delta PARTITIONED BY (p);
INSERT INTO checked VALUES ((1, 'x'), array('ab'), '');
--! error DELTA_NOT_NULL_CONSTRAINT_VIOLATED
INSERT INTO checked VALUES ((NULL, 'x'), array('ab'), 'p');
--! error DELTA_NOT_NULL_CONSTRAINT_VIOLATED
INSERT INTO checked VALUES (NULL, array('ab'), 'p');
--! error DELTA_NOT_NULL_CONSTRAINT_VIOLATED
INSERT INTO checked VALUES ((1, 'x'), array('toolong'), 'p');
--! error DELTA_EXCEED_CHAR_VARCHAR_LIMIT
INSERT INTO checked VALUES ((1, 'x'), array('ab'), 'p');
UPDATE checked SET p = '';
--! error DELTA_NOT_NULL_CONSTRAINT_VIOLATED
UPDATE checked SET s.c = 'long';
--! error DELTA_EXCEED_CHAR_VARCHAR_LIMIT
ALTER TABLE checked ADD CONSTRAINT small CHECK (s.a < 1);
--! error DELTA_NEW_CHECK_CONSTRAINT_VIOLATION
ALTER TABLE checked ADD CONSTRAINT small CHECK (s.a < 2);
ALTER TABLE checked ADD CONSTRAINT small CHECK (s.a < 3);
--! error DELTA_CONSTRAINT_ALREADY_EXISTS
UPDATE checked SET s.a = 2.5;
--! error DELTA_VIOLATE_CONSTRAINT_WITH_VALUES
ALTER TABLE checked DROP CONSTRAINT small;
ALTER TABLE checked DROP CONSTRAINT small;
--! error DELTA_CONSTRAINT_DOES_NOT_EXIST
UPDATE checked SET s.a = 2.5;
--> num_affected_rows: bigint
--> 1
SELECT s.a, length(s.c), l, p FROM checked;
--> a: int | length(s.c): int | l: array<string> | p: string
--> 2 | 3 | ["ab"] | p
CREATE TABLE codes (c CHAR(3), p CHAR(2)) USING delta PARTITIONED BY (p);
INSERT INTO codes VALUES ('a', 'x'), ('b', '');
CREATE TABLE copied USING parquet AS TABLE codes;
SELECT length(c), length(p) FROM codes WHERE c = 'a' AND p = 'x' OR p IS NULL;
--> length(c): int | length(p): int
--> 3 | 2
--> 3 | NULL
SELECT count(*) FROM copied WHERE c = 'a';
--> count(1): bigint
--> 1
CREATE TABLE listed (l ARRAY<STRUCT<a: INT NOT NULL>>) USING delta;
--! error DELTA_NESTED_NOT_NULL_CONSTRAINT
CREATE TABLE sized (s STRUCT<c: CHAR(3)>, m MAP<STRING, VARCHAR(2)>) USING parquet;
INSERT INTO sized VALUES (named_struct('c', 'x'), map('k', 'abc'));
--! error EXCEED_LIMIT_LENGTH
INSERT INTO sized VALUES (named_struct('c', 'x'), map('k', 'ab  '));
SELECT * FROM sized;
--> s: struct<c:string> | m: map<string,string>
--> {"c":"x  "} | {"k":"ab"}
DESCRIBE sized;
--> col_name: string | data_type: string | comment: string
--> m                    | map<string,varchar(2)> |
--> s                    | struct<c:char(3)>    |
-- A dynamic overwrite replaces only the partitions that get rows.
CREATE TABLE by_option (id INT, p INT) USING csv OPTIONS (partitionOverwriteMode 'dynamic') PARTITIONED BY (p);
INSERT INTO by_option VALUES (1, 1), (2, 2);
INSERT OVERWRITE by_option VALUES (3, 1);
SELECT * FROM by_option;
--> id: int | p: int
--> 2 | 2
--> 3 | 1
TRUNCATE TABLE by_option;
SELECT * FROM by_option;
--> id: int | p: int
SET spark.sql.sources.partitionOverwriteMode=dynamic;
CREATE TABLE daily USING delta PARTITIONED BY (p, q) AS SELECT * FROM VALUES (1, 'a', 1), (2, 'a', 2), (3, NULL, 1), (4, 'b', 1) AS t(id, p, q);
CREATE TABLE daily_files USING parquet PARTITIONED BY (p, q) AS TABLE daily;
INSERT OVERWRITE daily PARTITION (p = 'a', q) VALUES (5, 2), (6, 3);
INSERT OVERWRITE daily VALUES (7, '', 1);
INSERT OVERWRITE daily PARTITION (p = 'b', q = 1) SELECT 8 WHERE false;
SELECT * FROM daily;
--> id: int | p: string | q: int
--> 1 | a | 1
--> 4 | b | 1
--> 5 | a | 2
--> 6 | a | 3
--> 7 | NULL | 1
INSERT OVERWRITE daily_files PARTITION (p = 'a', q) VALUES (5, 2), (6, 3);
INSERT OVERWRITE daily_files VALUES (7, '', 1);
INSERT OVERWRITE daily_files PARTITION (p = 'b', q = 1) SELECT 8 WHERE false;
SELECT * FROM daily_files;
--> id: int | p: string | q: int
--> 1 | a | 1
--> 5 | a | 2
--> 6 | a | 3
--> 7 | NULL | 1
-- VOID columns are in the schema, and in no file.
CREATE TABLE untyped USING delta AS SELECT 1 AS id, NULL AS n, named_struct('a', NULL, 'b', 1) AS s;
INSERT INTO untyped VALUES (2, NULL, (NULL, 2));
INSERT INTO untyped VALUES (3, 3, NULL);
--! error DELTA_METADATA_MISMATCH
UPDATE untyped SET id = 4 WHERE id = 1;
--> num_affected_rows: bigint
--> 1
ALTER TABLE untyped ADD COLUMNS (m INT);
SELECT * FROM untyped;
--> id: int | n: void | s: struct<a:void,b:int> | m: int
--> 2 | NULL | {"a":null,"b":2} | NULL
--> 4 | NULL | {"a":null,"b":1} | NULL
CREATE TABLE only_void USING delta AS SELECT NULL AS n;
--! error DELTA_CANNOT_WRITE_EMPTY_SCHEMA.TABLE_ALL_VOID_COLUMNS
CREATE TABLE void_list USING delta AS SELECT 1 AS id, array() AS l;
--! error DELTA_COMPLEX_TYPE_COLUMN_CONTAINS_NULL_TYPE
-- The policies for values of another type.
CREATE TABLE narrow (n TINYINT) USING parquet;
INSERT INTO narrow VALUES ('1');
--! error INCOMPATIBLE_DATA_FOR_TABLE.CANNOT_SAFELY_CAST
INSERT INTO narrow VALUES (300);
--! error CAST_OVERFLOW_IN_TABLE_INSERT
SET spark.sql.storeAssignmentPolicy=LEGACY;
INSERT INTO narrow VALUES ('x');
INSERT INTO narrow VALUES (300);
SET spark.sql.storeAssignmentPolicy=STRICT;
INSERT INTO narrow VALUES (1);
--! error INCOMPATIBLE_DATA_FOR_TABLE.CANNOT_SAFELY_CAST
INSERT INTO narrow VALUES (1Y);
SET spark.sql.storeAssignmentPolicy=ANSI;
SELECT * FROM narrow;
--> n: tinyint
--> 1
--> 44
--> NULL
-- A numbered write happens once.
CREATE TABLE once (id INT) USING delta;
SET spark.databricks.delta.write.txnAppId=job;
INSERT INTO once VALUES (1);
--! error DELTA_INVALID_IDEMPOTENT_WRITES_OPTIONS
SET spark.databricks.delta.write.txnVersion=1700000000000000001;
INSERT INTO once VALUES (2);
INSERT INTO once VALUES (3);
DELETE FROM once;
--> num_affected_rows: bigint
SET spark.databricks.delta.write.txnVersion=1700000000000000002;
UPDATE once SET id = id + 10;
--> num_affected_rows: bigint
--> 1
UPDATE once SET id = id + 10;
--> num_affected_rows: bigint
SELECT * FROM once;
--> id: int
--> 12
