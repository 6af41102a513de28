CREATE TEMP VIEW t AS SELECT 'Ann' `Customer Name`, 1 n, 2 `a"b`, 3 `a\b`, 4 `a``b`;
CREATE VIEW made_before AS SELECT "n" x FROM VALUES (1) t(n);

-- A variable is replaced by the text of its setting.
SET region=north;
SELECT count(*) FROM VALUES ('north'),('south') t(r) WHERE r = '${region}';
--> count(1): bigint
--> 1
SET cutoff=5;
SELECT ${cutoff} + 1;
--> (5 + 1): int
--> 6
SET next=${hivevar:cutoff} + 1;
SELECT ${next} AS n;
--> n: int
--> 6
SET spark.sql.variable.substitute=false;
SELECT '${region}' AS kept;
--> kept: string
--> ${region}

SET spark.sql.ansi.doubleQuotedIdentifiers=true;
SELECT "Customer Name", "t"."n" AS "x;y", "abs"(-1) FROM "t" WHERE "Customer Name" = 'Ann';
--> Customer Name: string | x;y: int | abs(-1): int
--> Ann | 1 | 1
SELECT "a""b", "a\b", "a`b", r"raw", 'a' "b" FROM t;
--> a"b: int | a\b: int | a`b: int | raw: string | b: string
--> 2 | 3 | 4 | raw | a
SELECT IDENTIFIER('"n"'), from_json('{"a b":1}', '"a b" INT') j FROM IDENTIFIER('"t"');
--> n: int | j: struct<a b:int>
--> 1 | {"a b":1}
EXECUTE IMMEDIATE 'SELECT "n" FROM t';
--> n: int
--> 1
CREATE VIEW made_after AS SELECT "n""" AS "x" FROM VALUES (1) t("n""");
CREATE TEMP VIEW temporary_after AS SELECT "n" FROM t;
TABLE made_before;
--> x: string
--> n

-- The setting needs ANSI mode, and a view keeps what its text meant when it was made.
SET spark.sql.ansi.enabled=false;
SELECT "n" FROM t;
--> n: string
--> n
SELECT * FROM made_after, temporary_after;
--> x: int | n: int
--> 1 | 1
