import type { Expression } from "../../../model/change";
import { columnsOf, relationsOf, type ColumnProperty, type Entity, type RelationProperty } from "../../../model/entity";
import { ifKnown } from "../../../model/unknown";
import { flagOption } from "../../../model/values";
import type { Changes } from "../../../orm/spelling";
import { addDecorator, object, removeDecorator } from "../../../orm/options";
import { decoratorBeside } from "../../../orm/typeorm/spelling/decorators";
import type { UnitModel } from "../../../orm/unit-model";
import { hasJoinColumns, isCertain, mainTable } from "../../../orm/entities";
import { label, offer, type Rule, type RuleFinding } from "../../rule";
import { declaredType } from "./declared-type";
import { ownerAndDog } from "./examples";
import { comesFrom } from "../../shared/key-columns";

export const columnOnRelation: Rule = {
  id: "column-on-relation",
  summary: "A column decorator is on a relation, or on a property that is typed as an entity.",
  orm: "typeorm",
  page: {
    explanation:
      "A column with no type takes the property's, and an entity class is no column type: TypeORM throws at start-up. " +
      "With a type it starts, but the table gets a second column that competes with the relation for one property.\n\n" +
      "A column that has the join column's name is accepted, since it then is the key.\n\n" +
      "The fixes leave only the relation, and move the column's name to `@JoinColumn`.",
    wrong: ownerAndDog([], ["@Column()\n@ManyToOne(() => Owner, { nullable: false })\nowner!: Owner;"]),
    right: ownerAndDog([], ["@ManyToOne(() => Owner, { nullable: false })\nowner!: Owner;"]),
  },
  check(entity, { unit }) {
    if (entity.kind === "view") return [];
    const relations = relationsOf(entity);
    return columnsOf(entity)
      .filter((column) => column.role === "regular" && isCertain(column, entity))
      .flatMap((column) => {
        const relation = relations.find(({ path }) => path === column.path);
        return relation ? besideRelation(column, relation, entity, unit) : insteadOfRelation(column, unit);
      });
  },
};

function lacksType({ typeIsReflected, options, member }: ColumnProperty): boolean {
  const reflected = ifKnown(member.reflected);
  const isScalar = reflected === undefined || /^(String|Number|Boolean|Date|Buffer)$/.test(reflected);
  return typeIsReflected === true && !options.rest && !isScalar;
}

function joinColumnLike({ decorator, columnName, member }: ColumnProperty): Changes {
  const name = ifKnown(columnName?.value);
  if (!columnName || member.decorators.some((each) => each.name === "JoinColumn")) return [];
  return name === undefined
    ? undefined
    : addDecorator(member, decoratorBeside(decorator, "JoinColumn", object({ name })));
}

function besideRelation(
  column: ColumnProperty,
  relation: RelationProperty,
  entity: Entity,
  unit: UnitModel,
): RuleFinding[] {
  const table = mainTable(entity, unit);
  const holdsKey = hasJoinColumns(relation);
  const isApart = table?.columns.some((each) => comesFrom(each, relation) && typeof each.name === "string");
  if (!table || !isCertain(relation, entity) || (holdsKey && !isApart)) return [];
  const throws = lacksType(column);
  const effect = throws ? "The data source throws when it starts." : "The table gets a column that is not its key.";
  const isIndexed =
    !holdsKey &&
    entity.constraints.some(({ properties }) => ifKnown(properties)?.some(({ value }) => value === column.path));
  return [
    {
      severity: throws ? "error" : "warning",
      message: `${label(column)} is a relation, but also has \`@${column.decorator.name}\`. ${effect}`,
      at: column.decorator.nameAt,
      fixes:
        column.primary || isIndexed
          ? []
          : offer(
              `Remove @${column.decorator.name}`,
              removeDecorator(column.decorator),
              holdsKey ? joinColumnLike(column) : [],
            ),
    },
  ];
}

function insteadOfRelation(column: ColumnProperty, unit: UnitModel): RuleFinding[] {
  const { member, decorator, options, primary } = column;
  const type = lacksType(column) ? declaredType(member) : undefined;
  // What reaches TypeORM as `Object` or `Array` has a rule of its own.
  const isOurs = type?.of && !type.many && (member.reflected === type.of.name || member.reflected === "Promise");
  const target = isOurs ? unit.entity(type.of!) : undefined;
  if (!target) return [];
  const required = flagOption(options, "nullable") === false && target.ref.name !== column.declaredIn.name;
  const args: Expression[] = [{ kind: "thunk", returns: target.ref }];
  if (required && !relationsOf(target).some(hasJoinColumns)) args.push(object({ nullable: false }));
  return [
    {
      severity: "error",
      message: `${label(column)} is a column, but its type is the entity \`${target.name}\`. The data source throws when it starts.`,
      at: decorator.nameAt,
      fixes: primary
        ? []
        : offer(
            "Change to @ManyToOne",
            removeDecorator(decorator),
            addDecorator(member, decoratorBeside(decorator, "ManyToOne", ...args)),
            joinColumnLike(column),
          ),
    },
  ];
}
