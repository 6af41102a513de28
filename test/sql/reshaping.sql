CREATE TEMP VIEW s AS SELECT * FROM VALUES ('n', 2023, 1.50, array(1, 2)), ('n', 2024, 2.00, array()), ('s', 2024, NULL, NULL), (NULL, 2023, 4.25, array(NULL)) AS t(region, year, total, codes);
SELECT region, year, sum(total), grouping(region), grouping_id() FROM s GROUP BY ROLLUP(region, year);
--> region: string | year: int | sum(total): decimal(13,2) | grouping(region): tinyint | grouping_id(): bigint
--> NULL | 2023 | 4.25 | 0 | 0
--> NULL | NULL | 4.25 | 0 | 1
--> NULL | NULL | 7.75 | 1 | 3
--> n | 2023 | 1.50 | 0 | 0
--> n | 2024 | 2.00 | 0 | 0
--> n | NULL | 3.50 | 0 | 1
--> s | 2024 | NULL | 0 | 0
--> s | NULL | NULL | 0 | 1
SELECT region, year, count(DISTINCT total) FROM s GROUP BY CUBE(region, year) HAVING grouping(year) = 1;
--> region: string | year: int | count(DISTINCT total): bigint
--> NULL | NULL | 1
--> NULL | NULL | 3
--> n | NULL | 2
--> s | NULL | 0
SELECT region, max(year) FROM s GROUP BY GROUPING SETS ((region), (region), ());
--> region: string | max(year): int
--> NULL | 2023
--> NULL | 2023
--> NULL | 2024
--> n | 2024
--> n | 2024
--> s | 2024
--> s | 2024
SELECT year, count(*) FROM s WHERE false GROUP BY year WITH ROLLUP;
--> year: int | count(1): bigint
SELECT grouping(region) FROM s GROUP BY region;
--! error UNSUPPORTED_GROUPING_EXPRESSION
SELECT * FROM (SELECT region, year, total FROM s) PIVOT (sum(total) FOR year IN (2023, 2024 AS latest));
--> region: string | 2023: decimal(13,2) | latest: decimal(13,2)
--> NULL | 4.25 | NULL
--> n | 1.50 | 2.00
--> s | NULL | NULL
SELECT * FROM (SELECT region, year, total FROM s) PIVOT (max(total) AS top, count(*) AS n FOR (region, year) IN (('n', 2023), ('s', 2024)));
--> {n, 2023}_top: decimal(3,2) | {n, 2023}_n: bigint | {s, 2024}_top: decimal(3,2) | {s, 2024}_n: bigint
--> 1.50 | 1 | NULL | 1
SELECT * FROM VALUES (1, 10, NULL) t(id, a, b) UNPIVOT (amount FOR name IN (a, b));
--> id: int | name: string | amount: int
--> 1 | a | 10
SELECT * FROM VALUES (1, 10, NULL) t(id, a, b) UNPIVOT INCLUDE NULLS (amount FOR name IN (a AS first, b));
--> id: int | name: string | amount: int
--> 1 | b | NULL
--> 1 | first | 10
SELECT year, code FROM s LATERAL VIEW explode(codes) c AS code;
--> year: int | code: int
--> 2023 | 1
--> 2023 | 2
--> 2023 | NULL
SELECT year, c.* FROM s LATERAL VIEW OUTER posexplode(codes) c;
--> year: int | pos: int | col: int
--> 2023 | 0 | 1
--> 2023 | 0 | NULL
--> 2023 | 1 | 2
--> 2024 | NULL | NULL
--> 2024 | NULL | NULL
SELECT explode(map('a', 1, 'b', 2));
--> key: string | value: int
--> a | 1
--> b | 2
SELECT inline(array(struct(1, 'a'), NULL));
--> col1: int | col2: string
--> 1 | a
--> NULL | NULL
SELECT stack(2, 1, 'a', 2) AS (n, letter);
--> n: int | letter: string
--> 1 | a
--> 2 | NULL
SELECT explode(collect_set(year)) FROM s;
--> col: int
--> 2023
--> 2024
SELECT * FROM explode(sequence(DATE '2024-01-31', DATE '2024-04-01', INTERVAL 1 MONTH));
--> col: date
--> 2024-01-31
--> 2024-02-29
--> 2024-03-31
SELECT 1 + explode(codes) FROM s;
--! error UNSUPPORTED_GENERATOR.NESTED_IN_EXPRESSIONS
SELECT * EXCEPT (codes, total) FROM s;
--> region: string | year: int
--> NULL | 2023
--> n | 2023
--> n | 2024
--> s | 2024
SELECT * EXCEPT (p.x) FROM (SELECT named_struct('x', 1, 'y', 2) AS p);
--> p: struct<y:int>
--> {"y":2}
SELECT year FROM s DISTRIBUTE BY region SORT BY year;
--> year: int
--> 2023
--> 2023
--> 2024
--> 2024
SELECT window.start, count(*) FROM VALUES (TIMESTAMP '2024-01-01 10:07:00'), (TIMESTAMP '2024-01-01 10:11:00') t(at) GROUP BY window(at, '10 minutes', '5 minutes');
--> start: timestamp | count(1): bigint
--> 2024-01-01 10:00:00 | 1
--> 2024-01-01 10:05:00 | 2
--> 2024-01-01 10:10:00 | 1
-- Which of an alias and a column a name means.
SELECT year, 2 AS year FROM s ORDER BY year;
--> year: int | year: int
--> 2023 | 2
--> 2023 | 2
--> 2024 | 2
--> 2024 | 2
SELECT named_struct('a', 1) AS region FROM s GROUP BY region HAVING region.a > 0;
--> region: struct<a:int>
--> {"a":1}
--> {"a":1}
--> {"a":1}
SELECT p.x, x + 1 AS next FROM (SELECT named_struct('x', 1) AS p);
--> x: int | next: int
--> 1 | 2
SELECT * FROM (SELECT 1 AS k, 2 AS k) NATURAL JOIN (SELECT 1 AS k);
--> k: int | k: int
--> 1 | 2
SELECT rank(year) OVER (ORDER BY year) AS place FROM s;
--> place: int
--> 1
--> 1
--> 3
--> 3
SELECT mode(year), mode(region), mode(year, true), mode() WITHIN GROUP (ORDER BY year DESC) FROM s WHERE region = 'n';
--> mode(year): int | mode(region): string | mode() WITHIN GROUP (ORDER BY year DESC): int | mode() WITHIN GROUP (ORDER BY year): int
--> 2024 | n | 2023 | 2024
SELECT mode(n), mode(n * 1L), mode(n * 1.5D), mode('k' || n) FROM VALUES (-10), (0), (10), (3) t(n);
--> mode(n): int | mode((n * 1)): bigint | mode((n * 1.5)): double | mode(concat(k, n)): string
--> 0 | 0 | 15.0 | k-10
-- Settings that change the rules.
SET spark.sql.groupByOrdinal=false;
SELECT count(*) FROM s GROUP BY 7;
--> count(1): bigint
--> 4
SET spark.sql.legacy.parser.havingWithoutGroupByAsWhere=true;
SELECT year FROM s HAVING year > 2023;
--> year: int
--> 2024
--> 2024
SET spark.sql.decimalOperations.allowPrecisionLoss=false;
SELECT CAST(1 AS DECIMAL(38,18)) / 3 AS a, CAST(1 AS DECIMAL(38,18)) * CAST(2 AS DECIMAL(38,18)) AS b, 1.5 / 7 AS c;
--> a: decimal(38,18) | b: decimal(38,36) | c: decimal(7,6)
--> 0.333333333333333333 | 2.000000000000000000000000000000000000 | 0.214286
SET spark.sql.function.concatBinaryAsString=true;
SELECT X'41' || X'42' AS joined;
--> joined: string
--> AB

-- In a PIVOT, first and last skip NULLs unless every result is a number or a boolean.
SELECT * FROM VALUES ('s','b',NULL),('s','b','y') t(r,d,a) PIVOT (first(a) FOR d IN ('b'));
--> r: string | b: string
--> s | y
SELECT * FROM VALUES ('b', NULL), ('b', 2), ('b', NULL) t(d, n) PIVOT (first(n) f, last(n) l, count(n) c FOR d IN ('b', 'x'));
--> b_f: int | b_l: int | b_c: bigint | x_f: int | x_l: int | x_c: bigint
--> NULL | NULL | 1 | NULL | NULL | NULL
SELECT * FROM VALUES ('b', NULL), ('b', 2), ('b', NULL) t(d, n) PIVOT (first_value(n) f, string(last(n, false)) l, count(n) c FOR d IN ('b', 'x'));
--> b_f: int | b_l: string | b_c: bigint | x_f: int | x_l: string | x_c: bigint
--> 2 | 2 | 1 | NULL | NULL | 0
-- An argument is not computed for the rows of other values.
SELECT * FROM VALUES ('b', 2), ('c', 0) t(d, n) PIVOT (max(string(10 / n)) FOR d IN ('b'));
--> b: string
--> 5.0
