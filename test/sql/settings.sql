-- spark.sql.mapKeyDedupPolicy
SET spark.sql.mapKeyDedupPolicy=LAST_WIN;
SELECT str_to_map('a:1,a:2');
--> str_to_map(a:1,a:2, ,, :): map<string,string>
--> {"a":"2"}
SELECT to_json(map('b', id, 'a', 2, 'b', 3)) AS m, to_json(map_from_arrays(array(2, id, 2), array(1, 2, NULL))) AS arrays,
  to_json(map_from_entries(array((2L, 'a'), (id, 'b'), (2L, 'c')))) AS entries, to_json(map_concat(map(2, 1, 1, 1), map(id, 9))) AS joined,
  to_json(transform_keys(map(3, 'a', 2, 'b', 1, 'c'), (k, v) -> k % 2 + id)) AS changed FROM range(3);
--! error DATATYPE_MISMATCH.DATA_DIFF_TYPES
SELECT map_values(map(0.0D, 1, -0.0D, 2, double('nan'), 3, double('nan'), 4)) AS doubles, map_values(map(array(1), 1, array(1), 2)) AS arrays;
--> doubles: array<int> | arrays: array<int>
--> [2,4] | [2]
SELECT map(1, 1, NULL, 2);
--! error NULL_MAP_KEY
CREATE TEMP VIEW repeated AS SELECT map(id, 1, id, 2) AS m FROM range(1);
SET spark.sql.mapKeyDedupPolicy=EXCEPTION;
SELECT * FROM repeated;
--! error DUPLICATED_MAP_KEY

