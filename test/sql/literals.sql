SELECT 1, -1, 2147483648, -2147483648, 9223372036854775808, 1L, 1S, 1Y, 1.50, .5, 0.05, 1e2, 1.5F, 2D, 1e2BD;
--> 1: int | -1: int | 2147483648: bigint | -2147483648: int | 9223372036854775808: decimal(19,0) | 1: bigint | 1: smallint | 1: tinyint | 1.50: decimal(3,2) | 0.5: decimal(1,1) | 0.05: decimal(2,2) | 100.0: double | 1.5: float | 2.0: double | 100: decimal(3,0)
--> 1 | -1 | 2147483648 | -2147483648 | 9223372036854775808 | 1 | 1 | 1 | 1.50 | 0.5 | 0.05 | 100.0 | 1.5 | 2.0 | 100
SELECT 'a' 'b' AS joined, "double" AS quoted, 'it\'s' AS escaped, 'it''s' AS doubled, r'\n' AS raw, '\u00e9' AS unicode;
--> joined: string | quoted: string | escaped: string | doubled: string | raw: string | unicode: string
--> ab | double | it's | it's | \n | é
SELECT NULL, true, X'4142', DATE '2024-02-29', TIMESTAMP '2024-03-10 02:30:00', TIMESTAMP_NTZ '2024-03-10 02:30:00.25';
--> NULL: void | true: boolean | X'4142': binary | DATE '2024-02-29': date | TIMESTAMP '2024-03-10 03:30:00': timestamp | TIMESTAMP_NTZ '2024-03-10 02:30:00.25': timestamp_ntz
--> NULL | true | AB | 2024-02-29 | 2024-03-10 03:30:00 | 2024-03-10 02:30:00.25
SELECT DATE 'epoch' AS d, CAST('epoch' AS TIMESTAMP) AS t, datediff(DATE 'tomorrow', DATE 'yesterday') AS days;
--> d: date | t: timestamp | days: int
--> 1970-01-01 | 1969-12-31 16:00:00 | 2
SELECT 1e7, 9999999e0, 1e-3, 9.9e-4, -0.0D, 4.9e-324, 1.7976931348623157e308, 0.1F, 16777216F, double('-inf') AS inf;
--> 1.0E7: double | 9999999.0: double | 0.001: double | 9.9E-4: double | -0.0: double | 4.9E-324: double | 1.7976931348623157E308: double | 0.1: float | 1.6777216E7: float | inf: double
--> 1.0E7 | 9999999.0 | 0.001 | 9.9E-4 | -0.0 | 4.9E-324 | 1.7976931348623157E308 | 0.1 | 1.6777216E7 | -Infinity
SELECT /* a /* nested */ comment */ 1 AS `a ``b`` c`, 2 order, 3 AS from;
--> a `b` c: int | order: int | from: int
--> 1 | 2 | 3
SELECT :missing;
--! error UNBOUND_SQL_PARAMETER
SELECT 128Y;
--! error INVALID_NUMERIC_LITERAL_RANGE
SELECT DATE '2023-02-29';
--! error INVALID_TYPED_LITERAL
SELECT 1 +;
--! error PARSE_SYNTAX_ERROR
SELECT (1;
--! error PARSE_SYNTAX_ERROR
SELECT CAST(1 AS money);
--! error UNSUPPORTED_DATATYPE
