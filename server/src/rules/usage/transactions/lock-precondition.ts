import { around, isInside, statementOf, textAt, wholeOf } from "../../../flow/tree";
import type { Code } from "../../../model/code";
import type { Fix } from "../../../model/finding";
import type { Changes } from "../../../orm/spelling";
import { databaseLabel } from "../../../orm/transactions/databases";
import { holdsInAll, mayBeForOtherDatabase } from "../../../orm/typeorm/usage/transactions/databases";
import {
  addVersionColumn,
  isPessimistic,
  lacksTransaction,
  locksIn,
  surelyHasNoVersion,
  type Lock,
} from "../../../orm/typeorm/usage/transactions/locks";
import { transactionAround } from "../../../orm/typeorm/usage/transactions/scopes";
import { areApart, sourceOf } from "../../../orm/typeorm/usage/transactions/sources";
import { statementsIn } from "../../../orm/typeorm/usage/transactions/statements";
import type { UsageContext } from "../../../orm/usage";
import { offer, type RuleFinding, type UsageRule } from "../../rule";
import { example } from "./examples";
import { freeName, layoutAt, removing, removingEntry, replacing, statementIn, wrapping } from "../../../flow/layout";
import { joinTransaction, rerouted } from "./reroute";

export const lockPrecondition: UsageRule = {
  id: "lock-precondition",
  summary: "A read asks for a lock that it cannot have.",
  orm: "typeorm",
  page: {
    explanation: `TypeORM throws when a read asks for:

- a pessimistic lock outside a transaction;
- a lock mode that the database lacks: SQLite has none, and MySQL has no \`for_no_key_update\` or \`for_key_share\`;
- an optimistic lock on an entity with no version or update date column, or on anything but one entity.

A repository or manager that is passed in may be in its caller's transaction, and is exempt from the first. So is a project that uses typeorm-transactional.

Fix: run the rest of the function in a transaction, add a version column, or remove the lock.`,
    wrong: example(`export async function rename(db: DataSource, id: number, name: string) {
  const dog = await db.manager.findOneOrFail(Dog, { where: { id }, lock: { mode: "pessimistic_write" } });
  await db.manager.update(Dog, dog.id, { name });
}`),
    right: example(`export async function rename(db: DataSource, id: number, name: string) {
  return db.transaction(async (manager) => {
    const dog = await manager.findOneOrFail(Dog, { where: { id }, lock: { mode: "pessimistic_write" } });
    await manager.update(Dog, dog.id, { name });
  });
}`),
    given: { dialect: "postgres" },
  },
  check: (context) =>
    locksIn(context).flatMap((lock) => {
      const trouble =
        lock.mode === "optimistic" ? optimistic(lock) : isPessimistic(lock.mode) && pessimistic(context, lock);
      if (!trouble) return [];
      const fixes = [...trouble.fixes, ...offer("Remove the lock", removeLock(context.code, lock))];
      return { severity: "error" as const, at: lock.modeNode.at, message: trouble.message, fixes };
    }),
};

type Trouble = Pick<RuleFinding, "message" | "fixes"> | undefined;

function optimistic({ statement: { method, mapped }, isCertain }: Lock): Trouble {
  if (isCertain && /^(find|findAndCount|getMany|getManyAndCount|getRawOne|getRawMany|getCount|getExists)$/.test(method))
    return {
      message: `An optimistic lock is for one entity, so \`${method}\` throws \`OptimisticLockCanNotBeUsedError\`.`,
      fixes: [],
    };
  if (!mapped || !/^(findOne|getOne)/.test(method) || !surelyHasNoVersion(mapped.entity)) return undefined;
  const { name } = mapped.entity;
  return {
    message: `\`${name}\` has no version or update date column for an optimistic lock to compare. The read throws \`NoVersionOrUpdateDateColumnError\`.`,
    fixes: offer(`Add a version column to ${name}`, addVersionColumn(mapped.entity)),
  };
}

function pessimistic(context: UsageContext, lock: Lock): Trouble {
  const { statement, mode, isCertain } = lock;
  const units = statement.mapped?.units ?? context.units;
  if (!isCertain || /^(getCount|getExists)$/.test(statement.method)) return undefined;
  if (
    holdsInAll(units, ({ lockModes }) => lockModes?.includes(mode) === false) &&
    !mayBeForOtherDatabase(context, statement.call)
  )
    return { message: `${databaseLabel(units)} has no \`${mode}\` lock, so the read throws.`, fixes: [] };
  if (!lacksTransaction(context, lock)) return undefined;
  const beside = transactionAround(context, statement.call);
  const where = beside ? "this read does not go through the transaction's manager" : "this read is in none";
  return {
    message: `A \`${mode}\` lock needs a transaction, and ${where}. It throws \`PessimisticLockTransactionRequiredError\`.`,
    fixes: beside ? joinTransaction(context, statement.head, beside) : wrapInTransaction(context, lock),
  };
}

/** A lock lasts as long as its transaction, so that takes in all that follows. */
function wrapInTransaction(context: UsageContext, { statement: { head } }: Lock): Fix[] {
  const { code } = context;
  const holder = around(head.call, "function");
  const first = statementIn(holder?.body, head.call);
  if (!holder || holder.body?.kind !== "block" || first !== statementOf(head.call) || !holder.async) return [];
  const stretch = holder.body.statements.slice(holder.body.statements.indexOf(first));
  const name = freeName(holder, "manager", "transactionManager");
  const source = sourceOf(context, head);
  if (source.kind !== "pool") return [];
  const heads = statementsIn(context)
    .filter(({ call }) => stretch.some((each) => isInside(call, each)))
    .map((each) => each.head)
    .filter((each) => sourceOf(context, each).kind === "pool" && !areApart(sourceOf(context, each), source));
  const within = [...new Set(heads)].map((each) => rerouted(context, each, name, stretch));
  const written = textAt(code, wholeOf(head.receiver));
  const suffix = head.on === "repository" ? ".manager" : head.on === "record-class" ? ".getRepository().manager" : "";
  const opening = `return ${written}${suffix}.transaction(async (${name}) => {`;
  const closing = `})${layoutAt(code, first).end}`;
  const isWritable = within.every((each) => each !== undefined);
  const changes = isWritable ? [wrapping(code, stretch, { opening, closing, within: within.flat() })] : undefined;
  return offer("Run the rest of the function in a transaction", changes);
}

function removeLock(code: Code, { asker }: Lock): Changes {
  if (asker.kind === "entry") return [removingEntry(code, asker)];
  if (asker.callee.kind !== "member") return undefined;
  const isAlone = asker.parent?.kind === "statement" && asker.callee.of.kind === "name";
  if (isAlone) return statementOf(asker) === asker.parent ? [removing(code, asker.parent.at)] : undefined;
  return [replacing({ ...asker.at, start: wholeOf(asker.callee.of).end }, "")];
}
