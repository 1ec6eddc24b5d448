import { ambientsIn } from "../../../orm/mikro-orm/usage/writing/ambient";
import { sharesOneConnection } from "../../../orm/mikro-orm/usage/writing/databases";
import { fillSlot } from "../../../orm/mikro-orm/usage/writing/options";
import { entriesInto } from "../../../orm/mikro-orm/usage/writing/wrappers";
import { slotOf, type Ambient } from "../../../orm/transactions/ambient";
import { routineOf } from "../../../orm/transactions/callers";
import type { UsageContext } from "../../../orm/usage";
import { isAtLeast } from "../../../orm/versions";
import { offer, type RuleFinding, type UsageRule } from "../../rule";
import { example } from "./examples";

const kennel = (propagation: string): string =>
  example(`export class Kennel {
  constructor(private em: EntityManager) {}

  @Transactional()
  async adopt(name: string) {
    await this.em.insert(Dog, { name });
    return this.count();
  }

  @Transactional({ propagation: TransactionPropagation.${propagation} })
  async count() {
    return this.em.count(Dog);
  }
}`);

export const transactionalPropagationConflict: UsageRule = {
  id: "transactional-propagation-conflict",
  summary: "`@Transactional` or `em.transactional` is reached in a way that its propagation does not allow.",
  orm: "mikro-orm",
  page: {
    explanation: `\`MANDATORY\` throws when no transaction is open, and \`NEVER\` when one is. A fork has no transaction, even inside another manager's. On SQLite, \`REQUIRES_NEW\` inside a transaction hangs: it waits for the one connection, which its caller holds.

Calls are traced back across files, through plain methods that always make them. A caller is surely outside a transaction if it is \`NEVER\` or \`NOT_SUPPORTED\`, is at the top of a module, or is a Nest route or scheduled job that nothing wraps.

Fix: change the propagation.`,
    wrong: kennel("NEVER"),
    right: kennel("SUPPORTS"),
  },
  check: (context) =>
    context.units.every(({ info }) => isAtLeast(info, 6, 5))
      ? ambientsIn(context).flatMap((ambient) => conflictsOf(context, ambient))
      : [],
};

function conflictOf({ units }: UsageContext, propagation: string): { state: string; instead: string[] } | undefined {
  if (propagation === "MANDATORY") return { state: "outside", instead: ["REQUIRED"] };
  if (propagation === "NEVER")
    return { state: "inside", instead: sharesOneConnection(units) ? ["SUPPORTS"] : ["NOT_SUPPORTED", "SUPPORTS"] };
  return propagation === "REQUIRES_NEW" && sharesOneConnection(units)
    ? { state: "inside", instead: ["NESTED"] }
    : undefined;
}

function conflictsOf(context: UsageContext, ambient: Ambient): RuleFinding[] {
  const { value = "", entry } = ambient.propagation;
  const conflict = conflictOf(context, value);
  if (!conflict) return [];
  const label = routineOf(ambient.wrapped)?.label;
  const who = label ? `\`${label}\`` : "a callback";
  const outcome =
    value === "REQUIRES_NEW"
      ? "It hangs, as SQLite has one connection and that transaction holds it."
      : "It throws `TransactionStateError`.";
  const slot = slotOf(ambient, "propagation");
  return entriesInto(context, ambient)
    .filter(({ state }) => state === conflict.state)
    .map(({ at, state, because }) => ({
      severity: "error",
      message: `This reaches ${who}, which is ${value}, ${state} a transaction: ${because}. ${outcome}`,
      at,
      subject: who,
      related: [{ at: entry?.at ?? ambient.nameAt, message: "The propagation is set here." }],
      fixes: conflict.instead.flatMap((other) =>
        offer(`Make ${label ?? "it"} ${other}`, fillSlot(context, slot, "TransactionPropagation", other)),
      ),
    }));
}
