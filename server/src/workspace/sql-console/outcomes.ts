import type { SqlError, SqlResult } from "../../db/sql-session";
import type { OpenTransaction, SqlOutcome } from "../../protocol";
import type { Statement } from "../../sql/statements";
import type { DatabaseAccess } from "../connections/database-access";
import { brief, counted } from "./wording";

const CHANGES_ROWS = /^(INSERT|UPDATE|DELETE|REPLACE|MERGE|WITH|LOAD) /;

export function outcomesOf(
  statement: Statement,
  first: SqlResult,
  before: OpenTransaction | undefined,
  maxRows: number | undefined,
): SqlOutcome[] {
  return [first, ...(first.further ?? [])].map((result) => {
    const { columns, rows, notices = [] } = result;
    const capped = result.capped ? (rows.length === maxRows ? "rows" : "size") : undefined;
    return {
      ...placed(statement),
      summary: summaryOf(statement, result, before),
      table: columns.length > 0 ? { columns, rows, capped } : undefined,
      notices,
    };
  });
}

export function failedOutcome(statement: Statement, error: SqlError, { label }: DatabaseAccess): SqlOutcome {
  const { reason, offset, message } = error;
  const summary =
    reason === "read-only" ? `${label} is read-only. Allow writing to it to run this statement.` : message;
  const outcome = { ...placed(statement), summary, failure: reason, notices: [] };
  if (offset === undefined) return outcome;
  const { tokens } = statement;
  const found = tokens.findIndex(({ end }) => end > statement.start + offset);
  const first = found < 0 ? tokens.length - 1 : found;
  let last = first;
  while (tokens[last + 1]?.key === "." && tokens[last + 2]) last += 2;
  return { ...outcome, at: { start: tokens[first]!.start, end: tokens[last]!.end } };
}

function placed(statement: Statement): Pick<SqlOutcome, "statement" | "at" | "milliseconds"> {
  return { statement: brief(statement), at: { start: statement.start, end: statement.end }, milliseconds: 0 };
}

function summaryOf({ effect, outline }: Statement, result: SqlResult, before: OpenTransaction | undefined): string {
  const { columns, rows, capped, affected } = result;
  if (effect === "commit" || effect === "rollback") {
    return before ? (effect === "commit" ? "Committed" : "Rolled back") : "No transaction was open";
  }
  if (effect === "begin" && !before) return "Transaction started";
  if (affected !== undefined && CHANGES_ROWS.test(outline)) return `${counted(affected, "row")} affected`;
  return columns.length > 0 ? `${capped ? "First " : ""}${counted(rows.length, "row")}` : "Done";
}
