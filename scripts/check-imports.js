// Each folder may import only from those before it in this list, and no files may import each other in a cycle.
// The shell and the command reach the engine only through one module.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { posix } from 'node:path';

const LAYERS = [
  'core',
  'columnar',
  'text',
  'parser',
  'functions',
  'expressions',
  'storage',
  'planner',
  'executor',
  'session',
  'output',
  'connect',
  'api',
  'repl',
  'cli',
];

const FRONT_ENDS = /^(?:repl|cli)\//;
const OPEN_TO_FRONT_ENDS = /^(?:repl\/|cli\/|output\/|api\/frontend\/index\.ts$)/;

const sources = LAYERS.filter(existsSync).flatMap((layer) =>
  readdirSync(layer, { recursive: true })
    .filter((path) => /\.tsx?$/.test(path))
    .map((path) => `${layer}/${path.replaceAll('\\', '/')}`),
);
const byModule = new Map(sources.map((path) => [path.replace(/\.tsx?$/, '.js'), path]));
const layerOf = (path) => LAYERS.indexOf(path.split('/')[0]);
const faults = [];

function importsOf(path) {
  return [...readFileSync(path, 'utf8').matchAll(/(?:from|import)\s*\(?'(\.[^']*)'/g)].flatMap(([, specifier]) => {
    const target = byModule.get(posix.join(posix.dirname(path), specifier));
    if (!target) faults.push(`${path} imports ${specifier}, which is not a source file`);
    else if (layerOf(target) > layerOf(path)) faults.push(`${path} imports ${target}, from a later folder`);
    else if (FRONT_ENDS.test(path) && !OPEN_TO_FRONT_ENDS.test(target))
      faults.push(`${path} imports ${target}: use api/frontend/index.ts`);
    return target ?? [];
  });
}

const finished = new Set();
function visit(path, trail) {
  if (trail.includes(path)) faults.push(`Cycle: ${[...trail.slice(trail.indexOf(path)), path].join(' -> ')}`);
  else if (!finished.has(path)) {
    for (const target of importsOf(path)) visit(target, [...trail, path]);
    finished.add(path);
  }
}

for (const path of sources) visit(path, []);
console.log(faults.join('\n') || `The imports of ${sources.length} files respect the layers.`);
process.exitCode = faults.length > 0 ? 1 : 0;
