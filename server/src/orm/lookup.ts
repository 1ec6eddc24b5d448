/** What a key of find options, or a member of a result, names in an entity. */
import type { ColumnProperty, Entity, Property, RelationProperty } from "../model/entity";
import { isCertain, mayHide, targetEntity, withChildren } from "./entities";
import type { Mapped, UsageContext } from "./usage";

/** An entity, or with a `prefix` such as `home.` one of its embeddeds. */
export interface Scope {
  mapped: Mapped;
  prefix: string;
}

export type Found =
  | { kind: "column"; property: ColumnProperty }
  | { kind: "relation"; property: RelationProperty }
  | { kind: "embedded"; path: string }
  | { kind: "missing" }
  | { kind: "unknown" };

/** A name in a query, with the relation or embedded that it is under. */
interface NestedName {
  name: string;
  outer?: NestedName;
}

export function pathOf({ outer, name }: NestedName): string {
  return outer ? `${pathOf(outer)}.${name}` : name;
}

export function scopeOf(mapped: Mapped): Scope {
  return { mapped, prefix: "" };
}

/** What the mapping declares. An ORM may add more. */
export function lookUpDeclared({ mapped, prefix }: Scope, name: string): Found {
  const { entity } = mapped;
  const path = prefix + name;
  const [property, ...others] = entity.properties.filter((each) => each.path === path);
  if (property) {
    if (others.length > 0 || !isCertain(property, entity)) return { kind: "unknown" };
    return property.kind === "column" ? { kind: "column", property } : { kind: "relation", property };
  }
  if (entity.properties.some((each) => each.path.startsWith(`${path}.`))) return { kind: "embedded", path };
  return { kind: tableMatesOf(mapped).some((each) => mayHave(each, path)) ? "unknown" : "missing" };
}

/** The entity, and the others in its table. */
export function tableMatesOf({ entity, units }: Mapped): Entity[] {
  return [...new Set([entity, ...units.flatMap((unit) => withChildren(unit.rootOf(entity), unit))])];
}

function mayHave(entity: Entity, path: string): boolean {
  const isListed = entity.properties.some((each) => `${each.path}.`.startsWith(`${path}.`));
  const isInEmbedded = entity.gaps.some((gap) => gap.path?.startsWith(`${path}.`));
  // An embedded with nothing in it leaves no property to show for it.
  return isListed || isInEmbedded || mayHide(entity, path) || mayHide(entity, `${path}.`);
}

/** Where the keys below a relation or an embedded are looked up. */
export function scopeWithin(context: UsageContext, { mapped }: Scope, found: Found): Scope | undefined {
  if (found.kind === "embedded") return { mapped, prefix: `${found.path}.` };
  const target = found.kind === "relation" ? targetEntity(found.property, mapped.unit) : undefined;
  const related = target && context.mapped(target.ref);
  return related && scopeOf(related);
}

export function propertiesIn({ mapped, prefix }: Scope): Property[] {
  return mapped.entity.properties.filter(({ path }) => path.startsWith(prefix));
}

/** The entity's key, if that is one plain column. */
export function soleKeyOf(entity: Entity): ColumnProperty | undefined {
  const keys = entity.properties.filter((each): each is ColumnProperty => each.kind === "column" && !!each.primary);
  return keys.length === 1 && keys[0]!.primary === true && keys[0]!.embeddedIn.length === 0 ? keys[0] : undefined;
}
