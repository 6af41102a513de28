// Reads the public names of a build, in the same way for a release and for the present source.
import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const ROOT = fileURLToPath(new URL('../..', import.meta.url));

/** Types that are not exported by name, and that users reach through those that are. */
const UNNAMED_TYPES = {
  functions: 'typeof tsql.functions',
  Window: 'typeof tsql.Window',
  'Engine.udf': "tsql.Engine['udf']",
  'DataFrame.na': "tsql.DataFrame['na']",
  'options of createEngine': 'Parameters<typeof tsql.createEngine>[0]',
  'options of query': "Parameters<tsql.Engine['query']>[2]",
  'options of show': "Parameters<tsql.DataFrame['show']>[0]",
};

/**
 * The members of each type, or the values of a union of strings. `entry` is a package's TypeScript or its declarations.
 * The compiler lists them in the error that it gives for assigning them to `never`.
 */
export function membersOfTypes(entry, names) {
  const folder = mkdtempSync(join(tmpdir(), 'tsql-types-'));
  const probes = names.map(
    (name, index) =>
      `export const probe${index}: never = null! as \`.\${Members<${UNNAMED_TYPES[name] ?? `tsql.${name}`}>}\` | '.';`,
  );
  const program = [
    ...probes,
    `import type * as tsql from ${JSON.stringify(entry.replace(/(\.d)?\.ts$/, '.js'))};`,
    'type Members<T, U = NonNullable<T>> = [U] extends [string] ? U : [Extract<U, readonly unknown[]>] extends [never] ? keyof U & string : never;',
  ];
  const compilerOptions = {
    noEmit: true,
    emitDeclarationOnly: false,
    noErrorTruncation: true,
    rootDir: '/',
    typeRoots: [join(ROOT, 'node_modules/@types')],
  };
  try {
    writeFileSync(join(folder, 'probes.mts'), program.join('\n'));
    const project = { extends: join(ROOT, 'tsconfig.json'), compilerOptions, include: ['probes.mts'] };
    writeFileSync(join(folder, 'tsconfig.json'), JSON.stringify(project));
    const compiler = join(ROOT, 'node_modules/typescript/bin/tsc');
    const { stdout } = spawnSync(process.execPath, [compiler, '--pretty', 'false'], { cwd: folder, encoding: 'utf8' });
    return Object.fromEntries(
      names.flatMap((name, index) => {
        const errors = stdout.split('\n').filter((line) => line.startsWith(`probes.mts(${index + 1},`));
        // Any other error means that there is no such type.
        if (errors.length !== 1 || !errors[0].includes("is not assignable to type 'never'")) return [];
        return [[name, matchesIn(errors[0], /"\.([^"]+)"/g)]];
      }),
    );
  } finally {
    rmSync(folder, { recursive: true });
  }
}

function matchesIn(text, pattern) {
  return [...new Set(Array.from(text.matchAll(pattern), ([, found]) => found))].sort();
}

/** The types that an `index.d.ts` exports, and the unnamed ones. */
export function typeNamesIn(declarations) {
  const lists = matchesIn(declarations, /export type \{([^}]+)\}/g).flatMap((list) => list.match(/\w+/g));
  const valuesToo = ['StructField', 'StructType', 'TsqlError'];
  return [
    ...[...lists, ...matchesIn(declarations, /\btype (\w+)/g), ...valuesToo].sort(),
    ...Object.keys(UNNAMED_TYPES),
  ];
}

/** Each flag as `--help` spells it, with `=` after one that takes a value, and the names that `--format` takes. */
export function flagsOf(cli) {
  const help = execFileSync(process.execPath, [cli, '--help'], { encoding: 'utf8' });
  const flags = Array.from(help.matchAll(/^ {2}(?:(-\w), )?(--[\w-]+)( <)?/gm), ([, short, long, value]) =>
    [short, long].filter(Boolean).map((flag) => (value ? `${flag}=` : flag)),
  );
  return {
    flags: flags.flat().sort(),
    formats: matchesIn(/--format <.*?choices:([^)]+)/s.exec(help)[1], /"([\w-]+)"/g),
  };
}

/** The commands in what the shell printed for `.help`. */
export function shellCommandsIn(printed) {
  return matchesIn(printed, /^(\.[a-z]+) /gm);
}
