import { ormCallsIn, writingMethods } from "../../../orm/mikro-orm/usage/calls";
import type { UsageRule } from "../../rule";
import { unawaited } from "../../shared/unawaited";
import { example } from "./examples";

const adopt = (word: string): string =>
  example(`export async function adopt(em: EntityManager, name: string) {
  em.create(Dog, { name });
  ${word}em.flush();
}`);

export const writeNotAwaited: UsageRule = {
  id: "write-not-awaited",
  summary: "Nothing waits for a flush, a native write or a transaction.",
  orm: "mikro-orm",
  page: {
    explanation: `The code runs on while the write is still under way, so it may read old data, or keys that are not there yet. If the write fails, nothing catches the error. \`persist\`, \`remove\` and \`create\` only note a change, and need no \`await\`.

A promise that is returned, kept, marked with \`void\` or given a \`.catch()\` or \`.then()\` is taken to be handled.

Fix: await it, or turn a \`forEach\` into a \`for … of\` loop.`,
    wrong: adopt(""),
    right: adopt("await "),
  },
  check: (context) =>
    unawaited(
      context,
      ormCallsIn(context).filter(
        ({ method }) =>
          writingMethods.has(method) || /^(execute|transactional|begin|commit|rollback|lock)$/.test(method),
      ),
    ),
};
