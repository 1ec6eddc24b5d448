/** What primary and foreign keys need wherever they are declared. */
import type { EntityDraft } from "../../../model/draft";
import type { Deferrable, ForeignKey, ReferentialAction } from "../../../model/schema";
import { ifKnown } from "../../../model/unknown";
import type { Rules } from "../schema/foreign-keys";
import type { Target } from "./target";

/** From SQLite, MikroORM reads a key's columns in the order of the table. */
export function keyOrderOf(
  { table, identity }: Pick<EntityDraft, "table" | "identity">,
  { dialect }: Target,
): string[] {
  return dialect.id === "sqlite"
    ? table.columns.map(({ name }) => name).filter((name) => identity.includes(name))
    : identity;
}

/** A rule is left out where the `usual` one, or else the database's, does the same. Without `usual`, both are written. */
export function ruleOptions(
  { dialect }: Pick<Target, "dialect">,
  key: ForeignKey,
  usual?: Rules,
): { deleteRule?: string; updateRule?: string } {
  const { actionOf } = dialect.equivalence;
  const rule = (event: keyof Rules): string | undefined => {
    const implied = usual && ifKnown(usual[event] ?? "no action");
    const isUsual = implied && actionOf(implied.toUpperCase() as ReferentialAction) === actionOf(key[event]);
    return isUsual ? undefined : key[event].toLowerCase();
  };
  return { deleteRule: rule("onDelete"), updateRule: rule("onUpdate") };
}

export function deferModeOf(deferrable: Deferrable | undefined): string | undefined {
  return deferrable?.replace("INITIALLY ", "").toLowerCase();
}
