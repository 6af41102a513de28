CREATE TEMP VIEW t AS SELECT * FROM VALUES
  ('a', 1, 1.50, 0.5D), ('a', 2, 2.25, -0.0D), ('b', 2, NULL, 0.0D), ('b', NULL, NULL, NULL), (NULL, 5, -3.00, double('NaN')), (NULL, 5, 1.00, double('NaN')), ('c', NULL, NULL, -0.0D)
  AS t(k, i, d, x);
SELECT k, count(*), count(i), count(i, d), sum(i), avg(i), sum(d), avg(d), sum(x), avg(x), min(d), max(x), min(k) FROM t GROUP BY k;
--> k: string | count(1): bigint | count(i): bigint | count(i, d): bigint | sum(i): bigint | avg(i): double | sum(d): decimal(13,2) | avg(d): decimal(7,6) | sum(x): double | avg(x): double | min(d): decimal(3,2) | max(x): double | min(k): string
--> NULL | 2 | 2 | 2 | 10 | 5.0 | -2.00 | -1.000000 | NaN | NaN | -3.00 | NaN | NULL
--> a | 2 | 2 | 2 | 3 | 1.5 | 3.75 | 1.875000 | 0.5 | 0.25 | 1.50 | 0.5 | a
--> b | 2 | 1 | 0 | 2 | 2.0 | NULL | NULL | 0.0 | 0.0 | NULL | 0.0 | b
--> c | 1 | 0 | 0 | NULL | NULL | NULL | NULL | 0.0 | 0.0 | NULL | -0.0 | c
SELECT count(*), count(i), sum(i), avg(d), max(k), count(DISTINCT i) FROM t WHERE i > 100;
--> count(1): bigint | count(i): bigint | sum(i): bigint | avg(d): decimal(7,6) | max(k): string | count(DISTINCT i): bigint
--> 0 | 0 | NULL | NULL | NULL | 0
SELECT k, count(*) FROM t WHERE i > 100 GROUP BY k;
--> k: string | count(1): bigint
SELECT x, count(*) FROM t GROUP BY x;
--> x: double | count(1): bigint
--> 0.0 | 3
--> 0.5 | 1
--> NULL | 1
--> NaN | 2
SELECT k, count(DISTINCT i), sum(DISTINCT i), avg(DISTINCT i), count(*) FILTER (WHERE d > 1), sum(i) FILTER (WHERE x = 0) FROM t GROUP BY 1;
--> k: string | count(DISTINCT i): bigint | sum(DISTINCT i): bigint | avg(DISTINCT i): double | count(1) FILTER (WHERE (d > 1)): bigint | sum(i) FILTER (WHERE (x = 0)): bigint
--> NULL | 1 | 5 | 5.0 | 0 | NULL
--> a | 2 | 3 | 1.5 | 2 | 2
--> b | 1 | 2 | 2.0 | 0 | 2
--> c | 0 | NULL | NULL | 0 | NULL
SELECT i % 2 AS parity, sum(d) + 1 FROM t GROUP BY parity;
--> parity: int | (sum(d) + 1): decimal(14,2)
--> 0 | 3.25
--> 1 | 0.50
--> NULL | NULL
SELECT 1 + i, max(k) FROM t GROUP BY i + 1;
--> (1 + i): int | max(k): string
--> 2 | a
--> 3 | b
--> 6 | NULL
--> NULL | c
SELECT k, i, count(*) FROM t GROUP BY ALL;
--> k: string | i: int | count(1): bigint
--> NULL | 5 | 2
--> a | 1 | 1
--> a | 2 | 1
--> b | 2 | 1
--> b | NULL | 1
--> c | NULL | 1
SELECT k, sum(i) AS total FROM t GROUP BY k HAVING total > 2 AND count(d) > 0;
--> k: string | total: bigint
--> NULL | 10
--> a | 3
SELECT k, sum(i) AS total FROM t GROUP BY k ORDER BY max(d) DESC, k;
--> k: string | total: bigint
--> a | 3
--> NULL | 10
--> b | 2
--> c | NULL
SELECT sum(i) AS i FROM t GROUP BY k HAVING sum(i) > 2 ORDER BY i;
--> i: bigint
--> 3
--> 10
SELECT max(i) FROM t HAVING count(*) > 100;
--> max(i): int
SELECT count(*) FROM t GROUP BY 'constant';
--> count(1): bigint
--> 7

-- Sums carry beyond 2^53, and keys beyond it stay apart.
SELECT sum(9007199254740991 - id), avg(id), sum(-9007199254740993 + id), sum(99999999999999999999999999.99 - id) AS wide FROM range(1000);
--> sum((9007199254740991 - id)): bigint | avg(id): double | sum((-9007199254740993 + id)): bigint | wide: decimal(38,2)
--> 9007199254740491500 | 499.5 | -9007199254740493500 | 99999999999999999999999500490.00
SELECT 9007199254740992 + id % 3 AS k, count(*), min(9223372036854775807 - id), max(id - 9223372036854775807) FROM range(100) GROUP BY 1;
--> k: bigint | count(1): bigint | min((9223372036854775807 - id)): bigint | max((id - 9223372036854775807)): bigint
--> 9007199254740992 | 34 | 9223372036854775708 | -9223372036854775708
--> 9007199254740993 | 33 | 9223372036854775710 | -9223372036854775710
--> 9007199254740994 | 33 | 9223372036854775709 | -9223372036854775709
SELECT count(*), sum(n), max(n), min(s) FROM (SELECT id % 701 AS a, concat('k', id % 3) AS s, count(*) AS n FROM range(5000) GROUP BY 1, 2);
--> count(1): bigint | sum(n): bigint | max(n): bigint | min(s): string
--> 2103 | 5000 | 3 | k0
SELECT count(*), sum(n * k) FROM (SELECT int(id * id % 100003 - 50000) AS k, count(*) AS n FROM range(20000) GROUP BY 1);
--> count(1): bigint | sum((n * k)): bigint
--> 20000 | -4791745
SELECT max(id), max(string(id)), min(-id) FROM range(20000);
--> max(id): bigint | max(id): string | min((- id)): bigint
--> 19999 | 9999 | -19999
SELECT sum(9223372036854775807 - id) FROM range(2);
--! error ARITHMETIC_OVERFLOW
SELECT sum(99999999999999999999999999999999999999) FROM range(2);
--! error NUMERIC_VALUE_OUT_OF_RANGE.WITH_SUGGESTION
SELECT k, i FROM t GROUP BY k;
--! error MISSING_AGGREGATION
SELECT k, sum(i) FROM t;
--! error MISSING_GROUP_BY
SELECT k FROM t GROUP BY k HAVING i > 1;
--! error UNRESOLVED_COLUMN.WITH_SUGGESTION
SELECT k FROM t WHERE sum(i) > 1;
--! error INVALID_WHERE_CONDITION
SELECT sum(i) FROM t GROUP BY 1;
--! error GROUP_BY_POS_AGGREGATE
SELECT sum(max(i)) FROM t;
--! error NESTED_AGGREGATE_FUNCTION
SELECT sum(DATE '2024-01-01');
--! error DATATYPE_MISMATCH.UNEXPECTED_INPUT_TYPE

-- An argument is not computed for the rows that FILTER rejects.
SELECT sum(10 / x) FILTER (WHERE x <> 0) s FROM VALUES (0), (2) t(x);
--> s: double
--> 5.0
SET spark.sql.ansi.enabled=false;
SELECT sum(9223372036854775807 - id), sum(99999999999999999999999999999999999999) AS too_wide FROM range(2);
--> sum((9223372036854775807 - id)): bigint | too_wide: decimal(38,0)
--> -3 | NULL
