/** What the console says before something cannot be undone, and after a transaction has ended unasked. */
import type { Effect } from "../../db/syntax";
import type { OpenTransaction, SqlOutcome, SqlWarning } from "../../protocol";
import type { Statement } from "../../sql/statements";
import type { DatabaseAccess } from "../connections/database-access";

const BRIEF_LENGTH = 160;
const MOST_LISTED = 5;

const IRREVERSIBLE: Partial<Record<Effect, string>> = {
  "implicit-commit": "commits such a statement at once",
  "no-transaction": "cannot run such a statement in a transaction",
  immediate: "carries out such a statement outside the transaction",
};

export function isIrreversible({ effect }: Statement): boolean {
  return effect in IRREVERSIBLE;
}

export function counted(amount: number, noun: string): string {
  return `${amount.toLocaleString("en")} ${noun}${amount === 1 ? "" : "s"}`;
}

export function brief({ sql }: Statement): string {
  const line = sql.slice(0, 10 * BRIEF_LENGTH).replace(/\s+/g, " ");
  return line.length > BRIEF_LENGTH ? `${line.slice(0, BRIEF_LENGTH)}…` : line;
}

export function warningFor(
  statements: Statement[],
  { label, dialect }: DatabaseAccess,
  open: OpenTransaction | undefined,
): SqlWarning | undefined {
  // That one is refused, so there is nothing to ask.
  if (open && statements[0]?.effect === "no-transaction") return undefined;
  const found = statements.filter(isIrreversible);
  if (found.length === 0) return undefined;
  const reasons = new Set(found.map(({ effect }) => `${dialect.label} ${IRREVERSIBLE[effect]}.`));
  const lastCommit = statements.findLastIndex(({ effect }) => effect === "implicit-commit");
  const writesBefore = statements.some(({ effect }, index) => index < lastCommit && /write|routine/.test(effect));
  if (open && lastCommit >= 0) reasons.add(`That also commits the open transaction${withWrites(open)}.`);
  if (writesBefore) reasons.add("The writes before it in the selection are committed too.");
  const listed = found.slice(0, MOST_LISTED).map(brief);
  if (found.length > MOST_LISTED) listed.push(`…and ${found.length - MOST_LISTED} more.`);
  const what = found.length === 1 ? "a statement" : `${found.length} statements`;
  return {
    question: `Run ${what} on ${label} that cannot be rolled back?`,
    detail: `${[...reasons].join(" ")}\n\n${listed.join("\n")}`,
  };
}

function withWrites({ writes }: OpenTransaction): string {
  return writes > 0 ? `, with its ${counted(writes, "write")}` : "";
}

export function rolledBack(transaction: OpenTransaction, { label }: DatabaseAccess, cause: string): string {
  const lost = transaction.writes > 0 ? ` ${counted(transaction.writes, "write")} undone.` : "";
  return `The transaction on ${label} was rolled back, because ${cause}.${lost}`;
}

/** What a statement did to the transaction, where that is not what it says. */
export function fateOf(
  { effect }: Statement,
  failure: SqlOutcome["failure"],
  before: OpenTransaction | undefined,
  isOpen: boolean,
  access: DatabaseAccess,
): string | undefined {
  if (isOpen) return undefined;
  const isCutOff = failure === "lost" || failure === "cancelled";
  if (effect === "routine" && access.writable && (!failure || (before && !isCutOff))) {
    return "The transaction ended inside this statement. Whatever it committed cannot be rolled back.";
  }
  if (!before || effect === "rollback" || (effect === "commit" && !failure)) return undefined;
  if ((effect === "commit" && isCutOff) || (effect === "implicit-commit" && failure === "lost")) {
    return "The database did not say whether the transaction was committed. Look at the data before you repeat it.";
  }
  if (effect === "implicit-commit") return `The open transaction was committed${withWrites(before)}.`;
  if (!failure) return "This statement ended the transaction.";
  if (failure === "lost") return rolledBack(before, access, "the connection was lost");
  const stopping = `that is the only way to stop a statement on ${access.dialect.label}`;
  return rolledBack(before, access, failure === "cancelled" ? stopping : "the database ends it on this error");
}
