import { refKey } from "../../model/facts";
import type { Rule, RuleContext } from "../rule";
import { differencesOf } from "./live-names";
import { hint, outcome, warning } from "./outcome";

export const dbEmpty: Rule = {
  id: "db-empty",
  summary: "The database has no tables yet.",
  check(entity, context) {
    if (!isEmpty(context) || context.shared(firstWithMissingTable) !== refKey(entity.ref)) return [];
    const { implied } = differencesOf("table-missing", entity, context)[0]!;
    const effect = warning("Every query fails until they are created.");
    const { severity, text } = outcome(implied, effect, hint("creates them"), context);
    const message = `${context.database!.label} is empty: it has none of the entities' tables. ${text}`;
    return [{ severity, message, at: implied.origin?.at ?? entity.nameAt, fixes: [] }];
  },
};

export function isEmpty({ database, unit }: RuleContext): boolean {
  return database?.schema.tables.every(({ name }) => unit.sync.isBookkeeping(name)) ?? false;
}

function firstWithMissingTable(context: RuleContext): string | undefined {
  const { unit } = context;
  const first = unit.entityRefs().find((ref) => {
    const entity = unit.entity(ref);
    return entity && differencesOf("table-missing", entity, context).length > 0;
  });
  return first && refKey(first);
}
