-- Java's regular expressions.
SELECT 'aB' RLIKE '(?i)ab' AS a, 'aB' RLIKE 'a(?i:b)$' AS b, 'É' RLIKE '(?i)é' AS c, 'É' RLIKE '(?iu)é' AS d, 'a\n' RLIKE 'a$' AS e, 'a\n' RLIKE 'a\\z' AS f;
--> a: boolean | b: boolean | c: boolean | d: boolean | e: boolean | f: boolean
--> true | true | false | true | true | false
SELECT 'aaa' RLIKE '^a++a' AS a, 'abc' RLIKE '^(?>a|ab)c' AS b, 'abab' RLIKE '^(?<x>ab)\\k<x>$' AS c, 'b' RLIKE '[a-z&&[^b]]' AS d, 'a.' RLIKE '\\Qa.\\E' AS e;
--> a: boolean | b: boolean | c: boolean | d: boolean | e: boolean
--> false | false | true | false | true
SELECT 'é' RLIKE '\\w' AS a, 'é' RLIKE '\\p{L}' AS b, 'é' RLIKE '\\p{Alpha}' AS c, '😀' RLIKE '^.$' AS d, 'Ж' RLIKE '\\p{IsCyrillic}' AS e;
--> a: boolean | b: boolean | c: boolean | d: boolean | e: boolean
--> false | true | false | true | true
SELECT regexp_replace('a1b22', '(\\d)+', '<$1\\$>') AS a, regexp_replace('abc', '', '-') AS b, regexp_replace('abab', 'a', 'x', 2) AS c;
--> a: string | b: string | c: string
--> a<1$>b<2$> | -a-b-c- | abxb
SELECT regexp_extract_all('a=1,b=', '(\\w)=(\\d)?', 2) AS a, regexp_count('aaa', 'a*') AS b, regexp_instr('xab', 'a') AS c, regexp_substr('x', 'y') AS d;
--> a: array<string> | b: int | c: int | d: string
--> ["1",""] | 2 | 2 | NULL
SELECT split('a,b,,', ',') AS a, split('a,b,c', ',', 2) AS b, split('ab', '') AS c, split('1a2', '(?<=\\d)') AS d;
--> a: array<string> | b: array<string> | c: array<string> | d: array<string>
--> ["a","b","",""] | ["a","b,c"] | ["a","b"] | ["1","a2",""]
SELECT regexp_extract('a', '(a)', 2);
--! error INVALID_PARAMETER_VALUE.REGEX_GROUP_INDEX
SELECT 'a' RLIKE '(';
--! error INVALID_PARAMETER_VALUE.PATTERN
SELECT 'abc' LIKE ANY ('x%', '_b_') AS a, 'a%' LIKE 'a!%' ESCAPE '!' AS b;
--> a: boolean | b: boolean
--> true | true
-- JSON and CSV.
SELECT from_json('{"a": 1, "b": [1.5, null], "c": {"d": "2024-01-31"}}', 'a INT, b ARRAY<DECIMAL(3,1)>, c STRUCT<d: DATE>') AS v;
--> v: struct<a:int,b:array<decimal(3,1)>,c:struct<d:date>>
--> {"a":1,"b":[1.5,null],"c":{"d":2024-01-31}}
SELECT from_json('{"a": "x", "b": 2}', 'a INT, b INT') AS a, from_json('{', 'a INT, _corrupt_record STRING') AS b;
--> a: struct<a:int,b:int> | b: struct<a:int,_corrupt_record:string>
--> {"a":null,"b":2} | {"a":null,"_corrupt_record":"{"}
SELECT from_json('{', 'a INT', map('mode', 'FAILFAST'));
--! error MALFORMED_RECORD_IN_PARSING.WITHOUT_SUGGESTION
SELECT from_json('[1]', '{"type": "array", "elementType": "long", "containsNull": true}') AS v;
--> v: array<bigint>
--> [1]
SELECT to_json(named_struct('t', TIMESTAMP '2024-01-31 10:00:00', 'n', NULL, 's', 'a"\n', 'm', map(1, double('NaN')))) AS a, to_json(NULL) AS b;
--> a: string | b: string
--> {"t":"2024-01-31T10:00:00.000-08:00","s":"a\"\n","m":{"1":"NaN"}} | NULL
SELECT get_json_object('{"a": [{"b": 1}, {"b": "x"}]}', '$.a[*].b') AS a, get_json_object('{"a b": null}', '$[\'a b\']') AS b;
--> a: string | b: string
--> [1,"x"] | NULL
SELECT schema_of_json('{"b": [1, 2.5], "a": null, "c": 12345678901234567890}') AS a, schema_of_csv('1,2.5,x,2024-01-31') AS b;
--> a: string | b: string
--> STRUCT<a: STRING, b: ARRAY<DOUBLE>, c: DECIMAL(20,0)> | STRUCT<_c0: INT, _c1: DOUBLE, _c2: STRING, _c3: DATE>
SELECT from_csv('1,"a,b",x', 'i INT, s STRING, d DOUBLE') AS a, to_csv(named_struct('s', 'a,b', 'n', NULL, 'e', '')) AS b;
--> a: struct<i:int,s:string,d:double> | b: string
--> {"i":1,"s":"a,b","d":null} | "a,b",,""
-- Other spellings.
SELECT to_number('$1,234.50-', '$9,999.99MI') AS a, to_char(-12.5, '999.00PR') AS b, try_to_number('x', '9') AS c;
--> a: decimal(6,2) | b: string | c: decimal(1,0)
--> -1234.50 |  <12.50> | NULL
SELECT format_string('%5s|%-5d|%08.2f|%x', 'é', 3, 2.5D, 255) AS a, format_number(1234567.895, 2) AS b;
--> a: string | b: string
-->     é|3    |00002.50|ff | 1,234,567.90
SELECT parse_url('https://u@host:80/a b', 'HOST');
--! error INVALID_URL
SELECT parse_url('https://u@host:80/p?k=v#f', 'QUERY', 'k') AS a, url_decode('a+%C3%A9') AS b;
--> a: string | b: string
--> v | a é
SELECT try_to_binary('YQ= =', 'base64') AS a, try_to_binary('Y Q==', 'base64') AS b;
--> a: binary | b: binary
--> NULL | a
SELECT array_append(array(1), 1.5F) AS a, array_remove(array(1), NULL) AS b, get(array(5, 6), '1') AS c, CAST(NULL AS ARRAY<INT>);
--> a: array<float> | b: array<int> | c: int | NULL: array<int>
--> [1.0,1.5] | NULL | 6 | NULL
