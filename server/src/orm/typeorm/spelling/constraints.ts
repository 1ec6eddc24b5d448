import type { Constraint, Written } from "../../../model/entity";
import type { Changes } from "../../spelling";
import { isEditable, isInside, removeDecorator } from "../../options";

export function setConstraintProperty(constraint: Constraint, item: Written<string>, path: string): Changes {
  const { decorator } = constraint;
  const prefix = constraint.embeddedIn.map(({ name }) => `${name}.`).join("");
  // An item of a list that is kept in a constant has no place of its own in the decorator.
  const writtenHere = decorator.args
    .map((arg) => (arg.kind === "function" ? arg.returns : arg))
    .some((list) => isInside(item, list, decorator));
  if (!isEditable(decorator) || !writtenHere || !path.startsWith(prefix)) return undefined;
  return [{ kind: "set-value", at: item.at, value: path.slice(prefix.length) }];
}

export function removeConstraint({ decorator }: Constraint): Changes {
  return removeDecorator(decorator);
}
