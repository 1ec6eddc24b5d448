import type { Cardinality, Declared, JoinColumn, RelationProperty, Written } from "../../../model/entity";
import type { DeclarationRef, TypeFact } from "../../../model/facts";
import { isNullish } from "../../../model/type-facts";
import { isUnknown, mapKnown, unknown, type Maybe } from "../../../model/unknown";
import { flagOption, option, present, writtenText } from "../../../model/values";
import type { Placement } from "../../placement";
import { apiName } from "../packages";
import { anyOption, entityIn, orResult, propertyIn, textsIn } from "./options";

export const joinColumnOptions = ["joinColumns", "joinColumn", "fieldNames", "fieldName", "name"];

/** The types that hold an entity or a value, and are not one themselves. */
export const wrappers =
  /^(Collection|Ref|Reference|EntityRef|LazyRef|ScalarRef|ScalarReference|Rel|Opt|Hidden|RequiredNullable)$/;

export function readRelation(declared: Declared, cardinality: Cardinality, placement: Placement): RelationProperty {
  const { decorator, options } = declared;
  const other = anyOption(options, "mappedBy", "inversedBy");
  const owns = ownsRelation(declared, cardinality);
  const relation: RelationProperty = {
    kind: "relation",
    ...placement,
    ...declared,
    cardinality,
    target: targetOf(declared, placement),
    inverse: other && propertyIn(other, declared),
  };
  if (isUnknown(owns)) relation.doubt ??= owns;
  if (owns !== true) return relation;
  if (cardinality === "many-to-many") {
    relation.linkTable = {
      ...declared,
      entity: pivotEntityIn(declared),
      name: writtenText(option(options, "pivotTable"), decorator),
      ownerColumns: columnsIn(declared, "joinColumns", "joinColumn"),
      inverseColumns: columnsIn(declared, "inverseJoinColumns", "inverseJoinColumn"),
    };
  } else {
    relation.join = { decorator, columns: columnsIn(declared, ...joinColumnOptions) ?? [] };
  }
  return relation;
}

/** On either side of a relation. */
export function pivotEntityIn(declared: Declared): Written<DeclarationRef | string> | undefined {
  const given = present(declared.options.entries.get("pivotEntity"));
  return given && entityIn(given, declared);
}

function ownsRelation({ options }: Declared, cardinality: Cardinality): Maybe<boolean> {
  if (cardinality === "many-to-one" || cardinality === "one-to-many") return cardinality === "many-to-one";
  const has = (name: string): Maybe<boolean> => (present(options.entries.get(name)) ? true : (options.rest ?? false));
  const unmapped = mapKnown(has("mappedBy"), (mapped) => !mapped);
  if (cardinality === "many-to-many") return flagOption(options, "owner") || unmapped;
  return present(option(options, "owner")) ? flagOption(options, "owner") : has("inversedBy") || unmapped;
}

function columnsIn(declared: Declared, ...names: string[]): Maybe<JoinColumn[] | undefined> {
  const constraintName = writtenText(option(declared.options, "foreignKeyName"), declared.decorator);
  return mapKnown(textsIn(declared, ...names), (texts) => texts?.map((name) => ({ name, constraintName })));
}

/** Without an option, it is the class in the property's type, whether or not the metadata provider can see that. */
export function targetOf(declared: Declared, { member }: Pick<Placement, "member">): Written<DeclarationRef | string> {
  const given = anyOption(declared.options, "entity", "type");
  if (given) return entityIn(given, declared);
  const at = declared.decorator.nameAt;
  const type = member.annotation && heldType(member.annotation.type);
  const inner = type?.kind === "array" ? heldType(type.element) : type;
  return { value: inner?.kind === "class" ? inner.ref : unknown("the target is not named", at), at };
}

/** The classes of a relation or an embedded property that lists several. */
export function alternativesOf(declared: Declared): Written<DeclarationRef | string>[] | undefined {
  const list = orResult(declared.options.entries.get("entity"));
  return list?.kind === "array" && !list.rest ? list.items.map((item) => entityIn(item, declared)) : undefined;
}

export function isPolymorphic(relation: RelationProperty): boolean {
  const marks = ["discriminator", "discriminatorColumn", "discriminatorMap"];
  return alternativesOf(relation) !== undefined || marks.some((name) => present(relation.options.entries.get(name)));
}

/** A type without `null`, `undefined` and MikroORM's wrappers. */
export function heldType(type: TypeFact): TypeFact {
  if (type.kind === "external" && type.args[0] && wrappers.test(apiName(type) ?? "")) return heldType(type.args[0]);
  if (type.kind !== "union") return type;
  const members = type.members.filter((member) => !isNullish(member));
  return members.length === 1 ? heldType(members[0]!) : { kind: "union", members };
}

/** The members of a union, seen through the wrappers that change no value. */
export function writtenAlternatives(type: TypeFact): TypeFact[] {
  if (type.kind === "union") return type.members.flatMap(writtenAlternatives);
  const isWrapper = type.kind === "external" && /^(Opt|Hidden|Rel|Ref|LazyRef)$/.test(apiName(type) ?? "");
  return isWrapper && type.args[0] ? writtenAlternatives(type.args[0]) : [type];
}
