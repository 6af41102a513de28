/**
 * The generators: functions that give rows. Each builds one array or map, which the planner's Generate node unnests.
 */

import type { StructType } from '../core/types.js';
import { STRING, VOID } from '../core/types.js';
import { sameShape } from './coercion.js';
import type { Generation, Rewriter, RowFunction, Term } from './declaration.js';
import { generatorFunction } from './declaration.js';
import { elementOf, only, typeMismatch } from './signatures.js';

function exploder(hasPosition: boolean, isOuter: boolean): RowFunction {
  const name = `${hasPosition ? 'pos' : ''}explode${isOuter ? '_outer' : ''}`;
  const position = hasPosition ? '0\t' : '';
  return generatorFunction({
    name,
    parameters: ['collection'],
    doc: `A row for each element of an array or entry of a map${hasPosition ? ', with its position from 0' : ''}.${isOuter ? ' One row of NULLs if there are none.' : ''}`,
    examples: isOuter
      ? { [`${name}(slice(array(1), 2, 1))`]: `${hasPosition ? 'NULL\t' : ''}NULL` }
      : { [`${name}(map('a', 1))`]: `${position}a\t1` },
    takesNamedArguments: true,
    expand: (_, [collection], site) => {
      const { kind } = only('an ARRAY or MAP', (type) => type.kind === 'array' || type.kind === 'map')(site, 0);
      return {
        collection,
        columns: kind === 'map' ? ['key', 'value'] : ['col'],
        spreadsFields: kind === 'map',
        hasPosition,
        isOuter,
      };
    },
  });
}

function inliner(name: string, isOuter: boolean): RowFunction {
  return generatorFunction({
    name,
    parameters: ['input'],
    doc: `A row for each struct of an array, with a column for each field.${isOuter ? ' One row of NULLs if there are none.' : ''}`,
    examples: { [`${name}(array((1, 'a'), (2, 'b')))`]: '1\ta\n2\tb' },
    takesNamedArguments: true,
    expand: (_, [collection], site) => {
      const element = elementOf(
        only('an ARRAY of structs', (type) => elementOf(type).kind === 'struct')(site, 0),
      ) as StructType;
      return { collection, columns: element.fields.map((field) => field.name), spreadsFields: true, isOuter };
    },
  });
}

/** Generates these rows, as an array of structs. The columns are named `prefix` and a number from 0. */
export function rowsOfTerms(make: Rewriter, rows: readonly (readonly Term[])[], prefix: string): Generation {
  const columns = rows[0].map((_, index) => `${prefix}${index}`);
  const structs = rows.map((row) =>
    make.call('named_struct', ...row.flatMap((term, index) => [make.literal(STRING, columns[index]), term])),
  );
  return { collection: make.call('array', ...structs), columns, spreadsFields: true };
}

const MAX_STACKED_ROWS = 100_000;

export const GENERATOR_FUNCTIONS = [
  ...[false, true].flatMap((hasPosition) => [exploder(hasPosition, false), exploder(hasPosition, true)]),
  inliner('inline', false),
  inliner('inline_outer', true),
  generatorFunction({
    name: 'stack',
    parameters: ['n', 'expr', '...exprs'],
    doc: 'The values after `n`, laid out in `n` rows. NULLs fill the last row.',
    examples: { 'stack(2, 1, 2, 3)': '1\t2\n3\tNULL' },
    constantArguments: [0],
    expand: (make, [, ...values], site) => {
      only('INT', ({ kind }) => kind === 'int')(site, 0);
      const count = Number(site.args[0].constant);
      if (count < 1 || count > MAX_STACKED_ROWS)
        throw typeMismatch(site, 'VALUE_OUT_OF_RANGE', `it makes from 1 to ${MAX_STACKED_ROWS} rows`);
      const width = Math.ceil(values.length / count);
      const types = Array.from({ length: width }, (_, column) => {
        const [type = VOID, ...others] = values.flatMap((value, index) =>
          index % width === column && value.type.kind !== 'void' ? [value.type] : [],
        );
        if (!others.every((other) => sameShape(other, type)))
          throw typeMismatch(site, 'STACK_COLUMN_DIFF_TYPES', `column ${column + 1} has values of several types`);
        return type;
      });
      const rows = Array.from({ length: count }, (_, row) =>
        types.map((type, column) => make.cast(values[row * width + column] ?? make.literal(type, null), type)),
      );
      return rowsOfTerms(make, rows, 'col');
    },
  }),
];
