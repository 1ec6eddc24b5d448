/** Which properties a table holds: with one table for a whole tree, or with one for each type. */
import { relationsOf, type Constraint, type Entity, type Gap, type Property } from "../../../model/entity";
import type { ObjectValue, Value } from "../../../model/facts";
import type { ImpliedTable } from "../../../model/schema";
import { spanKey } from "../../../model/span";
import { allKnown, ifKnown, mapKnown, type Maybe } from "../../../model/unknown";
import { flagOption, option, present, primitiveOf, textOf, whyUnknown } from "../../../model/values";
import { anyOption, hasTablePerType, sharesTable } from "../read/options";
import { isPrimary } from "./columns";
import type { SchemaContext } from "./context";

export interface Family {
  /** `optional` is for what only some of the table's entities have. */
  properties: { entity: Entity; property: Property; optional: boolean }[];
  constraints: { entity: Entity; constraint: Constraint }[];
  gaps: Gap[];
}

export interface Discriminator {
  /** The property that holds it, which MikroORM adds if the root has none. */
  property: Maybe<string>;
  /** For an added one, a name that beats the naming strategy's. */
  column?: Maybe<string>;
  values: Maybe<string[]>;
  /** For an added one in an embeddable that may be missing. */
  nullable?: Maybe<boolean>;
}

export function rootOf(entityAt: SchemaContext["entity"], entity: Entity): Entity {
  if (entity.kind !== "child") return entity;
  return entity.ancestors.map(entityAt).findLast((base) => base && sharesTable(base.options)) ?? entity;
}

/** The entity whose table this one's adds to, where each type has its own. */
export function parentTypeOf(context: SchemaContext, entity: Entity): Entity | undefined {
  const bases = context.isV7 ? entity.ancestors.flatMap((ref) => context.entity(ref) ?? []) : [];
  return bases.some(({ options }) => hasTablePerType(options)) ? bases[0] : undefined;
}

/** The first of the types that each have a table, or else the entity itself. */
export function topOf(context: SchemaContext, entity: Entity): Entity {
  const parent = parentTypeOf(context, entity);
  return parent ? topOf(context, parent) : entity;
}

/** A child may declare a relation of its root again with a narrower target, which leaves the table as it is. */
function narrows(context: SchemaContext, root: Entity, property: Property): boolean {
  if (property.kind !== "relation") return false;
  const first = relationsOf(root).find(({ path }) => path === property.path);
  if (!first || first === property) return false;
  const [wide, narrow] = [first, property].map(({ target }) => ifKnown(context.resolve(target)));
  return !!wide && !!narrow && wide.name !== narrow.name && context.rootOf(wide).name === context.rootOf(narrow).name;
}

export function familyOf(context: SchemaContext, root: Entity): Family {
  const parent = parentTypeOf(context, root);
  const placeOf = ({ decorator, embeddedIn, kind }: Property | Constraint): string =>
    `${spanKey(decorator.at)} ${kind} ${embeddedIn.map(({ name }) => name).join(".")}`;
  const inherited = new Set(parent?.properties.filter((each) => isPrimary(each) !== true).map(({ path }) => path));
  const seen = new Set(parent?.constraints.map(placeOf));
  const family: Family = { properties: [], constraints: [], gaps: [] };
  for (const entity of [root, ...(sharesTable(root.options) ? context.childrenOf(root) : [])]) {
    for (const property of entity.properties) {
      const place = `${placeOf(property)} ${property.name}`;
      if (!inherited.has(property.path) && !seen.has(place) && !narrows(context, root, property))
        family.properties.push({ entity, property, optional: entity !== root });
      seen.add(place);
    }
    const fresh = entity.constraints.filter((constraint) => !seen.has(placeOf(constraint)));
    family.constraints.push(...fresh.map((constraint) => ({ entity, constraint })));
    for (const constraint of fresh) seen.add(placeOf(constraint));
    family.gaps.push(...entity.gaps);
  }
  return family;
}

export function discriminatorOf(context: SchemaContext, root: Entity): Discriminator | undefined {
  if (!sharesTable(root.options)) return undefined;
  return discriminatorAmong(context, root.options, [root, ...context.childrenOf(root)], true);
}

export function discriminatorColumnIn(
  { naming }: SchemaContext,
  table: ImpliedTable | undefined,
  { property, column }: Discriminator,
): Maybe<string> {
  const declared = table?.columns.find(({ origin }) => origin?.property?.path === property);
  return declared?.name ?? column ?? naming("propertyToColumnName", property);
}

type Kind = Pick<Entity, "name" | "options">;

export function discriminatorAmong(
  context: SchemaContext,
  options: ObjectValue,
  kinds: Kind[],
  mayMap: boolean,
): Discriminator {
  const property = textOf(anyOption(options, "discriminator", "discriminatorColumn"))!;
  const column = textOf(options.entries.get("discriminatorColumn"));
  const map = mayMap ? present(option(options, "discriminatorMap")) : undefined;
  const members = kinds.filter((kind) => flagOption(kind.options, "abstract") !== true);
  if (context.isV7) members.sort((a, b) => a.name.localeCompare(b.name));
  const values = map ? keysOf(map) : allKnown(members.map((entity) => discriminatorValueOf(context, entity)));
  return {
    property,
    column: column === property ? undefined : column,
    values: mapKnown(values, (known) => [...new Set(known)]),
  };
}

function keysOf(map: Value): Maybe<string[]> {
  return map.kind === "object" && !map.rest ? [...map.entries.keys()] : whyUnknown(map);
}

/** Where the root has no `discriminatorMap`. */
export function discriminatorValueOf({ naming }: SchemaContext, { options, name }: Kind): Maybe<string> {
  return mapKnown(primitiveOf(option(options, "discriminatorValue")), (value) =>
    value == null ? naming("classToTableName", name) : String(value),
  );
}
