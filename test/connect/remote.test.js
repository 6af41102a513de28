// What needs no Spark. The rest is in test/interop.
import { spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:http2';
import { inspect } from 'node:util';
import { afterEach, describe, expect, onTestFinished, test, vi } from 'vitest';
import { parseAddress } from '../../connect/client/address.ts';
import { createEngine } from '../../dist/index.js';
import { CLI, withHelpers } from '../support/engines.js';
import { runCli } from '../support/sample-project.js';

const SECRET = 'hunter2-SECRET';
const everythingIn = (value) => inspect(value, { depth: null, showHidden: true });

async function listening(onCall) {
  const server = createServer().on('stream', onCall);
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close());
  return { server, remote: `sc://127.0.0.1:${server.address().port}/;token=${SECRET}` };
}

function remoteEngine(remote) {
  const engine = createEngine({ remote });
  onTestFinished(() => engine.close());
  return withHelpers(engine);
}

describe('connection strings', () => {
  afterEach(() => vi.unstubAllEnvs());

  test.each([
    ['sc://example.com', { endpoint: 'example.com:15002', usesTls: false }],
    ['sc://example.com:443/;use_ssl=TRUE', { endpoint: 'example.com:443', usesTls: true }],
    ['sc://example.com/;token=a', { usesTls: true }],
    ['sc://[::1]:7/;token=a', { endpoint: '[::1]:7', usesTls: false }],
    ['sc://localhost/;token=a;use_ssl=true', { usesTls: true }],
    ['sc://h/;user_id=a%3Bb;user_agent=app;', { userId: 'a;b', userAgent: 'app' }],
    ['sc://h/;grpc_max_message_size=99', { channelOptions: { 'grpc.max_receive_message_length': 99 } }],
    ['sc://h/;grpc_keepalive_time_ms=30000', { channelOptions: { 'grpc.keepalive_time_ms': 30_000 } }],
  ])('%s is read', (text, expected) => expect(parseAddress(text)).toMatchObject(expected));

  test('the token and unknown parameters become headers, and the environment may give the token', () => {
    vi.stubEnv('SPARK_CONNECT_AUTHENTICATE_TOKEN', 'outer');
    expect(parseAddress('sc://h/;x-cluster=7;token=YQ==;user_id=ann').headers()).toEqual([
      ['x-cluster', '7'],
      ['authorization', 'Bearer YQ=='],
    ]);
    expect(parseAddress('sc://h').headers()).toEqual([['authorization', 'Bearer outer']]);
  });

  test.each([
    'http://h/;token=%',
    'sc://h;token=%',
    'sc://h/path/;token=%',
    'sc://ann:%@h',
    'sc://h:0/;token=%',
    'sc://h/?token=%',
    'sc://h/;%',
    'sc://h/;Token=%',
    'sc://h/;token=%%zz',
    'sc://h/;token=%%0A',
    'sc://h/;token=%;use_ssl=false',
    'sc://h/;use_ssl=%',
    'sc://h/;session_id=%',
    'sc://h/;grpc_max_message_size=%',
  ])('%s is refused, without being quoted', (form) => {
    const attempt = vi.fn(() => createEngine({ remote: form.replace('%', SECRET) }));
    expect(attempt).toThrow('[INVALID_CONNECT_URL]');
    expect(everythingIn(attempt.mock.results[0].value)).not.toContain(SECRET);
  });

  test.each([['--remote'], ['--remot=%'], ['--threads'], ['--master'], ['-f']])(
    'the flag %s shows no token',
    (flag) => {
      const address = `sc://127.0.0.1/wrong;token=${SECRET}`;
      const { status, stderr } = runCli(flag.includes('%') ? [flag.replace('%', address)] : [flag, address]);
      expect(status).toBeGreaterThan(0);
      expect(stderr).toMatch(/error: /i);
      expect(stderr).not.toContain(SECRET);
    },
  );
});

test('a server that is not there is named in the error', async () => {
  const { server, remote } = await listening(() => {});
  const { port } = server.address();
  server.close();
  expect(await remoteEngine(remote).failure('SELECT 1')).toMatchObject({
    condition: 'CONNECTION_FAILURE.UNREACHABLE',
    message: expect.stringMatching(`127.0.0.1:${port} without TLS: connect ECONNREFUSED`),
  });
});

test('a token that a server repeats is in no error, and an engine does not print it', async () => {
  const { remote } = await listening((call, { authorization }) =>
    call.respond(
      {
        'content-type': 'application/grpc',
        'grpc-status': 16,
        'grpc-message': `${authorization} is old`,
        seen: SECRET,
      },
      { endStream: true },
    ),
  );
  const engine = remoteEngine(remote);
  const error = await engine.failure('SELECT 1');
  expect(error.message).toMatch(/^\[UNAUTHENTICATED\] .*Bearer \*+ is old/);
  expect(everythingIn(error) + inspect(engine.range(1), { depth: 6 })).not.toContain(SECRET);
});

test('a cancel does not wait for a server that never answers', async () => {
  const controller = new AbortController();
  const { remote } = await listening((call) => {
    call.on('error', () => {});
    controller.abort();
  });
  const error = await remoteEngine(remote).failure('SELECT 1', [], { signal: controller.signal });
  expect(error.condition).toBe('OPERATION_CANCELED');
});

test('what works only locally says so', () => {
  const remote = 'sc://127.0.0.1';
  for (const attempt of [
    () => createEngine({ remote, allowedPaths: [] }),
    () => createEngine({ remote, warehouse: 'here' }),
    () => createEngine({ remote }).udf.register('twice', (n) => 2 * n),
  ])
    expect(attempt).toThrow('[UNSUPPORTED_CONNECT_FEATURE.LOCAL_ONLY]');
  expect(() => createEngine({ remote }).table('t').schema).toThrow('await df.analyze()');
});

test('local use loads neither gRPC nor protobuf', () => {
  const report = `import { createRequire } from 'node:module';
    process.on('exit', () => console.log(Object.keys(createRequire(process.execPath).cache).some((path) => /grpc|protobuf/.test(path))));`;
  const loads = (...args) =>
    spawnSync(process.execPath, ['--import', `data:text/javascript,${encodeURIComponent(report)}`, ...args], {
      encoding: 'utf8',
    }).stdout;
  expect(loads(CLI, '-S', '-e', 'SELECT 1')).toBe('1\nfalse\n');
  expect(loads('-e', "require('protobufjs')")).toBe('true\n');
});
