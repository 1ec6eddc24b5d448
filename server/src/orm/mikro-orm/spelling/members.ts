/** Generated members, in the form that their entity is written in. */
import type { NewMember } from "../../../model/change";
import type { Entity } from "../../../model/entity";
import type { Options } from "../../options";
import type { Changes } from "../../spelling";
import { leadingOptions } from "../read/decorators";
import type { SchemaContext } from "../schema/context";
import { addProperties, formOf, type NewProperty } from "./properties";

export function addMembers(context: SchemaContext, entity: Entity, members: NewMember[]): Changes {
  if (formOf(context, entity) !== "decorators") return addProperties(context, entity, members.map(propertyOf));
  return members.map((member) => ({ kind: "add-member", on: entity.nameAt, place: "last", member }));
}

function propertyOf({ decorators, ...field }: NewMember): NewProperty {
  const { name, args } = decorators[0]!;
  const options: Options = {};
  for (const [index, arg] of args.entries()) {
    if (typeof arg === "object" && arg.kind === "object") Object.assign(options, arg.entries);
    else
      options[leadingOptions.get(name)![index]!] =
        typeof arg === "object" && arg.kind === "selector" ? arg.path[0] : arg;
  }
  return { ...field, decorator: name as NewProperty["decorator"], options };
}
