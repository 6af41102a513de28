/**
 * The gRPC layer: single calls to one server, with messages encoded and failures turned into `CallFailure`. It retries
 * nothing and knows no session; see connection.ts and operation.ts for those.
 */

import type * as Grpc from '@grpc/grpc-js';
import { messageOf, sqlError } from '../../core/errors.js';
import { Codec, type Method, type RequestOf, type ResponseOf } from '../protocol/codec.js';
import type { ExecutePlanResponse } from '../protocol/generated/messages.js';
import type { Address } from './address.js';

const SERVICE = '/spark.connect.SparkConnectService/';
const CONNECT_MILLISECONDS = 5000;

/** The numbers of gRPC's status codes. */
export const STATUS = {
  cancelled: 1,
  deadlineExceeded: 4,
  permissionDenied: 7,
  unimplemented: 12,
  internal: 13,
  unavailable: 14,
  unauthenticated: 16,
} as const;

/** A call that failed. It does not keep gRPC's own error, because a proxy may have echoed the token in its trailers. */
export class CallFailure {
  constructor(
    readonly code: number,
    readonly message: string,
    /** Spark's description of its exception, such as `errorClass`. Empty if the failure is not Spark's. */
    readonly errorInfo: ReadonlyMap<string, string> = new Map(),
  ) {}

  /** Whether the connection broke, so that another attempt may succeed. Otherwise the server has refused the call. */
  get isTransient(): boolean {
    if (this.errorInfo.size > 0) return this.errorInfo.get('errorClass') === 'INVALID_CURSOR.DISCONNECTED';
    return (
      this.code === STATUS.unavailable ||
      this.code === STATUS.cancelled ||
      (this.code === STATUS.internal && /RST_STREAM|ECONNRESET/.test(this.message))
    );
  }
}

/** The responses of one call. Iterating ends with the call, and throws a `CallFailure` if that failed. */
export type ResponseStream = AsyncIterable<ExecutePlanResponse> & Readonly<{ hasEnded: boolean; cancel(): void }>;

/** The methods that answer with a stream. */
export type StreamingMethod = 'ExecutePlan' | 'ReattachExecute';
export type UnaryMethod = Exclude<Method, StreamingMethod>;

export class Transport {
  private readonly client: Grpc.Client;

  /** Loads the libraries, which local use never does. */
  static async open(address: Address): Promise<Transport> {
    const [grpc, codec] = await Promise.all([import('@grpc/grpc-js'), Codec.load()]).catch((error) => {
      throw sqlError(
        'CONNECTION_FAILURE.NO_CLIENT',
        `Cannot load gRPC: ${messageOf(error)}. A bundler has to treat tsql-engine as external.`,
      );
    });
    return new Transport(address, grpc, codec);
  }

  private constructor(
    private readonly address: Address,
    private readonly grpc: typeof Grpc,
    private readonly codec: Codec,
  ) {
    const credentials = address.usesTls ? grpc.credentials.createSsl() : grpc.credentials.createInsecure();
    this.client = new grpc.Client(`dns:${address.endpoint}`, credentials, {
      ...address.channelOptions,
      'grpc.enable_channelz': 0,
      'grpc.service_config_disable_resolution': 1,
      'grpc.use_local_subchannel_pool': 1,
      'grpc.initial_reconnect_backoff_ms': 100,
      'grpc.max_reconnect_backoff_ms': 500,
      // Wide enough for a distant server, and well within the 10 MB that Spark keeps to send again after a break.
      'grpc-node.flow_control_window': 2 ** 21,
    });
  }

  get isConnected(): boolean {
    return this.client.getChannel().getConnectivityState(false) === this.grpc.connectivityState.READY;
  }

  /** Waits until an attempt to connect has ended either way, since a call would wait for ever on a silent address. */
  async awaitConnection(): Promise<void> {
    const [channel, deadline] = [this.client.getChannel(), Date.now() + CONNECT_MILLISECONDS];
    const { IDLE, CONNECTING } = this.grpc.connectivityState;
    for (;;) {
      const state = channel.getConnectivityState(true);
      if (state !== IDLE && state !== CONNECTING) return;
      if (await new Promise((resolve) => channel.watchConnectivityState(state, deadline, resolve)))
        throw new CallFailure(STATUS.unavailable, `no answer within ${CONNECT_MILLISECONDS / 1000} seconds`);
    }
  }

  /** Sends one request or several, and gives the one response. */
  call<Name extends UnaryMethod>(
    method: Name,
    requests: readonly RequestOf<Name>[],
    signal: AbortSignal,
  ): Promise<ResponseOf<Name>> {
    const messages = requests.map((request) => this.codec.encodeRequest(method, request));
    return new Promise((resolve, reject) => {
      const cancel = (): void => call.cancel();
      // On the wire, a call with one request is a stream of one.
      const call = this.client.makeClientStreamRequest(
        SERVICE + method,
        (bytes: Buffer) => bytes,
        (bytes) => this.codec.decodeResponse(method, bytes),
        this.metadata(),
        (error, response) => {
          signal.removeEventListener('abort', cancel);
          if (error) reject(this.failureOf(error));
          else resolve(response as ResponseOf<Name>);
        },
      );
      signal.addEventListener('abort', cancel);
      if (signal.aborted) cancel();
      for (const message of messages) call.write(message);
      call.end();
    });
  }

  /** Applies backpressure: unread responses fill a small buffer, and then the server has to wait. */
  openStream<Name extends StreamingMethod>(method: Name, request: RequestOf<Name>): ResponseStream {
    const call = this.client.makeServerStreamRequest(
      SERVICE + method,
      (bytes: Buffer) => bytes,
      (bytes) => this.codec.decodeResponse(method, bytes),
      this.codec.encodeRequest(method, request),
      this.metadata(),
    );
    let [hasEnded, wake] = [false, (): void => {}];
    let failure: CallFailure | undefined;
    call.on('readable', () => wake());
    call.on('error', (error: Grpc.ServiceError) => {
      failure = this.failureOf(error);
    });
    call.on('status', () => {
      hasEnded = true;
      wake();
    });
    return {
      get hasEnded() {
        return hasEnded;
      },
      cancel: () => call.cancel(),
      // The stream's own iterator drops what it has buffered at an error, and Spark may no longer have that.
      async *[Symbol.asyncIterator]() {
        for (;;) {
          const response: ExecutePlanResponse | null = call.read();
          if (response) yield response;
          else if (failure) throw failure;
          else if (hasEnded) return;
          else
            await new Promise<void>((resolve) => {
              wake = resolve;
            });
        }
      },
    };
  }

  close(): void {
    this.client.close();
  }

  private metadata(): Grpc.Metadata {
    const metadata = new this.grpc.Metadata();
    for (const [name, value] of this.address.headers()) metadata.set(name, value);
    return metadata;
  }

  private failureOf({ code, details, metadata }: Grpc.ServiceError): CallFailure {
    return new CallFailure(code, this.address.redact(details), this.errorInfoIn(metadata));
  }

  private errorInfoIn(trailers: Grpc.Metadata | undefined): Map<string, string> {
    try {
      const statuses = trailers?.get('grpc-status-details-bin') ?? [];
      return new Map(statuses.flatMap((bytes) => this.codec.decodeErrorMetadata(bytes as Buffer)));
    } catch {
      // Trailers that cannot be read leave the status, which still says what went wrong.
      return new Map();
    }
  }
}
