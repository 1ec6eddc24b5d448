/** What several of MikroORM's mapping rules ask. */
import type { Retyping } from "../../../model/change";
import type { Entity, Property } from "../../../model/entity";
import type { MemberFact } from "../../../model/facts";
import { present, primitiveOf } from "../../../model/values";
import { isCertain } from "../../../orm/entities";
import { setting } from "../../../orm/mikro-orm/schema/context";
import { contextOf } from "../../../orm/mikro-orm/unit";
import type { Changes } from "../../../orm/spelling";
import type { UnitModel } from "../../../orm/unit-model";

export const throwsAtStart = "MikroORM throws when it starts.";

/** Those that are mapped exactly as they were read, with every option in sight. */
export function certainProperties(entity: Entity): Property[] {
  return entity.properties.filter((property) => isCertain(property, entity) && !property.options.rest);
}

export function has({ options }: Pick<Property, "options">, ...keys: string[]): boolean {
  return keys.some((key) => present(options.entries.get(key)));
}

/** MikroORM checks little of a view or a virtual entity. */
export function isTable(entity: Entity): boolean {
  return entity.kind !== "view" && !has(entity, "view", "virtual") && !entity.decorator.condition;
}

/** Whether the configuration leaves one of the checks under `discovery` on. */
export function isChecked(unit: UnitModel, check: string): boolean {
  return (primitiveOf(setting(contextOf(unit), "discovery", check)) ?? true) === true;
}

/** By the annotation's place, since the name of a schema's property is in the schema and not in its class. */
export function retype({ kind, annotation }: MemberFact, retyping: Retyping): Changes {
  return kind === "field" && annotation ? [{ kind: "retype", on: annotation.at, ...retyping }] : undefined;
}
