import { readSql } from "../../../flow/sql";
import { builtText } from "../../../flow/text";
import { sqlCallsIn } from "../../../orm/mikro-orm/usage/builders/raw-sql";
import type { UsageRule } from "../../rule";
import { bindByPosition, pastedFinding, pastedInto } from "../../shared/pasted";
import { builderExamples } from "./examples";

export const qbInterpolatedValue: UsageRule = {
  id: "qb-interpolated-value",
  orm: "mikro-orm",
  summary: "Text from outside is pasted into SQL as a value.",
  page: {
    explanation: `A quote in the value breaks the query, and whoever supplies it can inject SQL. This holds for \`execute()\`, \`raw()\`
and a builder's conditions. The \`sql\` tag binds its values, and is safe.

It is reported for a string that comes in by a parameter or a request, and stands in quotes or after a comparison.

Fix: bind it as a parameter.`,
    ...builderExamples("where(`dog.call_name = '${name}'`)", 'where("dog.call_name = ?", [name])', "name: string"),
  },
  check: (context) =>
    sqlCallsIn(context).flatMap((call) => {
      const built = call.args[0] && builtText(context, call.args[0]);
      if (!built?.holes.size || /^\s*(create|alter|drop|set|comment|grant|do)\b/i.test(built.text)) return [];
      // A hole or a `??` before the value may take a place in the list.
      const isCounted = (start: number): boolean =>
        !call.args[1] || (!built.text.includes("??") && [...built.holes.keys()].every((index) => index >= start));
      return pastedInto(context, built, readSql(built.text)).map((each) =>
        pastedFinding(context, each, isCounted(each.start) ? bindByPosition(context, call, built, each, false) : []),
      );
    }),
};
