import type { Value } from "../../../model/facts";
import { setOptions } from "../../../orm/mikro-orm/spelling/options";
import { contextOf } from "../../../orm/mikro-orm/unit";
import { contains } from "../../../model/span";
import { kindOfCall } from "../../shared/changing-calls";
import { placeOfOption } from "../../../model/values";
import { label, offer, type Rule, type RuleFinding } from "../../rule";
import { dogWith } from "./examples";
import { certainProperties, has, isTable } from "./questions";

const chip = (option: string): string => dogWith(`@Property({ type: "uuid", ${option} })\nchip!: string;`);

export const defaultEvaluatedOnce: Rule = {
  id: "default-evaluated-once",
  orm: "mikro-orm",
  summary: "A default such as `Date.now()` or `randomUUID()` is worked out once, not for each row.",
  page: {
    explanation:
      "`default` goes into the table's definition. A call there is made as the file loads, so all rows get one " +
      "value, and the next migration changes it.\n\nThe fix moves the call to `onCreate`, which runs for each new " +
      "entity. A field's initializer does so too, and is not reported.",
    wrong: chip("default: crypto.randomUUID()"),
    right: chip("onCreate: () => crypto.randomUUID()"),
  },
  check: (entity, { unit }) =>
    (isTable(entity) ? certainProperties(entity) : []).flatMap((property): RuleFinding[] => {
      const given = property.options.entries.get("default");
      if (!given || !changes(given) || has(property, "defaultRaw")) return [];
      const { at } = given;
      const code = contextOf(unit).source.codeOf(at.file)?.text.slice(at.start, at.end);
      // A constant that holds the result would be no fresher in a function.
      const isCallHere = code?.endsWith(")") && contains(property.decorator.at, at);
      const onCreate = has(property, "onCreate")
        ? {}
        : { onCreate: { kind: "verbatim", code: `() => ${code}` } as const };
      return [
        {
          severity: "warning",
          message: `The default of ${label(property)} is worked out once, not for each row. All rows get the same value, and every generated migration changes it.`,
          at: placeOfOption(property, "default"),
          fixes: isCallHere
            ? offer("Work it out for each row", setOptions(property, { default: undefined, ...onCreate }))
            : [],
        },
      ];
    }),
};

function changes(value: Value): boolean {
  const fluent = value.kind === "unknown" ? value.fluent : undefined;
  if (!fluent) return kindOfCall(value) !== undefined;
  return fluent.calls.every(({ name }) => /^(to\w+|getTime|valueOf)$/.test(name)) && changes(fluent.from);
}
