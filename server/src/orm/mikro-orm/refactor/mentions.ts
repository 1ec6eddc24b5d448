/** The places where MikroORM's mappings name an entity or a property. */
import { relationsOf, type Declared, type Entity, type RelationProperty } from "../../../model/entity";
import type { Value } from "../../../model/facts";
import { ifKnown } from "../../../model/unknown";
import { placeOf, writtenText } from "../../../model/values";
import type { WrittenName } from "../../refactoring";
import { entityIn } from "../read/options";

type Owner = WrittenName["of"];

export function namesWrittenIn(entity: Entity): WrittenName[] {
  const self = { value: entity.ref, at: entity.nameAt };
  return [
    ...relationsOf(entity).flatMap(inRelation),
    ...entity.constraints.flatMap(({ decorator, onProperty, properties }) =>
      (onProperty ? [] : (ifKnown(properties) ?? [])).map((written): WrittenName => ({
        decorator,
        written,
        names: "path",
        of: self,
      })),
    ),
    ...["discriminatorColumn", "discriminator"].flatMap((key) => pathIn(entity, key, self)),
    ...partsOf(entity.options.entries.get("discriminatorMap")).map(([, value]) => entityNamedBy(entity, value)),
    ...inOrdering(entity, self),
  ];
}

function inRelation(relation: RelationProperty): WrittenName[] {
  const { decorator, target, inverse } = relation;
  return [
    { decorator, written: target, names: "entity", of: target },
    // A schema's callback is not typed, and a target that is only named gives it no type.
    ...(inverse
      ? [
          {
            decorator,
            written: inverse,
            names: "path" as const,
            of: target,
            typed: typeof target.value !== "string" && !decorator.standsFor,
          },
        ]
      : []),
    ...pathIn(relation, "targetKey", target),
    ...inOrdering(relation, target),
  ];
}

function pathIn({ decorator, options }: Declared, key: string, of: Owner): WrittenName[] {
  const written = writtenText(options.entries.get(key), decorator);
  return written ? [{ decorator, written, names: "path", of }] : [];
}

function entityNamedBy(declared: Declared, value: Value): WrittenName {
  const written = entityIn(value, declared);
  return { decorator: declared.decorator, written, names: "entity", of: written };
}

function inOrdering({ decorator, options }: Declared, of: Owner): WrittenName[] {
  return partsOf(options.entries.get("orderBy")).map(([value, direction]) => ({
    decorator,
    written: { value, at: placeOf(direction, decorator) },
    names: "path",
    of,
  }));
}

/** The entries of an object, or of a list of objects. */
function partsOf(value: Value | undefined): [string, Value][] {
  return value?.kind === "array" ? value.items.flatMap(partsOf) : value?.kind === "object" ? [...value.entries] : [];
}
