/** One statement, whose rows are taken as they come. */
import type { Connection, FieldPacket, QueryError, QueryOptions, ResultSetHeader } from "mysql2";
import type { Cell, ResultColumn } from "../../model/cells";
import { boundValue } from "../network/statements";
import { collectRows, type RowCollector } from "../result-rows.mjs";
import type { RunOptions, SqlResult } from "../sql-session";

const FLOAT = 4;
const BINARY_CHARSET = 63;
const TYPE_IDS: [ResultColumn["kind"], number[]][] = [
  ["number", [0, 1, 2, 3, FLOAT, 5, 8, 9, 13, 246]],
  ["temporal", [7, 10, 11, 12, 14]],
  ["json", [245]],
  ["text", [6]],
];

/** With parameters the values come in binary, and the driver has to word them. */
const PREPARED: Omit<QueryOptions, "sql"> & { jsonStrings: boolean } = {
  supportBigNumbers: true,
  bigNumberStrings: true,
  dateStrings: true,
  jsonStrings: true,
  typeCast: (field, next) => (/^(GEOMETRY|VECTOR)$/.test(field.type) ? field.buffer() : next()),
};

export interface Answer {
  result: SqlResult;
  warnings: number;
  error?: QueryError;
}

export function send(connection: Connection, sql: string, options: RunOptions, onCapped: () => void): Promise<Answer> {
  const { parameters = [] } = options;
  const sets: RowCollector[] = [];
  let fields: FieldPacket[] = [];
  let header: ResultSetHeader | undefined;
  const query =
    parameters.length > 0
      ? connection.execute({ ...PREPARED, sql, rowsAsArray: true }, parameters.map(boundValue))
      : connection.query({ sql, rowsAsArray: true, typeCast: false });

  function answer(error?: QueryError): Answer {
    const [first, ...further] = sets.map(({ result }) => result);
    const result = first ?? { columns: [], rows: [], capped: false, affected: Number(header?.affectedRows ?? 0) };
    if (further.length > 0) result.further = further;
    if (header?.insertId) result.insertedId = String(header.insertId);
    return { result, warnings: header?.warningStatus ?? 0, error };
  }

  return new Promise((resolve) => {
    query.on("fields", (given: unknown) => {
      if (!given) return;
      fields = given as FieldPacket[];
      sets.push(collectRows(fields.map(columnOf), options));
    });
    query.on("result", (row: unknown) => {
      if (!Array.isArray(row)) return void (header = row as ResultSetHeader);
      const { result, add } = sets.at(-1)!;
      // The one row after the cap is asked for, to know that there are more.
      if (result.capped) onCapped();
      else add(row.map((value, index) => cellOf(value, result.columns[index]!, fields[index]!)));
    });
    query.on("error", (error) => resolve(answer(error)));
    query.on("end", () => resolve(answer()));
  });
}

function columnOf({ name, columnType = 0, characterSet, extendedFormat }: FieldPacket): ResultColumn {
  const kind = extendedFormat === "json" ? "json" : TYPE_IDS.find(([, ids]) => ids.includes(columnType))?.[0];
  return { name, kind: kind ?? (characterSet === BINARY_CHARSET ? "binary" : "text") };
}

function cellOf(value: Buffer | string | number | null, { kind }: ResultColumn, { columnType }: FieldPacket): Cell {
  if (value === null) return null;
  if (typeof value !== "number") return kind === "binary" ? { hex: value.toString("hex") } : value.toString();
  return (columnType === FLOAT ? shortestFloat(value) : String(value)).replace("e+", "e");
}

/** Read as a double, the FLOAT 0.1 is 0.10000000149011612. */
function shortestFloat(value: number): string {
  for (let digits = 1; digits < 9; digits++) {
    const rounded = Number(value.toPrecision(digits));
    if (Math.fround(rounded) === value) return String(rounded);
  }
  return String(Number(value.toPrecision(9)));
}
