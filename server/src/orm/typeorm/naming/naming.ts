import type { Graph } from "../../../incremental/graph";
import type { Value } from "../../../model/facts";
import { isUnknown, type Maybe, type Unknown } from "../../../model/unknown";
import { option, present, whyUnknown } from "../../../model/values";
import type { Source } from "../../../source/source";
import type { UnitSettings } from "../../orm";
import { isAtLeast } from "../../versions";
import { customStrategy } from "./custom";
import { ask, defaultStrategy, packagedStrategy, snakeStrategy, strategyFrom, type Strategy } from "./strategies";

type Lifted<Args> = { [I in keyof Args]: Maybe<Args[I]> };

/** Asks the unit's strategy for a name, which is unknown if any argument is. */
export type Naming = <M extends keyof Strategy>(method: M, ...args: Lifted<Parameters<Strategy[M]>>) => Maybe<string>;

export function namingOf(graph: Graph, source: Source, { info, options, naming }: UnitSettings): Naming {
  const isLegacy = !isAtLeast(info, 1);
  const base = defaultStrategy(isLegacy);

  function strategyOf(value: Value | undefined): Strategy {
    const given = present(value);
    if (!given) return base;
    if (given.kind === "instance") return customStrategy(graph, source, given, isLegacy);
    if (given.kind === "unknown" && given.candidates)
      return agreedBy(given.candidates.map(strategyOf), whyUnknown(given));
    return (given.kind === "call" && packagedStrategy(given.callee, isLegacy)) || unreadStrategy(whyUnknown(given));
  }

  const configured = naming && (naming === "snake" ? snakeStrategy(base) : base);
  const strategy = configured ?? strategyOf(options && option(options, "namingStrategy"));
  return (method, ...args) => (args as unknown[]).find(isUnknown) ?? ask(strategy, method, args);
}

/** Of a choice made at run time, the names that every side gives are known. */
function agreedBy(sides: Strategy[], choice: Unknown): Strategy {
  return strategyFrom((method, args) => {
    const [first, ...others] = sides.map((side) => ask(side, method, args));
    return others.every((name) => name === first) ? first! : choice;
  });
}

/** A strategy that is out of sight is trusted only to leave a name that is written out as it is. */
function unreadStrategy(cause: Unknown): Strategy {
  return {
    ...strategyFrom(() => cause),
    tableName: (_className, given) => given || cause,
    columnName: (_property, given, prefixes) => (prefixes.length === 0 && given) || cause,
  };
}
