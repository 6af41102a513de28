// Writes docs/functions.md and the types of `functions` from the declarations. With --check, fails if they are out of date.
import { readFileSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { buildSync } from 'esbuild';

const [bundle] = buildSync({
  entryPoints: [fileURLToPath(new URL('../functions/registry.ts', import.meta.url))],
  bundle: true,
  format: 'esm',
  platform: 'node',
  write: false,
}).outputFiles;
const { FUNCTION_GROUPS } = await import(
  `data:text/javascript;base64,${Buffer.from(bundle.contents).toString('base64')}`
);

function entry({ name, aliases = [], doc, examples, exampleSetup = [] }) {
  const shown = Object.entries(examples).map(([sql, printed]) => {
    const lines = printed.split('\n').map((line) => `-- ${line}`.trimEnd());
    return `SELECT ${sql};${lines.length > 1 ? '\n' : ' '}${lines.join('\n')}`;
  });
  const names = [name, ...aliases].map((each) => `\`${each}\``).join(', ');
  return [`### ${names}`, doc, ['```sql', ...exampleSetup.map((sql) => `${sql};`), ...shown, '```'].join('\n')];
}

const headings = Object.keys(FUNCTION_GROUPS);
const page = `${[
  '# Functions',
  '`npm run reference` makes this page from the declarations in `functions/`, and `npm test` runs every example, in UTC.',
  headings
    .map(
      (heading) =>
        `[${heading}](#${heading
          .toLowerCase()
          .replace(/[^\w ]/g, '')
          .replaceAll(' ', '-')})`,
    )
    .join(' · '),
  ...headings.flatMap((heading) => [
    `## ${heading}`,
    ...FUNCTION_GROUPS[heading]
      .filter(({ name }) => !name.includes(' '))
      .sort((left, right) => (left.name < right.name ? -1 : 1))
      .flatMap(entry),
  ]),
].join('\n\n')}\n`;

function signature(name, { doc, arity: [min, max], lambdas }) {
  const count = Number.isFinite(max) ? max : min;
  const parameters = Array.from({ length: count }, (_, index) =>
    lambdas?.positions.includes(index)
      ? `f${index + 1}${index < min ? '' : '?'}: ColumnLambda`
      : `x${index + 1}${index < min ? '' : '?'}: Argument`,
  );
  const all = Number.isFinite(max) ? parameters : ['...args: (Argument | readonly Argument[])[]'];
  return `  /** ${doc.replaceAll('*/', '* /')} */\n  ${name}(${all.join(', ')}): Column;`;
}

const types = `// Made by \`npm run reference\` from the declarations in functions/.
import type { Argument, ColumnLambda } from './calls.js';
import type { Column } from './column.js';

export interface SqlFunctions {
${Object.values(FUNCTION_GROUPS)
  .flat()
  .flatMap((declaration) => [declaration.name, ...(declaration.aliases ?? [])].map((name) => [name, declaration]))
  .filter(([name]) => /^\w+$/.test(name))
  .sort(([left], [right]) => (left < right ? -1 : 1))
  .map(([name, declaration]) => signature(name, declaration))
  .join('\n')}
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
