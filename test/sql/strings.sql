CREATE TEMP VIEW t AS SELECT * FROM VALUES (' Škoda 😀 '), ('$1,200.50'), (''), (NULL) AS t(s);
SELECT concat('[', s, ']'), s || 1, concat_ws('/', s, NULL, 'x'), length(s), upper(s), lower(s) FROM t;
--> concat([, s, ]): string | concat(s, 1): string | concat_ws(/, s, NULL, x): string | length(s): int | upper(s): string | lower(s): string
--> NULL | NULL | x | NULL | NULL | NULL
--> [ Škoda 😀 ] |  Škoda 😀 1 |  Škoda 😀 /x | 9 |  ŠKODA 😀  |  škoda 😀
--> [$1,200.50] | $1,200.501 | $1,200.50/x | 9 | $1,200.50 | $1,200.50
--> [] | 1 | /x | 0 |  |
SELECT '[' || trim(s) || ']' AS both, '[' || ltrim(s) || ']' AS leading, '[' || rtrim(s) || ']' AS trailing, replace(s, ',', '') FROM t;
--> both: string | leading: string | trailing: string | replace(s, ,, ): string
--> NULL | NULL | NULL | NULL
--> [$1,200.50] | [$1,200.50] | [$1,200.50] | $1200.50
--> [] | [] | [] |
--> [Škoda 😀] | [Škoda 😀 ] | [ Škoda 😀] |  Škoda 😀
SELECT substring(s, 2), substr(s, 0, 3), substr(s, -2, 1), substr(s, -20, 13), substr(s, 3, -1) FROM t;
--> substring(s, 2, 2147483647): string | substr(s, 0, 3): string | substr(s, -2, 1): string | substr(s, -20, 13): string | substr(s, 3, -1): string
-->  |  |  |  |
--> 1,200.50 | $1, | 5 | $1 |
--> NULL | NULL | NULL | NULL | NULL
--> Škoda 😀  |  Šk | 😀 |  Š |
SELECT concat(1.50, true, DATE '2024-01-01', 1e10) AS mixed, concat() AS nothing, typeof(concat(NULL));
--> mixed: string | nothing: string | typeof(concat(NULL)): string
--> 1.50true2024-01-011.0E10 |  | string
SELECT upper();
--! error WRONG_NUM_ARGS.WITHOUT_SUGGESTION
SELECT uper('a');
--! error UNRESOLVED_ROUTINE
