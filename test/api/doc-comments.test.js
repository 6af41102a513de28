// Checks the declarations that the package ships, which is all that a user's editor shows.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, relative } from 'node:path';
import { fileURLToPath } from 'node:url';
import { ModifierFlags, SyntaxKind } from 'typescript/ast';
import { API, SymbolFlags } from 'typescript/sync';
import { beforeAll, expect, test } from 'vitest';

const ROOT = fileURLToPath(new URL('../..', import.meta.url));
const MEMBER_KINDS = [
  SyntaxKind.PropertySignature,
  SyntaxKind.PropertyDeclaration,
  SyntaxKind.MethodSignature,
  SyntaxKind.MethodDeclaration,
  SyntaxKind.GetAccessor,
];

/** A variable's comment is on the statement that declares it. */
function hasDocComment(node) {
  return (node.kind === SyntaxKind.VariableDeclaration ? node.parent.parent : node).jsDoc?.length > 0;
}

/** Such as the `arrays` of `rows(options: RowOptions & { arrays: true })`, which the method's own comment explains. */
function isInSignature({ parent }) {
  return parent !== undefined && (parent.parameters !== undefined || isInSignature(parent));
}

function isPrivate({ name, modifierFlags }) {
  return name?.kind === SyntaxKind.PrivateIdentifier || modifierFlags & ModifierFlags.NonPublicAccessibilityModifier;
}

/** What the package exports, and the members and parameters of every type that can be reached from that. */
function publicDeclarations(program, folder) {
  const { checker } = program.getProject();
  const found = { exports: [], members: [], parameters: [] };
  const seen = new Set();
  const describe = (node) => ({
    name: node.name.getText(),
    file: relative(folder, node.getSourceFile().fileName),
    isDocumented: hasDocComment(node),
  });
  const declarationsOf = (symbol) =>
    ((symbol?.flags & SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol)?.declarations ?? [])
      .filter(({ path }) => path.startsWith(folder))
      .map((handle) => handle.resolve());
  const visit = (node) => {
    if (seen.has(node) || isPrivate(node)) return;
    seen.add(node);
    if (MEMBER_KINDS.includes(node.kind) && !isInSignature(node)) found.members.push(describe(node));
    if (node.kind === SyntaxKind.Parameter) found.parameters.push(describe(node));
    const reference = node.typeName ?? node.exprName ?? node.qualifier ?? node.expression;
    if (reference) declarationsOf(checker.getSymbolAtLocation(reference)).forEach(visit);
    node.forEachChild(visit);
  };
  const entry = checker.getSymbolAtLocation(program.getSourceFile(join(folder, 'api/index.d.ts')));
  for (const node of checker.getExportsOfModule(entry).flatMap(declarationsOf)) {
    found.exports.push(describe(node));
    visit(node);
  }
  return found;
}

let declared;

beforeAll(() => {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'tsql-declarations-')));
  const api = new API();
  try {
    execFileSync(process.execPath, [join(ROOT, 'node_modules/typescript/bin/tsc'), '--outDir', folder], { cwd: ROOT });
    declared = publicDeclarations(api.createProgram([join(folder, 'api/index.d.ts')], { types: [] }), folder);
  } finally {
    api.close();
    rmSync(folder, { recursive: true });
  }
}, 120_000);

const located = (items) => items.map(({ file, name }) => `${file}: ${name}`);

test('the walk reaches types that are not exported by name', () => {
  const members = declared.members.map(({ name }) => name);
  expect(members).toEqual(expect.arrayContaining(['date_sub', 'count_distinct', 'withColumn', 'fill', 'partitionBy']));
  expect(located(declared.parameters)).toContain('api/frames/sql-functions.d.ts: days');
});

test('every export and every public member has a doc comment', () => {
  expect(located([...declared.exports, ...declared.members].filter((each) => !each.isDocumented))).toEqual([]);
});

test('no parameter has a placeholder for a name', () => {
  expect(located(declared.parameters.filter(({ name }) => /^(?:_\w*|(?:\w|args?_?)\d+)$/.test(name)))).toEqual([]);
});
