/**
 * Encodes and decodes Spark Connect's messages, which are plain objects of the types in generated/messages.ts.
 *
 * protobufjs does the work, from a schema with one declaration a line:
 *
 *     message Name field:number:type field:number:type:oneof …
 *     enum Name VALUE:number …
 *     rpc Method RequestType ResponseType
 *
 * `type[]` is a repeated field, and `type[key]` a map. Both the library and the schema load at the first connection.
 */

import type Protobuf from 'protobufjs';
import { messageOf } from '../../core/errors.js';
import { tooComplex } from '../../core/limits.js';
import type { Any, SparkConnectService } from './generated/messages.js';

export type Method = keyof SparkConnectService;
export type RequestOf<Name extends Method> = SparkConnectService[Name]['request'];
export type ResponseOf<Name extends Method> = SparkConnectService[Name]['response'];

/** Google's messages, which Spark's descriptors do not hold. The last two carry an error's details, and have only what we read. */
const GOOGLE_SCHEMA = `
message .google.protobuf.Any type_url:1:string value:2:bytes
message .google.protobuf.Timestamp seconds:1:int64 nanos:2:int32
message .google.rpc.Status details:3:.google.protobuf.Any[]
message .google.rpc.ErrorInfo metadata:3:string[string]
`;

/** The default of Spark's `spark.connect.grpc.marshallerRecursionLimit`. A relation or an operator takes two levels. */
const MAX_MESSAGE_DEPTH = 1024;

function qualifiedName(name: string): string {
  return /^[A-Z]/.test(name) ? `.spark.connect.${name}` : name;
}

export class Codec {
  private readonly root: Protobuf.Root;
  private readonly methods = new Map<string, readonly string[]>();

  static async load(): Promise<Codec> {
    const [protobuf, { SCHEMA }] = await Promise.all([import('protobufjs'), import('./generated/schema.js')]);
    return new Codec(protobuf.default, GOOGLE_SCHEMA + SCHEMA);
  }

  private constructor(
    private readonly protobuf: typeof Protobuf,
    schema: string,
  ) {
    this.root = new protobuf.Root();
    for (const line of schema.split('\n')) {
      const [keyword, name, ...members] = line.split(' ');
      if (keyword === 'rpc') this.methods.set(name, members);
      else if (keyword) this.declare(keyword, name, members);
    }
  }

  encodeRequest<Name extends Method>(method: Name, request: RequestOf<Name>): Buffer {
    return this.encode(this.typesOf(method)[0], request);
  }

  decodeRequest<Name extends Method>(method: Name, bytes: Uint8Array): RequestOf<Name> {
    return this.decode(this.typesOf(method)[0], bytes);
  }

  encodeResponse<Name extends Method>(method: Name, response: ResponseOf<Name>): Buffer {
    return this.encode(this.typesOf(method)[1], response);
  }

  decodeResponse<Name extends Method>(method: Name, bytes: Uint8Array): ResponseOf<Name> {
    return this.decode(this.typesOf(method)[1], bytes);
  }

  /** The entries that Spark puts in the `ErrorInfo` of a failed call's `Status`, such as `errorClass`. */
  decodeErrorMetadata(status: Uint8Array): [string, string][] {
    const { details = [] } = this.decode<{ details?: Any[] }>('.google.rpc.Status', status);
    return details.flatMap(({ typeUrl, value }) =>
      value && typeUrl?.endsWith('/google.rpc.ErrorInfo')
        ? Object.entries(this.decode<{ metadata?: object }>('.google.rpc.ErrorInfo', value).metadata ?? {})
        : [],
    );
  }

  private declare(keyword: string, fullName: string, members: readonly string[]): void {
    const { Enum, Field, MapField, OneOf, Type, util } = this.protobuf;
    const path = qualifiedName(fullName).split('.').slice(1);
    const [parent, name] = [this.root.define(path.slice(0, -1)), path[path.length - 1]];
    const entries = members.map((member) => member.split(':'));
    if (keyword === 'enum') {
      parent.add(new Enum(name, Object.fromEntries(entries.map(([value, number]) => [value, Number(number)]))));
      return;
    }
    const message = new Type(name);
    const oneofs = new Map<string, string[]>();
    for (const [snakeName, number, shape, oneof] of entries) {
      const [field, [typeName, keyType]] = [util.camelCase(snakeName), shape.split(/[[\]]/)];
      const type = qualifiedName(typeName);
      message.add(
        keyType
          ? new MapField(field, Number(number), keyType, type)
          : new Field(field, Number(number), type, keyType === '' ? 'repeated' : undefined),
      );
      if (oneof) oneofs.set(oneof, [...(oneofs.get(oneof) ?? []), field]);
    }
    for (const [oneof, fields] of oneofs) message.add(new OneOf(util.camelCase(oneof), fields));
    parent.add(message);
  }

  private typesOf(method: Method): readonly string[] {
    return this.methods.get(method) as readonly string[];
  }

  private encode(name: string, message: object): Buffer {
    const type = this.root.lookupType(qualifiedName(name));
    try {
      return this.withDeepNesting(() => type.encode(type.fromObject(message)).finish() as Buffer);
    } catch (error) {
      if (!/depth exceeded/.test(messageOf(error))) throw error;
      throw tooComplex('Spark Connect takes no plan that is nested more than # deep.', MAX_MESSAGE_DEPTH / 2);
    }
  }

  private decode<Message>(name: string, bytes: Uint8Array): Message {
    const type = this.root.lookupType(qualifiedName(name));
    const options = { longs: BigInt, enums: String, oneofs: true };
    return this.withDeepNesting(() => type.toObject(type.decode(bytes), options) as Message);
  }

  /** protobufjs stops at 100 levels, or 50 steps of a DataFrame. Its limits are global, so they are put back for its other users. */
  private withDeepNesting<T>(work: () => T): T {
    const { util, Reader } = this.protobuf;
    const limits = [util.recursionLimit, Reader.recursionLimit];
    util.recursionLimit = Reader.recursionLimit = MAX_MESSAGE_DEPTH;
    try {
      return work();
    } finally {
      [util.recursionLimit, Reader.recursionLimit] = limits;
    }
  }
}
