import { inserting, layoutAt } from "../../../flow/layout";
import { ancestorsOf, around, isInside, nodesIn, statementOf } from "../../../flow/tree";
import type { Code, CodeNode } from "../../../model/code";
import { unflushedIn, type Unflushed } from "../../../orm/mikro-orm/usage/writing/unflushed";
import type { Changes } from "../../../orm/spelling";
import { offer, type UsageRule } from "../../rule";
import { ableToAwait } from "../../shared/unawaited";
import { example } from "./examples";

const adopt = (last: string): string =>
  example(`export async function adopt(orm: MikroORM, name: string) {
  const em = orm.em.fork();
  em.create(Dog, { name });${last}
}`);

export const persistWithoutFlush: UsageRule = {
  id: "persist-without-flush",
  summary: "A change is made on a fork that is never flushed.",
  orm: "mikro-orm",
  page: {
    explanation: `\`persist\`, \`remove\`, \`create\` and changes to loaded entities are only written by a flush of their own manager. A fork that goes out of scope takes them with it, without an error.

Only a fork that never leaves its function is reported. It is left alone where a later query may flush by itself, and so is a created or changed entity that is returned or passed on.

Fix: flush the fork.`,
    wrong: adopt(""),
    right: adopt("\n  await em.flush();"),
  },
  check: (context) =>
    unflushedIn(context).map((unflushed) => {
      const { fork, changes } = unflushed;
      const [first, ...others] = changes;
      const what = first!.node.kind === "call" && /^(persist|remove|create|assign)$/.test(first!.name);
      return {
        severity: "warning",
        message: `Nothing flushes ${fork.variable ? `the fork \`${fork.variable.name}\`` : "this fork"} after ${what ? "" : "the change to "}\`${first!.name}\`, so nothing is written.`,
        at: first!.at,
        related: others.map(({ at }) => ({ at, message: "This is lost too." })),
        fixes: offer("Flush the fork", flushing(context.code, unflushed), ableToAwait(context.code, fork.call)),
      };
    }),
};

function flushing(code: Code, { fork: { call, variable }, changes }: Unflushed): Changes {
  if (!variable) {
    const { node, name } = changes.at(-1)!;
    const isChain = node.parent?.kind === "statement" && isInside(call, node) && /^(persist|remove)$/.test(name);
    return isChain
      ? [inserting(node.at, node.at.start, "await "), inserting(node.at, node.at.end, ".flush()")]
      : undefined;
  }
  const places = changes.map(({ node }) => placeAfter(node, call));
  if (!places.every((place) => place !== undefined)) return undefined;
  const isCovered = (place: CodeNode): boolean =>
    places.some(
      (later) => later.parent === place.parent && later.at.start > place.at.start && !returnsBetween(place, later),
    );
  return [...new Set(places)]
    .filter((place) => !isCovered(place))
    .map((place) => {
      const { line, end } = layoutAt(code, place);
      const [rest = ""] = /^[ \t]*\/\/.*/.exec(code.text.slice(place.at.end)) ?? [];
      return inserting(place.at, place.at.end + rest.length, `${line}await ${variable.name}.flush()${end}`);
    });
}

/** The outermost statement around a change that runs on into the next. */
function placeAfter(change: CodeNode, fork: CodeNode): CodeNode | undefined {
  const scope = statementOf(fork).parent!;
  const statements = ancestorsOf(change).filter(
    (each) =>
      each !== scope &&
      isInside(each, scope) &&
      each === statementOf(each) &&
      around(each, "function") === around(fork, "function"),
  );
  const place = statements.findLast((each) => !mayReturn(each));
  // A function that is only declared here makes its change later.
  return place &&
    !(around(change, "function") !== around(fork, "function") && place.kind !== "statement" && place.kind !== "loop")
    ? place
    : undefined;
}

function mayReturn(statement: CodeNode): boolean {
  return nodesIn(statement, () => false).some(({ kind }) => kind === "return");
}

function returnsBetween(first: CodeNode, last: CodeNode): boolean {
  const all = first.parent?.kind === "block" ? first.parent.statements : [];
  return all.slice(all.indexOf(first), all.indexOf(last)).some(mayReturn);
}
