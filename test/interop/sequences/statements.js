// Seeded sequences of statements that make, change and drop a table.
// The generator only guesses which of them succeed. A wrong guess makes later ones fail, which is compared as well.
import { seeded } from '../random/sessions.js';
import { ZONE } from '../random/values.js';
import {
  fieldSql,
  randomPartitionType,
  randomType,
  randomValue,
  SCALARS,
  shuffled,
  twisted,
  twistedFields,
} from './types.js';

const KEYS = 6;
const namesOf = (fields) => fields.map(({ name }) => name).join(', ');
const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));
const isKey = ({ name }) => name.toLowerCase() === 'id';

class Sequence {
  /** The table as it is thought to be: `format`, `columns` and `partitionBy`. */
  table;
  namesMade = 0;

  constructor(random) {
    this.random = random;
  }

  newName = () => `n${++this.namesMade}`;

  /** A statement has at most one oddity: a source of another shape, or a value that may not fit. */
  next() {
    const { random, table } = this;
    const oddity = random.pick(['none', 'none', 'none', 'shape', 'shape', 'value']);
    this.isTwisted = oddity === 'shape';
    this.faults = { left: Number(oddity === 'value') };
    if (!table) return this.create();
    const anyFormat = { insert: 9, overwrite: 4, addColumn: 1, set: 2, drop: 0.6, create: 0.8, truncate: 0.4 };
    const deltaOnly = { update: 5, delete: 2, merge: 8, replaceWhere: 1.5, constrain: 0.8, optimize: 0.4 };
    const weights = table.format === 'delta' ? { ...anyFormat, ...deltaOnly } : { ...anyFormat, delete: 0.2 };
    const kinds = Object.entries(weights).flatMap(([kind, weight]) => times(weight * 10, () => kind));
    return this[random.pick(kinds)]();
  }

  sourceFields(fields) {
    return this.isTwisted ? twistedFields(this.random, fields, this.newName) : fields;
  }

  value(field) {
    return randomValue(this.random, field, this.faults);
  }

  /** Keys are distinct, but for a rare repeat that MERGE must refuse. `fixed` has values by column. */
  rows(fields, fixed = {}) {
    const { random } = this;
    const keys = shuffled(random, times(KEYS, String));
    if (this.faults.left > 0 && random.chance(0.15) && this.faults.left--) keys[1] = keys[0];
    const cell = (field, row) =>
      fixed[field.name] ?? (isKey(field) && field.type === SCALARS.int ? keys[row] : this.value(field));
    return times(1 + random.below(4), (row) => `(${fields.map((field) => cell(field, row)).join(', ')})`).join(', ');
  }

  select(fields, fixed) {
    return `SELECT * FROM VALUES ${this.rows(fields, fixed)} AS v(${namesOf(fields)})`;
  }

  /** The columns and the fields of structs, each with its path. */
  paths(fields = this.table.columns, prefix = '') {
    return fields.flatMap((field) => [
      { ...field, name: prefix + field.name },
      ...(field.type.fields ? this.paths(field.type.fields, `${prefix}${field.name}.`) : []),
    ]);
  }

  condition(prefix = '') {
    const { random } = this;
    const { name, type } = random.pick(this.paths());
    const onKey = `${prefix}id ${random.pick(['<', '>', '=', '<>', '% 2 ='])} ${random.below(KEYS - 2)}`;
    const onColumn =
      type.sql && random.chance(0.7)
        ? `${prefix}${name} ${random.pick(['=', '<>', '>=', '<', '<=>'])} ${random.pick(type.values)}`
        : `${prefix}${name} IS ${random.pick(['', 'NOT '])}NULL`;
    return random.pick([onKey, onKey, onColumn, onColumn, `(${onKey} ${random.pick(['AND', 'OR'])} ${onColumn})`]);
  }

  create() {
    const { random, table: old } = this;
    const format = old?.format ?? random.pick(['delta', 'delta', 'delta', 'parquet']);
    const column = (name, type) => ({ name, type, isRequired: random.chance(0.15) });
    const keys = times(random.pick([0, 1, 1, 2]), (index) => column(`p${index}`, randomPartitionType(random)));
    const data = [
      column('id', SCALARS.int),
      ...times(1 + random.below(3), (index) => column(`c${index}`, randomType(random))),
    ];
    const declared = random.chance(0.3) ? shuffled(random, [...data, ...keys]) : [...data, ...keys];
    const verb = old ? random.pick(['OR REPLACE TABLE', 'OR REPLACE TABLE', 'TABLE IF NOT EXISTS', 'TABLE']) : 'TABLE';
    const property = random.pick(["'delta.columnMapping.mode' = 'name'", "'delta.checkpointInterval' = '3'"]);
    const clauses = [
      `USING ${format}`,
      ...(keys.length > 0 ? [`PARTITIONED BY (${namesOf(keys)})`] : []),
      ...(format === 'delta' && random.chance(0.3) ? [`TBLPROPERTIES (${property})`] : []),
    ].join(' ');
    // A table of files has its partition columns last.
    const columns = format === 'delta' ? declared : [...declared.filter((each) => !keys.includes(each)), ...keys];
    if (!old || (verb === 'OR REPLACE TABLE' && format === 'delta'))
      this.table = { format, columns, partitionBy: keys };
    return random.chance(0.25)
      ? `CREATE ${verb} t ${clauses} AS ${this.select(declared)}`
      : `CREATE ${verb} t (${declared.map((each) => fieldSql(each)).join(', ')}) ${clauses}`;
  }

  /** What follows the table's name in an INSERT. */
  insertion(staticShare) {
    const { random, table } = this;
    const fixed = random.chance(staticShare) ? table.partitionBy.filter(() => random.chance(0.7)) : [];
    const partitionValue = ({ type }) => random.pick(type.values).replace(/^CAST\((.*) AS.*/, '$1');
    const spec = table.partitionBy.map((key) =>
      fixed.includes(key) ? `${key.name} = ${partitionValue(key)}` : key.name,
    );
    const partition = fixed.length > 0 ? `PARTITION (${spec.join(', ')}) ` : '';
    const open = table.columns.filter((column) => !fixed.includes(column));
    const some = shuffled(random, open).filter((column) => isKey(column) || column.isRequired || random.chance(0.8));
    return (
      partition +
      random.pick([
        () => `VALUES ${this.rows(this.sourceFields(open))}`,
        () => this.select(this.sourceFields(open)),
        () => this.select(this.sourceFields(open)),
        () => `(${namesOf(some)}) ${this.select(this.sourceFields(some))}`,
        () => `BY NAME ${this.select(this.sourceFields(some))}`,
        () =>
          table.format === 'delta'
            ? `SELECT ${namesOf(open)} FROM t WHERE ${this.condition()}`
            : `VALUES ${this.rows(open)}`,
      ])()
    );
  }

  insert() {
    return `INSERT INTO t ${this.insertion(0.25)}`;
  }

  overwrite() {
    return `INSERT OVERWRITE t ${this.insertion(0.5)}`;
  }

  replaceWhere() {
    const { random, table } = this;
    const { name, type } = random.pick([...table.partitionBy, table.columns.find(isKey)]);
    const value = random.pick(type.values);
    const fixed = this.faults.left-- > 0 ? {} : { [name]: value };
    return `INSERT INTO t REPLACE WHERE ${name} = ${value} ${this.select(table.columns, fixed)}`;
  }

  /** Some columns or fields, of which none lies within another. */
  targets() {
    const chosen = shuffled(this.random, this.paths()).slice(0, 1 + this.random.below(2));
    return chosen.filter(({ name }) => !chosen.some((other) => name.startsWith(`${other.name}.`)));
  }

  update() {
    const { random } = this;
    const assignments = this.targets().map((target, index) => {
      const type = this.isTwisted && index === 0 ? twisted(random, target.type, this.newName) : target.type;
      const keepsValue = random.chance(0.15);
      return `${target.name} = ${isKey(target) ? `(id + 1) % ${KEYS}` : keepsValue ? target.name : this.value({ ...target, type })}`;
    });
    return `UPDATE t SET ${assignments.join(', ')}${random.chance(0.75) ? ` WHERE ${this.condition()}` : ''}`;
  }

  delete() {
    return `DELETE FROM t${this.random.chance(0.9) ? ` WHERE ${this.condition()}` : ''}`;
  }

  merge() {
    const { random, table } = this;
    const others = table.columns.filter((column) => !isKey(column));
    const fields = [table.columns.find(isKey), ...this.sourceFields(others)];
    const evolves = random.chance(this.isTwisted ? 0.6 : 0.15);
    const assignments = () =>
      this.targets()
        .map(({ name, ...field }) => `t.${name} = ${random.chance(0.7) ? `s.${name}` : this.value(field)}`)
        .join(', ');
    const listed = fields.filter((field) => isKey(field) || field.isRequired || random.chance(0.7));
    const updates = () => random.pick(['UPDATE SET *', 'UPDATE SET *', `UPDATE SET ${assignments()}`, 'DELETE']);
    const inserts = () =>
      random.pick([
        'INSERT *',
        `INSERT (${namesOf(listed)}) VALUES (${listed.map(({ name }) => `s.${name}`).join(', ')})`,
      ]);
    const leftovers = () => {
      const [{ name, ...field }] = this.targets();
      return random.pick(['DELETE', `UPDATE SET t.${name} = ${this.value(field)}`]);
    };
    const clauses = (when, count, condition, action) =>
      times(count, (index) => {
        const needsCondition = index < count - 1 || random.chance(0.25);
        return `WHEN ${when}${needsCondition ? ` AND ${condition()}` : ''} THEN ${action()}`;
      });
    const matched = random.pick([0, 1, 1, 1, 2]);
    const all = [
      ...clauses('MATCHED', matched, () => this.condition('t.'), updates),
      ...clauses('NOT MATCHED', random.pick([matched ? 0 : 1, 1, 1, 2]), () => `s.id > ${random.below(4)}`, inserts),
      ...clauses('NOT MATCHED BY SOURCE', random.pick([0, 0, 0, 1]), () => this.condition('t.'), leftovers),
    ];
    const added = fields.filter(({ name }) => !table.columns.some((column) => column.name === name.toLowerCase()));
    if (evolves && all.some((clause) => clause.endsWith('*'))) table.columns.push(...added);
    return `MERGE ${evolves ? 'WITH SCHEMA EVOLUTION ' : ''}INTO t USING (${this.select(fields)}) s ON t.id = s.id ${all.join(' ')}`;
  }

  addColumn() {
    const { random, table } = this;
    const column = { name: this.newName(), type: randomType(random, 2, false) };
    if (random.chance(0.1)) return 'ALTER TABLE t ADD COLUMNS (ID STRING)';
    table.columns.splice(table.columns.length - (table.format === 'delta' ? 0 : table.partitionBy.length), 0, column);
    return `ALTER TABLE t ADD COLUMNS (${fieldSql(column)})`;
  }

  constrain() {
    return this.random.pick([
      `ALTER TABLE t ADD CONSTRAINT known CHECK (id IS NULL OR id <> ${this.random.below(KEYS)})`,
      `ALTER TABLE t ADD CONSTRAINT ${this.newName()} CHECK (${this.condition()} OR id < ${KEYS - 1})`,
      `ALTER TABLE t DROP CONSTRAINT ${this.random.pick(['', 'IF EXISTS '])}known`,
      `ALTER TABLE t SET TBLPROPERTIES ('delta.appendOnly' = '${this.random.chance(0.4)}')`,
    ]);
  }

  set() {
    const { random } = this;
    const mode = () => `spark.sql.sources.partitionOverwriteMode = ${random.pick(['dynamic', 'dynamic', 'static'])}`;
    return `SET ${random.pick([
      mode,
      mode,
      mode,
      () => `spark.sql.ansi.enabled = ${random.chance(0.4)}`,
      () => `spark.sql.storeAssignmentPolicy = ${random.pick(['ANSI', 'ANSI', 'LEGACY', 'STRICT'])}`,
      () => `spark.databricks.delta.schema.autoMerge.enabled = ${random.chance(0.6)}`,
    ])()}`;
  }

  truncate() {
    return 'TRUNCATE TABLE t';
  }

  optimize() {
    return 'OPTIMIZE t';
  }

  drop() {
    this.table = undefined;
    return 'DROP TABLE t';
  }
}

const SEQUENCE_LENGTH = 20;

/** The table that every sequence works on is `t`. */
export function randomSequence(seed) {
  const sequence = new Sequence(seeded(seed));
  return {
    settings: { 'spark.sql.session.timeZone': ZONE },
    statements: times(SEQUENCE_LENGTH, () => sequence.next()),
  };
}
