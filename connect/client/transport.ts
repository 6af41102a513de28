import type * as Grpc from '@grpc/grpc-js';
import type Protobuf from 'protobufjs';
import { messageOf, sqlError } from '../../core/errors.js';
import { type Answers, type ExecutePlanResponse, type Pair, PROTOCOL } from '../protocol/protocol.js';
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

/** A call that failed. It holds nothing of gRPC's own error, whose trailers a proxy may have filled with the token. */
export class CallFailure {
  constructor(
    readonly code: number,
    readonly message: string,
    /** What Spark says of its exception. Empty if the failure is not Spark's. */
    readonly facts: ReadonlyMap<string, string> = new Map(),
  ) {}

  /** Whether the connection broke, as against the server having refused. */
  get isBreak(): boolean {
    if (this.facts.size > 0) return this.facts.get('errorClass') === 'INVALID_CURSOR.DISCONNECTED';
    return (
      this.code === STATUS.unavailable ||
      this.code === STATUS.cancelled ||
      (this.code === STATUS.internal && /RST_STREAM|ECONNRESET/.test(this.message))
    );
  }
}

/** The responses of one call. Iterating ends with the call, and throws a `CallFailure` if that failed. */
export type ResponseStream = AsyncIterable<ExecutePlanResponse> & Readonly<{ hasEnded: boolean; cancel(): void }>;

/** Calls to one server over gRPC. No call is repeated here. */
export class Transport {
  private readonly client: Grpc.Client;

  /** Loads the libraries, which local use never does. */
  static async open(address: Address): Promise<Transport> {
    const [grpc, protobuf] = await Promise.all([import('@grpc/grpc-js'), import('protobufjs')]).catch((error) => {
      throw sqlError(
        'CONNECTION_FAILURE.NO_CLIENT',
        `Cannot load gRPC: ${messageOf(error)}. A bundler has to treat tsql-engine as external.`,
      );
    });
    return new Transport(address, grpc, protobuf.default.parse(PROTOCOL, { keepCase: true }).root);
  }

  private constructor(
    private readonly address: Address,
    private readonly grpc: typeof Grpc,
    private readonly messages: Protobuf.Root,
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
  async settle(): Promise<void> {
    const [channel, deadline] = [this.client.getChannel(), Date.now() + CONNECT_MILLISECONDS];
    const { IDLE, CONNECTING } = this.grpc.connectivityState;
    for (;;) {
      const state = channel.getConnectivityState(true);
      if (state !== IDLE && state !== CONNECTING) return;
      if (await new Promise((resolve) => channel.watchConnectivityState(state, deadline, resolve)))
        throw new CallFailure(STATUS.unavailable, `no answer within ${CONNECT_MILLISECONDS / 1000} seconds`);
    }
  }

  /** Sends one request or several, and gives the one answer. */
  ask<Method extends keyof Answers>(
    method: Method,
    requests: readonly object[],
    signal: AbortSignal,
  ): Promise<Answers[Method]> {
    const answerType = this.messages.get(`${method}Response`) ? `${method}Response` : 'Nothing';
    return new Promise((resolve, reject) => {
      const cancel = (): void => call.cancel();
      // On the wire, a call with one request is a stream of one.
      const call = this.client.makeClientStreamRequest(
        SERVICE + method,
        this.encoder(method),
        (bytes) => this.decode<Answers[Method]>(answerType, bytes),
        this.metadata(),
        (error, answer) => {
          signal.removeEventListener('abort', cancel);
          if (error) reject(this.failureOf(error));
          else resolve(answer as Answers[Method]);
        },
      );
      signal.addEventListener('abort', cancel);
      if (signal.aborted) cancel();
      for (const request of requests) call.write(request);
      call.end();
    });
  }

  /** Responses that nobody asks for fill a small buffer, and then hold up the server. */
  listen(method: 'ExecutePlan' | 'ReattachExecute', request: object): ResponseStream {
    const call = this.client.makeServerStreamRequest(
      SERVICE + method,
      this.encoder(method),
      (bytes) => this.decode<ExecutePlanResponse>('ExecutePlanResponse', bytes),
      request,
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

  private encoder(method: string): (request: object) => Buffer {
    const type = this.messages.lookupType(`${method}Request`);
    return (request) => type.encode(request).finish() as Buffer;
  }

  private decode<Message>(name: string, bytes: Uint8Array): Message {
    const type = this.messages.lookupType(name);
    return type.toObject(type.decode(bytes), { longs: Number, arrays: true, oneofs: true }) as Message;
  }

  private failureOf({ code, details, metadata }: Grpc.ServiceError): CallFailure {
    return new CallFailure(code, this.address.redact(details), this.factsIn(metadata));
  }

  private factsIn(trailers: Grpc.Metadata | undefined): Map<string, string> {
    type Status = Readonly<{ details: readonly Readonly<{ type?: string; value: Uint8Array }>[] }>;
    try {
      const pairs = (trailers?.get('grpc-status-details-bin') ?? [])
        .flatMap((bytes) => this.decode<Status>('Status', bytes as Buffer).details)
        .filter(({ type }) => type?.endsWith('/google.rpc.ErrorInfo'))
        .flatMap(({ value }) => this.decode<{ facts: Pair[] }>('ErrorInfo', value).facts);
      return new Map(pairs.map(({ key, value = '' }) => [key, value]));
    } catch {
      // Trailers that cannot be read leave the status, which still says what went wrong.
      return new Map();
    }
  }
}
