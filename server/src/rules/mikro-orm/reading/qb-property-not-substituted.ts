import { namesInQueries } from "../../../orm/mikro-orm/usage/finds/keys";
import { columnNamesOf, mayBeColumn } from "../../../orm/mikro-orm/usage/finds/lookup";
import { didYouMean, type RuleFinding, type UsageRule } from "../../rule";
import { builderExamples } from "./examples";
import { changeTo } from "./unknown-names";

export const qbPropertyNotSubstituted: UsageRule = {
  id: "qb-property-not-substituted",
  orm: "mikro-orm",
  summary: "A property in a query string is not translated to its column.",
  page: {
    explanation: `MikroORM translates no property in a string of SQL, be it a builder's condition or in \`raw()\`. The database then
refuses the query, unless the column has the same name.

Fix: write the column's name.`,
    ...builderExamples('where("dog.callName = ?", ["Rex"])', 'where("dog.call_name = ?", ["Rex"])'),
  },
  check: (context) =>
    namesInQueries(context).keys.flatMap((key): RuleFinding[] => {
      const { role, found, scope, name, at } = key;
      if (role !== "sql" || !("property" in found) || mayBeColumn(context, scope.mapped, name)) return [];
      const columns = columnNamesOf(scope.mapped, found.property);
      const problem = `\`${scope.mapped.entity.name}.${name}\` is a property, but SQL in a string takes only columns.`;
      const message = `${problem} The query fails.${didYouMean(columns[0])}`;
      return [{ severity: "error", message, at, fixes: changeTo(context, key, columns) }];
    }),
};
