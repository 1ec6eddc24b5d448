import { relationsOf, type Entity, type RelationProperty } from "../../../model/entity";
import type { DecoratorFact, MemberFact } from "../../../model/facts";
import type { Fix } from "../../../model/finding";
import { ifKnown } from "../../../model/unknown";
import { asOptions, textOption } from "../../../model/values";
import { alterOptions } from "../../../orm/typeorm/adopt/options";
import { ownDecorators } from "../../../orm/typeorm/read/decorators";
import { renameDecorator } from "../../../orm/typeorm/spelling/decorators";
import { removeDecorator } from "../../../orm/options";
import type { UnitModel } from "../../../orm/unit-model";
import { isOwner, mayHide } from "../../../orm/entities";
import { label, offer, type Rule, type RuleFinding } from "../../rule";
import { endOf } from "../../shared/relation-ends";
import { declaredType } from "./declared-type";
import { ownerAndDog } from "./examples";
import { comesFrom, keyColumns } from "../../shared/key-columns";
import { partnerOf } from "./pairs";

const example = (decorator: string): string =>
  ownerAndDog([], [`@ManyToOne(() => Owner)\n@${decorator}({ name: "owner_id" })\nowner!: Owner | null;`]);

export const joinDecoratorMisplaced: Rule = {
  id: "join-decorator-misplaced",
  summary: "`@JoinColumn` or `@JoinTable` is on a property where TypeORM ignores it.",
  orm: "typeorm",
  page: {
    explanation:
      "TypeORM reads `@JoinColumn` only on a many-to-one or one-to-one, and `@JoinTable` only on a many-to-many. " +
      "Anywhere else it says nothing and uses the default names.\n\n" +
      "It is a warning where a name is lost or the property is not mapped at all, and otherwise a hint. Removing the " +
      "decorator changes nothing. Where its name was meant for the property's own column, another fix puts it there.",
    wrong: example("JoinTable"),
    right: example("JoinColumn"),
  },
  check: (entity, { unit }) => [
    ...relationsOf(entity).flatMap((relation) => onRelation(relation, entity, unit)),
    ...entity.members.flatMap((member) => onOtherMember(member, entity, unit)),
  ],
};

/** A wrapper may bring one along for whichever relation it is used with. */
function joinDecorators(member: MemberFact): DecoratorFact[] {
  return ownDecorators(member).filter(
    ({ name, direct, condition }) => (name === "JoinColumn" || name === "JoinTable") && direct && !condition,
  );
}

function nameIn({ args, nameAt }: DecoratorFact): string | undefined {
  return ifKnown(textOption(asOptions(args[0], nameAt), "name"));
}

function removal(decorator: DecoratorFact, others: Fix[]): Fix[] {
  return offer(`Remove @${decorator.name}`, removeDecorator(decorator)).map((fix) => ({
    ...fix,
    safe: others.length === 0 && decorator.args.length === 0,
  }));
}

function onRelation(relation: RelationProperty, entity: Entity, unit: UnitModel): RuleFinding[] {
  const { cardinality, member } = relation;
  const fitting = cardinality === "many-to-many" ? "JoinTable" : cardinality !== "one-to-many" && "JoinColumn";
  return joinDecorators(member)
    .filter(({ name }) => name !== fitting)
    .flatMap((decorator) => {
      const end = endOf(entity, relation, unit);
      const other = end && partnerOf(end, unit);
      // A relation that nothing owns is an error of its own.
      if (!end || !(isOwner(relation) || (other && isOwner(other.relation)))) return [];
      const name = nameIn(decorator);
      const key = cardinality === "many-to-one" && !relation.join ? keyColumns(entity, relation, unit) : [];
      const isLost = name !== undefined && key.length === 1 && key[0]!.name !== name;
      const [options] = decorator.args;
      const swaps = isLost && comesFrom(key[0]!, relation) && options?.kind === "object" && options.entries.size === 1;
      const swap = swaps ? offer("Change to @JoinColumn", renameDecorator(decorator, "JoinColumn")) : [];
      return {
        severity: isLost ? "warning" : "hint",
        message:
          `${label(relation)} is a ${cardinality}, where TypeORM ignores \`@${decorator.name}\`.` +
          (isLost ? ` The name \`${name}\` is not used.` : ""),
        at: decorator.nameAt,
        fixes: [...swap, ...removal(decorator, swap)],
      };
    });
}

function onOtherMember(member: MemberFact, entity: Entity, unit: UnitModel): RuleFinding[] {
  const decorators = joinDecorators(member);
  if (decorators.length === 0 || mayHide(entity, member.name)) return [];
  const mapped = entity.properties.filter(({ path }) => path.split(".")[0] === member.name);
  if (mapped.some(({ kind }) => kind === "relation")) return [];
  const column = mapped.find(({ path }) => path === member.name);
  // A column that is typed as an entity lacks its relation decorator, which has a rule of its own.
  const typed = declaredType(member)?.of;
  if (column && typed && unit.entity(typed)) return [];
  return decorators.map((decorator) => {
    const name = nameIn(decorator);
    const isLost = column?.kind === "column" && !column.columnName && name !== undefined && name !== column.name;
    const move = isLost
      ? offer("Move the name to the column", removeDecorator(decorator), alterOptions(column, { name }))
      : [];
    return {
      severity: isLost || mapped.length === 0 ? "warning" : "hint",
      message: `\`${member.name}\` is no relation, so TypeORM ignores its \`@${decorator.name}\`.`,
      at: decorator.nameAt,
      fixes: [...move, ...removal(decorator, move).map((fix) => ({ ...fix, safe: fix.safe && mapped.length > 0 }))],
    };
  });
}
