// Bundles the package into dist/. Bundling cuts Chevrotain's import time tenfold.
import { createHash } from 'node:crypto';
import { chmodSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'esbuild';
import { kernelDefinitions } from './kernels.js';

const { version } = JSON.parse(readFileSync('package.json', 'utf8'));

/** The licences of the packages that are in the bundle, which have to travel with it. */
function thirdPartyNotices(inputs) {
  const folders = new Set(inputs.map((path) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path)?.[0]).filter(Boolean));
  return [...folders].sort().map((folder) => {
    const { name, license } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
    const file = readdirSync(folder).find((each) => /^licen[cs]e/i.test(each));
    return `${name} (${license})\n\n${file ? readFileSync(join(folder, file), 'utf8') : ''}`;
  });
}

/** The schema of Spark Connect's messages is derived from Apache Spark. */
function sparkNotice() {
  const texts = ['NOTICE', 'LICENSE'].map((name) => readFileSync(join('connect/protocol/generated', name), 'utf8'));
  return ['The schema of Spark Connect (Apache-2.0)', ...texts].join('\n\n');
}

/** hyparquet-compressors starts a WebAssembly decoder when it is imported, unless the bundler may leave that out. */
const dropUnusedCodecs = {
  name: 'drop-unused-codecs',
  setup: (builder) =>
    builder.onResolve({ filter: /^\.\/(compressors|brotli|gzip)\.js$/ }, ({ path, resolveDir }) =>
      resolveDir.includes('hyparquet-compressors') ? { path: join(resolveDir, path), sideEffects: false } : undefined,
    ),
};

rmSync('dist', { recursive: true, force: true });
const define = { TSQL_VERSION: JSON.stringify(version), ...(await kernelDefinitions()) };
const common = {
  outdir: 'dist',
  bundle: true,
  platform: 'node',
  format: 'esm',
  target: 'node20',
  // Inlines constants. Bundling turns them into variables, which V8 would load and unbox in every loop.
  minifySyntax: true,
  plugins: [dropUnusedCodecs],
  external: ['@grpc/grpc-js', 'apache-arrow', 'ink', 'protobufjs', 'react'],
  // The same functions, with which Chevrotain reads the grammar sooner.
  alias: { 'lodash-es': 'es-toolkit/compat' },
  define,
  metafile: true,
  logLevel: 'warning',
};
const [, { metafile }] = await Promise.all([
  build({
    ...common,
    entryPoints: {
      index: 'api/index.ts',
      'tsql-worker': 'executor/scheduling/threads/worker.ts',
      'tsql-screen': 'repl/screen.ts',
    },
  }),
  // A function in a plain script, which is what V8's code cache can hold. See cli/launch.ts.
  build({
    ...common,
    entryPoints: { 'tsql-command': 'cli/main.ts' },
    format: 'cjs',
    minifyWhitespace: true,
    supported: { 'dynamic-import': false },
    define: { ...define, 'import.meta.url': 'commandUrl' },
    banner: { js: "(function (require, commandUrl, importScreen) { 'use strict';" },
    footer: { js: '})' },
  }),
]);
const digest = createHash('sha256').update(readFileSync('dist/tsql-command.js')).digest('hex');
await build({
  ...common,
  entryPoints: { cli: 'cli/launch.ts' },
  define: { TSQL_COMMAND_DIGEST: JSON.stringify(digest) },
});
const notices = [...thirdPartyNotices(Object.keys(metafile.inputs)), sparkNotice()];
writeFileSync('dist/THIRD-PARTY-NOTICES.txt', notices.join('\n\n'));
chmodSync('dist/cli.js', 0o755);
