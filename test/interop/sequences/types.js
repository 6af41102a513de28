// The types of the random tables, their values, and the ways in which a source's types may differ from a table's.

const scalar = (sql, values, more) => ({ sql, values, ...more });
const texts = (...values) => values.map((text) => `'${text}'`);

// `faulty` values may not fit. `others` name the types that a source may have instead.
export const SCALARS = {
  int: scalar('INT', ['0', '1', '2', '-7', '2147483647'], { others: ['big', 'real', 'money', 'digits', 'flag'] }),
  small: scalar('SMALLINT', ['0S', '1S', '-3S', '32767S'], { others: ['int', 'big', 'real'] }),
  big: scalar('BIGINT', ['0L', '1L', '-5L', '9007199254740993L'], { others: ['int', 'money', 'digits', 'day'] }),
  real: scalar('DOUBLE', ['0D', '1.7D', '-2.5D', '1e10D', "double('NaN')"], { others: ['int', 'money', 'digits'] }),
  money: scalar(
    'DECIMAL(7,2)',
    ['0', '1.5', '-0.05', '99999.99'].map((text) => `CAST(${text} AS DECIMAL(7,2))`),
    { others: ['int', 'real', 'small', 'digits'] },
  ),
  flag: scalar('BOOLEAN', ['true', 'false'], { others: ['int', 'digits'] }),
  text: scalar('STRING', texts('', 'a', 'b', 'A b', 'x=1/2', 'é%20', ' '), { others: ['int', 'day', 'money', 'flag'] }),
  digits: scalar('STRING', texts('1', '0', ' 1'), { faulty: texts('x', '1.5', ''), others: ['int'] }),
  short: scalar('VARCHAR(3)', texts('', 'a', 'ab ', 'ééé'), { faulty: texts('abcd', 'abc  '), others: ['small'] }),
  code: scalar('CHAR(3)', texts('a', 'ab', 'abc', ''), { faulty: texts('abcd', 'abc  '), others: ['small'] }),
  day: scalar('DATE', ["DATE'2024-02-29'", "DATE'1970-01-01'", "DATE'2023-12-31'"], { others: ['instant', 'int'] }),
  instant: scalar(
    'TIMESTAMP',
    ['2024-03-10 03:30:00', '2023-12-31 23:59:59.999999', '1969-12-31 16:00:00.5'].map((text) => `TIMESTAMP'${text}'`),
    { others: ['day', 'big'] },
  ),
};
const COLUMN_SCALARS = Object.keys(SCALARS).filter((name) => name !== 'digits');
const PARTITION_SCALARS = ['int', 'int', 'text', 'text', 'day', 'flag', 'money', 'short', 'code', 'instant', 'big'];

export const randomPartitionType = (random) => SCALARS[random.pick(PARTITION_SCALARS)];

/** Delta allows NOT NULL within structs, and not within arrays and maps. */
export function randomType(random, depth = 2, allowsRequired = true) {
  const shape =
    depth === 0 ? 'scalar' : random.pick(['scalar', 'scalar', 'scalar', 'struct', 'struct', 'array', 'map']);
  if (shape === 'scalar') return SCALARS[random.pick(COLUMN_SCALARS)];
  if (shape === 'array') return { element: randomType(random, depth - 1, false) };
  if (shape === 'map') return { value: randomType(random, depth - 1, false) };
  return {
    fields: ['a', 'b', 'c'].slice(0, 2 + random.below(2)).map((name) => ({
      name,
      type: randomType(random, random.chance(0.5) ? depth - 1 : 0, allowsRequired),
      isRequired: allowsRequired && random.chance(0.08),
    })),
  };
}

/** With `isDeclared`, as DDL has it. Otherwise as a cast does. */
export function typeSql(type, isDeclared = false) {
  if (type.element) return `ARRAY<${typeSql(type.element, isDeclared)}>`;
  if (type.value) return `MAP<STRING, ${typeSql(type.value, isDeclared)}>`;
  if (type.fields) return `STRUCT<${type.fields.map((field) => fieldSql(field, isDeclared)).join(', ')}>`;
  return !isDeclared && type.sql.includes('CHAR') ? 'STRING' : type.sql;
}

export function fieldSql({ name, type, isRequired }, isDeclared = true) {
  return `${name} ${typeSql(type, isDeclared)}${isDeclared && isRequired ? ' NOT NULL' : ''}`;
}

const mustBePresent = ({ type, isRequired }) => isRequired || (type.fields?.some(mustBePresent) ?? false);

/** `faults.left` counts the values that may still break a constraint. With one at most, the error is not left open. */
export function randomValue(random, field, faults) {
  const { type } = field;
  const spendFault = () => faults.left > 0 && random.chance(0.3) && faults.left--;
  if (mustBePresent(field) ? spendFault() : random.chance(0.12)) return `CAST(NULL AS ${typeSql(type)})`;
  const inner = (part) => randomValue(random, part, faults);
  if (type.fields) return `named_struct(${type.fields.map((each) => `'${each.name}', ${inner(each)}`).join(', ')})`;
  if (type.sql) {
    if (type.faulty && spendFault()) return random.pick(type.faulty);
    // In a partition column an empty string is NULL.
    const value = random.pick(type.values);
    return value === "''" && field.isRequired && !spendFault() ? "'a'" : value;
  }
  const count = random.below(3);
  if (count === 0) return `CAST(${type.element ? 'array' : 'map'}() AS ${typeSql(type)})`;
  const items = Array.from({ length: count }, () => inner({ type: type.element ?? type.value }));
  return type.element
    ? `array(${items.join(', ')})`
    : `map(${items.map((item, at) => `'k${at}', ${item}`).join(', ')})`;
}

export function shuffled(random, items) {
  return items
    .map((item) => [random.below(1000), item])
    .sort(([left], [right]) => left - right)
    .map(([, item]) => item);
}

/** The fields with one difference, at some depth: another order, name or type, or one more or fewer. */
export function twistedFields(random, fields, newName) {
  const at = random.below(fields.length);
  const nested = fields.flatMap(({ type }, index) => (type.sql ? [] : [index]));
  const retyped = (index) =>
    fields.with(index, { ...fields[index], type: twisted(random, fields[index].type, newName) });
  if (nested.length > 0 && random.chance(0.55)) return retyped(random.pick(nested));
  return random.pick([
    () => fields.toReversed(),
    () => [...fields.slice(1), fields[0]],
    () => (fields.length > 1 ? fields.toSpliced(at, 1) : fields),
    () => [...fields, { name: newName(), type: SCALARS.int }],
    () => fields.with(at, { ...fields[at], name: newName() }),
    () => fields.with(at, { ...fields[at], name: fields[at].name.toUpperCase() }),
    () => retyped(at),
    () => retyped(at),
  ])();
}

export function twisted(random, type, newName) {
  if (type.element) return { element: twisted(random, type.element, newName) };
  if (type.value) return { value: twisted(random, type.value, newName) };
  return type.fields ? { fields: twistedFields(random, type.fields, newName) } : SCALARS[random.pick(type.others)];
}
