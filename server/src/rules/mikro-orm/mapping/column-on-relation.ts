import type { ColumnProperty, Entity, Property } from "../../../model/entity";
import { targetEntity } from "../../../orm/entities";
import { declaresProperty, ownDecorators, scalarDecorators } from "../../../orm/mikro-orm/read/decorators";
import { heldType } from "../../../orm/mikro-orm/read/relations";
import { renameDecorator } from "../../../orm/mikro-orm/spelling/imports";
import { setOptions } from "../../../orm/mikro-orm/spelling/options";
import { contextOf } from "../../../orm/mikro-orm/unit";
import type { UnitModel } from "../../../orm/unit-model";
import { label, offer, type Rule, type RuleFinding } from "../../rule";
import { ownerAndDog } from "./examples";
import { mergeDecorators } from "./merge-decorators";
import { certainProperties, has, isTable, throwsAtStart } from "./questions";

export const columnOnRelation: Rule = {
  id: "column-on-relation",
  orm: "mikro-orm",
  summary: "A scalar's decorator is on a relation, or on a property that is typed as an entity.",
  page: {
    explanation:
      "A property takes one decorator that declares it. `@Property` or `@PrimaryKey` beside a relation's decorator " +
      "throws as the file loads. `@Property` alone, on a type that the metadata provider sees is an entity, throws " +
      "at start.\n\nThe fixes move the options to the relation, or make the property a many-to-one.",
    wrong: ownerAndDog([], ["@ManyToOne(() => Owner)\n@Property({ nullable: true })\nowner!: Owner;"]),
    right: ownerAndDog([], ["@ManyToOne(() => Owner, { nullable: true })\nowner?: Owner;"]),
  },
  check: (entity, { unit }) =>
    certainProperties(entity).flatMap((property) => {
      const mixed = mixedDecorators(property);
      return mixed.length > 0 || property.kind !== "column" ? mixed : typedAsEntity(property, entity, unit);
    }),
};

/** `@Enum` and `@Formula` replace whatever was declared before them. The others throw. */
function mixedDecorators(property: Property): RuleFinding[] {
  const all = ownDecorators(property.member).filter((each) => declaresProperty(each) && !each.condition);
  const scalar = all.find(({ name }) => scalarDecorators.has(name));
  const relation = all.find(({ name }) => !scalarDecorators.has(name));
  if (!scalar || !relation || (/^(Enum|Formula)$/.test(scalar.name) && all[0] === relation)) return [];
  return [
    {
      severity: "error",
      message: `${label(property)} has both \`@${scalar.name}\` and \`@${relation.name}\`. Loading the file throws.`,
      at: scalar.nameAt,
      fixes: offer(`Keep only @${relation.name}`, mergeDecorators(scalar, relation, ["type", "length"])),
    },
  ];
}

function typedAsEntity(column: ColumnProperty, entity: Entity, unit: UnitModel): RuleFinding[] {
  const { member, decorator } = column;
  const type = member.annotation && heldType(member.annotation.type);
  if (type?.kind !== "class" || !/^(Property|PrimaryKey)$/.test(decorator.name) || decorator.standsFor) return [];
  if (member.kind !== "field" || member.initial || has(column, "type") || !isTable(entity)) return [];
  const context = contextOf(unit);
  const isSeen = context.providers.every(
    (provider) => provider === "ts-morph" || (provider === "reflect" && member.reflected === type.ref.name),
  );
  const target = isSeen && targetEntity({ target: { value: type.ref, at: member.nameAt } }, unit);
  if (!target) return [];

  const primary = decorator.name === "PrimaryKey" ? { primary: true } : {};
  return [
    {
      severity: "error",
      message: `${label(column)} is typed as the entity \`${target.name}\`, but is mapped as a scalar. ${throwsAtStart}`,
      at: decorator.nameAt,
      fixes: offer(
        "Make it a many-to-one",
        renameDecorator(context, decorator, "ManyToOne"),
        setOptions(column, { entity: { kind: "thunk", returns: type.ref }, ...primary }),
      ),
    },
  ];
}
