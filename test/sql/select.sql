CREATE TEMP VIEW t AS SELECT * FROM VALUES (1, 'b', 10), (2, 'a', NULL), (3, NULL, 30), (4, 'a', 20), (5, 'b', 10) AS t(id, name, amount);
SELECT ID, t.Name, amount total, CAST(id AS STRING), CAST(id + 1 AS STRING), int(id), t.* FROM t WHERE id = 1;
--> ID: int | Name: string | total: int | id: string | CAST((id + 1) AS STRING): string | id: int | id: int | name: string | amount: int
--> 1 | b | 10 | 1 | 2 | 1 | 1 | b | 10
SELECT id + 1 AS next, next * 2 AS twice FROM t;
--> next: int | twice: int
--> 2 | 4
--> 3 | 6
--> 4 | 8
--> 5 | 10
--> 6 | 12
SELECT DISTINCT name, amount FROM t;
--> name: string | amount: int
--> NULL | 30
--> a | 20
--> a | NULL
--> b | 10
SELECT name, amount FROM t ORDER BY name, amount DESC;
--> name: string | amount: int
--> NULL | 30
--> a | 20
--> a | NULL
--> b | 10
--> b | 10
SELECT name, amount FROM t ORDER BY 1 DESC NULLS FIRST, 2 NULLS LAST;
--> name: string | amount: int
--> NULL | 30
--> b | 10
--> b | 10
--> a | 20
--> a | NULL
SELECT name FROM t ORDER BY amount * -1, t.id;
--> name: string
--> a
--> NULL
--> a
--> b
--> b
SELECT -id AS id FROM t ORDER BY id;
--> id: int
--> -5
--> -4
--> -3
--> -2
--> -1
SELECT -id AS id FROM t ORDER BY t.id;
--> id: int
--> -1
--> -2
--> -3
--> -4
--> -5
SELECT name, id FROM t ORDER BY ALL;
--> name: string | id: int
--> NULL | 3
--> a | 2
--> a | 4
--> b | 1
--> b | 5
-- The 2 in the sort key is a number of places, whatever the list holds.
SELECT 2 AS two, id FROM t ORDER BY round(id / 7, 2) DESC;
--> two: int | id: int
--> 2 | 5
--> 2 | 4
--> 2 | 3
--> 2 | 2
--> 2 | 1
SELECT id FROM t ORDER BY id DESC LIMIT 2;
--> id: int
--> 5
--> 4
SELECT id FROM t ORDER BY id LIMIT 2 OFFSET 2;
--> id: int
--> 3
--> 4
SELECT id FROM t ORDER BY id LIMIT ALL OFFSET 4;
--> id: int
--> 5
SELECT id FROM t LIMIT 0;
--> id: int
SELECT id FROM t ORDER BY id LIMIT 0;
--> id: int
SELECT id FROM range(1000) LIMIT 3 OFFSET 500;
--> id: bigint
--> 500
--> 501
--> 502
SELECT id FROM range(1000) ORDER BY id % 7 DESC, id DESC LIMIT 4;
--> id: bigint
--> 993
--> 986
--> 979
--> 972
SELECT * FROM range(10, 0, -4);
--> id: bigint
--> 10
--> 2
--> 6
SELECT count(*) FROM range(5, 5);
--> count(1): bigint
--> 0
SELECT * FROM (SELECT id AS a, name FROM t) AS u(x, y) WHERE u.x > 3;
--> x: int | y: string
--> 4 | a
--> 5 | b
WITH a AS (SELECT id FROM t WHERE id < 3), b(n) AS (SELECT id * 10 FROM a) SELECT * FROM a, b;
--> id: int | n: int
--> 1 | 10
--> 1 | 20
--> 2 | 10
--> 2 | 20
WITH t AS (SELECT id FROM t WHERE id = 1) SELECT * FROM (WITH t AS (SELECT id + 1 AS id FROM t) TABLE t);
--> id: int
--> 2
SELECT id FROM t WHERE id < 3 UNION ALL SELECT 2.5 UNION ALL SELECT NULL;
--> id: decimal(11,1)
--> 1.0
--> 2.0
--> 2.5
--> NULL
SELECT name FROM t UNION SELECT 'c' ORDER BY name DESC;
--> name: string
--> c
--> b
--> a
--> NULL
(SELECT id FROM t ORDER BY id LIMIT 1) UNION ALL (SELECT id FROM t ORDER BY id DESC LIMIT 1);
--> id: int
--> 1
--> 5
SELECT IDENTIFIER('na' || 'me') FROM IDENTIFIER('t') WHERE id = 1;
--> name: string
--> b
SELECT id, FROM t;
--! error TRAILING_COMMA_IN_SELECT
SELECT nmae FROM t;
--! error UNRESOLVED_COLUMN.WITH_SUGGESTION
SELECT u.id FROM t;
--! error UNRESOLVED_COLUMN.WITH_SUGGESTION
SELECT id FROM t x, t y;
--! error AMBIGUOUS_REFERENCE
SELECT * FROM nowhere;
--! error TABLE_OR_VIEW_NOT_FOUND
SELECT DISTINCT name FROM t ORDER BY id;
--! error UNRESOLVED_COLUMN.WITH_SUGGESTION
SELECT id FROM t ORDER BY 2;
--! error ORDER_BY_POS_OUT_OF_RANGE
SELECT id FROM t LIMIT -1;
--! error INVALID_LIMIT_LIKE_EXPRESSION.IS_NEGATIVE
SELECT id FROM t UNION SELECT 1, 2;
--! error NUM_COLUMNS_MISMATCH
WITH unused AS (SELECT nope FROM t) SELECT 1;
--! error UNRESOLVED_COLUMN.WITH_SUGGESTION
SELECT * FROM VALUES (1), (2, 3);
--! error INVALID_INLINE_TABLE.NUM_COLUMNS_MISMATCH
CREATE TEMP VIEW t AS SELECT 1;
--! error TEMP_TABLE_OR_VIEW_ALREADY_EXISTS
CREATE OR REPLACE TEMP VIEW t AS SELECT * FROM t;
--! error RECURSIVE_VIEW
