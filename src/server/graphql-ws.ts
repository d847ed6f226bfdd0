import { IncomingMessage, type Server, STATUS_CODES } from "node:http";
import type { Duplex } from "node:stream";
import {
  type ExecutionArgs,
  type ExecutionResult,
  execute,
  type GraphQLError,
  locatedError,
  OperationTypeNode,
  parse,
  validate,
} from "graphql";
import { CloseCode, type Context, type SubscribePayload } from "graphql-ws";
import { type Extra, useServer } from "graphql-ws/use/ws";
import { type WebSocket, WebSocketServer } from "ws";
import { messageOf, UserError } from "../base/errors.js";
import type { Stop } from "../base/lifecycle.js";
import { SECOND } from "../base/time.js";
import { apiSchema } from "../resolvers/api.js";
import { createContext } from "../resolvers/context.js";
import { checkRead, checkSite, mayWrite } from "./access.js";
import { cancellable, type Results } from "./cancellable.js";
import { type OnGone, withDeadline } from "./deadline.js";
import type { Gateway } from "./gateway.js";
import { checkVariables } from "./query-cost.js";
import { statusOf } from "./refusals.js";
import { subscriptionResults } from "./subscription-results.js";

// A client that answers no ping for this long has stalled, and is dropped.
const PING_EVERY_MS = 30 * SECOND;
const CLOSE_WAIT_MS = SECOND;
const MAX_SENT_WITHOUT_READING_BYTES = 16 * 2 ** 20;

type Connection = Context<Record<string, unknown> | undefined, Extra>;

/** An operation that has been let in. */
interface Operation {
  canWrite: boolean;
  /** Run when it ends, however it ends. */
  cleanups: (() => void)[];
}

/** Browsers can't set headers on a WebSocket, so the token may come in the first message instead. */
function authorizationOf({ connectionParams: params, extra }: Connection): unknown {
  return params?.authorization ?? params?.Authorization ?? extra.request.headers.authorization;
}

function resultsOf(args: ExecutionArgs, start: Parameters<typeof cancellable>[0]): Results {
  const results = cancellable(start);
  // graphql-ws loses track of an operation whose id was in use before.
  (args.contextValue as Operation).cleanups.push(() => void results.return?.());
  return results;
}

/** Pings and refused operations are answered at once, so their replies would pile up for a client that never reads. */
function dropIfOnlySending(client: WebSocket, socket: Duplex): void {
  let sentBytes = 0;
  socket.on("data", ({ length }: Buffer) => {
    sentBytes = client.bufferedAmount > 0 ? sentBytes + length : 0;
    if (sentBytes > MAX_SENT_WITHOUT_READING_BYTES) client.terminate();
  });
}

const offersUpgrade = new WeakSet<IncomingMessage>();

/**
 * Node hands every request with an `Upgrade` header to the WebSocket handler. Java's HTTP client and `curl --http2`
 * offer HTTP/2 that way on ordinary requests, which must be answered as if they hadn't.
 */
export class WebSocketOnlyRequest extends IncomingMessage {
  get upgrade(): boolean {
    return offersUpgrade.has(this) && /websocket/i.test(this.headers.upgrade ?? "");
  }

  set upgrade(offers: boolean | null) {
    if (offers) offersUpgrade.add(this);
    else offersUpgrade.delete(this);
  }
}

export function serveGraphqlOverWebSocket(server: Server, gateway: Gateway): Stop {
  const { services, admission, metrics } = gateway;
  const { config, lake } = services;
  const sockets = new WebSocketServer({ noServer: true, maxPayload: config.limits.requestKb * 1024 });
  // By payload, since a client may use an id again while the operation that had it is still ending.
  const operations = new WeakMap<Connection, Map<SubscribePayload, Operation>>();
  const finish = (connection: Connection, payload: SubscribePayload): void => {
    for (const cleanup of operations.get(connection)?.get(payload)?.cleanups ?? []) cleanup();
    operations.get(connection)?.delete(payload);
  };

  function admit(connection: Connection, payload: SubscribePayload): ExecutionArgs | readonly GraphQLError[] {
    const { query, operationName, variables: variableValues } = payload;
    const authorization = authorizationOf(connection);
    admission.countRequest(connection.extra.request);
    const kind = gateway.checkOperation(query, operationName, authorization);
    checkVariables(variableValues);
    const [schema, document] = [apiSchema(), parse(query)];
    const errors = validate(schema, document);
    if (errors.length > 0) return errors;
    if (!kind) throw new UserError("BAD_ARGUMENT", "Give the `operationName` of the operation to run.");
    const slots = kind === OperationTypeNode.SUBSCRIPTION ? admission.subscriptions : admission.requests;
    const operation = { canWrite: mayWrite(authorization, config.server), cleanups: [slots.take()] };
    operations.get(connection)!.set(payload, operation);
    return { schema, document, operationName, variableValues, contextValue: operation };
  }

  function answer(args: ExecutionArgs, onGone: OnGone): Promise<ExecutionResult> {
    const { canWrite } = args.contextValue as Operation;
    const run = () => execute({ ...args, contextValue: createContext(services, canWrite) });
    return withDeadline(config.limits.queryTime, run, onGone).finally(metrics.timeQuery("websocket"));
  }

  const protocol = useServer(
    {
      connectionInitWaitTimeout: 10 * SECOND,
      onConnect(connection) {
        operations.set(connection, new Map());
        try {
          checkRead(authorizationOf(connection), config.server);
          return true;
        } catch (error) {
          connection.extra.socket.close(CloseCode.Forbidden, messageOf(error));
          return false;
        }
      },
      onSubscribe(connection, _id, payload) {
        try {
          return admit(connection, payload);
        } catch (error) {
          return [locatedError(error, undefined)];
        }
      },
      execute: (args) => resultsOf(args, (onGone) => answer(args, onGone)),
      subscribe: (args) => resultsOf(args, (onGone) => subscriptionResults(services, args, onGone)),
      onNext: (_connection, _id, _payload, _args, { data, errors }) => ({
        data,
        ...(errors && { errors: errors.map((error) => gateway.present(error)) }),
      }),
      onError(connection, _id, payload, errors) {
        finish(connection, payload);
        return errors.map((error) => gateway.present(error));
      },
      onComplete: (connection, _id, payload) => finish(connection, payload),
      onClose(connection) {
        for (const payload of operations.get(connection)?.keys() ?? []) finish(connection, payload);
      },
    },
    sockets,
    PING_EVERY_MS,
  );

  server.on("upgrade", (request: IncomingMessage, socket: Duplex, head: Buffer) => {
    socket.on("error", () => socket.destroy());
    try {
      if (request.url?.split("?")[0] !== "/graphql") throw new UserError("NOT_FOUND", "Subscriptions are at /graphql.");
      checkSite(request.headers, config.server);
      admission.countRequest(request);
      socket.once("close", admission.sockets.take());
      sockets.handleUpgrade(request, socket, head, (client) => {
        dropIfOnlySending(client, socket);
        sockets.emit("connection", client, request);
        // `ws` closes the socket itself after a bad or oversized message. graphql-ws would print a stack trace too.
        client
          .removeAllListeners("error")
          .on("error", (error) => lake.logger.debug(`A socket failed: ${error.message}`));
      });
    } catch (error) {
      const [status, body] = [statusOf(error), JSON.stringify({ errors: [gateway.present(error)] })];
      const headers = `Connection: close\r\nContent-Type: application/json\r\nContent-Length: ${Buffer.byteLength(body)}`;
      socket.end(`HTTP/1.1 ${status} ${STATUS_CODES[status]}\r\n${headers}\r\n\r\n${body}`, () => socket.destroy());
    }
  });

  return async () => {
    // A stalled client never answers the closing handshake.
    const timer = setTimeout(() => {
      for (const client of sockets.clients) client.terminate();
    }, CLOSE_WAIT_MS);
    await protocol.dispose();
    clearTimeout(timer);
  };
}
