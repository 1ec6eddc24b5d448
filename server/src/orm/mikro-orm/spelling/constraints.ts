import type { Constraint, Written } from "../../../model/entity";
import { isEditable, isInside, removeDecorator } from "../../options";
import type { Changes } from "../../spelling";
import { declaredBy, declaresProperty } from "../read/decorators";
import { setOptions } from "./options";

export function setConstraintProperty(constraint: Constraint, item: Written<string>, path: string): Changes {
  const { decorator, options } = constraint;
  const prefix = constraint.embeddedIn.map(({ name }) => `${name}.`).join("");
  const listed = options.entries.get("properties");
  if (!listed || !path.startsWith(prefix) || !(isEditable(decorator) || decorator.standsFor)) return undefined;
  // An item of a list that is kept in a constant has no place of its own here.
  const writtenHere = isInside(item, listed.kind === "array" ? listed : options, decorator);
  return writtenHere ? [{ kind: "set-value", at: item.at, value: path.slice(prefix.length) }] : undefined;
}

/** It may be a decorator, an option of a property, or an item of a schema's list. */
export function removeConstraint({ decorator, kind }: Constraint): Changes {
  if (declaresProperty(decorator)) return setOptions(declaredBy(decorator), { [kind]: undefined });
  if (decorator.standsFor) return [{ kind: "remove-item", at: decorator.at }];
  return removeDecorator(decorator);
}
