import { layoutAt, removing, removingEntry, replacing, statementIn, wrapping } from "../../../flow/layout";
import { sourceOf } from "../../../flow/rewrite";
import { around, isInside, nodesIn, statementOf, wholeOf } from "../../../flow/tree";
import type { Code, CodeNode } from "../../../model/code";
import { areFiles } from "../../../orm/mikro-orm/usage/writing/databases";
import { addVersion, locksIn, surelyHasNoVersion, type Lock } from "../../../orm/mikro-orm/usage/writing/locks";
import { followsContext, managerOf, originOf } from "../../../orm/mikro-orm/usage/writing/origins";
import { entriesOn } from "../../../orm/mikro-orm/usage/writing/wrappers";
import type { Changes } from "../../../orm/spelling";
import { ambientOf } from "../../../orm/transactions/ambient";
import type { UsageContext } from "../../../orm/usage";
import { isAtLeast } from "../../../orm/versions";
import { offer, type RuleFinding, type UsageRule } from "../../rule";
import { example } from "./examples";

export const lockPrecondition: UsageRule = {
  id: "lock-precondition",
  summary: "A read or `em.lock` asks for a lock that it cannot have.",
  orm: "mikro-orm",
  page: {
    explanation: `MikroORM throws for:

- a pessimistic lock outside a transaction. A fork has none, even inside another manager's;
- an optimistic lock on an entity with no version property;
- in version 6 on SQLite, the modes that skip locked rows or do not wait.

The first is reported for a fork that the function makes, and for \`orm.em\` or an injected manager where a caller is surely outside a transaction. A manager that is passed in may be in its caller's.

Fix: run the rest of the function in a transaction, add a version property, or remove the lock.`,
    wrong: example(`export async function rename(orm: MikroORM, id: number, name: string) {
  const em = orm.em.fork();
  const dog = await em.findOneOrFail(Dog, id, { lockMode: LockMode.PESSIMISTIC_WRITE });
  dog.name = name;
  await em.flush();
}`),
    right: example(`export async function rename(orm: MikroORM, id: number, name: string) {
  await orm.em.transactional(async (em) => {
    const dog = await em.findOneOrFail(Dog, id, { lockMode: LockMode.PESSIMISTIC_WRITE });
    dog.name = name;
  });
}`),
    given: { dialect: "postgres" },
  },
  check: (context) =>
    locksIn(context).flatMap((lock) => {
      const trouble = lock.mode === "OPTIMISTIC" ? optimistic(lock) : pessimistic(context, lock);
      if (!trouble) return [];
      const fixes = [...trouble.fixes, ...offer("Remove the lock", removeLock(context.code, lock))];
      return { severity: "error" as const, at: lock.modeNode.at, ...trouble, fixes };
    }),
};

type Trouble = Pick<RuleFinding, "message" | "fixes" | "related"> | undefined;

function optimistic({ source: { mapped } }: Lock): Trouble {
  if (!mapped || !surelyHasNoVersion(mapped)) return undefined;
  const { name } = mapped.entity;
  return {
    message: `\`${name}\` has no version property for an optimistic lock to compare, so this throws.`,
    fixes: offer(`Add a version property to ${name}`, addVersion(mapped)),
  };
}

function pessimistic(context: UsageContext, { source, mode }: Lock): Trouble {
  const { receiver, call, methodAt, mapped } = source;
  const units = mapped?.units ?? context.units;
  if (/PARTIAL|OR_FAIL/.test(mode) && areFiles(units) && !units.some(({ info }) => isAtLeast(info, 7)))
    return { message: `MikroORM 6 has no \`${mode}\` lock on SQLite, so this throws.`, fixes: [] };
  const outside = entriesOn(context, receiver, call, methodAt).filter(({ state }) => state === "outside");
  if (outside.length === 0) return undefined;
  const manager = managerOf(context, source);
  return {
    message: `A \`${mode}\` lock needs a transaction, and this runs outside one: ${outside[0]!.because}. It throws \`ValidationError\`.`,
    related: outside.filter(({ at }) => at !== methodAt).map(({ at }) => ({ at, message: "It is reached from here." })),
    fixes: manager
      ? [
          ...offer("Use the transaction's manager", joinTransaction(context, manager)),
          ...offer("Run the rest of the function in a transaction", wrapInTransaction(context, manager)),
        ]
      : [],
  };
}

function joinTransaction(context: UsageContext, manager: CodeNode): Changes {
  const holder = around(manager, "function");
  const ambient = holder && ambientOf(context, holder);
  const own = ambient?.runsAtOnce ? holder!.parameters[0]?.variables[0] : undefined;
  const isFork = originOf(context, manager).kind === "fork";
  return isFork && own?.path.length === 0 ? [replacing(wholeOf(manager), own.name)] : undefined;
}

/** A lock lasts as long as its transaction, so that takes in all that follows. */
function wrapInTransaction(context: UsageContext, manager: CodeNode): Changes {
  const { code } = context;
  const holder = around(manager, "function");
  const first = statementIn(holder?.body, manager);
  if (holder?.body?.kind !== "block" || !holder.async || !first || ambientOf(context, holder)) return undefined;
  const stretch = holder.body.statements.slice(holder.body.statements.indexOf(first));
  const isAmbient = followsContext(originOf(context, manager));
  // The callback's manager hides the fork by taking its name, which a repository made earlier would not notice.
  const variable = manager.kind === "name" ? manager.variable : undefined;
  const isLent = variable?.reads.some(
    (read) => read.at.end < first.at.start && /^(getRepository|repo|qb|createQueryBuilder)$/.test(nameAfter(read)),
  );
  if (!isAmbient && (!variable || isLent)) return undefined;
  const isDeclaredWithin = nodesIn(manager).some(
    (each) => each.kind === "name" && each.variable && isInside(each.variable.declaration, first),
  );
  if (isDeclaredWithin) return undefined;
  const opening = `return ${sourceOf(code, manager)}.transactional(async (${isAmbient ? "" : variable!.name}) => {`;
  return [wrapping(code, stretch, { opening, closing: `})${layoutAt(code, first).end}`, within: [] })];
}

function nameAfter({ parent }: CodeNode): string {
  return parent?.kind === "member" ? parent.name : "";
}

function removeLock(code: Code, { entry, source: { call, receiver, method } }: Lock): Changes {
  if (entry) return [removingEntry(code, entry)];
  const whole = call.parent?.kind === "await" ? call.parent : call;
  const isAlone = whole.parent?.kind === "statement" && (method === "lock" || receiver.kind === "name");
  if (isAlone) return statementOf(call) === whole.parent ? [removing(code, whole.parent.at)] : undefined;
  return method === "lock" ? undefined : [replacing({ ...call.at, start: wholeOf(receiver).end }, "")];
}
