/** Stands in the stored files for the folder that holds the warehouse and the external tables. */
export const ROOT_PLACEHOLDER = '{{ROOT}}';

export const CONFIG = { 'spark.sql.session.timeZone': 'UTC' };

const PEOPLE = `SELECT * FROM VALUES (1, 'Ann', DATE'1990-01-02', 'UK'), (2, 'Zoë; "Z", Jr', NULL, 'FR') AS t(id, name, born, country)`;

/** Statements that store an object of every kind. */
export function storingStatements(root) {
  return [
    "CREATE DATABASE shop COMMENT 'Sales, in €'",
    'CREATE DATABASE bare',

    `CREATE TABLE every_type COMMENT 'One of each' TBLPROPERTIES ('owner.team' = 'data') AS SELECT true AS flag, 1Y AS tiny, 2S AS small,
       3 AS int, 9007199254740993L AS big, 1.5F AS float, -2.25D AS double, 12345678901234567890.12BD AS decimal, 'é𝄞' AS text,
       X'00ff' AS bytes, DATE'1000-01-01' AS day, TIMESTAMP'2024-02-29 01:02:03.456789' AS instant,
       TIMESTAMP_NTZ'1969-12-31 23:59:59.999999' AS local, array(1, NULL) AS list, map('k', array(1.5)) AS lookup,
       named_struct('a', 1, 'b', named_struct('c', array('x'))) AS nested`,
    `CREATE TABLE shop.orders (id INT NOT NULL COMMENT 'The key', code CHAR(3), note VARCHAR(5), day DATE, region STRING)
       PARTITIONED BY (day, region)`,
    "INSERT INTO shop.orders VALUES (1, 'a', 'first', DATE'2024-01-01', 'a/b c'), (2, 'bb', NULL, NULL, NULL)",
    `CREATE TABLE mapped (\`the id\` INT, \`a,b\` STRUCT<\`x y\`: INT>, \`the part\` STRING) PARTITIONED BY (\`the part\`)
       TBLPROPERTIES ('delta.columnMapping.mode' = 'name')`,
    "INSERT INTO mapped VALUES (1, named_struct('x y', 2), 'p')",
    "CREATE TABLE versioned TBLPROPERTIES ('delta.checkpointInterval' = '4') AS SELECT id, id * 10 AS n FROM range(3)",
    'INSERT INTO versioned VALUES (3, 30)',
    'UPDATE versioned SET n = -1 WHERE id = 0',
    'DELETE FROM versioned WHERE id = 1',
    'ALTER TABLE versioned ADD COLUMNS (added STRING)',
    `MERGE INTO versioned t USING range(3, 5) s ON t.id = s.id
       WHEN MATCHED THEN UPDATE SET added = 'old' WHEN NOT MATCHED THEN INSERT (id, added) VALUES (s.id, 'new')`,
    'OPTIMIZE versioned',
    "CREATE TABLE append_only TBLPROPERTIES ('delta.appendOnly' = 'true') AS SELECT 1 AS id",
    `CREATE TABLE located LOCATION '${root}/external/delta' AS ${PEOPLE}`,

    `CREATE TABLE in_parquet USING parquet PARTITIONED BY (country) COMMENT 'People' TBLPROPERTIES ('a' = 'b') AS ${PEOPLE}`,
    `CREATE TABLE in_csv USING csv OPTIONS (header 'true', sep ';') AS ${PEOPLE}`,
    `CREATE TABLE shop.in_json USING json AS ${PEOPLE}`,
    "CREATE TABLE unfilled (id INT COMMENT 'The key', code CHAR(3), note VARCHAR(5) DEFAULT 'none') USING parquet",
    `CREATE TABLE outer_parquet USING parquet LOCATION '${root}/external/parquet' AS ${PEOPLE}`,
    `CREATE TABLE outer_csv USING csv OPTIONS (compression 'gzip') PARTITIONED BY (country) LOCATION '${root}/external/csv' AS ${PEOPLE}`,
    `CREATE TABLE outer_json USING json LOCATION '${root}/external/json' AS ${PEOPLE}`,

    `CREATE VIEW names (who COMMENT 'In capitals', place) COMMENT 'Of people' TBLPROPERTIES ('a' = 'b')
       AS SELECT upper(name), country FROM in_parquet`,
    `CREATE VIEW over_path AS SELECT id FROM delta.\`${root}/external/delta\``,
    'USE shop',
    'CREATE VIEW joined AS SELECT id, code, who FROM orders JOIN in_json USING (id) JOIN default.names ON place = country',
    'SET spark.sql.ansi.enabled = false',
    'CREATE VIEW lenient AS SELECT CAST(code AS INT) AS n FROM orders',
  ];
}

/** What is asked of each table and view. */
export function questionsAbout(name) {
  return [`SELECT * FROM ${name}`, `DESCRIBE ${name}`, `SHOW TBLPROPERTIES ${name}`];
}

export const OTHER_QUESTIONS = [
  'SHOW DATABASES',
  'SHOW TABLES',
  'SHOW TABLES IN shop',
  'SHOW VIEWS IN shop',
  ...[0, 1, 2, 3, 4, 5].map((version) => `SELECT * FROM versioned VERSION AS OF ${version}`),
  "SELECT id FROM shop.orders WHERE region = 'a/b c' AND id < 2",
];

/** A statement's rows in a form that loses nothing and is the same in any order. */
export async function answerTo(engine, sql) {
  const result = await engine.query(sql);
  return [result.schema.simpleString(), ...result.format('jsonl').split('\n').filter(Boolean).sort()];
}

/** What is typed into the shell, for its history. */
export const SHELL_LINES = ['SELECT concat("Zoë ",', '  6 * 7) AS answer;', '.help'];
