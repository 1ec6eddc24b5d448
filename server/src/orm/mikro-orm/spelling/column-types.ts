import type { SourceChange } from "../../../model/change";
import type { ColumnProperty } from "../../../model/entity";
import type { TypeFact } from "../../../model/facts";
import { mayBeSet } from "../../options";
import { heldType } from "../read/relations";
import { setOptions } from "./options";

/** MikroORM's names for the types that hold a value of each of JavaScript's, the likeliest first. */
const typeNames = new Map([
  ["string", ["string", "text"]],
  ["number", ["integer", "double"]],
  ["boolean", ["boolean"]],
  ["bigint", ["bigint"]],
  ["Date", ["datetime"]],
  ["Buffer", ["blob"]],
  ["Uint8Array", ["uint8array"]],
]);

function scalarOf(type: TypeFact): string | undefined {
  if (type.kind === "union") {
    const [first, ...others] = type.members.map(scalarOf);
    return others.every((other) => other === first) ? first : undefined;
  }
  const name = type.kind === "enum" ? type.holds : "name" in type ? type.name : undefined;
  return name !== undefined && typeNames.has(name) ? name : undefined;
}

/** None where the type is not followed. */
export function typesFor(annotation: TypeFact): string[] {
  const type = heldType(annotation);
  const scalar = scalarOf(type);
  if (scalar) return typeNames.get(scalar)!;
  if (type.kind === "array") return scalarOf(type.element) === "string" ? ["string[]", "json"] : ["json"];
  return type.kind === "object" ? ["json"] : [];
}

export function columnTypeChoices(column: ColumnProperty): { label: string; changes: SourceChange[] }[] {
  const { annotation } = column.member;
  // A builder's first call is its type.
  if (!annotation || column.decorator.standsFor === "builder") return [];
  const types = typesFor(annotation.type);
  const isDecimal = mayBeSet(column, "precision") && /^(string|integer)$/.test(types[0] ?? "");
  return (isDecimal ? ["decimal"] : types).flatMap((type) => {
    const changes = setOptions(column, { type });
    return changes ? [{ label: type, changes }] : [];
  });
}
