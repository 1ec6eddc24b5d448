import type { ColumnProperty, Entity } from "../../../model/entity";
import type { ClassFact, DecoratorFact } from "../../../model/facts";
import { contains } from "../../../model/span";
import { addDecorator, mayBeSet, optionArgs, together } from "../../options";
import type { Changes } from "../../spelling";
import { declaredBy, declaresProperty, ownDecorators } from "../read/decorators";
import type { SchemaContext } from "../schema/context";
import { decoratorFor, renameDecorator } from "./imports";
import { setOptions } from "./options";
import { addProperties, memberFor, type NewProperty } from "./properties";

type KeylessClass = Pick<ClassFact, "at" | "nameAt" | "members">;

const generatedId: NewProperty = {
  name: "id",
  decorator: "PrimaryKey",
  type: ["number"],
  options: { type: "integer" },
};

function propertyToKey(context: SchemaContext, decorator: DecoratorFact): Changes {
  const declared = declaredBy(decorator);
  if (mayBeSet(declared, "nullable")) return undefined;
  const renamed = decorator.name === "Property" ? renameDecorator(context, decorator, "PrimaryKey") : undefined;
  return renamed ?? setOptions(declared, { primary: true });
}

function generatedKey(context: SchemaContext, owner: KeylessClass): Changes {
  const { file } = owner.nameAt;
  const id = owner.members.find(({ name }) => name === "id");
  if (!id)
    return [{ kind: "add-member", on: owner.nameAt, place: "first", member: memberFor(context, file, generatedId) }];
  const isFree = id.kind === "field" && contains(owner.at, id.at) && !ownDecorators(id).some(declaresProperty);
  return isFree && id.annotation?.text === "number"
    ? addDecorator(id, decoratorFor(context, file, "PrimaryKey", ...optionArgs(generatedId.options)))
    : undefined;
}

export function addGeneratedKey(context: SchemaContext, entity: Entity): Changes {
  if (!entity.decorator.standsFor) return generatedKey(context, entity);
  if (entity.members.some(({ name }) => name === "id")) return undefined;
  return addProperties(
    context,
    entity,
    [{ ...generatedId, options: { type: "integer", autoincrement: true } }],
    "first",
  );
}

export function makePrimary(context: SchemaContext, { decorator }: ColumnProperty): Changes {
  return propertyToKey(context, decorator);
}

function mayBeKey(decorator: DecoratorFact): boolean {
  return decorator.name === "PrimaryKey" || mayBeSet(declaredBy(decorator), "primary");
}

export function makeEntity(context: SchemaContext, target: ClassFact, bases: ClassFact[]): Changes {
  const entity = addDecorator(target, decoratorFor(context, target.nameAt.file, "Entity"));
  const members = [target, ...bases].flatMap((fact) => fact.members);
  if (members.some((member) => member.unfollowed.length > 0 || ownDecorators(member).some(mayBeKey))) return entity;
  const id = target.members.find(({ name }) => name === "id");
  const idProperty = id && ownDecorators(id).find(({ name }) => name === "Property");
  const key = idProperty ? propertyToKey(context, idProperty) : generatedKey(context, { ...target, members });
  return together(entity, key);
}
