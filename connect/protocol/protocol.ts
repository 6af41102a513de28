/**
 * The part of Spark Connect 4.1 that tsql speaks. Only numbers and wire types reach the server, so messages of one shape
 * share a definition, and enumerations are plain numbers. It is proto2, in which a zero is sent like any other value.
 */
export const PROTOCOL = `
syntax = "proto2";

message Nothing {}
message User { optional string id = 1; }
message Pair { optional string key = 1; optional string value = 2; }

message Type {
  oneof kind {
    Nothing void = 1; Nothing binary = 2; Nothing boolean = 3; Nothing tinyint = 4; Nothing smallint = 5; Nothing int = 6;
    Nothing bigint = 7; Nothing float = 8; Nothing double = 9; Decimal decimal = 10; Nothing string = 11; Nothing char = 12;
    Nothing varchar = 13; Nothing date = 14; Nothing timestamp = 15; Nothing timestamp_ntz = 16; Nothing interval = 17;
    Units year_month = 18; Units day_time = 19; Array array = 20; Struct struct = 21; Map map = 22; Custom custom = 23;
    Nothing variant = 25; Nothing geometry = 26; Nothing geography = 27; Nothing time = 28;
  }
  message Decimal { optional int32 scale = 1; optional int32 precision = 2; }
  message Units { optional int32 start = 1; optional int32 end = 2; }
  message Array { optional Type element = 1; optional bool hasNulls = 2; }
  message Map { optional Type key = 1; optional Type value = 2; optional bool hasNulls = 3; }
  message Field { optional string name = 1; optional Type type = 2; optional bool isNullable = 3; }
  message Struct { repeated Field fields = 1; }
  message Custom { optional Type stored = 5; }
}

message Expression {
  optional Literal literal = 1;
  message Array { repeated Literal elements = 2; }
  message Decimal { optional string digits = 1; optional int32 precision = 2; optional int32 scale = 3; }
  message Literal {
    optional Type null = 1; optional bytes binary = 2; optional bool boolean = 3; optional int32 int = 6;
    optional int64 bigint = 7; optional double double = 11; optional Decimal decimal = 12; optional string string = 13;
    optional int64 timestamp = 17; optional Array array = 22; optional Type type = 100;
  }
}

message Relation {
  optional Read read = 2; optional Sql sql = 10; optional Rows rows = 11; optional Alias alias = 16;
  optional Renamed renamed = 18; optional Scope scope = 41; optional Uploaded uploaded = 45;
  message Files { optional string format = 1; optional string schema = 2; repeated Pair options = 3; repeated string paths = 4; }
  message Read { optional Files files = 2; }
  message Named { optional string key = 1; optional Expression value = 2; }
  message Sql { optional string text = 1; repeated Named named = 4; repeated Expression positional = 5; }
  message Rows { optional bytes arrow = 1; optional string schema = 2; }
  message Alias { optional Relation input = 1; optional string name = 2; }
  message Renamed { optional Relation input = 1; repeated string names = 2; }
  message Scope { optional Relation root = 1; repeated Relation references = 2; }
  message Uploaded { repeated string dataHashes = 1; optional string schemaHash = 2; }
}

message Command {
  optional Write write = 2; optional View view = 3;
  message Table { optional string name = 1; optional int32 method = 2; }
  message Write {
    optional Relation input = 1; optional string format = 2; optional string path = 3; optional Table table = 4;
    optional int32 mode = 5; repeated string partitionBy = 7; repeated Pair options = 9;
  }
  message View { optional Relation input = 1; optional string name = 2; optional bool replaces = 4; }
}
message Plan { optional Relation relation = 1; optional Command command = 2; }

message ExecutePlanRequest {
  optional string session = 1; optional User user = 2; optional string client = 4; optional string serverSession = 8;
  optional Plan plan = 3; repeated Option options = 5; optional string operation = 6;
  message Switch { optional bool isOn = 1; optional int64 bytes = 2; }
  message Option { optional Switch reattaching = 1; optional Switch chunking = 2; }
}
message ReattachExecuteRequest {
  optional string session = 1; optional User user = 2; optional string client = 4; optional string serverSession = 6;
  optional string operation = 3; optional string after = 5;
}
message ExecutePlanResponse {
  optional Batch batch = 2; optional Type schema = 7; optional string id = 13; optional Nothing complete = 14;
  optional Progress progress = 18;
  message Batch { optional int64 rowCount = 1; optional bytes arrow = 2; optional int64 firstRow = 3; optional int64 pieceCount = 5; }
  message Stage { optional int64 tasks = 2; optional int64 finishedTasks = 3; }
  message Progress { repeated Stage stages = 1; }
}
message ReleaseExecuteRequest {
  optional string session = 1; optional User user = 2; optional string client = 4; optional string serverSession = 7;
  optional string operation = 3; optional Nothing all = 5;
}
message InterruptRequest {
  optional string session = 1; optional User user = 2; optional string client = 3; optional string serverSession = 7;
  optional int32 by = 4; optional string operation = 6;
}
message InterruptResponse { repeated string operations = 2; }
message ReleaseSessionRequest { optional string session = 1; optional User user = 2; optional string client = 3; }

message AnalyzePlanRequest {
  optional string session = 1; optional User user = 2; optional string client = 3; optional string serverSession = 17;
  optional OfPlan schema = 4; optional OfPlan explain = 5; optional OfRelation persist = 14; optional OfRelation unpersist = 15;
  message OfPlan { optional Plan plan = 1; optional int32 mode = 2; }
  message OfRelation { optional Relation relation = 1; }
}
message AnalyzePlanResponse {
  optional Schema schema = 2; optional Explanation explain = 3;
  message Schema { optional Type type = 1; }
  message Explanation { optional string text = 1; }
}

message ConfigRequest {
  optional string session = 1; optional User user = 2; optional string client = 4; optional string serverSession = 8;
  optional Operation operation = 3;
  message Pairs { repeated Pair pairs = 1; }
  message Keys { repeated string keys = 1; }
  message Operation { optional Pairs set = 1; optional Keys get = 2; optional Nothing getAll = 5; }
}
message ConfigResponse { repeated Pair pairs = 2; repeated string warnings = 3; optional string serverSession = 4; }

message AddArtifactsRequest {
  optional string session = 1; optional User user = 2; optional string client = 6; optional string serverSession = 7;
  optional Batch batch = 3; optional Start start = 4; optional Piece piece = 5;
  message Piece { optional bytes data = 1; optional int64 crc = 2; }
  message Whole { optional string name = 1; optional Piece piece = 2; }
  message Batch { repeated Whole artifacts = 1; }
  message Start { optional string name = 1; optional int64 bytes = 2; optional int64 pieceCount = 3; optional Piece piece = 4; }
}
message AddArtifactsResponse {
  repeated Artifact artifacts = 1;
  message Artifact { optional bool isIntact = 2; }
}

message FetchErrorDetailsRequest {
  optional string session = 1; optional User user = 2; optional string client = 4; optional string serverSession = 5;
  optional string error = 3;
}
message FetchErrorDetailsResponse {
  optional int32 root = 1; repeated Error errors = 2;
  message Place { optional string within = 1; optional int32 start = 3; optional string fragment = 5; }
  message Facts { optional string condition = 1; repeated Place places = 3; optional string sqlState = 4; }
  message Error { optional string message = 2; optional Facts facts = 5; }
}

message Status {
  repeated Detail details = 3;
  message Detail { optional string type = 1; optional bytes value = 2; }
}
message ErrorInfo { repeated Pair facts = 3; }
`;

/** The same messages in TypeScript, without the fields that name the session. `Nothing` is `{}`. */

export type Pair = Readonly<{ key: string; value?: string }>;

type Units = Readonly<{ start?: number; end?: number }>;
/** `kind` names the one member that is set. It is absent for a type that is newer than this protocol. */
export type WireType = Readonly<{
  kind?: string;
  decimal?: Readonly<{ scale?: number; precision?: number }>;
  year_month?: Units;
  day_time?: Units;
  array?: Readonly<{ element: WireType; hasNulls?: boolean }>;
  map?: Readonly<{ key: WireType; value: WireType; hasNulls?: boolean }>;
  struct?: Readonly<{ fields: readonly Readonly<{ name?: string; type: WireType; isNullable?: boolean }>[] }>;
  custom?: Readonly<{ stored?: WireType }>;
}>;

export type WireLiteral = Readonly<Record<string, unknown>>;
type WireExpression = Readonly<{ literal: WireLiteral }>;

type Files = Readonly<{ format: string; schema?: string; options: readonly Pair[]; paths: readonly string[] }>;
type Sql = Readonly<{
  text: string;
  named: readonly Readonly<{ key: string; value: WireExpression }>[];
  positional: readonly WireExpression[];
}>;

export type WireRelation =
  | Readonly<{ read: Readonly<{ files: Files }> }>
  | Readonly<{ sql: Sql }>
  | Readonly<{ rows: Readonly<{ arrow?: Uint8Array; schema: string }> }>
  | Readonly<{ alias: Readonly<{ input: WireRelation; name: string }> }>
  | Readonly<{ renamed: Readonly<{ input: WireRelation; names: readonly string[] }> }>
  | Readonly<{ scope: Readonly<{ root: WireRelation; references: readonly WireRelation[] }> }>
  | Readonly<{ uploaded: Readonly<{ dataHashes: readonly string[]; schemaHash: string }> }>;

export const WRITE_MODES = { append: 1, overwrite: 2, error: 3, ignore: 4 } as const;
export const TABLE_METHODS = { saveAsTable: 1, insertInto: 2 } as const;
export const EXPLAIN_MODES = { simple: 1, extended: 2 } as const;
export const INTERRUPT_BY_OPERATION = 3;

type Write = Readonly<{
  input: WireRelation;
  format?: string;
  path?: string;
  table?: Readonly<{ name: string; method: number }>;
  mode: number;
  partitionBy?: readonly string[];
  options: readonly Pair[];
}>;
type View = Readonly<{ input: WireRelation; name: string; replaces: boolean }>;

export type WirePlan =
  Readonly<{ relation: WireRelation }> | Readonly<{ command: Readonly<{ write: Write }> | Readonly<{ view: View }> }>;

export type ExecutePlanResponse = Readonly<{
  id: string;
  schema?: WireType;
  batch?: Readonly<{ rowCount?: number; arrow: Uint8Array; firstRow?: number; pieceCount?: number }>;
  progress?: Readonly<{ stages: readonly Readonly<{ tasks?: number; finishedTasks?: number }>[] }>;
  complete?: object;
}>;

export type ErrorPlace = Readonly<{ within?: string; start?: number; fragment?: string }>;
type ErrorFacts = Readonly<{ condition?: string; sqlState?: string; places: readonly ErrorPlace[] }>;

/** What each method with one answer gives. */
export interface Answers {
  AnalyzePlan: Readonly<{ schema?: Readonly<{ type: WireType }>; explain?: Readonly<{ text: string }> }>;
  Config: Readonly<{ pairs: readonly Pair[]; warnings: readonly string[]; serverSession?: string }>;
  FetchErrorDetails: Readonly<{ root?: number; errors: readonly Readonly<{ message?: string; facts?: ErrorFacts }>[] }>;
  Interrupt: Readonly<{ operations: readonly string[] }>;
  AddArtifacts: Readonly<{ artifacts: readonly Readonly<{ isIntact?: boolean }>[] }>;
  ReleaseExecute: object;
  ReleaseSession: object;
}
