import { removingEntry } from "../../../flow/layout";
import { isInside } from "../../../flow/tree";
import type { Span } from "../../../model/span";
import { ormCallsIn } from "../../../orm/mikro-orm/usage/calls";
import { ambientsIn } from "../../../orm/mikro-orm/usage/writing/ambient";
import { areServers, defaultLevelOf } from "../../../orm/mikro-orm/usage/writing/databases";
import { fillSlot, levelIn } from "../../../orm/mikro-orm/usage/writing/options";
import { entriesInto } from "../../../orm/mikro-orm/usage/writing/wrappers";
import { slotOf, type Ambient } from "../../../orm/transactions/ambient";
import { routineOf } from "../../../orm/transactions/callers";
import { databaseLabel, weakerThan } from "../../../orm/transactions/databases";
import { neverStarts } from "../../../orm/transactions/propagations";
import type { UsageContext } from "../../../orm/usage";
import { offer, type RuleFinding, type UsageRule } from "../../rule";
import { example } from "./examples";

const serializable = "{ isolationLevel: IsolationLevel.SERIALIZABLE }";

const kennel = (outer: string): string =>
  example(`export class Kennel {
  constructor(private em: EntityManager) {}

  @Transactional(${outer})
  async adoptAll(names: string[]) {
    for (const name of names) await this.adopt(name);
  }

  @Transactional(${serializable})
  async adopt(name: string) {
    if ((await this.em.count(Dog)) < 10) this.em.create(Dog, { name });
  }
}`);

export const isolationLevelIneffective: UsageRule = {
  id: "isolation-level-ineffective",
  summary: "An isolation level is ignored, or the database does not have it.",
  orm: "mikro-orm",
  page: {
    explanation: `Only the outermost transaction sets the level. \`REQUIRED\` joins it and \`NESTED\` makes a savepoint in it, so the level that they ask for is silently ignored. That is reported where the outer level is weaker. A propagation that never starts a transaction never uses its level.

PostgreSQL, MySQL and MariaDB refuse \`SNAPSHOT\`. SQLite takes any level, and is always serializable.

Fix: set the level on the outermost transaction, remove it, or choose one that the database has.`,
    wrong: kennel(""),
    right: kennel(serializable),
    given: { dialect: "postgres" },
  },
  check(context) {
    if (!context.code.text.includes("isolationLevel")) return [];
    const begun = ormCallsIn(context)
      .filter(({ method }) => method === "begin")
      .map(({ call, methodAt }) => ({
        call,
        nameAt: methodAt,
        optionsIndex: 0,
        level: levelIn(context, call.args[0]),
      }));
    return [
      ...begun.flatMap((each) => unsupported(context, each)),
      ...ambientsIn(context).flatMap((ambient) => ofAmbient(context, ambient)),
    ];
  },
};

type Asker = Pick<Ambient, "call" | "nameAt" | "optionsIndex" | "level">;

function placeOf({ level: { entry }, call, nameAt }: Asker): Span {
  return entry && isInside(entry, call) ? entry.value.at : nameAt;
}

function unsupported(context: UsageContext, asker: Asker): RuleFinding[] {
  if (asker.level.value !== "SNAPSHOT" || !areServers(context.units)) return [];
  const fix = fillSlot(context, slotOf(asker, "isolationLevel"), "IsolationLevel", "REPEATABLE READ");
  const message = `${databaseLabel(context.units)} has no \`SNAPSHOT\`, so starting the transaction throws.`;
  return [{ severity: "error", message, at: placeOf(asker), fixes: offer("Use REPEATABLE_READ", fix) }];
}

function ofAmbient(context: UsageContext, ambient: Ambient): RuleFinding[] {
  const { level, propagation, call, wrapped } = ambient;
  const { value, entry } = level;
  if (!value || !entry || !propagation.value) return [];
  const at = placeOf(ambient);
  if (neverStarts(propagation.value)) {
    const message = `${propagation.value} never starts a transaction, so \`${value}\` is ignored.`;
    const removal = isInside(entry, call) ? [removingEntry(context.code, entry)] : undefined;
    return [{ severity: "warning", message, at, fixes: offer("Remove the isolation level", removal) }];
  }
  if (value === "SNAPSHOT") return unsupported(context, ambient);
  if (propagation.value === "REQUIRES_NEW" || !areServers(context.units)) return [];
  const label = routineOf(wrapped)?.label;
  const how = propagation.value === "NESTED" ? "is a savepoint in" : "joins";
  return entriesInto(context, ambient).flatMap(({ state, wrapper, at: called }) => {
    const outer = wrapper?.level === "" ? context.units.map(defaultLevelOf) : [wrapper?.level];
    const actual = state === "inside" && weakerThan(value, outer);
    if (!actual) return [];
    return {
      severity: "warning" as const,
      message: `${label ? `\`${label}\`` : "The callback"} asks for \`${value}\`, but from here it ${how} a transaction that runs at ${actual}.`,
      at: called,
      subject: label,
      related: [{ at, message: "The level is set here." }],
      fixes: offer(
        "Set the level on the outer transaction",
        fillSlot(context, wrapper?.levelSlot, "IsolationLevel", value),
      ),
    };
  });
}
