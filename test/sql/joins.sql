CREATE TEMP VIEW l AS SELECT * FROM VALUES (1, 'one'), (2, 'two'), (2, 'deux'), (3, 'three'), (NULL, 'none') AS l(k, a);
CREATE TEMP VIEW r AS SELECT * FROM VALUES (2L, 20), (2L, 21), (3L, 30), (4L, 40), (NULL, 0) AS r(k, b);
SELECT * FROM l JOIN r ON l.k = r.k;
--> k: int | a: string | k: bigint | b: int
--> 2 | deux | 2 | 20
--> 2 | deux | 2 | 21
--> 2 | two | 2 | 20
--> 2 | two | 2 | 21
--> 3 | three | 3 | 30
SELECT * FROM l LEFT JOIN r ON l.k = r.k AND b > 20;
--> k: int | a: string | k: bigint | b: int
--> 1 | one | NULL | NULL
--> 2 | deux | 2 | 21
--> 2 | two | 2 | 21
--> 3 | three | 3 | 30
--> NULL | none | NULL | NULL
SELECT * FROM l RIGHT OUTER JOIN r ON r.k = l.k AND a <> 'two';
--> k: int | a: string | k: bigint | b: int
--> 2 | deux | 2 | 20
--> 2 | deux | 2 | 21
--> 3 | three | 3 | 30
--> NULL | NULL | 4 | 40
--> NULL | NULL | NULL | 0
SELECT * FROM l FULL JOIN r ON l.k = r.k AND l.k + b <> 22;
--> k: int | a: string | k: bigint | b: int
--> 1 | one | NULL | NULL
--> 2 | deux | 2 | 21
--> 2 | two | 2 | 21
--> 3 | three | 3 | 30
--> NULL | NULL | 2 | 20
--> NULL | NULL | 4 | 40
--> NULL | NULL | NULL | 0
--> NULL | none | NULL | NULL
SELECT * FROM l LEFT SEMI JOIN r ON l.k = r.k;
--> k: int | a: string
--> 2 | deux
--> 2 | two
--> 3 | three
SELECT * FROM l ANTI JOIN r ON l.k = r.k;
--> k: int | a: string
--> 1 | one
--> NULL | none
SELECT * FROM l LEFT ANTI JOIN r ON l.k = r.k AND b > l.k * 10;
--> k: int | a: string
--> 1 | one
--> 3 | three
--> NULL | none
SELECT a, b FROM l JOIN r ON l.k <=> r.k;
--> a: string | b: int
--> deux | 20
--> deux | 21
--> none | 0
--> three | 30
--> two | 20
--> two | 21
SELECT a, b FROM l JOIN r ON l.k + 1 = r.k AND length(a) * 10 > b;
--> a: string | b: int
--> deux | 30
--> one | 20
--> one | 21
--> three | 40
SELECT a, b FROM l FULL JOIN r ON l.k > r.k;
--> a: string | b: int
--> NULL | 0
--> NULL | 30
--> NULL | 40
--> deux | NULL
--> none | NULL
--> one | NULL
--> three | 20
--> three | 21
--> two | NULL
SELECT a, b FROM l LEFT JOIN r ON false;
--> a: string | b: int
--> deux | NULL
--> none | NULL
--> one | NULL
--> three | NULL
--> two | NULL
SELECT count(*) FROM l CROSS JOIN r, l again;
--> count(1): bigint
--> 125
SELECT * FROM l JOIN r USING (k);
--> k: int | a: string | b: int
--> 2 | deux | 20
--> 2 | deux | 21
--> 2 | two | 20
--> 2 | two | 21
--> 3 | three | 30
SELECT *, l.k, r.k FROM l RIGHT JOIN r USING (k);
--> k: bigint | a: string | b: int | k: int | k: bigint
--> 2 | deux | 20 | 2 | 2
--> 2 | deux | 21 | 2 | 2
--> 2 | two | 20 | 2 | 2
--> 2 | two | 21 | 2 | 2
--> 3 | three | 30 | 3 | 3
--> 4 | NULL | 40 | NULL | 4
--> NULL | NULL | 0 | NULL | NULL
SELECT k, r.* FROM l FULL JOIN r USING (k);
--> k: bigint | k: bigint | b: int
--> 1 | NULL | NULL
--> 2 | 2 | 20
--> 2 | 2 | 20
--> 2 | 2 | 21
--> 2 | 2 | 21
--> 3 | 3 | 30
--> 4 | 4 | 40
--> NULL | NULL | 0
--> NULL | NULL | NULL
SELECT * FROM l NATURAL LEFT JOIN r;
--> k: int | a: string | b: int
--> 1 | one | NULL
--> 2 | deux | 20
--> 2 | deux | 21
--> 2 | two | 20
--> 2 | two | 21
--> 3 | three | 30
--> NULL | none | NULL
SELECT * FROM l JOIN r USING (k) JOIN (SELECT 3 AS k, 'x' AS c) USING (k);
--> k: int | a: string | b: int | c: string
--> 3 | three | 30 | x
SELECT * FROM l LEFT JOIN (SELECT *, 1 AS found FROM r WHERE b > 100) USING (k);
--> k: int | a: string | b: int | found: int
--> 1 | one | NULL | NULL
--> 2 | deux | NULL | NULL
--> 2 | two | NULL | NULL
--> 3 | three | NULL | NULL
--> NULL | none | NULL | NULL
SELECT * FROM (SELECT * FROM l WHERE k > 100) x FULL JOIN r USING (k);
--> k: bigint | a: string | b: int
--> 2 | NULL | 20
--> 2 | NULL | 21
--> 3 | NULL | 30
--> 4 | NULL | 40
--> NULL | NULL | 0
SELECT /*+ BROADCAST(l) */ a, b FROM l RIGHT JOIN r USING (k);
--> a: string | b: int
--> NULL | 0
--> NULL | 40
--> deux | 20
--> deux | 21
--> three | 30
--> two | 20
--> two | 21
SELECT /*+ SHUFFLE_HASH(l) */ a, b FROM l LEFT JOIN r USING (k);
--> a: string | b: int
--> deux | 20
--> deux | 21
--> none | NULL
--> one | NULL
--> three | 30
--> two | 20
--> two | 21
SELECT a, count(b) FROM l LEFT JOIN r USING (k) GROUP BY a;
--> a: string | count(b): bigint
--> deux | 2
--> none | 0
--> one | 0
--> three | 1
--> two | 2
SELECT x, y FROM VALUES (0.0D), (double('NaN')) a(x) JOIN VALUES (-0.0D), (double('NaN')) b(y) ON x = y;
--> x: double | y: double
--> 0.0 | -0.0
--> NaN | NaN
SELECT count(*), sum(a.id - b.id) FROM range(3000) a JOIN range(500) b ON concat('k', a.id % 700) = concat('k', b.id) AND a.id % 2 = b.id % 2;
--> count(1): bigint | sum((id - id)): bigint
--> 2200 | 2660000
SELECT count(*), count(a.id), count(b.id) FROM range(0, 3000, 2) a FULL JOIN range(0, 3000, 3) b ON a.id + 9007199254740992 = b.id + 9007199254740992;
--> count(1): bigint | count(id): bigint | count(id): bigint
--> 2000 | 1500 | 1000
SELECT * FROM l JOIN r USING (a);
--! error UNRESOLVED_USING_COLUMN_FOR_JOIN
SELECT * FROM l JOIN r ON 1;
--! error JOIN_CONDITION_IS_NOT_BOOLEAN_TYPE
SELECT b FROM l SEMI JOIN r ON l.k = r.k;
--! error UNRESOLVED_COLUMN.WITH_SUGGESTION
