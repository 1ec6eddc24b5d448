/** What the rules share that hold a property's type against the values that it is given. */
import type { ColumnProperty, Entity } from "../../../model/entity";
import type { TypeFact } from "../../../model/facts";
import type { Fix } from "../../../model/finding";
import { retype } from "../../../orm/typeorm/adopt/property-types";
import { mayBeSet } from "../../../orm/options";
import type { UnitModel } from "../../../orm/unit-model";
import { offer } from "../../rule";

/** What kind of value a type stands for. Undefined for one that cannot be judged. */
export function kindOf(type: TypeFact): string | undefined {
  if (type.kind === "keyword") return /^(string|number|boolean|bigint)$/.test(type.name) ? type.name : undefined;
  if (type.kind === "enum") return type.holds === "mixed" ? undefined : type.holds;
  if (type.kind === "external") return type.module === "global" && type.name === "Date" ? "Date" : undefined;
  return type.kind === "array" || type.kind === "object" ? type.kind : undefined;
}

/** Whether the property gets the driver's value as it is. */
export function isLoadedAsIs(column: ColumnProperty): boolean {
  return column.member.kind === "field" && !mayBeSet(column, "transformer");
}

/** Whether the project's own code may change values on their way to the entity. */
export function mayConvertOnLoad(entity: Entity, { environment }: UnitModel): boolean {
  const listens = entity.members.some(({ decorators }) => decorators.some(({ name }) => name === "AfterLoad"));
  return listens || environment.mentions("setTypeParser") || environment.mentions("typeCast");
}

/** An initializer would no longer fit, and a reflected column would change its type along with the property. */
export function retypeTo(column: ColumnProperty, type: string): Fix[] {
  if (column.member.initializer || column.typeIsReflected !== false) return [];
  return offer(`Type \`${column.name}\` as \`${type}\``, retype(column.member, { to: [type] }));
}
