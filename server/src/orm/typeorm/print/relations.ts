import type { EntityDraft, KeyRelationDraft, LinkRelationDraft, RelationDraft } from "../../../model/draft";
import { arrow, decorator, named, object, type Code, type Decorator, type Value } from "../../print/code";
import type { Member, MemberType } from "../../print/classes";
import { parameterFor, propertyOf, unlessUsual } from "../../print/drafts";
import { relationDecorators } from "../../relations";
import type { PrintContext } from "./context";
import { chosenKeyName, keyRules, referencedProperties } from "./foreign-keys";
import { joinTable, whyLinkIsLeftAlone } from "./links";
import type { Plan } from "./plan";

export function relationMember(relation: RelationDraft, plan: Plan, context: PrintContext): Member {
  if (relation.kind === "key") return keyMember(relation, plan, context);
  if (relation.kind === "link") return linkMember(relation, plan.entity, context);
  const type = typeOf(relation, true, plan.entity, context);
  return { name: relation.property, type, decorators: [relationDecorator(relation, {}, context)] };
}

function keyMember(relation: KeyRelationDraft, plan: Plan, context: PrintContext): Member {
  const breaksCycle = context.cycleBreakers.has(relation);
  const nullable = relation.nullable || breaksCycle;
  const rules = plan.detached.has(relation)
    ? { createForeignKeyConstraints: false }
    : keyRules(relation.key, "NO ACTION");
  const decorators = [relationDecorator(relation, { nullable: nullable && undefined, ...rules }, context)];
  const columns = joinColumns(relation, plan, context);
  if (columns.length > 0 || relation.cardinality === "one-to-one")
    decorators.push(decorator("JoinColumn", columns.length > 1 ? columns : columns[0]));
  return {
    name: relation.property,
    type: typeOf(relation, nullable, plan.entity, context),
    remarks: breaksCycle ? ["Required by its column. TypeORM refuses a cycle of required relations."] : undefined,
    decorators,
  };
}

/** Empty when TypeORM's defaults say it all. */
function joinColumns(relation: KeyRelationDraft, plan: Plan, context: PrintContext): Code[] {
  const { key, property } = relation;
  const other = context.entity(relation.target);
  const referenced = referencedProperties(key, other);
  const constraint = plan.detached.has(relation) ? undefined : plan.reading.keyName(key);
  const usualName = context.target.name("joinColumnName", property, propertyOf(other, key.target.columns[0]!));
  // An existing entity's key may be called otherwise than its draft knows.
  const isSure = key.columns.length === 1 && other.columns.some(({ column }) => column.name === key.target.columns[0]);
  return key.columns.flatMap(
    (name, index) =>
      object({
        name: isSure ? unlessUsual(name, usualName) : name,
        referencedColumnName: referenced?.[index],
        // TypeORM takes the key's name from the first column.
        foreignKeyConstraintName:
          index === 0 ? chosenKeyName(constraint, key, plan.entity.table, context.target) : undefined,
      }) ?? [],
  );
}

function linkMember(relation: LinkRelationDraft, entity: EntityDraft, context: PrintContext): Member {
  // The default rules of the inverse side differ between TypeORM versions.
  const rules = keyRules(relation.near, relation.owner ? "CASCADE" : undefined);
  const member = { name: relation.property, type: typeOf(relation, false, entity, context) };
  const decorators = [relationDecorator(relation, rules, context)];
  if (!relation.owner) return { ...member, decorators };
  const reason = whyLinkIsLeftAlone(relation, entity, context);
  return {
    ...member,
    doc: relation.table.comment,
    remarks: reason === undefined ? undefined : [`Not synchronized: ${reason}.`],
    decorators: [...decorators, joinTable(relation, reason === undefined, entity, context)],
  };
}

function relationDecorator(
  { cardinality, target, inverse }: RelationDraft,
  options: Record<string, Value | undefined>,
  context: PrintContext,
): Decorator {
  const parameter = parameterFor(target);
  const inverseSide = inverse === undefined ? undefined : arrow(parameter, named(parameter, inverse));
  // Said outright, since a type reaches TypeORM only through emitted metadata.
  const all = object({ lazy: context.options.lazyRelations || undefined, ...options });
  return decorator(relationDecorators[cardinality], arrow("", named(target)), inverseSide, all);
}

function typeOf(
  relation: RelationDraft,
  nullable: boolean,
  entity: EntityDraft,
  { options }: PrintContext,
): MemberType {
  const target = { name: relation.target };
  const isList = relation.cardinality.endsWith("many");
  const end = isList ? "[]" : nullable ? " | null" : "";
  if (options.lazyRelations) return ["Promise<", target, end, ">"];
  // The two ends import each other, and `Relation<>` keeps the emitted metadata from reading a class too early.
  return isList || relation.target === entity.className ? [target, end] : [{ name: "Relation" }, "<", target, ">", end];
}
