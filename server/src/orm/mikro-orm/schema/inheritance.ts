/** Which properties a table holds: with one table for a whole tree, or with one for each type. */
import type { Constraint, Entity, Gap, Property } from "../../../model/entity";
import { spanKey } from "../../../model/span";
import { allKnown, isUnknown, mapKnown, type Maybe } from "../../../model/unknown";
import { flagOption, option, present, primitiveOf, textOf, whyUnknown } from "../../../model/values";
import { hasTablePerType, sharesTable } from "../read/entity";
import { anyOption } from "../read/options";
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
      if (!inherited.has(property.path) && !seen.has(place))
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
  const { options } = root;
  if (!sharesTable(options)) return undefined;
  const property = textOf(anyOption(options, "discriminator", "discriminatorColumn"))!;
  const column = textOf(options.entries.get("discriminatorColumn"));
  const map = present(option(options, "discriminatorMap"));
  const members = [root, ...context.childrenOf(root)].filter(
    (entity) => flagOption(entity.options, "abstract") !== true,
  );
  if (context.isV7) members.sort((a, b) => a.name.localeCompare(b.name));
  const values = map
    ? map.kind === "object" && !map.rest
      ? [...map.entries.keys()]
      : whyUnknown(map)
    : allKnown(members.map((entity) => discriminatorValueOf(context, entity)));
  return {
    property,
    column: column === property ? undefined : column,
    values: isUnknown(values) ? values : [...new Set(values)],
  };
}

/** Where the root has no `discriminatorMap`. */
export function discriminatorValueOf({ naming }: SchemaContext, { options, name }: Entity): Maybe<string> {
  return mapKnown(primitiveOf(option(options, "discriminatorValue")), (value) =>
    value == null ? naming("classToTableName", name) : String(value),
  );
}
