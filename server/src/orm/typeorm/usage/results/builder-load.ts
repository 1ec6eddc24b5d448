/** What a QueryBuilder loads. */
import { alwaysPrecedes } from "../../../../flow/order";
import { stepBefore } from "../../../../flow/rewrite";
import type { UsageContext } from "../../../usage";
import type { Alias, Builder, Step } from "../builders";
import { dotted, isEager, isSelectedByDefault, type Load } from "./load";

const results = new Map<string, Load["gives"]>([
  ["getOne", "one"],
  ["getOneOrFail", "one"],
  ["getMany", "many"],
  ["getManyAndCount", "many-and-count"],
]);

export function loadOfBuilder({ code }: UsageContext, builder: Builder, run: Step): Load | undefined {
  const { main, aliases, steps, open, kind } = builder;
  const gives = results.get(run.method);
  if (!gives || !main?.mapped || kind !== "select") return undefined;
  const isPlain = !open && main.selected !== "none" && aliases.every(isUnderstood);
  const aliasesAt = (path: string): Alias[] => aliases.filter((alias) => alias.path === path);
  const mayMap = (name: string): boolean =>
    steps.some(({ method }) => /^load\w*Relation/.test(method)) ||
    aliases.some(({ mapsTo }) => mapsTo?.split(".").includes(name));
  /** An alias that only some branch declares cannot be named in the step that runs them all. */
  const nameAt = (path: string): string | undefined => {
    const [alias, ...others] = aliasesAt(path);
    return others.length === 0 && (!alias?.step || alwaysPrecedes(alias.step.call, run.call)) ? alias?.name : undefined;
  };

  return {
    call: run.call,
    mapped: main.mapped,
    gives,
    isPlain,

    lacksRelation({ through, property }) {
      const joins = aliasesAt(dotted([...through, property]));
      const mayBeMapped = [...through, property].some(({ name }) => mayMap(name));
      if (!isPlain || mayBeMapped || joins.some(({ selected }) => selected !== "none")) return undefined;
      const step = joins.length === 1 ? joins[0]!.step : undefined;
      if (step && /Join$/.test(step.method))
        return {
          reason: `\`${step.method}\` joins it but selects nothing`,
          changes: () => [{ kind: "replace", at: step.methodAt, code: `${step.method}AndSelect` }],
        };
      const from = nameAt(dotted(through));
      const name = aliases.some((alias) => alias.name === property.name) ? `${from}_${property.name}` : property.name;
      const join = ["leftJoinAndSelect(", { literal: `${from}.${property.path}` }, ", ", { literal: name }, ")"];
      return {
        reason: isEager(property) === true ? "a QueryBuilder ignores `eager`" : "the query does not select it",
        changes: () => (from === undefined ? undefined : stepBefore(code, run.call, ...join)),
      };
    },

    lacksColumn({ through, property }) {
      const holders = aliasesAt(dotted(through));
      const isNamed = holders.some(({ columns }) => columns.some((each) => `${property.path}.`.startsWith(`${each}.`)));
      if (!isPlain || holders.length === 0 || isNamed || through.some(({ name }) => mayMap(name))) return undefined;
      const isHidden = isSelectedByDefault(property) === false;
      if (!isHidden && holders.some(({ selected }) => selected !== "part")) return undefined;
      const from = nameAt(dotted(through));
      const selection = ["addSelect(", { literal: `${from}.${property.path}` }, ")"];
      return {
        reason: isHidden ? "it has `select: false`" : "the query's `select` leaves it out",
        changes: () => (from === undefined ? undefined : stepBefore(code, run.call, ...selection)),
      };
    },
  };
}

/** A join that is not understood may be along any relation. */
function isUnderstood({ selected, mapsTo, mapped, step }: Alias): boolean {
  return selected !== "unknown" && mapsTo !== "" && (mapped !== undefined || !step || selected === "none");
}
