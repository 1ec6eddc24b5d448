import { isUnknown, type Maybe } from "../../../model/unknown";
import { option, present, whyUnknown } from "../../../model/values";
import type { UnitSettings } from "../../orm";
import { isAtLeast } from "../versions";
import { defaultStrategy, snakeStrategy, type Strategy } from "./strategies";

type Lifted<Args> = { [I in keyof Args]: Maybe<Args[I]> };

/** Asks the unit's strategy for a name, which is unknown if any argument is. */
export type Naming = <M extends keyof Strategy>(method: M, ...args: Lifted<Parameters<Strategy[M]>>) => Maybe<string>;

export function namingOf(settings: UnitSettings): Naming {
  const strategy = strategyOf(settings);
  return (method, ...args) => {
    if (isUnknown(strategy)) return strategy;
    return (args as unknown[]).find(isUnknown) ?? (strategy[method] as (...given: unknown[]) => Maybe<string>)(...args);
  };
}

function strategyOf({ info, options, naming }: UnitSettings): Maybe<Strategy> {
  const base = defaultStrategy(!isAtLeast(info, 1));
  if (naming) return naming === "snake" ? snakeStrategy(base) : base;
  const given = options && present(option(options, "namingStrategy"));
  if (!given) return base;
  if (given.kind === "call" && given.callee.name === "SnakeNamingStrategy") return snakeStrategy(base);
  return given.kind === "call" && given.callee.name === "DefaultNamingStrategy" ? base : whyUnknown(given);
}
