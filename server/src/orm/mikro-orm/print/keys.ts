/** What primary and foreign keys need wherever they are declared. */
import type { EntityDraft } from "../../../model/draft";
import type { ReferentialAction } from "../../../model/schema";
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

/** Undefined where MikroORM's own rule, or else the database's, does the same. */
export function ruleOption(action: ReferentialAction, implied: string | undefined, target: Target): string | undefined {
  const { actionOf } = target.dialect.equivalence;
  const usual = (implied?.toUpperCase() ?? "NO ACTION") as ReferentialAction;
  return actionOf(action) === actionOf(usual) ? undefined : action.toLowerCase();
}
