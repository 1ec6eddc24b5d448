import { ormCallsIn } from "../../../orm/typeorm/usage/calls";
import { statementsIn } from "../../../orm/typeorm/usage/transactions/statements";
import type { UsageRule } from "../../rule";
import { unawaited } from "../../shared/unawaited";
import { example } from "./examples";

export const writeNotAwaited: UsageRule = {
  id: "write-not-awaited",
  summary: "Nothing waits for a write, a commit or a transaction.",
  orm: "typeorm",
  page: {
    explanation: `The code runs on while the write is still under way, so it may read old data, or commit before the write is made. If the write fails, nothing catches the error, and Node ends the process. \`forEach\` does not wait for its callback, even an \`async\` one.

A promise that is returned, kept, marked with \`void\` or given a \`.catch()\` or \`.then()\` is taken to be handled.

Fix: await it, or turn the \`forEach\` into a \`for … of\` loop.`,
    wrong: example(`export async function adopt(db: DataSource, names: string[]) {
  names.forEach(async (name) => {
    await db.manager.insert(Dog, { name });
  });
}`),
    right: example(`export async function adopt(db: DataSource, names: string[]) {
  for (const name of names) {
    await db.manager.insert(Dog, { name });
  }
}`),
  },
  check(context) {
    const writes = [
      ...statementsIn(context).filter(({ writes, method }) => writes || method === "query"),
      ...ormCallsIn(context).filter(({ method }) => /^(transaction|(start|commit|rollback)Transaction)$/.test(method)),
    ];
    return unawaited(context, writes);
  },
};
