/** The fixes that need no choice: none deletes a property or guesses a name, and a likely rename is taken for one. */
import type { Entity } from "../../../model/entity";
import type { Fix } from "../../../model/finding";
import { contains } from "../../../model/span";
import type { RuleContext } from "../../rule";
import { dbColumnChangeRecreates } from "../db-column-change-recreates";
import { dbColumnUnmapped } from "../db-column-unmapped";
import { dbConstraintNameDiffers } from "../db-constraint-name-differs";
import { dbDefinitionDiffers } from "../db-definition-differs";
import { differencesOf, isSure } from "../live-names";
import { adoptions, removals, renamings } from "./proposals";
import { rightForAll } from "./shared-code";

export interface Update {
  /** Stays the same while the difference does, wherever its code moves. */
  key: string;
  fix: Fix;
}

/** Going by findings leaves alone what only follows from another difference. Columns come before their constraints. */
const adoptingRules = [dbColumnChangeRecreates, dbColumnUnmapped, dbDefinitionDiffers, dbConstraintNameDiffers];

/** Only what is about columns, and not about keys or indexes. */
export function pendingColumns(entity: Entity, context: RuleContext): Update[] {
  const changes = differencesOf("column-differs", context.unit.rootOf(entity), context)
    .filter(({ column }) => column.origin?.role === "column" && isSure(column.origin, context.unit))
    .flatMap((differing) => {
      const key = `${differing.actual.name} ${differing.aspects.join()}`;
      return rightForAll(differing, context, adoptions).map((fix) => ({ key, fix }));
    });
  return [...pendingUpdates(entity, context, [dbColumnUnmapped]), ...changes];
}

export function pendingUpdates(entity: Entity, context: RuleContext, rules = adoptingRules): Update[] {
  const root = context.unit.rootOf(entity);
  // Names come first, since default names are made of others.
  const renames = differencesOf("column-missing", root, context)
    .filter(
      ({ column }) => isSure(column.origin, context.unit) && (entity === root || column.origin?.entity === entity),
    )
    .flatMap((missing) =>
      rightForAll(missing, context, renamings).map((fix) => ({ key: `${missing.live.name}.${missing.name}`, fix })),
    );
  const adopted = rules
    .flatMap((rule) => rule.check(root, context))
    .filter(({ at }) => entity === root || contains(entity.at, at))
    .flatMap(({ message, fixes }) => fixes.map((fix) => ({ key: message, fix })));
  return [...renames, ...adopted];
}

/** The fixes that delete a property whose column is gone, each under the property's name. They are the user's choice. */
export function pendingRemovals(entity: Entity, context: RuleContext): Update[] {
  return differencesOf("column-missing", context.unit.rootOf(entity), context).flatMap((missing) => {
    const { origin } = missing.column;
    if (missing.renamedFrom || !origin?.property || !isSure(origin, context.unit)) return [];
    const key = `${origin.entity.name}.${origin.property.path}`;
    return rightForAll(missing, context, removals).map((fix) => ({ key, fix }));
  });
}
