/**
 * Parses Spark's connection string, `sc://host:port/;name=value;…`. The string may hold a token, so no error quotes any
 * part of it, and the token never goes to another machine without TLS.
 */

import { sqlError } from '../../core/errors.js';
import { maskSecret } from '../../core/secrets.js';
import { parseBoolean } from '../../core/settings.js';

/** A parsed connection string. Only the two closures hold its secrets, so that printing it shows none. */
export type Address = Readonly<{
  /** `host:port` */
  endpoint: string;
  usesTls: boolean;
  userId?: string;
  userAgent: string;
  sessionId?: string;
  channelOptions: Readonly<Record<string, number>>;
  headers(): (readonly [string, string])[];
  /** Replaces the token, wherever it occurs in `text`, by stars. */
  redact(text: string): string;
}>;

const DEFAULT_PORT = 15002;
const LOOPBACK_HOSTS = ['localhost', '127.0.0.1', '[::1]'];
const FORM = /^sc:\/\/([\w.-]+|\[[\da-fA-F:.]+\])(?::(\d+))?(?:\/(?:;([^#]*))?)?$/;
const UUID = /^[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}$/i;
/** What gRPC allows in a header. */
const [HEADER_NAME, HEADER_VALUE] = [/^(?!.*-bin$)[\w.-]+$/i, /^[ -~]*$/];

/** `fault` must quote nothing, since any part of a mistyped string may be the token. */
function invalidAddress(fault: string): Error {
  return sqlError('INVALID_CONNECT_URL', `The connection string ${fault}.`);
}

function decodePercents(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    throw invalidAddress('has a % that is not followed by a character code. Write it as %25');
  }
}

/** The `name=value` pairs. Reading one removes it, and those that remain become headers. */
class AddressParameters {
  readonly remaining = new Map<string, string>();

  constructor(text: string) {
    for (const pair of text.split(';').filter(Boolean)) {
      const at = pair.indexOf('=');
      if (at < 1) throw invalidAddress('has a parameter that is not written as name=value');
      this.remaining.set(pair.slice(0, at), decodePercents(pair.slice(at + 1)));
    }
  }

  text(name: string): string | undefined {
    const value = this.remaining.get(name);
    this.remaining.delete(name);
    return value;
  }

  flag(name: string): boolean | undefined {
    const text = this.text(name);
    if (text !== undefined && parseBoolean(text) === undefined) throw invalidAddress(`needs true or false for ${name}`);
    return text === undefined ? undefined : parseBoolean(text);
  }

  count(name: string, fallback: number): number {
    const text = this.text(name) ?? String(fallback);
    if (!/^[1-9]\d*$/.test(text) || Number(text) >= 2 ** 31)
      throw invalidAddress(`needs a whole number from 1 to ${2 ** 31 - 1} for ${name}`);
    return Number(text);
  }
}

function channelOptionsOf(parameters: AddressParameters): Record<string, number> {
  const maxMessageBytes = parameters.count('grpc_max_message_size', 128 * 2 ** 20);
  const keepAlive = {
    'grpc.keepalive_time_ms': parameters.count('grpc_keepalive_time_ms', 60_000),
    'grpc.keepalive_timeout_ms': parameters.count('grpc_keepalive_timeout_ms', 20_000),
    'grpc.keepalive_permit_without_calls': Number(parameters.flag('grpc_keepalive_without_calls') ?? true),
  };
  return {
    'grpc.max_send_message_length': maxMessageBytes,
    'grpc.max_receive_message_length': maxMessageBytes,
    ...(parameters.flag('grpc_keepalive_enabled') !== false && keepAlive),
  };
}

export function parseAddress(text: unknown): Address {
  const match = typeof text === 'string' ? FORM.exec(text) : null;
  if (!match) throw invalidAddress('must have the form sc://host:port or sc://host:port/;name=value;name=value');
  const [host, port] = [match[1], Number(match[2] ?? DEFAULT_PORT)];
  if (port < 1 || port > 65_535) throw invalidAddress('needs a port from 1 to 65535');
  const parameters = new AddressParameters(match[3] ?? '');
  const token = parameters.text('token') ?? (process.env.SPARK_CONNECT_AUTHENTICATE_TOKEN || undefined);
  if (token === '') throw invalidAddress('has an empty token');
  // Spark's own server takes a token and has no TLS, which is safe only within one machine.
  const isLoopback = LOOPBACK_HOSTS.includes(host.toLowerCase());
  const needsTls = token !== undefined && !isLoopback;
  const usesTls = parameters.flag('use_ssl') ?? needsTls;
  if (needsTls && !usesTls) throw invalidAddress('would send its token to another machine without TLS');
  const [userId, userAgent = 'tsql', sessionId] = ['user_id', 'user_agent', 'session_id'].map((name) =>
    parameters.text(name),
  );
  if (sessionId !== undefined && !UUID.test(sessionId)) throw invalidAddress('needs a UUID for session_id');
  const channelOptions = { ...channelOptionsOf(parameters), 'grpc.enable_http_proxy': Number(!isLoopback) };
  // A miscased `Token` would be sent as a plain header, without the TLS that a token requires.
  if ([...parameters.remaining.keys()].some((name) => /^(?:token|use_ssl)$/i.test(name)))
    throw invalidAddress('must name its parameters in lower case');
  const headers = [...parameters.remaining, ...(token ? [['authorization', `Bearer ${token}`] as const] : [])];
  if (!headers.every(([name, value]) => HEADER_NAME.test(name) && HEADER_VALUE.test(value)))
    throw invalidAddress('has a token or another parameter with a character that a header cannot hold');
  const tokenForms = token ? [token, encodeURIComponent(token)] : [];
  return {
    endpoint: `${host}:${port}`,
    usesTls,
    userId,
    userAgent,
    sessionId,
    channelOptions,
    headers: () => headers,
    redact: (message) => tokenForms.reduce((rest, secret) => rest.replaceAll(secret, maskSecret), message),
  };
}
