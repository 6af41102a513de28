CREATE TEMP VIEW b AS SELECT * FROM VALUES (true), (false), (NULL) AS b(v);
SELECT x.v, y.v, x.v AND y.v, x.v OR y.v, NOT x.v, x.v <=> y.v, x.v IS TRUE AS t, x.v IS NOT FALSE AS nf, x.v IS DISTINCT FROM y.v AS differs FROM b x, b y;
--> v: boolean | v: boolean | (v AND v): boolean | (v OR v): boolean | (NOT v): boolean | (v <=> v): boolean | t: boolean | nf: boolean | differs: boolean
--> NULL | NULL | NULL | NULL | NULL | true | false | true | false
--> NULL | false | false | NULL | NULL | false | false | true | true
--> NULL | true | NULL | true | NULL | false | false | true | true
--> false | NULL | false | NULL | true | false | false | false | true
--> false | false | false | false | true | true | false | false | false
--> false | true | false | true | true | false | false | false | true
--> true | NULL | NULL | true | false | false | true | true | true
--> true | false | false | true | false | false | true | true | true
--> true | true | true | true | false | true | true | true | false
CREATE TEMP VIEW t AS SELECT * FROM VALUES (1, 'apple', 0.0D), (2, 'Zebra', -0.0D), (3, '😀', double('NaN')), (4, '\uFFFD', 1D), (NULL, NULL, NULL) AS t(i, s, x);
SELECT i, i BETWEEN 2 AND 3, i IN (1, 4), i NOT IN (1, NULL), i <> 2, i IS NULL, i IS NOT NULL, i = '2', i < 2.5 AS below FROM t;
--> i: int | between(i, 2, 3): boolean | (i IN (1, 4)): boolean | (NOT (i IN (1, NULL))): boolean | (NOT (i = 2)): boolean | (i IS NULL): boolean | (i IS NOT NULL): boolean | (i = 2): boolean | below: boolean
--> 1 | false | true | false | true | false | true | false | true
--> 2 | true | false | NULL | false | false | true | true | true
--> 3 | true | false | NULL | true | false | true | false | false
--> 4 | false | true | NULL | true | false | true | false | false
--> NULL | NULL | NULL | NULL | NULL | true | false | NULL | NULL
SELECT i, s > 'b', s < '\uFFFD' AS by_code_point, upper(s) < '\uFFFD' AS computed, x = 0, x > 1e308, x = double('NaN') AS is_nan FROM t;
--> i: int | (s > b): boolean | by_code_point: boolean | computed: boolean | (x = 0): boolean | (x > 1.0E308): boolean | is_nan: boolean
--> 1 | false | true | true | true | false | false
--> 2 | false | true | true | true | false | false
--> 3 | true | false | false | false | true | true
--> 4 | true | false | false | false | false | false
--> NULL | NULL | NULL | NULL | NULL | NULL | NULL
SELECT i FROM t WHERE i IN (3, 4, 5, 6, 7, 8, 9, 10, 11, 12) OR x IN (0D, 5D, 6D, 7D, 8D, 9D, 10D, 11D, 12D, 13D);
--> i: int
--> 1
--> 2
--> 3
--> 4
SELECT s, s LIKE '_', s LIKE '%p%e', s NOT LIKE 'Z%', s ILIKE 'z%', s LIKE '%!%' ESCAPE '!' AS percent FROM t;
--> s: string | s LIKE _: boolean | s LIKE %p%e: boolean | (NOT s LIKE Z%): boolean | ilike(s, z%): boolean | percent: boolean
--> NULL | NULL | NULL | NULL | NULL | NULL
--> Zebra | false | false | false | true | false
--> apple | false | true | true | false | false
--> 😀 | true | false | true | false | false
--> � | true | false | true | false | false
SELECT CASE WHEN i > 2 THEN 'high' WHEN i > 1 THEN NULL ELSE s END, CASE i WHEN 1 THEN 1.5 END, if(i = 1, 1, 2L), coalesce(i, 0), nvl(s, '-'), nullif(i, 2) FROM t;
--> CASE WHEN (i > 2) THEN high WHEN (i > 1) THEN NULL ELSE s END: string | CASE WHEN (i = 1) THEN 1.5 END: decimal(2,1) | (IF((i = 1), 1, 2)): bigint | coalesce(i, 0): int | nvl(s, -): string | nullif(i, 2): int
--> NULL | NULL | 2 | 0 | - | NULL
--> NULL | NULL | 2 | 2 | Zebra | NULL
--> apple | 1.5 | 1 | 1 | apple | 1
--> high | NULL | 2 | 3 | 😀 | 3
--> high | NULL | 2 | 4 | � | 4
SELECT greatest(i, 2, NULL), least(s, 'b'), greatest(x, 0.5) FROM t;
--> greatest(i, 2, NULL): int | least(s, b): string | greatest(x, 0.5): double
--> 2 | Zebra | 0.5
--> 2 | apple | 0.5
--> 2 | b | 0.5
--> 3 | b | NaN
--> 4 | b | 1.0
SELECT CASE WHEN i = 1 THEN 0 ELSE 6 / (i - 1) END AS guarded, coalesce(1, 1 / 0) AS lazy FROM t;
--> guarded: double | lazy: double
--> 0.0 | 1.0
--> 2.0 | 1.0
--> 3.0 | 1.0
--> 6.0 | 1.0
--> NULL | 1.0
SELECT i FROM t WHERE i <> 1 AND 6 / (i - 1) > 2;
--> i: int
--> 2
--> 3
SELECT 9007199254740993 = 9007199254740992, 9007199254740993 > 9007199254740992, DATE '2024-01-01' = TIMESTAMP '2024-01-01 00:00:00' AS midnight, DATE '2024-01-02' > '2024-01-01' AS later;
--> (9007199254740993 = 9007199254740992): boolean | (9007199254740993 > 9007199254740992): boolean | midnight: boolean | later: boolean
--> false | true | true | true
SELECT 1 = true;
--! error DATATYPE_MISMATCH.BINARY_OP_DIFF_TYPES
SELECT map(1, 1) = map(1, 1);
--! error DATATYPE_MISMATCH.INVALID_ORDERING_TYPE
SELECT CASE WHEN 1 THEN 2 END;
--! error DATATYPE_MISMATCH.UNEXPECTED_INPUT_TYPE
SELECT coalesce(1, DATE '2024-01-01');
--! error DATATYPE_MISMATCH.DATA_DIFF_TYPES
SELECT i FROM t WHERE i;
--! error DATATYPE_MISMATCH.FILTER_NOT_BOOLEAN

SET spark.sql.ansi.enabled=false;
SELECT v, v = 1 AS one, 0L <=> v AS zero, v = 2.5 AS other FROM b;
--> v: boolean | one: boolean | zero: boolean | other: boolean
--> NULL | NULL | false | NULL
--> false | false | true | false
--> true | true | false | false
SELECT true < 1;
--! error DATATYPE_MISMATCH.BINARY_OP_DIFF_TYPES
