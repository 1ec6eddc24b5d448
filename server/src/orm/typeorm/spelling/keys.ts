import type { ColumnProperty, Declared, Entity } from "../../../model/entity";
import type { ClassFact, DecoratorFact, MemberFact } from "../../../model/facts";
import { contains } from "../../../model/span";
import type { Changes } from "../../spelling";
import { addDecorator, mayBeSet } from "../../options";
import { decoratorBeside, renameDecorator } from "./decorators";

type KeylessClass = Pick<ClassFact, "at" | "nameAt" | "members">;

function columnToKey(column: DecoratorFact): Changes {
  return column.name === "Column" ? renameDecorator(column, "PrimaryColumn") : undefined;
}

function decoratorsFrom(neighbour: DecoratorFact, member: MemberFact): DecoratorFact[] {
  return member.decorators.filter(({ module }) => module === neighbour.module);
}

function generatedKey(owner: KeylessClass, neighbour: DecoratorFact): Changes {
  const id = owner.members.find(({ name }) => name === "id");
  if (!id) {
    const member = { name: "id", type: ["number"], decorators: [decoratorBeside(neighbour, "PrimaryGeneratedColumn")] };
    return [{ kind: "add-member", on: owner.nameAt, place: "first", member }];
  }
  if (id.kind !== "field" || !contains(owner.at, id.at) || decoratorsFrom(neighbour, id).length > 0) return undefined;
  if (id.reflected === "Number") return addDecorator(id, decoratorBeside(neighbour, "PrimaryGeneratedColumn"));
  if (id.reflected === "String") return addDecorator(id, decoratorBeside(neighbour, "PrimaryGeneratedColumn", "uuid"));
  return undefined;
}

export function addGeneratedKey(entity: Entity): Changes {
  return generatedKey(entity, entity.decorator);
}

export function makePrimary(column: ColumnProperty): Changes {
  return mayBeSet(column, "nullable") ? undefined : columnToKey(column.decorator);
}

function mayBeKey({ name, args }: DecoratorFact): boolean {
  if (name !== "Column") return name.startsWith("Primary") || name === "ObjectIdColumn";
  // A function is an embedded, which may hold the key.
  return args.some((arg) => (arg.kind === "object" ? arg.entries.has("primary") || arg.rest : arg.kind !== "literal"));
}

export function makeEntity(target: ClassFact, bases: ClassFact[], { decorator }: Declared): Changes {
  const entity = addDecorator(target, decoratorBeside(decorator, "Entity"));
  const members = [target, ...bases].flatMap((fact) => fact.members);
  if (members.some((member) => member.unfollowed.length > 0 || decoratorsFrom(decorator, member).some(mayBeKey)))
    return entity;
  const idColumn = target.members.find(({ name }) => name === "id")?.decorators.find(({ name }) => name === "Column");
  const nullable = idColumn?.args.some((arg) => arg.kind === "object" && arg.entries.has("nullable"));
  const key = idColumn && !nullable ? columnToKey(idColumn) : generatedKey({ ...target, members }, decorator);
  return key && [...entity, ...key];
}
