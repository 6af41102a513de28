// Writes docs/functions.md and the types of `functions` from the declarations. With --check, fails if they are out of date.
import { readFileSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { buildSync } from 'esbuild';

const [bundle] = buildSync({
  stdin: {
    contents: "export * from './registry.ts'; export * from './parameters.ts';",
    resolveDir: fileURLToPath(new URL('../functions', import.meta.url)),
  },
  bundle: true,
  format: 'esm',
  platform: 'node',
  write: false,
}).outputFiles;
const { ALL_FUNCTIONS, FUNCTION_GROUPS, arityOf, formsOf, isRepeated, parameterName, signaturesOf } = await import(
  `data:text/javascript;base64,${Buffer.from(bundle.contents).toString('base64')}`
);

const isPublic = (name) => !name.includes(' ');
const codeList = (texts) => texts.map((text) => `\`${text}\``).join(', ');

function referenceEntry(declaration) {
  const { name, aliases = [], doc, examples, exampleSetup = [], takesNamedArguments } = declaration;
  const shown = Object.entries(examples).map(([sql, printed]) => {
    const lines = printed.split('\n').map((line) => `-- ${line}`.trimEnd());
    return `SELECT ${sql};${lines.length > 1 ? '\n' : ' '}${lines.join('\n')}`;
  });
  const otherNames = aliases.filter(isPublic);
  const sentences = [
    doc,
    ...(takesNamedArguments ? ['Arguments may be given by name.'] : []),
    ...(otherNames.length > 0 ? [`Also named ${codeList(otherNames)}.`] : []),
  ];
  return [
    `### ${codeList(signaturesOf(declaration, name))}`,
    sentences.join(' '),
    ['```sql', ...exampleSetup.map((sql) => `${sql};`), ...shown, '```'].join('\n'),
  ];
}

function headingLink(heading) {
  const anchor = heading.toLowerCase().replace(/[^\w ]/g, '');
  return `[${heading}](#${anchor.replaceAll(' ', '-')})`;
}

const page = `${[
  '# Functions',
  'In a signature, `[, len]` is optional and `...exprs` is any number of arguments. Arguments go by position: `name => value` works only where an entry says so.',
  '`npm run reference` makes this page from the declarations in `functions/`, and `npm test` runs every example, in UTC.',
  Object.keys(FUNCTION_GROUPS).map(headingLink).join(' · '),
  ...Object.entries(FUNCTION_GROUPS).flatMap(([heading, declarations]) => [
    `## ${heading}`,
    ...declarations
      .filter(({ name }) => isPublic(name))
      .sort((left, right) => (left.name < right.name ? -1 : 1))
      .flatMap(referenceEntry),
  ]),
].join('\n\n')}\n`;

/**
 * The name of the parameter at a position, such as `baseOrExpr` where the forms of a function differ. Overloads would
 * name them better, but TypeScript cannot call a union of overloaded members, as in `functions[name](column)`.
 */
function nameAt(declaration, position) {
  const names = formsOf(declaration).flatMap((form) => (position < form.length ? [parameterName(form[position])] : []));
  return [...new Set(names)].reduce((all, name) => `${all}Or${name[0].toUpperCase()}${name.slice(1)}`);
}

function typedParameters(declaration) {
  const { parameters, lambdas } = declaration;
  const [min] = arityOf(declaration);
  const isVariadic = parameters.some(isRepeated);
  return parameters.map((parameter, position) => {
    if (isRepeated(parameter)) return `${parameter}: ArgumentOrArray[]`;
    const name = nameAt(declaration, position);
    // One array, or a spread of unknown length, may hold all the arguments of a variadic function.
    if (isVariadic) return `${name}?: ArgumentOrArray`;
    return `${name}${position < min ? '' : '?'}: ${lambdas?.positions.includes(position) ? 'ColumnLambda' : 'Argument'}`;
  });
}

function member(name, declaration) {
  const forms = declaration.otherForms ? `${codeList(signaturesOf(declaration, name))}: ` : '';
  const comment = (forms + declaration.doc).replaceAll('*/', '* /');
  return `  /** ${comment} */\n  ${name}(${typedParameters(declaration).join(', ')}): Column;`;
}

const members = ALL_FUNCTIONS.flatMap((declaration) =>
  [declaration.name, ...(declaration.aliases ?? [])].map((name) => [name, declaration]),
)
  .filter(([name]) => /^\w+$/.test(name))
  .sort(([left], [right]) => (left < right ? -1 : 1))
  .map(([name, declaration]) => member(name, declaration));

const types = `// Made by \`npm run reference\` from the declarations in functions/.
import type { Argument, ArgumentOrArray, ColumnLambda } from './calls.js';
import type { Column } from './column.js';

/** The built-in SQL functions. One that takes any number of arguments also takes them in an array. */
export interface SqlFunctions {
${members.join('\n')}
}
`;

for (const [path, text] of [
  ['docs/functions.md', page],
  ['api/frames/sql-functions.ts', types],
]) {
  const file = new URL(`../${path}`, import.meta.url);
  if (!process.argv.includes('--check')) writeFileSync(file, text);
  else if (readFileSync(file, 'utf8') !== text) {
    console.error(`${path} is out of date. Run \`npm run reference\`.`);
    process.exit(1);
  }
}
