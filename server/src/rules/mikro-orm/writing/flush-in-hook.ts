import { removing } from "../../../flow/layout";
import { functionRunning } from "../../../flow/order";
import { statementOf } from "../../../flow/tree";
import type { CodeNode, CodeOf } from "../../../model/code";
import { hookOf, isManagerOf } from "../../../orm/mikro-orm/usage/writing/hooks";
import { followsContext, originOf } from "../../../orm/mikro-orm/usage/writing/origins";
import type { UsageContext } from "../../../orm/usage";
import { offer, type RuleFinding, type UsageRule } from "../../rule";
import { example } from "./examples";
import { throughFork } from "./through-fork";

const logged = (manager: string): string =>
  example(
    "",
    `@Entity()
export class Log {
  @PrimaryKey({ type: "integer" }) id!: number;
}

@Entity()
export class Dog {
  @PrimaryKey({ type: "integer" }) id!: number;

  @AfterCreate()
  async log(args: EventArgs<Dog>) {
    const em = ${manager};
    await em.persist(new Log()).flush();
  }
}`,
  );

export const flushInHook: UsageRule = {
  id: "flush-in-hook",
  summary: "A hook or subscriber flushes the manager that is flushing it.",
  orm: "mikro-orm",
  page: {
    explanation: `The create, update, delete and flush events are sent in the middle of a flush, and a second flush of that manager throws \`ValidationError\`. That is an error for the event's own \`em\`, and a warning for an injected one, which is the same unless a fork was flushed.

Fix: write through a fork that keeps the transaction. In \`beforeFlush\`, leave the changes to the flush that is under way.`,
    wrong: logged("args.em"),
    right: logged("args.em.fork({ keepTransactionContext: true })"),
  },
  check: (context) =>
    context.code.nodes.flatMap((node) => {
      const callee = node.kind === "call" && node.callee.kind === "member" ? node.callee : undefined;
      return (callee && /^(flush|(persist|remove)AndFlush)$/.test(callee.name) && checkFlush(context, callee)) || [];
    }),
};

function checkFlush(context: UsageContext, callee: CodeOf<"member">): RuleFinding | undefined {
  const holder = functionRunning(callee);
  const hook = holder && hookOf(context, holder);
  if (!hook) return undefined;
  const manager = startOfChain(callee.of);
  const isOwn = isManagerOf(holder, manager);
  if (!isOwn && !followsContext(originOf(context, manager))) return undefined;
  const call = callee.parent!;
  const statement = statementOf(call);
  const isBare = callee.name === "flush" && manager === callee.of && call.parent?.parent === statement;
  const isSpare = hook.event === "beforeFlush" && isBare && statement.kind === "statement";
  // A fork has the same subscribers, so one that hears of every entity would set itself off again.
  const forking = hook.isNarrow && throughFork(context.code, holder.body, manager, "{ keepTransactionContext: true }");
  return {
    severity: isOwn ? "error" : "warning",
    message: `\`${hook.event}\` runs in the middle of a flush, so \`${callee.name}\` on the same manager throws \`ValidationError\`.`,
    at: callee.nameAt,
    fixes: [
      ...offer("Leave it to the flush that is under way", isSpare ? [removing(context.code, statement.at)] : undefined),
      ...offer("Write through a fork", forking || undefined),
    ],
  };
}

function startOfChain(node: CodeNode): CodeNode {
  const callee = node.kind === "call" && node.callee.kind === "member" ? node.callee : undefined;
  return callee && /^(persist|remove)$/.test(callee.name) ? startOfChain(callee.of) : node;
}
