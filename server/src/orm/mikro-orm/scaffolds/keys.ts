import type { Expression, TypeText } from "../../../model/change";
import type { Choice } from "../../../model/scaffold";
import type { Options } from "../../options";
import { keyChoices } from "../../scaffolds/keys";
import type { NewProperty } from "../spelling/properties";
import type { ScaffoldContext } from "./context";

const newUuid: TypeText = [{ module: "node:crypto", name: "randomUUID" }, "()"];

const strategies: Record<string, [holds: string, options: Options]> = {
  increment: ["number", { type: "integer" }],
  uuid: ["string", { type: "uuid" }],
  identity: ["number", { type: "integer", generated: "by default as identity" }],
  "big-increment": ["bigint", { type: "bigint" }],
  "assigned-text": ["string", { type: "string", length: 64 }],
  "assigned-integer": ["number", { type: "integer", autoincrement: false }],
};

export function keyStrategies({ info }: ScaffoldContext): Choice[] {
  return keyChoices(info, "bigint");
}

export function keyProperty(id: string, context: ScaffoldContext): NewProperty {
  if (!keyStrategies(context).some((choice) => choice.id === id))
    throw new Error(`There is no key strategy "${id}" for this database.`);
  const [holds, options] = strategies[id]!;
  const key: NewProperty = { name: "id", decorator: "PrimaryKey", type: [holds], options };
  if (id !== "uuid") return key;
  const onCreate: Expression = { kind: "code", pieces: ["() => ", ...newUuid] };
  return context.definesEntities ? { ...key, options: { ...options, onCreate } } : { ...key, initializer: newUuid };
}
