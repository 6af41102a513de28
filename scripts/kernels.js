// Compiles kernels/ to WebAssembly. The compiler takes seconds to load, so its output is kept until a source changes.
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

const pathOf = (relative) => fileURLToPath(new URL(`../${relative}`, import.meta.url));
const FLAGS = '--runtime stub --enable simd --importMemory --noExportMemory --noAssert -O3 --converge'.split(' ');

/** What a bundler must define for columnar/kernels.ts. */
export async function kernelDefinitions() {
  const sources = readdirSync(pathOf('kernels')).map((name) => readFileSync(pathOf(`kernels/${name}`), 'utf8'));
  const key = createHash('sha256').update(JSON.stringify([FLAGS, sources]));
  const output = pathOf(`node_modules/.cache/kernels-${key.digest('hex')}.wasm`);
  if (!existsSync(output)) {
    const { main } = await import('assemblyscript/asc');
    const part = `${output}.${process.pid}.wasm`;
    mkdirSync(pathOf('node_modules/.cache'), { recursive: true });
    const { error, stderr } = await main(['kernels/index.ts', '--baseDir', pathOf(''), '--outFile', part, ...FLAGS]);
    if (error) throw new Error(`${error.message}\n${stderr}`);
    renameSync(part, output);
  }
  return { TSQL_KERNELS: JSON.stringify(readFileSync(output, 'base64')) };
}
