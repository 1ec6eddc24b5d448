import type { TypeText } from "../../../model/change";
import type { Cardinality, Entity, RelationProperty } from "../../../model/entity";
import type { DeclarationRef } from "../../../model/facts";
import { ifKnown } from "../../../model/unknown";
import { present } from "../../../model/values";
import { isOwner } from "../../entities";
import { isEditable, isInside, together, type Options } from "../../options";
import { opposite, relationDecorators, selector } from "../../relations";
import type { Changes, NewInverse } from "../../spelling";
import { decoratorsPackage } from "../packages";
import type { SchemaContext } from "../schema/context";
import { columnNameOf } from "../schema/names";
import { exportFor } from "./imports";
import { setOptions } from "./options";
import { addProperties, classOf, type NewProperty } from "./properties";

export interface NewRelation {
  name: string;
  cardinality: Cardinality;
  target: Entity;
  /** The target's property that owns the relation, if this side does not. */
  mappedBy?: string;
  nullable?: boolean;
  options?: Options;
}

/** How code in a file names an entity. A class that is made in a function has no name outside it. */
export function referenceTo(context: SchemaContext, entity: Entity): DeclarationRef | undefined {
  const ref = classOf(context, entity) ?? entity.ref;
  return ref.name.includes(".") ? undefined : ref;
}

/** An entity that may not be written yet. */
export interface NamedTarget {
  ref: DeclarationRef;
  name: string;
  hasClass: boolean;
}

export function namedTarget(context: SchemaContext, entity: Entity): NamedTarget | undefined {
  const ref = referenceTo(context, entity);
  return ref && { ref, name: entity.name, hasClass: classOf(context, entity) !== undefined };
}

/** A relation for `addProperties` to put on `holder`. Undefined where the target cannot be named. */
export function newRelation(context: SchemaContext, holder: Entity, relation: NewRelation): NewProperty | undefined {
  const target = namedTarget(context, relation.target);
  return target && relationTo(context, holderOf(context, holder), { ...relation, target });
}

export interface Holder {
  /** The one whose imports are followed. */
  file: string;
  isSchema: boolean;
}

export function holderOf(context: SchemaContext, entity: Entity): Holder {
  return { file: (classOf(context, entity) ?? entity.ref).file, isSchema: entity.decorator.standsFor !== undefined };
}

/** The same between entities that may not be written yet. */
export function relationTo(
  context: SchemaContext,
  { file, isSchema }: Holder,
  relation: Omit<NewRelation, "target"> & { target: NamedTarget },
): NewProperty {
  const { name, cardinality, target, mappedBy, nullable, options } = relation;
  const { ref, hasClass } = target;
  const row: TypeText = hasClass ? [ref] : [exportFor(context, file, "InferEntity"), "<typeof ", ref, ">"];
  const isToMany = cardinality.endsWith("many");
  // `Rel` keeps the reflected type from reading a class before it is defined.
  const toOne = [exportFor(context, file, "Rel"), "<", ...row, nullable ? "> | null" : ">"];
  return {
    name,
    decorator: relationDecorators[cardinality],
    type: isToMany ? [] : toOne,
    optional: !isToMany && nullable,
    initializer: isToMany ? ["new ", exportFor(context, file, "Collection"), "<", ...row, ">(this)"] : undefined,
    options: {
      entity: { kind: "thunk", returns: ref },
      mappedBy: mappedBy && (isSchema || !hasClass ? mappedBy : selector(target, mappedBy)),
      nullable: (nullable && !isToMany) || undefined,
      ...options,
    },
  };
}

export function addInverse(context: SchemaContext, { of, owner, target, name, keyColumn }: NewInverse): Changes {
  const fieldName = keyColumn && ifKnown(columnNameOf(context, keyColumn));
  if (keyColumn && (fieldName === undefined || keyColumn.primary !== false)) return undefined;
  const property = newRelation(context, target, {
    name,
    cardinality: opposite[of.cardinality],
    target: owner,
    mappedBy: isOwner(of) ? of.path : undefined,
    nullable: !keyColumn || keyColumn.options.entries.has("nullable"),
    options: { fieldName },
  });
  // Only one property may write a column.
  const keepColumn = keyColumn ? setOptions(keyColumn, { persist: false }) : [];
  return property && together(addProperties(context, target, [property]), keepColumn);
}

/** The option that names the other side. An owner may use `mappedBy` too, if it says that it is the owner. */
export function inverseOption(relation: RelationProperty): "mappedBy" | "inversedBy" {
  if (present(relation.options.entries.get("inversedBy"))) return "inversedBy";
  return present(relation.options.entries.get("mappedBy")) || !isOwner(relation) ? "mappedBy" : "inversedBy";
}

export function setInverse(relation: RelationProperty, target: Entity, path: string): Changes {
  const { decorator, options } = relation;
  const key = inverseOption(relation);
  const written = options.entries.get(key);
  // Changing just the member keeps the user's parameter name.
  if (written?.kind === "function" && written.returns.kind === "parameter" && written.returns.path.length > 0) {
    if (isEditable(decorator) && isInside(written.returns, written, decorator))
      return [{ kind: "set-value", at: written.returns.at, value: path }];
  }
  const usesText = decorator.standsFor || written?.kind === "literal" || typeof relation.target.value === "string";
  // Version 6's types take this callback's parameter for the owner, unless it says what it is.
  const isUntyped = key === "inversedBy" && decorator.name !== "OneToOne" && decorator.module !== decoratorsPackage;
  const type = isUntyped ? ifKnown(relation.target.value) : undefined;
  return setOptions(relation, { [key]: usesText ? path : selector(target, path, type as DeclarationRef | undefined) });
}

/** Keeps the other side's name. */
export function makeOwner(relation: RelationProperty): Changes {
  return setOptions(relation, { owner: true });
}

export function makeInverse(relation: RelationProperty, ownerPath: string): Changes {
  const isNamed = inverseOption(relation) === "mappedBy" && relation.inverse?.value === ownerPath;
  return setOptions(relation, { ...(!isNamed && { mappedBy: ownerPath }), inversedBy: undefined, owner: undefined });
}

/** The option that names the target. `type` is the older spelling. */
function targetOption({ options }: Pick<RelationProperty, "options">): "entity" | "type" {
  return options.entries.has("type") && !options.entries.has("entity") ? "type" : "entity";
}

export function setTarget(context: SchemaContext, relation: RelationProperty, target: Entity): Changes {
  const ref = referenceTo(context, target);
  return ref && setOptions(relation, { entity: { kind: "thunk", returns: ref }, type: undefined });
}

export function setTargetName(relation: RelationProperty, name: string): Changes {
  return setOptions(relation, { [targetOption(relation)]: name });
}
