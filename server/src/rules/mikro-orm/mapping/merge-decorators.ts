import type { DecoratorFact } from "../../../model/facts";
import { optionsOf } from "../../../orm/mikro-orm/read/decorators";
import { setOptions } from "../../../orm/mikro-orm/spelling/options";
import { removeDecorator, together, type Options } from "../../../orm/options";
import type { Changes } from "../../../orm/spelling";

/** Removes a decorator, and gives the one that stays the options that it lacks. Only plain values can move. */
export function mergeDecorators(going: DecoratorFact, staying: DecoratorFact, dropped: string[]): Changes {
  const moved: Options = going.name === "PrimaryKey" ? { primary: true } : {};
  const { entries, rest } = optionsOf(going);
  const options = optionsOf(staying);
  for (const [key, value] of entries) {
    if (dropped.includes(key) || options.entries.has(key)) continue;
    const known = value.kind === "literal" ? value.value : undefined;
    if (known == null || typeof known === "bigint") return undefined;
    moved[key === "name" ? "fieldName" : key] = known;
  }
  return rest ? undefined : together(removeDecorator(going), setOptions({ decorator: staying, options }, moved));
}
