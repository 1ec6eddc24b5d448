import { present, placeOfOption } from "../../../model/values";
import { setOptions } from "../../../orm/mikro-orm/spelling/options";
import { contextOf } from "../../../orm/mikro-orm/unit";
import { offer, type Rule } from "../../rule";
import { example } from "../example";
import { entity } from "./examples";
import { has, throwsAtStart } from "./questions";

const view = (options: string): string => example(entity("GoodDog", [], `@Entity({ view: true${options} })`));

export const viewExpressionMissing: Rule = {
  id: "view-expression-missing",
  orm: "mikro-orm",
  summary: "A view entity has no `expression`.",
  page: {
    explanation:
      "`view` needs the query that defines it, even where the database has the view already. MikroORM throws at " +
      "start.\n\nThe fix makes the entity a table again. Only you can write the query.",
    wrong: view(""),
    right: view(', expression: "select id from dog where good"'),
  },
  check(checked, { unit }) {
    const given = present(checked.options.entries.get("view"));
    const isView = given?.kind === "object" || (given?.kind === "literal" && given.value === true);
    if (!isView || !contextOf(unit).isV7 || checked.options.rest || has(checked, "expression")) return [];
    return [
      {
        severity: "error",
        message: `\`${checked.name}\` is a view with no \`expression\`. ${throwsAtStart}`,
        at: placeOfOption(checked, "view"),
        fixes: offer("Make it a table", setOptions(checked, { view: undefined })),
      },
    ];
  },
};
