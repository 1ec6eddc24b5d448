import type { Primitive, Value } from "../model/facts";
import { allKnown, ifKnown } from "../model/unknown";
import { primitiveOf } from "../model/values";
import type { StoredColumn } from "./persistence";

export interface EnumMember {
  /** Undefined for an item of a list. */
  name?: string;
  value: Primitive;
}

/** Of an enum or a list, if all are known. */
export function membersOf(given: Value | undefined): EnumMember[] | undefined {
  if ((given?.kind !== "array" && given?.kind !== "object") || given.rest) return undefined;
  // A numeric enum also maps each number back to its name.
  const members =
    given.kind === "array"
      ? given.items.map((item) => [undefined, item] as const)
      : [...given.entries].filter(([key, value]) => Number.isNaN(Number(key)) && value.kind !== "function");
  const values = ifKnown(allKnown(members.map(([, value]) => primitiveOf(value))));
  return values?.map((value, at) => ({ name: members[at]![0], value }));
}

export function choicesOf(members: EnumMember[] | undefined): StoredColumn["choices"] {
  return members?.map(({ name, value }) => ({
    value: String(value),
    name: typeof value === "number" ? name : undefined,
  }));
}
