/** One statement in the extended protocol, which refuses a second one and can stop after some rows. */
import type { Client, Connection, DatabaseError, FieldDef } from "pg";
import type { Cell, ResultColumn } from "../../model/cells";
import { boundValue } from "../network/statements";
import { collectRows } from "../result-rows.mjs";
import type { RunOptions, SqlResult } from "../sql-session";

const TYPE_IDS: [ResultColumn["kind"], number[]][] = [
  ["boolean", [16]],
  ["binary", [17]],
  ["number", [20, 21, 23, 26, 700, 701, 790, 1700]],
  ["json", [114, 3802]],
  ["temporal", [1082, 1083, 1114, 1184, 1186, 1266]],
];
const MOST_ROWS = 2 ** 31 - 1;
const MOST_NOTICES = 100;

export interface Answer {
  result: SqlResult;
  /** The first word of the command's tag. Empty when it failed, or was stopped at the cap. */
  command: string;
  error?: DatabaseError;
}

/** Resolves when the server is ready again, which is when it tells the state of the transaction. */
export function send(client: Client, sql: string, options: RunOptions = {}): Promise<Answer> {
  const { parameters = [], maxRows = Infinity } = options;
  const notices: string[] = [];
  const notice = ({ message = "" }): void => void (notices.length < MOST_NOTICES && notices.push(message));
  let rows = collectRows([], options);
  let command = "";
  client.on("notice", notice);
  return new Promise<Answer>((resolve, reject) => {
    const finish = (error?: DatabaseError): void => {
      if (notices.length > 0) rows.result.notices = notices;
      resolve({ result: rows.result, command, error });
    };
    const query = {
      submit(connection: Connection): void {
        connection.stream.cork();
        connection.parse({ name: "", text: sql, types: [] }, true);
        connection.bind({ values: parameters.map(boundValue) }, true);
        connection.describe({ type: "P" }, true);
        // The driver's types have the count as text.
        connection.execute({ rows: (maxRows < MOST_ROWS ? maxRows + 1 : 0) as never }, true);
        connection.sync();
        connection.stream.uncork();
      },
      handleRowDescription({ fields }: { fields: FieldDef[] }): void {
        rows = collectRows(fields.map(columnOf), options);
      },
      handleDataRow({ fields }: { fields: (string | null)[] }): void {
        rows.add(fields.map((text, index) => cellOf(text, rows.result.columns[index]!)));
      },
      handleCopyData({ chunk }: { chunk: Buffer }): void {
        rows.result.columns[0] ??= { name: "COPY", kind: "text" };
        rows.add([chunk.toString().replace(/\n$/, "")]);
      },
      handleCopyInResponse(connection: Connection & { sendCopyFail(reason: string): void }): void {
        connection.sendCopyFail("there is no input to copy from");
        // The server ignored the first, which came while it expected data.
        connection.sync();
      },
      handleCommandComplete({ text }: { text: string }): void {
        const words = text.split(" ");
        command = words[0]!;
        if (/^(INSERT|UPDATE|DELETE|MERGE)$/.test(command)) rows.result.affected = Number(words.at(-1));
      },
      handlePortalSuspended: () => undefined,
      handleEmptyQuery: () => undefined,
      handleReadyForQuery: () => finish(),
      handleError(error: DatabaseError, connection: Connection): void {
        if (error.severity === undefined || /^(FATAL|PANIC)$/.test(error.severity)) reject(error);
        else connection.once("readyForQuery", () => finish(error));
      },
    };
    client.query(query);
  }).finally(() => client.off("notice", notice));
}

function columnOf({ name, dataTypeID }: FieldDef): ResultColumn {
  return { name, kind: TYPE_IDS.find(([, ids]) => ids.includes(dataTypeID))?.[0] ?? "text" };
}

function cellOf(text: string | null, { kind }: ResultColumn): Cell {
  if (text === null) return null;
  if (kind === "boolean") return text === "t" ? "true" : "false";
  return kind === "binary" && text.startsWith("\\x") ? { hex: text.slice(2) } : text;
}
