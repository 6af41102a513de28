CREATE TEMP VIEW t AS SELECT * FROM VALUES
  (1, '1', DATE '2011-12-31', TIMESTAMP '2011-12-31 23:59:59.999999'), (2, '2', DATE '2012-01-01', TIMESTAMP '2012-01-01 00:00:00'),
  (2, '3', DATE '2012-12-31', TIMESTAMP '2012-12-31 23:59:59.999999'), (3, 'x', DATE '2013-01-01', TIMESTAMP '2013-01-01 00:00:00'), (0, NULL, NULL, NULL)
  AS t(k, s, d, ts);
CREATE TEMP VIEW u AS SELECT * FROM VALUES (1, 10), (2, 20), (4, 40) AS u(k, v);

SELECT k + (1 + 2) AS n FROM u;
--! fires foldConstants
--> n: int
--> 4
--> 5
--> 7
SELECT CASE WHEN k > 100 THEN 1L div 0L ELSE k END AS n FROM u;
--! skips foldConstants
--> n: bigint
--> 1
--> 2
--> 4
SELECT k FROM u WHERE k > 1 AND 1 = 1 OR 1 = 2;
--! fires simplifyLogic
--> k: int
--> 2
--> 4

SELECT d, year(d) = 2012 AS eq, year(d) < 2012 AS lt, year(d) <= 2012 AS le, 2012 < year(d) AS gt, year(d) >= 2012 AS ge, year(d) <> 2012 AS ne FROM t;
--! fires compareColumnsDirectly
--> d: date | eq: boolean | lt: boolean | le: boolean | gt: boolean | ge: boolean | ne: boolean
--> 2011-12-31 | false | true | true | false | false | true
--> 2012-01-01 | true | false | true | false | true | false
--> 2012-12-31 | true | false | true | false | true | false
--> 2013-01-01 | false | false | false | true | true | true
--> NULL | NULL | NULL | NULL | NULL | NULL | NULL
SELECT ts, year(ts) = 2012 AS eq, year(ts) > 2012 AS gt, CAST(ts AS DATE) <= DATE '2012-01-01' AS le, k = 2L AS widened FROM t;
--! fires compareColumnsDirectly
--> ts: timestamp | eq: boolean | gt: boolean | le: boolean | widened: boolean
--> 2011-12-31 23:59:59.999999 | false | false | true | false
--> 2012-01-01 00:00:00 | true | false | true | true
--> 2012-12-31 23:59:59.999999 | true | false | false | true
--> 2013-01-01 00:00:00 | false | true | false | false
--> NULL | NULL | NULL | NULL | false
SELECT count(*) FROM t WHERE year(d) < 2147483647 AND k < 3000000000;
--! skips compareColumnsDirectly
--> count(1): bigint
--> 4

SELECT * FROM (SELECT k * 2 AS twice FROM t ORDER BY d) WHERE twice > 2;
--! fires pushFilterDown
--> twice: int
--> 4
--> 4
--> 6
SELECT * FROM (SELECT k FROM u ORDER BY k LIMIT 2) WHERE k > 1;
--! skips pushFilterDown
--> k: int
--> 2
SELECT k, count(*) FROM t GROUP BY k HAVING k > 1;
--! fires pushFilterDown
--> k: int | count(1): bigint
--> 2 | 2
--> 3 | 1
SELECT k, count(*) FROM t GROUP BY k HAVING count(*) > 1;
--! skips pushFilterDown
--> k: int | count(1): bigint
--> 2 | 2
SELECT count(*) FROM t HAVING 1 = 2;
--! skips pushFilterDown
--> count(1): bigint
SELECT * FROM (SELECT k, s, row_number() OVER (PARTITION BY k ORDER BY s) AS n FROM t) WHERE s = '3' AND k = 2;
--> k: int | s: string | n: int
--> 2 | 3 | 2
SELECT * FROM (SELECT k FROM t UNION ALL SELECT v FROM u) WHERE k > 2;
--! fires pushFilterDown
--> k: int
--> 10
--> 20
--> 3
--> 40
SELECT * FROM (SELECT int(s) AS n FROM t WHERE s <> 'x') WHERE n > 1;
--! fires mergeFilters
--> n: int
--> 2
--> 3

SELECT s, v FROM t, u WHERE t.k = u.k AND v > 10 AND s <> '3';
--! fires pushFilterIntoJoin
--! fires pushJoinConditionDown
--> s: string | v: int
--> 2 | 20
SELECT s, v FROM t LEFT JOIN u ON t.k = u.k WHERE v IS NULL;
--! skips pushFilterIntoJoin
--> s: string | v: int
--> NULL | NULL
--> x | NULL
SELECT s, v FROM t LEFT JOIN u ON t.k = u.k AND s = '1';
--! skips pushJoinConditionDown
--> s: string | v: int
--> 1 | 10
--> 2 | NULL
--> 3 | NULL
--> NULL | NULL
--> x | NULL
SELECT s, v FROM t FULL JOIN u ON t.k = u.k AND v = 10 WHERE s IS NULL;
--! skips pushJoinConditionDown
--> s: string | v: int
--> NULL | 20
--> NULL | 40
--> NULL | NULL

SELECT n + 1 AS m FROM (SELECT k * 2 AS n FROM u);
--! fires mergeProjections
--> m: int
--> 3
--> 5
--> 9
SELECT v FROM u ORDER BY k DESC LIMIT 1 OFFSET 1;
--! fires topN
--> v: int
--> 20
SELECT k, count(*), count(s), count(NULL), avg(k) FROM t GROUP BY k;
--! fires shareRowCount
--> k: int | count(1): bigint | count(s): bigint | count(NULL): bigint | avg(k): double
--> 0 | 1 | 0 | 0 | 0.0
--> 1 | 1 | 1 | 0 | 1.0
--> 2 | 2 | 2 | 0 | 2.0
--> 3 | 1 | 1 | 0 | 3.0
SELECT count(*), count(DISTINCT k) FROM t;
--! skips shareRowCount
--> count(1): bigint | count(DISTINCT k): bigint
--> 5 | 4
SELECT count(*) FROM (SELECT max(k), min(s) FROM t);
--> count(1): bigint
--> 1
SELECT count(*) FROM (SELECT rank() OVER (ORDER BY k) FROM t UNION ALL SELECT 1);
--> count(1): bigint
--> 6

SELECT a.id FROM range(3) a, range(3) b, range(3) c WHERE a.id = c.id AND b.id = c.id;
--! fires avoidCrossJoins
--> id: bigint
--> 0
--> 1
--> 2
SELECT a.id FROM range(2) a, range(1) b, range(2) c WHERE a.id < c.id;
--! skips avoidCrossJoins
--> id: bigint
--> 0
SELECT a.id FROM range(4) a, range(4) b WHERE (a.id = b.id AND a.id < 1) OR (a.id = b.id AND b.id > 2);
--! fires factorConditions
--> id: bigint
--> 0
--> 3
SELECT a.id FROM range(2) a, range(2) b WHERE (a.id = b.id AND a.id < 1) OR b.id > 0;
--! skips factorConditions
--> id: bigint
--> 0
--> 0
--> 1

-- Both ends of BETWEEN see one random number.
SELECT count(*) = (SELECT count(*) FROM (SELECT rand(3) r FROM range(200)) WHERE r BETWEEN 0.3 AND 0.6) AS same FROM range(200) WHERE rand(3) BETWEEN 0.3 AND 0.6;
--> same: boolean
--> true
-- A random CTE is kept only for several readers.
WITH r AS (SELECT id, rand() x FROM range(3)) SELECT count(*) AS n FROM r WHERE x < 1;
--! fires inlineShares
--> n: bigint
--> 3
WITH r AS (SELECT id, rand() x FROM range(3)) SELECT count(*) AS n FROM r a JOIN r b USING (x);
--! skips inlineShares
--> n: bigint
--> 3
