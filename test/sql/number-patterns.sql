SELECT format_number(-5.5,'#,##0.00;(#,##0.00)');
--> format_number(-5.5, #,##0.00;(#,##0.00)): string
--> (5.50)
CREATE TEMP VIEW patterns AS SELECT * FROM VALUES ('#,##0.00;(#,##0.00)'), ('0.0;0.0-'), ('$0;$0'), ('0;'), ('0.0%;(0.0%)'), ('¤#,####'), ('¤¤ 0'),
  ('\'#\'0 \'o\'\'clock\''), ('0.###E0'), ('##0.##E00'), ('00.0E0 m'), ('.00E0'), ('#.'), ('.#'), ('000-000'), ('text') t(p);
SELECT p, format_number(-12345.675D, p) AS d, format_number(0.125F, p) AS f, format_number(-0.0025, p) AS n, format_number(9223372036854775807L, p) AS l,
  format_number(0Y, p) AS zero, format_number(double('-inf'), p) AS inf FROM patterns;
--> p: string | d: string | f: string | n: string | l: string | zero: string | inf: string
--> ##0.##E00 | -12.346E03 | 125E-03 | -2.5E-03 | 9.2234E18 | 0E00 | -∞
--> #,##0.00;(#,##0.00) | (12,345.67) | 0.12 | (0.00) | 9,223,372,036,854,775,807.00 | 0.00 | (∞)
--> #. | -12346. | 0. | -0. | 9223372036854775807. | 0. | -∞
--> $0;$0 | -$12346 | $0 | -$0 | $9223372036854775807 | $0 | -$∞
--> '#'0 'o''clock' | -#12346 o'clock | #0 o'clock | -#0 o'clock | #9223372036854775807 o'clock | #0 o'clock | -#∞ o'clock
--> .# | -12345.7 | .1 | -.0 | 9223372036854775807.0 | .0 | -∞
--> .00E0 | -.12E5 | .12E0 | -.25E-2 | .92E19 | .00E0 | -∞
--> 0.###E0 | -1.235E4 | 1.25E-1 | -2.5E-3 | 9.223E18 | 0E0 | -∞
--> 0.0%;(0.0%) | (1234567.5%) | 12.5% | (0.2%) | 922337203685477580700.0% | 0.0% | (∞%)
--> 0.0;0.0- | 12345.7- | 0.1 | 0.0- | 9223372036854775807.0 | 0.0 | ∞-
--> 00.0E0 m | -12.3E3 m | 12.5E-2 m | -25.0E-4 m | 92.2E17 m | 00.0E0 m | -∞ m
--> 000-000 | -012346- | 000000- | -000000- | 9223372036854775807- | 000000- | -∞-
--> 0; | -12346 | 0 | -0 | 9223372036854775807 | 0 | -∞
--> text | -text12346 | text0 | -text0 | text9223372036854775807 | text0 | -text∞
--> ¤#,#### | -$1,2346 | $0 | -$0 | $922,3372,0368,5477,5807 | $0 | -$∞
--> ¤¤ 0 | -USD 12346 | USD 0 | -USD 0 | USD 9223372036854775807 | USD 0 | -USD ∞
SELECT format_number(0.0125, '0‰') AS a, format_number(999.96D, '0.0E0') AS b, format_number(2.5, 0) AS c, format_number(0.15D, '0E0') AS d;
--> a: string | b: string | c: string | d: string
--> 12‰ | 1.0E3 | 2 | 1E-1
SELECT format_number(1, '0.0.0');
--! error *
SELECT format_number(1, '0#');
--! error *
SELECT format_number(1, '0%%');
--! error *
SELECT format_number(1, '0;0;0');
--! error *
SELECT format_number(1, '\'0');
--! error *
SELECT format_number(1, '0.00EUR');
--! error *
