CREATE TEMP VIEW t AS SELECT * FROM VALUES
  (1, array(1L, 9007199254740993L), map('a', array('x')), named_struct('x', 1, 'y', named_struct('z', 'deep'))),
  (2, array(), map('b', NULL), named_struct('x', NULL, 'y', NULL)),
  (3, array(1L, 9007199254740993L), NULL, named_struct('x', 1, 'y', named_struct('z', 'deep'))),
  (4, array(1L, NULL), map(), NULL), (5, NULL, NULL, NULL) AS t(id, a, m, s);
SELECT * FROM t WHERE id <> 3;
--> id: int | a: array<bigint> | m: map<string,array<string>> | s: struct<x:int,y:struct<z:string>>
--> 1 | [1,9007199254740993] | {"a":["x"]} | {"x":1,"y":{"z":"deep"}}
--> 2 | [] | {"b":null} | {"x":null,"y":null}
--> 4 | [1,null] | {} | NULL
--> 5 | NULL | NULL | NULL
SELECT s.x, t.s.y.z, m['a'], m['a'][0] AS first, s.* FROM t;
--> x: int | z: string | m[a]: array<string> | first: string | x: int | y: struct<z:string>
--> 1 | deep | NULL | NULL | 1 | {"z":"deep"}
--> 1 | deep | ["x"] | x | 1 | {"z":"deep"}
--> NULL | NULL | NULL | NULL | NULL | NULL
--> NULL | NULL | NULL | NULL | NULL | NULL
--> NULL | NULL | NULL | NULL | NULL | NULL
SELECT a, s, count(*) FROM t GROUP BY a, s;
--> a: array<bigint> | s: struct<x:int,y:struct<z:string>> | count(1): bigint
--> NULL | NULL | 1
--> [1,9007199254740993] | {"x":1,"y":{"z":"deep"}} | 2
--> [1,null] | NULL | 1
--> [] | {"x":null,"y":null} | 1
SELECT id, a FROM t ORDER BY a DESC, id;
--> id: int | a: array<bigint>
--> 1 | [1,9007199254740993]
--> 3 | [1,9007199254740993]
--> 4 | [1,null]
--> 2 | []
--> 5 | NULL
SELECT min(a), max(a), max(s) FROM t;
--> min(a): array<bigint> | max(a): array<bigint> | max(s): struct<x:int,y:struct<z:string>>
--> [] | [1,9007199254740993] | {"x":1,"y":{"z":"deep"}}
SELECT x.id, y.id, y.m FROM t x LEFT JOIN t y ON x.a = y.a AND x.id < y.id;
--> id: int | id: int | m: map<string,array<string>>
--> 1 | 3 | NULL
--> 2 | NULL | NULL
--> 3 | NULL | NULL
--> 4 | NULL | NULL
--> 5 | NULL | NULL
SELECT id, lag(s) OVER (ORDER BY id) AS previous, struct(id, id + 1) AS pair FROM t;
--> id: int | previous: struct<x:int,y:struct<z:string>> | pair: struct<id:int,col2:int>
--> 1 | NULL | {"id":1,"col2":2}
--> 2 | {"x":1,"y":{"z":"deep"}} | {"id":2,"col2":3}
--> 3 | {"x":null,"y":null} | {"id":3,"col2":4}
--> 4 | {"x":1,"y":{"z":"deep"}} | {"id":4,"col2":5}
--> 5 | NULL | {"id":5,"col2":6}
SELECT a[1] FROM t;
--! error INVALID_ARRAY_INDEX
SELECT s.nope FROM t;
--! error FIELD_NOT_FOUND
SELECT id.x FROM t;
--! error INVALID_EXTRACT_BASE_FIELD_TYPE
SELECT map(1, 1, 1, 2);
--! error DUPLICATED_MAP_KEY
SELECT DISTINCT m FROM t;
--! error UNSUPPORTED_FEATURE.SET_OPERATION_ON_MAP_TYPE
