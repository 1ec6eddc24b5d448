import type { Expression, NewMember } from "../../../model/change";
import type { Choice } from "../../../model/scaffold";
import { object } from "../../options";
import { keyChoices } from "../../scaffolds/keys";
import { fromOrm, type ScaffoldContext } from "./context";

function key(type: string, decorator: string, ...args: Expression[]): NewMember {
  return { name: "id", type: [type], decorators: [{ ...fromOrm(decorator), args }] };
}

const members: Record<string, NewMember> = {
  increment: key("number", "PrimaryGeneratedColumn"),
  uuid: key("string", "PrimaryGeneratedColumn", "uuid"),
  identity: key("number", "PrimaryGeneratedColumn", "identity"),
  "big-increment": key("string", "PrimaryGeneratedColumn", object({ type: "bigint" })),
  "assigned-text": key("string", "PrimaryColumn", object({ type: "varchar", length: 64 })),
  "assigned-integer": key("number", "PrimaryColumn", object({ type: "int" })),
};

export function keyStrategies({ info }: ScaffoldContext): Choice[] {
  return keyChoices(info, "string");
}

export function keyMember(id: string, context: ScaffoldContext): NewMember {
  if (!keyStrategies(context).some((choice) => choice.id === id))
    throw new Error(`There is no key strategy "${id}" for this database.`);
  return members[id]!;
}
