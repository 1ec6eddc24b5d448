import { isToMany, type RelationProperty } from "../../../model/entity";
import type { TypeFact } from "../../../model/facts";
import type { Fix } from "../../../model/finding";
import { valueTypes } from "../../../model/type-facts";
import { flagOption } from "../../../model/values";
import { apiName } from "../../../orm/mikro-orm/packages";
import { heldType } from "../../../orm/mikro-orm/read/relations";
import type { SchemaContext } from "../../../orm/mikro-orm/schema/context";
import { exportFor } from "../../../orm/mikro-orm/spelling/imports";
import { setOptions } from "../../../orm/mikro-orm/spelling/options";
import { contextOf } from "../../../orm/mikro-orm/unit";
import type { Changes } from "../../../orm/spelling";
import { label, offer, typeText, type Rule, type RuleFinding } from "../../rule";
import { ownerAndDog } from "./examples";
import { certainProperties, has, retype } from "./questions";

const owned = (options: string): string => ownerAndDog([], [`@ManyToOne(() => Owner${options})\nowner!: Ref<Owner>;`]);

export const relationTypeMismatch: Rule = {
  id: "relation-type-mismatch",
  orm: "mikro-orm",
  summary: "A relation's type is not what MikroORM puts in the property.",
  page: {
    explanation:
      "A to-many relation holds a `Collection`, never an array. A to-one relation holds a `Ref` if it has " +
      "`ref: true`, and otherwise the entity itself. Only ts-morph takes `ref` from the type. Code that trusts the " +
      "type calls methods that are not there.\n\nThe fixes change the type or the option.",
    wrong: owned(""),
    right: owned(", { ref: true }"),
  },
  check: (entity, { unit }) =>
    certainProperties(entity).flatMap((relation) => {
      const type = relation.member.kind === "field" ? relation.member.annotation?.type : undefined;
      const [only, ...others] = valueTypes(type);
      if (relation.kind !== "relation" || !only || others.length > 0 || has(relation, "mapToPk", "accessor")) return [];
      return (isToMany(relation) ? ofToMany : ofToOne)(contextOf(unit), relation, only);
    }),
};

function finding(relation: RelationProperty, holds: string, fixes: Fix[]): RuleFinding[] {
  const message = `${label(relation)} is typed ${typeText(relation)}, but ${holds}.`;
  return [{ severity: "warning", message, at: relation.member.annotation!.at, fixes }];
}

function ofToMany(context: SchemaContext, relation: RelationProperty, type: TypeFact): RuleFinding[] {
  if (type.kind !== "array" && type.kind !== "class") return [];
  // A class of the project may extend `Collection`.
  if (type.kind === "class" && !context.entity(type.ref)) return [];
  const { member } = relation;
  const { text, at } = member.annotation!;
  const item = /^(?:Array<)?([\w$.]+)(?:>|\[\])?(?:\s*\|\s*(?:null|undefined))*$/.exec(text)?.[1];
  const collection = item && [exportFor(context, at.file, "Collection"), `<${item}>`];
  const fixes: Fix[] = [];
  if (collection && (member.initializer || !member.initial)) {
    const start: Changes = member.initializer
      ? [{ kind: "write", at: member.initializer, code: ["new ", ...collection, "(this)"] }]
      : [];
    fixes.push(...offer("Make it a Collection", retype(member, { to: collection }), start));
  }
  return finding(relation, `a ${relation.cardinality} holds a \`Collection\``, fixes);
}

function ofToOne(context: SchemaContext, relation: RelationProperty, type: TypeFact): RuleFinding[] {
  const { member, options, decorator } = relation;
  const wrapper = type.kind === "external" ? apiName(type) : undefined;
  const isRef = flagOption(options, "ref");
  const held = heldType(type);
  if (/^(Ref|Reference|EntityRef)$/.test(wrapper ?? "") && isRef === false) {
    if (context.providers.includes("ts-morph") && !decorator.standsFor) return [];
    const fixes = offer("Add ref: true", setOptions(relation, { ref: true }));
    return finding(relation, "without `ref: true` it holds the entity itself, which has no `load` or `get`", fixes);
  }
  if (isRef !== true || held.kind !== "class" || (type.kind !== "class" && wrapper !== "Rel")) return [];
  const ref = exportFor(context, member.annotation!.at.file, "Ref");
  return finding(relation, "with `ref: true` it holds a `Ref`, which has only the entity's key", [
    ...(has(relation, "entity") ? offer("Make it a Ref", retype(member, { to: [ref, "<", held.ref, ">"] })) : []),
    ...offer("Remove ref", setOptions(relation, { ref: undefined })),
  ]);
}
