import type { Fix } from "../../../model/finding";
import { slotOf, type Ambient } from "../../../orm/transactions/ambient";
import { ambientsIn, fillSlot } from "../../../orm/typeorm/usage/transactions/ambient";
import { entriesOf, routineOf } from "../../../orm/transactions/callers";
import { sharesOneConnection } from "../../../orm/typeorm/usage/transactions/databases";
import type { UsageContext } from "../../../orm/usage";
import { offer, type RuleFinding, type UsageRule } from "../../rule";
import { example } from "./examples";

const kennel = (propagation: string): string =>
  example(
    `export class Kennel {
  constructor(private dogs: Repository<Dog>) {}

  @Transactional()
  async adopt(name: string) {
    await this.dogs.insert({ name });
    return this.count();
  }

  @Transactional({ propagation: Propagation.${propagation} })
  count() {
    return this.dogs.count();
  }
}`,
    { typeorm: ["Repository"], transactional: ["Propagation", "Transactional"] },
  );

export const transactionalPropagationConflict: UsageRule = {
  id: "transactional-propagation-conflict",
  summary: "A `@Transactional` method is reached in a way that its propagation does not allow.",
  orm: "typeorm",
  page: {
    explanation: `\`MANDATORY\` throws when no transaction is open, and \`NEVER\` when one is. \`NESTED\` makes no savepoint in typeorm-transactional: it starts a separate transaction, whose work stays when the caller's is rolled back.

Calls are traced back across files, through plain methods that always make them. A caller is surely outside a transaction if it is \`NEVER\` or \`NOT_SUPPORTED\`, is at the top of a module, or is a Nest route or scheduled job that nothing wraps.

Fix: change the propagation.`,
    wrong: kennel("NEVER"),
    right: kennel("SUPPORTS"),
  },
  check: (context) => ambientsIn(context).flatMap((ambient) => conflictsOf(context, ambient)),
};

const conflicts = new Map([
  ["MANDATORY", { state: "outside", instead: ["REQUIRED"] }],
  ["NEVER", { state: "inside", instead: ["NOT_SUPPORTED", "SUPPORTS"] }],
  ["NESTED", { state: "inside", instead: ["REQUIRED"] }],
]);

function conflictsOf(context: UsageContext, ambient: Ambient): RuleFinding[] {
  const { value = "", entry } = ambient.propagation;
  const conflict = conflicts.get(value);
  // On one shared connection, the second transaction does become a savepoint.
  if (!conflict || (value === "NESTED" && sharesOneConnection(context.units))) return [];
  const routine = routineOf(ambient.wrapped);
  const who = routine ? `\`${routine.label}\`` : "The callback";
  const fixes = conflict.instead.flatMap((other): Fix[] =>
    offer(`Make ${routine?.label ?? "it"} ${other}`, fillSlot(slotOf(ambient, "propagation"), "Propagation", other)),
  );
  return entriesOf(context, ambient)
    .filter(({ state }) => state === conflict.state)
    .map(({ at, state, because }) => ({
      severity: value === "NESTED" ? "warning" : "error",
      message:
        value === "NESTED"
          ? `${who} is NESTED, which is no savepoint in typeorm-transactional. It commits on its own, and stays when this transaction rolls back.`
          : `This reaches ${routine ? who : "a callback"}, which is ${value}, ${state} a transaction: ${because}. It throws \`TransactionalError\`.`,
      at,
      subject: who,
      related: [{ at: entry?.at ?? ambient.nameAt, message: "The propagation is set here." }],
      fixes,
    }));
}
