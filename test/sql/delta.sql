CREATE TABLE stock (id INT NOT NULL, name STRING, size STRUCT<w: INT, h: INT>, region STRING) USING delta PARTITIONED BY (region) COMMENT 'items';
INSERT INTO stock VALUES (1, 'pen', (1, 2), 'n'), (2, 'ink', NULL, 'n'), (3, NULL, (3, 4), 's'), (4, 'pad', NULL, NULL);
INSERT INTO stock PARTITION (region = 'w') VALUES (5, 'cap', NULL);
INSERT INTO stock VALUES (NULL, 'x', NULL, 'n');
--! error DELTA_NOT_NULL_CONSTRAINT_VIOLATED
DESCRIBE stock;
--> col_name: string | data_type: string | comment: string
--> # Partition Information |                      |
--> # col_name           | data_type            | comment
--> id                   | int                  |
--> name                 | string               |
--> region               | string               |
--> region               | string               |
--> size                 | struct<w:int,h:int>  |
UPDATE stock SET name = upper(name), size.w = id * 10 WHERE name <> 'pen' AND region = 'n';
--> num_affected_rows: bigint
--> 1
UPDATE stock s SET s.region = 's', id = id + 10 WHERE s.region IS NULL;
--> num_affected_rows: bigint
--> 1
UPDATE stock SET id = NULL WHERE id = 1;
--! error DELTA_NOT_NULL_CONSTRAINT_VIOLATED
UPDATE stock SET size.h = 7 WHERE id = 3;
--> num_affected_rows: bigint
--> 1
SELECT * FROM stock;
--> id: int | name: string | size: struct<w:int,h:int> | region: string
--> 1 | pen | {"w":1,"h":2} | n
--> 14 | pad | NULL | s
--> 2 | INK | {"w":20,"h":null} | n
--> 3 | NULL | {"w":3,"h":7} | s
--> 5 | cap | NULL | w
DELETE FROM stock WHERE name < 'd';
--> num_affected_rows: bigint
--> 2
SELECT id FROM stock;
--> id: int
--> 1
--> 14
--> 3
SELECT id FROM stock VERSION AS OF 1;
--> id: int
--> 1
--> 2
--> 3
--> 4
CREATE TEMP VIEW news AS SELECT * FROM VALUES (1, 'new', 'n'), (3, NULL, 's'), (6, 'mug', 'e'), (7, 'no', 'e') AS t(id, name, region);
MERGE INTO stock t USING news s ON t.id = s.id
WHEN MATCHED AND s.name IS NULL THEN DELETE
WHEN MATCHED THEN UPDATE SET name = s.name
WHEN NOT MATCHED AND id < 7 THEN INSERT (id, name, region) VALUES (id, name, region)
WHEN NOT MATCHED BY SOURCE AND id > 10 THEN UPDATE SET name = 'old';
--> num_affected_rows: bigint | num_updated_rows: bigint | num_deleted_rows: bigint | num_inserted_rows: bigint
--> 4 | 2 | 1 | 1
SELECT * FROM stock;
--> id: int | name: string | size: struct<w:int,h:int> | region: string
--> 1 | new | {"w":1,"h":2} | n
--> 14 | old | NULL | s
--> 6 | mug | NULL | e
MERGE INTO stock USING (SELECT 1 AS n UNION ALL SELECT 1) ON id = n WHEN MATCHED THEN UPDATE SET name = 'two';
--! error DELTA_MULTIPLE_SOURCE_ROW_MATCHING_TARGET_ROW_IN_MERGE
MERGE INTO stock t USING (SELECT 1 AS n UNION ALL SELECT 1) s ON t.id = s.n WHEN MATCHED THEN DELETE;
--> num_affected_rows: bigint | num_updated_rows: bigint | num_deleted_rows: bigint | num_inserted_rows: bigint
--> 1 | 0 | 1 | 0
MERGE WITH SCHEMA EVOLUTION INTO stock t USING (SELECT 6 AS id, 9.5 AS price UNION ALL SELECT 8, 1) s ON t.id = s.id
WHEN MATCHED THEN UPDATE SET * WHEN NOT MATCHED THEN INSERT *;
--> num_affected_rows: bigint | num_updated_rows: bigint | num_deleted_rows: bigint | num_inserted_rows: bigint
--> 2 | 1 | 0 | 1
ALTER TABLE stock ADD COLUMNS (note STRING COMMENT 'free text');
SELECT * FROM stock;
--> id: int | name: string | size: struct<w:int,h:int> | region: string | price: decimal(11,1) | note: string
--> 14 | old | NULL | s | NULL | NULL
--> 6 | mug | NULL | e | 9.5 | NULL
--> 8 | NULL | NULL | NULL | 1.0 | NULL
INSERT INTO stock REPLACE WHERE id >= 8 SELECT 9, 'z', NULL, 'e', 2, 'in';
INSERT INTO stock REPLACE WHERE id >= 8 SELECT 1, 'z', NULL, 'e', 2, 'out';
--! error DELTA_REPLACE_WHERE_MISMATCH
INSERT OVERWRITE stock PARTITION (region = 's') SELECT 20, 'y', NULL, 3, NULL;
SELECT id, region, note FROM stock;
--> id: int | region: string | note: string
--> 20 | s | NULL
--> 6 | e | NULL
--> 9 | e | in
SET spark.databricks.delta.schema.autoMerge.enabled=true;
INSERT INTO stock BY NAME SELECT *, true AS is_new FROM stock WHERE id = 20;
SELECT id, size, is_new FROM stock;
--> id: int | size: struct<w:int,h:int> | is_new: boolean
--> 20 | NULL | NULL
--> 20 | NULL | true
--> 6 | NULL | NULL
--> 9 | NULL | NULL
CREATE TABLE log (`a b` INT) USING delta TBLPROPERTIES ('delta.columnMapping.mode' = 'name', 'delta.appendOnly' = 'true');
INSERT INTO log VALUES (1);
DELETE FROM log;
--! error DELTA_CANNOT_MODIFY_APPEND_ONLY
SELECT * FROM log;
--> a b: int
--> 1
-- Tables of other formats.
CREATE TABLE parts (day DATE, n INT) USING parquet PARTITIONED BY (day);
INSERT INTO parts VALUES (1, DATE '2024-01-01'), (2, DATE '2024-01-02'), (3, NULL);
INSERT OVERWRITE parts PARTITION (day = '2024-01-02') VALUES (4);
ALTER TABLE parts ADD COLUMNS (m INT);
SELECT * FROM parts;
--> n: int | m: int | day: date
--> 1 | NULL | 2024-01-01
--> 3 | NULL | NULL
--> 4 | NULL | 2024-01-02
