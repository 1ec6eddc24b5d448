import type { Expression } from "../../model/change";
import type { Written } from "../../model/entity";
import type { DecoratorFact } from "../../model/facts";
import { contains } from "../../model/span";
import type { Changes } from "../../orm/spelling";
import { isEditable } from "../../orm/options";

/** Rewrites part of an argument, unless it has no place of its own in the decorator. */
export function rewrite(decorator: DecoratorFact, { at }: Pick<Written<unknown>, "at">, value: Expression): Changes {
  const standsForMore = decorator.args.some(
    (arg) => arg.kind !== "literal" && arg.kind !== "parameter" && contains(at, arg.at),
  );
  const isOwn = contains(decorator.at, at) && !contains(at, decorator.nameAt) && !standsForMore;
  return isEditable(decorator) && isOwn ? [{ kind: "set-value", at, value }] : undefined;
}
