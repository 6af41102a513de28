CREATE TEMP VIEW l AS SELECT * FROM VALUES (1, 10), (2, 20), (2, NULL), (3, 30), (NULL, 40) AS t(k, v);
CREATE TEMP VIEW r AS SELECT * FROM VALUES (1, 5), (1, 15), (2, NULL), (4, 30), (NULL, 1) AS t(k, w);
SELECT k, (SELECT max(w) FROM r), (SELECT w FROM r WHERE false) FROM l;
--> k: int | scalarsubquery(): int | scalarsubquery(): int
--> 1 | 30 | NULL
--> 2 | 30 | NULL
--> 2 | 30 | NULL
--> 3 | 30 | NULL
--> NULL | 30 | NULL
SELECT (SELECT w FROM r);
--! error SCALAR_SUBQUERY_TOO_MANY_ROWS
SELECT (SELECT w FROM r WHERE r.k = l.k) FROM l;
--! error SCALAR_SUBQUERY_TOO_MANY_ROWS
SELECT (SELECT k, w FROM r);
--! error INVALID_SUBQUERY_EXPRESSION.SCALAR_SUBQUERY_RETURN_MORE_THAN_ONE_OUTPUT_COLUMN
-- An aggregate of no rows is still a row.
SELECT k, (SELECT count(*) FROM r WHERE r.k = l.k) AS n, (SELECT count(*) + 1 FROM r WHERE r.k = l.k HAVING count(*) = 0) AS m FROM l;
--> k: int | n: bigint | m: bigint
--> 1 | 2 | NULL
--> 2 | 1 | NULL
--> 2 | 1 | NULL
--> 3 | 0 | 1
--> NULL | 0 | 1
SELECT k, (SELECT count(*) FROM r WHERE r.k = l.k GROUP BY r.k) AS n FROM l;
--> k: int | n: bigint
--> 1 | 2
--> 2 | 1
--> 2 | 1
--> 3 | NULL
--> NULL | NULL
SELECT k, (SELECT sum(w) FROM r WHERE r.k < l.k OR r.w = l.v) AS s FROM l;
--> k: int | s: bigint
--> 1 | NULL
--> 2 | 20
--> 2 | 20
--> 3 | 50
--> NULL | NULL
SELECT k, (SELECT min(w) FROM r WHERE r.k <=> l.k) AS s FROM l;
--> k: int | s: int
--> 1 | 5
--> 2 | NULL
--> 2 | NULL
--> 3 | NULL
--> NULL | 1
SELECT k FROM l WHERE k IN (SELECT k FROM r);
--> k: int
--> 1
--> 2
--> 2
SELECT k FROM l WHERE k NOT IN (SELECT k FROM r);
--> k: int
SELECT k FROM l WHERE k NOT IN (SELECT k FROM r WHERE false);
--> k: int
--> 1
--> 2
--> 2
--> 3
--> NULL
SELECT k, v FROM l WHERE (k, v) NOT IN (SELECT k, w FROM r);
--> k: int | v: int
--> 1 | 10
--> 3 | 30
SELECT k, v FROM l WHERE v NOT IN (SELECT w FROM r WHERE r.k = l.k);
--> k: int | v: int
--> 1 | 10
--> 3 | 30
--> NULL | 40
SELECT k FROM l WHERE EXISTS (SELECT 1 FROM r WHERE r.k = l.k AND r.w > l.v) OR v = 40;
--> k: int
--> 1
--> NULL
SELECT k FROM l WHERE NOT EXISTS (SELECT 1 FROM r WHERE r.k = l.k);
--> k: int
--> 3
--> NULL
SELECT k FROM l WHERE EXISTS (SELECT w FROM r WHERE r.k = l.k UNION SELECT 1 FROM r WHERE r.w = l.v);
--> k: int
--> 1
--> 2
--> 2
--> 3
SELECT k FROM l WHERE EXISTS (SELECT 1 FROM r WHERE r.k = l.k AND w IN (SELECT v + 5 FROM l m WHERE m.k = r.k));
--> k: int
--> 1
SELECT k, sum(v) FROM l GROUP BY k HAVING sum(v) > (SELECT avg(w) FROM r);
--> k: int | sum(v): bigint
--> 2 | 20
--> 3 | 30
--> NULL | 40
SELECT l.k, r.k FROM l LEFT JOIN r ON l.k = r.k AND r.w > (SELECT min(v) FROM l);
--> k: int | k: int
--> 1 | 1
--> 2 | NULL
--> 2 | NULL
--> 3 | NULL
--> NULL | NULL
SELECT l.k, s.* FROM l, LATERAL (SELECT w, w + v AS total FROM r WHERE r.k = l.k) s;
--> k: int | w: int | total: int
--> 1 | 15 | 25
--> 1 | 5 | 15
--> 2 | NULL | NULL
--> 2 | NULL | NULL
SELECT l.k, s.* FROM l LEFT JOIN LATERAL (SELECT w FROM r WHERE r.k = l.k ORDER BY w DESC LIMIT 1) s;
--> k: int | w: int
--> 1 | 15
--> 2 | NULL
--> 2 | NULL
--> 3 | NULL
--> NULL | NULL
SELECT l.k, s.* FROM l, LATERAL (SELECT w, rank() OVER (ORDER BY w) AS place FROM r WHERE r.k = l.k) s;
--> k: int | w: int | place: int
--> 1 | 15 | 2
--> 1 | 5 | 1
--> 2 | NULL | 1
--> 2 | NULL | 1
SELECT k FROM l WHERE k IN (SELECT k, w FROM r);
--! error DATATYPE_MISMATCH.IN_SUBQUERY_LENGTH_MISMATCH
-- Set operations.
SELECT k FROM l INTERSECT SELECT k FROM r;
--> k: int
--> 1
--> 2
--> NULL
SELECT k FROM l INTERSECT ALL SELECT * FROM VALUES (2), (2), (2), (NULL);
--> k: int
--> 2
--> 2
--> NULL
SELECT k FROM l EXCEPT SELECT k FROM r;
--> k: int
--> 3
SELECT k FROM l EXCEPT ALL SELECT k FROM r;
--> k: int
--> 2
--> 3
SELECT 1 AS n UNION SELECT 2.5 INTERSECT SELECT 3;
--> n: decimal(11,1)
--> 1.0
SELECT map(1, 2) EXCEPT SELECT map(1, 2);
--! error UNSUPPORTED_FEATURE.SET_OPERATION_ON_MAP_TYPE
-- Recursion.
WITH RECURSIVE f(n, a, b) AS (SELECT 1, 0L, 1L UNION ALL SELECT n + 1, b, a + b FROM f WHERE n < 90) SELECT max(b) FROM f;
--> max(b): bigint
--> 2880067194370816120
WITH RECURSIVE c(n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM c) SELECT * FROM c LIMIT 3;
--> n: int
--> 1
--> 2
--> 3
WITH RECURSIVE c(n) MAX RECURSION LEVEL 5 AS (SELECT 1 UNION ALL SELECT n + 1 FROM c) SELECT count(*) FROM c;
--! error RECURSION_LEVEL_LIMIT_EXCEEDED
WITH RECURSIVE p(k, path) AS (SELECT 1, '1' UNION ALL SELECT l.k, path || '>' || l.k FROM p JOIN l ON l.k = p.k + 1) SELECT * FROM p;
--> k: int | path: string
--> 1 | 1
--> 2 | 1>2
--> 2 | 1>2
--> 3 | 1>2>3
--> 3 | 1>2>3
WITH RECURSIVE c(n) AS (SELECT 1 UNION ALL SELECT max(n) + 1 FROM c) SELECT * FROM c;
--! error INVALID_RECURSIVE_REFERENCE.PLACE
WITH RECURSIVE c(n) AS (SELECT 1 UNION SELECT n FROM c) SELECT * FROM c;
--! error UNION_NOT_SUPPORTED_IN_RECURSIVE_CTE
WITH x AS (SELECT rand() AS n) SELECT a.n = b.n AS same FROM x a, x b;
--> same: boolean
--> true
