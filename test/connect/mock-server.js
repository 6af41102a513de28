// A Spark Connect server on loopback that runs nothing. It keeps the requests, and answers each plan with no rows.
import { Server, ServerCredentials } from '@grpc/grpc-js';
import { onTestFinished } from 'vitest';
import { Codec } from '../../connect/protocol/codec.ts';
import { createEngine } from '../../dist/index.js';

const codec = await Codec.load();

/** An engine, and by method the requests that it has sent. The server says that every plan has `fields`. */
export async function engineOnMockServer(fields = [{ name: 'id', dataType: { long: {} }, nullable: true }]) {
  const [server, requests, settings] = [new Server(), {}, []];
  const schema = { struct: { fields } };
  const serve = (method, respond, responseStream = false) => {
    requests[method] = [];
    const definition = {
      path: `/spark.connect.SparkConnectService/${method}`,
      responseStream,
      requestDeserialize: (bytes) => codec.decodeRequest(method, bytes),
      responseSerialize: (response) => codec.encodeResponse(method, response),
    };
    const handle = (call, reply) => {
      requests[method].push(call.request);
      const response = { serverSideSessionId: 'mock', ...respond(call.request) };
      if (!responseStream) return reply(null, response);
      for (const each of [response, { resultComplete: {} }]) call.write(each);
      call.end();
    };
    server.addService({ [method]: definition }, { [method]: handle });
  };
  serve('Config', ({ operation }) => {
    settings.push(...(operation.set?.pairs ?? []));
    return { pairs: settings };
  });
  serve('AnalyzePlan', () => ({ schema: { schema } }));
  serve('ExecutePlan', () => ({ schema }), true);
  for (const method of ['ReleaseExecute', 'ReleaseSession']) serve(method, () => ({}));
  const port = await new Promise((resolve, reject) =>
    server.bindAsync('127.0.0.1:0', ServerCredentials.createInsecure(), (error, bound) =>
      error ? reject(error) : resolve(bound),
    ),
  );
  const engine = createEngine({ remote: `sc://127.0.0.1:${port}` });
  onTestFinished(async () => {
    await engine.close();
    server.forceShutdown();
  });
  /** Runs a DataFrame, and gives the relation that the server got. */
  const relationOf = async (frame) => {
    await frame.rows();
    return requests.ExecutePlan.at(-1).plan.root;
  };
  return { engine, requests, relationOf };
}
