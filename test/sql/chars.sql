CREATE TABLE c (id INT, c CHAR(4), e CHAR(6), v VARCHAR(6), r ARRAY<CHAR(2)>, q ARRAY<CHAR(3)>, s STRUCT<a: CHAR(3)>) USING parquet;
INSERT INTO c VALUES (1, 'ab', 'ab', 'ab', array('x'), array('x'), named_struct('a', 'x')), (2, 'é😀', 'x', 'é😀  ', NULL, NULL, NULL), (3, NULL, NULL, NULL, NULL, NULL, NULL);

-- The shorter side is padded, if the other is a constant or a CHAR column too.
SELECT id, c = 'ab' a, 'ab      ' = c b, c <= 'ab' le, c > 'ab' g, c <> 'é😀' ne, c <=> 'ab' ns, c = NULL n, c = lower('AB') f FROM c;
--> id: int | a: boolean | b: boolean | le: boolean | g: boolean | ne: boolean | ns: boolean | n: boolean | f: boolean
--> 1 | true | true | true | false | true | true | NULL | true
--> 2 | false | false | false | true | false | false | NULL | false
--> 3 | NULL | NULL | NULL | NULL | NULL | false | NULL | NULL
SELECT id, c = e a, e > c b, r = q d, c = v v FROM c;
--> id: int | a: boolean | b: boolean | d: boolean | v: boolean
--> 1 | true | false | true | false
--> 2 | false | false | NULL | true
--> 3 | NULL | NULL | NULL | NULL
SELECT id, c IN ('ab', 'x') a, c NOT IN ('ab      ', 'x') b, c IN (e) d, CASE c WHEN 'ab' THEN 1 END k, c IS DISTINCT FROM 'ab' f FROM c;
--> id: int | a: boolean | b: boolean | d: boolean | k: int | f: boolean
--> 1 | true | false | true | 1 | false
--> 2 | false | true | false | NULL | true
--> 3 | NULL | NULL | NULL | NULL | true
SELECT a.id FROM c a JOIN c b ON a.c = b.e;
--> id: int
--> 1
SELECT id FROM (SELECT id, c k FROM c) JOIN (SELECT e k FROM c) USING (k) WHERE k = 'ab';
--> id: int
--> 1
SELECT id FROM c a WHERE EXISTS (SELECT 1 FROM c b WHERE a.c = b.e AND a.c = 'ab');
--> id: int
--> 1
SELECT * FROM (SELECT c, v FROM c) PIVOT (max(v) FOR c IN ('ab'));
--> ab: string
--> ab

-- An expression over a CHAR column is a STRING.
SELECT c LIKE 'ab' l, upper(c) = 'AB' u, CAST(c AS STRING) = 'ab' t, s.a = 'x' f, r[0] = 'x' i, c IN ('ab', v) m, 'ab' IN (SELECT c FROM c) q FROM c WHERE id = 1;
--> l: boolean | u: boolean | t: boolean | f: boolean | i: boolean | m: boolean | q: boolean
--> false | false | false | false | false | false | false

-- A column stays CHAR under other names.
WITH w AS (SELECT id, c z FROM c) SELECT i FROM w t(i, y) WHERE y = 'ab';
--> i: int
--> 1
SELECT count(*) n FROM (SELECT c z FROM c GROUP BY ROLLUP (c) HAVING z <> 'x') WHERE z = 'ab';
--> n: bigint
--> 1
SELECT count(*) n FROM (SELECT c FROM c UNION ALL SELECT c FROM c) WHERE c = 'ab';
--> n: bigint
--> 2
CREATE VIEW stored (i, z) AS SELECT id, c FROM c;
SELECT i FROM stored WHERE z = 'ab';
--> i: int
--> 1
CACHE TABLE cached AS SELECT id, c FROM c;
SELECT id FROM cached WHERE c = 'ab';
--> id: int
--> 1

CREATE TABLE p (id INT, c CHAR(4)) USING parquet PARTITIONED BY (c);
INSERT INTO p VALUES (1, 'ab'), (2, 'x'), (3, 'y');
SELECT id, length(c) n FROM p WHERE c = 'x' OR c = 'ab     ';
--> id: int | n: int
--> 1 | 4
--> 2 | 4
