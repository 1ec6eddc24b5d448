/** The places where TypeORM's decorators name an entity or a property in a way that the compiler may not follow. */
import type { Constraint, Entity, JoinColumn, RelationProperty } from "../../../model/entity";
import type { DecoratorFact } from "../../../model/facts";
import { ifKnown, type Maybe } from "../../../model/unknown";
import { placeOf } from "../../../model/values";
import type { WrittenName } from "../../refactoring";
import { findDecorator } from "../read/decorators";
import { readPath } from "../read/relations";

export function namesWrittenIn(entity: Entity): WrittenName[] {
  const self = { value: entity.ref, at: entity.nameAt };
  return [
    ...entity.properties.flatMap((property) => (property.kind === "relation" ? inRelation(property, self) : [])),
    ...entity.constraints.flatMap((constraint) => inConstraint(constraint, self)),
    ...entity.members.flatMap((member): WrittenName[] => {
      const decorator = findDecorator(member, "RelationId");
      const written = decorator && readPath(decorator.args[0], decorator);
      return written ? [{ decorator, written, names: "path", of: self }] : [];
    }),
    ...inOrdering(entity, self),
  ];
}

function inRelation(relation: RelationProperty, self: WrittenName["of"]): WrittenName[] {
  const { decorator, target, inverse, join, linkTable } = relation;
  const referencedBy = (
    decorator: DecoratorFact,
    columns: Maybe<JoinColumn[] | undefined>,
    of: WrittenName["of"],
  ): WrittenName[] =>
    (ifKnown(columns) ?? []).flatMap(({ referenced }) =>
      referenced ? [{ decorator, written: referenced, names: "column", of }] : [],
    );
  const typed = typeof target.value !== "string";
  return [
    { decorator, written: target, names: "entity", of: target },
    ...(inverse ? [{ decorator, written: inverse, names: "path" as const, of: target, typed }] : []),
    ...(join ? referencedBy(join.decorator, join.columns, target) : []),
    ...(linkTable ? referencedBy(linkTable.decorator, linkTable.ownerColumns, self) : []),
    ...(linkTable ? referencedBy(linkTable.decorator, linkTable.inverseColumns, target) : []),
  ];
}

function inConstraint(constraint: Constraint, self: WrittenName["of"]): WrittenName[] {
  const { decorator, onProperty, properties, references } = constraint;
  const names = references ? "column" : "path";
  const own = onProperty ? [] : (ifKnown(properties) ?? []);
  const found = own.map((written): WrittenName => ({ decorator, written, names, of: self }));
  if (!references) return found;
  const { target } = references;
  const typed = onProperty && typeof target.value !== "string";
  return [
    ...found,
    { decorator, written: target, names: "entity", of: target },
    ...(ifKnown(references.properties) ?? []).map((written): WrittenName => ({
      decorator,
      written,
      names,
      of: target,
      typed,
    })),
  ];
}

function inOrdering({ decorator, options }: Entity, self: WrittenName["of"]): WrittenName[] {
  const order = options.entries.get("orderBy");
  return [...(order?.kind === "object" ? order.entries : [])].map(([value, direction]) => ({
    decorator,
    written: { value, at: placeOf(direction, decorator) },
    names: "path",
    of: self,
  }));
}
