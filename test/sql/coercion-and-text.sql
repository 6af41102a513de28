-- A UNION is widened pair by pair from the left.
SELECT DATE'2024-01-01' k UNION ALL SELECT '2024-01-02 10:00:00' UNION ALL SELECT TIMESTAMP'2024-01-03 10:00:00';
--> k: timestamp
--> 2024-01-01 00:00:00
--> 2024-01-02 00:00:00
--> 2024-01-03 10:00:00
SELECT DATE'2024-01-01' k UNION SELECT '2024-01-01 10:00:00' UNION SELECT TIMESTAMP'2024-01-03 10:00:00';
--> k: timestamp
--> 2024-01-01 00:00:00
--> 2024-01-03 10:00:00
SELECT DATE'2024-01-01' k UNION ALL (SELECT '2024-01-02 10:00:00' UNION ALL SELECT TIMESTAMP'2024-01-03 10:00:00');
--> k: timestamp
--> 2024-01-01 00:00:00
--> 2024-01-02 10:00:00
--> 2024-01-03 10:00:00
SELECT 1 k UNION ALL SELECT '2.5' UNION ALL SELECT 1.5;
--! error CAST_INVALID_INPUT
SELECT 1.5 k UNION ALL SELECT CAST(1 AS DECIMAL(38,0)) UNION ALL SELECT 1D;
--> k: double
--> 1.0
--> 1.0
--> 2.0
SELECT named_struct('a', 1) k UNION ALL SELECT named_struct('b', 2) UNION ALL SELECT named_struct('a', 1.5);
--> k: struct<a:decimal(11,1)>
--> {"a":1.0}
--> {"a":1.5}
--> {"a":2.0}
SELECT 1 k INTERSECT SELECT '01' INTERSECT SELECT 1.0;
--> k: decimal(21,1)
--> 1.0
SELECT 1 k EXCEPT SELECT '2' EXCEPT SELECT 1.5;
--> k: decimal(21,1)
--> 1.0

-- A number is rounded to FLOAT once.
SELECT CAST(16777217.000000001 AS FLOAT), CAST('16777217.000000001' AS FLOAT);
--> CAST(16777217.000000001 AS FLOAT): float | CAST(16777217.000000001 AS FLOAT): float
--> 1.6777218E7 | 1.6777218E7
SELECT 16777217.000000001F a, float('16777218.99999999999') b, float('16777217') c, float(' -1.00000005960464477539062500001f ') d, bigint(float(9007199791611905L)) e;
--> a: float | b: float | c: float | d: float | e: bigint
--> 1.6777218E7 | 1.6777218E7 | 1.6777216E7 | -1.0000001 | 9007200328482816
SELECT float('3.4028235677973366e38') a, float('3.4028235677973367e38') b, float('7.0064923216240854e-46') c, float('7.006492321624085e-46') d, float('7.038531e-26') e, float('7.0385313e-26') f;
--> a: float | b: float | c: float | d: float | e: float | f: float
--> 3.4028235E38 | Infinity | 1.4E-45 | 0.0 | 7.038531E-26 | 7.0385313E-26
SELECT from_csv('16777217.000000001', 'a FLOAT') c, from_json('{"a": 16777217.000000001}', 'a FLOAT') j;
--> c: struct<a:float> | j: struct<a:float>
--> {"a":1.6777218E7} | {"a":1.6777218E7}

-- The set functions of arrays make -0.0 0.0, and take all NaNs for one.
SELECT array_distinct(array(-0.0D, 1D));
--> array_distinct(array(-0.0, 1.0)): array<double>
--> [0.0,1.0]
SELECT array_distinct(array(n, p, q, q)) a, array_union(array(n), array(p, q)) b, array_intersect(array(n, q), array(p, q)) c, array_except(array(n, q), array(1D)) d, arrays_overlap(array(n), array(p)) e, array_distinct(array(array(n), array(p))) f, array_union(array(struct(n)), array(struct(n))) g, array_remove(array(n, q), q) h FROM (SELECT -0.0D * id n, 0D * id p, double('NaN') * id q FROM range(1, 2));
--> a: array<double> | b: array<double> | c: array<double> | d: array<double> | e: boolean | f: array<array<double>> | g: array<struct<n:double>> | h: array<double>
--> [0.0,NaN] | [0.0,NaN] | [0.0,NaN] | [0.0,NaN] | true | [[0.0]] | [{"n":0.0}] | [-0.0]
SELECT map(-0.0D, 1) a, map(0D, 1)[-0.0D] b, element_at(map(double('NaN'), 1), double('NaN')) c;
--> a: map<double,int> | b: int | c: int
--> {0.0:1} | 1 | 1
SELECT map(-0.0D, 1, 0D, 2);
--! error DUPLICATED_MAP_KEY

-- initcap gives title case, which is not always upper case.
SELECT initcap('İstanbul') = 'İstanbul';
--> (initcap(İstanbul) = İstanbul): boolean
--> true
SELECT s, hex(initcap(s)) h FROM VALUES ('aİb İİ'), ('ßa ẞ'), ('ǆa Ǆa'), ('ﬁn'), ('ΑΣ ΑΣΑ Σ'), ('ŉa'), ('ᾳa ᾲ ᾷ'), ('ბა Ა'), ('𐐨𐐀'), ('ϴ'), ('a-b  c') t(s);
--> s: string | h: string
--> a-b  c | 412D62202043
--> aİb İİ | 4169CC876220C4B069CC87
--> ßa ẞ | 53736120E1BA9E
--> ŉa | CABC4E61
--> ǆa Ǆa | C7856120C78561
--> ΑΣ ΑΣΑ Σ | CE91CF8220CE91CF83CEB120CEA3
--> ϴ | CFB4
--> ბა Ა | E18391E1839020E1B290
--> ᾳa ᾲ ᾷ | E1BEBC6120E1BEBACD8520CE91CD82CD85
--> 𐐨𐐀 | F0909080F09090A8
--> ﬁn | 46696E

-- JSON
SELECT entries FROM (SELECT from_json('{"a":1}','MAP<STRING,INT>'));
--> entries: map<string,int>
--> {"a":1}
SELECT size(from_json('{"a":1}', 'MAP<STRING,INT>')), from_json('[1]', 'ARRAY<INT>');
--> size(entries): int | from_json([1]): array<int>
--> 1 | [1]
SELECT get_json_object('{"o":[{"l":[{"q":1}]},{"l":[]},{"l":[{"q":2}]}]}','$.o[*].l[*].q');
--> get_json_object({"o":[{"l":[{"q":1}]},{"l":[]},{"l":[{"q":2}]}]}, $.o[*].l[*].q): string
--> [[1],[],[2]]
SELECT p, get_json_object('{"o":[{"l":[{"q":1}]},{"l":[]},{"l":[{"q":2},[3]]},{"z":1},{"l":[{"z":1}]}],"*":1}', p) r FROM VALUES ('$.o[*].l[*]'), ('$.o[*].l[*][*]'), ('$.o[*].l[*].q'), ('$.o[*].l[*].x'), ('$.o[1].l[*]'), ('$.o[*].z'), ('$[''*'']'), (' $.o[3]'), ('$. o[ 3] '), ('$.o[3 ]'), ('$.o[3].z ') t(p);
--> p: string | r: string
-->  $.o[3] | NULL
--> $. o[ 3]  | {"z":1}
--> $.o[*].l[*] | [[{"q":1}],[],[{"q":2},[3]],[{"z":1}]]
--> $.o[*].l[*].q | [[1],[],[2],[]]
--> $.o[*].l[*].x | NULL
--> $.o[*].l[*][*] | [[{"q":1}],[],[{"q":2},3],[{"z":1}]]
--> $.o[*].z | 1
--> $.o[1].l[*] | NULL
--> $.o[3 ] | NULL
--> $.o[3].z  | NULL
--> $['*'] | NULL
-- Unlike the reader of files, the functions rewrite what they give as text.
SELECT from_json(j, 'p STRING, r STRING') f, get_json_object(j, '$.r') g, json_tuple(j, 'p', 'r') FROM VALUES ('{"p": 2.50, "r": {"x" : 1.10}}') t(j);
--> f: struct<p:string,r:string> | g: string | c0: string | c1: string
--> {"p":"2.5","r":"{"x":1.1}"} | {"x":1.1} | 2.5 | {"x":1.1}

-- Tiny decimals as text
SELECT string(array(0.00000001)) a, format_string('%s', 0.00000001) b, to_json(map(0.00000001, 1)) c;
--> a: string | b: string | c: string
--> [0.00000001] | 1E-8 | {"1E-8":1}

SET spark.sql.ansi.enabled=false;
SELECT CAST(array(CAST(0 AS DECIMAL(20,10))) AS STRING);
--> CAST(array(CAST(0 AS DECIMAL(20,10))) AS STRING): string
--> [0E-10]
SELECT string(map(0.00000001, struct(0.00000002))) a, try_cast(array(0.00000001) AS STRING) b;
--> a: string | b: string
--> {1E-8 -> {2E-8}} | [0.00000001]
SELECT 1.50 k UNION ALL SELECT 9 UNION ALL SELECT 'Total';
--> k: string
--> 1.50
--> 9.00
--> Total
SELECT 'Total' k UNION ALL SELECT 1.50 UNION ALL SELECT 9;
--> k: string
--> 1.50
--> 9
--> Total
SELECT 1 k UNION SELECT 1.0 UNION SELECT 'Total';
--> k: string
--> 1.0
--> Total
SELECT 16777217 k UNION ALL SELECT 1F UNION ALL SELECT 1D;
--> k: double
--> 1.0
--> 1.0
--> 1.6777216E7
SELECT 1 k UNION ALL SELECT DATE'2020-01-01' UNION ALL SELECT 'x';
--! error INCOMPATIBLE_COLUMN_TYPE
