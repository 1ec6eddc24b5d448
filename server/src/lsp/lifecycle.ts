/** What LSP asks of a connection and the library leaves to us: when requests are refused, and which are dropped. */
import {
  createConnection,
  ErrorCodes,
  LSPErrorCodes,
  Message,
  ResponseError,
  type Connection,
  type ConnectionOptions,
} from "vscode-languageserver/node";

/** No handler has this name, so a request that is given it goes to the one for all the rest. */
const REFUSED = "$/refused";

/** The transport comes from the command line. With `--stdio`, the library also keeps `console` off the wire. */
export function openConnection(): Connection {
  let stage: "new" | "running" | "shut down" = "new";
  const options: ConnectionOptions = {
    messageStrategy: {
      handleMessage(message, next) {
        if (Message.isRequest(message)) {
          const isDue = message.method === "initialize" ? stage === "new" : stage === "running";
          if (!isDue) message.method = REFUSED;
          else if (message.method === "initialize") stage = "running";
          else if (message.method === "shutdown") stage = "shut down";
        } else if (Message.isNotification(message) && stage !== "running" && message.method !== "exit") return;
        return next(message);
      },
    },
    connectionStrategy: {
      // These are answered in one go, so the queue is the only place where they can be cancelled.
      cancelUndispatched(message, next) {
        if (!Message.isRequest(message) || !message.method.startsWith("textDocument/")) return next(message);
        const error = { code: LSPErrorCodes.RequestCancelled, message: "Cancelled." };
        return { jsonrpc: message.jsonrpc, id: message.id, error };
      },
    },
  };
  const connection = createConnection(options);
  connection.onRequest((method) => {
    if (method !== REFUSED) return new ResponseError(ErrorCodes.MethodNotFound, `Unhandled method ${method}`);
    if (stage === "new") return new ResponseError(ErrorCodes.ServerNotInitialized, "The server is not initialized.");
    return new ResponseError(ErrorCodes.InvalidRequest, `The server is already ${stage}.`);
  });
  return connection;
}
